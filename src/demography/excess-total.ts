import jStat from 'jstat';
import { type Baseline, type Counted, isFitted, type Season, seasonOf, yearUsed } from './excess-baseline.ts';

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

  constructor(private readonly baseline: Baseline) {}

  /** A period with no expectation is left out, and gives false. */
  add(one: Counted): boolean {
    const { baseline, counts } = this;
    const season = seasonOf(baseline, one);
    if (!season) return false;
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
    this.expected += season.meanDeaths + baseline.slope * reach;
    return true;
  }

  /** NaN where the baseline has no degree of freedom. */
  get sd(): number {
    const { variance, slopeWeight } = this.baseline;
    const slopeTerm = slopeWeight * this.reach * (this.reach - 2 * this.fittedReach);
    return Math.sqrt(variance * Math.max(0, this.periods + this.seasonTerm + slopeTerm));
  }
}

const widths = new Map<number, number>();

/** How many standard deviations a 95% interval reaches each way: Student's t, since a yearly baseline has few points. */
export function deviationsIn95({ degreesOfFreedom: free }: Baseline): number {
  if (!widths.has(free)) widths.set(free, free > 0 ? jStat.studentt.inv(0.975, free) : Number.NaN);
  return widths.get(free)!;
}
