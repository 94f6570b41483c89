// One place's causes of death in order, for any page that shows them.
import { formatNumber } from '../../format.ts';
import { parseAge } from '../../mortality/age.ts';
import { hasPublishedStandard } from '../../mortality/catalog.ts';
import { causesAt, lacksAllCauses } from '../../mortality/cause-levels.ts';
import { type AgeSplit, readCausesByAge, readCausesByYear } from '../../mortality/cause-reading.ts';
import {
  type CauseRow,
  type CauseSplit,
  exceedsWhole,
  isOther,
  OTHER_CAUSES,
  RANKED_BY,
  rankedRows,
} from '../../mortality/cause-shares.ts';
import type { Gender } from '../../mortality/gender.ts';
import { DEATHS, type Metric, metricValue, RATE, STANDARDIZED_RATE } from '../../mortality/metrics.ts';
import { isWithin } from '../../mortality/tiling.ts';
import type { Context, UnsourcedPanel } from '../define.ts';
import { wasOrWillBe } from '../figure-kind.ts';
import { valueNotes } from '../notes.ts';
import { plotted, styleOf } from '../points.ts';
import { ROUTES } from '../routes.ts';
import { worded } from '../shown-metrics.ts';
import { inPlace, inSentence, placeAndYears, who } from '../wording.ts';
import { causeColumns } from './columns.ts';
import { causesNamed, groundsNotes, NO_ALL_CAUSES, overlapSentence } from './notes.ts';

export interface CauseChoice {
  country_code: string;
  year: number;
  age_group: string;
  gender: Gender;
  level: number | undefined;
}

export interface CauseRanking extends CauseChoice {
  /** The place, as a sentence names it. */
  where: string;
  byYear: Map<number, CauseSplit>;
  byAge: AgeSplit[];
  /** A year or age at which the causes exceed the whole. They then overlap at the others too. */
  overlap?: CauseSplit;
  rows: CauseRow[];
  /** What they are ranked by. */
  key: CauseSplit['key'];
}

const MAX_BARS = 25;

export async function rankCauses(choice: CauseChoice, context: Context): Promise<CauseRanking> {
  const { catalog, data, signal } = context;
  const { country_code, year, gender, level } = choice;
  const causes = causesAt(catalog, level);
  const [byYear, byAge] = await Promise.all([
    readCausesByYear(data, choice, causes, signal),
    readCausesByAge(data, { country_code, year, gender }, causes, signal),
  ]);
  const split = byYear.get(year);
  const overlap = [split, ...byYear.values(), ...byAge].find((one) => one && exceedsWhole(one, catalog));
  const isKnown = split?.parts.some((part) => part[split.key] != null);
  return {
    ...choice,
    where: inSentence(context.placeName(country_code)),
    byYear,
    byAge,
    overlap,
    rows: isKnown ? rankedRows(split!, !overlap) : [],
    key: split?.key ?? 'deaths',
  };
}

const percent = (share: number): string =>
  share > 0 && share < 0.05 ? '<0.1%' : `${formatNumber(share, 1)}%`;

const wholeOf = (key: CauseSplit['key']): string =>
  key === 'standardized_rate' ? 'the age-standardized rate' : 'all deaths';

function whyNoShares({ overlap, level, byYear, year, key }: CauseRanking, { catalog }: Context): string {
  if (overlap) return `${overlapSentence(overlap, level)} They are ranked with no shares.`;
  if (lacksAllCauses(catalog)) return NO_ALL_CAUSES;
  return byYear.get(year)?.whole?.[key] === 0
    ? 'Nobody died, so there are no shares.'
    : 'There is no figure for all causes here, so there are no shares.';
}

/** Names the leading cause, and says why where there are no shares. */
export function rankingSentence(ranking: CauseRanking, context: Context): string | undefined {
  const { rows, where, year, age_group, gender, key } = ranking;
  if (rows.length === 0) return undefined;
  const leaders = rows.filter(({ rank }) => rank === 1);
  const [first] = leaders;
  const hasShares = rows.some(({ share }) => share !== null);
  const why = hasShares ? '' : whyNoShares(ranking, context);
  if (!first) return why || undefined;
  const size = hasShares
    ? `${percent(first.share!)} of ${wholeOf(key)}`
    : key === 'deaths'
      ? `${formatNumber(first.deaths!, 0)} deaths`
      : `${key === 'rate' ? 'a' : 'an age-standardized'} rate of ${formatNumber(first[key]!, 1)} per 100,000`;
  // A larger cause may hide among those that are not listed.
  const unlisted = rows.find(({ cause }) => isOther(cause))?.[key] ?? 0;
  const what =
    hasShares && unlisted < first[key]!
      ? 'leading cause of death'
      : `largest of the ${rows.some((row) => row[key] == null) ? 'causes that have a figure' : 'listed causes'}`;
  const verb = wasOrWillBe(context.catalog, [year]);
  const subject = `in ${placeAndYears(where, year)} (${who(age_group, gender)})`;
  const names = causesNamed(leaders.map(({ cause }) => cause));
  return `The ${what} ${subject} ${verb} ${leaders.length > 1 ? `a tie of ${names}, each` : `${names},`} with ${size}. ${why}`.trim();
}

/** Rates where every cause has one, since they compare across places. */
function drawnMetric({ rows, key, age_group }: CauseRanking, { catalog }: Context): Metric {
  const hasRates = rows.length > 0 && rows.every((row) => row[key] == null || row.rate !== null);
  const metric = key === 'standardized_rate' ? STANDARDIZED_RATE : hasRates ? RATE : DEATHS;
  return worded(metric, catalog, age_group);
}

/** What was added up and on what grounds, and what is missing. */
function rankingNotes(ranking: CauseRanking, context: Context): string[] {
  const { catalog } = context;
  const { rows, year, age_group, level, key, byYear } = ranking;
  const missing = rows.filter((row) => row[key] == null).map(({ cause }) => cause);
  const atSomeAges = new Set(
    ranking.byAge.flatMap((age) =>
      isWithin(age, parseAge(age_group)!)
        ? age.parts.flatMap((part) => (part[age.key] == null ? [] : part.cause))
        : [],
    ),
  );
  const inPart = missing.filter((cause) => atSomeAges.has(cause));
  const hasShares = rows.some(({ share }) => share !== null);
  const other = rows.find(({ cause }) => isOther(cause));
  const isRemainder =
    other && !byYear.get(year)!.parts.some((part) => isOther(part.cause) && part[key] === other[key]);
  return [
    rows.length > 0 && !hasShares && whyNoShares(ranking, context),
    ...(rows.length > 0 ? groundsNotes(catalog, level, hasShares) : []),
    isRemainder && `“${OTHER_CAUSES}” is all causes less those that are named. It has no rank.`,
    missing.length > 0 &&
      `No figure is given for ${causesNamed(missing)}. That is not zero${isRemainder ? `: any such deaths are among “${OTHER_CAUSES}”` : ''}.`,
    inPart.length > 0 &&
      `Only some ages have a figure for ${causesNamed(inPart)}, and a total needs every age. A narrower age group may have one.`,
    key !== 'standardized_rate' &&
      rows.some(({ standardized_rate }) => standardized_rate != null) &&
      `The causes are ranked by ${RANKED_BY[key]}. The table also has ${hasPublishedStandard(catalog) ? "the publisher's age-standardized rates" : 'rates on the WHO World Standard'}, whose order may differ.`,
    key === 'standardized_rate' &&
      hasShares &&
      'The shares are of the age-standardized rate, and differ from shares of the deaths.',
  ].filter((note) => typeof note === 'string');
}

export function rankingFigure(ranking: CauseRanking, context: Context): UnsourcedPanel {
  const { catalog, link } = context;
  const { rows, where, country_code, year, age_group, gender, key } = ranking;
  const metric = drawnMetric(ranking, context);
  const known = rows.filter((row) => row[key] != null);
  const hasShares = rows.some(({ share }) => share !== null);
  const other = rows.find(({ cause }) => isOther(cause));
  const named = known.filter((row) => row !== other);
  const isCut = named.length > MAX_BARS;
  // Causes with no figure are drawn as such where there is room, since a downloaded picture has no notes.
  const drawn = isCut ? named.slice(0, MAX_BARS) : rows.length <= MAX_BARS ? rows : known;
  const isOwnAge = key !== 'standardized_rate' || hasPublishedStandard(catalog);
  const naming = (some: CauseRow[]): string =>
    some.length > 1 && some.length === named.length
      ? 'every cause'
      : causesNamed(some.map(({ cause }) => cause));
  return {
    id: 'causes',
    title: `${metric === DEATHS ? 'Deaths' : metric.noun} by cause${inPlace(where)}: ${who(age_group, gender)}, ${year}`,
    subtitle: [
      isCut && `The ${MAX_BARS} largest of ${named.length} causes. `,
      metric.explanation,
      hasShares && `, and share of ${wholeOf(key)}`,
      ranking.overlap && '. The causes overlap',
    ]
      .filter(Boolean)
      .join(''),
    columns: causeColumns(rows),
    rows,
    years: [year],
    notes: [
      ...rankingNotes(ranking, context),
      ...(isCut ? ['The table and its downloads have every cause.'] : []),
      ...valueNotes(metric, named, naming, catalog),
    ],
    chart: {
      kind: 'bar',
      size: 'wide',
      horizontal: true,
      longNames: true,
      ...styleOf(metric),
      decimals: metric.decimals ?? (known.every((row) => metricValue(metric, row)! >= 10) ? 0 : undefined),
      color: 0,
      points: drawn.map((row) => ({
        x: row.cause,
        ...plotted(metric, row),
        remark: row.share === null ? undefined : percent(row.share),
        rest: row === other,
        href:
          row !== other && isOwnAge
            ? link(ROUTES.oneCountry, { country_code, age_group, gender, cause: row.cause })
            : undefined,
      })),
    },
  };
}
