// Some publishers round their estimates to whole people, which in a small place is most of the figure.
import { parseAge } from './age.ts';
import type { Catalog } from './catalog.ts';
import type { Observation } from './observation.ts';
import { finestTiling, isWithin } from './tiling.ts';

/** With fewer, rounding can move one age group's deaths by over a twentieth, and many groups wrongly have none. */
const ENOUGH_DEATHS = 10;

const dividesRoundedDeaths = ({ kind, figures }: Catalog): boolean =>
  kind === 'estimated' && !figures.includes('rate');

/** For a measure that needs the rate of each of its age groups. */
export const roundingSwaysMeasure = (catalog: Catalog, deaths: number, groups: number): boolean =>
  dividesRoundedDeaths(catalog) && deaths < ENOUGH_DEATHS * groups;

/** A test for the rates of one age group. In a sum the errors partly cancel, and grow as the root of their number. */
export function roundingSwaysRate(
  catalog: Catalog,
  ageGroup: string,
): (row: Pick<Observation, 'deaths' | 'rate' | 'derived'>) => boolean {
  if (!dividesRoundedDeaths(catalog)) return () => false;
  const band = parseAge(ageGroup)!;
  const groups = finestTiling(catalog.ages.filter((age) => isWithin(age, band))).length || 1;
  return ({ deaths, rate, derived }) =>
    rate !== null && deaths! < ENOUGH_DEATHS * (derived ? Math.sqrt(groups) : 1);
}
