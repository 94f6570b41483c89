import { formatDate } from './dates.ts';
import { textReader } from './dictionary.ts';
import type { Cell, Column, Table } from './table.ts';

export function cellReader(column: Column): (row: number) => Cell {
  const { data, type } = column;
  if (column.encoding === 'dictionary') {
    const read = textReader(column.dictionary);
    const decoded = new Map<number, string | null>([[0, null]]);
    return (row) => {
      const code = data[row]!;
      if (!decoded.has(code)) decoded.set(code, read(code));
      return decoded.get(code) ?? null;
    };
  }
  return (row) => {
    const value = column.encoding === 'float' ? data[row]! : column.base + (data[row] || Number.NaN);
    if (Number.isNaN(value)) return null;
    return type === 'date' || type === 'datetime' ? formatDate(value, type) : value;
  };
}

export function rowsOf(table: Table): Cell[][] {
  const readers = table.columns.map(cellReader);
  return Array.from({ length: table.rowCount }, (_, row) => readers.map((read) => read(row)));
}

/** A column as numbers that order as its values do, NaN for missing. Texts give their codes. */
export function numbersOf(column: Column): Float64Array {
  if (column.encoding === 'float') return column.data;
  const { data } = column;
  const base = column.encoding === 'offset' ? column.base : 0;
  const values = new Float64Array(data.length);
  for (let row = 0; row < data.length; row++) values[row] = data[row] === 0 ? Number.NaN : base + data[row]!;
  return values;
}

/** Columns that share their arrays count once. */
export function tableBytes({ columns }: Table): number {
  const arrays = columns.flatMap((column) => [
    column.data,
    column.zones,
    ...(column.encoding === 'dictionary' ? Object.values(column.dictionary) : []),
  ]);
  return [...new Set(arrays.map(({ buffer }) => buffer))].reduce(
    (total, { byteLength }) => total + byteLength,
    0,
  );
}

/** Lists the distinct values of a text column, in the order of their codes. Any other column has none. */
export function textsOf(column: Column): string[] {
  if (column.encoding !== 'dictionary') return [];
  const read = textReader(column.dictionary);
  return Array.from({ length: column.maxCode }, (_, index) => read(index + 1));
}
