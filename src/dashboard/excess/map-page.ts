import { sum } from 'd3-array';
import { BASELINES } from '../../demography/excess-baseline.ts';
import { capitalized } from '../../format.ts';
import { type Catalog, hasLifeTables } from '../../mortality/catalog.ts';
import type { Gender } from '../../mortality/gender.ts';
import { choiceField } from '../../page/field.ts';
import type { Content, RankingEntry } from '../../page/page.ts';
import { formatDate } from '../../table/dates.ts';
import type { Context } from '../context.ts';
import { definePage } from '../define.ts';
import { regions } from '../figure/marks.ts';
import { rankedPlaces } from '../figure/ranking.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { ROUTES } from '../routes.ts';
import { sharedPlaces } from '../shared-places.ts';
import { inPlace, inSentence } from '../words/phrases.ts';
import {
  EXCESS_PAGE,
  type ExcessChoice,
  type ExcessValues,
  excessChoice,
  excessFields,
  excessLacks,
  excessYears,
  withExcessDefaults,
} from './choice.ts';
import { CHOICE_COLUMNS, DAY_COLUMNS, EXCESS_COLUMNS } from './columns.ts';
import {
  type Comparison,
  commonEnd,
  comparePlaces,
  earlierEnd,
  type PlaceRow,
  placeRows,
  type Show,
} from './comparison.ts';
import { mapNotes } from './map-notes.ts';
import { type Excess, totalOf } from './model.ts';
import { addsPopulation } from './population.ts';
import { excessSeries } from './series.ts';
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

/** A profile says most on a data set with life tables, which then reads these deaths too. */
function profileLinks(gender: Gender, context: Context): (code: string) => string {
  const fuller = context.others
    .filter(({ catalog }) => hasLifeTables(catalog) && catalog.genders.includes(gender))
    .map(({ catalog, link }) => ({ link, codes: sharedPlaces(context.catalog, catalog) }));
  return (code) => {
    const other = fuller.find(({ codes }) => codes.has(code));
    return (other ?? context).link(ROUTES.country, {
      country_code: other?.codes.get(code) ?? code,
      gender,
    });
  };
}

function mapFigure(
  comparison: Comparison,
  rows: PlaceRow[],
  { show, gender }: ExcessValues & { show: Show },
  context: Context,
): FigureSpec {
  const { catalog } = context;
  const { choice, span, populations } = comparison;
  const { subtitle, unit, decimals } = SHOWN[show];
  const profileOf = profileLinks(gender, context);
  const hrefOf = ({ country_code }: PlaceRow): string => profileOf(country_code);
  const entryOf = (row: PlaceRow): RankingEntry => ({
    label: row.country_name,
    value: signed(row.value!, decimals) + (show === 'p_score' ? '%' : ''),
    interval: row.incomplete ?? signedRange(row[`${show}_lower`]!, row[`${show}_upper`]!, decimals),
    href: hrefOf(row),
  });
  const known = rows.filter((row) => rankedPlaces(catalog).has(row) && row.value !== null);
  const { age_group } = choice;
  const { excess, excess_sd, p_score } = EXCESS_COLUMNS;
  return {
    id: 'map',
    subject: {
      what: 'Excess deaths',
      age_group,
      gender,
      years: [excessYears(catalog)[0]!],
      when: span.title,
    },
    subtitle: `${subtitle}. Baseline: ${baselineWords(choice.baseline, choice)}`,
    rows,
    columns: [
      ...['country_code', 'country_name', excess, excess_sd, p_score],
      { key: 'excess_rate', label: 'Per 100,000', format: 0 },
      { key: 'incomplete', label: 'Not ranked because' },
      ...['rank', 'deaths', 'expected', 'excess_trend', 'excess_held', 'excess_mean'],
      ...['population', 'population_year', ...DAY_COLUMNS, 'baseline_years', ...CHOICE_COLUMNS],
    ],
    shown: [
      ...['country_name', 'excess', 'p_score'],
      ...(populations.places.size > 0 ? ['excess_rate'] : []),
      ...(rows.some(({ flags }) => flags.length > 0) ? ['incomplete'] : []),
    ],
    marks: [
      regions(rows, {
        y: show,
        name: ({ country_name, incomplete }) =>
          incomplete ? `${country_name} (${incomplete})` : country_name,
        href: hrefOf,
      }),
    ],
    style: { size: 'full', ramp: 'warm', signed: true, unreliableLabel: 'not ranked', unit, decimals },
    notes: mapNotes(comparison, rows, catalog),
    furtherSource:
      show === 'excess_rate' && populations.source ? `Population: ${populations.source}` : undefined,
    ranking: {
      title: `Highest first, ${span.title}`,
      entries: known.filter(({ rank }) => rank).map(entryOf),
      unranked: known.filter(({ rank }) => !rank).map(entryOf),
      unrankedLabel: 'Incomplete or unreliable',
    },
  };
}

/** The complete countries together, under each baseline. Places of other kinds may lie within each other, and are not added up. */
function summary(
  { choice, places, span, calendars }: Comparison,
  rows: PlaceRow[],
  values: ExcessValues & { show: Show },
  { catalog, cause, link }: Context,
): Pick<Content, 'lead' | 'totals'> {
  const peers = rankedPlaces(catalog);
  const warnings = choiceWarnings(choice, [...calendars.values()].flat());
  const complete = rows.filter((row) => peers.has(row) && row.flags.length === 0);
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
  const { rank, country_name, value } = rows[0]!;
  const { unit, decimals } = SHOWN[values.show];
  const name = inSentence(country_name);
  // The places that are not ranked may have had more.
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
  alsoReads: addsPopulation,
  fields: (catalog: Catalog) => ({
    show: choiceField<Show>({
      label: 'Show',
      noun: 'measure',
      options: Object.entries(SHOWN).map(([value, { label }]) => ({ value, label })),
      fallback: 'p_score',
    }),
    ...excessFields(catalog),
  }),
  // Where the dates end is left to the data.
  adjust: (values, catalog) => ({ ...withExcessDefaults(values, catalog), to: values.to }),

  async build(given, context) {
    const { catalog, cause } = context;
    const lacking = excessLacks(catalog);
    if (lacking) return lacking;
    const { gender, age_group } = given;
    const series = await excessSeries({ gender, age_group, cause }, context);
    const longest = excessChoice(withExcessDefaults(given, catalog));
    const to = given.to || formatDate(commonEnd(series, longest), 'date');
    const values = { ...given, to };
    const comparison = series.length > 0 && (await comparePlaces(excessChoice(values), series, context));
    if (!comparison || comparison.places.every(({ observed }) => observed.length === 0))
      return {
        defaults: { to },
        figures: [],
        lead: { text: 'The data set has no such deaths between these dates.' },
      };
    const rows = placeRows(comparison, values.show, context);
    return {
      ...summary(comparison, rows, values, context),
      defaults: { to },
      figures: [mapFigure(comparison, rows, values, context)],
    };
  },
});
