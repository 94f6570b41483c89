// Expected deaths that allow for the size and ages of the people: the baseline years' rates by age on each year's
// population, times a trend that is fitted to what those leave unexplained.
import { range, rollup, sum } from 'd3-array';
import {
  type Baseline,
  type Counted,
  expectedAt,
  isFitted,
  seasonCount,
  withResiduals,
} from './excess-baseline.ts';
import { fitLine } from './line.ts';

/** One year, with a value for each age group. */
export interface YearByAge {
  year: number;
  deaths: number[];
  personYears: number[];
  /** How many years those last, which for a year of weeks is not quite one. */
  length: number;
}

/** How many periods a year has, and how many years they last. */
type Calendar = (year: number) => { periods: number; length: number };

/**
 * `trend` shares a year's expected deaths among its periods. A year with no population takes the growth of the two
 * before it. There is no fit without two whole baseline years that have ages.
 */
export function adjustedBaseline(
  trend: Baseline,
  series: Counted[],
  byAge: YearByAge[],
  calendar: Calendar,
): Baseline | undefined {
  const totals = rollup(
    series,
    (periods) => ({ count: periods.length, deaths: sum(periods, ({ deaths }) => deaths) }),
    ({ year }) => year,
  );
  const fitted = byAge.filter(
    ({ year }) =>
      isFitted({ year, period: 1 }, trend) &&
      totals.get(year)?.count === calendar(year).periods &&
      totals.get(year)!.deaths > 0,
  );
  if (fitted.length < 2) return undefined;
  const rates = fitted[0]!.deaths.map(
    (_, age) =>
      sum(fitted, ({ deaths }) => deaths[age]) / sum(fitted, ({ personYears }) => personYears[age]) || 0,
  );
  const atThoseRates = new Map(
    byAge.map(({ year, personYears, length }) => [
      year,
      sum(rates, (rate, age) => rate * personYears[age]!) / length,
    ]),
  );
  const expectation = (year: number): number =>
    calendar(year).length *
    (atThoseRates.get(year) ?? atThoseRates.get(year - 1)! ** 2 / atThoseRates.get(year - 2)!);
  const line = fitLine(
    fitted.map(({ year }) => ({ x: year, y: Math.log(totals.get(year)!.deaths / expectation(year)) })),
  );
  const scales = new Map<number, number>();
  for (const year of totals.keys()) {
    const ofTrend = sum(range(1, calendar(year).periods + 1), (period) =>
      expectedAt(trend, { year, period }),
    );
    const scale = (expectation(year) * Math.exp(line.at(year))) / ofTrend;
    if (Number.isFinite(scale)) scales.set(year, scale);
  }
  const carried = [...scales.keys()].filter((year) => !atThoseRates.has(year));
  const counts = series.filter((one) => isFitted(one, trend) && fitted.some(({ year }) => year === one.year));
  const baseline: Baseline = {
    ...trend,
    kind: 'adjusted',
    adjustment: { scales, pace: line.slope, carried },
  };
  const degreesOfFreedom = counts.length - seasonCount(trend) - 1;
  const squares = sum(counts, (one) => (one.deaths - expectedAt(baseline, one)!) ** 2);
  const variance = degreesOfFreedom > 0 ? squares / degreesOfFreedom : Number.NaN;
  return withResiduals({ ...baseline, count: counts.length, degreesOfFreedom, variance }, counts);
}
