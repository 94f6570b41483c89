// What a page with no choice of metric shows: deaths and the death rate, and any standardized rate of the publisher's.
import { ALL_AGES } from '../mortality/age.ts';
import { type Catalog, hasOnlyStandardized, hasPublishedStandard } from '../mortality/catalog.ts';
import { hasFlag } from '../mortality/flags.ts';
import { DEATHS, RATE, STANDARDIZED_RATE } from '../mortality/metrics.ts';
import type { Observation, Value } from '../mortality/observation.ts';
import { valueIn } from '../mortality/value.ts';
import { type ChosenMetric, chooseMetric } from './chosen-metric.ts';
import type { Context, Slices } from './context.ts';

export interface MetricValues {
  metric: ChosenMetric;
  values: Value[];
}

export function basicMetrics(catalog: Catalog, age_group: string): ChosenMetric[] {
  const isAllAges = age_group === ALL_AGES;
  return [
    ...(isAllAges && hasOnlyStandardized(catalog) ? [] : [DEATHS, RATE]),
    ...(isAllAges && hasPublishedStandard(catalog) ? [STANDARDIZED_RATE] : []),
  ].map((metric) => chooseMetric(metric, catalog, { age_group }));
}

/** The downloads of deaths hold the rate too, and so say where that is rounded. */
export function basicValue(metric: ChosenMetric, cell: Observation, catalog: Catalog): Value {
  const value = valueIn(metric, cell, catalog);
  if (metric.quantity === 'count' && hasFlag(cell, 'rounded')) value.flags.unshift({ code: 'rounded-rate' });
  return value;
}

/** The cells of the last metric hold the figures of the others, so one reading serves for all. */
export async function measureBasics(
  slices: Slices,
  age_group: string,
  context: Context,
): Promise<MetricValues[]> {
  const metrics = basicMetrics(context.catalog, age_group);
  const last = await context.measure(metrics.at(-1)!, slices);
  return metrics.map((metric) => ({
    metric,
    values: metric === metrics.at(-1) ? last : last.map((cell) => basicValue(metric, cell, context.catalog)),
  }));
}
