// Exact bounds (Garwood 1936) below ten deaths, and Byar's approximation (Breslow and Day 1987) from there on.
import jStat from 'jstat';
import { type Interval, Z } from './interval.ts';

export const EXACT_BELOW = 10;

const byar = (count: number, z: number): number =>
  count * (1 - 1 / (9 * count) + z / (3 * Math.sqrt(count))) ** 3;

/** The 95% interval of a count of deaths. Divide it by the population for a rate, or by the expected deaths for a ratio. */
export function poissonInterval(deaths: number): Interval {
  if (deaths >= EXACT_BELOW) return { lower: byar(deaths, -Z), upper: byar(deaths + 1, Z) };
  return {
    lower: deaths === 0 ? 0 : jStat.chisquare.inv(0.025, 2 * deaths) / 2,
    upper: jStat.chisquare.inv(0.975, 2 * deaths + 2) / 2,
  };
}
