import { max } from 'd3-array';
import { dobsonInterval } from '../../demography/dobson-interval.ts';
import { EXACT_BELOW } from '../../demography/poisson-interval.ts';
import { endOf } from '../../demography/schedule.ts';
import { STANDARD_POPULATIONS, STANDARD_STEP } from '../../demography/standard-populations.ts';
import { type Standardized, sharedAges, standardizedRate } from '../../demography/standardized-rate.ts';
import { ALL_AGES, describeBand, parseAge } from '../age.ts';
import { hasPublishedStandard, hasRatesByAge } from '../catalog.ts';
import { SEXES } from '../grid.ts';
import { ALL_CAUSES, type Measurement } from '../observation.ts';
import { completeRates, isUnavailable, type Schedule, type Unavailable, within } from '../schedule.ts';
import { finestTiling, isWithin } from '../tiling.ts';
import { CAUTIONS, type Choices, cautionOn, type Measure, pooledIfNeeded, type Subject } from './measure.ts';

/** Over wider groups, age structure comes back into the result. */
const MAX_WIDTH = 20;
const EARLIEST_OPEN_AGE = 65;

export function checkedStandardizedRate(
  schedule: Pick<Schedule, 'bands' | 'deaths' | 'rates' | 'population'> & { allCauseRates?: number[] },
  { band, standard }: Choices,
): Standardized | Unavailable {
  const weights = STANDARD_POPULATIONS[standard];
  const lastStart = STANDARD_STEP * (weights.length - 1);
  if (band.from > lastStart || (Number.isFinite(band.to) && band.to > lastStart))
    return { reason: `the standard population has one group for all from age ${lastStart}` };
  const part = within(schedule, band);
  const complete = completeRates(part, band);
  if (isUnavailable(complete)) return complete;
  const coarse = sharedAges(complete.ages, weights)
    .map((from, index, ages) => ({ from, to: endOf(ages, index, band.to) }))
    .find(({ from, to }) => (Number.isFinite(to) ? to - from > MAX_WIDTH : from < EARLIEST_OPEN_AGE));
  return coarse
    ? { reason: `the age groups are too coarse for the standard population in ${describeBand(coarse)}` }
    : standardizedRate(complete, part, weights, part.allCauseRates);
}

/** With no counts, all the causes must weigh their ages alike, or they would add up to more than all causes. */
function allCauseRatesOf({ cells, cohort }: Subject, { positions, bands }: Schedule): number[] | undefined {
  if (cohort.cause === ALL_CAUSES || cells.catalog.figures.includes('deaths')) return undefined;
  const grid = cells.grid({ ...cohort, cause: ALL_CAUSES });
  const rates = bands.map(
    (_, index) => grid.rate[grid.slot(SEXES.indexOf(cohort.gender), positions[index]!)]!,
  );
  return rates.every(Number.isFinite) ? rates : undefined;
}

export const standardized: Measure = {
  /** A range that holds at least two of the standard's groups, as the data set has them. */
  ages(ageGroup, catalog) {
    const band = parseAge(ageGroup)!;
    const starts = finestTiling(catalog.ages.filter((age) => isWithin(age, band))).map(({ from }) => from);
    const fits = [band.from, band.to].every((age) => age % STANDARD_STEP === 0 || !Number.isFinite(age));
    return fits && sharedAges(starts, STANDARD_POPULATIONS.WHO).length > 1 && !hasPublishedStandard(catalog)
      ? ageGroup
      : undefined;
  },
  offered: (catalog) => hasRatesByAge(catalog) || hasPublishedStandard(catalog),
  of(subject, choices) {
    const { cells, grid, cohort } = subject;
    if (cells.hasPublishedStandard) {
      const given = cells.observation(grid, cohort, ALL_AGES, grid.axis.allAges);
      return given.standardized == null
        ? { reason: 'the file gives none' }
        : { value: given.standardized, lower: given.standardized_lower, upper: given.standardized_upper };
    }
    const [outcome, { pooled }] = pooledIfNeeded(subject, (schedule) =>
      checkedStandardizedRate({ ...schedule, allCauseRates: allCauseRatesOf(subject, schedule) }, choices),
    );
    if (isUnavailable(outcome)) return outcome;
    const { rate, variance, deaths, approximate } = outcome;
    const caution =
      cautionOn(subject) || (pooled && CAUTIONS.pooled) || (approximate && CAUTIONS.approximate);
    const measured = { value: rate, caution: caution || undefined };
    if (cells.catalog.kind !== 'counted') return measured;
    if (Number.isNaN(variance)) return { ...measured, withheld: 'there are no counts of deaths by age' };
    if (deaths < EXACT_BELOW) return { ...measured, withheld: `there are fewer than ${EXACT_BELOW} deaths` };
    const { lower, upper } = dobsonInterval(rate, variance, deaths);
    return { ...measured, lower: Math.max(0, lower), upper, error: Math.sqrt(variance) };
  },
};

/** Marks the rates whose open group starts before 80, or before that of the others on show. */
export function cautionEarlyOpenGroups(rows: Measurement[]): void {
  // Past 85 the standard has too little weight for the start of the last group to matter.
  const fairFrom = Math.min(85, Math.max(80, max(rows, (row) => row.open_age) ?? 0));
  for (const row of rows) {
    if (
      row.standardized_rate != null &&
      row.open_age &&
      row.open_age < fairFrom &&
      row.caution !== CAUTIONS.unplaced &&
      row.caution !== CAUTIONS.rounded
    )
      row.caution = `The last age group starts at ${row.open_age}, so differences in age structure above that are not evened out`;
  }
}
