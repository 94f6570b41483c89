// Whether the years of a trend's segment keep to its pace. The rule and its limits are Graunt's own.
import { greatest, median, pairs, range } from 'd3-array';
import { fitLine } from './line.ts';

/** A pace is judged over this many steps. */
const STRETCH = 8;
/** A stretch departs where its pace differs by half a point a year and by half the segment's, and by this many standard errors. */
const LEAST_DIFFERENCE = 0.005;
const ERRORS = 3.5;
/** The median size of a second difference of pure noise, in standard deviations of that noise. */
const MEDIAN_SECOND_DIFFERENCE = 1.652;

export interface Stretch {
  from: number;
  to: number;
  /** In per cent a year. */
  change: number;
}

type Point = { x: number; y: number };

/** The standard deviation of one year about a smooth course, which neither bends nor shocks move much. */
export function noiseOf(points: Point[]): number {
  const slopes = pairs(points, (a, b) => (b.y - a.y) / (b.x - a.x));
  return (median(pairs(slopes, (a, b) => Math.abs(b - a))) ?? 0) / MEDIAN_SECOND_DIFFERENCE;
}

/** The latest stretch of a segment's log rates whose own pace is far from its `slope`, if there is one. */
export function departure(points: Point[], slope: number, noise: number): Stretch | undefined {
  const steps = Math.min(STRETCH, Math.floor(points.length / 2));
  if (steps < 3) return undefined;
  const stretches = range(points.length - steps).map((start) => {
    const own = points.slice(start, start + steps + 1);
    const line = fitLine(own);
    const difference = Math.abs(line.slope - slope);
    const least = Math.max(LEAST_DIFFERENCE, Math.abs(slope) / 2, (ERRORS * noise) / Math.sqrt(line.spread));
    return {
      from: own[0]!.x,
      to: own.at(-1)!.x,
      change: 100 * Math.expm1(line.slope),
      difference,
      departs: difference > least,
    };
  });
  const last = stretches.findLastIndex(({ departs }) => departs);
  // Those that overlap the latest tell of the same years.
  return greatest(
    stretches.slice(Math.max(0, last - steps + 1), last + 1).filter(({ departs }) => departs),
    ({ difference }) => difference,
  );
}
