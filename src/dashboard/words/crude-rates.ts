import { isOffered } from '../../mortality/metric.ts';
import { STANDARDIZED_RATE } from '../../mortality/metrics.ts';
import type { LinkParams } from '../../page/form.ts';
import type { Content, PageInfo } from '../../page/page.ts';
import type { Context } from '../context.ts';

export const CRUDE_CAUTION = 'Not adjusted for age, so older populations look worse.';

/** It stands above a figure of crude rates, and leads to the same page at equal ages. */
export function crudeRateCaution(
  page: Pick<PageInfo, 'route' | 'aliases'>,
  params: LinkParams,
  { catalog, link }: Context,
): Content['lead'] {
  return {
    text: 'These are crude rates, and age structure affects them: an older population has more deaths even when it is healthier.',
    link: isOffered(STANDARDIZED_RATE, catalog)
      ? { label: 'Compare at equal ages', href: link(page, { ...params, metric: STANDARDIZED_RATE.name }) }
      : undefined,
  };
}
