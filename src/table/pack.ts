import { sum } from 'd3-array';
import { nextTurn } from '../turns.ts';
import type { Column, Table } from './table.ts';

/** A message with up to this many columns is quick to write, however its arrays are kept. */
const FEW_COLUMNS = 500;
const COLUMNS_PER_BUFFER = 128;
const MAX_PACKED_BYTES = 16_384;

type Values = Column['data'];

const arraysOf = (column: Column): Values[] => [
  column.data,
  column.zones,
  ...('dictionary' in column ? [column.dictionary.bytes, column.dictionary.offsets] : []),
];

const packedBytes = ({ byteLength }: Values): number =>
  byteLength > MAX_PACKED_BYTES ? 0 : 8 * Math.ceil(byteLength / 8);

function inOneBuffer(columns: Column[]): Column[] {
  const buffer = new SharedArrayBuffer(sum(columns.flatMap(arraysOf), packedBytes));
  let used = 0;
  const packed = <A extends Values>(array: A): A => {
    if (packedBytes(array) === 0) return array;
    const copy = new (array.constructor as Uint8ArrayConstructor)(buffer, used, array.length);
    copy.set(array);
    used += packedBytes(array);
    return copy as A;
  };
  return columns.map((column) => {
    const dictionary = 'dictionary' in column && {
      dictionary: { bytes: packed(column.dictionary.bytes), offsets: packed(column.dictionary.offsets) },
    };
    return { ...column, data: packed(column.data), zones: packed(column.zones), ...dictionary } as Column;
  });
}

/** A message takes time by the square of its shared buffers, so the small arrays of a wide table are kept in a few. */
export async function withFewBuffers<T extends Table>(table: T): Promise<T> {
  if (table.columns.length <= FEW_COLUMNS) return table;
  const columns: Column[] = [];
  while (columns.length < table.columns.length) {
    await nextTurn();
    columns.push(...inOneBuffer(table.columns.slice(columns.length, columns.length + COLUMNS_PER_BUFFER)));
  }
  return { ...table, columns };
}
