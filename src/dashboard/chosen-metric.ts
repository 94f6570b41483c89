import type { StandardName } from '../demography/standard-populations.ts';
import { ALL_AGES, parseAge } from '../mortality/age.ts';
import { type Catalog, hasPublishedStandard, rankedLevel } from '../mortality/catalog.ts';
import { agesMeasured, isOffered, type Metric } from '../mortality/metric.ts';
import { placeInSentence } from './words/naming.ts';

export interface MetricParams {
  age_group: string;
  standard?: StandardName;
  /** A place's code. Without one, all places combined are the reference. */
  reference?: string;
}

/** A metric with the choices that it uses, and in the words that are true of them. */
export interface ChosenMetric extends Metric, MetricParams {
  /** Its values are of `age_group`, which titles and sentences then name. */
  coversAgeGroup: boolean;
}

/** Which of `standard` and `reference` a user can choose for this metric and data set. */
export function parameterOf(metric: Metric, catalog: Catalog): Metric['against'] {
  const isFixed = metric.against === 'standard' && hasPublishedStandard(catalog);
  return isOffered(metric, catalog) && !isFixed ? metric.against : undefined;
}

export function chooseMetric(metric: Metric, catalog: Catalog, params: MetricParams): ChosenMetric {
  const { age_group } = params;
  const parameter = parameterOf(metric, catalog);
  const standard = parameter === 'standard' ? params.standard : undefined;
  const reference = (parameter === 'reference' && params.reference) || undefined;
  const referenceName = reference && placeInSentence(catalog, reference);
  const startsLater = metric.ages === 'from chosen' && parseAge(age_group)!.from > 0;
  // Fixed breaks span the world's countries, and would give one country's districts a single colour.
  const isLocal = metric.quantity !== 'ratio' && rankedLevel(catalog) !== 'country';
  return {
    ...metric,
    ...metric.wordingFor?.({ age_group, standard, referenceName }, catalog),
    age_group,
    standard,
    reference,
    // A metric that can turn an age group down is of all ages by default, which then goes without saying.
    coversAgeGroup:
      metric.ages === 'chosen' &&
      (!metric.takesAgeGroup || agesMeasured(metric, age_group, catalog) !== ALL_AGES),
    breaks: startsLater || isLocal ? undefined : metric.breaks,
  };
}
