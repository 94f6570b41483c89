// One value and its change, in words that are true of its kind.

import { formatNumber } from '../format.ts';
import { ALL_AGES } from '../mortality/age.ts';
import type { Catalog } from '../mortality/catalog.ts';
import { CAUTIONS } from '../mortality/measures/measure.ts';
import { type Metric, metricValue } from '../mortality/metrics.ts';
import { ALL_CAUSES, type Measurement } from '../mortality/observation.ts';
import { kindIn } from './figure-kind.ts';
import { hasLongYear } from './period-notes.ts';
import { inPlace, SEX_WORDS, who } from './wording.ts';

export interface Change {
  since: number;
  /** In years for life expectancy, and otherwise in per cent. */
  amount: number;
  unit: 'years' | '%';
  /** The one of the two years whose deaths are those of 53 weeks. */
  longYear?: number;
}

/** Nothing where there is no earlier value, or a percentage of zero would be needed. */
export function changeOf(
  metric: Metric,
  row: Measurement,
  earlier: Measurement | undefined,
  catalog: Catalog,
): Change | undefined {
  const [now, then] = [metricValue(metric, row), earlier && metricValue(metric, earlier)];
  if (now === null || !earlier || !then || earlier.year >= row.year) return undefined;
  const isSwayed = metric.key === 'deaths' || !catalog.hasPersonYears;
  const long = [earlier, row].filter((one) => isSwayed && hasLongYear(one.country_code, one.year, catalog));
  const years = { since: earlier.year, longYear: long.length === 1 ? long[0]!.year : undefined };
  return metric.key === 'life_expectancy'
    ? { ...years, amount: now - then, unit: 'years' }
    : { ...years, amount: (100 * (now - then)) / then, unit: '%' };
}

/** `1.4 years` or `12.0%`, with no sign. Nothing where it rounds to zero. */
function sizeOf({ amount, unit }: Change): string | undefined {
  const size = Number(Math.abs(amount).toFixed(1));
  return size === 0 ? undefined : `${formatNumber(size, 1)}${unit === '%' ? '' : ' '}${unit}`;
}

/** `up 1.4 years since 2013`. */
export function changePhrase(change: Change): string {
  const size = sizeOf(change);
  const { amount, since, longYear } = change;
  const phrase = size
    ? `${amount > 0 ? 'up' : 'down'} ${size} since ${since}`
    : `about the same as in ${since}`;
  return longYear ? `${phrase} (weekly counts give ${longYear} a 53rd week)` : phrase;
}

export const printed = (metric: Metric, row: Measurement): string =>
  formatNumber(metricValue(metric, row)!, metric.decimals ?? 0);

/** Which way a value is known to err. */
export function biasOf({ key }: Metric, { caution }: Measurement): string | undefined {
  if (caution === CAUTIONS.unplaced) return `may be too ${key === 'life_expectancy' ? 'high' : 'low'}`;
  return caution === CAUTIONS.uncorrected ? 'may be too high' : undefined;
}

/** ` from Asthma among males`, or nothing for all deaths. */
function whose({ ofAgeGroup }: Metric, { cause, age_group, gender }: Measurement): string {
  const whom =
    ofAgeGroup && age_group !== ALL_AGES
      ? who(age_group, gender).replace(SEX_WORDS.Both, 'people')
      : gender !== 'Both' && SEX_WORDS[gender];
  return `${cause === ALL_CAUSES ? '' : ` from ${cause}`}${whom ? ` among ${whom}` : ''}`;
}

/** With no full stop: `life expectancy at birth in Japan was an estimated 84.7 years`. `where` may be empty. */
export function valueClause(metric: Metric, row: Measurement, where: string, catalog: Catalog): string {
  const kind = kindIn(catalog, [row.year]);
  const value = `${{ estimated: 'an estimated ', synthetic: 'a synthetic ' }[kind as string] ?? ''}${printed(metric, row)}`;
  const context = whose(metric, row) + inPlace(where);
  if (metric.key === 'deaths') {
    const [noun, be, was] = printed(metric, row) === '1' ? ['death', 'is', 'was'] : ['deaths', 'are', 'were'];
    return `there ${kind === 'projected' ? `${be} projected to be` : was} ${value} ${noun}${context}`;
  }
  const noun = metric.noun.toLowerCase();
  const subject =
    metric.key === 'life_expectancy' ? `${noun} at birth` : noun.endsWith('rate') ? `the ${noun}` : noun;
  return `${subject}${context} ${kind === 'projected' ? 'is projected to be' : 'was'} ${value} ${metric.unit}`;
}
