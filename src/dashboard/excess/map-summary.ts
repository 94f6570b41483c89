// What the map of excess deaths says above its figure, and within it.

import { sort, sum } from 'd3-array';
import { errorFromBounds, standsOut } from '../../demography/chance.ts';
import type { BaselineKind } from '../../demography/excess-baseline.ts';
import { capitalized, listed } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { hasFlag } from '../../mortality/flags.ts';
import { isUnranked } from '../../mortality/rank.ts';
import type { Content } from '../../page/page.ts';
import type { Context } from '../context.ts';
import { rankedPlaces } from '../figure/ranking.ts';
import { ROUTES } from '../routes.ts';
import { inPlace, inSentence, paragraph } from '../words/phrases.ts';
import { textsOf, type Warning } from '../words/warnings.ts';
import { baselinesOf, type ExcessValues } from './choice.ts';
import { type Comparison, earlierEnd, type PlaceRow, SHOWN, type Show } from './comparison.ts';
import { totalOf, yearlyDeaths } from './model.ts';
import type { Excess } from './total.ts';
import {
  ageingWarnings,
  baselineWords,
  chanceSentence,
  choiceWarnings,
  excessPhrase,
  kindWarnings,
  signed,
  signedInProse,
} from './wording.ts';

/** A place that is not ranked is named where it would be among so many of the largest or the highest. */
const NOTABLE = 10;
const MAX_NAMED = 6;

type Together = Pick<Excess, 'deaths' | 'expected' | 'excess' | 'p_score'>;

const completeRows = (rows: PlaceRow[], catalog: Catalog): PlaceRow[] =>
  rows.filter((row) => rankedPlaces(catalog).has(row) && row.excess !== undefined && !isUnranked(row));

/** The complete countries together. Places of other kinds may lie within each other, and are not added up. */
function together(
  { places }: Comparison,
  rows: PlaceRow[],
  kind: BaselineKind,
  catalog: Catalog,
): Together | undefined {
  const codes = new Set(completeRows(rows, catalog).map((row) => row.country_code));
  const totals = places.flatMap(
    (place) => (codes.has(place.series.country_code) && totalOf(place, kind)) || [],
  );
  if (rankedPlaces(catalog).noun !== 'country' || totals.length < Math.max(2, codes.size)) return undefined;
  const [deaths, expected, excess] = (['deaths', 'expected', 'excess'] as const).map((key) =>
    sum(totals, (total) => total[key]),
  ) as [number, number, number];
  return { deaths, expected, excess, p_score: (100 * excess) / expected };
}

/** The large or high places that a reader would look for, and that are not ranked. */
function notableUnranked({ places }: Comparison, rows: PlaceRow[], catalog: Catalog): Warning[] {
  const sizes = new Map(places.map(({ series }) => [series.country_code, yearlyDeaths(series)]));
  const compared = rows.filter(rankedPlaces(catalog).has);
  const bySize = sort(compared, ({ country_code }) => -sizes.get(country_code)!);
  const hasEnough = (row: PlaceRow): boolean => !hasFlag(row, 'few-expected') && !hasFlag(row, 'rounded');
  const highest = sort(
    compared.filter((row) => row.value !== null && hasEnough(row)),
    ({ value }) => -value!,
  ).slice(0, NOTABLE);
  const complete = new Set(completeRows(rows, catalog));
  const notable = bySize.filter((row, at) => !complete.has(row) && (at < NOTABLE || highest.includes(row)));
  if (notable.length === 0 || complete.size === 0) return [];
  const names = notable.map(({ country_name }) => inSentence(country_name));
  return [
    {
      text: `Large or high, but not ranked for want of figures or a sound baseline: ${listed(names, 2 * MAX_NAMED)}.`,
      caution: `Not ranked: ${listed(names, MAX_NAMED)}.`,
    },
  ];
}

/** A baseline that is short for every place leaves none ranked. The map is then coloured all the same, with a caution. */
export const sharesShortBaseline = (rows: PlaceRow[], catalog: Catalog): boolean =>
  completeRows(rows, catalog).length === 0 && rows.some((row) => hasFlag(row, 'short-baseline'));

const SHORT_BASELINE: Warning = {
  text: 'So short a baseline may itself have been unusual, so read the colours as a rough guide.',
  caution: 'The baseline is too short for a ranking.',
};

export function mapWarnings(comparison: Comparison, rows: PlaceRow[], catalog: Catalog): Warning[] {
  const { choice, calendars } = comparison;
  const [chosen, adjusted] = [choice.baseline, 'adjusted' as const].map((kind) =>
    together(comparison, rows, kind, catalog),
  );
  return [
    ...(sharesShortBaseline(rows, catalog) ? [SHORT_BASELINE] : []),
    ...notableUnranked(comparison, rows, catalog),
    ...(chosen ? ageingWarnings(chosen, adjusted, catalog) : []),
    ...choiceWarnings(
      choice,
      sort([...calendars.values()].flat(), ({ year }) => year),
    ),
  ];
}

/** Whether the first of the ranked places lies above each of the others by more than their intervals allow for. */
export const hasClearHighest = (rows: PlaceRow[], show: Show): boolean =>
  standsOut(
    rows
      .filter(({ rank }) => rank)
      .map((row) => ({
        value: row.value!,
        error: errorFromBounds(row[`${show}_lower`], row[`${show}_upper`]),
      })),
  );

function highestSentence(rows: PlaceRow[], show: Show, catalog: Catalog): string | false {
  const { rank, country_name, value, excess_lower } = rows[0]!;
  if (!rank) return 'No population is loaded for them, so there is no figure per 100,000.';
  const { unit, decimals } = SHOWN[show];
  const [name, amount] = [
    inSentence(country_name),
    `${signedInProse(value!, catalog, decimals)}${unit === '%' ? '' : ' '}${unit}`,
  ];
  const ranked = rows.filter((row) => row.rank).length;
  if (ranked === 1) return paragraph(`The excess${inPlace(name)} was ${amount}.`, chanceSentence(rows[0]!));
  if (!hasClearHighest(rows, show))
    return excess_lower !== null && `No ${rankedPlaces(catalog).noun} is the highest by more than chance.`;
  // The places that are not ranked may have had more.
  return `${ranked < rows.length ? 'Among those ranked, the' : 'The'} excess was highest in ${name}, at ${amount}.`;
}

export function mapSummary(
  comparison: Comparison,
  rows: PlaceRow[],
  values: ExcessValues & { show: Show },
  { catalog, cause, link }: Context,
): Pick<Content, 'lead' | 'totals'> {
  const { choice, places, span } = comparison;
  const peers = rankedPlaces(catalog);
  const { length } = completeRows(rows, catalog);
  const [total, count] = [together(comparison, rows, choice.baseline, catalog), peers.count(length)];
  const year = earlierEnd(places, choice);
  const text = paragraph(
    total &&
      `${span.opening}, the ${count} that can be ranked had ${excessPhrase(total, choice, { cause, catalog })}.`,
    length > 0
      ? highestSentence(rows, values.show, catalog)
      : `No ${peers.noun} has complete figures and a sound baseline for this choice, so none is ranked.`,
    ...textsOf(mapWarnings(comparison, rows, catalog)),
    ...kindWarnings(catalog),
  );
  const sooner = year && {
    label: `End with ${year} to rank more`,
    href: link(ROUTES.excessMap, { ...values, to: `${year}-12-31` }),
  };
  const withoutTrend = length === 0 &&
    rows.some((row) => hasFlag(row, 'one-baseline-year')) && {
      label: 'Compare with the one year that there is',
      href: link(ROUTES.excessMap, { ...values, baseline: 'mean' }),
    };
  const cardOf = (baseline: BaselineKind): NonNullable<Content['totals']>[number] => {
    const own = together(comparison, rows, baseline, catalog);
    return {
      label: capitalized(baselineWords(baseline, choice)),
      href: link(ROUTES.excessMap, { ...values, baseline }),
      current: baseline === choice.baseline,
      value: own ? signedInProse(own.excess, catalog) : 'None',
      detail: own
        ? `${signed(own.p_score!, 1)}% in these ${count}`
        : `Some of these ${peers.plural} have no total`,
    };
  };
  return {
    lead: text ? { text, link: withoutTrend || sooner || undefined } : undefined,
    totals: total && baselinesOf(catalog).map(cardOf),
  };
}
