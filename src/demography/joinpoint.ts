// Joinpoint regression (Kim, Fay, Feuer and Midthune 2000), with the average annual change of Clegg and others (2009).
import { least, mean, pairs, range, sum } from 'd3-array';
import { Matrix, solve } from 'ml-matrix';
import { type Interval, Z } from './interval.ts';
import { joinSearch, type WeightedPoint } from './joinpoint-search.ts';
import { student95 } from './student.ts';

export const MAX_JOINS = 4;
/** A variance of log rates under this is the arithmetic's own rounding, and must pass for neither a join nor a change. */
const LEAST_VARIANCE = 1e-14;

export interface YearlyRate {
  year: number;
  /** Above zero. */
  rate: number;
  /** (rate ÷ its standard error)², or the same for every year. */
  weight: number;
}

/** In per cent a year. */
export type Change = Interval & { value: number };

export interface Segment {
  from: number;
  to: number;
  change: Change;
  /** Its slope differs from that of the segment before by more than chance. */
  differs: boolean;
}

export interface Joinpoint {
  segments: Segment[];
  average: Change;
  fitted(year: number): number;
}

/** With fewer years, nothing is left from which to tell an interval. */
export const yearsToFit = (joins: number): number => 3 * joins + 3;
/** Before the criterion may choose so many, as the Joinpoint program advises. */
export const yearsToChoose = (joins: number): number => 5 * joins + 2;

interface BrokenLine {
  /** Positions among the points. */
  joins: number[];
  slopes: number[];
  squares: number;
  at(x: number): number;
}

function brokenLine(points: WeightedPoint[], joins: number[]): BrokenLine {
  const starts = [0, ...joins].map((index) => points[index]!.x);
  const terms = (x: number): number[] => [1, ...starts.map((start) => Math.max(0, x - start))];
  const coefficients = solve(
    new Matrix(points.map(({ x, weight }) => terms(x).map((term) => term * Math.sqrt(weight)))),
    Matrix.columnVector(points.map(({ y, weight }) => y * Math.sqrt(weight))),
  ).to1DArray();
  const at = (x: number): number => sum(terms(x), (term, index) => term * coefficients[index]!);
  return {
    joins,
    slopes: starts.map((_, index) => sum(coefficients.slice(1, index + 2))),
    squares: sum(points, ({ x, y, weight }) => weight * (y - at(x)) ** 2),
    at,
  };
}

/** Schwarz's criterion with three parameters for each join: the Joinpoint program's BIC3. */
const bic3 = ({ joins, squares }: BrokenLine, count: number): number =>
  Math.log(Math.max(squares / count, LEAST_VARIANCE)) + ((3 * joins.length + 2) * Math.log(count)) / count;

/** From a separate line for each segment, without the points at the joins. */
function slopeErrors(points: WeightedPoint[], joins: number[]): { errors: number[]; freedom: number } {
  const parts = pairs([-1, ...joins, points.length], (before, after) => points.slice(before + 1, after));
  const freedom = sum(parts, (part) => part.length - 2);
  const variance = Math.max(sum(parts, (part) => brokenLine(part, []).squares) / freedom, LEAST_VARIANCE);
  const errors = parts.map((part) => {
    const centre = sum(part, ({ x, weight }) => weight * x) / sum(part, ({ weight }) => weight);
    return Math.sqrt(variance / sum(part, ({ x, weight }) => weight * (x - centre) ** 2));
  });
  return { errors, freedom };
}

const changeOf = (slope: number, margin: number): Change => ({
  value: 100 * Math.expm1(slope),
  lower: 100 * Math.expm1(slope - margin),
  upper: 100 * Math.expm1(slope + margin),
});

/** For at least `yearsToFit(joins)` rates, in order of year. Without `joins`, the criterion chooses their number. */
export function joinpoint(rates: YearlyRate[], joins?: number): Joinpoint {
  const meanWeight = mean(rates, ({ weight }) => weight)!;
  const points = rates.map(({ year, rate, weight }) => ({
    x: year,
    y: Math.log(rate),
    weight: weight / meanWeight,
  }));
  const counts =
    joins === undefined
      ? range(MAX_JOINS + 1).filter((count) => yearsToChoose(count) <= rates.length)
      : [joins];
  const search = joinSearch(points);
  const line = least(
    counts.map((count) => brokenLine(points, search(count))),
    (candidate) => bic3(candidate, points.length),
  )!;

  const { slopes } = line;
  const { errors, freedom } = slopeErrors(points, line.joins);
  const t = student95(freedom);
  const ends = [0, ...line.joins, rates.length - 1].map((index) => rates[index]!.year);
  const shares = pairs(ends, (from, to) => (to - from) / (ends.at(-1)! - ends[0]!));
  return {
    segments: pairs(ends).map(([from, to], index) => ({
      from,
      to,
      change: changeOf(slopes[index]!, t * errors[index]!),
      differs:
        index > 0 &&
        Math.abs(slopes[index]! - slopes[index - 1]!) > t * Math.hypot(errors[index]!, errors[index - 1]!),
    })),
    average: changeOf(
      sum(shares, (share, index) => share * slopes[index]!),
      (slopes.length > 1 ? Z : t) * Math.hypot(...shares.map((share, index) => share * errors[index]!)),
    ),
    fitted: (year) => Math.exp(line.at(year)),
  };
}
