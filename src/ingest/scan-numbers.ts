import { TextSet } from '../table/text-set.ts';
import { type ColumnRules, LEADING_CELLS, withRulesApplied } from './column-readings.ts';
import { type DecimalMark, isMissingMarker, readNumber } from './numbers.ts';
import { type ColumnFields, cellAt } from './scan-fields.ts';

const MINUS = 45;
const ZERO = 48;
const SIGNS = { point: { mark: 46, grouping: 44 }, comma: { mark: 44, grouping: 46 } };

/** So many digits make a whole number that a double holds, and one division then rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const MAX_DECIMALS = 31;

/**
 * A shape is all that a column's profile can depend on in a plain number. From the lowest, it has four bits for the
 * digits before the mark (0 for a lone zero), one for grouping, and five each for the decimals and for the zeros at the
 * end.
 */
const GROUPED = 1 << 4;
const EMPTY = 1 << 15;
const seenShapes = new Uint8Array(EMPTY + 1);

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;

let workspace = new Float64Array(0);
/** The cells that are not plain numbers. */
const others = new TextSet();

/**
 * Reads plain numbers such as `-12.5` and `1,234.50` from row `first` on, and notes the first row of each shape.
 * Stops at the first row that holds anything else, and gives it.
 */
function readPlain(
  { bytes, bounds }: ColumnFields,
  { mark, grouping }: (typeof SIGNS)[DecimalMark],
  first: number,
  values: Float64Array,
  examples: number[],
): number {
  for (let row = first; row < values.length; row++) {
    const start = bounds[2 * row]!;
    const end = bounds[2 * row + 1]!;
    let shape = EMPTY;
    let value = Number.NaN;
    if (start < end) {
      const from = bytes[start] === MINUS ? start + 1 : start;
      let at = from;
      // The byte after a field is never a digit.
      for (value = 0; isDigit(bytes[at]!); at++) value = value * 10 + (bytes[at]! - ZERO);
      let digits = at - from;
      const zeroFirst = bytes[from] === ZERO;
      if (digits === 0 || (zeroFirst && digits > 1)) return row;
      shape = 0;
      if (at < end) {
        while (at < end && bytes[at] === grouping) {
          if (shape !== GROUPED && (digits > 3 || zeroFirst)) return row;
          const group = ++at;
          for (; isDigit(bytes[at]!); at++) value = value * 10 + (bytes[at]! - ZERO);
          if (at - group !== 3) return row;
          digits += 3;
          shape = GROUPED;
        }
        let decimals = 0;
        if (at < end) {
          if (bytes[at++] !== mark) return row;
          decimals = end - at;
          for (; isDigit(bytes[at]!); at++) value = value * 10 + (bytes[at]! - ZERO);
          if (at < end || decimals === 0 || decimals > MAX_DECIMALS) return row;
        }
        if (digits + decimals <= EXACT_DIGITS) value /= POWERS_OF_TEN[decimals]!;
        else {
          if (shape === GROUPED) return row;
          value = Number(bytes.toString('latin1', from, end).replace(',', '.'));
          // The number may have been rounded up to one digit more than its shape says.
          if (Number.isInteger(value)) return row;
        }
        while (bytes[at - 1] === ZERO) at--;
        shape |= (decimals << 5) | ((end - at) << 10);
      }
      if (digits > EXACT_DIGITS) return row;
      if (!zeroFirst) shape |= digits;
      if (from > start) value = -value;
    }
    values[row] = value;
    if (seenShapes[shape] === 0 || row < LEADING_CELLS) examples.push(row);
    seenShapes[shape] = 1;
  }
  return values.length;
}

export interface ScannedNumbers {
  /** The next call overwrites these values. */
  values: Float64Array;
  /** These rows give the same profile as all rows: the leading ones, and the first of each shape and of each other spelling. */
  examples: number[];
}

/** A column's numbers, or undefined if a cell is neither a number with this decimal mark nor missing. */
export function scanNumbers(
  fields: ColumnFields,
  mark: DecimalMark,
  rules: ColumnRules,
): ScannedNumbers | undefined {
  const { bytes, bounds, lines } = fields;
  if (workspace.length < lines.length) workspace = new Float64Array(2 * lines.length);
  const values = workspace.subarray(0, lines.length);
  const examples: number[] = [];
  const otherValues = [Number.NaN];
  seenShapes.fill(0);
  others.clear(0);
  for (let row = 0; ; row++) {
    row = readPlain(fields, SIGNS[mark], row, values, examples);
    if (row === values.length) return { values, examples };
    const code = others.add(bytes, bounds[2 * row]!, bounds[2 * row + 1]!);
    if (code === otherValues.length || row < LEADING_CELLS) {
      const cell = withRulesApplied(cellAt(fields, row), rules);
      otherValues[code] = readNumber(cell, mark);
      if (Number.isNaN(otherValues[code]) && !isMissingMarker(cell)) return undefined;
      examples.push(row);
    }
    values[row] = otherValues[code]!;
  }
}
