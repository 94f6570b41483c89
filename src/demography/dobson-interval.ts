import type { Interval } from './interval.ts';
import { poissonInterval } from './poisson-interval.ts';

/** The 95% interval of a standardized rate, by Dobson, Kuulasmaa, Eberle and Scherer (1991). It holds from ten deaths on. */
export function dobsonInterval(rate: number, variance: number, deaths: number): Interval {
  const { lower, upper } = poissonInterval(deaths);
  const scale = Math.sqrt(variance / deaths);
  return { lower: rate + scale * (lower - deaths), upper: rate + scale * (upper - deaths) };
}
