// One place's excess deaths over the chosen dates, and what is wrong with them.

import { bisector, groups, max, mean, range } from 'd3-array';
import { adjustedBaseline, type YearByAge } from '../../demography/excess-adjusted.ts';
import {
  type Baseline,
  type BaselineKind,
  type Counted,
  fitBaseline,
  seasonOf,
  type Timed,
  yearUsed,
} from '../../demography/excess-baseline.ts';
import { shockYears } from '../../demography/shocks.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { FEW_DEATHS, type Flag, type Flagged, isFlag } from '../../mortality/flags.ts';
import { lengthOfWeeks, middleDay, periodLabel, periodsIn, type TimeUnit } from '../../mortality/period.ts';
import type { PeriodSeries } from '../../mortality/period-series.ts';
import type { SummedPlace } from '../../mortality/places.ts';
import { roundingMovesDeaths } from '../../mortality/reliability.ts';
import { yearSpan } from '../words/phrases.ts';
import { baselinesOf, type ExcessChoice, excessYears } from './choice.ts';
import { type Excess, type Expectation, expectationOf, type Fit, PlaceTotal } from './total.ts';

export interface Estimate extends Flagged {
  /** A region has none of its own. */
  fit?: Fit;
  /** The chosen periods that have both deaths and an expectation. */
  periods: Counted[];
  total: Excess;
  /** How many years' worth of periods were fitted. */
  yearsFitted: number;
  expectation(at: Timed): Expectation | undefined;
  /** The total up to each of `periods`. */
  runningTotals(): Excess[];
}

/** What the total of a region that the files lack was added up from. */
export interface Region {
  place: SummedPlace;
  members: PlaceExcess[];
  /** Its countries that the data set has and the map does not rank, the largest first. */
  unranked: PlaceExcess[];
  /** The codes of its countries that have no such deaths in the data set. */
  absent: string[];
  /** The first and last day that each year's deaths cover. */
  days: Map<number, [first: number, last: number]>;
  when: Record<'title' | 'opening', string>;
}

export interface PlaceExcess {
  series: PeriodSeries;
  /** Every period of the chosen dates. */
  wanted: Timed[];
  /** The wanted periods that have deaths. */
  observed: Counted[];
  /** It has the data set's baselines. Where one gives no estimate, a flag says why. */
  estimates: Partial<Record<BaselineKind, Estimate | Flag>>;
  region?: Region;
}

export const MIN_BASELINE_YEARS = 3;
/** A slope may move the expected deaths from the baseline's mean by this share of it. */
const MAX_DRIFT = 0.5;
/** A bad winter is part of any baseline, so a shock is more than that. */
const SHOCK = { least: 0.15, swings: 6 };
/** A total that has this share of its periods is ranked, over those that it has. */
const NEARLY_COMPLETE = 0.95;
/** The authors of the World Mortality Dataset carry no baseline further than this many years. */
export const MAX_REACH = 4;

export const orderOf = ({ year, period }: Timed): number => 100 * year + period;
export const labelOf = (unit: TimeUnit, { year, period }: Timed): string => periodLabel(unit, year, period);
export const lastOf = ({ year, period }: PeriodSeries): Timed => ({
  year: year.at(-1)!,
  period: period.at(-1)!,
});
export const baselineSpan = ({ from, to }: ExcessChoice['years']): string =>
  yearSpan([...new Set([from, to])]);

/** The choice with the baseline years that a place has, since a title must not name years before its figures start. */
export function asFitted(choice: ExcessChoice, { series, region }: PlaceExcess): ExcessChoice {
  if (region) return choice;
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

const byOrder = bisector((one: Timed, order: number) => orderOf(one) - order);

/** The wanted periods from the first that a total has to its last, gaps included. */
export const periodsSpanned = (wanted: Timed[], periods: Timed[]): [start: number, end: number] => [
  byOrder.left(wanted, orderOf(periods[0]!)),
  byOrder.right(wanted, orderOf(periods.at(-1)!)),
];

/** Where a total covers less than the chosen dates. */
function coverageFlags(periods: Timed[], wanted: Timed[], unit: TimeUnit): Flag[] {
  const count = wanted.length - periods.length;
  if (count > 0 && periods.length >= NEARLY_COMPLETE * wanted.length)
    return [{ code: 'nearly-complete', unit, count }];
  const [start, end] = periodsSpanned(wanted, periods);
  const flags: Flag[] = [];
  if (start > 0) flags.push({ code: 'late-start', unit, ...wanted[start]! });
  if (end < wanted.length) flags.push({ code: 'early-end', unit, ...wanted[end - 1]! });
  if (end - start > periods.length)
    flags.push({ code: 'missing-periods', unit, count: end - start - periods.length });
  return flags;
}

/** What the dates and the baseline's years say of any place's total. */
export function flagsOfChoice(periods: Timed[], { years: { from, to } }: ExcessChoice): Flag[] {
  const years = Math.max(periods.at(-1)!.year - to, from - periods[0]!.year);
  return years > MAX_REACH ? [{ code: 'far-from-baseline', years }] : [];
}

/** How far the slope has moved the expected deaths by some period, as a share of the baseline's mean. */
function driftAt(baseline: Baseline, at: Timed): number {
  const reach = yearUsed(baseline, at.year) - seasonOf(baseline, at)!.meanYear;
  return (baseline.slope * reach) / baseline.meanDeaths || 0;
}

function estimateOf(
  fit: Fit,
  { series: { unit }, wanted, observed }: Omit<PlaceExcess, 'estimates'>,
  choice: ExcessChoice,
  catalog: Catalog,
): Estimate | Flag {
  const { baseline } = fit;
  const { adjustment, count, from, to } = baseline;
  const sum = new PlaceTotal(fit);
  const periods = observed.filter((one) => sum.add(one));
  if (periods.length === 0)
    return adjustment ? { code: 'no-ages' } : { code: 'baseline-lacks-periods', unit };
  const ends = [periods[0]!, periods.at(-1)!];
  if (ends.some((one) => driftAt(baseline, one) <= -1)) return { code: 'trend-below-zero' };
  // What the people's number and ages explain is no drift.
  const drift = max(ends, (one) =>
    Math.abs(
      adjustment ? Math.expm1(adjustment.pace * (one.year - (from + to) / 2)) : driftAt(baseline, one),
    ),
  )!;
  // It is rounded to a tenth, so that a lost week does not make a baseline short.
  const yearsFitted = Math.round((10 * count) / periodsIn(unit, 2019)) / 10;
  const total = sum.excess;
  const flags = coverageFlags(periods, wanted, unit);
  if (yearsFitted < MIN_BASELINE_YEARS) flags.push({ code: 'short-baseline', years: yearsFitted });
  if (drift > MAX_DRIFT) flags.push({ code: 'drift', share: drift });
  if (total.expected < FEW_DEATHS) flags.push({ code: 'few-expected' });
  // Each period's figure may be a sum of rounded ones.
  else if (
    roundingMovesDeaths(
      { deaths: total.expected / periods.length, age_group: choice.age_group },
      true,
      catalog,
    )
  )
    flags.push({ code: 'rounded' });
  flags.push(...flagsOfChoice(periods, choice));
  if (total.excess_lower === null)
    flags.push({ code: fit.spanned.length === 0 ? 'interval-of-estimates' : 'interval-few-years' });
  return {
    fit,
    periods,
    total,
    yearsFitted,
    flags,
    expectation: (at) => expectationOf(fit, at),
    runningTotals() {
      const running = new PlaceTotal(fit);
      return periods.flatMap((one) => (running.add(one) ? running.excess : []));
    },
  };
}

/** The baseline's years that were a war, a disaster or an epidemic there. */
export function baselineShocks(series: PeriodSeries, { years: { from, to } }: ExcessChoice): number[] {
  const levels = groups(countsOf(series), ({ year }) => year)
    .filter(([year, own]) => own.length === periodsIn(series.unit, year))
    .map(([year, own]) => ({ year, level: Math.log(mean(own, ({ deaths }) => deaths)!) }))
    .filter(({ level }) => Number.isFinite(level));
  return shockYears(levels, SHOCK).filter((year) => year >= from && year <= to);
}

/** A place's size, for telling which of those left out matter most. */
export const yearlyDeaths = ({ deaths, unit }: PeriodSeries): number => mean(deaths)! * periodsIn(unit, 2019);

export const countsOf = ({ year, period, deaths }: PeriodSeries): Counted[] =>
  year.map((_, index) => ({ year: year[index]!, period: period[index]!, deaths: deaths[index]! }));

export function placeExcess(
  series: PeriodSeries,
  wanted: Timed[],
  byAge: YearByAge[] = [],
  choice: ExcessChoice,
  catalog: Catalog,
): PlaceExcess {
  const { years } = choice;
  const { unit } = series;
  const all = countsOf(series);
  const [first, last] = wanted.length > 0 ? [orderOf(wanted[0]!), orderOf(wanted.at(-1)!)] : [1, 0];
  const observed = all.filter((one) => orderOf(one) >= first && orderOf(one) <= last);
  const [sloped, level] = [fitBaseline(all, 'trend', years), fitBaseline(all, 'mean', years)];
  const calendar = (year: number) => ({
    periods: periodsIn(unit, year),
    length: unit === 'week' ? lengthOfWeeks(year) : 1,
  });
  const estimate = (kind: BaselineKind): Estimate | Flag => {
    if (wanted.length === 0) return { code: 'no-period', unit };
    if (observed.length === 0) return { code: 'no-figures' };
    if (!level) return { code: 'no-baseline', ...years };
    const fitted = kind === 'mean' ? level : sloped;
    if (!fitted) return { code: 'one-baseline-year' };
    const baseline =
      kind === 'adjusted' ? adjustedBaseline(fitted, all, byAge, calendar) : { ...fitted, kind };
    if (!baseline) return { code: 'no-ages' };
    const stopsTrend = sloped && (kind === 'held' || kind === 'mean');
    const spanned = catalog.kind === 'estimated' ? [] : [baseline, ...(stopsTrend ? [sloped] : [])];
    return estimateOf({ baseline, spanned }, { series, wanted, observed }, choice, catalog);
  };
  const estimates = Object.fromEntries(baselinesOf(catalog).map((kind) => [kind, estimate(kind)]));
  return { series, wanted, observed, estimates };
}

export function totalOf({ estimates }: PlaceExcess, kind: BaselineKind): Excess | undefined {
  const estimate = estimates[kind];
  return !estimate || isFlag(estimate) ? undefined : estimate.total;
}
