import { numberColumn, textColumn } from '../table/build.ts';
import { DAY_MS } from '../table/dates.ts';
import type { Column } from '../table/table.ts';
import { type DateOrder, hasOffset, readDate, type TimeZoneRule } from './dates.ts';
import { addEndings, type Endings, endingsOf } from './decimals.ts';
import { respelledAs } from './forced-types.ts';
import { type DecimalMark, isDash, isMissingMarker, readNumber } from './numbers.ts';
import type { ForcedType } from './options.ts';

/** A column can be read in these ways. The two of a pair can both fit it and give different values. */
export const READING_PAIRS = [
  ['point', 'comma'],
  ['dmy', 'mdy'],
] as const;
export type ValueReading = DecimalMark | DateOrder;
const VALUE_READINGS = READING_PAIRS.flat();
export type ColumnReading = ValueReading | 'text';

export interface LocatedCell {
  line: number;
  value: string;
}

/** A profile holds what the cells of a column say of its type. The profiles of two chunks can be merged. */
export interface TypeProfile {
  /** The first cell that is not empty, and the first that is no marker of a missing value either. */
  filled?: LocatedCell;
  first?: LocatedCell;
  /** The first cell that each reading cannot take. */
  misfits: Partial<Record<ValueReading, LocatedCell>>;
  /** The first cell to which the readings of a pair give different values. */
  ambiguous?: LocatedCell;
  timed?: boolean;
  /** Most of the column's first values are numbers or dates. */
  mostlyValues?: boolean;
  /** The first time with an offset from UTC. */
  zoned?: LocatedCell;
  /** The endings of the numbers are kept for each decimal mark that fits them. */
  endings?: Partial<Record<DecimalMark, Endings>>;
  /** Some missing value is written as a dash, and some as any other mark. */
  hasDashes?: boolean;
  hasWithheld?: boolean;
}

/** The rules hold what the user has said of a column. */
export interface ColumnRules {
  /** These cells mean a missing value, beside the usual markers. */
  markers: string[];
  type?: ForcedType;
  timeZone?: TimeZoneRule;
}

export function readingPairsFor(type?: ForcedType): (typeof READING_PAIRS)[number][] {
  return READING_PAIRS.filter(([reading]) => !type || type === (isDateReading(reading) ? 'date' : 'number'));
}

export const LEADING_CELLS = 30;
export const isDateReading = (reading: ColumnReading): reading is DateOrder =>
  reading === 'dmy' || reading === 'mdy';

function readerFor(reading: ValueReading, timeZone?: TimeZoneRule): (cell: string) => number {
  if (!isDateReading(reading)) return (cell) => readNumber(cell, reading);
  const known = new Map<string, number>();
  return (cell) => known.get(cell) ?? known.set(cell, readDate(cell, reading, timeZone)).get(cell)!;
}

export function isValue(cell: string): boolean {
  return VALUE_READINGS.some((reading) => !Number.isNaN(readerFor(reading)(cell)));
}

/** Accounts write a negative as `(42.1)` or `42.1-`. Other tables bracket an uncertain figure, so neither is read. */
const looksLikeValue = (cell: string): boolean =>
  /\d/.test(cell) && isValue(cell.replace(/^\((.*)\)$|^(.*)-$/, '$1$2'));

/** Gives the cells' values, or the position of the first cell that does not fit the reading. */
function readAll(cells: string[], reading: ValueReading, timeZone?: TimeZoneRule): Float64Array | number {
  const read = readerFor(reading, timeZone);
  let values: Float64Array | undefined;
  for (let row = 0; row < cells.length; row++) {
    const value = read(cells[row]!);
    if (Number.isNaN(value) && !isMissingMarker(cells[row]!)) return row;
    values ??= new Float64Array(cells.length);
    values[row] = value;
  }
  return values ?? new Float64Array(0);
}

/** Gives a text one spelling, whichever system saved it. */
export const normalizedText = (cell: string): string | null =>
  (/[^ -~]/.test(cell)
    ? cell.normalize('NFC').replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ').replaceAll('\0', '')
    : cell) || null;

export interface ReadColumn {
  column: Column;
  reading: ColumnReading;
  profile: TypeProfile;
}

const withMarkers = (cell: string, { markers }: ColumnRules): string => (markers.includes(cell) ? '.' : cell);

/** Applies the user's rules to a cell. */
export function withRulesApplied(cell: string, rules: ColumnRules): string {
  const marked = withMarkers(cell, rules);
  return rules.type && rules.type !== 'text' ? respelledAs(rules.type, marked) : marked;
}

function noteMissingMarks(profile: TypeProfile, written: string[], values: Float64Array): void {
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row]) || written[row] === '') continue;
    if (isDash(written[row]!)) profile.hasDashes = true;
    else profile.hasWithheld = true;
  }
}

/** Reads cells as `decided` says or, until the whole file has been seen, in the first way that fits them. Text has no values. */
export function profileCells(
  written: string[],
  lines: number[],
  rules: ColumnRules,
  decided?: ColumnReading,
): Omit<ReadColumn, 'column'> & { values?: Float64Array } {
  const { markers, type, timeZone } = rules;
  const cells = type || markers.length > 0 ? written.map((cell) => withRulesApplied(cell, rules)) : written;
  const cellAt = (row: number): LocatedCell | undefined =>
    row < 0 ? undefined : { line: lines[row]!, value: withMarkers(written[row]!, rules).slice(0, 200) };
  const profile: TypeProfile = {
    filled: cellAt(cells.findIndex(Boolean)),
    first: cellAt(cells.findIndex((cell) => !isMissingMarker(cell))),
    misfits: {},
  };
  const leading = cells.slice(0, LEADING_CELLS).filter((cell) => !isMissingMarker(cell));
  if (leading.length > 0) profile.mostlyValues = leading.filter(looksLikeValue).length > leading.length / 2;
  const fits = new Map<ColumnReading, Float64Array>();
  const endings: TypeProfile['endings'] = {};
  for (const pair of readingPairsFor(type)) {
    for (const reading of pair) {
      const alike = reading === 'comma' && fits.has('point') && !cells.some((cell) => /[^\d-]/.test(cell));
      const outcome = alike ? fits.get('point')! : readAll(cells, reading, timeZone);
      if (typeof outcome === 'number') {
        profile.misfits[reading] = cellAt(outcome);
        continue;
      }
      fits.set(reading, outcome);
      if (!isDateReading(reading))
        endings[reading] = alike ? endings.point : endingsOf(cells, outcome, reading);
    }
    const [one, other] = pair.map((reading) => fits.get(reading));
    if (one && other && one !== other)
      profile.ambiguous ??= cellAt(one.findIndex((value, row) => !Object.is(value, other[row])));
  }
  profile.endings = endings;
  const reading = decided ?? [...fits.keys()][0] ?? 'text';
  const values = fits.get(reading);
  if (!values) return { reading: 'text', profile };
  noteMissingMarks(profile, written, values);
  profile.timed = isDateReading(reading) && values.some((value) => Math.abs(value % DAY_MS) > 0);
  if (isDateReading(reading)) profile.zoned = cellAt(cells.findIndex(hasOffset));
  return { values, reading, profile };
}

export function readColumn(
  name: string,
  written: string[],
  lines: number[],
  rules: ColumnRules,
  decided?: ColumnReading,
): ReadColumn {
  const { values, reading, profile } = profileCells(written, lines, rules, decided);
  const column = values
    ? numberColumn({ name, type: 'number' }, values)
    : textColumn(name, written, 'private', normalizedText);
  return { column, reading, profile };
}

/** Adds a later chunk, whose lines count from `firstLine`. */
export function mergeProfiles(whole: TypeProfile, part: TypeProfile, firstLine: number): void {
  const placed = (seen: LocatedCell | undefined): LocatedCell | undefined =>
    seen && { ...seen, line: seen.line + firstLine };
  for (const key of ['filled', 'first', 'ambiguous', 'zoned'] as const) whole[key] ??= placed(part[key]);
  for (const reading of VALUE_READINGS) whole.misfits[reading] ??= placed(part.misfits[reading]);
  whole.mostlyValues ??= part.mostlyValues;
  for (const key of ['timed', 'hasDashes', 'hasWithheld'] as const) whole[key] ||= part[key];
  whole.endings ??= {};
  for (const mark of READING_PAIRS[0]) {
    whole.endings[mark] ??= {};
    addEndings(whole.endings[mark], part.endings?.[mark] ?? {});
  }
}

/** Whether a chunk's column already holds what the decided reading would give. */
export function isReadAs({ reading, profile }: Omit<ReadColumn, 'column'>, decided: ColumnReading): boolean {
  if (reading === decided) return true;
  return decided === 'text' ? !profile.filled : !profile.ambiguous;
}
