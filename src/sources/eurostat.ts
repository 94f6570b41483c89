import { Fault } from '../errors.ts';
import { quoted } from '../format.ts';
import type { LoadedTable } from '../ingest/report.ts';
import { ALL_AGES, isAllAges, parseAge } from '../mortality/age.ts';
import { countryCodeOf, countryNameOf, fromAlpha2 } from '../mortality/countries.ts';
import { constantColumn, textColumn } from '../table/build.ts';
import { cellReader } from '../table/read.ts';
import { mapTexts } from '../table/reshape.ts';
import { type Column, findColumn, type Table } from '../table/table.ts';
import { distinctRows, hasAnyValue, type StatedPlace, statedPlaces } from './canonical/columns.ts';
import { labelOfAges } from './canonical/labels.ts';
import type { ImportState } from './import-state.ts';
import type { Extract, Header, PlaceColumns, PublisherLayout } from './layout.ts';
import type { Said } from './recipe/said.ts';

const NEEDED_KEYS = ['sex', 'age', 'geo'];
const KEYS = ['freq', 'unit', ...NEEDED_KEYS];
const WEEK = /^\d{4}-?W\d\d$/;
const OPEN = 'Y_OPEN';
/** Each of these repeats a country that has a code of its own. */
const REPEATS: Record<string, string> = { DE_TOT: 'Germany including former GDR', FX: 'Metropolitan France' };
const GERMAN_UNITY = 1991;

const isYear = ({ name }: { name: string }): boolean => /^\d{4}$/.test(name);
const isWeek = ({ name }: { name: string }): boolean => WEEK.test(name);

/** The report has each text column's first value, which an import knows before it holds any row. */
const firstValue = ({ report }: Header, ...names: string[]): string | undefined =>
  names.map((name) => findColumn(report, name)?.firstNonNumber?.value).find(Boolean);

/** Only SDMX-CSV names its data set. */
function namedMeasure(file: Header): { title?: string; measure?: 'deaths' | 'population' | 'other' } {
  const [id, name] = [firstValue(file, 'DATAFLOW', 'STRUCTURE_ID'), firstValue(file, 'STRUCTURE_NAME')];
  const title = name ?? id;
  if (/\bDEMO_((R_)?MAGEC3?|R_MWK\w+|R_MWEEK3|MMONTH)\b/i.test(id ?? '')) return { title, measure: 'deaths' };
  if (
    /\bDEMO_(PJAN|PJANGROUP|R_D2JAN|R_PJANGROUP|R_PJANGRP3)\b/i.test(id ?? '') ||
    /^population (on|by)\b/i.test(name ?? '')
  )
    return { title, measure: 'population' };
  return { title, measure: name && !/death|mortality|population/i.test(name) ? 'other' : undefined };
}

const measureOf = (file: Header, { measure }: Pick<Said, 'measure'>): string | undefined =>
  namedMeasure(file).measure ?? measure;

function refuseDenied(file: Header, said: Pick<Said, 'measure' | 'columns'>): void {
  const { title, measure } = namedMeasure(file);
  const mapped = (['deaths', 'rate', 'population'] as const).find((role) =>
    /^obs_value$/i.test(said.columns[role] ?? ''),
  );
  const claimed = mapped ?? said.measure;
  if (measure && claimed && claimed !== measure)
    throw new Fault(
      'data',
      `${file.report.file}: the file calls its values ${quoted(title!)}, so they cannot be taken as ${claimed}.`,
    );
}

/** With labels, a key is `AT`, `Austria` or `AT:Austria`, by the choice made for the download. */
const codeIn = (text: string): string => /^([A-Z\d_-]+): ?\S/.exec(text)?.[1] ?? text;

function keyColumn(table: Table, name: string, respell = (code: string): string => code): Column {
  const column = findColumn(table, name)!;
  return column.encoding === 'dictionary' ? mapTexts(column, (text) => respell(codeIn(text))) : column;
}

function ageLabel(code: string): string {
  if (/^open/i.test(code)) return OPEN;
  const band = parseAge(code.replace(/^from /i, ''));
  if (!band) return code;
  return isAllAges(band) ? ALL_AGES : labelOfAges(band);
}

function placeOf(text: string, label?: string): StatedPlace {
  const code = codeIn(text);
  const name = label ?? (code === text ? (REPEATS[code] ?? text) : text.slice(code.length + 1).trim());
  const country = /^[A-Z\d_]+$/.test(code)
    ? fromAlpha2(code)
    : countryCodeOf(name.replace(/\*$| \(.*\)$/, ''));
  if (country)
    return { code: country, name: name === code ? countryNameOf(country)! : name, kind: 'country' };
  return { code, name, kind: /^(EU|EA\d*$|EEA|EFTA|Euro)/.test(code) ? 'group' : 'part' };
}

function placesOf(table: Table, state: ImportState): PlaceColumns {
  const codes = findColumn(table, 'geo')!;
  const labels = table.columns.find(({ name }) => name.startsWith('Geopolitical entity'));
  const [codeAt, labelAt] = [cellReader(codes), labels && cellReader(labels)];
  const distinct = distinctRows(codes);
  const places = distinct.firstRows.map((row) =>
    codeAt(row) === null ? undefined : placeOf(String(codeAt(row)), labelAt?.(row)?.toString()),
  );
  return statedPlaces(codes.name, distinct, places, state);
}

/** `Y_OPEN` follows the last age that its place, year and sex have a value for. With no such age it is passed over. */
function withOpenAges(
  given: Column,
  rows: number[],
  keys: Column[],
  { remarks }: ImportState,
): Pick<Extract, 'age' | 'rows'> {
  const labelAt = cellReader(given);
  const open = new Set(rows.filter((row) => labelAt(row) === OPEN));
  if (open.size === 0) return { age: given, rows: Int32Array.from(rows) };
  const scheduleAt = (row: number): string => keys.map(({ data }) => data[row]).join();
  const ages = distinctRows(given);
  const endOfAge = ages.firstRows.map((row) => parseAge(String(labelAt(row)))?.to ?? Number.NaN);
  const ends = new Map<string, number>();
  for (const row of rows) {
    const end = endOfAge[ages.numbers[row]!]!;
    if (Number.isFinite(end)) ends.set(scheduleAt(row), Math.max(end, ends.get(scheduleAt(row)) ?? 0));
  }
  const placed = rows.filter((row) => !open.has(row) || ends.has(scheduleAt(row)));
  if (placed.length < rows.length)
    remarks.set(OPEN, `The dashboard passes over ${OPEN} where no other age tells where it starts.`);
  const labels = Array.from(given.data, (_, row) =>
    open.has(row) && ends.has(scheduleAt(row))
      ? `${ends.get(scheduleAt(row))}+`
      : (labelAt(row) as string | null),
  );
  return { age: textColumn(given.name, labels), rows: Int32Array.from(placed) };
}

function noteDividedGermany({ places, year, rows }: Extract, { caveats }: ImportState): void {
  const [codeAt, yearAt] = [cellReader(places!.country_code), cellReader(year)];
  if (rows!.some((row) => Number(yearAt(row)) < GERMAN_UNITY && codeAt(row) === 'DEU'))
    caveats.set('Germany', `Before ${GERMAN_UNITY}, Eurostat's Germany is West Germany.`);
}

const hasWeeks = (file: Header): boolean =>
  findColumn(file.table, 'OBS_VALUE')
    ? WEEK.test(firstValue(file, 'TIME_PERIOD') ?? '')
    : file.table.columns.some(isWeek);

/** The values with their times: one column in SDMX-CSV, and one for each year or week in TSV. Months are a key. */
function seriesOf(file: LoadedTable): (Pick<Extract, 'year' | 'periods'> & { values: Column })[] {
  const { table } = file;
  const months = findColumn(table, 'month') && { labels: keyColumn(table, 'month'), unit: 'month' };
  const [values, time] = [findColumn(table, 'OBS_VALUE'), findColumn(table, 'TIME_PERIOD')!];
  if (values && time.encoding === 'dictionary')
    return [
      { year: mapTexts(time, (week) => week.slice(0, 4)), periods: { labels: time, unit: 'week' }, values },
    ];
  if (values) return [{ year: time, periods: months, values }];
  return table.columns
    .filter((column) => isYear(column) || isWeek(column))
    .map((column) => ({
      year: constantColumn('year', Number.parseInt(column.name, 10), table.rowCount),
      periods: isWeek(column) ? { labels: column.name, unit: 'week' } : months,
      values: column,
    }));
}

const hasYears = ({ table }: Header): boolean =>
  findColumn(table, 'OBS_VALUE')
    ? findColumn(table, 'TIME_PERIOD')?.type === 'number'
    : table.columns.some(isYear);

/** A data set with further keys is a tidy table. */
function hasOnlyKeys({ table }: Header, known: string[]): boolean {
  const isLong = findColumn(table, 'OBS_VALUE');
  return table.columns
    .filter((column) => (isLong ? /^[a-z][a-z\d_]*$/.test(column.name) : !isYear(column) && !isWeek(column)))
    .every(({ name }) => known.includes(name));
}

/** This layout reads Eurostat's yearly deaths and population by age and sex. */
export const eurostat: PublisherLayout = {
  name: 'Eurostat',
  source: 'Eurostat',
  kind: 'counted',
  showsCells: true,
  needsWholeFile: true,
  matches(file, said) {
    if (!NEEDED_KEYS.every((name) => findColumn(file.table, name)) || !hasYears(file)) return false;
    refuseDenied(file, said);
    return hasOnlyKeys(file, KEYS) && measureOf(file, said) !== 'rate';
  },

  problem(file, said) {
    const [unit, measure] = [firstValue(file, 'unit'), measureOf(file, said)];
    if (measure === 'other')
      return `it holds ${quoted(namedMeasure(file).title!)}, and no deaths or population.`;
    if (unit && !/^(NR|PER|Number|Persons?)$/i.test(codeIn(unit)))
      return `its unit is ${quoted(unit)}, so it holds no counts of deaths or people.`;
    return undefined;
  },

  lacksMeasure: (file, said) => !measureOf(file, said),

  holdsOnly: (file, recipe) => measureOf(file, recipe) as 'deaths' | 'population',

  extract(file, recipe, state) {
    const { table } = file;
    const measure = measureOf(file, recipe)!;
    const geo = findColumn(table, 'geo')!;
    const sexes = findColumn(table, 'sex') && keyColumn(table, 'sex');
    const ages = findColumn(table, 'age') && keyColumn(table, 'age', ageLabel);
    const shared = {
      code: geo,
      places: placesOf(table, state),
      gender: sexes ?? 'Both',
      countsIn: recipe.units?.[measure as 'deaths' | 'population'],
    };
    return seriesOf(file).map(({ values, year, periods }) => {
      const rows = [...values.data.keys()].filter(hasAnyValue([values]));
      const extract: Extract = {
        ...shared,
        ...(ages
          ? withOpenAges(ages, rows, [geo, year, sexes ?? []].flat(), state)
          : { age: ALL_AGES, rows: Int32Array.from(rows) }),
        year,
        periods,
        figures: { [measure]: values },
        populationOn: 'January',
      };
      noteDividedGermany(extract, state);
      return extract;
    });
  },
};

/** This layout reads Eurostat's deaths by week or month, which need not have ages or sexes. */
export const eurostatByPeriod: PublisherLayout = {
  ...eurostat,
  name: 'Eurostat by week or month',
  standsAlone: true,
  hasPeriods: () => true,
  matches(file, said) {
    const byMonth = Boolean(findColumn(file.table, 'month')) && hasYears(file);
    if (!findColumn(file.table, 'geo') || !findColumn(file.table, 'unit') || byMonth === hasWeeks(file))
      return false;
    refuseDenied(file, said);
    const measure = measureOf(file, said);
    return (
      hasOnlyKeys(file, byMonth ? [...KEYS, 'month'] : KEYS) && measure !== 'rate' && measure !== 'population'
    );
  },
};
