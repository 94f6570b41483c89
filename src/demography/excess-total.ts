import {
  type Baseline,
  type Counted,
  expectedAt,
  isFitted,
  type Season,
  seasonCount,
  seasonOf,
  yearUsed,
} from './excess-baseline.ts';
import { type ByYear, seasonalMargin, yearlyMargin } from './excess-interval.ts';
import { student95 } from './student.ts';

/**
 * Deaths less those expected, added up period by period.
 *
 * Over k periods the variance is σ²(k + v′Av), where A is (X′X)⁻¹ and v the sum of their design rows. Periods that
 * were also fitted pull the baseline towards themselves, which takes off 2σ² u′Av, where u is the sum of their rows.
 */
export class ExcessTotal {
  periods = 0;
  deaths = 0;
  expected = 0;
  /** The seasons' parts of v and u. */
  private readonly counts = new Map<Season, { all: number; fitted: number }>();
  private seasonTerm = 0;
  /** The slope's parts of v and u, with each year taken from its season's mean, which makes A diagonal. */
  private reach = 0;
  private fittedReach = 0;

  /** How much of each year it covers. */
  readonly shares: ByYear = new Map();
  private readonly periodsInYear: number;
  private readonly seasonal: number[];

  constructor(readonly baseline: Baseline) {
    this.periodsInYear = seasonCount(baseline);
    this.seasonal = baseline.residuals.map(() => 0);
  }

  /** A period with no expectation is left out, and gives false. */
  add(one: Counted): boolean {
    const { baseline, counts } = this;
    const expected = expectedAt(baseline, one);
    if (expected === undefined) return false;
    const season = seasonOf(baseline, one)!;
    const reach = yearUsed(baseline, one.year) - season.meanYear;
    const count = counts.get(season) ?? counts.set(season, { all: 0, fitted: 0 }).get(season)!;
    const before = count.all * (count.all - 2 * count.fitted);
    count.all++;
    if (isFitted(one, baseline)) {
      count.fitted++;
      this.fittedReach += reach;
    }
    this.seasonTerm += (count.all * (count.all - 2 * count.fitted) - before) / season.count;
    this.reach += reach;
    this.periods++;
    this.deaths += one.deaths;
    this.expected += expected;
    this.shares.set(one.year, (this.shares.get(one.year) ?? 0) + 1 / this.periodsInYear);
    if (this.periods < this.periodsInYear)
      for (const [at, { byPeriod }] of baseline.residuals.entries())
        this.seasonal[at]! += byPeriod[one.period] ?? 0;
    return true;
  }

  /** It takes the periods as independent, as the paper does. It is NaN where the baseline has no degree of freedom. */
  get sd(): number {
    const { variance, slopeWeight } = this.baseline;
    const slopeTerm = slopeWeight * this.reach * (this.reach - 2 * this.fittedReach);
    return Math.sqrt(variance * Math.max(0, this.periods + this.seasonTerm + slopeTerm));
  }

  /** The residuals of the baseline years in its own periods, while it covers less than a year. */
  get seasonalResiduals(): ByYear | undefined {
    if (this.periods >= this.periodsInYear) return undefined;
    return new Map(this.baseline.residuals.map(({ year }, at) => [year, this.seasonal[at]!]));
  }

  get yearlyResiduals(): ByYear {
    return new Map(this.baseline.residuals.map(({ year, yearly }) => [year, yearly]));
  }

  /** Half the width of the 95% interval. It is NaN where too few baseline years tell how whole years scatter. */
  get margin(): number {
    const { baseline, shares, sd } = this;
    return Math.max(
      sd * student95(baseline.degreesOfFreedom),
      yearlyMargin(this.yearlyResiduals, shares, baseline),
      seasonalMargin(this.seasonalResiduals),
    );
  }
}
