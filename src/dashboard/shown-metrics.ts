import type { StandardName } from '../demography/standard-populations.ts';
import { ALL_AGES, parseAge } from '../mortality/age.ts';
import { type Catalog, hasPublishedStandard, hasRates } from '../mortality/catalog.ts';
import type { Selection } from '../mortality/data.ts';
import { agesMeasured, isMeasure, MEASURES } from '../mortality/measures/index.ts';
import { DEATHS, type Metric, MORTALITY_RATIO, RATE, STANDARDIZED_RATE } from '../mortality/metrics.ts';
import { placeTitle } from './naming.ts';
import { inSentence } from './wording.ts';

export const STANDARD_NAMES: Record<StandardName, string> = {
  WHO: 'WHO World Standard',
  ESP2013: '2013 European Standard',
  ESP1976: '1976 European Standard',
  US2000: '2000 US Standard',
};

/** What a metric is measured against. */
export type Basis = Pick<Selection, 'standard' | 'reference'>;

/** The rate of a wider age group than this depends on the ages within it. */
const AGE_SPECIFIC_YEARS = 15;

export function isAgeSpecific(ageGroup: string): boolean {
  const { from, to } = parseAge(ageGroup)!;
  return to - from <= AGE_SPECIFIC_YEARS;
}

export const hasOnlyStandardized = (catalog: Catalog): boolean =>
  hasPublishedStandard(catalog) && !hasRates(catalog) && !catalog.figures.includes('deaths');

export function isOffered({ key }: Metric, catalog: Catalog): boolean {
  if (isMeasure(key)) return MEASURES[key].offered(catalog);
  return key === 'rate' ? hasRates(catalog) : catalog.figures.includes('deaths');
}

/** Those of a page's `standard` and `reference` that the metric uses. Its keys are the controls to show. */
export function basisOf(metric: Metric, catalog: Catalog, { standard, reference }: Basis): Basis {
  if (!isOffered(metric, catalog)) return {};
  if (metric.key === 'mortality_ratio') return { reference: reference || undefined };
  return metric.key === 'standardized_rate' && !hasPublishedStandard(catalog) ? { standard } : {};
}

/** A metric in the words that are true of this data set, age group and basis. */
export function worded(metric: Metric, catalog: Catalog, ageGroup: string, basis: Basis = {}): Metric {
  if (metric === STANDARDIZED_RATE) {
    const name = hasPublishedStandard(catalog)
      ? "publisher's own standard"
      : STANDARD_NAMES[basis.standard ?? 'WHO'];
    return {
      ...metric,
      explanation: `${RATE.explanation}, at the ages of the ${name} population`,
      ofAgeGroup: agesMeasured('standardized_rate', ageGroup, catalog) !== ALL_AGES,
    };
  }
  if (metric === MORTALITY_RATIO) {
    const name = basis.reference ? inSentence(placeTitle(catalog, basis.reference)) : 'all places combined';
    return { ...metric, explanation: `Deaths ÷ those expected at that year's rates by age in ${name}` };
  }
  // The bare rates of an unknown file may have been standardized.
  const isCrude = catalog.kind !== 'unknown' || catalog.figures.includes('population');
  return metric === RATE && isCrude && !isAgeSpecific(ageGroup)
    ? { ...metric, noun: 'Crude death rate' }
    : metric;
}

/** What a page with no choice of metric shows. The rows of the last have the figures of all. */
export function basicMetrics(catalog: Catalog, ageGroup: string): Metric[] {
  return [
    ...(hasOnlyStandardized(catalog) && ageGroup === ALL_AGES ? [] : [DEATHS, RATE]),
    ...(hasPublishedStandard(catalog) && ageGroup === ALL_AGES ? [STANDARDIZED_RATE] : []),
  ].map((metric) => worded(metric, catalog, ageGroup));
}
