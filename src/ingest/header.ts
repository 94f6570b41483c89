import { isValue } from './column-readings.ts';
import { readDate } from './dates.ts';
import { isMissingMarker } from './numbers.ts';

/** A heading says where a table starts among a file's first records, whose cells are trimmed. */
export interface Heading {
  /** The header's position is absent when the first row is already data. */
  header?: number;
  /** The upper row of a header of two, and the names that both rows give. */
  groups?: { row: number; names: string[] };
  /** A row of units or tags may stand under the header. */
  units?: number;
  firstRow: number;
  /** How many fields a whole row has, and how many of them are columns. A trailing separator makes them differ. */
  width: number;
  columnCount: number;
  /** The columns that mostly hold numbers or dates. */
  valued: number[];
}

/** So many lines of a file's start are searched for its heading. */
export const SAMPLE_LINES = 300;
const MAX_TITLE_RECORDS = 200;
const JUDGED_ROWS = 40;

export const filledCount = (record: string[]): number => record.filter(Boolean).length;
export const isYear = (cell: string): boolean => /^(1[5-9]|2[01])\d\d$/.test(cell);
export const looksLikeUnit = (cell: string): boolean => /^[([#%]/.test(cell);
/** A column with no heading gets this name. */
export const defaultName = (index: number): string => `column_${index + 1}`;
const usedWidth = (record: string[]): number => record.findLastIndex(Boolean) + 1;

function usualWidth(records: string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of records) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 1;
}

const isDay = (cell: string): boolean =>
  /^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d$/.test(cell) ||
  (['dmy', 'mdy'] as const).some((order) => !Number.isNaN(readDate(cell, order)));

/** Years, days, or evenly spaced numbers such as ages, can be the names of columns. */
function namesWithNumbers(cells: string[], below: string[]): boolean {
  if (cells.every(isYear) && !below.some(isYear)) return true;
  if (cells.length > 1 && cells.every(isDay) && !below.some(isDay)) return true;
  const step = (row: string[]): boolean =>
    row.length >= 3 &&
    row.every(
      (cell, at) =>
        /^\d+$/.test(cell) &&
        (at === 0 || Number(cell) - Number(row[at - 1]) === (Number(row[1]) - Number(row[0]) || 1)),
    );
  return step(cells) && !step(below);
}

/** Learns how the table's rows look from the last ones in the sample, which are past any title. */
class TableBody {
  readonly valued: number[];
  private readonly held: number[];
  private readonly last: string[];

  constructor(rows: string[][]) {
    const judged = rows.slice(rows.length > 1 ? 1 : 0).slice(-JUDGED_ROWS);
    const columns = [...(judged[0] ?? []).keys()];
    const cellsOf = (column: number): string[] => judged.map((row) => row[column]!);
    this.held = columns.filter((column) => filledCount(cellsOf(column)) > judged.length / 2);
    this.valued = columns.filter((column) => {
      const cells = cellsOf(column).filter((cell) => !isMissingMarker(cell));
      return cells.length > 0 && cells.filter(isValue).length >= cells.length / 2;
    });
    this.last = judged.at(-1) ?? [];
  }

  isData(record: string[]): boolean {
    const cells = this.valued.map((column) => record[column] ?? '').filter((cell) => !isMissingMarker(cell));
    const columns = this.valued.filter((column) => isValue(record[column] ?? ''));
    if (columns.length === 0 || columns.length <= cells.length / 2) return false;
    const of = (row: string[]): string[] => columns.map((column) => row[column]!);
    return record === this.last || !namesWithNumbers(of(record), of(this.last));
  }

  /** The first column may go unnamed, as the index of a data frame does. */
  covers(record: string[]): boolean {
    return (
      filledCount(record) >= Math.min(2, Math.max(1, this.last.length - 1)) &&
      this.held.every((column) => column === 0 || record[column])
    );
  }

  holdsUnits(record: string[]): boolean {
    const cells = this.valued.map((column) => record[column] ?? '').filter((cell) => !isMissingMarker(cell));
    const labelled = this.held.some(
      (column) => !this.valued.includes(column) && record[column] && !looksLikeUnit(record[column]),
    );
    if (cells.length === 0) return !labelled && record.includes('-') && !record[0];
    return (
      !cells.some(isValue) &&
      (cells.every(looksLikeUnit) ||
        (!labelled && (cells.length > 1 || filledCount(record) < this.held.length)))
    );
  }
}

function headerAmong(records: string[][], body: TableBody, width: number): number | undefined {
  const leading = records.slice(0, MAX_TITLE_RECORDS);
  const startsData = (record: string[], at: number): boolean =>
    record.length === width &&
    body.isData(record) &&
    body.covers(record) &&
    leading.slice(at, at + 3).every((next) => body.isData(next));
  const firstData = leading.findIndex(startsData);
  const above = [...leading.keys()].filter(
    (at) => (firstData < 0 || at < firstData) && !body.isData(leading[at]!),
  );
  const whole = above.filter((at) => body.covers(leading[at]!) && usedWidth(leading[at]!) <= width);
  // Details of an export can be as wide as a narrow table. An empty row then sets the table apart.
  const apart =
    firstData < 0 ? undefined : whole.findLast((at) => at > 0 && filledCount(leading[at - 1]!) === 0);
  return apart ?? whole[0] ?? above.findLast((at) => filledCount(leading[at]!) >= Math.max(2, width / 2));
}

/** `told` is the header's position when the user has given it, or -1 for none. */
export function findHeading(records: string[][], told?: number): Heading {
  const filled = records.slice(Math.max(0, told ?? 0)).filter((record) => filledCount(record) > 0);
  const usual = usualWidth(filled);
  const rows = filled.filter(({ length }) => length === usual);
  const body = new TableBody(rows);
  const { valued } = body;
  const header = told === undefined ? headerAmong(records, body, usual) : told < 0 ? undefined : told;
  if (header === undefined) {
    const firstRow =
      told === undefined ? records.findIndex((record) => record.length === usual && body.covers(record)) : 0;
    return { firstRow: Math.max(0, firstRow), width: usual, columnCount: usual, valued };
  }

  const names = records[header]!;
  const below = records
    .slice(header + 1)
    .filter((record) => filledCount(record) > 0 && record.length >= names.length);
  const trailing = below.filter((record) => record.length === usual && usedWidth(record) <= names.length);
  const fits =
    usual > names.length
      ? trailing.length > 0 && trailing.length >= 0.9 * (below.length - 1)
      : usual >= usedWidth(names);
  const width = fits ? usual : names.length;
  const next = records[header + 1];
  const units = next?.length === width && rows.length > 3 && body.holdsUnits(next) ? header + 1 : undefined;
  return {
    header,
    units,
    firstRow: (units ?? header) + 1,
    width,
    columnCount: Math.min(width, names.length),
    valued,
  };
}

/** Every column gets a name of its own. Names that differ only by case stay apart. */
export function distinctNames(cells: string[]): string[] {
  const taken = new Set<string>();
  return cells.map((cell, index) => {
    const stem =
      cell
        .normalize('NFC')
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .trim()
        .slice(0, 500)
        .toWellFormed() || defaultName(index);
    let name = stem;
    for (let copy = 2; taken.has(name); copy++) name = `${stem} (${copy})`;
    taken.add(name);
    return name;
  });
}
