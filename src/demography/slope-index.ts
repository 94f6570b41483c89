// The slope and relative indices of inequality (Pamuk 1985; Mackenbach and Kunst 1997).
import { cumsum, sum } from 'd3-array';
import type { Uncertain } from './chance.ts';

export interface Inequality {
  /** The fit at the end of the last group minus that at the start of the first. */
  slope: Uncertain;
  /** The log of the one over the other. There is none where the fit reaches zero. */
  logRatio?: Uncertain;
}

/** Regresses the values of two groups or more, in their order, on the midpoints of their shares of the people. */
export function slopeIndex(groups: (Uncertain & { population: number })[]): Inequality {
  const people = sum(groups, ({ population }) => population);
  const shares = groups.map(({ population }) => population / people);
  // The midpoints' weighted mean is always a half.
  const offsets = cumsum(shares).map((end, at) => end - shares[at]! / 2 - 0.5);
  const spread = sum(shares, (share, at) => share * offsets[at]! ** 2);
  // Any point of the line is a weighted sum of the values, which gives its variance.
  const weightAt = (x: number, at: number): number => shares[at]! * (1 + ((x - 0.5) * offsets[at]!) / spread);
  const fitAt = (x: number): number => sum(groups, ({ value }, at) => weightAt(x, at) * value);
  const errorOf = (weight: (at: number) => number): number =>
    Math.hypot(...groups.map(({ error }, at) => weight(at) * error));
  const [start, end] = [fitAt(0), fitAt(1)];
  const slope = { value: end - start, error: errorOf((at) => weightAt(1, at) - weightAt(0, at)) };
  if (!(start > 0 && end > 0)) return { slope };
  const error = errorOf((at) => weightAt(1, at) / end - weightAt(0, at) / start);
  return { slope, logRatio: { value: Math.log(end / start), error } };
}
