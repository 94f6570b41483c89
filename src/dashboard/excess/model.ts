// One place's excess deaths over the chosen dates, and what is wrong with them.
import { bisector, range } from 'd3-array';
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
import type { Catalog } from '../../mortality/catalog.ts';
import { FEW_DEATHS, type Flag, type Flagged, isFlag } from '../../mortality/flags.ts';
import { orNull } from '../../mortality/observation.ts';
import { middleDay, periodLabel, periodsIn, type TimeUnit } from '../../mortality/period.ts';
import type { PeriodSeries } from '../../mortality/period-series.ts';
import { roundingMovesDeaths } from '../../mortality/reliability.ts';
import { yearSpan } from '../words/phrases.ts';
import { type ExcessChoice, excessYears } from './choice.ts';

/** The keys are those of the downloads. */
export type Excess = Record<'deaths' | 'expected' | 'excess', number> &
  Record<'p_score' | 'excess_sd' | `${'excess' | 'p_score'}_${'lower' | 'upper'}`, number | null>;

/** With any flag, a total cannot stand beside others. */
export interface Estimate extends Flagged {
  baseline: Baseline;
  /** The chosen periods that have both deaths and an expectation. */
  periods: Counted[];
  total: Excess;
  /** How many years' worth of periods were fitted. */
  yearsFitted: number;
}

export interface PlaceExcess {
  series: PeriodSeries;
  /** Every period of the chosen dates. */
  wanted: Timed[];
  /** The wanted periods that have deaths. */
  observed: Counted[];
  /** Where a baseline gives no estimate, a flag says why. */
  estimates: Record<BaselineKind, Estimate | Flag>;
}

export const MIN_BASELINE_YEARS = 3;
/** A slope may move the expected deaths from the baseline's mean by this share of it. */
const MAX_DRIFT = 0.5;

export const orderOf = ({ year, period }: Timed): number => 100 * year + period;
export const labelOf = (unit: TimeUnit, { year, period }: Timed): string => periodLabel(unit, year, period);
export const lastOf = ({ year, period }: PeriodSeries): Timed => ({
  year: year.at(-1)!,
  period: period.at(-1)!,
});
export const baselineSpan = ({ from, to }: ExcessChoice['years']): string =>
  yearSpan([...new Set([from, to])]);

/** The choice with the baseline years that a place has, since a title must not name years before its figures start. */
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
  const years = excessYears(catalog);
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

const byOrder = bisector((one: Timed, order: number) => orderOf(one) - order);

/** The wanted periods from the first that a total has to its last, gaps included. */
export const periodsSpanned = (wanted: Timed[], periods: Timed[]): [start: number, end: number] => [
  byOrder.left(wanted, orderOf(periods[0]!)),
  byOrder.right(wanted, orderOf(periods.at(-1)!)),
];

/** Where a total covers less than the chosen dates. */
function coverageFlags(periods: Timed[], wanted: Timed[], unit: TimeUnit): Flag[] {
  const [start, end] = periodsSpanned(wanted, periods);
  const flags: Flag[] = [];
  if (start > 0) flags.push({ code: 'late-start', unit, ...wanted[start]! });
  if (end < wanted.length) flags.push({ code: 'early-end', unit, ...wanted[end - 1]! });
  if (end - start > periods.length)
    flags.push({ code: 'missing-periods', unit, count: end - start - periods.length });
  return flags;
}

function estimateOf(
  baseline: Baseline,
  { series: { unit }, wanted, observed }: Omit<PlaceExcess, 'estimates'>,
  { age_group }: ExcessChoice,
  catalog: Catalog,
): Estimate | Flag {
  const sum = new ExcessTotal(baseline);
  const periods = observed.filter((one) => sum.add(one));
  if (periods.length === 0) return { code: 'baseline-lacks-periods', unit };
  const { slope, meanDeaths, count } = baseline;
  const drifts = [periods[0]!, periods.at(-1)!].map(
    (one) => (slope * (yearUsed(baseline, one.year) - seasonOf(baseline, one)!.meanYear)) / meanDeaths || 0,
  );
  if (Math.min(...drifts) <= -1) return { code: 'trend-below-zero' };
  const drift = Math.max(...drifts.map(Math.abs));
  // It is rounded to a tenth, so that a lost week does not make a baseline short.
  const yearsFitted = Math.round((10 * count) / periodsIn(unit, 2019)) / 10;
  const total = excessFrom(sum, baseline);
  const flags = coverageFlags(periods, wanted, unit);
  if (yearsFitted < MIN_BASELINE_YEARS) flags.push({ code: 'short-baseline', years: yearsFitted });
  if (drift > MAX_DRIFT) flags.push({ code: 'drift', share: drift });
  if (total.expected < FEW_DEATHS) flags.push({ code: 'few-expected' });
  // Each period's figure may be a sum of rounded ones.
  else if (roundingMovesDeaths({ deaths: total.expected / periods.length, age_group }, true, catalog))
    flags.push({ code: 'rounded' });
  return { baseline, periods, total, yearsFitted, flags };
}

export const countsOf = ({ year, period, deaths }: PeriodSeries): Counted[] =>
  year.map((_, index) => ({ year: year[index]!, period: period[index]!, deaths: deaths[index]! }));

export function placeExcess(
  series: PeriodSeries,
  wanted: Timed[],
  choice: ExcessChoice,
  catalog: Catalog,
): PlaceExcess {
  const { years } = choice;
  const all = countsOf(series);
  const [first, last] = wanted.length > 0 ? [orderOf(wanted[0]!), orderOf(wanted.at(-1)!)] : [1, 0];
  const observed = all.filter((one) => orderOf(one) >= first && orderOf(one) <= last);
  const [sloped, level] = [fitBaseline(all, 'trend', years), fitBaseline(all, 'mean', years)];
  const estimate = (kind: BaselineKind): Estimate | Flag => {
    if (wanted.length === 0) return { code: 'no-period', unit: series.unit };
    if (observed.length === 0) return { code: 'no-figures' };
    if (!level) return { code: 'no-baseline', ...years };
    const fit = kind === 'mean' ? level : sloped;
    return fit
      ? estimateOf({ ...fit, kind }, { series, wanted, observed }, choice, catalog)
      : { code: 'one-baseline-year' };
  };
  const estimates = Object.fromEntries(BASELINES.map((kind) => [kind, estimate(kind)]));
  return { series, wanted, observed, estimates: estimates as PlaceExcess['estimates'] };
}

export function totalOf({ estimates }: PlaceExcess, kind: BaselineKind): Excess | undefined {
  const estimate = estimates[kind];
  return isFlag(estimate) ? undefined : estimate.total;
}
