import { groups } from 'd3-array';
import { PER } from '../demography/schedule.ts';
import type { Catalog } from '../mortality/catalog.ts';
import type { Metric } from '../mortality/metrics.ts';
import { metricValue } from '../mortality/metrics.ts';
import type { Measurement } from '../mortality/observation.ts';
import { FEW_DEATHS } from '../mortality/observation.ts';
import { mayBeCounted } from './figure-kind.ts';
import { intervalNotes } from './intervals.ts';

const MAX_REASONS = 3;
export const OVER_100_000 =
  'Rates are per 100,000 person-years, so they can exceed 100,000 at ages where people spend less than a year.';
const OPEN_AT_80 =
  "The oldest ages are one group from 80, within which ages are not evened out. In a trial on Australia's figures, that biased the rate by 1.8% at the median and 9.2% at most.";
const OWN_LIFE_TABLE =
  "Graunt works life expectancy out from the rates by age, so it can differ a little from the publisher's own.";

/** Cautions on a metric's values. `naming` says which rows are meant, such as by their years. */
export function valueCautions<M extends Measurement>(
  metric: Metric,
  rows: M[],
  naming: (rows: M[], catalog: Catalog) => string,
  catalog: Catalog,
): string[] {
  const named = (chosen: M[]): string => naming(chosen, catalog);
  const known = rows.filter((row) => metricValue(metric, row) !== null);
  const absences = groups(
    rows.filter((row) => metricValue(metric, row) === null),
    ({ reason }) => reason,
  );
  if (known.length === 0 && !absences[0]?.[0]) return ['The data set has no data for this choice.'];

  const notes = absences
    .slice(0, MAX_REASONS)
    .map(([reason, absent]) =>
      reason
        ? `${metric.noun} cannot be given for ${named(absent)}: ${reason}.`
        : `No data for ${named(absent)}.`,
    );
  const otherAbsences = absences.slice(MAX_REASONS).flatMap(([, absent]) => absent);
  if (otherAbsences.length > 0) notes.push(`Rates by age are also incomplete for ${named(otherAbsences)}.`);
  for (const [caution, limited] of groups(known, (row) => row.caution))
    if (caution) notes.push(`${caution}: ${named(limited)}.`);
  if (metric.key === 'life_expectancy' && catalog.kind === 'estimated') notes.push(OWN_LIFE_TABLE);
  if (metric.key === 'standardized_rate' && known.some(({ open_age }) => open_age === 80))
    notes.push(OPEN_AT_80);

  const few = known.filter(({ deaths }) => deaths !== null && deaths < FEW_DEATHS);
  if (few.length > 0 && metric.key !== 'deaths' && mayBeCounted(catalog))
    notes.push(`Rates built on fewer than ${FEW_DEATHS} deaths are unstable: ${named(few)}.`);
  if (metric.key === 'rate' && known.some(({ rate }) => rate! > PER)) notes.push(OVER_100_000);
  return notes;
}

/** For a figure that shows the values with their intervals. */
export const valueNotes: typeof valueCautions = (metric, rows, naming, catalog) => [
  ...valueCautions(metric, rows, naming, catalog),
  ...intervalNotes(metric, rows, naming, catalog),
];
