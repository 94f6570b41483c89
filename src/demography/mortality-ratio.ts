import type { Interval } from './interval.ts';
import { poissonInterval } from './poisson-interval.ts';
import { PER } from './schedule.ts';

/** The indirect method (Breslow and Day 1987): deaths over those that the population would have at the reference's rates. */
export function mortalityRatio(
  deaths: number,
  population: number[],
  referenceRates: number[],
): Interval & { value: number; expected: number } {
  const expected = population.reduce(
    (total, people, index) => total + (people === 0 ? 0 : (people * referenceRates[index]!) / PER),
    0,
  );
  const { lower, upper } = poissonInterval(deaths);
  return { value: deaths / expected, lower: lower / expected, upper: upper / expected, expected };
}
