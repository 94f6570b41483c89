// One place's excess deaths over the chosen dates, and what is wrong with them.
import { range } from 'd3-array';
import {
  BASELINES,
  type Baseline,
  type BaselineKind,
  type Counted,
  fitBaseline,
  seasonOf,
  type Timed,
  yearUsed,
} from '../../demography/excess-baseline.ts';
import { deviationsIn95, ExcessTotal } from '../../demography/excess-total.ts';
import { counted, formatNumber } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { orNull } from '../../mortality/observation.ts';
import { middleDay, periodLabel, periodsIn, type TimeUnit } from '../../mortality/period.ts';
import type { PeriodSeries } from '../../mortality/period-series.ts';
import { yearSpan } from '../wording.ts';
import { type ExcessChoice, yearsOf } from './choice.ts';

/** The keys are those of the downloads. */
export type Excess = Record<'deaths' | 'expected' | 'excess', number> &
  Record<'p_score' | 'excess_sd' | `${'excess' | 'p_score'}_${'lower' | 'upper'}`, number | null>;

export interface Estimate {
  baseline: Baseline;
  /** The chosen periods that have both deaths and an expectation. */
  periods: Counted[];
  total: Excess;
  /** How many years' worth of periods were fitted. */
  yearsFitted: number;
  /** How far the slope moves expected deaths from the baseline's mean, as a share of it. */
  drift: number;
}

export interface PlaceExcess {
  series: PeriodSeries;
  /** Every period of the chosen dates. */
  wanted: Timed[];
  /** Those of them that have deaths. */
  observed: Counted[];
  /** A text says why there is none. */
  estimates: Record<BaselineKind, Estimate | string>;
}

export const MIN_BASELINE_YEARS = 3;
const MAX_DRIFT = 0.5;

export const orderOf = ({ year, period }: Timed): number => 100 * year + period;
export const labelOf = (unit: TimeUnit, { year, period }: Timed): string => periodLabel(unit, year, period);
export const lastOf = ({ year, period }: PeriodSeries): Timed => ({
  year: year.at(-1)!,
  period: period.at(-1)!,
});
export const baselineSpan = ({ from, to }: ExcessChoice['years']): string =>
  yearSpan([...new Set([from, to])]);

/** For titles, which must not name baseline years from before a place's figures start. */
export function asFitted(choice: ExcessChoice, { series }: PlaceExcess): ExcessChoice {
  const { from, to } = choice.years;
  return { ...choice, years: { from: series.year.find((year) => year >= from && year <= to) ?? from, to } };
}

/** The data set's periods whose middles lie between the dates. */
export function periodsBetween(
  unit: TimeUnit,
  { from, to }: Pick<ExcessChoice, 'from' | 'to'>,
  catalog: Catalog,
): Timed[] {
  const years = yearsOf(catalog);
  const [fromYear, toYear] = [from, to].map((day) => new Date(day).getUTCFullYear());
  return range(Math.max(fromYear!, years[0]!), Math.min(toYear!, years.at(-1)!) + 1)
    .flatMap((year) => range(1, periodsIn(unit, year) + 1).map((period) => ({ year, period })))
    .filter(({ year, period }) => {
      const middle = middleDay(unit, year, period);
      return middle >= from && middle <= to;
    });
}

export function excessFrom(
  { deaths, expected, sd }: Pick<ExcessTotal, 'deaths' | 'expected' | 'sd'>,
  baseline: Baseline,
): Excess {
  const excess = deaths - expected;
  const margin = sd * deviationsIn95(baseline);
  // Rounding leaves a trace of an expectation that is zero.
  const percent = (value: number): number | null =>
    expected > 1e-9 ? orNull((100 * value) / expected) : null;
  return {
    deaths,
    expected,
    excess,
    p_score: percent(excess),
    excess_sd: orNull(sd),
    excess_lower: orNull(excess - margin),
    excess_upper: orNull(excess + margin),
    p_score_lower: percent(excess - margin),
    p_score_upper: percent(excess + margin),
  };
}

function estimateOf(baseline: Baseline, observed: Counted[], unit: TimeUnit): Estimate | string {
  const sum = new ExcessTotal(baseline);
  const periods = observed.filter((one) => sum.add(one));
  if (periods.length === 0) return `the baseline years lack these ${unit}s`;
  const { slope, meanDeaths, count } = baseline;
  const drifts = [periods[0]!, periods.at(-1)!].map(
    (one) => (slope * (yearUsed(baseline, one.year) - seasonOf(baseline, one)!.meanYear)) / meanDeaths || 0,
  );
  if (Math.min(...drifts) <= -1) return 'the trend falls below zero';
  return {
    baseline,
    periods,
    total: excessFrom(sum, baseline),
    // To a tenth, so that a lost week does not make a baseline short.
    yearsFitted: Math.round((10 * count) / periodsIn(unit, 2019)) / 10,
    drift: Math.max(...drifts.map(Math.abs)),
  };
}

export const countsOf = ({ year, period, deaths }: PeriodSeries): Counted[] =>
  year.map((_, index) => ({ year: year[index]!, period: period[index]!, deaths: deaths[index]! }));

export function placeExcess(series: PeriodSeries, wanted: Timed[], { years }: ExcessChoice): PlaceExcess {
  const all = countsOf(series);
  const [first, last] = wanted.length > 0 ? [orderOf(wanted[0]!), orderOf(wanted.at(-1)!)] : [1, 0];
  const observed = all.filter((one) => orderOf(one) >= first && orderOf(one) <= last);
  const [sloped, level] = [fitBaseline(all, 'trend', years), fitBaseline(all, 'mean', years)];
  const estimate = (kind: BaselineKind): Estimate | string => {
    if (wanted.length === 0) return `no ${series.unit} has its middle between these dates`;
    if (observed.length === 0) return 'no figures for these dates';
    if (!level) return `no figures for ${baselineSpan(years)}`;
    const fit = kind === 'mean' ? level : sloped;
    return fit ? estimateOf({ ...fit, kind }, observed, series.unit) : 'one baseline year gives no trend';
  };
  const estimates = Object.fromEntries(BASELINES.map((kind) => [kind, estimate(kind)]));
  return { series, wanted, observed, estimates: estimates as PlaceExcess['estimates'] };
}

/** In a few words each, by kind. A total with any of them cannot stand beside others. */
export type Flaws = Partial<Record<'late' | 'early' | 'gaps' | 'short' | 'drift', string>>;

export function flawsOf({ series: { unit }, wanted }: PlaceExcess, estimate: Estimate): Flaws {
  const { periods, yearsFitted, drift } = estimate;
  const [first, last] = [periods[0]!, periods.at(-1)!];
  const between = wanted.filter((one) => orderOf(one) >= orderOf(first) && orderOf(one) <= orderOf(last));
  const flaws: Flaws = {};
  if (orderOf(first) > orderOf(wanted[0]!)) flaws.late = `starts in ${labelOf(unit, first)}`;
  if (orderOf(last) < orderOf(wanted.at(-1)!)) flaws.early = `ends in ${labelOf(unit, last)}`;
  if (between.length > periods.length) flaws.gaps = `lacks ${counted(between.length - periods.length, unit)}`;
  if (yearsFitted < MIN_BASELINE_YEARS)
    flaws.short = `baseline of ${formatNumber(yearsFitted)} ${yearsFitted === 1 ? 'year' : 'years'}`;
  if (drift > MAX_DRIFT) flaws.drift = `trend moves the baseline by ${formatNumber(100 * drift, 0)}%`;
  return flaws;
}
