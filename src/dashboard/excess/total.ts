// Excess deaths with their 95% interval, of one place or of several together.
import { rollup, sum } from 'd3-array';
import { type Baseline, type Counted, expectedDeaths, type Timed } from '../../demography/excess-baseline.ts';
import { type ByYear, seasonalMargin, yearlyMargin } from '../../demography/excess-interval.ts';
import { ExcessTotal } from '../../demography/excess-total.ts';
import { student95 } from '../../demography/student.ts';
import { orNull } from '../../mortality/observation.ts';

/** The keys are those of the downloads. */
export type Excess = Record<'deaths' | 'expected' | 'excess', number> &
  Record<'p_score' | 'excess_sd' | `${'excess' | 'p_score'}_${'lower' | 'upper'}`, number | null>;

/** The expected deaths of a period, and the 95% band of a count about them, which may be NaN. */
export type Expectation = Record<'expected' | 'lower' | 'upper', number>;

export interface Fit {
  baseline: Baseline;
  /**
   * The interval spans those of all these baselines. One that stops the trend misses wherever that goes on, so it has
   * the trend here too. Where no interval can hold, there are none.
   */
  spanned: Baseline[];
}

type Margin = Record<'expected' | 'margin', number>;

/** The first decides whether there is a band. */
function spanning(margins: Margin[]): Omit<Expectation, 'expected'> {
  const known = margins.filter(({ margin }) => margin >= 0);
  if (known[0] === undefined || known[0] !== margins[0]) return { lower: Number.NaN, upper: Number.NaN };
  return {
    lower: Math.min(...known.map(({ expected, margin }) => expected - margin)),
    upper: Math.max(...known.map(({ expected, margin }) => expected + margin)),
  };
}

export function excessFrom(deaths: number, { expected, lower, upper }: Expectation, sd?: number): Excess {
  // Rounding leaves a trace of an expectation that is zero.
  const percent = (value: number): number | null =>
    expected > 1e-9 ? orNull((100 * value) / expected) : null;
  return {
    deaths,
    expected,
    excess: deaths - expected,
    p_score: percent(deaths - expected),
    excess_sd: orNull(sd),
    excess_lower: orNull(deaths - upper),
    excess_upper: orNull(deaths - lower),
    p_score_lower: percent(deaths - upper),
    p_score_upper: percent(deaths - lower),
  };
}

export function expectationOf({ baseline, spanned }: Fit, at: Timed): Expectation | undefined {
  const own = expectedDeaths(baseline, at);
  const margins = (own ? spanned : []).map((one): Margin => {
    const { value, sd } = expectedDeaths(one, at)!;
    return { expected: value, margin: sd * student95(one.degreesOfFreedom) };
  });
  return own && { expected: own.value, ...spanning(margins) };
}

/** One place's total, to which periods are added. */
export class PlaceTotal {
  readonly own: ExcessTotal;
  readonly spanned: ExcessTotal[];

  constructor({ baseline, spanned }: Fit) {
    this.own = new ExcessTotal(baseline);
    this.spanned = spanned.map((one) => (one === baseline ? this.own : new ExcessTotal(one)));
  }

  /** A period with no expectation is left out, and gives false. */
  add(one: Counted): boolean {
    if (!this.own.add(one)) return false;
    for (const total of this.spanned) if (total !== this.own) total.add(one);
    return true;
  }

  get excess(): Excess {
    const { deaths, expected, sd } = this.own;
    return excessFrom(deaths, { expected, ...spanning(this.spanned) }, sd);
  }
}

const combined = (all: ByYear[], combine: (values: number[]) => number): ByYear =>
  rollup(
    all.flatMap((one) => [...one]),
    (entries) => combine(entries.map(([, value]) => value)),
    ([year]) => year,
  );

/** Neighbours share their bad winters, so it is the residuals of their sum that count, where those say more. */
function marginTogether(totals: ExcessTotal[]): Margin {
  const yearly = combined(
    totals.map((total) => total.yearlyResiduals),
    sum,
  );
  const shares = combined(
    totals.map((total) => total.shares),
    (values) => Math.max(...values),
  );
  const seasonal = totals.flatMap((total) => total.seasonalResiduals ?? []);
  return {
    expected: sum(totals, ({ expected }) => expected),
    margin: Math.max(
      Math.hypot(...totals.map(({ margin }) => margin)),
      yearlyMargin(yearly, shares, totals[0]!.baseline),
      seasonalMargin(seasonal.length === totals.length ? combined(seasonal, sum) : undefined),
    ),
  };
}

export function excessTogether(places: PlaceTotal[]): Excess {
  const own = places.map((place) => place.own);
  const margins = places[0]!.spanned.flatMap((_, at) =>
    places.every(({ spanned }) => spanned[at])
      ? marginTogether(places.map(({ spanned }) => spanned[at]!))
      : [],
  );
  const expectation = { expected: sum(own, ({ expected }) => expected), ...spanning(margins) };
  return excessFrom(
    sum(own, ({ deaths }) => deaths),
    expectation,
    Math.hypot(...own.map(({ sd }) => sd)),
  );
}
