import { PER } from '../../demography/schedule.ts';
import { Fault } from '../../errors.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { ALL_AGES, isAllAges, parseAge } from '../../mortality/age.ts';
import { parseGender } from '../../mortality/gender.ts';
import { ALL_CAUSES, FIGURE_NAMES, type FigureName, UNKNOWN } from '../../mortality/observation.ts';
import { constantColumn } from '../../table/build.ts';
import { cellReader, textsOf } from '../../table/read.ts';
import { type Cell, type Column, findColumn, type Table } from '../../table/table.ts';
import { isUnknown } from '../../vocabulary/labels.ts';
import type { Extract, ImportState } from '../layout.ts';
import { impossibleRow } from '../tidy/units.ts';
import { CheckedRows } from './checked-rows.ts';
import { CLAIMS, cellName } from './claims.ts';
import { type RowPeriods, readPeriods } from './period-labels.ts';
import { placeColumns } from './places.ts';
import { yearColumn } from './years.ts';

/** An origin says where a row stands in its file, and gives its labels in the columns that have no role. */
export interface RowOrigin {
  file: string;
  line: string;
  unused: Map<string, Cell>;
}

export interface CanonicalPart {
  table: Table;
  originOf(row: number): RowOrigin;
  extract: Extract;
  /** Each row of the table comes from one of these rows of the file. They are left out when all rows are used. */
  rows?: Int32Array;
  periods?: RowPeriods;
}

const UNRECORDED =
  /^\[?((age|sex) )?(unknown|not (stated|reported|recorded|specified|known)|unspecified|unk|ns|n\/?a|missing|999)( (age|sex))?\]?$/i;
/** Deaths of these sexes count towards Both, as deaths of unknown sex do. */
const OTHER_SEX = /^(u|x|other|diverse|indeterminate|non-?binary)$/i;
/** Eurostat's total leaves out S00-T98, which only describe the injuries of deaths counted under their outer cause. */
const EVERY_CODE = /A00 ?[-–] ?[UYZ]\d\d|A-R_V-Y|excluding S00-T98/gi;
const EVERY_CAUSE = /^(total ?)?(all( causes?( of death)?| deaths)?|deaths)?( icd \d+)?$/i;
export const STANDARDIZED = /^age[- ]?(standardi[sz]ed|adjusted)/i;

/** Whether a row is of unknown age or sex. */
export const isUnrecorded = (age: string, sex: string): boolean =>
  [age, sex].some((label) => UNRECORDED.test(label) || isUnknown(label)) || OTHER_SEX.test(sex);

const isEveryCause = (label: string): boolean =>
  /\p{L}/u.test(label) &&
  EVERY_CAUSE.test(
    label
      .replace(EVERY_CODE, '')
      .replace(/[^\p{L}\d]+/gu, ' ')
      .trim(),
  );

function standardAge(label: string, spellings: ImportState['ageSpellings']): string | undefined {
  if (UNRECORDED.test(label)) return UNKNOWN;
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
  const { places } = extract;
  return {
    rows,
    places: places
      ? {
          country_code: rows.labels(places.country_code, 'a place'),
          country_name: rows.texts(places.country_name),
        }
      : placeColumns(rows, extract, state),
    year: yearColumn(rows, extract.year, file.report.footnotes ?? [], state),
    age_group: rows.labels(extract.age, 'an age group such as "35-39 years", "<1" or "85+"', (label) =>
      standardAge(extract.respelledAges?.get(label) ?? label, state.ageSpellings),
    ),
    cause: rows.labels(extract.cause ?? ALL_CAUSES, 'a cause', (label) =>
      isEveryCause(label) ? ALL_CAUSES : label,
    ),
    absent: rows.absent(''),
  };
}

type Keys = ReturnType<typeof keysOf>;

const KEY_SOURCES = [
  'rows',
  'name',
  'code',
  'places',
  'subnational',
  'year',
  'age',
  'respelledAges',
  'cause',
] as const;

/** The rate of a period is not that of its year, and bounds cannot be added up either. */
function withCountsOnly(extract: Extract): Extract {
  const { deaths, population } = extract.figures;
  return { ...extract, figures: { deaths, population } };
}

function partOf(extract: Extract, keys: Keys): CanonicalPart {
  const { rows, places, year, age_group, cause, absent } = keys;
  const claims = Object.entries(CLAIMS).reduce(
    (bits, [name, bit]) => (extract.figures[name as FigureName] ? bits | bit : bits),
    0,
  );
  const columns: Record<string, Column> = {
    ...places,
    year,
    age_group,
    gender: rows.labels(extract.gender, 'Male, Female or Both', (label) =>
      UNRECORDED.test(label) || OTHER_SEX.test(label) ? UNKNOWN : parseGender(label),
    ),
    cause,
    ...Object.fromEntries(FIGURE_NAMES.map((name) => [name, figureColumn(rows, extract, name) ?? absent])),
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
    unused: new Map(labels.map((column) => [column.name, cellReader(column)(rows.rows?.[row] ?? row)])),
  });
  const periods = extract.periods && readPeriods(rows, extract.periods);
  return { table, originOf, extract, rows: rows.rows, periods };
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
    return partOf(extract.periods ? withCountsOnly(extract) : extract, keys);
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

export function refuseRepeat(
  table: Table,
  row: number,
  earlier: RowOrigin,
  second: RowOrigin,
  period?: string,
): never {
  const cell = cellName((key) => (key === 'year' && period) || cellReader(findColumn(table, key)!)(row));
  const [differing] = [...second.unused].find(([name, value]) => earlier.unused.get(name) !== value) ?? [];
  const advice = differing
    ? ` They differ in the column "${differing}". If it holds places or causes, say so with --column place=NAME or cause=NAME. Otherwise keep the rows of one of its values.`
    : earlier.file === second.file
      ? ''
      : ' Leave out one of the two files, or load them for Explore only with --plain. If one --measure was given for files that hold different things, give one for each with --measure FILE=KIND.';
  throw new Fault(
    'data',
    `${second.line}: a second row for ${cell}. The first is in ${earlier.line}.${advice}`,
  );
}
