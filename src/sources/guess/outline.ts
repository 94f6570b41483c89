// A file's first rows, with the use of each column and the labels that have or need a meaning. It is plain JSON for the page.
import { range } from 'd3-array';
import { distinctBy } from '../../distinct.ts';
import { shortened } from '../../format.ts';
import { type LoadedTable, lineOfRow } from '../../ingest/report.ts';
import { cellReader } from '../../table/read.ts';
import { type Cell, findColumn } from '../../table/table.ts';
import { labelsIn } from '../canonical/columns.ts';
import {
  ACROSS_ROLES,
  type AcrossRole,
  type FigureRole,
  type LabelRole,
  ROLE_NAMES,
  type Use,
} from '../recipe/roles.ts';
import type { FileRecipe, Heading } from '../recipe/schema.ts';
import type { Draft } from './draft.ts';

const MAX_OUTLINED_COLUMNS = 120;
const ROWS = 6;
const MAX_TEXT_LENGTH = 60;
/** A column with more labels than this has only those listed that need a meaning. */
const MAX_LISTED_LABELS = 25;
const MAX_OPEN_LABELS = 130;
const MAX_VALUES = 300;

export interface OutlinedColumn {
  name: string;
  use: Use;
  /** What its heading was read as, where it goes by that. */
  heading?: string[];
  /** What its values are, where it goes by its heading. */
  measure?: FigureRole;
  /** It divides the rows and has no use yet. These are its values, of which one may be kept. */
  values?: string[];
}

export interface OutlinedLabel {
  role: LabelRole;
  label: string;
  meaning?: string;
  isOpen?: boolean;
}

export interface Outline {
  file: string;
  /** A publisher's layout says what the columns are. */
  layout?: string;
  columns: OutlinedColumn[];
  hiddenColumns: number;
  rows: { line: number; cells: Cell[] }[];
  labels: OutlinedLabel[];
  /** The lines above its header. */
  title: string[];
  /** What the recipe says of every row. */
  every?: FileRecipe['every'];
}

const rolesOf = (heading: Heading): AcrossRole[] => ACROSS_ROLES.filter((role) => heading[role]);

/** A heading that is just a month, say, has a choice of its own. */
const isOneLabel = (heading: Heading): boolean => {
  const [role, other] = rolesOf(heading);
  return role !== undefined && !other && heading[role] === heading.column;
};

function usesIn(
  { columns = {}, across = [], groups = [], sumOver = [] }: FileRecipe,
  showsAll: boolean,
): Map<string, Omit<OutlinedColumn, 'name'>> {
  // Headings are read together, so all go by their names if one must, as any past the shown columns does.
  const haveChoices = showsAll && across.every(isOneLabel);
  const useOf = (heading: Heading): Omit<OutlinedColumn, 'name'> =>
    haveChoices
      ? { use: `across_${rolesOf(heading)[0]!}` }
      : { use: 'heading', heading: rolesOf(heading).map((role) => heading[role]!), measure: heading.measure };
  return new Map<string, Omit<OutlinedColumn, 'name'>>([
    ...across.map((heading) => [heading.column, useOf(heading)] as const),
    ...groups.map((name) => [name, { use: 'group' }] as const),
    ...sumOver.map((name) => [name, { use: 'sum' }] as const),
    ...ROLE_NAMES.toReversed().flatMap((use) => (columns[use] ? [[columns[use], { use }] as const] : [])),
  ]);
}

function labelsToShow(
  { table }: LoadedTable,
  { recipe, openLabels = [] }: Pick<Draft, 'recipe' | 'openLabels'>,
): OutlinedLabel[] {
  const { columns = {}, groups = [], labels = {} } = recipe;
  const names = [
    ...(['place', 'age', 'sex', 'cause'] as const).map((role) => [role, columns[role]] as const),
    ...groups.map((name) => ['group', name] as const),
  ];
  const listed = names.flatMap(([role, name]) => {
    const column = findColumn(table, name ?? '');
    const isFew =
      column &&
      column.encoding !== 'float' &&
      (column.encoding === 'offset' || column.maxCode <= MAX_LISTED_LABELS);
    const own = isFew ? labelsIn(column) : [];
    return own.length > MAX_LISTED_LABELS
      ? []
      : own.map((label) => ({
          role,
          label,
          meaning: Object.hasOwn(labels[role] ?? {}, label) ? labels[role]![label] : undefined,
        }));
  });
  const open = openLabels.slice(0, MAX_OPEN_LABELS).map((label) => ({ ...label, isOpen: true }));
  return distinctBy<OutlinedLabel>([...listed, ...open], ({ role, label }) => `${role} ${label}`);
}

const shownCell = (cell: Cell): Cell => (typeof cell === 'string' ? shortened(cell, MAX_TEXT_LENGTH) : cell);

export function outlineOf(
  file: LoadedTable,
  draft: Pick<Draft, 'recipe' | 'openLabels' | 'suggested' | 'dividing'>,
): Outline {
  const { table, report, lines } = file;
  const { recipe, suggested = [], dividing = [] } = draft;
  const shown = table.columns.slice(0, MAX_OUTLINED_COLUMNS);
  const [uses, proposed] = [usesIn(recipe, shown.length === table.columns.length), new Map(suggested)];
  const isLimit = (name: string): boolean => Object.hasOwn(recipe.only ?? {}, name);
  const readers = shown.map(cellReader);
  return {
    file: report.file,
    layout: recipe.layout,
    columns: shown.map((column) => {
      const { name } = column;
      const values = dividing.includes(name) ? labelsIn(column).slice(0, MAX_VALUES) : undefined;
      return {
        name,
        ...(uses.get(name) ?? { use: proposed.get(name) ?? (isLimit(name) ? 'subtitle' : 'none') }),
        values,
      };
    }),
    hiddenColumns: table.columns.length - shown.length,
    rows: range(Math.min(ROWS, table.rowCount)).map((row) => ({
      line: lineOfRow(lines, row),
      cells: readers.map((read) => shownCell(read(row))),
    })),
    labels: labelsToShow(file, draft),
    title: report.preamble.slice(0, ROWS).map((line) => line.slice(0, 200).toWellFormed()),
    every: recipe.every,
  };
}
