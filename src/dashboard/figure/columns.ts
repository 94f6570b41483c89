// The columns of a figure's downloads. Programs count on their order, so a new one goes last.

import { capitalized, intervalDecimals } from '../../format.ts';
import { type Catalog, placeWithCode, rankedLevel } from '../../mortality/catalog.ts';
import type { MortalityData } from '../../mortality/data.ts';
import { type Flag, type FlagCode, wordsOf } from '../../mortality/flags.ts';
import { hasPublishedBounds, hasSamplingBounds } from '../../mortality/intervals.ts';
import type { Metric } from '../../mortality/metric.ts';
import { METRICS } from '../../mortality/metrics.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { LEVELS } from '../../mortality/place-levels.ts';
import { firstYearOf, hasSpans } from '../../mortality/spans.ts';
import type { PanelColumn } from '../../page/page.ts';
import type { Cell } from '../../table/table.ts';

/** A figure's row, with every flag that it has and its kind. */
export type FullRow = { cells: Record<string, Cell | undefined>; flags: Flag[]; kind: string };

export interface Column extends PanelColumn {
  /** By default, its cell is the row's own under the same key. */
  read?(row: FullRow, catalog: Catalog): Cell | undefined;
  /** Whether the figure has this column. By default it always does. */
  isPresent?(rows: FullRow[], cells: (Cell | undefined)[], catalog: Catalog): boolean;
  /** Downloads have the columns of its bounds even where those are empty, as they were released. */
  keepsBounds?: boolean;
}

/** A bare key is one of the usual columns, or else one that only downloads have. */
export type ColumnSpec = string | Column;

const anyCell: Column['isPresent'] = (_, cells) => cells.some((cell) => cell != null);

/** A column that holds the words of the first of these flags that a row has. */
const inWords = (key: string, label: string, codes: FlagCode[]): Column => ({
  key,
  label,
  isPresent: anyCell,
  read({ flags }) {
    if (flags.length === 0) return null;
    for (const code of codes) for (const flag of flags) if (flag.code === code) return wordsOf(flag);
    return null;
  },
});

const ROUNDING: FlagCode[] = ['rounded', 'rounded-rate'];

/** The columns that say in words what the flags of a metric's values say. */
export const FLAGS_IN_WORDS: Column[] = [
  inWords('withheld', 'No interval because', [
    'interval-no-counts',
    'interval-few-deaths',
    'interval-few-people',
    'interval-too-wide',
  ]),
  {
    ...inWords('caution', 'Caution', [
      ...ROUNDING,
      'unknown-ages',
      'early-open-group',
      'pooled-ages',
      'unknown-growth',
      'merged-ages',
    ]),
    isPresent: (rows) => rows.some(({ flags }) => flags.some(({ code }) => ROUNDING.includes(code))),
  },
];

const USUAL: Record<string, Omit<Column, 'key'>> = {
  country_code: { label: 'Code' },
  country_name: { label: 'Country' },
  year: { label: 'Year', format: 'plain' },
  age_group: { label: 'Age group' },
  gender: { label: 'Sex' },
  cause: { label: 'Cause' },
  population: { label: 'Population', format: 0 },
  ...Object.fromEntries(
    METRICS.map(({ key, heading, decimals }) => [key, { label: heading, format: decimals }]),
  ),
};

export const IDENTITY = ['country_code', 'country_name', 'year', 'age_group', 'gender'];

/** The columns of a metric's values. Downloads have no subtitle, so each row names the standard or the reference. */
export function metricColumns(
  { key, against, standard, reference = 'all places' }: Metric & { standard?: string; reference?: string },
  identity: string[] = IDENTITY,
): { columns: ColumnSpec[]; laterColumns: ColumnSpec[] } {
  const name = against && { standard, reference }[against];
  return {
    columns: [...new Set([...identity, 'deaths', 'rate', key])],
    laterColumns: [...FLAGS_IN_WORDS, ...(name ? [{ key: against, label: against, read: () => name }] : [])],
  };
}

/** Enough decimals that no row's bounds read the same. */
function boundDecimals(rows: FullRow[], key: string, decimals: number): number {
  const [lower, upper] = [`${key}_lower`, `${key}_upper`];
  let most = decimals;
  for (const { cells } of rows)
    if (typeof cells[lower] === 'number' && typeof cells[upper] === 'number')
      most = Math.max(most, intervalDecimals(cells[lower], cells[upper], decimals));
  return most;
}

function boundsOf({ key, format, hidden, keepsBounds }: Column, rows: FullRow[], catalog: Catalog): Column[] {
  const isEmpty = keepsBounds && rows.every(({ cells }) => cells[`${key}_lower`] == null);
  return ['Lower', 'Upper'].map((end) => ({
    key: `${key}_${end.toLowerCase()}`,
    label: `${end} ${hasSamplingBounds(key, catalog) ? '95%' : 'bound'}`,
    format: typeof format === 'number' && !hidden ? boundDecimals(rows, key, format) : format,
    hidden: hidden || isEmpty,
    follows: key,
    isPresent: keepsBounds ? undefined : anyCell,
  }));
}

const CAUSE: Column = {
  key: 'cause',
  label: 'Cause',
  hidden: true,
  isPresent: (rows, cells, catalog) =>
    catalog.causes.some((name) => name !== ALL_CAUSES) && anyCell(rows, cells, catalog),
};
const DERIVED = inWords('derived', 'Derived as', ['derived']);
const WARNING: Column = { key: 'warning', label: 'Warning', hidden: true, isWarning: true };
const FIGURE_KIND: Column = { key: 'figure_kind', label: 'Kind of figure', read: ({ kind }) => kind };
const PLACE_KIND: Column = {
  key: 'place_kind',
  label: 'Kind of place',
  read: ({ cells }, catalog) => placeWithCode(catalog, cells.country_code as string)?.kind,
};
const CODES: Column = {
  key: 'flags',
  label: 'Flags',
  hidden: true,
  read: ({ flags }) => (flags.length === 0 ? '' : [...new Set(flags.map(({ code }) => code))].join(' ')),
};

const YEAR_FROM: Column = {
  key: 'year_from',
  label: 'First year',
  format: 'plain',
  hidden: true,
  read: ({ cells: { year } }, catalog) => (typeof year === 'number' ? firstYearOf(catalog, year) : null),
};

const groupColumns = ({ catalog, groups }: MortalityData): Column[] =>
  catalog.groups.map(({ key, label }) => ({ key, label, hidden: true, read: () => groups[key] }));

interface Declared {
  columns: ColumnSpec[];
  laterColumns?: ColumnSpec[];
  lastColumns?: ColumnSpec[];
  shown: string[];
}

/** Every column that a figure can have, in the released order. */
function releasedColumns(declared: Declared, rows: FullRow[], data: MortalityData): Column[] {
  const { catalog, provenance } = data.contents;
  const resolve = (spec: ColumnSpec): Column => {
    const column = typeof spec === 'string' ? { key: spec, label: spec, ...USUAL[spec] } : spec;
    if (column.label === 'Country') column.label = capitalized(LEVELS[rankedLevel(catalog)].noun);
    return { ...column, hidden: !declared.shown.includes(column.key) };
  };
  const [own, later] = [declared.columns.map(resolve), (declared.laterColumns ?? []).map(resolve)];
  const bounds = (areWanted: (key: string) => boolean): Column[] =>
    own.filter(({ key }) => areWanted(key)).flatMap((column) => boundsOf(column, rows, catalog));
  const isPublished = (key: string): boolean => hasPublishedBounds(key, catalog);
  const shared = [
    ...bounds((key) => key === 'deaths' && isPublished(key)),
    ...bounds((key) => key === 'rate' && isPublished(key)),
    CAUSE,
    DERIVED,
    ...(provenance.warning === undefined ? [] : [WARNING]),
    ...bounds((key) => key === 'standardized_rate' && isPublished(key)),
    FIGURE_KIND,
    ...(own.some(({ key }) => key === 'country_code') ? [PLACE_KIND] : []),
    ...bounds((key) => !isPublished(key)),
  ];
  const isOwn = ({ key }: Column): boolean => [...own, ...later].some((column) => column.key === key);
  const hasYearFrom = hasSpans(catalog) && own.some(({ key }) => key === 'year');
  return [
    ...own,
    ...shared.filter((column) => !isOwn(column)),
    ...later,
    CODES,
    ...groupColumns(data),
    ...(hasYearFrom ? [YEAR_FROM] : []),
    ...(declared.lastColumns ?? []).map(resolve),
  ];
}

/** A figure's table, with plain cells under its columns and nothing else. */
export function tableOf(
  declared: Declared,
  rows: FullRow[],
  data: MortalityData,
): { columns: PanelColumn[]; rows: Record<string, Cell>[] } {
  const { catalog } = data;
  const columns: PanelColumn[] = [];
  const cellsByColumn: (Cell | undefined)[][] = [];
  for (const { read, isPresent, ...column } of releasedColumns(declared, rows, data)) {
    const cells = rows.map((row) => (read ? read(row, catalog) : row.cells[column.key]));
    if (isPresent && !isPresent(rows, cells, catalog)) continue;
    // A kind is worth a column of the page's table only where it varies.
    const isKind = column.key === FIGURE_KIND.key || column.key === PLACE_KIND.key;
    columns.push(isKind ? { ...column, hidden: cells.every((cell) => cell === cells[0]) } : column);
    cellsByColumn.push(cells);
  }
  // Filling copies of one row takes a quarter of the time of adding keys to empty ones.
  const blank: Record<string, Cell> = Object.fromEntries(columns.map(({ key }) => [key, null]));
  const plainRows = rows.map((_, row) => {
    const plain = { ...blank };
    for (let at = 0; at < columns.length; at++) plain[columns[at]!.key] = cellsByColumn[at]![row] ?? null;
    return plain;
  });
  return { columns, rows: plainRows };
}
