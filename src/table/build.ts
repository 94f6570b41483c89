import { parseIsoDate } from './dates.ts';
import { compareText, type Dictionary, dictionaryOf, dictionarySize } from './dictionary.ts';
import type { Codes } from './memory.ts';
import { allocate, allocateCodes, type Memory } from './memory.ts';
import {
  BLOCK_ROWS,
  type Cell,
  type Column,
  type ColumnInfo,
  type FloatColumn,
  type OffsetColumn,
  type Table,
  type TextColumn,
} from './table.ts';

const MAX_OFFSET_CODE = 2 ** 31 - 2;

// Each loop over rows is a function of its own. V8 compiles a small function in a tenth of the time, and start-up waits for that.

/** This and `summarizeCodes` fill in the zones, and give the number of missing values. */
function summarizeFloats(data: Float64Array, zones: Float64Array): number {
  let missing = 0;
  for (let start = 0, zone = 0; start < data.length; start += BLOCK_ROWS, zone += 2) {
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    for (let row = start, end = Math.min(start + BLOCK_ROWS, data.length); row < end; row++) {
      const value = data[row]!;
      if (Number.isNaN(value)) missing++;
      if (value < low) low = value;
      if (value > high) high = value;
    }
    zones[zone] = low;
    zones[zone + 1] = high;
  }
  return missing;
}

function summarizeCodes(data: Codes, zones: Float64Array): number {
  let missing = 0;
  for (let start = 0, zone = 0; start < data.length; start += BLOCK_ROWS, zone += 2) {
    let low = 0;
    let high = 0;
    for (let row = start, end = Math.min(start + BLOCK_ROWS, data.length); row < end; row++) {
      const code = data[row]!;
      if (code === 0) missing++;
      else if (code < low || low === 0) low = code;
      if (code > high) high = code;
    }
    zones[zone] = low || Number.POSITIVE_INFINITY;
    zones[zone + 1] = high || Number.NEGATIVE_INFINITY;
  }
  return missing;
}

/** The zones and missing count of a column's data. */
export function summarize(data: Column['data'], memory: Memory): Pick<Column, 'zones' | 'missing'> {
  const zones = allocate<Float64Array>(Float64Array, 2 * Math.ceil(data.length / BLOCK_ROWS), memory);
  const missing = data instanceof Float64Array ? summarizeFloats(data, zones) : summarizeCodes(data, zones);
  return { zones, missing };
}

/** Widens `[low, high]` to hold the values, for as long as they are whole. */
function spanWhole(values: Float64Array, span: Float64Array): boolean {
  let low = span[0]!;
  let high = span[1]!;
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    if (value > Math.floor(value)) return false;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  span[0] = low;
  span[1] = high;
  return true;
}

/** Adding zero turns -0 into 0, so that equal numbers have equal bits. */
function storeFloats(values: Float64Array, data: Float64Array): void {
  for (let row = 0; row < values.length; row++) data[row] = values[row]! + 0;
}

function storeAsCodes(values: Float64Array, base: number, data: Codes): void {
  for (let row = 0; row < values.length; row++)
    data[row] = Number.isNaN(values[row]) ? 0 : values[row]! - base;
}

function storeAsFloats(codes: Codes, base: number, data: Float64Array): void {
  for (let row = 0; row < codes.length; row++) data[row] = codes[row] === 0 ? Number.NaN : base + codes[row]!;
}

function storeShifted(codes: Codes, shift: number, data: Codes): void {
  for (let row = 0; row < codes.length; row++) data[row] = codes[row] === 0 ? 0 : codes[row]! + shift;
}

/** A piece holds numbers with NaN for missing, or whole numbers that are coded already. */
export type NumberPiece = Pick<FloatColumn, 'encoding' | 'data'> | OffsetColumn;

/** A column of numbers or dates, in the smallest encoding that holds all the pieces. */
export function numberColumnFrom({ name, type }: ColumnInfo, pieces: NumberPiece[], memory: Memory): Column {
  const span = Float64Array.of(Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY);
  const whole = pieces.every((piece) =>
    spanWhole(
      piece.encoding === 'float'
        ? piece.data
        : piece.zones.map((code) => (Number.isFinite(code) ? piece.base + code : Number.NaN)),
      span,
    ),
  );
  const [low, high] = [span[0]!, span[1]!];
  const length = pieces.reduce((total, piece) => total + piece.data.length, 0);

  let at = 0;
  if (!whole || high - low >= MAX_OFFSET_CODE || Math.max(-low, high) > Number.MAX_SAFE_INTEGER) {
    const data = allocate<Float64Array>(Float64Array, length, memory);
    for (const piece of pieces) {
      if (piece.encoding === 'float') storeFloats(piece.data, data.subarray(at));
      else storeAsFloats(piece.data, piece.base, data.subarray(at));
      at += piece.data.length;
    }
    return { name, type, encoding: 'float', data, ...summarize(data, memory) };
  }
  const base = low > high ? 0 : low - 1;
  const maxCode = low > high ? 0 : high - base;
  const data = allocateCodes(maxCode, length, memory);
  for (const piece of pieces) {
    if (piece.encoding === 'float') storeAsCodes(piece.data, base, data.subarray(at));
    else if (piece.base === base) data.set(piece.data, at);
    else storeShifted(piece.data, piece.base - base, data.subarray(at));
    at += piece.data.length;
  }
  return { name, type, encoding: 'offset', data, base, maxCode, ...summarize(data, memory) };
}

export function numberColumn(info: ColumnInfo, values: Float64Array, memory: Memory = 'private'): Column {
  return numberColumnFrom(info, [{ encoding: 'float', data: values }], memory);
}

/** Makes a column with one whole number, or NaN for missing, in every row. */
export function constantColumn(name: string, value: number, length: number): Column {
  const maxCode = Number(!Number.isNaN(value));
  const data = new Uint8Array(length).fill(maxCode);
  const {
    zones: [low, high],
  } = summarize(Uint8Array.of(maxCode), 'private');
  const zones = new Float64Array(2 * Math.ceil(length / BLOCK_ROWS)).map((_, at) => (at % 2 ? high! : low!));
  return {
    name,
    type: 'number',
    encoding: 'offset',
    data,
    base: value - 1 || 0,
    maxCode,
    zones,
    missing: maxCode === 0 ? length : 0,
  };
}

export function codedTextColumn(
  name: string,
  data: Codes,
  dictionary: Dictionary,
  memory: Memory,
): TextColumn {
  const maxCode = dictionarySize(dictionary);
  return {
    name,
    type: 'text',
    encoding: 'dictionary',
    data,
    dictionary,
    maxCode,
    ...summarize(data, memory),
  };
}

/** Numbers the texts from 1, in the order in which they are first seen. */
function numberTexts(
  texts: readonly (string | null)[],
  firstSeen: Map<string, number>,
  codes: Uint32Array,
): void {
  let previous: string | undefined;
  let code = 0;
  for (let row = 0; row < texts.length; row++) {
    const text = texts[row];
    if (text == null) continue;
    if (text !== previous) {
      code = firstSeen.get(text) ?? 0;
      if (code === 0) {
        code = firstSeen.size + 1;
        firstSeen.set(text, code);
      }
      previous = text;
    }
    codes[row] = code;
  }
}

/** Writes the codes' new numbers to `data`, from `at` on. */
export function recode(codes: Codes, recoding: Column['data'], data: Column['data'], at = 0): void {
  for (let row = 0; row < codes.length; row++) data[at + row] = recoding[codes[row]!]!;
}

/** `rewrite` is called once for each distinct text. */
export function textColumn(
  name: string,
  texts: readonly (string | null)[],
  memory: Memory = 'private',
  rewrite: (text: string) => string | null = (text) => text,
): TextColumn {
  const firstSeen = new Map<string, number>();
  const seenCodes = new Uint32Array(texts.length);
  numberTexts(texts, firstSeen, seenCodes);
  const seen = [...firstSeen.keys()].map((text) => rewrite(text));
  const present = [...seen.keys()].filter((index) => seen[index] !== null);
  // JavaScript's own order is quicker, and is the same for texts that stay under U+D800.
  const plain = !/[\ud800-\uffff]/.test(seen.join(''));
  present.sort(plain ? (a, b) => (seen[a]! < seen[b]! ? -1 : 1) : (a, b) => compareText(seen[a]!, seen[b]!));
  const sorted: string[] = [];
  const recoding = new Uint32Array(seen.length + 1);
  for (const index of present) {
    if (seen[index] !== sorted[sorted.length - 1]) sorted.push(seen[index]!);
    recoding[index + 1] = sorted.length;
  }
  const data = allocateCodes(sorted.length, texts.length, memory);
  recode(seenCodes, recoding, data);
  return codedTextColumn(name, data, dictionaryOf(sorted, memory), memory);
}

export function tableFromRows(columns: ColumnInfo[], rows: Cell[][], memory: Memory = 'private'): Table {
  const build = (info: ColumnInfo, index: number): Column => {
    const cells = rows.map((row) => row[index] ?? null);
    if (info.type === 'text') return textColumn(info.name, cells as (string | null)[], memory);
    const values = Float64Array.from(cells, (cell) =>
      typeof cell === 'string' ? parseIsoDate(cell) : (cell ?? Number.NaN),
    );
    return numberColumn(info, values, memory);
  };
  return { rowCount: rows.length, columns: columns.map(build) };
}
