import { MAX_FIELD_BYTES } from './limits.ts';
import { cellOf } from './records.ts';
import type { Dialect } from './survey.ts';

const LF = 10;
const CR = 13;
const QUOTE = 34;
/** The last of these stands for no separator, in a file of one column. */
const SCANNED_SEPARATORS = [',', ';', '\t', '|', '\x1f'];

/** One column of a chunk, as places in its bytes. */
export interface ColumnFields {
  bytes: Buffer;
  /** The start and the end of each row's field, inside its quotes if it has any. */
  bounds: Int32Array;
  /** The line on which each row starts. */
  lines: Int32Array;
  quotes: boolean;
}

export interface ScannedRows {
  lines: Int32Array;
  lineCount: number;
  columns: ColumnFields[];
}

/** The cell as csv-parse and `cellOf` would give it. */
export function cellAt({ bytes, bounds, quotes }: ColumnFields, row: number): string {
  const field = bytes.toString('utf8', bounds[2 * row], bounds[2 * row + 1]);
  return cellOf(quotes ? field.replaceAll('""', '"') : field);
}

/** Matches the printable ASCII that no trimming or unquoting would take from the edge of a cell. */
export const isVisible = (byte: number): boolean => byte > 32 && byte < 127 && byte !== QUOTE;

/** One array serves chunk after chunk, since fresh memory costs more than filling it does. */
let workspace = new Int32Array(0);

/**
 * Fills in `bounds`, a column after another, and `lines`, with the line after the last row too. The bytes end in a line
 * break. Gives the number of rows, or -1 at a row of another width or a quote that RFC 4180 does not allow.
 */
function findFields(
  bytes: Uint8Array,
  stops: Uint8Array,
  separator: number,
  width: number,
  bounds: Int32Array,
  lines: Int32Array,
): number {
  const { length } = bytes;
  const stride = 2 * lines.length;
  const quote = stops[QUOTE] ? QUOTE : -1;
  let row = 0;
  let line = 0;
  for (let at = 0; at < length; row++, line++) {
    lines[row] = line;
    let byte = separator;
    for (let column = 0, slot = 2 * row; column < width; column++, slot += stride) {
      if (byte !== separator) return -1;
      let start = at;
      let end = at;
      byte = bytes[at++]!;
      if (byte === quote) {
        start = at;
        for (; ; at++) {
          if (at >= length) return -1;
          byte = bytes[at]!;
          if (byte > QUOTE) continue;
          if (byte === QUOTE && bytes[++at] !== QUOTE) break;
          if (byte === CR || (byte === LF && bytes[at - 1] !== CR)) line++;
        }
        end = at - 1;
        byte = bytes[at++]!;
      } else {
        while (stops[byte] === 0) byte = bytes[at++]!;
        end = at - 1;
      }
      if (end - start > MAX_FIELD_BYTES) return -1;
      bounds[slot] = start;
      bounds[slot + 1] = end;
    }
    if (byte !== LF && byte !== CR) return -1;
    if (byte === CR && at < length && bytes[at] === LF) at++;
  }
  lines[row] = line;
  return row;
}

/** Whether a row is empty or repeats the header. The first byte of one field nearly always shows that it is neither. */
function hasRowWithoutData(columns: ColumnFields[], rowCount: number, header: string[]): boolean {
  const initials = columns.map((_, index) => header[index]?.charCodeAt(0) || 0);
  for (let row = 0; row < rowCount; row++) {
    let isData = false;
    for (let index = 0; index < columns.length && !isData; index++) {
      const { bytes, bounds } = columns[index]!;
      const byte = bytes[bounds[2 * row]!]!;
      isData = bounds[2 * row]! < bounds[2 * row + 1]! && isVisible(byte) && byte !== initials[index];
    }
    if (!isData && lacksData(columns, row, header)) return true;
  }
  return false;
}

function lacksData(columns: ColumnFields[], row: number, header: string[]): boolean {
  const cells = columns.map((fields) => cellAt(fields, row));
  return cells.every((cell) => cell === '') || cells.every((cell, index) => cell === header[index]);
}

const isEmpty = ({ bounds }: ColumnFields): boolean => bounds.every((place, at) => place === bounds[at ^ 1]);

/**
 * Finds the fields of a regular chunk: one whose records are all whole rows, quoted by the standard.
 * Any other gives undefined, and is left to csv-parse. The result holds until the next call.
 */
export function scanRows(chunk: Buffer, dialect: Dialect): ScannedRows | undefined {
  const { separator, quotes, width, columnCount, header, packed } = dialect;
  if (packed || chunk.length === 0 || !SCANNED_SEPARATORS.includes(separator)) return undefined;
  const bytes = [LF, CR].includes(chunk.at(-1)!) ? chunk : Buffer.concat([chunk, Buffer.of(LF)]);
  const stops = new Uint8Array(256);
  for (const stop of [LF, CR, separator.charCodeAt(0), quotes ? QUOTE : LF]) stops[stop] = 1;
  // A field takes at least the byte that ends it.
  const maxRows = Math.ceil(bytes.length / width) + 1;
  const needed = (2 * width + 1) * maxRows;
  if (workspace.length < needed) workspace = new Int32Array(Math.ceil(1.1 * needed));
  const [allLines, bounds] = [workspace.subarray(0, maxRows), workspace.subarray(maxRows)];
  const rowCount = findFields(bytes, stops, separator.charCodeAt(0), width, bounds, allLines);
  if (rowCount < 0) return undefined;

  const lines = allLines.subarray(0, rowCount);
  const columns = Array.from({ length: width }, (_, index) => {
    const first = 2 * index * maxRows;
    return { bytes, bounds: bounds.subarray(first, first + 2 * rowCount), lines, quotes };
  });
  const trailing = columns.splice(columnCount);
  if (!trailing.every(isEmpty) || hasRowWithoutData(columns, rowCount, header)) return undefined;
  return { lines, lineCount: allLines[rowCount]!, columns };
}
