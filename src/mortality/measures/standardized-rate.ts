import { max } from 'd3-array';
import { dobsonInterval } from '../../demography/dobson-interval.ts';
import { EXACT_BELOW } from '../../demography/poisson-interval.ts';
import { endOf } from '../../demography/schedule.ts';
import { STANDARD_POPULATIONS, STANDARD_STEP } from '../../demography/standard-populations.ts';
import { type Standardized, sharedAges, standardizedRate } from '../../demography/standardized-rate.ts';
import { ALL_AGES, parseAge } from '../age.ts';
import { type Catalog, hasPublishedStandard } from '../catalog.ts';
import { type Flag, isFlag } from '../flags.ts';
import { SEXES } from '../grid.ts';
import { ALL_CAUSES, type Measured, type Value } from '../observation.ts';
import { completeRates, type Schedule, within } from '../schedule.ts';
import { tilingWithin } from '../tiling.ts';
import { type Choices, type CohortByAge, pooledIfNeeded, scheduleFlags } from './cohort-by-age.ts';

/** Over wider groups, age structure comes back into the result. */
const MAX_WIDTH = 20;
const EARLIEST_OPEN_AGE = 65;

/** Whether a range of ages holds at least two of the standard's groups, as the data set has them. */
export function canStandardize(ageGroup: string, catalog: Catalog): boolean {
  const band = parseAge(ageGroup)!;
  const starts = tilingWithin(catalog.ages, band).map(({ from }) => from);
  const fits = [band.from, band.to].every((age) => age % STANDARD_STEP === 0 || !Number.isFinite(age));
  return fits && sharedAges(starts, STANDARD_POPULATIONS.WHO).length > 1 && !hasPublishedStandard(catalog);
}

export function checkedStandardizedRate(
  schedule: Pick<Schedule, 'bands' | 'deaths' | 'rates' | 'population'> & { allCauseRates?: number[] },
  { band, standard }: Choices,
): Standardized | Flag {
  const weights = STANDARD_POPULATIONS[standard];
  const lastStart = STANDARD_STEP * (weights.length - 1);
  if (band.from > lastStart || (Number.isFinite(band.to) && band.to > lastStart))
    return { code: 'past-standard', age: lastStart };
  const part = within(schedule, band);
  const complete = completeRates(part, band);
  if (isFlag(complete)) return complete;
  const coarse = sharedAges(complete.ages, weights)
    .map((from, index, ages) => ({ from, to: endOf(ages, index, band.to) }))
    .find(({ from, to }) => (Number.isFinite(to) ? to - from > MAX_WIDTH : from < EARLIEST_OPEN_AGE));
  return coarse
    ? { code: 'coarse-groups', band: coarse }
    : standardizedRate(complete, part, weights, part.allCauseRates);
}

/** With no counts, all the causes must weigh their ages alike, or they would add up to more than all causes. */
function allCauseRatesOf(
  { cells, cohort }: CohortByAge,
  { positions, bands }: Schedule,
): number[] | undefined {
  if (cohort.cause === ALL_CAUSES || cells.catalog.figures.includes('deaths')) return undefined;
  const grid = cells.grid({ ...cohort, cause: ALL_CAUSES });
  const rates = bands.map(
    (_, index) => grid.rate[grid.slot(SEXES.indexOf(cohort.gender), positions[index]!)]!,
  );
  return rates.every(Number.isFinite) ? rates : undefined;
}

function publishedRate({ cells, grid, cohort }: CohortByAge): Measured | Flag {
  const given = cells.observation(grid, cohort, ALL_AGES, grid.axis.allAges);
  return given.standardized == null
    ? { code: 'not-published' }
    : {
        value: given.standardized,
        lower: given.standardized_lower,
        upper: given.standardized_upper,
        flags: [],
      };
}

/** The publisher's own rate where none can be worked out. */
export function standardize(byAge: CohortByAge, choices: Choices): Measured | Flag {
  const { cells } = byAge;
  if (cells.hasPublishedStandard) return publishedRate(byAge);
  const [outcome, { pooled }] = pooledIfNeeded(byAge, (schedule) =>
    checkedStandardizedRate({ ...schedule, allCauseRates: allCauseRatesOf(byAge, schedule) }, choices),
  );
  if (isFlag(outcome)) return outcome;
  const { rate: value, variance, deaths, approximate } = outcome;
  const flags = scheduleFlags(byAge);
  if (pooled) flags.push({ code: 'pooled-ages' });
  if (approximate) flags.push({ code: 'merged-ages' });
  if (!Number.isFinite(choices.band.to) && byAge.schedule.bands.at(-1)!.from === 80)
    flags.push({ code: 'open-at-80' });
  if (cells.catalog.kind !== 'counted') return { value, flags };
  if (Number.isNaN(variance)) return { value, flags: [...flags, { code: 'interval-no-counts' }] };
  if (deaths < EXACT_BELOW)
    return { value, flags: [...flags, { code: 'interval-few-deaths', deaths: EXACT_BELOW }] };
  const { lower, upper } = dobsonInterval(value, variance, deaths);
  return { value, lower: Math.max(0, lower), upper, error: Math.sqrt(variance), flags };
}

/** Flags the rates whose open group starts before 80, or before that of the others on show. */
export function flagEarlyOpenGroups(values: Value[]): void {
  // Past 85 the standard has too little weight for the start of the last group to matter.
  const fairFrom = Math.min(85, Math.max(80, max(values, ({ open_age }) => open_age) ?? 0));
  for (const { value, open_age, flags } of values)
    if (value !== null && open_age && open_age < fairFrom)
      flags.push({ code: 'early-open-group', age: open_age });
}
