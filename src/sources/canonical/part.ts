import { type Advice, advice, joined, setting } from '../../advice.ts';
import { PER } from '../../demography/schedule.ts';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { ALL_AGES, isAllAges, parseAge } from '../../mortality/age.ts';
import { GROUP_KEYS } from '../../mortality/dimensions.ts';
import { ALL_CAUSES, FIGURE_NAMES, type FigureName, UNKNOWN } from '../../mortality/observation.ts';
import { constantColumn } from '../../table/build.ts';
import { cellReader, numbersOf, textsOf } from '../../table/read.ts';
import { type Cell, type Column, findColumn, type Table } from '../../table/table.ts';
import { isUnrecorded } from '../../vocabulary/labels.ts';
import type { ImportState } from '../import-state.ts';
import type { Extract, Layout } from '../layout.ts';
import { dividingQuestion } from '../recipe/dividing-question.ts';
import { CheckedRows } from './checked-rows.ts';
import { CLAIMS, cellName } from './claims.ts';
import { EXPECTED, isEveryCause, STANDARDIZED, standardSex } from './labels.ts';
import { type RowPeriods, readPeriods } from './period-labels.ts';
import { placeColumns } from './places.ts';
import { noteMarkedPartial, type RowYears, yearsOf } from './years.ts';

/** An origin says where a row stands in its file, and gives its labels in the columns that have no role. */
export interface RowOrigin {
  file: string;
  line: string;
  unused: Map<string, Cell>;
  isPublishers?: boolean;
}

export interface CanonicalPart {
  table: Table;
  originOf(row: number): RowOrigin;
  extract: Extract;
  /** Each row of the table comes from one of these rows of the file. They are left out when all rows are used. */
  rows?: Int32Array;
  periods?: RowPeriods;
  lengths?: RowYears['lengths'];
  /** 1 for the rows whose year is the sum of its weeks. */
  fromWeeks?: Uint8Array;
  layout?: Layout;
  /** Its file has no population of its own, and takes that of another. */
  takesPeople?: boolean;
}

function standardAge(label: string, spellings: ImportState['ageSpellings']): string | undefined {
  if (isUnrecorded(label)) return UNKNOWN;
  const band = parseAge(label);
  if (!band || isAllAges(band)) return band && ALL_AGES;
  const interval = `${band.from} ${band.to}`;
  if (!spellings.has(interval)) spellings.set(interval, label);
  return spellings.get(interval);
}

function withoutStandardizedRows(file: LoadedTable, extract: Extract, { remarks }: ImportState): CheckedRows {
  const all = new CheckedRows(file, extract.rows);
  const ages = all.texts(extract.age);
  const standardized = textsOf(ages).flatMap((label, index) => (STANDARDIZED.test(label) ? index + 1 : []));
  if (standardized.length === 0) return all;
  const isAge = (row: number): boolean => !standardized.includes(ages.data[row]!);
  const kept = (extract.rows ?? new Int32Array(all.count).map((_, row) => row)).filter((_, row) =>
    isAge(row),
  );
  remarks.set('standardized', '"Age-standardized" is not an age, so the dashboard passes over those rows.');
  return new CheckedRows(file, kept);
}

function figureColumn(
  rows: CheckedRows,
  { figures, ratePer = PER, countsIn = 1 }: Extract,
  name: FigureName,
): Column | undefined {
  const given = figures[name];
  if (!given) return undefined;
  const factor = name.startsWith('standardized') ? 1 : name.startsWith('rate') ? PER / ratePer : countsIn;
  return rows.amounts(given, name.includes('_'), factor);
}

/** The rows of an extract, and the keys of their cells but for the sex. */
function keysOf(file: LoadedTable, extract: Extract, state: ImportState) {
  const rows = withoutStandardizedRows(file, extract, state);
  const places = extract.places
    ? {
        country_code: rows.labels(extract.places.country_code, 'a place'),
        country_name: rows.texts(extract.places.country_name),
      }
    : placeColumns(rows, extract, state);
  const years = yearsOf(rows, extract.year, state);
  // The periods of a year say for themselves how much of it they cover.
  if (!extract.periods) noteMarkedPartial(years, places.country_code, state);
  else if (years.lengths)
    rows.refuse(
      rows.take(extract.year),
      years.lengths.findIndex((length) => length > 1),
      'a single year',
    );
  return {
    rows,
    places,
    ...years,
    groups: Object.fromEntries(
      (extract.groups ?? []).map((labels, at) => [GROUP_KEYS[at], rows.labels(labels, 'a group')]),
    ),
    age_group: rows.labels(extract.age, EXPECTED.age, (label) => standardAge(label, state.ageSpellings)),
    cause: rows.labels(extract.cause ?? ALL_CAUSES, 'a cause', (label) =>
      isEveryCause(label) ? ALL_CAUSES : label,
    ),
    absent: rows.absent(''),
  };
}

type Keys = ReturnType<typeof keysOf>;

const KEY_SOURCES = ['rows', 'name', 'code', 'places', 'subnational', 'year', 'age', 'cause'] as const;

/** The rate of a period is not that of its year, and bounds cannot be added up either. */
function withCountsOnly(extract: Extract): Extract {
  const { deaths, population } = extract.figures;
  return { ...extract, figures: { deaths, population } };
}

function partOf(extract: Extract, keys: Keys, state: ImportState): CanonicalPart {
  const { rows, places, year, lengths, age_group, cause, groups, absent } = keys;
  const claims = Object.entries(CLAIMS).reduce(
    (bits, [name, bit]) => (extract.figures[name as FigureName] ? bits | bit : bits),
    0,
  );
  const columns: Record<string, Column> = {
    ...places,
    year,
    age_group,
    gender: rows.labels(extract.gender, EXPECTED.sex, standardSex),
    cause,
    ...Object.fromEntries(FIGURE_NAMES.map((name) => [name, figureColumn(rows, extract, name) ?? absent])),
    ...groups,
    claims: constantColumn('claims', claims, rows.count),
  };
  const table = {
    rowCount: rows.count,
    columns: Object.entries(columns).map(([name, column]) => ({ ...column, name })),
  };
  // Columns of text come first, since other counts differ between two rows as well, and are not what divides them.
  const labels = (['dictionary', 'offset'] as const).flatMap((wanted) =>
    (extract.unused ?? []).filter(({ encoding }) => encoding === wanted),
  );
  const originOf = (row: number): RowOrigin => ({
    file: rows.file.report.file,
    line: rows.locate(row),
    isPublishers: extract.isPublishers,
    unused: new Map(labels.map((column) => [column.name, cellReader(column)(rows.rows?.[row] ?? row)])),
  });
  const periods = extract.periods && readPeriods(rows, extract.periods, year, state);
  return { table, originOf, extract, rows: rows.rows, periods, lengths };
}

/**
 * Turns extracts into checked tables in the dashboard's own columns and units. Extracts that differ only in sex share
 * their keys.
 */
export function canonicalParts(file: LoadedTable, extracts: Extract[], state: ImportState): CanonicalPart[] {
  let keys: Keys | undefined;
  return extracts.map((extract, index) => {
    if (!keys || KEY_SOURCES.some((name) => extract[name] !== extracts[index - 1]![name]))
      keys = keysOf(file, extract, state);
    return partOf(extract.periods ? withCountsOnly(extract) : extract, keys, state);
  });
}

/** Finds the first row in which more people die than live, at ages where only a wrong unit could cause that. */
function impossibleRow(deaths: Column, population: Column, ages: Column): number {
  const [people, ageAt] = [numbersOf(population), cellReader(ages)];
  return numbersOf(deaths).findIndex((count, row) => {
    const band = count >= 10 && count > people[row]! && parseAge(String(ageAt(row)));
    return band ? isAllAges(band) || (band.from >= 1 && band.from < 85) : false;
  });
}

/** More deaths than people, before the oldest ages, can only come from a wrong unit. */
export function requirePossible({ table, originOf }: CanonicalPart): void {
  const [deaths, population, ages] = ['deaths', 'population', 'age_group'].map(
    (name) => findColumn(table, name)!,
  ) as [Column, Column, Column];
  if (deaths.missing === table.rowCount || population.missing === table.rowCount) return;
  const row = impossibleRow(deaths, population, ages);
  if (row >= 0)
    throw new Fault(
      'data',
      `${originOf(row).line}: there are more deaths than people. If the population is in thousands, end its header with "(thousands)".`,
    );
}

function remedyForRepeat(earlier: RowOrigin, second: RowOrigin): Advice | false {
  const [name, value] = [...second.unused].find(([one, own]) => earlier.unused.get(one) !== own) ?? [];
  if (name !== undefined)
    return second.isPublishers
      ? advice`They differ in the column ${quoted(name)}. Keep one of its values with ${setting('where')}.`
      : dividingQuestion(name, [earlier.unused.get(name) ?? null, value ?? null]);
  if (earlier.file !== second.file)
    return advice`Leave out one of the two files, or load them for Explore only with ${setting('plain')}. If one holds deaths and the other a population, say so with ${setting('measure', 'FILE=KIND')}.`;
  return (
    !second.isPublishers &&
    advice`If that is a slip in the file, go on without the cell with ${setting('duplicates', 'missing')}.`
  );
}

export function refuseRepeat(
  table: Table,
  row: number,
  earlier: RowOrigin,
  second: RowOrigin,
  period?: string,
): never {
  const labelOf = (key: string): Cell | undefined => {
    const column = findColumn(table, key);
    return (key === 'year' && period) || (column && cellReader(column)(row));
  };
  throw new Fault(
    'data',
    joined([
      `${second.line}: a second row for ${cellName(labelOf)}. The first is in ${earlier.line}.`,
      remedyForRepeat(earlier, second),
    ]),
  );
}
