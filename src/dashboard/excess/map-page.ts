import { type Catalog, hasLifeTables } from '../../mortality/catalog.ts';
import { flagOf, wordsOf } from '../../mortality/flags.ts';
import type { Gender } from '../../mortality/gender.ts';
import { choiceField } from '../../page/field.ts';
import type { RankingEntry } from '../../page/page.ts';
import type { Context } from '../context.ts';
import { definePage } from '../define.ts';
import { regions } from '../figure/marks.ts';
import { nameOnMap, rankedPlaces, rankingEntries } from '../figure/ranking.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { atLevel, levelFields } from '../form/level-field.ts';
import { ROUTES } from '../routes.ts';
import { sharedPlaces } from '../shared-places.ts';
import {
  baselinesOf,
  EXCESS_PAGE,
  type ExcessValues,
  excessFields,
  excessLacks,
  excessYears,
  withExcessDefaults,
} from './choice.ts';
import { CHOICE_COLUMNS, DAY_COLUMNS, excessColumns } from './columns.ts';
import { type Comparison, type PlaceRow, placeRows, SHOWN, type Show } from './comparison.ts';
import { mapNotes } from './map-notes.ts';
import { hasClearHighest, mapSummary, sharesShortBaseline } from './map-summary.ts';
import { addsPopulation } from './population.ts';
import { readComparison } from './read.ts';
import { baselineWords, signed, signedRange } from './wording.ts';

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

function lacksSome(row: PlaceRow): string | undefined {
  const flag = flagOf(row, 'nearly-complete');
  return flag && wordsOf(flag);
}

const withoutShortBaseline = (row: PlaceRow): PlaceRow => ({
  ...row,
  flags: row.flags.filter(({ code }) => code !== 'short-baseline'),
});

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
  const nameWith = (row: PlaceRow, remark?: string): string =>
    nameOnMap(row, catalog) + (remark ? ` (${remark})` : '');
  const entryOf = (row: PlaceRow): RankingEntry => ({
    label: nameWith(row, lacksSome(row)),
    value: signed(row.value!, decimals) + (show === 'p_score' ? '%' : ''),
    interval: row.incomplete ?? signedRange(row[`${show}_lower`]!, row[`${show}_upper`]!, decimals),
    href: hrefOf(row),
  });
  const known = rows.filter((row) => rankedPlaces(catalog).has(row) && row.value !== null);
  const { age_group } = choice;
  const { excess, excess_sd, p_score } = excessColumns(rows);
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
      {
        key: 'excess_rate',
        label: 'Per 100,000',
        format: 0,
        keepsBounds: excess.keepsBounds && populations.places.size > 0,
      },
      { key: 'incomplete', label: 'Not ranked because' },
      ...['rank', 'deaths', 'expected', 'excess_trend', 'excess_held', 'excess_mean'],
      ...['population', 'population_year', ...DAY_COLUMNS, 'baseline_years', ...CHOICE_COLUMNS],
    ],
    lastColumns: baselinesOf(catalog).includes('adjusted') ? ['excess_adjusted'] : [],
    shown: [
      ...['country_name', 'excess', 'p_score'],
      ...(populations.places.size > 0 ? ['excess_rate'] : []),
      ...(rows.some(({ incomplete }) => incomplete) ? ['incomplete'] : []),
    ],
    marks: [
      regions(
        sharesShortBaseline(rows, catalog) ? rows.map(withoutShortBaseline) : rows,
        {
          y: show,
          name: (row) => nameWith(row, row.incomplete ?? lacksSome(row)),
          href: hrefOf,
        },
        catalog,
      ),
    ],
    style: {
      size: 'full',
      ramp: 'warm',
      signed: true,
      unreliableLabel: 'not ranked',
      unit,
      decimals,
      noExtremes: !hasClearHighest(rows, show),
    },
    notes: mapNotes(comparison, rows, catalog),
    furtherSource:
      show === 'excess_rate' && populations.source ? `Population: ${populations.source}` : undefined,
    ranking: {
      title: `Highest first, ${span.title}`,
      ...rankingEntries(
        known.filter(({ rank }) => rank),
        known.filter(({ rank }) => !rank),
        entryOf,
      ),
      unrankedLabel: 'Incomplete or unreliable',
    },
  };
}

export const excessMap = definePage({
  ...ROUTES.excessMap,
  ...EXCESS_PAGE,
  name: 'Excess map',
  section: 'Excess deaths',
  summary: 'Excess deaths on a map, with every place ranked.',
  alsoReads: addsPopulation,
  fields: (catalog: Catalog) => ({
    show: choiceField<Show>({
      label: 'Show',
      noun: 'measure',
      options: Object.entries(SHOWN).map(([value, { label }]) => ({ value, label })),
      fallback: 'p_score',
    }),
    ...excessFields(catalog),
    ...levelFields(catalog),
  }),
  // Where the dates end is left to the data.
  adjust: (values, catalog) => ({ ...withExcessDefaults(values, catalog), to: values.to }),

  async build(given, whole) {
    const context = atLevel(whole, given.place_level);
    const { catalog } = context;
    const lacking = excessLacks(catalog);
    if (lacking) return lacking;
    const { to, comparison } = await readComparison(given, context);
    const values = { ...given, to };
    if (!comparison || comparison.places.every(({ observed }) => observed.length === 0))
      return {
        defaults: { to },
        figures: [],
        lead: { text: 'The data set has no such deaths between these dates.' },
      };
    const rows = placeRows(comparison, values.show, context);
    return {
      ...mapSummary(comparison, rows, values, context),
      defaults: { to },
      figures: [mapFigure(comparison, rows, values, context)],
    };
  },
});
