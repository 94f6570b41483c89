// Whether figures differ by more than chance. A sentence names a highest, a lowest or a change only where they do.
import { sum } from 'd3-array';
import jStat from 'jstat';
import { Z } from './interval.ts';

/** A standard error of 0 is that of a figure which chance does not move. NaN is unknown, and passes no test. */
export interface Uncertain {
  value: number;
  error: number;
}

/** Among many places, a test at 95% would too often find a difference where there is none. */
const LEVEL_FOR_ALL = 0.99;

export const errorFromBounds = (lower?: number | null, upper?: number | null): number =>
  ((upper ?? Number.NaN) - (lower ?? Number.NaN)) / (2 * Z);

/** Where it is one of several `tests`, each is made stricter, after Bonferroni. */
export function differ(one: Uncertain, other: Uncertain, tests = 1): boolean {
  const z = tests > 1 ? jStat.normal.inv(1 - 0.025 / tests, 0, 1) : Z;
  return Math.abs(one.value - other.value) > z * Math.hypot(one.error, other.error);
}

/** Whether the first of some figures in order differs from each of the others. */
export const standsOut = ([first, ...others]: Uncertain[]): boolean =>
  first !== undefined && others.every((other) => differ(first, other));

/** Whether figures scatter no more than their errors would make equal ones, by Cochran's Q. */
export function areWithinChance(figures: Uncertain[]): boolean {
  const tested = figures.filter(({ error }) => error > 0);
  if (tested.length < 2 || 2 * tested.length < figures.length) return false;
  const weightOf = ({ error }: Uncertain): number => error ** -2;
  const centre = sum(tested, (one) => weightOf(one) * one.value) / sum(tested, weightOf);
  const squares = sum(tested, (one) => weightOf(one) * (one.value - centre) ** 2);
  return squares < jStat.chisquare.inv(LEVEL_FOR_ALL, tested.length - 1);
}
