import type { Request } from 'express';
import { type Offer, offerOf } from '../datasets/fetch/fetcher.ts';
import { OFFERED_SOURCE, sourceFor } from '../sources/downloads/index.ts';
import type { Site } from './site.ts';

/**
 * Whether the dashboard, as a page links to it, shows synthetic figures. `datasetId` is the data set that its
 * links carry. Only the local library has such figures, so a failure page need not wait for ClickHouse.
 */
export function dashboardIsSynthetic({ uploads }: Site, datasetId?: unknown): boolean {
  const choices = uploads?.snapshot().forDashboard ?? [];
  return Boolean((choices.find(({ id }) => id === datasetId) ?? choices[0])?.warning);
}

/** Whether the dashboard shows synthetic figures, with no stored data set about to replace them. */
export function lacksRealData(site: Site): boolean {
  return (
    dashboardIsSynthetic(site) &&
    site.uploads!.snapshot().unready.every(({ failure }) => failure) &&
    !site.uploads!.idOfFetched(OFFERED_SOURCE)
  );
}

/** What the banner's button downloads. Only the admin has one. */
export function offerFor(site: Site, request: Request, route?: string): Offer | undefined {
  return lacksRealData(site) && site.admin.accepts(request) ? offerOf(sourceFor(route)) : undefined;
}
