import { range } from 'd3-array';
import type { Figure } from '../../charts/figure.ts';
import { PER } from '../../demography/schedule.ts';
import { counted, formatNumber } from '../../format.ts';
import { type Catalog, hasRates, placeName } from '../../mortality/catalog.ts';
import { FEW_DEATHS, type Flag, type FlagCode, hasFlag, wordsOf } from '../../mortality/flags.ts';
import type { Cohort } from '../../mortality/observation.ts';
import { isMovedByChance } from '../../mortality/reliability.ts';
import { singleYears } from '../../mortality/spans.ts';
import { suppressedFlag } from '../../mortality/suppression.ts';
import { finestTiling } from '../../mortality/tiling.ts';
import { choiceField } from '../../page/field.ts';
import { definePage } from '../define.ts';
import { cells } from '../figure/marks.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { countryField, genderField } from '../form/fields.ts';
import { ROUTES } from '../routes.ts';
import { lacks } from '../words/lacks.ts';
import { placeInSentence } from '../words/naming.ts';
import { inPlace, SEX_WORDS, yearSpan } from '../words/phrases.ts';
import { warning } from '../words/warnings.ts';
import { columnLabel, heatMapStyle, surfaceYears } from './chart.ts';
import { SURFACE_VIEWS, type Surface, type SurfaceCell, type SurfaceView } from './views.ts';

const MAX_TABLE_YEARS = 12;
/** Fewer are drawn too, but the page would rather open on a data set with this many. */
const ENOUGH_YEARS = 10;
const SOURCE =
  "The UN's World Population Prospects and the Human Mortality Database have rates by age and sex for every year";

const hasAgeRates = (catalog: Catalog): boolean => hasRates(catalog) && finestTiling(catalog.ages).length > 1;

/** Every age in a few evenly spaced years. */
function excerptOf({ ages, columns }: Surface, { style, valuesAre }: SurfaceView): Figure['excerpt'] {
  const count = Math.min(columns.length, MAX_TABLE_YEARS);
  const shown = range(count).map(
    (at) => columns[Math.round((at * (columns.length - 1)) / (count - 1 || 1))]!,
  );
  const part =
    count < columns.length
      ? ` The table has ${count} of the ${columns.length} years, and the downloads have all. Choose a shorter span to see each year here.`
      : '';
  return {
    columns: [
      {
        key: 'age_group',
        label: 'Age group',
        explanation: `${valuesAre}.${part}`,
      },
      ...shown.map((column) => ({
        key: `in${column.year}`,
        label: columnLabel(column),
        format: style.decimals,
      })),
    ],
    rows: ages.map(({ label }, age) => ({
      age_group: label,
      ...Object.fromEntries(shown.map(({ year, cells }) => [`in${year}`, cells[age]!.value])),
    })),
  };
}

interface SurfaceRow extends Cohort, Pick<SurfaceCell, 'value' | 'zero'> {
  age_group: string;
  country_name: string;
  previous_year?: number;
  reason: string | null;
  flags: Flag[];
}

function flagsOf(
  { value, zero, deaths, isWithheld }: SurfaceCell,
  view: SurfaceView,
  catalog: Catalog,
): Flag[] {
  if (isWithheld) return [suppressedFlag(catalog)];
  if (value === null) return [{ code: zero ? 'zero-rate' : 'no-data' }];
  const flags: Flag[] = isMovedByChance(deaths, catalog) ? [{ code: 'few-deaths' }] : [];
  if (view === SURFACE_VIEWS.rate && value > PER) flags.push({ code: 'over-100000' });
  return flags;
}

function rowsOf(
  { columns, ages }: Surface,
  view: SurfaceView,
  { country_code, gender, cause }: Omit<Cohort, 'year'>,
  catalog: Catalog,
): SurfaceRow[] {
  const country_name = placeName(catalog, country_code);
  return columns.flatMap(({ year, previous, cells: byAge }) =>
    byAge.map((cell, age) => ({
      year,
      age_group: ages[age]!.label,
      value: cell.value,
      zero: cell.zero,
      country_code,
      country_name,
      gender,
      cause,
      previous_year: previous,
      reason:
        cell.value !== null
          ? null
          : cell.zero
            ? view.style.zeroLabel
            : cell.isWithheld
              ? 'Withheld'
              : 'No data',
      flags: flagsOf(cell, view, catalog),
    })),
  );
}

function notesOn(surface: Surface, rows: SurfaceRow[], view: SurfaceView): FigureSpec['notes'] {
  const { ages, columns } = surface;
  if (columns.length === 0)
    return [
      view === SURFACE_VIEWS.change
        ? 'A change needs rates in two years, and this choice has fewer.'
        : 'The data set has no data for this choice.',
    ];
  const flagged = rows.filter(({ flags }) => flags.length > 0);
  const count = (code: FlagCode): number => flagged.filter((row) => hasFlag(row, code)).length;
  const share = (code: FlagCode): string =>
    `${formatNumber(count(code), 0)} of ${counted(rows.length, 'cell')}`;
  const oldest = ages.at(-1)!;
  const years = surfaceYears(surface);
  return [
    count('suppressed') > 0 &&
      warning(`Withheld, for having too few deaths to show: ${share('suppressed')}.`),
    count('few-deaths') > 0 &&
      warning(
        `Rates built on fewer than ${FEW_DEATHS} deaths are unstable, and speckle the picture by chance: ${share('few-deaths')}.`,
      ),
    count('zero-rate') > 0 && `No value is given where one of the two rates is zero: ${share('zero-rate')}.`,
    years.at(-1)! - years[0]! >= years.length &&
      (view === SURFACE_VIEWS.change
        ? 'A change over several years is given as the steady yearly change that would add up to it.'
        : warning(
            `The figures are for ${years.length} separate years. Each is drawn wider than a year, and says nothing of those between.`,
          )),
    ages.some(({ from, to }) => to - from < 0.25) &&
      'Ages are drawn to scale, so the first weeks of life are a thin line at the bottom. The data table has their values.',
    !Number.isFinite(oldest.to) && `The top row is everyone aged ${oldest.from} and over.`,
    count('over-100000') > 0 && `${wordsOf({ code: 'over-100000' })}.`,
  ];
}

export const surface = definePage({
  ...ROUTES.surface,
  name: 'Surface',
  section: 'Over time',
  summary: 'Every age in every year as a heat map, where wars, epidemics and generations stand out.',
  overYears: true,
  needsSingleYears: 'a surface',
  suits: (catalog) => hasAgeRates(catalog) && singleYears(catalog, catalog.years).length >= ENOUGH_YEARS,
  fields: (catalog) => ({
    country_code: countryField(catalog),
    show: choiceField<keyof typeof SURFACE_VIEWS>({
      label: 'Measure',
      noun: 'measure',
      options: Object.entries(SURFACE_VIEWS).map(([value, { name }]) => ({ value, label: name })),
      fallback: 'rate',
    }),
    gender: genderField(catalog),
  }),
  controls: ({ show }) => ['country_code', 'show', ...(show === 'sex_ratio' ? [] : ['gender'])],
  async build({ country_code, show, gender }, context) {
    const { catalog, cause } = context;
    const view = SURFACE_VIEWS[show];
    const lacking = hasAgeRates(catalog) ? view.lacking?.(catalog) : 'no death rates by age';
    if (lacking) return lacks(lacking, SOURCE);

    const surface = await view.read(context, country_code, gender);
    const rows = rowsOf(surface, view, { country_code, gender, cause }, catalog);
    const years = rows.length > 0 ? surfaceYears(surface) : context.years;
    const isOneSex = show !== 'sex_ratio';
    const figure: FigureSpec = {
      id: 'surface',
      subject: { what: view.noun, places: [country_code], years },
      title: `${view.noun} by age${inPlace(placeInSentence(catalog, country_code))}: ${isOneSex ? `${SEX_WORDS[gender]}, ` : ''}${yearSpan(years)}`,
      subtitle: view.subtitle,
      rows,
      columns: [
        ...['year', 'age_group', 'value', 'country_code', 'country_name'],
        ...(isOneSex ? ['gender'] : []),
        ...(show === 'change' ? ['previous_year'] : []),
        'reason',
      ],
      shown: [],
      excerpt: excerptOf(surface, view),
      marks: [cells(rows, { x: 'year', zero: 'zero' })],
      style: heatMapStyle(surface, view, catalog),
      notes: notesOn(surface, rows, view),
    };
    return { figures: [figure] };
  },
});
