// Expected deaths after Karlinsky and Kobak (eLife, 2021): an effect for each week or month, plus a slope over
// the years, by least squares. With one effect for each season the fit has a closed form, and needs no matrix.

import { groups, mean } from 'd3-array';

/**
 * `trend` carries the slope on, `held` stops it one year from the baseline years, and `mean` has none. `adjusted` is
 * made from the trend, in excess-adjusted.ts.
 */
export const BASELINES = ['trend', 'held', 'mean', 'adjusted'] as const;
export type BaselineKind = (typeof BASELINES)[number];

/** `period` is the week, month or quarter from 1, and the same for every whole year. */
export interface Timed {
  year: number;
  period: number;
}

export interface Counted extends Timed {
  deaths: number;
}

export interface BaselineYears {
  from: number;
  to: number;
}

/** One week or month, over the baseline years that have it. */
export interface Season {
  count: number;
  meanYear: number;
  meanDeaths: number;
}

export interface Baseline extends BaselineYears {
  kind: BaselineKind;
  /** By period. */
  seasons: (Season | undefined)[];
  /** Deaths a period, for each year. */
  slope: number;
  /** The slope's variance is this many times `variance`. */
  slopeWeight: number;
  /** How many periods were fitted, and their mean deaths. */
  count: number;
  meanDeaths: number;
  degreesOfFreedom: number;
  /** The variance of one period about the fit. It is NaN with no degree of freedom. */
  variance: number;
  /** The deaths less those fitted, in each baseline year that has at least half of its periods. `yearly` is for all of them. */
  residuals: { year: number; byPeriod: number[]; yearly: number }[];
  adjustment?: {
    /** By year, what the trend's expectation is multiplied by. Other years have none. */
    scales: Map<number, number>;
    /** The yearly change in the log of the deaths, at equal ages. */
    pace: number;
    /** The years whose population is carried on from those before. */
    carried: number[];
  };
}

/** Few years have it, so it is never fitted, and takes the expectation of the week before. */
const LEAP_WEEK = 53;

export const isFitted = ({ year, period }: Timed, { from, to }: BaselineYears): boolean =>
  year >= from && year <= to && period !== LEAP_WEEK;

export const seasonOf = ({ seasons }: Pick<Baseline, 'seasons'>, { period }: Timed): Season | undefined =>
  seasons[Math.min(period, LEAP_WEEK - 1)];

/** The year whose expectation a year gets. */
export const yearUsed = ({ kind, from, to }: Pick<Baseline, 'kind' | 'from' | 'to'>, year: number): number =>
  kind === 'held' ? Math.max(from - 1, Math.min(year, to + 1)) : year;

/** There are none for a period that no baseline year has. */
export function expectedAt(baseline: Omit<Baseline, 'residuals'>, at: Timed): number | undefined {
  const season = seasonOf(baseline, at);
  const scale = baseline.adjustment ? baseline.adjustment.scales.get(at.year) : 1;
  if (!season || scale === undefined) return undefined;
  return (season.meanDeaths + baseline.slope * (yearUsed(baseline, at.year) - season.meanYear)) * scale;
}

export const seasonCount = ({ seasons }: Pick<Baseline, 'seasons'>): number => seasons.filter(Boolean).length;

export function withResiduals(baseline: Omit<Baseline, 'residuals'>, fitted: Counted[]): Baseline {
  const seasons = seasonCount(baseline);
  const residuals = groups(fitted, ({ year }) => year)
    .filter(([, counts]) => 2 * counts.length >= seasons)
    .map(([year, counts]) => {
      const byPeriod: number[] = [];
      for (const one of counts) byPeriod[one.period] = one.deaths - expectedAt(baseline, one)!;
      return { year, byPeriod, yearly: seasons * mean(byPeriod)! };
    });
  return { ...baseline, residuals };
}

/** There is no fit where the baseline years have no figures or, for a slope, no period twice. */
export function fitBaseline(
  series: Counted[],
  kind: Exclude<BaselineKind, 'adjusted'>,
  years: BaselineYears,
): Baseline | undefined {
  const fitted = series.filter((one) => isFitted(one, years));
  const seasons: (Season | undefined)[] = [];
  let total = 0;
  for (const { year, period, deaths } of fitted) {
    seasons[period] ??= { count: 0, meanYear: 0, meanDeaths: 0 };
    const season = seasons[period];
    season.count++;
    season.meanYear += (year - season.meanYear) / season.count;
    season.meanDeaths += (deaths - season.meanDeaths) / season.count;
    total += deaths;
  }
  let [yearSquares, products, deathSquares] = [0, 0, 0];
  for (const { year, period, deaths } of fitted) {
    const { meanYear, meanDeaths } = seasons[period]!;
    yearSquares += (year - meanYear) ** 2;
    products += (year - meanYear) * (deaths - meanDeaths);
    deathSquares += (deaths - meanDeaths) ** 2;
  }
  const hasSlope = kind !== 'mean';
  if (fitted.length === 0 || (hasSlope && yearSquares === 0)) return undefined;
  const slope = hasSlope ? products / yearSquares : 0;
  const degreesOfFreedom = fitted.length - seasonCount({ seasons }) - Number(hasSlope);
  const baseline = {
    kind,
    from: years.from,
    to: years.to,
    seasons,
    slope,
    slopeWeight: hasSlope ? 1 / yearSquares : 0,
    count: fitted.length,
    meanDeaths: total / fitted.length,
    degreesOfFreedom,
    variance:
      degreesOfFreedom > 0 ? Math.max(0, deathSquares - slope * products) / degreesOfFreedom : Number.NaN,
  };
  return withResiduals(baseline, fitted);
}

/** The expected deaths, with the standard deviation of a new count about them. */
export function expectedDeaths(baseline: Baseline, at: Timed): { value: number; sd: number } | undefined {
  const value = expectedAt(baseline, at);
  if (value === undefined) return undefined;
  const season = seasonOf(baseline, at)!;
  const { slopeWeight, variance } = baseline;
  const reach = yearUsed(baseline, at.year) - season.meanYear;
  return {
    value,
    sd: Math.sqrt(variance * (1 + 1 / season.count + slopeWeight * reach ** 2)),
  };
}
