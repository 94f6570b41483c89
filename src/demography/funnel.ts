// A place is outside a limit where the Poisson interval of its deaths, at that level, leaves out its expected deaths.
import { range } from 'd3-array';
import jStat from 'jstat';
import { poissonInterval } from './poisson-interval.ts';

/** In per cent. */
export const FUNNEL_LEVELS = [95, 99.8] as const;
export type FunnelLevel = (typeof FUNNEL_LEVELS)[number];

/** The widest limit that the deaths are outside, negative where they are below it, or else 0. */
export function outsideLimit(deaths: number, expected: number): number {
  for (const level of FUNNEL_LEVELS.toReversed()) {
    const { lower, upper } = poissonInterval(deaths, level / 100);
    if (expected < lower) return level;
    if (expected > upper) return -level;
  }
  return 0;
}

type Curve = [expected: number, ratio: number][];

const CURVE_STEPS = 120;

/** The two limits of one level, from no expected deaths to ten times `most`, which a log axis may reach. */
export function funnelLimits(level: FunnelLevel, most: number): { lower: Curve; upper: Curve } {
  const last = 11 * most + 100;
  const counts = new Set(range(CURVE_STEPS + 1).map((step) => Math.round(last ** (step / CURVE_STEPS))));
  const curve = (deaths: number[], end: 'lower' | 'upper'): Curve =>
    deaths.map((count) => {
      const expected = poissonInterval(count, level / 100)[end];
      return [expected, count / expected];
    });
  return { lower: curve([0, ...counts], 'upper'), upper: curve([...counts], 'lower') };
}

/** How many of so many equal places chance would put outside a limit. */
export const outsideByChance = (places: number, level: FunnelLevel): number => places * (1 - level / 100);

const TOO_LARGE_A_SHARE = 0.25;

/** Whether over a quarter of the places are outside the 95% limits, and that is itself no accident at 1%. */
export const isOverdispersed = (outside: number, places: number): boolean =>
  outside > TOO_LARGE_A_SHARE * places && jStat.ibeta(0.05, outside, places - outside + 1) < 0.01;
