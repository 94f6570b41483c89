// One value and its change, in words that are true of its kind.

import { differ } from '../../demography/chance.ts';
import { formatNumber } from '../../format.ts';
import { ALL_AGES } from '../../mortality/age.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { hasFlag } from '../../mortality/flags.ts';
import type { Metric } from '../../mortality/metric.ts';
import { ALL_CAUSES, type Value } from '../../mortality/observation.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { has53Weeks } from '../../mortality/place-year-flags.ts';
import { kindIn } from '../../mortality/projections.ts';
import { spanLength, yearLabel } from '../../mortality/spans.ts';
import { uncertain } from '../../mortality/uncertainty.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import { inPlace, metricInSentence, SEX_WORDS, wasOrWillBe, who } from './phrases.ts';
import { inProse } from './precision.ts';

export interface Change {
  since: number;
  /** How a sentence names that year, which may be a period of several. */
  sinceLabel: string;
  amount: number;
  unit: 'years' | '%';
  /** It is more than chance. */
  isClear: boolean;
  /** The one of the two years whose deaths are those of 53 weeks. */
  longYear?: number;
}

/** A partial year is compared with no other, and a count only with that of a period as long. */
export const canCompare = ({ quantity }: Metric, one: Value, other: Value, catalog: Catalog): boolean =>
  [one, other].every(({ year, country_code }) => !isPartial(catalog, year, country_code)) &&
  (quantity !== 'count' || spanLength(catalog, one.year) === spanLength(catalog, other.year));

/** There is no change where there is no earlier value to compare with, or a percentage of zero would be needed. */
export function changeOf(
  metric: Metric,
  now: Value,
  earlier: Value | undefined,
  catalog: Catalog,
): Change | undefined {
  if (now.value === null || !earlier?.value || earlier.year >= now.year) return undefined;
  if (!canCompare(metric, now, earlier, catalog)) return undefined;
  const { quantity } = metric;
  const weeksMatter = quantity === 'count' || !catalog.hasPersonYears;
  const long = [earlier, now].filter((one) => weeksMatter && has53Weeks(one.country_code, one.year, catalog));
  const years = {
    since: earlier.year,
    sinceLabel: yearLabel(catalog, earlier.year),
    isClear: differ(uncertain(metric, now, catalog), uncertain(metric, earlier, catalog)),
    longYear: long.length === 1 ? long[0]!.year : undefined,
  };
  const difference = now.value - earlier.value;
  return quantity === 'years'
    ? { ...years, amount: difference, unit: 'years' }
    : { ...years, amount: (100 * difference) / earlier.value, unit: '%' };
}

/** `up 1.4 years since 2013`, or `down 12.0% since 2013`. */
export function changePhrase({ amount, unit, sinceLabel: since, isClear, longYear }: Change): string {
  const size = Number(Math.abs(amount).toFixed(1));
  const phrase =
    size === 0 || !isClear
      ? `${size === 0 ? 'about the same as in' : 'not clearly different from'} ${since}`
      : `${amount > 0 ? 'up' : 'down'} ${formatNumber(size, 1)}${unit === '%' ? '' : ' '}${unit} since ${since}`;
  return longYear ? `${phrase} (weekly counts give ${longYear} a 53rd week)` : phrase;
}

export const formatValue = ({ decimals = 0 }: Metric, { value }: Value): string =>
  formatNumber(value!, decimals);

/** A value as a sentence or a headline has it. */
export const valueInProse = (metric: Metric, one: Value, catalog: Catalog): string =>
  inProse(one.value!, kindIn(catalog, [one.year]), metric.decimals);

/** `may be too high`, where a value is known to err one way. */
export function biasPhrase({ better }: Metric, value: Value): string | undefined {
  const understatesMortality = hasFlag(value, 'unknown-ages') || hasFlag(value, 'unknown-growth');
  return understatesMortality ? `may be too ${better === 'higher' ? 'high' : 'low'}` : undefined;
}

/** ` from Asthma among males`, or nothing for all deaths. */
export function whoseDeaths(
  { coversAgeGroup }: ChosenMetric,
  { cause, age_group, gender }: Value,
  both = 'people',
): string {
  const whom =
    coversAgeGroup && age_group !== ALL_AGES
      ? who(age_group, gender, { ...SEX_WORDS, Both: both })
      : gender !== 'Both' && SEX_WORDS[gender];
  return `${cause === ALL_CAUSES ? '' : ` from ${cause}`}${whom ? ` among ${whom}` : ''}`;
}

const KIND_ARTICLES: Record<string, string> = { estimated: 'an estimated ', synthetic: 'a synthetic ' };

/** With no full stop: `life expectancy at birth in Japan was an estimated 84.7 years`. `where` may be empty. */
export function valueClause(metric: ChosenMetric, value: Value, where: string, catalog: Catalog): string {
  const kind = kindIn(catalog, [value.year]);
  const number = valueInProse(metric, value, catalog);
  const amount = `${KIND_ARTICLES[kind] ?? ''}${number}`;
  const whoAndWhere = whoseDeaths(metric, value) + inPlace(where);
  if (metric.quantity !== 'count')
    return `${metricInSentence(metric)}${whoAndWhere} ${wasOrWillBe(catalog, [value.year])} ${amount} ${metric.unit}`;
  const [noun, be, was] = number === '1' ? ['death', 'is', 'was'] : ['deaths', 'are', 'were'];
  return `there ${kind === 'projected' ? `${be} projected to be` : was} ${amount} ${noun}${whoAndWhere}`;
}
