// A cohort's life table, where its figures can bear one.

import { type LifeTable, lifeTable, OPEN_AGES } from '../../demography/life-table.ts';
import type { AgeBand } from '../age.ts';
import type { Catalog } from '../catalog.ts';
import { FEW_DEATHS, type Flag, isFlag } from '../flags.ts';
import type { Gender } from '../gender.ts';
import { type Grid, SEXES } from '../grid.ts';
import { ALL_CAUSES } from '../observation.ts';
import { wholeYears } from '../partial-years.ts';
import { yearsCovered } from '../person-years.ts';
import { completeRates, MIN_OPEN_RATE, type Schedule, within } from '../schedule.ts';
import { firstYearOf } from '../spans.ts';
import { type CohortByAge, type FlaggedLifeTable, pooledIfNeeded, scheduleFlags } from './cohort-by-age.ts';

const GROWTH_SPAN = 10;
/** Mortality doubles every eight years or so, and wider groups than this make life expectancy years too high. */
const MAX_BAND_YEARS = 15;
/** No population has come within five years of this. A table of one cause, taken for all, goes past it. */
const MAX_EXPECTANCY = 95;
/** A table that starts later may have this much less for each year of age. */
const LESS_PER_YEAR = 0.85;

const isCorrected = ({ from, to }: AgeBand): boolean =>
  !Number.isFinite(to) && from >= OPEN_AGES.earliest && from <= OPEN_AGES.latestCorrected;

/** The year that tells the growth of the open group: the earliest of the ten before, or else the latest of the ten after. */
export function growthYear(catalog: Catalog, year: number): number | undefined {
  if (!catalog.ages.some(isCorrected)) return undefined;
  const years = catalog.markedPartial ? wholeYears(catalog, catalog.years) : catalog.years;
  return (
    years.find((other) => other < year && other >= year - GROWTH_SPAN) ??
    years.findLast((other) => other > year && other <= year + GROWTH_SPAN)
  );
}

/** The yearly growth of the population in the open group, where two years tell it well. */
function openGroupGrowth({ cohort, schedule, grid, cells }: CohortByAge): number | undefined {
  const open = schedule.bands.at(-1);
  const year = open && isCorrected(open) ? growthYear(cells.catalog, cohort.year) : undefined;
  if (year === undefined) return undefined;
  const slot = grid.slot(SEXES.indexOf(cohort.gender), schedule.positions.at(-1)!);
  const knownPeople = ({ deaths, population }: Grid): number =>
    deaths[slot]! >= FEW_DEATHS ? population[slot]! : 0;
  const [own, other] = [knownPeople(grid), knownPeople(cells.grid({ ...cohort, year }))];
  // Periods may differ in length, so it is the mean numbers of people that are compared, from middle to middle.
  const lengthOf = (one: number): number => yearsCovered(cells.catalog, cohort.country_code, one);
  const middleOf = (one: number): number => (firstYearOf(cells.catalog, one) + one) / 2;
  const elapsed = middleOf(cohort.year) - middleOf(year);
  if (!own || !other || Math.abs(elapsed) < 1) return undefined;
  return Math.log(own / lengthOf(cohort.year) / (other / lengthOf(year))) / elapsed;
}

export function checkedLifeTable(
  schedule: Pick<Schedule, 'bands' | 'rates'>,
  gender: Gender,
  growth?: number,
  start = 0,
): LifeTable | Flag {
  const wide = schedule.bands.find(({ from, to }) => Number.isFinite(to) && to - from > MAX_BAND_YEARS);
  if (wide) return { code: 'wide-group', band: wide, years: MAX_BAND_YEARS };
  const complete = completeRates(schedule, { from: start, to: Number.POSITIVE_INFINITY });
  if (isFlag(complete)) return complete;
  const band = { from: complete.ages.at(-1)!, to: Number.POSITIVE_INFINITY };
  if (band.from < OPEN_AGES.earliest) return { code: 'wide-open-group', band, age: OPEN_AGES.earliest };
  if (complete.rates.at(-1)! < MIN_OPEN_RATE) return { code: 'low-open-rate', band };
  const table = lifeTable(complete, gender, growth);
  return table.ex[0]! > MAX_EXPECTANCY - LESS_PER_YEAR * start ? { code: 'low-rates' } : table;
}

/** It starts at birth, or at the age `start`. */
export function makeLifeTable(byAge: CohortByAge, start = 0): FlaggedLifeTable {
  const { cohort, cells } = byAge;
  if (cohort.cause !== ALL_CAUSES || !cells.catalog.causes.includes(ALL_CAUSES))
    return { table: { code: 'no-all-causes' }, schedule: byAge.schedule, flags: [] };
  const growth = openGroupGrowth(byAge);
  const own =
    start > 0
      ? { ...byAge, schedule: within(byAge.schedule, { from: start, to: Number.POSITIVE_INFINITY }) }
      : byAge;
  const [table, schedule] = pooledIfNeeded(own, (tried) =>
    checkedLifeTable(tried, cohort.gender, tried.pooled ? undefined : growth, start),
  );
  const needsGrowth = (schedule.bands.at(-1)?.from ?? Number.NaN) <= OPEN_AGES.latestCorrected;
  const flags = scheduleFlags(byAge);
  if (schedule.pooled) flags.push({ code: 'pooled-ages' });
  if (needsGrowth && (growth === undefined || schedule.pooled)) flags.push({ code: 'unknown-growth' });
  return { table, schedule, flags };
}

/** Several metrics of one cohort ask for it in turn. */
export function lifeTableOf(byAge: CohortByAge): FlaggedLifeTable {
  byAge.lifeTable ??= makeLifeTable(byAge);
  return byAge.lifeTable;
}
