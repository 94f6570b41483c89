// Whether a figure rests on enough deaths. Chance moves a few counted ones, and rounding moves a few estimated ones.
import { oncePerKey } from '../once-per-key.ts';
import { parseAge } from './age.ts';
import type { Catalog } from './catalog.ts';
import { FEW_DEATHS } from './flags.ts';
import { tilingWithin } from './tiling.ts';

/** Chance moves a count, but not a model's figure. */
export const hasChance = ({ kind }: Catalog): boolean => kind === 'counted' || kind === 'unknown';

export const isMovedByChance = (deaths: number | null, catalog: Catalog): boolean =>
  deaths !== null && deaths < FEW_DEATHS && hasChance(catalog);

/** With fewer, rounding can move one age group's deaths by over a twentieth, and many groups wrongly have none. */
const ENOUGH_ROUNDED_DEATHS = 10;

/** Some publishers round their estimates to whole people, and leave the rates to be worked out from those. */
const dividesRoundedDeaths = ({ kind, figures }: Catalog): boolean =>
  kind === 'estimated' && !figures.includes('rate');

/** Whether rounding moves a metric that needs the rate of each of so many age groups. */
export const roundingMovesSchedule = (deaths: number, groups: number, catalog: Catalog): boolean =>
  dividesRoundedDeaths(catalog) && deaths < ENOUGH_ROUNDED_DEATHS * groups;

const groupCounts = oncePerKey((_: Catalog) => new Map<string, number>());

function groupsWithin(ageGroup: string, catalog: Catalog): number {
  const counts = groupCounts(catalog);
  if (!counts.has(ageGroup))
    counts.set(ageGroup, tilingWithin(catalog.ages, parseAge(ageGroup)!).length || 1);
  return counts.get(ageGroup)!;
}

/** Whether rounding moves the deaths of one age group. In a sum the errors partly cancel, and grow as the root of their number. */
export function roundingMovesDeaths(
  { deaths, age_group }: { deaths: number; age_group: string },
  isSum: boolean,
  catalog: Catalog,
): boolean {
  if (!dividesRoundedDeaths(catalog)) return false;
  return deaths < ENOUGH_ROUNDED_DEATHS * (isSum ? Math.sqrt(groupsWithin(age_group, catalog)) : 1);
}
