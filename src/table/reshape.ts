import {
  codedTextColumn,
  type NumberPiece,
  numberColumnFrom,
  recode,
  summarize,
  textColumn,
} from './build.ts';
import { allocate, allocateCodes, type Memory } from './memory.ts';
import { mergeDictionaries } from './merge-dictionaries.ts';
import { textsOf } from './read.ts';
import type { Column, Table, TextColumn } from './table.ts';

/** The given rows of a column, in the given order. Row -1 is a missing value. */
export function takeRows(column: Column, rows: Int32Array, memory: Memory = 'private'): Column {
  const float = column.encoding === 'float';
  const source = column.data;
  const data = float
    ? allocate<Float64Array>(Float64Array, rows.length, memory)
    : allocateCodes(column.maxCode, rows.length, memory);
  const missing = float ? Number.NaN : 0;
  for (let index = 0; index < rows.length; index++)
    data[index] = rows[index]! < 0 ? missing : source[rows[index]!]!;
  return { ...column, data, ...summarize(data, memory) } as Column;
}

export function takeTableRows(table: Table, rows: Int32Array, memory: Memory = 'private'): Table {
  return { rowCount: rows.length, columns: table.columns.map((column) => takeRows(column, rows, memory)) };
}

/** Stacks columns of one type under the first one's name. The result does not depend on how they were cut. */
export function concatColumns(parts: Column[], memory: Memory): Column {
  const first = parts[0]!;
  if (first.type !== 'text') return numberColumnFrom(first, parts as NumberPiece[], memory);
  const { dictionary, recodings } = mergeDictionaries(
    (parts as TextColumn[]).map((part) => part.dictionary),
    memory,
  );
  const length = parts.reduce((total, part) => total + part.data.length, 0);
  const data = allocateCodes(dictionary.offsets.length - 1, length, memory);
  let at = 0;
  for (const [index, part] of (parts as TextColumn[]).entries()) {
    recode(part.data, recodings[index]!, data, at);
    at += part.data.length;
  }
  return codedTextColumn(first.name, data, dictionary, memory);
}

/** Stacks tables that have the same columns in the same order. */
export function concatTables(parts: Table[], memory: Memory): Table {
  return {
    rowCount: parts.reduce((total, part) => total + part.rowCount, 0),
    columns: parts[0]!.columns.map((_, index) =>
      concatColumns(
        parts.map((part) => part.columns[index]!),
        memory,
      ),
    ),
  };
}

/** Stacks tables whose columns are coded alike, and so needs no look at their dictionaries. */
export function stackAlike(parts: Table[]): Table {
  const rowCount = parts.reduce((total, part) => total + part.rowCount, 0);
  const columns = parts[0]!.columns.map((column, index) => {
    const data = allocate<Column['data']>(column.data.constructor as never, rowCount, 'private');
    let at = 0;
    for (const part of parts) {
      data.set(part.columns[index]!.data, at);
      at += part.rowCount;
    }
    return { ...column, data, ...summarize(data, 'private') } as Column;
  });
  return { rowCount, columns };
}

/** Rewrites a text column, calling `rewrite` once for each distinct text. */
export function mapTexts(
  column: TextColumn,
  rewrite: (text: string) => string | null,
  memory: Memory = 'private',
): TextColumn {
  const rewritten = [null, ...textsOf(column).map((text) => rewrite(text))];
  const { data: recoding, dictionary, maxCode } = textColumn(column.name, rewritten, memory);
  const data = allocateCodes(maxCode, column.data.length, memory);
  recode(column.data, recoding, data);
  return codedTextColumn(column.name, data, dictionary, memory);
}

/** Puts a table on shared memory. Arrays that are there already, or that stand in it twice, are not copied again. */
export function sharedTable({ rowCount, columns }: Table): Table {
  const copies = new Map<ArrayBufferView, ArrayBufferView>();
  const shared = <A extends Column['data']>(array: A): A => {
    if (array.buffer instanceof SharedArrayBuffer) return array;
    if (!copies.has(array)) {
      const copy = allocate<A>(array.constructor as never, array.length, 'shared');
      copy.set(array);
      copies.set(array, copy);
    }
    return copies.get(array) as A;
  };
  const share = (column: Column): Column => {
    const dictionary = 'dictionary' in column && {
      dictionary: { bytes: shared(column.dictionary.bytes), offsets: shared(column.dictionary.offsets) },
    };
    return { ...column, data: shared(column.data), zones: shared(column.zones), ...dictionary } as Column;
  };
  return { rowCount, columns: columns.map(share) };
}
