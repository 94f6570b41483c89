// Two kinds of range are kept apart: the 95% interval of counted deaths, and a publisher's own bounds.
import { poissonInterval } from '../demography/poisson-interval.ts';
import { PER } from '../demography/schedule.ts';
import { type Catalog, hasPublishedStandard } from './catalog.ts';
import type { Figures } from './observation.ts';

/** Whether the bounds of a column, if it has any, are the file's own. */
export function hasPublishedBounds(key: string, catalog: Catalog): boolean {
  if (key === 'standardized_rate') return hasPublishedStandard(catalog);
  return catalog.figures.some((name) => name === `${key}_lower`);
}

/** Whether the bounds of a column, if it has any, measure the chance in counted deaths. */
export const hasSamplingBounds = (key: string, catalog: Catalog): boolean =>
  catalog.kind === 'counted' && key !== 'deaths' && !hasPublishedBounds(key, catalog);

/** Gives the rate of counted deaths its 95% interval, unless the publisher has its own bounds. */
export function addRateInterval(figures: Figures, catalog: Catalog): void {
  const { deaths, rate, population } = figures;
  if (deaths === null || rate === null || !hasSamplingBounds('rate', catalog)) return;
  const ratePerDeath = deaths > 0 ? rate / deaths : PER / (population || Number.NaN);
  if (!(ratePerDeath > 0)) return;
  const { lower, upper } = poissonInterval(deaths);
  figures.rate_lower = lower * ratePerDeath;
  figures.rate_upper = upper * ratePerDeath;
}
