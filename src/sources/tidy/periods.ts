import { groups, range, sort } from 'd3-array';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { periodOf, UNKNOWN_PERIOD, WHOLE_YEAR } from '../../mortality/period.ts';
import { numberColumn, textColumn } from '../../table/build.ts';
import { DAY_MS } from '../../table/dates.ts';
import { cellReader, numbersOf } from '../../table/read.ts';
import { type Column, findColumn } from '../../table/table.ts';
import { isTotal } from '../../vocabulary/labels.ts';
import { CheckedRows } from '../canonical/checked-rows.ts';
import { distinctRows } from '../canonical/columns.ts';
import { isUnrecorded } from '../canonical/part.ts';
import { periodNumber } from '../canonical/period-labels.ts';
import type { Extract, ImportState } from '../layout.ts';
import { type DatedRows, datedRows } from './dated-rows.ts';
import { isWeekYearName, type PeriodColumn, readLabel } from './period-columns.ts';

/** The columns that tell a table's cells apart. */
type Keys = Partial<Record<'place' | 'code' | 'year' | 'age' | 'sex' | 'cause', Column>>;

interface PeriodTable {
  file: LoadedTable;
  period: PeriodColumn;
  keys: Keys;
  /** Only these rows are read, or else all. */
  kept?: Int32Array;
  /** The table's years are given apart from its periods, so it can be read without the periods. */
  mayBeYearly: boolean;
}

/** Turns an extract that ignores the periods into those that carry them. */
type WithPeriods = (extract: Omit<Extract, 'year'> & { year?: Column }) => Extract[];

const rowsOf = ({ file, kept }: PeriodTable): number[] => (kept ? [...kept] : range(file.table.rowCount));

const keyOf =
  (columns: (Column | undefined)[]) =>
  (row: number): string =>
    columns.map((column) => column?.data[row]).join();

/** Whether there is more than one period in a year. With only one, their column is like any other. */
function dividesYears(source: PeriodTable): boolean {
  const [seen, cellOf] = [new Set<string>(), keyOf(Object.values(source.keys))];
  return rowsOf(source).some((row) => seen.size === seen.add(cellOf(row)).size);
}

/** The US's MMWR weeks run from Sunday to Saturday, and the first has 4 January in it. */
function fromMmwrWeek(year: number, week: number): { year: number; period: number } {
  const inFirstWeek = Date.UTC(year, 0, 4);
  const wednesday = inFirstWeek + (3 - new Date(inFirstWeek).getUTCDay() + 7 * (week - 1)) * DAY_MS;
  return periodOf('week', wednesday);
}

/** Reads labels that hold their year, and weeks that need a column of years to be placed. */
function labelledRows(source: PeriodTable, years: Column | undefined, { caveats }: ImportState): DatedRows[] {
  const { file, period } = source;
  const [checked, column, unit] = [new CheckedRows(file), findColumn(file.table, period.name)!, period.unit!];
  const [labelAt, yearAt] = [cellReader(column), years && cellReader(years)];
  const read = (row: number): Omit<DatedRows, 'rows'> | undefined => {
    const label = String(labelAt(row));
    const dated = readLabel(label);
    const year = dated?.year ?? Number.parseInt(String(yearAt?.(row)), 10);
    const [, mark = ''] = /\((.*)\)$/.exec(label) ?? [];
    if (/partial|incomplete/i.test(mark)) {
      caveats.set(
        'partial period',
        `${quoted(label)} is left out, as is any other ${unit} that is marked as partial.`,
      );
      return undefined;
    }
    if (/provisional|preliminary/i.test(mark))
      caveats.set('provisional period', `The file marks some ${unit}s as ${quoted(mark)}.`);
    // This row is a total of all years.
    if (!year && isTotal(label)) return undefined;
    const number =
      (dated?.unit ?? unit) === unit ? periodNumber(String(dated?.period ?? label), unit) : undefined;
    if (!year || number === undefined) return checked.refuse(column, row, `a year and a ${unit}`);
    if (!isMmwr(period) || number === WHOLE_YEAR || number === UNKNOWN_PERIOD)
      return { unit, year, period: number };
    return { unit, ...fromMmwrWeek(year, number) };
  };
  const { numbers } = distinctRows(column, years);
  const known = new Map<number, ReturnType<typeof read>>();
  const found = rowsOf(source).flatMap((row) => {
    if (!known.has(numbers[row]!)) known.set(numbers[row]!, read(row));
    const at = known.get(numbers[row]!);
    return at ? { rows: [row], ...at } : [];
  });
  const isSplitYear = ({ rows, year }: DatedRows): boolean =>
    new RegExp(`^${year}\\D${String(year + 1).slice(2)}$`).test(String(labelAt(rows[0]!)));
  if (!/month|week/i.test(period.name) && found.length > 0 && found.every(isSplitYear))
    checked.refuse(column, found[0]!.rows[0]!, 'a single year, or a year and a month');
  return found;
}

const isMmwr = ({ name, unit }: PeriodColumn): boolean => unit === 'week' && /mmwr/i.test(name);

/** A count is a running total if it goes so many periods without a fall, and grows so many times over them. */
const RUNNING_TOTAL = { periods: 20, growth: 10 };

/** Tables of epidemics often give the deaths so far under the same name as others give the deaths of the day. */
function refuseRunningTotals(file: LoadedTable, cells: number[][], dates: Column, deaths: Column): void {
  const [days, values] = [numbersOf(dates), numbersOf(deaths)];
  const long = cells
    .map((rows) =>
      sort(rows, (row) => days[row])
        .map((row) => values[row]!)
        .filter((value) => value > 0),
    )
    .filter(({ length }) => length >= RUNNING_TOTAL.periods);
  // A running total is now and then corrected downwards.
  const rising = long.filter(
    (counts) =>
      counts.filter((count, at) => count < counts[at - 1]!).length <= counts.length / 50 &&
      counts.at(-1)! >= RUNNING_TOTAL.growth * counts[0]!,
  );
  if (rising.length > long.length / 2)
    throw new Fault(
      'data',
      `${file.report.file}: the column ${quoted(deaths.name)} only rises, so it seems to hold running totals. The dashboard needs the deaths of each date alone.`,
    );
}

/**
 * Makes one extract for each unit, since a day may stand for both its week and its month. Figures stand in a period's
 * first row.
 */
function extractsOf(file: LoadedTable, name: string, found: DatedRows[]): WithPeriods {
  const { rowCount } = file.table;
  const spread = (own: DatedRows[], column: string, valueIn: (one: DatedRows) => number): Column => {
    const values = new Float64Array(rowCount).fill(Number.NaN);
    for (const one of own) values[one.rows[0]!] = valueIn(one);
    return numberColumn({ name: column, type: 'number' }, values);
  };
  const byUnit = groups(found, ({ unit }) => unit).map(([unit, own]) => ({
    own,
    rows: Int32Array.from(own, ({ rows }) => rows[0]!).sort(),
    year: spread(own, name, ({ year }) => year),
    periods:
      unit === 'year'
        ? { labels: 'Total', unit: 'month' }
        : { unit, labels: labelColumn(spread(own, name, ({ period }) => period)) },
    combinesRows: own.some(({ rows }) => rows.length > 1),
  }));
  return (extract) =>
    byUnit.map(({ own, ...keys }) => {
      const combined = (column: Column | undefined, isMean: boolean): Column | undefined => {
        if (!column || !keys.combinesRows) return column;
        const values = numbersOf(new CheckedRows(file).amounts(column, false));
        return spread(
          own,
          column.name,
          ({ rows }) => rows.reduce((sum, row) => sum + values[row]!, 0) / (isMean ? rows.length : 1),
        );
      };
      const { deaths, population } = extract.figures;
      return {
        ...extract,
        ...keys,
        figures: { deaths: combined(deaths, false), population: combined(population, true) },
      };
    });
}

function labelColumn(numbers: Column): Column {
  if (!numbersOf(numbers).includes(WHOLE_YEAR)) return numbers;
  return textColumn(
    numbers.name,
    Array.from(numbersOf(numbers), (number) => (number === WHOLE_YEAR ? 'Total' : String(number))),
  );
}

function fromDates(source: PeriodTable, state: ImportState): WithPeriods {
  const { file, period, keys } = source;
  const dates = findColumn(file.table, period.name)!;
  const places = groups(
    rowsOf(source),
    keyOf([keys.place, keys.code]),
    keyOf([keys.age, keys.sex, keys.cause]),
  ).map(([, cells]) => cells.map(([, rows]) => rows));
  const [ageAt, sexAt] = [keys.age, keys.sex].map((column) => column && cellReader(column));
  const found = datedRows(
    {
      checked: new CheckedRows(file),
      dates,
      unit: period.unit,
      places,
      isUnrecorded: (row) => isUnrecorded(String(ageAt?.(row)), String(sexAt?.(row))),
    },
    state,
  );
  const withPeriods = extractsOf(file, period.name, found);
  const hasWholeYears = found.some(({ unit }) => unit === 'year');
  return (extract) => {
    const { deaths } = extract.figures;
    if (deaths?.type === 'number') refuseRunningTotals(file, places.flat(), dates, deaths);
    if (!deaths && hasWholeYears)
      throw new Fault(
        'data',
        `${file.report.file}: the dates in ${quoted(dates.name)} may be the days on which the population was counted, or stand for years. Give the year a column of its own.`,
      );
    return withPeriods(extract);
  };
}

/** Gives nothing for a table that has only one period in each of its years. */
export function periodsOf(source: PeriodTable, state: ImportState): WithPeriods | undefined {
  const { file, period, keys, mayBeYearly } = source;
  const column = (name: string): Column => findColumn(file.table, name)!;
  if (mayBeYearly && !period.units && !dividesYears(source)) return undefined;
  if (period.holds === 'dates') return fromDates(source, state);
  // Around New Year, a week's own year is not the calendar's.
  const weekYears =
    period.unit === 'week' ? file.table.columns.find(({ name }) => isWeekYearName(name)) : undefined;
  const years = weekYears ?? keys.year;
  const convertsMmwr = isMmwr(period) && (period.holds === 'labels' || years !== undefined);
  if (convertsMmwr)
    state.caveats.set(
      'MMWR',
      "The file's MMWR weeks run from Sunday to Saturday. Each is taken as the ISO week with which it shares six days, so its number, and a year's total, can differ from the CDC's.",
    );
  else if (period.unit === 'week' && /mmwr|epi/i.test(period.name))
    state.caveats.set(
      'MMWR',
      `The weeks in ${quoted(period.name)} are taken as ISO weeks. The US's MMWR weeks are numbered otherwise in some years, and need the columns "MMWR year" and "MMWR week".`,
    );
  if (period.holds === 'labels' || convertsMmwr)
    return extractsOf(file, period.name, labelledRows(source, years, state));
  const periods = { labels: column(period.name), unit: period.units ? column(period.units) : period.unit! };
  return (extract) => [{ ...extract, year: weekYears ?? extract.year!, periods }];
}
