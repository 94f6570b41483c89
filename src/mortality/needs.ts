// What metrics need of a data set.
import type { AgeBand } from './age.ts';
import { hasPublishedStandard, hasRates, hasRatesByAge } from './catalog.ts';
import type { Need } from './metric.ts';
import { ALL_CAUSES } from './observation.ts';
import { covers, tilingWithin } from './tiling.ts';

export const COUNTS: Need = {
  lacking: 'no counts of deaths',
  isMet: ({ figures }) => figures.includes('deaths'),
};

export const RATES: Need = { lacking: 'no death rates', isMet: hasRates };

export const RATES_BY_AGE: Need = {
  lacking: 'no death rates by age that cover every age',
  isMet: hasRatesByAge,
};

export const RATES_BY_AGE_OR_STANDARDIZED: Need = {
  ...RATES_BY_AGE,
  isMet: (catalog) => hasRatesByAge(catalog) || hasPublishedStandard(catalog),
};

export const LIFE_TABLES: Need[] = [
  RATES_BY_AGE,
  { lacking: 'no deaths from all causes', isMet: ({ causes }) => causes.includes(ALL_CAUSES) },
];

export const SECOND_PLACE: Need = {
  lacking: 'no second place to serve as a reference',
  isMet: ({ places }) => places.length > 1,
};

export const groupsStartingAt = (...starts: number[]): Need => ({
  lacking:
    starts.length === 1
      ? `no age group that starts at ${starts[0]}`
      : `no age groups that start at both ${starts.join(' and ')}`,
  isMet: ({ ages }) => starts.every((start) => ages.some(({ from }) => from === start)),
});

export const groupsCovering = (band: AgeBand): Need => ({
  lacking: `no age groups that run from ${band.from} and end at ${band.to - 1}`,
  isMet: ({ ages }) => covers(tilingWithin(ages, band), band),
});
