import { range } from 'd3-array';
import type { Figure, FigureColumn } from '../../charts/figure.ts';
import { PER } from '../../demography/schedule.ts';
import { counted, formatNumber } from '../../format.ts';
import { type Catalog, hasRates, placeName } from '../../mortality/catalog.ts';
import { FEW_DEATHS } from '../../mortality/observation.ts';
import { finestTiling } from '../../mortality/tiling.ts';
import { choiceField } from '../../page/field.ts';
import { columnsOf } from '../columns.ts';
import { definePage } from '../define.ts';
import { causeField, countryField, genderField } from '../fields.ts';
import { mayBeCounted } from '../figure-kind.ts';
import { lacks } from '../lacks.ts';
import { OVER_100_000 } from '../notes.ts';
import { ROUTES } from '../routes.ts';
import { inPlace, inSentence, SEX_WORDS, yearSpan } from '../wording.ts';
import { columnLabel, surfaceChart, yearsOf } from './chart.ts';
import { SURFACE_VIEWS, type Surface, type SurfaceCell, type SurfaceView } from './views.ts';

const MAX_TABLE_YEARS = 12;
/** Fewer are drawn too, but the page would rather open on a data set with this many. */
const ENOUGH_YEARS = 10;
const SOURCE =
  "The UN's World Population Prospects and the Human Mortality Database have rates by age and sex for every year";

const hasAgeRates = (catalog: Catalog): boolean => hasRates(catalog) && finestTiling(catalog.ages).length > 1;

/** Every age in a few evenly spaced years. */
function excerptOf({ ages, columns }: Surface, { style }: SurfaceView): Figure['excerpt'] {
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
        explanation: `${style.scaleTitle.replace(', log scale', '')}.${part}`,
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

function notesOn(surface: Surface, view: SurfaceView, catalog: Catalog): string[] {
  const { ages, columns } = surface;
  if (columns.length === 0)
    return [
      view === SURFACE_VIEWS.change
        ? 'A change needs rates in two years, and this choice has fewer.'
        : 'The data set has no data for this choice.',
    ];
  const count = (test: (cell: SurfaceCell) => boolean): number =>
    columns.reduce((sum, { cells }) => sum + cells.filter(test).length, 0);
  const share = (part: number): string =>
    `${formatNumber(part, 0)} of ${counted(ages.length * columns.length, 'cell')}`;
  const few = mayBeCounted(catalog) ? count(({ value, deaths }) => value !== null && deaths < FEW_DEATHS) : 0;
  const zeros = count(({ zero, value }) => zero && value === null);
  const oldest = ages.at(-1)!;
  const years = yearsOf(surface);
  return [
    few > 0 &&
      `Rates built on fewer than ${FEW_DEATHS} deaths are unstable, and speckle the picture by chance: ${share(few)}.`,
    zeros > 0 && `No value is given where one of the two rates is zero: ${share(zeros)}.`,
    years.at(-1)! - years[0]! >= years.length &&
      (view === SURFACE_VIEWS.change
        ? 'A change over several years is given as the steady yearly change that would add up to it.'
        : `The figures are for ${years.length} separate years. Each is drawn wider than a year, and says nothing of those between.`),
    ages.some(({ from, to }) => to - from < 0.25) &&
      'Ages are drawn to scale, so the first weeks of life are a thin line at the bottom. The data table has their values.',
    !Number.isFinite(oldest.to) && `The top row is everyone aged ${oldest.from} and over.`,
    view === SURFACE_VIEWS.rate && count(({ value }) => value! > PER) > 0 && OVER_100_000,
  ].filter((note) => note !== false);
}

export const surface = definePage({
  ...ROUTES.surface,
  name: 'Surface',
  section: 'Over time',
  summary: 'Every age in every year as a heat map, where wars, epidemics and generations stand out.',
  overYears: true,
  suits: (catalog) => hasAgeRates(catalog) && catalog.years.length >= ENOUGH_YEARS,
  fields: (catalog) => ({
    country_code: countryField(catalog),
    show: choiceField<keyof typeof SURFACE_VIEWS>({
      label: 'Measure',
      noun: 'measure',
      options: Object.entries(SURFACE_VIEWS).map(([value, { name }]) => ({ value, label: name })),
      fallback: 'rate',
    }),
    gender: genderField(catalog),
    cause: causeField(catalog),
  }),
  shown: ({ show }) => ['country_code', 'show', ...(show === 'sex_ratio' ? [] : ['gender'])],
  async build({ country_code, show, gender, cause }, context) {
    const { catalog } = context;
    const view = SURFACE_VIEWS[show];
    const lacking = hasAgeRates(catalog) ? view.lacking?.(catalog) : 'no death rates by age';
    if (lacking) return lacks(lacking, SOURCE);

    const surface = await view.read(context, country_code, gender);
    const country_name = placeName(catalog, country_code);
    const rows: Figure['rows'] = [];
    for (const { year, previous, cells } of surface.columns)
      cells.forEach(({ value, zero }, age) => {
        const reason = value !== null ? null : zero ? view.style.zeroLabel : 'No data';
        const age_group = surface.ages[age]!.label;
        rows.push({
          year,
          age_group,
          value,
          country_code,
          country_name,
          gender,
          cause,
          previous_year: previous,
          reason,
        });
      });
    const isOneSex = show !== 'sex_ratio';
    const columns: FigureColumn[] = [
      ...columnsOf([], ['year', 'age_group']),
      { key: 'value', label: view.name },
      ...columnsOf([], ['country_code', 'country_name']),
      ...columnsOf([], isOneSex ? ['gender'] : []),
      ...(show === 'change' ? [{ key: 'previous_year', label: 'Since' }] : []),
      { key: 'reason', label: 'Why there is no value' },
    ];
    const when = yearSpan(rows.length > 0 ? yearsOf(surface) : context.years);
    const figure = {
      id: 'surface',
      title: `${view.noun} by age${inPlace(inSentence(context.placeName(country_code)))}: ${isOneSex ? `${SEX_WORDS[gender]}, ` : ''}${when}`,
      subtitle: view.subtitle,
      columns,
      rows,
      excerpt: excerptOf(surface, view),
      chart: surfaceChart(surface, view, catalog),
      notes: notesOn(surface, view, catalog),
    };
    return { figures: [figure] };
  },
});
