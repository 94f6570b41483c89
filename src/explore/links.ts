import { sum } from 'd3-array';
import { positionOf } from '../engine/columns.ts';
import type { Result } from '../engine/engine.ts';
import { counted } from '../format.ts';
import { type LinkParams, queryString } from '../page/form.ts';
import type { Link } from '../page/page.ts';
import type { Cell } from '../table/table.ts';
import { describeFilters } from './caption.ts';
import { filterOn, filterParams } from './filter-params.ts';
import type { ExploreForm } from './form.ts';

/** These are the links in a page of rows. Each list runs over the table's columns. */
export interface TableLinks {
  hint: string;
  headings: { href?: string; sorted?: 'ascending' | 'descending' }[];
  cells: (string | undefined)[][];
}

/** Every link repeats the whole query, so these bound the page's size. Servers also refuse long addresses. */
const MAX_ADDRESS_LENGTH = 4000;
const MAX_LINKED_TEXT = 200;
const CELL_LINK_BYTES = 150_000;

export const exploreAddress = (params: LinkParams): string => `/explore${queryString(params)}`;

const without = (params: LinkParams, names: RegExp): LinkParams =>
  Object.fromEntries(Object.entries(params).filter(([name]) => !names.test(name)));

const withoutRow = (params: LinkParams, row: string): LinkParams =>
  without(params, new RegExp(`^${row}(_|$)`));

/** Adds a filter on one value to `address`, in the free row of filters named `row`. */
export function filterLink(address: string, row: string, column: string, cell: Cell): string | undefined {
  if (typeof cell === 'string' && cell.length > MAX_LINKED_TEXT) return undefined;
  return `${address}&${queryString(filterParams(row, filterOn(column, cell))).slice(1)}`;
}

/** Gives each filter in words, with the address that lacks it. */
export function removableFilters({ filters, builder }: ExploreForm, params: LinkParams): Link[] {
  const labels = [...filters].map(([row, filter]) => [row, describeFilters([filter])] as const);
  if (builder.query.dropMissing) labels.push(['complete', 'no value is missing']);
  return labels.map(([row, label]) => ({ label, href: exploreAddress(withoutRow(params, row)) }));
}

function headingsOf(
  { builder }: ExploreForm,
  { columns }: Result,
  params: LinkParams,
): TableLinks['headings'] {
  const { sort: [first] = [], limit } = builder.query;
  // `top` always puts the highest first, so its count becomes a plain limit.
  const unsorted = { ...without(params, /^(sort\d|top$)/), limit };
  const unordered = new Set(builder.resultColumns.flatMap(({ name, flaw }) => (flaw ? name : [])));
  return columns.map(({ name }) => {
    if (unordered.has(name)) return {};
    const sorted = first?.column !== name ? undefined : first.descending ? 'descending' : 'ascending';
    const order = sorted === 'ascending' ? 'desc' : undefined;
    return { sorted, href: `${exploreAddress({ ...unsorted, sort1: name, sort1_order: order })}#rows` };
  });
}

export function tableLinks(form: ExploreForm, shown: Result, params: LinkParams): TableLinks {
  const sortingOnly = (hint: string): TableLinks => ({
    hint: `Click a heading to sort. ${hint}`.trim(),
    headings: headingsOf(form, shown, params),
    cells: [],
  });
  if (exploreAddress(params).length > MAX_ADDRESS_LENGTH)
    return {
      hint: 'This query is too long for links. Sort and filter with the form.',
      headings: [],
      cells: [],
    };
  const { groupBy = [], aggregates, where = [] } = form.builder.query;
  const settled = where.filter(({ op }) => op === '=' || op === 'is missing').map(({ column }) => column);
  const open = shown.columns
    .map(({ name }) => name)
    .filter((name) => (!aggregates || groupBy.includes(name)) && !settled.includes(name));
  if (open.length === 0) return sortingOnly('');
  const row = form.freeFilterRow;
  if (!row)
    return sortingOnly(
      `The form holds ${counted(where.length, 'filter')} at most, so remove one to filter by a click.`,
    );

  const address = exploreAddress(withoutRow(params, row));
  const links = new Map<string, (string | undefined)[]>();
  let bytes = 0;
  for (const name of open) {
    if (bytes > CELL_LINK_BYTES) break;
    const at = positionOf(shown.columns, name);
    const column = shown.rows.map((cells) => filterLink(address, row, name, cells[at] ?? null));
    links.set(name, column);
    bytes += sum(column, (link) => link?.length);
  }
  const reach = links.size < open.length ? ` From ${open[links.size]} on, filter with the form.` : '';
  return {
    hint: `Click ${aggregates ? 'a group' : 'a value'} to keep only its rows, or a heading to sort.${reach}`,
    headings: headingsOf(form, shown, params),
    cells: shown.rows.map((_, at) => shown.columns.map(({ name }) => links.get(name)?.[at])),
  };
}
