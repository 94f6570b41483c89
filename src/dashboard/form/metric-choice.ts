// The choice of a metric, with the age group, standard and reference that only some metrics use.
import { STANDARD_NAMES, type StandardName } from '../../demography/standard-populations.ts';
import { type Catalog, hasLateLifeTables, hasRates } from '../../mortality/catalog.ts';
import { agesMeasured, hasOwnAges, isOffered, type Metric } from '../../mortality/metric.ts';
import { METRICS, metricNamed, RATE, STANDARDIZED_RATE } from '../../mortality/metrics.ts';
import { choiceField, type Field, labelledOptions, type Option, plainOptions } from '../../page/field.ts';
import type { Values } from '../../page/form.ts';
import { parameterOf } from '../chosen-metric.ts';
import { ageField } from './age-field.ts';
import { countryField } from './fields.ts';

type MetricFields = {
  metric: Field<string>;
  standard: Field<StandardName | undefined>;
  reference: Field<string | undefined>;
  age_group: Field<string>;
};
type MetricFormValues = Values<MetricFields>;

/** Lists those of `metrics` that the data set can give, and opens on `preferred` if it is one. An address may name the others. */
function metricField(catalog: Catalog, preferred: Metric, metrics: Metric[]): Field<string> {
  const offered = metrics.filter((metric) => isOffered(metric, catalog));
  const fallback = [preferred, RATE, STANDARDIZED_RATE].find((metric) => offered.includes(metric));
  const spec = { label: 'Metric', noun: 'metric', fallback: (fallback ?? offered[0] ?? preferred).name };
  const optionsOf = (list: Metric[]): Option[] => plainOptions(list.map(({ name }) => name));
  const listed = metrics.filter(
    (metric) => offered.includes(metric) || (metric.ages === 'from chosen' && hasLateLifeTables(catalog)),
  );
  return { ...choiceField({ ...spec, options: optionsOf(metrics) }), options: optionsOf(listed) };
}

const standardField = choiceField<StandardName>({
  label: 'Standard population',
  noun: 'standard population',
  options: labelledOptions(STANDARD_NAMES),
  fallback: 'WHO',
});

export const metricFields = (
  catalog: Catalog,
  preferred: Metric,
  metrics: Metric[] = METRICS,
): MetricFields => ({
  metric: metricField(catalog, preferred, metrics),
  standard: standardField,
  reference: countryField(catalog, 'Reference', '', 'All places combined'),
  age_group: ageField(catalog),
});

/** Keeps a standard or a reference out of the address where the metric does not use it. */
export function dropUnusedParameters<V extends MetricFormValues>(values: V, catalog: Catalog): V {
  const parameter = parameterOf(metricNamed(values.metric), catalog);
  return {
    ...values,
    standard: parameter === 'standard' ? values.standard : undefined,
    reference: parameter === 'reference' ? values.reference : undefined,
  };
}

export const metricControls = (values: MetricFormValues): string[] => [
  'metric',
  ...(['standard', 'reference'] as const).filter((name) => values[name] !== undefined),
  ...(hasOwnAges(metricNamed(values.metric)) ? [] : ['age_group']),
];

/** Whether an age group is all ages, or a range that is wide enough to be standardized. */
export const isStandardizable = (ageGroup: string, catalog: Catalog): boolean =>
  agesMeasured(STANDARDIZED_RATE, ageGroup, catalog) === ageGroup;

/** Whether the choice is of a death rate that age structure affects. */
export const isCrudeRate = (
  { metric, age_group }: Pick<MetricFormValues, 'metric' | 'age_group'>,
  catalog: Catalog,
): boolean => metric === RATE.name && hasRates(catalog) && isStandardizable(age_group, catalog);
