import { type AgeBand, type AgeGroup, bandLabel, isAllAges, sameBand } from './age.ts';
import type { Catalog } from './catalog.ts';
import { covers, tilingWithin } from './tiling.ts';

/** The data set's own age group with these ages or, where its groups' deaths add up to them, a range such as `0-74 years`. */
export function ageGroupFor({ ages, figures }: Catalog, band: AgeBand): AgeGroup | undefined {
  const own = ages.find((age) => sameBand(age, band));
  if (own || isAllAges(band) || !figures.includes('deaths')) return own;
  return covers(tilingWithin(ages, band), band)
    ? { from: band.from, to: band.to, label: bandLabel(band) }
    : undefined;
}
