import { sum } from 'd3-array';
import { world } from '../../charts/world.ts';
import { BASELINES } from '../../demography/excess-baseline.ts';
import { capitalized } from '../../format.ts';
import { type Catalog, hasLifeTables } from '../../mortality/catalog.ts';
import type { Gender } from '../../mortality/gender.ts';
import { choiceField, labelledOptions } from '../../page/field.ts';
import type { Content, RankingEntry } from '../../page/page.ts';
import { formatDate } from '../../table/dates.ts';
import { columnsOf } from '../columns.ts';
import { type Context, definePage, type UnsourcedPanel } from '../define.ts';
import { rankedPlaces } from '../ranked-places.ts';
import { ROUTES } from '../routes.ts';
import { sharedPlaces } from '../shared-places.ts';
import { inPlace, inSentence, who } from '../wording.ts';
import {
  EXCESS_PAGE,
  type ExcessChoice,
  type ExcessValues,
  excessChoice,
  excessFields,
  excessLacks,
  withExcessDefaults,
  yearsOf,
} from './choice.ts';
import { CHOICE_COLUMNS, EXCESS_COLUMNS, hiddenColumns } from './columns.ts';
import {
  type Comparison,
  commonEnd,
  compared,
  earlierEnd,
  type Row,
  rankedRows,
  rowOf,
  type Show,
  totalOf,
} from './comparison.ts';
import { mapNotes } from './map-notes.ts';
import type { Excess } from './model.ts';
import { lendsPopulation } from './population.ts';
import { baselineWords, choiceWarnings, excessPhrase, kindWarnings, signed, signedRange } from './wording.ts';

const SHOWN: Record<Show, { label: string; subtitle: string; unit: string; decimals: number }> = {
  p_score: { label: 'Per cent', subtitle: 'Per cent above the expected deaths', unit: '%', decimals: 1 },
  excess: { label: 'Deaths', subtitle: 'Deaths above the number expected', unit: 'deaths', decimals: 0 },
  excess_rate: {
    label: 'Per 100,000',
    subtitle: 'Per 100,000 people over the whole span, not a year',
    unit: 'per 100,000',
    decimals: 0,
  },
};

/** A profile says most on a data set with life tables, which then borrows these deaths. */
function profileLinks(gender: Gender, context: Context): (code: string) => string {
  const fuller = context.lenders
    .filter(({ catalog }) => hasLifeTables(catalog) && catalog.genders.includes(gender))
    .map(({ catalog, link }) => ({ link, codes: sharedPlaces(context.catalog, catalog) }));
  return (code) => {
    const lender = fuller.find(({ codes }) => codes.has(code));
    return (lender ?? context).link(ROUTES.country, {
      country_code: lender?.codes.get(code) ?? code,
      gender,
    });
  };
}

function mapFigure(
  comparison: Comparison,
  rows: Row[],
  { show, gender }: ExcessValues & { show: Show },
  context: Context,
): UnsourcedPanel {
  const { catalog } = context;
  const { choice, span, populations } = comparison;
  const { subtitle, unit, decimals } = SHOWN[show];
  const profileOf = profileLinks(gender, context);
  const hrefOf = ({ country_code }: Row): string => profileOf(country_code);
  const entryOf = (row: Row): RankingEntry => ({
    label: row.country_name,
    value: signed(row[show]!, decimals) + (show === 'p_score' ? '%' : ''),
    interval: row.incomplete ?? signedRange(row[`${show}_lower`]!, row[`${show}_upper`]!, decimals),
    href: hrefOf(row),
  });
  const known = rows.filter((row) => rankedPlaces(catalog).has(row) && row[show] != null);
  const mapped = rows.filter((row) => world().shapes.has(row.country_code));
  const { deaths, expected, excess, excess_sd, p_score } = EXCESS_COLUMNS;
  return {
    id: 'map',
    title: `Excess deaths: ${who(choice.age_group, choice.gender)}, ${span.title}`,
    subtitle: `${subtitle}. Baseline: ${baselineWords(choice.baseline, choice)}`,
    years: [yearsOf(catalog)[0]!],
    columns: [
      ...columnsOf(['country_code'], ['country_name']),
      excess,
      { ...excess_sd, hidden: true },
      p_score,
      { key: 'excess_rate', label: 'Per 100,000', format: 0, hidden: populations.places.size === 0 },
      { key: 'incomplete', label: 'Not ranked because', hidden: rows.every((row) => !row.incomplete) },
      ...hiddenColumns('rank', deaths.key, expected.key, ...BASELINES.map((kind) => `excess_${kind}`)),
      ...hiddenColumns('population', 'population_year', 'unit', 'first_day', 'last_day', 'baseline_years'),
      ...CHOICE_COLUMNS,
    ],
    rows,
    borrowed: show === 'excess_rate' && populations.source ? `Population: ${populations.source}` : undefined,
    notes: mapNotes(comparison, rows, catalog),
    undrawn: mapped.length === 0 ? 'The map shows countries, and none of these places is one.' : undefined,
    chart: {
      kind: 'map',
      size: 'full',
      ramp: 'warm',
      signed: true,
      doubt: 'not ranked',
      unit,
      decimals,
      points: mapped.map((row) => ({
        x: row.country_code,
        name: row.incomplete ? `${row.country_name} (${row.incomplete})` : row.country_name,
        y: row[show] ?? null,
        low: row[`${show}_lower`],
        high: row[`${show}_upper`],
        unreliable: row.incomplete !== undefined,
        href: hrefOf(row),
      })),
    },
    ranking: {
      title: `Highest first, ${span.title}`,
      entries: known.filter(({ rank }) => rank).map(entryOf),
      unranked: known.filter(({ rank }) => !rank).map(entryOf),
      doubt: 'Incomplete or unreliable',
    },
  };
}

/** The complete countries together, under each baseline. Places of other kinds may lie within each other, and are not added up. */
function summary(
  { choice, places, span, calendars }: Comparison,
  rows: Row[],
  values: ExcessValues & { show: Show },
  { catalog, cause, link }: Context,
): Pick<Content, 'lead' | 'totals'> {
  const peers = rankedPlaces(catalog);
  const warnings = choiceWarnings(choice, [...calendars.values()].flat());
  const complete = rows.filter((row) => peers.has(row) && !row.incomplete);
  const year = earlierEnd(places, choice);
  const sooner = year && {
    label: `End with ${year} to rank more`,
    href: link(ROUTES.excessMap, { ...values, to: `${year}-12-31` }),
  };
  const lead = (...sentences: string[]): Content['lead'] => ({
    text: [...sentences, ...warnings, ...kindWarnings(catalog)].join(' '),
    link: sooner || undefined,
  });
  if (complete.length === 0)
    return {
      lead: lead(
        `No ${peers.noun} has complete figures and a sound baseline for this choice, so none is ranked.`,
      ),
    };
  const { rank, country_name, [values.show]: value } = rows[0]!;
  const { unit, decimals } = SHOWN[values.show];
  const name = inSentence(country_name);
  // Those that are not ranked may have had more.
  const subject =
    complete.length > 1 && complete.length < rows.length ? 'Among those ranked, the excess' : 'The excess';
  const top = rank
    ? `${subject}${complete.length > 1 ? ` was highest in ${name}, at` : `${inPlace(name)} was`} ${signed(value!, decimals)}${unit === '%' ? '' : ' '}${unit}.`
    : 'No population is loaded for them, so there is no figure per 100,000.';
  if (peers.noun !== 'country' || complete.length < 2) return { lead: lead(top) };
  const codes = new Set(complete.map((row) => row.country_code));
  const members = places.filter(({ series }) => codes.has(series.country_code));
  const together = (kind: ExcessChoice['baseline']): Pick<Excess, 'excess' | 'p_score'> | undefined => {
    const totals = members.flatMap((place) => totalOf(place, kind) ?? []);
    const excess = sum(totals, (total) => total.excess);
    const p_score = (100 * excess) / sum(totals, (total) => total.expected);
    return totals.length === members.length ? { excess, p_score } : undefined;
  };
  const count = peers.count(members.length);
  const phrase = excessPhrase(together(choice.baseline)!, choice, cause);
  return {
    lead: lead(`${span.opening}, the ${count} with complete figures had ${phrase}.`, top),
    totals: BASELINES.map((baseline) => {
      const total = together(baseline);
      return {
        label: capitalized(baselineWords(baseline, choice)),
        href: link(ROUTES.excessMap, { ...values, baseline }),
        current: baseline === choice.baseline,
        value: total ? signed(total.excess) : 'None',
        detail: total
          ? `${signed(total.p_score!, 1)}% in these ${count}`
          : 'Some of these countries have no total',
      };
    }),
  };
}

export const excessMap = definePage({
  ...ROUTES.excessMap,
  ...EXCESS_PAGE,
  name: 'Excess map',
  section: 'Excess deaths',
  summary: 'Excess deaths across the world, with every country ranked.',
  borrows: lendsPopulation,
  fields: (catalog: Catalog) => ({
    show: choiceField<Show>({
      label: 'Show',
      noun: 'measure',
      options: labelledOptions(
        Object.fromEntries(Object.entries(SHOWN).map(([key, { label }]) => [key, label])),
      ),
      fallback: 'p_score',
    }),
    ...excessFields(catalog),
  }),
  // Where the dates end is left to the data.
  settle: (values, catalog) => ({ ...withExcessDefaults(values, catalog), to: values.to }),

  async build(given, context) {
    const { catalog, data, cause, signal } = context;
    const lacking = excessLacks(catalog);
    if (lacking) return lacking;
    const { gender, age_group } = given;
    const series = await data.deathsByPeriod({ gender, age_group, cause }, signal);
    const longest = excessChoice(withExcessDefaults(given, catalog));
    const to = given.to || formatDate(commonEnd(series, longest), 'date');
    const values = { ...given, to };
    const comparison = series.length > 0 && (await compared(excessChoice(values), series, context));
    if (!comparison || comparison.places.every(({ observed }) => observed.length === 0))
      return {
        defaults: { to },
        figures: [],
        lead: { text: 'The data set has no such deaths between these dates.' },
      };
    const unranked = comparison.places.map((place) => rowOf(place, comparison, context));
    const rows = rankedRows(unranked, values.show, catalog);
    return {
      ...summary(comparison, rows, values, context),
      defaults: { to },
      figures: [mapFigure(comparison, rows, values, context)],
    };
  },
});
