import { max, min } from 'd3-array';
import { numberColumn, summarize } from '../../table/build.ts';
import { allocateCodes, type Codes, type Memory } from '../../table/memory.ts';
import { numbersOf } from '../../table/read.ts';
import type { Column, OffsetColumn } from '../../table/table.ts';

// Counts are stored straight as codes, up to this one. By way of doubles, the UN's would take three times the memory.

const MAX_CODE = 2 ** 31 - 2;

/** The lowest and highest of a column's numbers, read off its zones. */
export function extremes(column: Column): [low: number, high: number] {
  const base = column.encoding === 'offset' ? column.base : 0;
  const ends = (side: number): Float64Array => column.zones.filter((_, at) => at % 2 === side);
  return [
    base + (min(ends(0)) ?? Number.POSITIVE_INFINITY),
    base + (max(ends(1)) ?? Number.NEGATIVE_INFINITY),
  ];
}

/**
 * Makes a column of whole numbers within a span, whose codes `write` fills in. It gives nothing if they do not fit or
 * `write` gives up.
 */
function wholeNumberColumn(
  name: string,
  [low, high]: [number, number],
  length: number,
  memory: Memory,
  write: (data: Codes, base: number) => boolean,
): OffsetColumn | undefined {
  const [base, maxCode] = [Math.floor(low) - 1, Math.ceil(high) - Math.floor(low) + 1];
  if (!(maxCode >= 1 && maxCode <= MAX_CODE && Number.isSafeInteger(base + maxCode))) return undefined;
  const data = allocateCodes(maxCode, length, memory);
  if (!write(data, base)) return undefined;
  return { name, type: 'number', encoding: 'offset', data, base, maxCode, ...summarize(data, memory) };
}

/**
 * A product is rounded, or 0.004296 per person would become 429.59999999999997. Most have three decimals at most, which
 * is quick.
 */
function withoutFloatNoise(product: number): number {
  const short = Math.round(product * 1000) / 1000;
  return Math.abs(product - short) > product * 1e-15 ? Number(product.toPrecision(14)) : short;
}

function writeWhole(
  values: Float64Array,
  factor: number,
  rows: Int32Array | undefined,
  data: Codes,
  base: number,
): boolean {
  for (let row = 0; row < data.length; row++) {
    const product = values[rows ? rows[row]! : row]! * factor;
    const whole = Math.round(product);
    if (Math.abs(product - whole) > product * 1e-15) return false;
    data[row] = whole - base || 0;
  }
  return true;
}

/** Multiplies some rows of a column, or all, by a factor. */
export function multiplied(column: Column, factor: number, rows?: Int32Array): Column {
  const [values, [low, high]] = [numbersOf(column), extremes(column)];
  const { length } = rows ?? values;
  const whole = wholeNumberColumn(
    column.name,
    [low * factor, high * factor],
    length,
    'private',
    (data, base) => writeWhole(values, factor, rows, data, base),
  );
  if (whole) return whole;
  const products = new Float64Array(length);
  for (let row = 0; row < length; row++)
    products[row] = withoutFloatNoise(values[rows ? rows[row]! : row]! * factor);
  return numberColumn(column, products);
}

/** Writes the column's values to the positions that have none yet. */
export function scatter(column: Column, positions: Int32Array, values: Float64Array): void {
  const { data } = column;
  const base = column.encoding === 'offset' ? column.base : undefined;
  for (let row = 0; row < data.length; row++) {
    if (Number.isNaN(values[positions[row]!]))
      values[positions[row]!] = base === undefined ? data[row]! : base + (data[row] || Number.NaN);
  }
}

function scatterCodes(
  { data, base }: OffsetColumn,
  positions: Int32Array,
  codes: Codes,
  newBase: number,
): void {
  for (let row = 0; row < data.length; row++)
    if (data[row] !== 0 && codes[positions[row]!] === 0) codes[positions[row]!] = data[row]! + base - newBase;
}

/** Makes a lasting column that has, at each position, the first value that any of the columns has for it. */
export function firstValuesAt(
  name: string,
  sources: [column: Column, positions: Int32Array][],
  length: number,
): Column {
  const ends = sources.flatMap(([column]) => extremes(column));
  const whole =
    sources.every(([{ encoding }]) => encoding === 'offset') &&
    wholeNumberColumn(name, [min(ends)!, max(ends)!], length, 'shared', (data, base) => {
      for (const [column, positions] of sources) scatterCodes(column as OffsetColumn, positions, data, base);
      return true;
    });
  if (whole) return whole;
  const values = new Float64Array(length).fill(Number.NaN);
  for (const [column, positions] of sources) scatter(column, positions, values);
  return numberColumn({ name, type: 'number' }, values, 'shared');
}
