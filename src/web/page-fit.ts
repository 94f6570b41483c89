import type { Dataset } from '../datasets/dataset.ts';
import type { MortalityData } from '../mortality/data.ts';
import type { Page } from '../page/page.ts';

/** How well a data set serves a page. A higher fit is better. */
export const FIT = { unsuited: 0, suited: 1, preferred: 2 };

/** A data set that declares its fits is not opened, since opening it would make it. */
export async function fitOf({ fits, mortality }: Dataset, page: Page<MortalityData>): Promise<number> {
  const { route, suits, prefers } = page;
  if (!suits) return FIT.preferred;
  if (fits?.preferred.includes(route)) return FIT.preferred;
  if (fits) return fits.suited.includes(route) ? FIT.suited : FIT.unsuited;
  const data = await mortality!();
  if (!suits(data)) return FIT.unsuited;
  return !prefers || prefers(data) ? FIT.preferred : FIT.suited;
}
