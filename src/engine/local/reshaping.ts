import { numberColumn, textColumn } from '../../table/build.ts';
import { cellReader } from '../../table/read.ts';
import { concatColumns, takeRows } from '../../table/reshape.ts';
import { BLOCK_ROWS, type Column, findColumn, type Table } from '../../table/table.ts';
import { DERIVATIONS, type Derivation } from '../derivations.ts';
import { MAX_MADE_ROWS, tooManyRows } from '../limits.ts';
import type { JoinShape, PlannedDerived, PlannedUnpivot } from '../plan-source.ts';
import { batchReader, blocksOf } from './batch.ts';
import type { Meter } from './budget.ts';
import { grouperFor } from './grouper.ts';
import { dictionaryBytes, rowBytes, stackedBytes } from './sizes.ts';

/** The steps after a join or an unpivot will need these columns and this memory. */
export interface LaterNeeds {
  /** Tells whether a later step reads a column. The other columns are not copied. */
  column(column: { name: string }): boolean;
  /** The later steps take this much memory for each row. */
  rowBytes: number;
}

/** Reserves memory for the new rows and two lists of their origins. It refuses if the rest of the query would not fit. */
function reserveRows(rowCount: number, copied: Column[], later: LaterNeeds, meter: Meter): void {
  const bytes = rowCount * (8 + rowBytes(copied));
  meter.reserveAhead(bytes + rowCount * later.rowBytes);
  meter.reserve(bytes);
}

/** Numbers the keys of the left rows and then the right ones alike. A key with a missing part gets -1 and meets nothing. */
function keyNumbers(
  left: Table,
  right: Table,
  on: JoinShape['on'],
  meter: Meter,
): { numbers: Int32Array; count: number } {
  const pairs = on.map(([one, other]) => [findColumn(left, one)!, findColumn(right, other)!]);
  meter.reserve(stackedBytes(pairs.flat()) + 4 * (left.rowCount + right.rowCount));
  const keys = pairs.map((pair) => concatColumns(pair, 'private'));
  const numbers = new Int32Array(left.rowCount + right.rowCount);
  const grouper = grouperFor(keys, numbers.length, meter);
  for (const block of blocksOf(numbers.length))
    numbers.set(grouper.assign(block).subarray(0, block.length), block.start);
  for (const key of keys.filter(({ missing }) => missing > 0)) {
    const missingCode = key.encoding === 'float' ? Number.NaN : 0;
    key.data.forEach((stored, row) => {
      if (Object.is(stored, missingCode)) numbers[row] = -1;
    });
  }
  return { numbers, count: grouper.count };
}

export function joinTables(
  left: Table,
  right: Table,
  { on, added, keepsUnmatched }: JoinShape,
  later: LaterNeeds,
  meter: Meter,
): Table {
  const { numbers, count } = keyNumbers(left, right, on, meter);
  meter.reserve(8 * count + 4 * right.rowCount);
  // The right table's rows for each key form a linked list.
  const [heads, sizes, nexts] = [
    new Int32Array(count).fill(-1),
    new Int32Array(count),
    new Int32Array(right.rowCount),
  ];
  for (let row = right.rowCount - 1; row >= 0; row--) {
    const key = numbers[left.rowCount + row]!;
    if (key < 0) continue;
    nexts[row] = heads[key]!;
    heads[key] = row;
    sizes[key]!++;
  }
  const leftKeys = numbers.subarray(0, left.rowCount);
  const rowCount = leftKeys.reduce((sum, key) => sum + (sizes[key] || Number(keepsUnmatched)), 0);
  if (rowCount > MAX_MADE_ROWS) throw tooManyRows('join');
  const fromLeft = left.columns.filter(later.column);
  const fromRight = added
    .filter(later.column)
    .map(({ name, source }) => ({ ...findColumn(right, source)!, name }));
  reserveRows(rowCount, [...fromLeft, ...fromRight], later, meter);

  const [leftRows, rightRows] = [new Int32Array(rowCount), new Int32Array(rowCount).fill(-1)];
  let at = 0;
  leftKeys.forEach((key, row) => {
    if (!sizes[key] && keepsUnmatched) leftRows[at++] = row;
    for (let partner = heads[key] ?? -1; partner >= 0; partner = nexts[partner]!) {
      leftRows[at] = row;
      rightRows[at++] = partner;
    }
  });
  return {
    rowCount,
    columns: [
      ...fromLeft.map((column) => takeRows(column, leftRows)),
      ...fromRight.map((column) => takeRows(column, rightRows)),
    ],
  };
}

export function unpivotTable(
  table: Table,
  { kept, stacked, names, values }: PlannedUnpivot,
  later: LaterNeeds,
  meter: Meter,
): Table {
  const rowCount = table.rowCount * stacked.length;
  if (rowCount > MAX_MADE_ROWS) throw tooManyRows('unpivot');
  const labels =
    names.type === 'text'
      ? textColumn(names.name, stacked)
      : numberColumn(names, Float64Array.from(stacked, Number));
  const [repeated, parts] = [
    kept.filter(later.column).map(({ name }) => findColumn(table, name)!),
    stacked.map((name) => findColumn(table, name)!),
  ];
  reserveRows(rowCount, [...repeated, labels], { ...later, rowBytes: later.rowBytes + 8 }, meter);
  meter.reserve(stackedBytes(parts));
  const [rows, origins] = [new Int32Array(rowCount), new Int32Array(rowCount)];
  for (let row = 0; row < rowCount; row++) {
    rows[row] = row % table.rowCount;
    origins[row] = Math.floor(row / table.rowCount);
  }
  const columns = [
    ...repeated.map((column) => takeRows(column, rows)),
    takeRows(labels, origins),
    { ...concatColumns(parts, 'private'), name: values.name },
  ];
  return { rowCount, columns };
}

/** Labelling takes heap memory: a text for each row, and several entries for each distinct one. */
function labelColumn(input: Column, { name, labels }: PlannedDerived, meter: Meter): Column {
  const rowCount = input.data.length;
  const distinct = input.encoding === 'float' ? rowCount : Math.min(rowCount, input.maxCode);
  const [read, known] = [cellReader(input), new Map(labels)];
  const column = meter.during(48 * rowCount + 200 * distinct + 4 * dictionaryBytes(input), () => {
    const codes = Array.from({ length: rowCount }, (_, row) => read(row)?.toString() ?? null);
    return textColumn(name, codes, 'private', (code) => known.get(code) ?? code);
  });
  meter.reserve(dictionaryBytes(column));
  return column;
}

/** Folds one input into `values`. It goes a block at a time, so that a sum of many columns copies none of them. */
function foldInto(
  values: Float64Array,
  input: Column | number,
  apply: (a: number, b: number) => number,
): void {
  const constants = typeof input === 'number' ? new Float64Array(BLOCK_ROWS).fill(input) : undefined;
  const read = constants ? () => constants : batchReader(input as Column);
  for (const block of blocksOf(values.length)) {
    const seconds = read(block);
    for (let index = 0, row = block.start; index < block.length; index++, row++)
      values[row] = apply(values[row]!, seconds[index]!);
  }
}

export function deriveColumn(table: Table, derived: PlannedDerived, meter: Meter): Column {
  const { name, type, op, inputs } = derived;
  const [first, ...others] = inputs.map((input) =>
    typeof input === 'number' ? input : findColumn(table, input)!,
  );
  const { apply, takes }: Derivation = DERIVATIONS[op];
  meter.reserve(8 * table.rowCount);
  if (!apply) return labelColumn(first as Column, derived, meter);
  return meter.during(8 * table.rowCount, () => {
    const values = new Float64Array(table.rowCount);
    foldInto(values, first!, takes === 1 ? (_, value) => apply(value, Number.NaN) : (_, value) => value);
    for (const other of others) foldInto(values, other, apply);
    for (let row = 0; row < values.length; row++) if (!Number.isFinite(values[row])) values[row] = Number.NaN;
    return numberColumn({ name, type }, values);
  });
}
