// The heading and sentence that Home opens with.
import { ALL_AGES } from '../../mortality/age.ts';
import { type Catalog, hasLifeTables, hasPublishedStandard } from '../../mortality/catalog.ts';
import type { Gender } from '../../mortality/gender.ts';
import { DEATHS, type Metric, metricValue, RATE } from '../../mortality/metrics.ts';
import type { Measurement } from '../../mortality/observation.ts';
import { isWorld } from '../../mortality/places.ts';
import type { Context } from '../define.ts';
import { biasOf, changeOf, changePhrase, valueClause } from '../finding.ts';
import { ranked, restsOnRounding } from '../points.ts';
import { rankedPlaces } from '../ranked-places.ts';
import { worded } from '../shown-metrics.ts';
import { inSentence } from '../wording.ts';
import type { Trend } from './combined-trend.ts';

interface Overview {
  /** Life expectancy, or the publisher's standardized rate. */
  headline: Metric;
  year: number;
  gender: Gender;
  /** The headline in that year, in the places that are ranked. */
  peers: Measurement[];
  trend?: Trend;
}

export function homeHeading(catalog: Catalog): string {
  if (hasLifeTables(catalog)) return 'How long people live';
  if (catalog.figures.includes('deaths') && !hasPublishedStandard(catalog))
    return catalog.places.length > 1 ? 'How many die, and where' : 'How many people die';
  return catalog.places.length > 1 ? 'How death rates compare' : 'The death rate';
}

/** The value in the year, and its change since the first year that has a sound one. */
function findingIn(
  metric: Metric,
  rows: Measurement[],
  where: string,
  year: number,
  catalog: Catalog,
): string | undefined {
  const sound = rows.filter((row) => metricValue(metric, row) !== null && !restsOnRounding(row));
  const row = sound.find((one) => one.year === year);
  if (!row) return undefined;
  const [change, bias] = [changeOf(metric, row, sound[0], catalog), biasOf(metric, row)];
  return `In ${year}, ${valueClause(metric, row, where, catalog)}${change ? `, ${changePhrase(change)}` : ''}.${bias ? ` That figure ${bias}.` : ''}`;
}

/** Of the headline in the world or the only country, or else of the deaths or rate of the trend, or else of the highest place. */
export async function homeFinding(
  { headline, year, gender, peers, trend }: Overview,
  { catalog, years, measure, placeName }: Context,
): Promise<string | undefined> {
  const { places, sums } = catalog;
  const countries = places.length === 1 ? places : places.filter(({ kind }) => kind === 'country');
  const whole = [...places, ...sums].find(isWorld) ?? (countries.length === 1 ? countries[0] : undefined);
  const known = peers.filter((row) => metricValue(headline, row) !== null && !restsOnRounding(row));
  if (whole && known.length > 0) {
    const selection = { places: [whole.code], years: [...new Set([years[0]!, year])], genders: [gender] };
    const rows = await measure(headline, selection, ALL_AGES);
    const found = findingIn(headline, rows, inSentence(placeName(whole.code)), year, catalog);
    if (found) return found;
  }
  const ofTrend = (metric: Metric): string | undefined =>
    trend &&
    findingIn(worded(metric, catalog, trend.rows[0]!.age_group), trend.rows, trend.where, year, catalog);
  const [top] = ranked(headline, known);
  const ofHighest = (): string | undefined =>
    top &&
    `In ${year}, ${valueClause(headline, top, inSentence(top.country_name), catalog)}${known.length > 1 ? `, and none of the ${rankedPlaces(catalog).count(known.length)} had a higher one` : ''}.`;
  return ofTrend(DEATHS) ?? ofTrend(RATE) ?? ofHighest();
}
