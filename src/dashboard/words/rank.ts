// Where one place stands among the others.
import { ordinal } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import type { Metric } from '../../mortality/metric.ts';
import type { Value } from '../../mortality/observation.ts';
import { rank } from '../../mortality/rank.ts';
import { hasChance } from '../../mortality/reliability.ts';
import { extremesAmong } from '../../mortality/uncertainty.ts';
import { rankedPlaces } from '../figure/ranking.ts';

/** A place's position, counted from the nearer end. */
export interface Rank {
  position: number;
  end: 'highest' | 'lowest';
  isShared: boolean;
  outOf: number;
  /** The places differ by no more than chance, so the position says nothing. */
  areAlike: boolean;
  /** It lies beyond every other place by more than chance. */
  standsOut: boolean;
}

/** `one` must be sound, and `peers` must hold its place. */
export function rankAmong(metric: Metric, one: Value, peers: Value[], catalog: Catalog): Rank | undefined {
  const { ranked, positions } = rank(peers);
  if (ranked.length < 2) return undefined;
  const equal = ranked.filter(({ value }) => value === one.value);
  const above = positions.get(equal[0]!)! - 1;
  const below = ranked.length - above - equal.length;
  const end = above <= below ? 'highest' : 'lowest';
  const extremes = extremesAmong(metric, ranked, catalog);
  return {
    position: Math.min(above, below) + 1,
    end,
    areAlike: extremes.areAlike,
    standsOut: extremes[end],
    isShared: equal.length > 1,
    outOf: ranked.length,
  };
}

/** `joint 3rd lowest of 187 countries`, after `article`. No place is called the highest or lowest by chance. */
export function rankPhrase(rank: Rank, catalog: Catalog, article = ''): string {
  const { position, end, isShared, outOf, areAlike, standsOut } = rank;
  const { count } = rankedPlaces(catalog);
  if (areAlike) return `not clearly apart from the rest of ${count(outOf)}`;
  if (position === 1 && !standsOut && hasChance(catalog)) return `among the ${end} of ${count(outOf)}`;
  return `${article}${isShared ? 'joint ' : ''}${position > 1 ? `${ordinal(position)} ` : ''}${end} of ${count(outOf)}`;
}
