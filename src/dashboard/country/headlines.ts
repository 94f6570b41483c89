// A place's headline figures, each with its rank and change.
import { least } from 'd3-array';
import { capitalized, formatInterval, ordinal } from '../../format.ts';
import { parseAge } from '../../mortality/age.ts';
import { ageGroupFor } from '../../mortality/age-ranges.ts';
import { hasRatesByAge } from '../../mortality/catalog.ts';
import { type Metric, metricValue, RATE } from '../../mortality/metrics.ts';
import { FEW_DEATHS, type Measurement } from '../../mortality/observation.ts';
import type { Headline } from '../../page/page.ts';
import { columnsOf, IDENTITY } from '../columns.ts';
import type { Context, UnsourcedPanel } from '../define.ts';
import { mayBeCounted } from '../figure-kind.ts';
import { biasOf, type Change, changeOf, changePhrase, printed } from '../finding.ts';
import { hasSamplingBounds } from '../intervals.ts';
import { placesNamed } from '../naming.ts';
import { valueCautions } from '../notes.ts';
import { plotted, restsOnRounding } from '../points.ts';
import { rankedPlaces } from '../ranked-places.ts';
import { ROUTES } from '../routes.ts';
import { inPlace, inSentence, who } from '../wording.ts';
import type { Course, Subject } from './subject.ts';

/** A place's position, counted from the nearer end. */
interface Rank {
  position: number;
  end: 'highest' | 'lowest';
  isShared: boolean;
  outOf: number;
}

export interface Standing extends Course {
  row: Measurement;
  /** It rests on so few deaths that it gets no rank or change. */
  isUnreliable: boolean;
  rank?: Rank;
  change?: Change;
}

const CHANGE_YEARS = 10;
/** A place may have many deaths in all, and next to none at the ages of these. */
const OWN_AGES: Partial<Record<Metric['key'], string>> = {
  under5_mortality: '0-4',
  adult_mortality: '15-59',
};

/** Among the places that the map ranks. */
async function rankOf(metric: Metric, own: Measurement, context: Context): Promise<Rank | undefined> {
  const peers = rankedPlaces(context.catalog);
  if (!peers.has(own)) return undefined;
  const rows = await context.measure(metric, { years: [own.year], genders: [own.gender] }, own.age_group);
  const isOther = (row: Measurement): boolean => row.country_code !== own.country_code;
  const others = rows
    .filter((row) => isOther(row) && peers.has(row) && !restsOnRounding(row))
    .flatMap((row) => metricValue(metric, row) ?? []);
  if (others.length === 0) return undefined;
  const value = metricValue(metric, own)!;
  const above = others.filter((other) => other > value).length;
  const below = others.filter((other) => other < value).length;
  return {
    position: Math.min(above, below) + 1,
    end: above <= below ? 'highest' : 'lowest',
    isShared: above + below < others.length,
    outOf: others.length + 1,
  };
}

/** The years in which the metric rests on too few deaths. A count is what it is, however small. */
async function unreliableYears({ metric, own }: Course, context: Context): Promise<Set<number>> {
  if (metric.key === 'deaths') return new Set();
  const { catalog, measure } = context;
  const { country_code, gender } = own[0]!;
  const label = OWN_AGES[metric.key];
  const ages = label && ageGroupFor(catalog, parseAge(label)!);
  const atOwnAges = ages
    ? await measure(RATE, { places: [country_code], genders: [gender] }, ages.label)
    : [];
  const isThin = (row: Measurement): boolean =>
    restsOnRounding(row) || (mayBeCounted(catalog) && row.deaths !== null && row.deaths < FEW_DEATHS);
  return new Set([...own, ...atOwnAges].filter(isThin).map(({ year }) => year));
}

export async function standingOf(course: Course, year: number, context: Context): Promise<Standing> {
  const { metric, own, isComparable } = course;
  const row = own.find((one) => one.year === year)!;
  const unreliable = await unreliableYears(course, context);
  if (unreliable.has(year)) return { ...course, row, isUnreliable: true };
  const earlier = least(
    own.filter((one) => one.year < year && metricValue(metric, one) !== null && !unreliable.has(one.year)),
    (one) => Math.abs(year - CHANGE_YEARS - one.year),
  );
  const rank = isComparable ? await rankOf(metric, row, context) : undefined;
  return {
    ...course,
    row,
    isUnreliable: false,
    rank,
    change: changeOf(metric, row, earlier, context.catalog),
  };
}

/** `joint 3rd lowest of 187 countries`. */
export function rankPhrase({ position, end, isShared, outOf }: Rank, { catalog }: Context): string {
  const place = position > 1 ? `${ordinal(position)} ` : '';
  return `${isShared ? 'joint ' : ''}${place}${end} of ${rankedPlaces(catalog).count(outOf)}`;
}

function whyUnranked({ metric, isUnreliable, isComparable }: Standing): string | undefined {
  if (isUnreliable) return 'too few deaths to rely on';
  return !isComparable && metric.key === 'rate' ? 'depends on the ages of the people' : undefined;
}

export function headlineOf(standing: Standing, subject: Subject, context: Context): Headline {
  const { metric, row, rank, change, isUnreliable } = standing;
  const { country_code, year, gender, age_group } = subject;
  const { low, high } = plotted(metric, row);
  const range = hasSamplingBounds(metric.key, context.catalog) ? '95% interval' : "Publisher's range";
  const why = whyUnranked(standing);
  const details = [
    rank && rankPhrase(rank, context),
    change && changePhrase(change),
    isUnreliable ? `Unreliable: ${why}` : why && `Not ranked: ${why}`,
    biasOf(metric, row),
    low != null && high != null && `${range}: ${formatInterval(low, high, metric.decimals)}`,
  ];
  const choice = { country_code, year, gender, age_group: metric.ofAgeGroup ? age_group : undefined };
  const isBasic = metric.key === 'deaths' || metric.key === 'rate';
  return {
    label: metric.noun,
    value: printed(metric, row),
    unit: metric.key === 'deaths' ? '' : metric.unit,
    details: details.filter((detail) => typeof detail === 'string').map(capitalized),
    href:
      isBasic && !rank
        ? context.link(ROUTES.oneCountry, choice)
        : context.link(ROUTES.map, { ...choice, metric: metric.name }),
  };
}

const DOWNLOADED = [
  ...['metric', 'description', 'value', 'value_lower', 'value_upper', 'unit'],
  ...['rank', 'rank_from', 'rank_out_of', 'unranked', 'change', 'change_unit', 'change_since'],
];
const SHOWN = [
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
export function headlinesFigure(standings: Standing[], subject: Subject, context: Context): UnsourcedPanel {
  const { catalog } = context;
  const { country_code, year, gender, age_group } = subject;
  const rows = standings.map((standing) => {
    const { metric, row, rank, change } = standing;
    const { low, high } = plotted(metric, row);
    return {
      ...row,
      metric: metric.key,
      description: metric.noun,
      value: metricValue(metric, row),
      value_lower: low,
      value_upper: high,
      unit: metric.unit,
      rank: rank?.position,
      rank_from: rank?.end,
      rank_out_of: rank?.outOf,
      change: change?.amount,
      change_unit: change?.unit,
      change_since: change?.since,
      unranked: whyUnranked(standing),
    };
  });
  const inWords = standings.map((standing) => ({
    description: standing.metric.noun,
    value: `${printed(standing.metric, standing.row)} ${standing.metric.unit}`,
    meaning: standing.metric.explanation,
  }));
  const cautions = standings.flatMap(({ metric, row }) => valueCautions(metric, [row], placesNamed, catalog));
  return {
    id: 'headlines',
    title: `Headline figures${inPlace(inSentence(context.placeName(country_code)), 'for')}: ${who(age_group, gender)}, ${year}`,
    subtitle: 'The downloads also have each rank and change',
    columns: [...columnsOf(IDENTITY, []), ...DOWNLOADED.map((key) => ({ key, label: key, hidden: true }))],
    rows,
    excerpt: { columns: SHOWN, rows: inWords },
    notes: [
      ...(hasRatesByAge(catalog) ? [WORKED_OUT] : []),
      ...(standings.some(({ rank }) => rank) ? [RANKS] : []),
      ...(standings.some(({ change }) => change) ? [CHANGES] : []),
      ...new Set(cautions),
    ],
  };
}
