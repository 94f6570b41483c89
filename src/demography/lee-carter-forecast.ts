// Carries a Lee–Carter model on from the last observed rates, as Lee and Miller (2001) advise.
import type { LeeCarter, YearOfRates } from './lee-carter.ts';

/** Gives the rates for any number of years after the last. `k` goes on with its mean yearly step, over gaps too. */
export function leeCarterForecast({ b, k }: LeeCarter, history: YearOfRates[]): (ahead: number) => number[] {
  const last = history.at(-1)!;
  const drift = (k.at(-1)! - k[0]!) / (last.year - history[0]!.year);
  return (ahead) => last.rates.map((rate, age) => rate * Math.exp(b[age]! * ahead * drift));
}
