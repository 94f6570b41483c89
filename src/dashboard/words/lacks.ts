// What a page says where its data set has too little.

import { listed } from '../../format.ts';
import { type Catalog, hasOnlyStandardized, hasRates } from '../../mortality/catalog.ts';
import { type Metric, unmetNeed } from '../../mortality/metric.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { yearLabel } from '../../mortality/spans.ts';
import type { Content } from '../../page/page.ts';

const MAX_NAMED_SPANS = 6;

export type Lacking = Pick<Content, 'lead'> & { figures: [] };

/** A page with a sentence and no figure. `lacking` ends "This data set has …", and `source` names one that has it. */
export function lacks(lacking: string, source: string): Lacking {
  return {
    figures: [],
    lead: {
      text: `This data set has ${lacking}. ${source}.`,
      link: { label: 'Add a data set', href: '/datasets' },
    },
  };
}

/** What a page shows in place of a metric that the data set cannot give. */
export function lacksMetric(metric: Metric, catalog: Catalog): Lacking | undefined {
  const need = unmetNeed(metric, catalog);
  if (!need || metric.isNeverRefused) return undefined;
  return lacks(
    `${need.lacking}, so it cannot give “${metric.name}”`,
    "The UN's World Population Prospects has what that needs",
  );
}

/** What a page that needs single years shows where it has only periods of several. `what` is such as `a trend`. */
export const lacksSingleYears = (what: string, spans: number[], catalog: Catalog): Lacking =>
  lacks(
    `periods of several years, such as ${yearLabel(catalog, spans.at(-1)!)}, and ${what} needs single years`,
    "The UN's World Population Prospects has figures for every year",
  );

export const spansLeftOut = (spans: number[], catalog: Catalog): string =>
  `Periods of several years are left out: ${listed(
    spans.map((year) => yearLabel(catalog, year)),
    MAX_NAMED_SPANS,
  )}.`;

/** The note of a fit on those of its years that are partial, in one place or with no code in any. */
export function partialLeftOut(years: number[], code: string | undefined, catalog: Catalog): string[] {
  const partial = years.filter((year) => isPartial(catalog, year, code));
  return partial.length > 0
    ? [`Left out where the file marks it as partial: ${listed(partial.map(String))}.`]
    : [];
}

/** What the files lack, where it is so much that some pages stay empty. */
export function whatIsLacking(catalog: Catalog): string | undefined {
  const { periods, figures } = catalog;
  if (periods && !periods.hasWholeYear)
    return `This data set has deaths for some ${periods.units.map((unit) => `${unit}s`).join(' or ')}, but for no whole year, so it has no yearly totals.`;
  if (hasOnlyStandardized(catalog))
    return "This data set has only the publisher's age-standardized rates. Deaths, crude rates and figures by age cannot be worked out from them.";
  if (!figures.includes('deaths')) return 'This data set has rates only, and no counts of deaths.';
  if (hasRates(catalog)) return undefined;
  return figures.includes('standardized')
    ? 'This data set has counts and age-standardized rates, and no crude rates or populations.'
    : 'This data set has counts only, and no rates or populations.';
}
