// The heading and sentence that Home opens with.

import { type Catalog, hasLifeTables, hasPublishedStandard } from '../../mortality/catalog.ts';
import type { Gender } from '../../mortality/gender.ts';
import { yearsForDefaults } from '../../mortality/partial-years.ts';
import { holdsAll } from '../../mortality/places.ts';
import { isSound } from '../../mortality/rank.ts';
import type { MetricValues } from '../basic-metrics.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import type { Context } from '../context.ts';
import { biasPhrase, canCompare, changeOf, changePhrase, valueClause } from '../words/finding.ts';
import { placeInSentence } from '../words/naming.ts';
import { yearOf } from '../words/years.ts';
import type { Trend } from './combined-trend.ts';

export function homeHeading(catalog: Catalog): string {
  if (hasLifeTables(catalog)) return 'How long people live';
  if (catalog.figures.includes('deaths') && !hasPublishedStandard(catalog))
    return catalog.places.length > 1 ? 'How many die, and where' : 'How many people die';
  return catalog.places.length > 1 ? 'How death rates compare' : 'The death rate';
}

/** The place that holds all the others: their total, the world, the only country or the only place. */
function wholeOf({ places, sums }: Catalog): string | undefined {
  const countries = places.length === 1 ? places : places.filter(({ kind }) => kind === 'country');
  return ([...places, ...sums].find(holdsAll) ?? (countries.length === 1 ? countries[0] : undefined))?.code;
}

/** The value in the year, with its change since the first sound one. There is no sentence on a value that is not sound. */
function findingIn(
  { metric, values }: MetricValues,
  where: string,
  year: number,
  catalog: Catalog,
): string | undefined {
  const sound = values.filter(isSound);
  const now = sound.find((value) => value.year === year);
  if (!now) return undefined;
  const first = sound.find((value) => canCompare(metric, now, value, catalog));
  const [change, bias] = [changeOf(metric, now, first, catalog), biasPhrase(metric, now)];
  return `In ${yearOf(catalog, now)}, ${valueClause(metric, now, where, catalog)}${change ? `, ${changePhrase(change)}` : ''}.${bias ? ` That figure ${bias}.` : ''}`;
}

/** Home opens with the headline metric for the whole, or else with the first figure of its trend. */
export async function homeFinding(
  headline: ChosenMetric,
  trend: Trend | undefined,
  { year, gender }: { year: number; gender: Gender },
  { catalog, years, measure }: Context,
): Promise<string | undefined> {
  const whole = wholeOf(catalog);
  const values = whole
    ? await measure(headline, {
        places: [whole],
        years: [...new Set([yearsForDefaults(catalog, years)[0]!, year])],
        genders: [gender],
      })
    : [];
  return (
    (whole && findingIn({ metric: headline, values }, placeInSentence(catalog, whole), year, catalog)) ??
    (trend?.measured[0] && findingIn(trend.measured[0], trend.where, year, catalog))
  );
}
