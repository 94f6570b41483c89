import type { PlaceKind } from '../../mortality/facts.ts';
import { oncePerKey } from '../../once-per-key.ts';
import { codedTextColumn, numberColumn, recode, textColumn } from '../../table/build.ts';
import { allocateCodes, type Codes } from '../../table/memory.ts';
import { cellReader, numbersOf, textsOf } from '../../table/read.ts';
import { type Column, findColumn, type Table, type TextColumn } from '../../table/table.ts';
import type { ImportState } from '../import-state.ts';
import type { PlaceColumns } from '../layout.ts';

// These work on whole columns, since files are too long for an object or a string in each row.

export const numbersIn = (table: Table, name: string): Float64Array => numbersOf(findColumn(table, name)!);

export const columnOfNumbers = (name: string, values: ArrayLike<number>): Column =>
  numberColumn({ name, type: 'number' }, values instanceof Float64Array ? values : Float64Array.from(values));

export const mapNumbers = (column: Column, change: (value: number, row: number) => number): Column =>
  numberColumn(column, numbersOf(column).map(change));

/** Each of `changed` takes the place of the table's column of its name. */
export const withColumns = (table: Table, changed: Column[]): Table => ({
  ...table,
  columns: table.columns.map((column) => findColumn({ columns: changed }, column.name) ?? column),
});

/** The distinct values of some columns are numbered. This holds a row that has each value, and the number of each row's value. */
export interface Distinct {
  firstRows: number[];
  numbers: Uint32Array;
}

const MAX_LISTED_PAIRS = 2 ** 20;

/** Small codes are their own numbers. Any others are numbered as they come. */
function codesOf(column: Column, most: number): { data: Codes; size: number } {
  if (column.encoding !== 'float' && column.maxCode < most)
    return { data: column.data, size: column.maxCode + 1 };
  const seen = new Map<number, number>();
  const data = Uint32Array.from(
    column.data,
    (value) => seen.get(value) ?? seen.set(value, seen.size).size - 1,
  );
  return { data, size: seen.size };
}

export function distinctRows(column: Column, second?: Column): Distinct {
  const most = second ? Math.sqrt(MAX_LISTED_PAIRS) : MAX_LISTED_PAIRS;
  const [{ data, size }, others] = [codesOf(column, most), second && codesOf(second, most)];
  const known: number[] = new Array(Math.min(MAX_LISTED_PAIRS, size * (others?.size ?? 1)));
  const firstRows: number[] = [];
  const numbers = new Uint32Array(data.length);
  for (let row = 0; row < data.length; row++) {
    const pair = data[row]! + (others ? others.data[row]! * size : 0);
    known[pair] ??= firstRows.push(row) - 1;
    numbers[row] = known[pair]!;
  }
  return { firstRows, numbers };
}

/** Numbers the distinct combinations of any number of columns. */
export function distinctRowsIn(columns: Column[], rowCount: number): Distinct {
  const numbers = new Uint32Array(rowCount);
  let firstRows = rowCount > 0 ? [0] : [];
  for (const column of columns) {
    const own = distinctRows(column);
    const size = own.firstRows.length;
    if (size < 2) continue;
    const listed =
      firstRows.length * size <= 8 * MAX_LISTED_PAIRS ? new Int32Array(firstRows.length * size) : undefined;
    const mapped = new Map<number, number>();
    firstRows = [];
    for (let row = 0; row < rowCount; row++) {
      const pair = numbers[row]! * size + own.numbers[row]!;
      const count = (listed ? listed[pair] : mapped.get(pair)) || firstRows.push(row);
      if (listed) listed[pair] = count;
      else mapped.set(pair, count);
      numbers[row] = count - 1;
    }
  }
  return { firstRows, numbers };
}

/** The label of each distinct value of a column, which is null for a missing one, and the number of each row's value. */
export function distinctLabels(column: Column): Distinct & { labels: (string | null)[] } {
  const [read, distinct] = [cellReader(column), distinctRows(column)];
  return { ...distinct, labels: distinct.firstRows.map((row) => read(row)?.toString() ?? null) };
}

/** Makes a column that has one of `texts` for each distinct value. */
export function spreadTexts(
  name: string,
  numbers: Distinct['numbers'],
  texts: (string | null)[],
): TextColumn {
  const distinct = textColumn(name, texts);
  const data = allocateCodes(distinct.maxCode, numbers.length, 'private');
  recode(numbers, distinct.data, data);
  return codedTextColumn(name, data, distinct.dictionary, 'private');
}

export interface StatedPlace {
  code: string;
  name: string;
  kind?: PlaceKind;
}

/** Makes the columns of places from one place for each distinct value. Errors call the columns `name`. */
export function spreadPlaces(
  name: string,
  numbers: Distinct['numbers'],
  places: (StatedPlace | undefined)[],
): PlaceColumns {
  const spread = (key: 'code' | 'name'): TextColumn =>
    spreadTexts(
      name,
      numbers,
      places.map((place) => place?.[key] ?? null),
    );
  return { country_code: spread('code'), country_name: spread('name') };
}

/** Does what `spreadPlaces` does, and notes the kind of each place. */
export function statedPlaces(
  name: string,
  distinct: Distinct,
  places: (StatedPlace | undefined)[],
  { facts }: ImportState,
): PlaceColumns {
  const kinds = places.flatMap((place) => (place?.kind ? [[place.code, place.kind]] : []));
  facts.placeKinds = { ...facts.placeKinds, ...Object.fromEntries(kinds) };
  return spreadPlaces(name, distinct.numbers, places);
}

/** Lists the rows that pass, or gives nothing where all do. */
export function rowsWhere(count: number, passes: (row: number) => boolean): Int32Array | undefined {
  const rows = new Int32Array(count);
  let found = 0;
  for (let row = 0; row < count; row++) if (passes(row)) rows[found++] = row;
  return found === count ? undefined : rows.subarray(0, found);
}

export function hasAnyValue(columns: Column[]): (row: number) => boolean {
  if (columns.some(({ missing }) => missing === 0)) return () => true;
  return (row) =>
    columns.some(({ data, encoding }) => (encoding === 'float' ? !Number.isNaN(data[row]) : data[row] !== 0));
}

/** The distinct values of a column, as texts. */
export const labelsIn = oncePerKey((column: Column): string[] =>
  column.encoding === 'dictionary'
    ? textsOf(column)
    : distinctLabels(column).labels.filter((label) => label !== null),
);

/** One sex in one age group. */
export interface Slot {
  gender: string;
  age: string;
}

/** Makes the columns of sexes and ages, from the number of each row's slot. */
export const slotColumns = (slots: Slot[], numbers: Uint32Array): Column[] => [
  spreadTexts(
    'gender',
    numbers,
    slots.map(({ gender }) => gender),
  ),
  spreadTexts(
    'age_group',
    numbers,
    slots.map(({ age }) => age),
  ),
];
