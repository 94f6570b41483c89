// A place's headline figures, each with its rank and change.

import { least } from 'd3-array';
import { capitalized } from '../../format.ts';
import { hasRatesByAge } from '../../mortality/catalog.ts';
import { type Flag, wordsOf } from '../../mortality/flags.ts';
import { hasSamplingBounds } from '../../mortality/intervals.ts';
import type { Value } from '../../mortality/observation.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { isSound, isUnranked } from '../../mortality/rank.ts';
import { isSpan, yearLabel } from '../../mortality/spans.ts';
import type { Headline } from '../../page/page.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import type { Context } from '../context.ts';
import { FLAGS_IN_WORDS, IDENTITY } from '../figure/columns.ts';
import { valueNotes } from '../figure/notes.ts';
import { ALIKE, intervalText, rankedPlaces } from '../figure/ranking.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { ROUTES } from '../routes.ts';
import {
  biasPhrase,
  type Change,
  canCompare,
  changeOf,
  changePhrase,
  formatValue,
  valueInProse,
} from '../words/finding.ts';
import { placeInSentence, placesNamed } from '../words/naming.ts';
import { inPlace } from '../words/phrases.ts';
import { type Rank, rankAmong, rankPhrase } from '../words/rank.ts';
import { warning } from '../words/warnings.ts';
import { type OtherDeaths, otherDeathsOf, otherDeathsPhrase, otherDeathsSentence } from './other-deaths.ts';
import type { MetricSeries, Profile } from './profile.ts';

/** One metric in the profile's year. */
export interface HeadlineValue extends MetricSeries {
  now: Value;
  /** An unreliable value has neither of these. */
  rank?: Rank;
  change?: Change;
  other?: OtherDeaths;
}

const CHANGE_YEARS = 10;
const UNRELIABLE: Flag = { code: 'unreliable' };

/** The rank is among the places that the map ranks. */
async function rankOf(metric: ChosenMetric, now: Value, context: Context): Promise<Rank | undefined> {
  const peers = rankedPlaces(context.catalog);
  if (!peers.has(now)) return undefined;
  const values = await context.measure(metric, { years: [now.year], genders: [now.gender] });
  return rankAmong(metric, now, values.filter(peers.has), context.catalog);
}

export async function headlineValueOf(
  series: MetricSeries,
  year: number,
  context: Context,
): Promise<HeadlineValue> {
  const { metric, isComparable, own } = series;
  const now = own.find((value) => value.year === year)!;
  if (isUnranked(now)) return { ...series, now: { ...now, flags: [...now.flags, UNRELIABLE] } };
  const earlier = least(
    own.filter(
      (value) => value.year < year && isSound(value) && canCompare(metric, now, value, context.catalog),
    ),
    (value) => Math.abs(year - CHANGE_YEARS - value.year),
  );
  return {
    ...series,
    now,
    rank: isComparable ? await rankOf(metric, now, context) : undefined,
    change: changeOf(metric, now, earlier, context.catalog),
    other: metric.quantity === 'count' ? await otherDeathsOf(now, context) : undefined,
  };
}

/** A crude rate is not compared between places. */
export const dependsOnAges = ({ metric, isComparable }: MetricSeries): boolean =>
  !isComparable && metric.quantity === 'rate';

function whyUnranked(headline: HeadlineValue): string | undefined {
  if (isUnranked(headline.now)) return wordsOf(UNRELIABLE);
  return dependsOnAges(headline) ? 'depends on the ages of the people' : undefined;
}

export function headlineCard(headline: HeadlineValue, context: Context): Headline {
  const { metric, now, rank, change, other } = headline;
  const { country_code, year, gender } = now;
  const [why, interval] = [whyUnranked(headline), intervalText(now, metric.decimals)];
  const range = hasSamplingBounds(metric.key, context.catalog) ? '95% interval' : "Publisher's range";
  const details = [
    other && `Another data set: ${otherDeathsPhrase(other)}`,
    rank && rankPhrase(rank, context.catalog),
    change && changePhrase(change),
    isPartial(context.catalog, year, country_code) && 'only a part of the year',
    why && `${isUnranked(now) ? 'Unreliable' : 'Not ranked'}: ${why}`,
    biasPhrase(metric, now),
    interval && `${range}: ${interval}`,
  ];
  const countedOver = isSpan(context.catalog, year) ? `in ${yearLabel(context.catalog, year)}` : '';
  const choice = {
    country_code,
    year,
    gender,
    age_group: metric.coversAgeGroup ? metric.age_group : undefined,
  };
  return {
    label: metric.noun,
    value: valueInProse(metric, now, context.catalog),
    unit: metric.quantity === 'count' ? countedOver : metric.unit,
    details: details.filter((detail) => typeof detail === 'string').map(capitalized),
    href:
      metric.read && !rank
        ? context.link(ROUTES.oneCountry, choice)
        : context.link(ROUTES.map, { ...choice, metric: metric.name }),
  };
}

const COLUMNS = [
  ...IDENTITY,
  ...['metric', 'description', 'value', 'value_lower', 'value_upper', 'unit'],
  ...['rank', 'rank_from', 'rank_out_of', 'unranked', 'change', 'change_unit', 'change_since'],
];
const TABLE_COLUMNS = [
  { key: 'description', label: 'Figure' },
  { key: 'value', label: 'Value' },
  { key: 'meaning', label: 'Meaning' },
];
const WORKED_OUT =
  "Graunt works out life expectancy, chances of dying and standardized rates from the rates by age, so they may differ a little from the publisher's own.";
const RANKS =
  'A rank starts at the nearer end, among the places that the map ranks. Neighbours in a ranking may differ by less than their figures can tell.';
const CHANGES = `A change is from the year nearest to ${CHANGE_YEARS} years before that has a sound figure. Only the two years count, so an epidemic or war in either shows in it.`;

/** The headlines as a table to download, with all that limits them. */
export function headlinesFigure(
  headlines: HeadlineValue[],
  profile: Profile,
  { catalog }: Context,
): FigureSpec {
  const { country_code, year, gender, age_group } = profile;
  const where = inPlace(placeInSentence(catalog, country_code), 'for');
  const notesOnValues = headlines.flatMap(({ metric, own }) =>
    valueNotes(
      metric,
      own.filter((value) => value.year === year),
      placesNamed,
      catalog,
    ),
  );
  const others = headlines.flatMap(({ other }) => other ?? []);
  return {
    id: 'headlines',
    subject: { what: 'Headline figures', places: [country_code], where, age_group, gender, years: [year] },
    subtitle: 'The downloads also have each rank and change',
    rows: headlines.map((headline) => {
      const { metric, now, rank, change, other } = headline;
      return {
        ...now,
        metric: metric.key,
        description: metric.noun,
        unit: metric.unit,
        rank: rank?.position,
        rank_from: rank?.end,
        rank_out_of: rank?.outOf,
        unranked: whyUnranked(headline),
        change: change?.amount,
        change_unit: change?.unit,
        change_since: change?.since,
        other_value: other?.deaths,
        other_kind: other?.kind,
        other_source: other?.source,
      };
    }),
    columns: COLUMNS,
    laterColumns: FLAGS_IN_WORDS,
    lastColumns: others.length > 0 ? ['other_value', 'other_kind', 'other_source'] : [],
    shown: [],
    excerpt: {
      columns: TABLE_COLUMNS,
      rows: headlines.map(({ metric, now }) => ({
        description: metric.noun,
        value: `${formatValue(metric, now)} ${metric.unit}`,
        meaning: metric.explanation,
      })),
    },
    notes: [
      ...others.map(otherDeathsSentence).map(warning),
      hasRatesByAge(catalog) && WORKED_OUT,
      headlines.some(({ rank }) => rank) && RANKS,
      headlines.some(({ rank }) => rank?.areAlike) && ALIKE,
      headlines.some(({ change }) => change) && CHANGES,
      ...notesOnValues,
    ],
  };
}
