import { range } from 'd3-array';
import { isValue } from './column-readings.ts';
import { filledCount, findHeading, type Heading, isYear, looksLikeUnit } from './header.ts';
import { isMissingMarker } from './numbers.ts';
import type { ReadOptions } from './options.ts';
import type { CellRange } from './staged-file.ts';

/** A group is a label in the upper row of a header, and the columns under it. */
interface Group {
  label: string;
  columns: number[];
}

/** These two rows may be a header. */
interface Rows {
  upper: string[];
  lower: string[];
  valued: Set<number>;
  /** The ranges of a sheet that are merged across the upper row. */
  merges: CellRange[];
}

const isWide = ({ columns }: Group): boolean => columns.length > 1;
const areDistinct = (names: string[]): boolean => new Set(names.filter(Boolean)).size === filledCount(names);

/** A label is written over each of its columns, or merged across them, or stands over the first of them. */
function groupsOf({ upper, lower, valued, merges }: Rows): Group[] {
  const groups: Group[] = [];
  const mergedTo = new Map(merges.map(({ left, right }) => [left, right]));
  const namesUnder = (group: Group): string => group.columns.map((column) => lower[column]).join('\n');
  const continues = (group: Group, column: number): boolean => {
    const first = group.columns[0]!;
    if (group.columns.at(-1) !== column - 1) return false;
    if (upper[column]) return upper[column] === group.label;
    if (merges.length > 0) return column <= (mergedTo.get(first) ?? first);
    // Once a group has the names of the one before, it is complete, and a further column is not part of it.
    const before = groups.at(-2);
    const complete =
      before?.columns.length === group.columns.length &&
      isWide(group) &&
      namesUnder(before) === namesUnder(group);
    return !complete && valued.has(first) && valued.has(column) && Boolean(lower[first] && lower[column]);
  };
  for (const column of lower.keys()) {
    const group = groups.at(-1);
    if (group && continues(group, column)) group.columns.push(column);
    else if (upper[column]) groups.push({ label: upper[column], columns: [column] });
  }
  return groups;
}

function joinedNames(rows: Rows): string[] {
  const names = [...rows.lower];
  for (const { label, columns } of groupsOf(rows)) {
    for (const column of columns) {
      const name = names[column];
      if (name) names[column] = name === label ? name : `${label} ${name}`;
      else if (column === columns[0] || rows.valued.has(column)) names[column] = label;
    }
  }
  return names;
}

/** Whether the row above the names groups them, and is not a title, units or the details of an export. */
function upperGroupsNames(rows: Rows): boolean {
  const { upper, lower, merges } = rows;
  const groups = groupsOf(rows);
  const wide = groups.filter(isWide);
  if (wide.length === 0 || filledCount(upper.slice(lower.length)) > 0) return false;
  // Where spaces separate the fields, a short row does not show which columns its labels stand over.
  if (upper.length < lower.length && !upper.includes('')) return false;
  if (groups.some(({ label }) => label.endsWith(':')) || wide.every(({ label }) => looksLikeUnit(label)))
    return false;
  if (!areDistinct(lower)) {
    // Labels that are centred over their columns would each take in a column of the next group.
    const grouped = new Set(groups.flatMap(({ columns }) => columns.map((column) => lower[column])));
    const centred = lower.slice(0, groups[0]!.columns[0]).some((name) => name && grouped.has(name));
    return (merges.length > 0 || !centred) && groups.length > 1 && areDistinct(joinedNames(rows));
  }
  // A title starts in the first column.
  if (wide[0]!.columns[0] === 0 && (merges.length === 0 || wide.length === 1)) return false;
  const namesBlankColumn = groups.some((group) => !isWide(group) && !lower[group.columns[0]!]);
  // Names that are whole and distinct by themselves stay as they are, since commands and mappings use them.
  return namesBlankColumn && (wide.length > 1 || !isValue(wide[0]!.label));
}

/** Whether the row under a header tells its repeated names apart, and is neither data nor units. */
function lowerDividesNames(rows: Rows, firstData: string[]): boolean {
  const { lower, valued } = rows;
  const columns = groupsOf(rows)
    .filter(isWide)
    .flatMap((group) => group.columns);
  const cells = columns.map((column) => lower[column]!);
  const areYears = cells.every(isYear) && !columns.some((column) => isYear(firstData[column] ?? ''));
  return (
    columns.some((column) => valued.has(column)) &&
    (areYears || !cells.some((cell) => isMissingMarker(cell) || isValue(cell))) &&
    !cells.every(looksLikeUnit) &&
    areDistinct(joinedNames(rows))
  );
}

/** Widens a heading to two rows where it has them. The row that was found may be either. */
export function withHeaderGroups(
  records: string[][],
  heading: Heading,
  { headerLine, headerRows = headerLine === undefined ? undefined : 1 }: ReadOptions,
  merges: CellRange[] = [],
): Heading {
  const { header, columnCount, width } = heading;
  if (header === undefined || headerRows === 1) return heading;
  const rowsFrom = (top: number): Rows => ({
    upper: records[top] ?? [],
    lower: range(columnCount).map((column) => records[top + 1]?.[column] ?? ''),
    valued: new Set(heading.valued),
    merges: merges.filter((merge) => merge.top === top && merge.right > merge.left),
  });
  const [fromAbove, fromHere] = [rowsFrom(header - 1), rowsFrom(header)];
  const withAbove = { ...heading, groups: { row: header - 1, names: joinedNames(fromAbove) } };
  const hasNext = (records[header + 1]?.length ?? 0) >= Math.min(width, columnCount);
  if (headerLine === undefined && upperGroupsNames(fromAbove)) return withAbove;
  const isTold = headerRows === 2;
  if (!hasNext || !lowerDividesNames(fromHere, records[header + 2] ?? [])) {
    if (!isTold) return heading;
    if (headerLine === undefined && heading.units === undefined && filledCount(fromAbove.upper) > 0)
      return withAbove;
  }
  if (!hasNext) return heading;
  return { ...findHeading(records, header + 1), groups: { row: header, names: joinedNames(fromHere) } };
}
