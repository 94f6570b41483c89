import { cumsum } from 'd3-array';
import { cellOrder } from '../../mortality/cells.ts';
import { groupKeysOf } from '../../mortality/dimensions.ts';
import { FIGURE_NAMES } from '../../mortality/observation.ts';
import { codedTextColumn, constantColumn, summarize } from '../../table/build.ts';
import { dictionarySize } from '../../table/dictionary.ts';
import { allocateCodes, type Codes } from '../../table/memory.ts';
import { mergeDictionaries } from '../../table/merge-dictionaries.ts';
import { concatTables, takeTableRows } from '../../table/reshape.ts';
import {
  type Column,
  findColumn,
  type OffsetColumn,
  type Table,
  type TextColumn,
} from '../../table/table.ts';
import { firstValuesAt } from './numbers.ts';
import { type CanonicalPart, refuseRepeat } from './part.ts';
import { claimsOf } from './part-rows.ts';

// Files list the ages of a schedule one after another. So only these runs are sorted, and the rows are never stacked.

const RUN_KEYS = ['country_code', 'country_name', 'year', 'gender', 'cause'];

function markChanges({ data }: Column, changes: Uint8Array): void {
  for (let row = 1; row < data.length; row++) if (data[row] !== data[row - 1]) changes[row] = 1;
}

function runStarts({ rowCount, columns }: Table): Int32Array {
  const changes = new Uint8Array(rowCount).fill(1, 0, 1);
  for (const column of columns) if ((column as TextColumn).maxCode > 1) markChanges(column, changes);
  const starts: number[] = [];
  for (let row = changes.indexOf(1); row >= 0; row = changes.indexOf(1, row + 1)) starts.push(row);
  return Int32Array.from(starts);
}

/** Rows are numbered through all the parts. */
interface Runs {
  /** The keys of each run. */
  keys: Table;
  /** The first row of each run, and then the number of rows. */
  starts: Int32Array;
}

function runsOf(tables: Table[], firstRows: number[]): Runs {
  const keyed = tables.map((table) => ({
    ...table,
    columns: [...RUN_KEYS, ...groupKeysOf(table)].map((name) => findColumn(table, name)!),
  }));
  const own = keyed.map(runStarts);
  const keys = concatTables(
    keyed.map((table, part) => takeTableRows(table, own[part]!)),
    'private',
  );
  const starts = new Int32Array(keys.rowCount + 1).fill(firstRows.at(-1)!);
  let run = 0;
  for (const [part, rows] of own.entries()) for (const row of rows) starts[run++] = firstRows[part]! + row;
  return { keys, starts };
}

interface Numbered {
  count: number;
  ages: Codes;
  /** Each schedule has its first run here, and the cell after its last. */
  firstRuns: number[];
  ends: number[];
}

/** `slots` holds each row's age at the start, and each row's cell at the end. */
function numberCells({ keys, starts }: Runs, slots: Int32Array, ageCount: number): Numbered {
  const oneAge = constantColumn('age_group', 1, keys.rowCount);
  const { rows: runs, startsCell: startsSchedule } = cellOrder({
    ...keys,
    columns: [...keys.columns, oneAge],
  });
  const ages = allocateCodes(ageCount, slots.length, 'private');
  const [lastSeenIn, cellOfAge] = [new Int32Array(ageCount + 1).fill(-1), new Int32Array(ageCount + 1)];
  const [firstRuns, ends]: [number[], number[]] = [[], []];
  let count = 0;
  for (let first = 0, end = 0; first < runs.length; first = end) {
    let [low, high] = [ageCount, 0];
    do {
      for (let row = starts[runs[end]!]!, stop = starts[runs[end]! + 1]!; row < stop; row++) {
        const age = slots[row]!;
        lastSeenIn[age] = first;
        if (age < low) low = age;
        if (age > high) high = age;
      }
    } while (++end < runs.length && !startsSchedule[end]);
    for (let age = low; age <= high; age++) {
      if (lastSeenIn[age] !== first) continue;
      ages[count] = age;
      cellOfAge[age] = count++;
    }
    for (let at = first; at < end; at++)
      for (let row = starts[runs[at]!]!, stop = starts[runs[at]! + 1]!; row < stop; row++)
        slots[row] = cellOfAge[slots[row]!]!;
    firstRuns.push(runs[first]!);
    ends.push(count);
  }
  return { count, ages, firstRuns, ends };
}

function keyColumn(ofRuns: TextColumn | OffsetColumn, { count, firstRuns, ends }: Numbered): Column {
  const data = allocateCodes(ofRuns.maxCode, count, 'shared');
  for (let at = 0; at < ends.length; at++)
    data.fill(ofRuns.data[firstRuns[at]!]!, ends[at - 1] ?? 0, ends[at]);
  return { ...ofRuns, data, ...summarize(data, 'shared') };
}

/** The first row whose cell has been claimed already, or -1. */
function claim(cells: Int32Array, claims: number, claimed: Uint8Array): number {
  for (let row = 0; row < cells.length; row++) {
    if (claimed[cells[row]!]! & claims) return row;
    claimed[cells[row]!]! |= claims;
  }
  return -1;
}

function refuseRepeats(parts: CanonicalPart[], cellsOf: Int32Array[], count: number): void {
  const claimed = new Uint8Array(count);
  const claims = parts.map(claimsOf);
  for (const [index, { table, originOf }] of parts.entries()) {
    const row = claim(cellsOf[index]!, claims[index]!, claimed);
    if (row < 0) continue;
    const cell = cellsOf[index]![row]!;
    const first = cellsOf.findIndex((cells, part) => claims[part]! & claims[index]! && cells.includes(cell));
    refuseRepeat(table, row, parts[first]!.originOf(cellsOf[first]!.indexOf(cell)), originOf(row));
  }
}

/** Joins parts into one row for each cell, in order. Parts that give the count, the rate and the population apart meet here. */
export function joinParts(parts: CanonicalPart[]): Table {
  const tables = parts.map(({ table }) => table);
  const firstRows = [0, ...cumsum(tables, ({ rowCount }) => rowCount)];
  const ageColumns = tables.map((table) => findColumn(table, 'age_group') as TextColumn);
  const { dictionary, recodings } = mergeDictionaries(
    ageColumns.map((ages) => ages.dictionary),
    'shared',
  );
  const slots = new Int32Array(firstRows.at(-1)!);
  const cellsOf = tables.map((_, part) => slots.subarray(firstRows[part], firstRows[part + 1]));
  for (const [part, { data }] of ageColumns.entries()) {
    const [recoding, own] = [recodings[part]!, cellsOf[part]!];
    for (let row = 0; row < data.length; row++) own[row] = recoding[data[row]!]!;
  }
  const runs = runsOf(tables, firstRows);
  const numbered = numberCells(runs, slots, dictionarySize(dictionary));
  const { count } = numbered;
  refuseRepeats(parts, cellsOf, count);

  const keys = runs.keys.columns.map((column) => keyColumn(column as TextColumn, numbered));
  const ages = allocateCodes(dictionarySize(dictionary), count, 'shared');
  ages.set(numbered.ages.subarray(0, count));
  const figures = FIGURE_NAMES.flatMap((name) => {
    const sources = tables
      .map((table, part): [Column, Int32Array] => [findColumn(table, name)!, cellsOf[part]!])
      .filter(([{ missing }, cells]) => missing < cells.length);
    return sources.length > 0 ? firstValuesAt(name, sources, count) : [];
  });
  return {
    rowCount: count,
    columns: keys
      .toSpliced(RUN_KEYS.length, 0, ...figures)
      .toSpliced(3, 0, codedTextColumn('age_group', ages, dictionary, 'shared')),
  };
}
