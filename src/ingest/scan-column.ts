import { codedTextColumn, numberColumn, recode, summarize, textColumn } from '../table/build.ts';
import { allocateCodes } from '../table/memory.ts';
import type { Column, TextColumn } from '../table/table.ts';
import { TextSet } from '../table/text-set.ts';
import {
  type ColumnReading,
  type ColumnRules,
  LEADING_CELLS,
  normalizedText,
  profileCells,
  type ReadColumn,
  readingPairsFor,
} from './column-readings.ts';
import { type DecimalMark, readNumber } from './numbers.ts';
import { type ColumnFields, cellAt, isVisible } from './scan-fields.ts';
import { scanNumbers } from './scan-numbers.ts';

const MARKS: DecimalMark[] = ['point', 'comma'];

let workspace = new Uint32Array(0);
const fieldTexts = new TextSet();

/** Gives each row the number of its field in `texts`, or 0 for an empty one, and returns the first row of each number. */
function numberFields({ bytes, bounds }: ColumnFields, texts: TextSet, codes: Uint32Array): number[] {
  const firstRows: number[] = [];
  let code = 0;
  // Sorted files have long runs of one value, which need no hashing.
  let inRun = false;
  for (let row = 0; row < codes.length; row++) {
    const start = bounds[2 * row]!;
    const end = bounds[2 * row + 1]!;
    if (start === end) {
      codes[row] = 0;
      continue;
    }
    if (!inRun || !texts.holdsAt(code, bytes, start, end)) {
      const next = texts.add(bytes, start, end);
      if (next > firstRows.length) firstRows.push(row);
      inRun = next === code;
      code = next;
    }
    codes[row] = code;
  }
  return firstRows;
}

/** Whether each text is its own cell: printable ASCII, with no quote and no space at an end. */
function areTidy({ bytes, offsets, size }: TextSet): boolean {
  for (let code = 1; code <= size; code++) {
    for (let start = offsets[code - 1]!, last = offsets[code]! - 1, at = start; at <= last; at++)
      if (!isVisible(bytes[at]!) && (bytes[at] !== 32 || at === start || at === last)) return false;
  }
  return true;
}

/** `distinct` has a missing value and then a row for each code. */
function expanded(distinct: Column, codes: Uint32Array): Column {
  const data =
    distinct.encoding === 'float'
      ? new Float64Array(codes.length)
      : allocateCodes(distinct.maxCode, codes.length, 'private');
  recode(codes, distinct.data, data);
  return { ...distinct, data, ...summarize(data, 'private') } as Column;
}

function tidyColumn(name: string, texts: TextSet, codes: Uint32Array): TextColumn {
  const { recoding, ...dictionary } = texts.sorted('private');
  const data = allocateCodes(dictionary.offsets.length - 1, codes.length, 'private');
  recode(codes, recoding, data);
  return codedTextColumn(name, data, dictionary, 'private');
}

/**
 * Gives what `readColumn` gives for the same cells, and makes strings of few of them. A profile records only the first
 * cell of each kind, so `profileCells` finds the same one in a few examples as in the whole column.
 */
export function scanColumn(
  name: string,
  fields: ColumnFields,
  rules: ColumnRules,
  decided?: ColumnReading,
): ReadColumn {
  const { lines } = fields;
  const cellsAt = (rows: number[]): string[] => rows.map((row) => cellAt(fields, row));
  const profileOf = (rows: number[]): ReturnType<typeof profileCells> =>
    profileCells(
      cellsAt(rows),
      rows.map((row) => lines[row]!),
      rules,
      decided,
    );

  for (const mark of MARKS) {
    if ((decided ?? mark) !== mark || (rules.type ?? 'number') !== 'number') continue;
    // A marker such as -999 has the shape of a number.
    if (rules.markers.some((marker) => !Number.isNaN(readNumber(marker, mark)))) break;
    const numbers = scanNumbers(fields, mark, rules);
    if (!numbers) continue;
    const { reading, profile } = profileOf(numbers.examples);
    if (reading === mark)
      return { column: numberColumn({ name, type: 'number' }, numbers.values), reading, profile };
  }

  if (workspace.length < lines.length) workspace = new Uint32Array(2 * lines.length);
  const codes = workspace.subarray(0, lines.length);
  fieldTexts.clear(lines.length);
  const firstRows = numberFields(fields, fieldTexts, codes);
  const leading = [...lines.subarray(0, LEADING_CELLS).keys()];
  let found = profileOf(leading);
  const { first, misfits } = found.profile;
  const surelyText = first && readingPairsFor(rules.type).every((pair) => pair.every((one) => misfits[one]));
  if (!surelyText) found = profileOf([...leading, ...firstRows]);

  const { reading, profile, values } = found;
  if (!values && areTidy(fieldTexts))
    return { column: tidyColumn(name, fieldTexts, codes), reading, profile };
  const distinct = values
    ? numberColumn({ name, type: 'number' }, values.slice(leading.length - 1).fill(Number.NaN, 0, 1))
    : textColumn(name, [null, ...cellsAt(firstRows)], 'private', normalizedText);
  return { column: expanded(distinct, codes), reading, profile };
}
