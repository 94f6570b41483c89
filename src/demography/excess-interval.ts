// A bad winter moves many weeks at once, so the doubt about a total is taken from how whole years lay about the baseline.
import { mean, sum } from 'd3-array';
import { type Baseline, yearUsed } from './excess-baseline.ts';
import { student95 } from './student.ts';

/** A number for each of some years. */
export type ByYear = Map<number, number>;

/**
 * Half the width of the 95% interval of a total that covers these `shares` of some years. `residuals` are the deaths
 * of the baseline years less those fitted. It is NaN where they leave no degree of freedom.
 */
export function yearlyMargin(
  residuals: ByYear,
  shares: ByYear,
  baseline: Pick<Baseline, 'kind' | 'from' | 'to'>,
): number {
  const hasSlope = baseline.kind !== 'mean';
  const freedom = residuals.size - 1 - Number(hasSlope);
  const middle = mean(residuals.keys())!;
  const slopeWeight = hasSlope ? 1 / sum(residuals.keys(), (year) => (year - middle) ** 2) : 0;
  let [years, reach, fittedYears, fittedReach] = [0, 0, 0, 0];
  for (const [year, share] of shares) {
    const distance = share * (yearUsed(baseline, year) - middle);
    years += share;
    reach += distance;
    // A year that was also fitted pulls the baseline towards itself.
    if (residuals.has(year)) [fittedYears, fittedReach] = [fittedYears + share, fittedReach + distance];
  }
  const factor =
    years +
    (years * (years - 2 * fittedYears)) / residuals.size +
    slopeWeight * reach * (reach - 2 * fittedReach);
  const variance = sum(residuals.values(), (residual) => residual ** 2) / freedom;
  return student95(freedom) * Math.sqrt(variance * Math.max(0, factor));
}

/** The same for a part of a year, from the residuals of just those periods. A winter swings far more than its share. */
export function seasonalMargin(residuals?: ByYear): number {
  if (!residuals) return 0;
  const { size } = residuals;
  const variance = sum(residuals.values(), (residual) => residual ** 2) / (size - 1);
  return student95(size - 1) * Math.sqrt(variance * (1 + 1 / size));
}
