import { sum } from 'd3-array';
import { chiangVariance } from '../../demography/chiang-variance.ts';
import { Z } from '../../demography/interval.ts';
import type { LifeTable } from '../../demography/life-table.ts';
import { type Flag, isFlag } from '../flags.ts';
import { SEXES } from '../grid.ts';
import type { Measured } from '../observation.ts';
import { isMovedByChance } from '../reliability.ts';
import type { Schedule } from '../schedule.ts';
import { type Choices, type CohortByAge, deathsWithin } from './cohort-by-age.ts';
import { lifeTableOf, makeLifeTable } from './life-table.ts';

/** The limits within which Eayres and Williams (2004) found the interval sound. */
const TOO_FEW_PEOPLE = 5000;
const MAX_INTERVAL_YEARS = 20;

function standardError(
  { grid, cohort }: CohortByAge,
  table: LifeTable,
  { deaths, rates, population }: Schedule,
  start: number,
): number | Flag {
  const people =
    grid.population[grid.slot(SEXES.indexOf(cohort.gender), grid.axis.allAges)] || sum(population);
  const error = Math.sqrt(chiangVariance(table, deaths, rates[table.ages.length - 1]!, start));
  if (!Number.isFinite(error)) return { code: 'interval-no-counts' };
  if (people <= TOO_FEW_PEOPLE) return { code: 'interval-few-people', people: TOO_FEW_PEOPLE };
  return 2 * Z * error > MAX_INTERVAL_YEARS
    ? { code: 'interval-too-wide', years: MAX_INTERVAL_YEARS }
    : error;
}

/** The years left to live at the start of the chosen ages. */
export function lifeExpectancy(byAge: CohortByAge, { band }: Choices): Measured | Flag {
  const whole = lifeTableOf(byAge);
  // It needs no younger age, so a flaw among those does not stop it.
  const isFlawedEarlier = isFlag(whole.table) && 'band' in whole.table && whole.table.band.to <= band.from;
  const { table, schedule, flags: ofTable } = isFlawedEarlier ? makeLifeTable(byAge, band.from) : whole;
  if (isFlag(table)) return table;
  const isUnstable = isMovedByChance(
    deathsWithin(byAge, { from: band.from, to: Number.POSITIVE_INFINITY }),
    byAge.cells.catalog,
  );
  const flags: Flag[] = isUnstable ? [...ofTable, { code: 'few-deaths' }] : ofTable;
  const start = table.ages.indexOf(band.from);
  if (start < 0) return { code: 'no-table-row', band };
  const value = table.ex[start]!;
  if (byAge.cells.catalog.kind !== 'counted') return { value, flags };
  const error = standardError(byAge, table, schedule, start);
  return typeof error === 'number'
    ? { value, lower: value - Z * error, upper: value + Z * error, error, flags }
    : { value, flags: [...flags, error] };
}
