// Lee and Carter (1992), Modeling and forecasting U.S. mortality: log rate = a(age) + b(age) × k(year).
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { PER } from './schedule.ts';

/** One year, with a value for each age group. */
export interface YearOfRates {
  year: number;
  /** All above zero. */
  rates: number[];
  /** Without them, k is not refitted. */
  counts?: { totalDeaths: number; exposure: number[] };
}

export interface LeeCarter {
  /** The mean log of each age's rate per person. */
  a: number[];
  /** Each age's share of the change. They add up to 1, and some may be negative. */
  b: number[];
  /** The level of mortality in each year. */
  k: number[];
}

const MAX_STEPS = 50;

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** The k that gives a year its deaths, by Newton's method. Where b has both signs there may be none, and `start` stays. */
function refitted(start: number, a: number[], b: number[], { counts }: YearOfRates): number {
  if (!counts) return start;
  let k = start;
  for (let step = 0; step < MAX_STEPS; step++) {
    const expected = counts.exposure.map((people, age) => people * Math.exp(a[age]! + b[age]! * k));
    const miss = Math.log(total(expected) / counts.totalDeaths);
    if (Math.abs(miss) < 1e-12) return k;
    k -= (miss * total(expected)) / total(expected.map((deaths, age) => deaths * b[age]!));
  }
  return start;
}

/** With `atOnePace`, every age has the same share of the change. */
export function fitLeeCarter(years: YearOfRates[], atOnePace = false): LeeCarter {
  const logs = new Matrix(years.map(({ rates }) => rates.map((rate) => Math.log(rate / PER))));
  const a = logs.mean('column');
  const centred = logs.subRowVector(a);
  const pattern = atOnePace
    ? a.map(() => a.length ** -0.5)
    : new SingularValueDecomposition(centred, {
        autoTranspose: true,
        computeLeftSingularVectors: false,
      }).rightSingularVectors.getColumn(0);
  // The scale cancels in b × k, so a pattern that adds up to nothing can keep its own.
  const scale = total(pattern) || 1;
  const b = pattern.map((value) => value / scale);
  const levels = centred.mmul(Matrix.columnVector(pattern)).getColumn(0);
  return { a, b, k: years.map((year, index) => refitted(levels[index]! * scale, a, b, year)) };
}
