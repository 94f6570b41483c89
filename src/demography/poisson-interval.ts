// Exact bounds (Garwood 1936) below ten deaths, and Byar's approximation (Breslow and Day 1987) from there on.
import jStat from 'jstat';
import { type Interval, Z } from './interval.ts';

export const EXACT_BELOW = 10;

const byar = (count: number, z: number): number =>
  count * (1 - 1 / (9 * count) + z / (3 * Math.sqrt(count))) ** 3;

/** The interval of a count of deaths. Divide it by the population for a rate, or by the expected deaths for a ratio. */
export function poissonInterval(deaths: number, level = 0.95): Interval {
  const [tail, z] = level === 0.95 ? [0.025, Z] : [(1 - level) / 2, jStat.normal.inv((1 + level) / 2, 0, 1)];
  if (deaths >= EXACT_BELOW) return { lower: byar(deaths, -z), upper: byar(deaths + 1, z) };
  return {
    lower: deaths === 0 ? 0 : jStat.chisquare.inv(tail, 2 * deaths) / 2,
    upper: jStat.chisquare.inv(1 - tail, 2 * deaths + 2) / 2,
  };
}
