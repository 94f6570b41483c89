// What the user has said of one file. A setting that names a column applies to the files that have it.
import { advice, setting } from '../../advice.ts';
import { columnIn, parseFilter, parsePair } from '../../engine/filter-syntax.ts';
import { Fault } from '../../errors.ts';
import { listed, quoted } from '../../format.ts';
import { didYouMean } from '../../suggest.ts';
import { columnNamed, findColumn, squeezed } from '../../table/table.ts';
import type { Header } from '../layout.ts';
import { type Mapping, statedMeasure } from './mapping.ts';
import { type AcrossRole, ROLE_NAMES, ROLES, type Role, type Use } from './roles.ts';
import type { FileRecipe } from './schema.ts';

export interface Said {
  mapping: Mapping;
  /** The names are the file's own. An empty one means that no column has the role. */
  columns: Partial<Record<Role, string>>;
  /** What all rows are, where the table has no column for it. */
  every: NonNullable<FileRecipe['every']>;
  measure?: Mapping['measure'];
  /** The use of every column that was given one, in the order in which they were named. */
  uses: Map<string, Use>;
  labels: NonNullable<FileRecipe['labels']>;
  /** What an uploaded recipe said of this file that no setting can. */
  details?: NonNullable<Mapping['details']>[number];
}

type Naming = { role: Role; column: string };

const rolesIn = ({ columns = {}, roles = [] }: Mapping): Naming[] => [
  ...Object.entries(columns).map(([role, column]) => ({ role: role as Role, column })),
  ...roles,
];

const isYear = ({ role, column }: Naming): boolean => role === 'year' && /^\d{4}(-\d{4})?$/.test(column);

function rangeIn({ table: { columns } }: Header, range: string): string[] {
  const ends = parsePair(range, '..', columns) ?? [columnIn(columns, range), columnIn(columns, range)];
  const [first, last] = ends.map((name) => columns.findIndex((column) => column.name === name)) as [
    number,
    number,
  ];
  return first < 0 || last < 0
    ? []
    : columns.slice(Math.min(first, last), Math.max(first, last) + 1).map(({ name }) => name);
}

function filtersOn({ table }: Header, filter: string): boolean {
  try {
    return findColumn(table, parseFilter(filter, table.columns).column) !== undefined;
  } catch {
    // It is refused when it is applied, with the file's name.
    return false;
  }
}

/** Files have the same header whatever the order, case and punctuation of its names. */
export const headerOf = ({ table }: { table: { columns: { name: string }[] } }): string =>
  JSON.stringify(table.columns.map(({ name }) => squeezed(name)).sort());

/** Drops what is meant for others of `all`. A name that no file has stays, to be refused. */
export function mappingFor(mapping: Mapping, own: Header[], all: Header[]): Mapping {
  const kept = <T>(items: T[] | undefined, isIn: (file: Header, item: T) => unknown): T[] | undefined =>
    items?.filter((item) => own.some((file) => isIn(file, item)) || !all.some((file) => isIn(file, item)));
  const has = ({ table }: Header, name: string): unknown => columnNamed(table, name);
  const isAlike = (file: Header, { file: name }: { file?: string }): boolean =>
    all.some((other) => other.report.file === name && headerOf(other) === headerOf(file));
  const { columns, roles, where, across, groups, sumOver, leaveOut, uses } = mapping;
  return {
    ...mapping,
    columns:
      columns && Object.fromEntries(kept(Object.entries(columns), (file, [, name]) => has(file, name))!),
    roles: kept(roles, (file, { column }) => has(file, column)),
    where: kept(where, filtersOn),
    across: kept(across, (file, { range }) => rangeIn(file, range).length > 0),
    groups: kept(groups, has),
    sumOver: kept(sumOver, has),
    leaveOut: kept(leaveOut, has),
    uses: kept(uses, isAlike),
  };
}

/** `mapping` must be that of this file, as `mappingFor` gives it. */
export function saidOf(file: Header, mapping: Mapping): Said {
  const { table, report } = file;
  const names = table.columns.map(({ name }) => name);
  const required = (name: string, purpose: string): string => {
    const column = columnNamed(table, name);
    if (column) return column.name;
    throw new Fault(
      'data',
      `${report.file}: there is no column "${name}" to ${purpose}.${didYouMean(name, names)}`,
    );
  };
  const uses = new Map<string, Use>();
  const give = (column: string, use: Use): void => {
    if ((uses.get(column) ?? use) !== use)
      throw new Fault(
        'data',
        `${report.file}: the column ${quoted(column)} is given two uses, and can have one.`,
      );
    uses.set(column, use);
  };

  const columns: Said['columns'] = {};
  const every: Said['every'] = Object.fromEntries(
    (mapping.every ?? []).map(({ role, label }) => [role, label]),
  );
  for (const role of ROLE_NAMES) {
    const given = rolesIn(mapping).findLast((naming) => naming.role === role);
    const chosen = [
      ...new Set(
        mapping.uses?.flatMap(({ column, use }) => (use === role && findColumn(table, column) ? column : [])),
      ),
    ];
    if (chosen.length > 1)
      throw new Fault(
        'data',
        `${report.file}: ${listed(chosen.map(quoted))} are each given as “${ROLES[role]}”, which only one column can be.`,
      );
    if (chosen[0] !== undefined) columns[role] = chosen[0];
    else if (given && isYear(given) && !columnNamed(table, given.column))
      [columns.year, every.year] = ['', given.column];
    else if (given) columns[role] = given.column && required(given.column, `use as ${role}`);
    // One column may be both the place and its code.
    if (columns[role]) uses.set(columns[role], uses.get(columns[role]) ?? role);
  }
  for (const name of mapping.groups ?? []) give(required(name, 'make a group'), 'group');
  for (const name of mapping.sumOver ?? []) give(required(name, 'add up'), 'sum');
  const figures = columns.deaths || columns.rate || columns.standardized;
  for (const { role, range } of mapping.across ?? []) {
    if (figures && rangeIn(file, range).length > 0)
      throw new Fault(
        'data',
        advice`${report.file}: the figures are either in ${quoted(figures)} or under the headings of ${setting('across')}, and cannot be in both. ${setting('measure')} says what is under the headings.`,
      );
    const headings = rangeIn(file, range);
    if (headings.length === 0)
      throw new Fault(
        'data',
        advice`${report.file}: ${setting('across')} needs a first and a last column, and there is no ${quoted(range)}.`,
      );
    for (const name of headings)
      if (!mapping.leaveOut?.some((other) => columnNamed(table, other)?.name === name))
        give(name, `across_${role}`);
  }
  for (const name of mapping.leaveOut ?? []) give(required(name, 'leave out'), 'none');
  // The page proposes headings, and a column that the user then chooses for the figures takes their place.
  for (const { column, use } of mapping.uses ?? [])
    if (findColumn(table, column) && !uses.has(column))
      uses.set(column, figures && roleAcross(use) ? 'none' : use);

  const labels: Said['labels'] = {};
  for (const { role, from, to } of mapping.labels ?? []) labels[role] = { ...labels[role], [from]: to };
  const { details = [] } = mapping;
  const own = details.length === 1 ? details[0] : details.find((one) => one.file === report.file);
  return {
    mapping,
    columns,
    every: { ...own?.every, ...every },
    measure: statedMeasure(mapping, report.file),
    uses,
    labels,
    details: own,
  };
}

export const columnsUsedAs = ({ uses }: Said, wanted: Use): string[] =>
  [...uses].flatMap(([column, use]) => (use === wanted ? column : []));

export const roleAcross = (use: Use): AcrossRole | undefined =>
  use.startsWith('across_') ? (use.slice('across_'.length) as AcrossRole) : undefined;

/** A column is open to a guess unless the user gave it a use. One that goes by its heading is still to be read. */
export const isOpen = ({ uses }: Said, column: string): boolean =>
  (uses.get(column) ?? 'heading') === 'heading';

/** Whether the user describes the table's columns, so that no publisher's layout is wanted. */
export const describesColumns = ({ columns, uses }: Said): boolean =>
  Object.keys(columns).length > 0 || [...uses.values()].some((use) => use !== 'none');
