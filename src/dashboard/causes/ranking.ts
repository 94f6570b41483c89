// One place's causes of death in order, for any page that shows them.

import { max, sum } from 'd3-array';
import { differ, type Uncertain } from '../../demography/chance.ts';
import { formatNumber } from '../../format.ts';
import { type Catalog, hasPublishedStandard } from '../../mortality/catalog.ts';
import { causesAt, illDefinedCauses, lacksAllCauses, wholeCause } from '../../mortality/cause-levels.ts';
import { OTHER_CAUSES } from '../../mortality/cause-lists.ts';
import { type AgeSplit, readCausesByAge, readCausesByYear } from '../../mortality/cause-reading.ts';
import {
  type CauseRow,
  type CauseSplit,
  causeRows,
  everyPart,
  exceedsWhole,
  hasAnyCause,
  isOther,
} from '../../mortality/cause-shares.ts';
import { type Flag, hasFlag } from '../../mortality/flags.ts';
import type { Gender } from '../../mortality/gender.ts';
import { ILL_DEFINED_CODES } from '../../mortality/icd.ts';
import { DEATHS, metricWithKey, RATE, STANDARDIZED_RATE } from '../../mortality/metrics.ts';
import type { Value } from '../../mortality/observation.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { kindIn } from '../../mortality/projections.ts';
import { uncertainCount } from '../../mortality/uncertainty.ts';
import { valueIn } from '../../mortality/value.ts';
import { type ChosenMetric, chooseMetric } from '../chosen-metric.ts';
import type { Context } from '../context.ts';
import { bars } from '../figure/marks.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { ROUTES } from '../routes.ts';
import { causesNamed, placeInSentence } from '../words/naming.ts';
import { paragraph, placeAndYears, wasOrWillBe, who } from '../words/phrases.ts';
import { inProse } from '../words/precision.ts';
import { type Notes, warning } from '../words/warnings.ts';
import { yearOf } from '../words/years.ts';
import { causeColumns } from './columns.ts';
import { NO_ALL_CAUSES, overlapNotes, overlapSentence } from './notes.ts';

export interface CauseChoice {
  country_code: string;
  year: number;
  age_group: string;
  gender: Gender;
  level: number | undefined;
}

export interface CauseRanking extends CauseChoice {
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
  return {
    ...choice,
    byYear,
    byAge,
    overlap,
    rows: split && hasAnyCause(split) ? causeRows(split, !overlap) : [],
    key: split?.key ?? 'deaths',
  };
}

const percent = (share: number): string =>
  share > 0 && share < 0.05 ? '<0.1%' : `${formatNumber(share, 1)}%`;

function wholeOf(key: CauseSplit['key'], catalog: Catalog): string {
  if (wholeCause(catalog) !== ALL_CAUSES) return causesNamed([wholeCause(catalog)]);
  return key === 'standardized_rate' ? 'the age-standardized rate' : 'all deaths';
}

function whyNoShares({ overlap, level, byYear, year, key }: CauseRanking, { catalog }: Context): string {
  if (overlap) return `${overlapSentence(overlap, level, catalog)} They are ranked with no shares.`;
  if (lacksAllCauses(catalog)) return NO_ALL_CAUSES;
  return byYear.get(year)?.whole?.[key] === 0
    ? 'Nobody died, so there are no shares.'
    : 'There is no figure for all causes here, so there are no shares.';
}

const isWithheld = (row: CauseRow): boolean => hasFlag(row, 'suppressed');
const isAtLeast = (row: CauseRow): boolean => hasFlag(row, 'at-least');

/** The causes that lead, with those that chance alone may have put behind them. */
function leadersOf({ rows, key }: CauseRanking, catalog: Catalog): CauseRow[] {
  const ranked = rows.filter(({ rank }) => rank !== null);
  const countOf = ({ deaths }: CauseRow): Uncertain => uncertainCount(deaths!, catalog);
  return ranked.filter(
    (row) => row.rank === 1 || (key === 'deaths' && !differ(countOf(ranked[0]!), countOf(row))),
  );
}

function sizeOf(row: CauseRow, key: CauseRanking['key'], catalog: Catalog): string {
  const kind = kindIn(catalog, [row.year]);
  const [least, deaths] = [isAtLeast(row) ? 'at least ' : '', inProse(row.deaths ?? 0, kind)];
  if (row.share !== null) return `${least}${percent(row.share)} of ${wholeOf(key, catalog)}`;
  if (key === 'deaths') return `${least}${deaths} ${deaths === '1' ? 'death' : 'deaths'}`;
  return `${key === 'rate' ? 'a' : 'an age-standardized'} rate of ${inProse(row[key]!, kind, 1)} per 100,000`;
}

/** Names the leading cause, and says why where there are no shares. */
export function rankingSentence(ranking: CauseRanking, context: Context): string | undefined {
  const { catalog } = context;
  const { rows, country_code, year, age_group, gender, key } = ranking;
  if (rows.length === 0) return undefined;
  const leaders = leadersOf(ranking, catalog);
  const [first] = leaders;
  if (!first && rows.some(isWithheld)) return 'There are too few deaths here to show any cause.';
  const hasShares = rows.some(({ share }) => share !== null);
  const why = hasShares ? '' : whyNoShares(ranking, context);
  if (!first) return why || undefined;
  const subject = `in ${placeAndYears(placeInSentence(catalog, country_code), yearOf(catalog, ranking))} (${who(age_group, gender)})`;
  const names = causesNamed(leaders.map(({ cause }) => cause));
  if (leaders.some(({ rank }) => rank !== 1))
    return paragraph(`No listed cause ${subject} led by more than chance: the largest were ${names}.`, why);
  // A larger cause may hide among the deaths that are not listed, or be one that lacks some ages.
  const unlisted = hasShares
    ? (rows.find(({ cause }) => isOther(cause))?.[key] ?? 0)
    : Number.POSITIVE_INFINITY;
  const behind = max(rows, (row) => (isAtLeast(row) && row !== first ? row.deaths : 0))!;
  const isKnown = (row: CauseRow): boolean =>
    row === first || isWithheld(row) || (row[key] != null && !isAtLeast(row));
  // The next largest may be withheld, and cannot be set against it.
  const standsAlone = rows.some(isWithheld) && rows.filter(({ rank }) => rank !== null).length < 2;
  const what = standsAlone
    ? 'largest of the causes that can be shown'
    : behind + unlisted < first[key]! && !lacksAllCauses(catalog)
      ? 'leading cause of death'
      : `largest of the ${rows.every(isKnown) ? 'listed causes' : 'causes, as far as they have figures,'}`;
  return paragraph(
    `The ${what} ${subject} ${wasOrWillBe(catalog, [year])} ${leaders.length > 1 ? `a tie of ${names}, each` : `${names},`} with ${sizeOf(first, key, catalog)}.`,
    why,
  );
}

/** The more deaths have no known cause, the more the others are understated. */
export function illDefinedSentence(
  { byYear, year, key }: CauseRanking,
  { catalog }: Context,
): string | undefined {
  const { whole, illDefined = [], absent } = byYear.get(year) ?? {};
  const isKnown = illDefined.length > 0 ? illDefined.every((row) => row[key] != null) : absent?.[key] === 0;
  if (
    !whole?.[key] ||
    !isKnown ||
    lacksAllCauses(catalog) ||
    (illDefinedCauses(catalog).length === 0 && !catalog.causeList)
  )
    return undefined;
  const share = (100 * sum(illDefined, (row) => row[key])) / whole[key];
  const least = illDefined.some((row) => hasFlag(row, 'at-least')) ? 'at least ' : '';
  return `Ill-defined causes (${ILL_DEFINED_CODES}) make up ${least}${percent(share)} of ${wholeOf(key, catalog)}${share > 0 ? ', and may hide deaths of any other cause' : ''}.`;
}

/** Rates are drawn where every cause has one, since they compare across places. */
function drawnMetric({ rows, key, age_group }: CauseRanking, catalog: Catalog): ChosenMetric {
  const hasRates = rows.length > 0 && rows.every((row) => row[key] == null || row.rate !== null);
  const metric = key === 'standardized_rate' ? STANDARDIZED_RATE : hasRates ? RATE : DEATHS;
  return chooseMetric(metric, catalog, { age_group });
}

/** Says what was added up and on what grounds, and what is missing. */
function rankingNotes(ranking: CauseRanking, context: Context): Notes {
  const { catalog } = context;
  const { rows, year, level, key, byYear } = ranking;
  const missing = rows.filter((row) => row[key] == null && !isWithheld(row)).map(({ cause }) => cause);
  const hasShares = rows.some(({ share }) => share !== null);
  const other = rows.find(({ cause }) => isOther(cause));
  const isRemainder =
    other && !everyPart(byYear.get(year)!).some((part) => isOther(part.cause) && part[key] === other[key]);
  return [
    rows.length > 0 && !hasShares && !rows.some(isWithheld) && whyNoShares(ranking, context),
    ...(rows.length > 0 ? overlapNotes(catalog, level, hasShares) : []),
    isRemainder &&
      `“${OTHER_CAUSES}” is ${lacksAllCauses(catalog) ? 'the total' : 'all causes'} less those that are named. It has no rank.`,
    missing.length > 0 &&
      warning(
        `No figure is given for ${causesNamed(missing)}. That is not zero${isRemainder ? `: any such deaths are among “${OTHER_CAUSES}”` : ''}.`,
      ),
    isRemainder && rows.some(isAtLeast) && `What those with “at least” lack is among “${OTHER_CAUSES}”.`,
    key !== 'standardized_rate' &&
      rows.some(({ standardized_rate }) => standardized_rate != null) &&
      `The causes are ranked by ${metricWithKey(key).noun.toLowerCase()}. The table also has ${hasPublishedStandard(catalog) ? "the publisher's age-standardized rates" : 'rates on the WHO World Standard'}, whose order may differ.`,
    key === 'standardized_rate' &&
      hasShares &&
      'The shares are of the age-standardized rate, and differ from shares of the deaths.',
  ];
}

/** One place's causes share a population, so their rates keep the order of their deaths however those were rounded. */
const amongCauses = (flag: Flag): Flag => (flag.code === 'rounded' ? { code: 'rounded-rate' } : flag);

const withOwnFlags = (row: CauseRow, value: Value): CauseRow & Value => ({
  ...row,
  ...value,
  flags: [...value.flags, ...row.flags.filter(({ code }) => code === 'at-least')],
});

export function rankingFigure(ranking: CauseRanking, context: Context): FigureSpec {
  const { catalog, link } = context;
  const { rows, country_code, year, age_group, gender, key } = ranking;
  const metric = drawnMetric(ranking, catalog);
  // A standardized rate was worked out when the rows were read, and the other metrics are figures of a row.
  const values = rows.map((row) =>
    metric.read && !isWithheld(row)
      ? withOwnFlags(row, valueIn(metric, row, catalog))
      : { ...row, value: row[key] ?? null },
  ) as (CauseRow & Value)[];
  const known = values.filter((row) => row[key] != null);
  const named = known.filter(({ cause }) => !isOther(cause));
  const isCut = named.length > MAX_BARS;
  // Causes with no figure are drawn as such where there is room, since a downloaded picture has no notes.
  const drawn = isCut ? named.slice(0, MAX_BARS) : values.length <= MAX_BARS ? values : known;
  const oneCountryHasIt = key !== 'standardized_rate' || hasPublishedStandard(catalog);
  return {
    id: 'causes',
    subject: { what: metric, scope: ' by cause', places: [country_code], age_group, gender, years: [year] },
    subtitle: [
      isCut && `The ${MAX_BARS} largest of ${named.length} causes. `,
      metric.explanation,
      rows.some(({ share }) => share !== null) && `, and share of ${wholeOf(key, catalog)}`,
      ranking.overlap && '. The causes overlap',
    ]
      .filter(Boolean)
      .join(''),
    rows: rows.map((row, index) => ({
      ...row,
      flags: [...values[index]!.flags.map(amongCauses), ...row.flags],
    })),
    ...causeColumns(rows),
    marks: [
      bars(drawn, {
        x: 'cause',
        remark: (row) =>
          [row.share !== null && percent(row.share), isAtLeast(row) && 'or more'].filter(Boolean).join(' ') ||
          undefined,
        rest: ({ cause }) => isOther(cause),
        href: ({ cause }) =>
          oneCountryHasIt && !isOther(cause)
            ? link(ROUTES.oneCountry, { country_code, age_group, gender, cause })
            : undefined,
      }),
    ],
    style: {
      horizontal: true,
      longNames: true,
      decimals: metric.decimals ?? (known.every(({ value }) => value! >= 10) ? 0 : undefined),
      color: 0,
    },
    notes: [...rankingNotes(ranking, context), isCut && 'The table and its downloads have every cause.'],
    noted: [...named, ...values.filter(isWithheld)],
  };
}
