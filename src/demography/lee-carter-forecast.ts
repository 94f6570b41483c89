// Carries a Lee–Carter model on from the last observed rates, as Lee and Miller (2001) advise.

import type { LeeCarter, YearOfRates } from './lee-carter.ts';
import { fitLine } from './line.ts';

/** Gives the rates for any number of years after the last. `k` goes on with its mean yearly step, over gaps too. */
export function leeCarterForecast({ b, k }: LeeCarter, history: YearOfRates[]): (ahead: number) => number[] {
  const last = history.at(-1)!;
  const drift = (k.at(-1)! - k[0]!) / (last.year - history[0]!.year);
  return (ahead) => last.rates.map((rate, age) => rate * Math.exp(b[age]! * ahead * drift));
}

/** Puts `k` on a straight line through all the years. With few deaths, its first and last values are mostly chance. */
export function withStraightCourse(model: LeeCarter, history: YearOfRates[]): LeeCarter {
  const line = fitLine(history.map(({ year }, at) => ({ x: year, y: model.k[at]! })));
  return { ...model, k: history.map(({ year }) => line.at(year)) };
}
