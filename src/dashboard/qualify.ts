import { hasValues } from '../charts/describe.ts';
import type { Figure } from '../charts/figure.ts';
import { intervalDecimals, listed } from '../format.ts';
import { type Catalog, hasRates } from '../mortality/catalog.ts';
import { CAUTIONS } from '../mortality/measures/measure.ts';
import { ALL_CAUSES } from '../mortality/observation.ts';
import type { PanelColumn } from '../page/page.ts';
import { isProjected, kindIn, kindWording, withProjections } from './figure-kind.ts';
import { hasPublishedBounds, hasSamplingBounds } from './intervals.ts';
import { lackOfWholeYears, periodNotes } from './period-notes.ts';
import { placeKinds } from './ranked-places.ts';
import { hasOnlyStandardized } from './shown-metrics.ts';

type Unsourced = Omit<Figure, 'source'> & { years?: number[]; undrawn?: string };

/** Enough that no row's bounds read the same. */
function boundDecimals(rows: Unsourced['rows'], key: string, decimals: number): number {
  const [lower, upper] = [`${key}_lower`, `${key}_upper`];
  let most = decimals;
  for (const { [lower]: low, [upper]: high } of rows)
    if (typeof low === 'number' && typeof high === 'number')
      most = Math.max(most, intervalDecimals(low, high, decimals));
  return most;
}

/** Programs count on the places of older columns, so all but a publisher's bounds, `cause` and `derived` are appended. */
function allColumns({ columns, rows }: Unsourced, catalog: Catalog): PanelColumn[] {
  const has = (wanted: string): boolean => columns.some(({ key }) => key === wanted);
  const isWanted = ({ key }: PanelColumn): boolean => !has(key) && rows.some((row) => row[key] != null);
  const uniform = (key: string): boolean => rows.every((row) => row[key] === rows[0]![key]);
  const bounds = (published: boolean): PanelColumn[] =>
    columns
      .filter(({ key }) => hasPublishedBounds(key, catalog) === published)
      .flatMap(({ key, format, hidden }) =>
        ['Lower', 'Upper'].map((end) => ({
          key: `${key}_${end.toLowerCase()}`,
          label: `${end} ${hasSamplingBounds(key, catalog) ? '95%' : 'bound'}`,
          format: typeof format === 'number' && !hidden ? boundDecimals(rows, key, format) : format,
          hidden,
          follows: key,
          appended: !published || (key !== 'deaths' && key !== 'rate'),
        })),
      );
  const cause = catalog.causes.some((name) => name !== ALL_CAUSES)
    ? [{ key: 'cause', label: 'Cause', hidden: true }]
    : [];
  const kinds = [
    { key: 'figure_kind', label: 'Kind of figure' },
    ...(has('country_code') ? [{ key: 'place_kind', label: 'Kind of place' }] : []),
  ];
  const remarks = [
    { key: 'withheld', label: 'No interval because' },
    ...(rows.some(({ caution }) => caution === CAUTIONS.rounded)
      ? [{ key: 'caution', label: 'Caution' }]
      : []),
  ].map((column) => ({ ...column, hidden: true, appended: true }));
  return [
    ...columns.filter(({ appended }) => !appended),
    ...[...bounds(true), ...cause, { key: 'derived', label: 'Derived as' }].filter(isWanted),
    ...kinds.map((column) => ({ ...column, hidden: uniform(column.key), appended: true })),
    ...[...bounds(false), ...remarks].filter(isWanted),
    ...columns.filter(({ appended }) => appended),
  ];
}

/** What the files lack, where it is so much that some pages stay empty. */
export function whatIsLacking(catalog: Catalog): string | undefined {
  const partial = lackOfWholeYears(catalog);
  if (partial) return partial;
  if (hasOnlyStandardized(catalog))
    return "This data set has only the publisher's age-standardized rates. Deaths, crude rates and figures by age cannot be worked out from them.";
  if (!catalog.figures.includes('deaths')) return 'This data set has rates only, and no counts of deaths.';
  if (hasRates(catalog)) return undefined;
  return catalog.figures.includes('standardized')
    ? 'This data set has counts and age-standardized rates, and no crude rates or populations.'
    : 'This data set has counts only, and no rates or populations.';
}

const isBlank = ({ rows, chart, undrawn }: Unsourced): boolean =>
  rows.length === 0 || (chart !== undefined && !undrawn && !hasValues(chart));

function extraNotes(figure: Unsourced, catalog: Catalog): string[] {
  const { rows, columns } = figure;
  const codes = new Set(rows.map((row) => row.country_code));
  const sums = catalog.sums.filter(({ code }) => codes.has(code));
  const totals = rows.filter((row) => row.derived && !sums.some(({ code }) => code === row.country_code));
  const ways = [...new Set(totals.map(({ derived }) => String(derived)))];
  const showsTotals = columns.some(({ key, hidden }) => !hidden && (key === 'deaths' || key === 'rate'));
  return [
    ...sums.map(
      ({ name, members }) =>
        `${name} is not the publisher's figure, but the sum of the ${members.length} countries there that have deaths in every year.`,
    ),
    showsTotals &&
      ways.length > 0 &&
      `The file lacks these totals, so they are derived from a complete set of parts (${listed(ways)}). A derived rate is total deaths ÷ total population.`,
    showsTotals &&
      rows.some(
        ({ derived, rate, year }) => derived && rate === null && !isProjected(catalog, Number(year)),
      ) &&
      hasRates(catalog) &&
      'A derived total has no rate where a part has no deaths to tell its population.',
    isBlank(figure) && whatIsLacking(catalog),
  ].filter((note) => typeof note === 'string');
}

/** Adds what depends on the data set: the kinds of figure and place, the cause, intervals, derived totals, and what the files lack. */
export function qualified<F extends Unsourced>(
  figure: F,
  catalog: Catalog,
  chosenCause: string | undefined,
  chosen: Record<string, unknown> = {},
): F {
  const isByCause = figure.columns.some(({ key }) => key === 'cause');
  const cause = (!isByCause && figure.rows[0]?.cause) || ALL_CAUSES;
  const ignored = figure.rows.length > 0 && chosenCause !== undefined && chosenCause !== cause;
  const kinds = placeKinds(catalog);
  // Several times as fast as a spread, which tells on a table of 20,000 rows.
  const rows = figure.rows.map((row) =>
    Object.assign({}, row, {
      figure_kind: row.figure_kind ?? kindIn(catalog, figure.years ?? [Number(row.year)]),
      place_kind: kinds.get(String(row.country_code)),
    }),
  );
  const kind = kindWording(catalog, figure.years ?? figure.rows.map(({ year }) => Number(year)));
  const columns = allColumns({ ...figure, rows }, catalog);
  // A downloaded picture has no notes to say what its bands are.
  const drawsIntervals =
    columns.some(({ follows, hidden }) => follows && !hidden && hasSamplingBounds(follows, catalog)) &&
    figure.chart?.kind !== 'map' &&
    figure.chart?.points.some(({ low }) => low != null);
  return {
    ...figure,
    title: (cause === ALL_CAUSES ? figure.title : `${cause}. ${figure.title}`) + kind.title,
    subtitle: figure.subtitle + (drawsIntervals ? ', with 95% intervals' : '') + kind.subtitle,
    columns,
    rows,
    chart: figure.chart && withProjections(figure.chart, catalog),
    notes: [
      ...(ignored ? [`This counts deaths from all causes, not from ${chosenCause} alone.`] : []),
      ...(isBlank(figure) ? [] : kind.notes),
      ...figure.notes,
      ...periodNotes(figure, catalog, chosen),
      ...extraNotes(figure, catalog),
    ],
  };
}
