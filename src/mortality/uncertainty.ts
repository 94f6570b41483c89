// How far chance moves a value, for the sentences that compare it with others.
import { areWithinChance, errorFromBounds, standsOut, type Uncertain } from '../demography/chance.ts';
import type { Catalog } from './catalog.ts';
import { hasSamplingBounds } from './intervals.ts';
import type { Metric } from './metric.ts';
import type { Value } from './observation.ts';
import { hasChance } from './reliability.ts';

export const uncertainCount = (deaths: number, catalog: Catalog): Uncertain => ({
  value: deaths,
  error: hasChance(catalog) ? Math.sqrt(deaths) : 0,
});

/** `one` must have a value. Chance does not move a model's figure, whatever its publisher's bounds. */
export function uncertain({ key, quantity }: Metric, one: Value, catalog: Catalog): Uncertain {
  const { deaths, error, value_lower, value_upper } = one;
  const value = one.value!;
  if (quantity === 'count') return uncertainCount(value, catalog);
  if (hasSamplingBounds(key, catalog))
    return { value, error: error ?? errorFromBounds(value_lower, value_upper) };
  const isRateOfDeaths = hasChance(catalog) && deaths && quantity === 'rate';
  return { value, error: isRateOfDeaths ? value / Math.sqrt(deaths) : 0 };
}

export interface Extremes {
  /** The places differ no more than equal ones would. */
  areAlike: boolean;
  /** Whether each end of the ranking lies beyond every other place by more than chance. */
  highest: boolean;
  lowest: boolean;
}

/** `ranked` are highest first. */
export function extremesOf(ranked: Uncertain[]): Extremes {
  const areAlike = areWithinChance(ranked);
  return {
    areAlike,
    highest: !areAlike && standsOut(ranked),
    lowest: !areAlike && standsOut(ranked.toReversed()),
  };
}

export const extremesAmong = (metric: Metric, ranked: Value[], catalog: Catalog): Extremes =>
  extremesOf(ranked.map((one) => uncertain(metric, one, catalog)));
