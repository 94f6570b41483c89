// The weeks, months, quarters and dates of a table's rows.

import { groups, range, sort } from 'd3-array';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { UNKNOWN } from '../../mortality/observation.ts';
import { type PeriodUnit, periodOf, WEEK_ZERO, WHOLE_YEAR } from '../../mortality/period.ts';
import { textColumn } from '../../table/build.ts';
import { DAY_MS } from '../../table/dates.ts';
import { cellReader, numbersOf, textsOf } from '../../table/read.ts';
import { type Column, findColumn } from '../../table/table.ts';
import { CheckedRows } from '../canonical/checked-rows.ts';
import { columnOfNumbers, distinctLabels, distinctRows } from '../canonical/columns.ts';
import { isUnknownLabel, standardSex } from '../canonical/labels.ts';
import { periodNumber } from '../canonical/period-labels.ts';
import type { ImportState } from '../import-state.ts';
import type { Extract, Instructions } from '../layout.ts';
import type { Keys } from './columns.ts';
import { type DatedRows, datedRows } from './dated-rows.ts';
import { datesIn, datesOfDays } from './dates.ts';
import { hasDutchMarks, readLabel, readUsualLabel } from './period-labels.ts';
import { PERIOD_ROLES } from './roles.ts';

interface PeriodTable {
  file: LoadedTable;
  keys: Keys;
  recipe: Instructions;
  column: Column;
  /** The column's role states it. In a column of dates, each label or the spacing does. */
  unit?: PeriodUnit;
}

/** Turns an extract that ignores the periods into those that carry them. */
type WithPeriods = (extract: Omit<Extract, 'year'> & { year?: Column }) => Extract[];

const keyOf =
  (columns: (Column | undefined)[]) =>
  (row: number): string =>
    columns.map((column) => column?.data[row]).join();

/** The US's MMWR weeks run from Sunday to Saturday, and the first has 4 January in it. */
function fromMmwrWeek(year: number, week: number): { year: number; period: number } {
  const inFirstWeek = Date.UTC(year, 0, 4);
  const wednesday = inFirstWeek + (3 - new Date(inFirstWeek).getUTCDay() + 7 * (week - 1)) * DAY_MS;
  return periodOf('week', wednesday);
}

/** Reads labels that hold their year, and weeks that need a column of years to be placed. */
function labelledRows(
  { file, keys, recipe, column, unit: stated }: PeriodTable,
  state: ImportState,
): DatedRows[] {
  const { year: years } = keys.roles;
  const [labelAt, yearAt] = [cellReader(column), years && cellReader(years)];
  const [checked, isDutch] = [new CheckedRows(file), hasDutchMarks(textsOf(column))];
  const read = (row: number): Omit<DatedRows, 'rows'> | undefined => {
    const label = String(labelAt(row));
    const dated = readLabel(label, isDutch);
    state.byNewerRules ||= dated !== undefined && !readUsualLabel(label);
    const year = dated?.year ?? Number.parseInt(String(yearAt?.(row) ?? recipe.every?.year), 10);
    const unit = dated?.unit ?? stated ?? 'month';
    const [, mark = ''] = /\((.*)\)$/.exec(label) ?? [];
    if (/partial|incomplete/i.test(mark)) {
      state.caveats.set(
        'partial period',
        `${quoted(label)} is left out, as is any other ${unit} that is marked as partial.`,
      );
      return undefined;
    }
    if (/provisional|preliminary/i.test(mark))
      state.caveats.set('provisional period', `The file marks some ${unit}s as ${quoted(mark)}.`);
    if (unit === 'year') return { unit, year, period: WHOLE_YEAR };
    const number = unit === (stated ?? unit) ? periodNumber(String(dated?.period ?? label), unit) : undefined;
    if (!year || number === undefined)
      return checked.refuse(column, row, `a year and a ${stated ?? 'week, month or quarter'}`);
    const isMmwr = recipe.weeks === 'mmwr' && unit === 'week' && number >= 1 && number <= 53;
    return { unit, ...(isMmwr ? fromMmwrWeek(year, number) : { year, period: number }) };
  };
  const { firstRows, numbers } = distinctRows(column, years);
  const periods = firstRows.map(read);
  return range(numbers.length).flatMap((row) => {
    const period = periods[numbers[row]!];
    return period ? { rows: [row], ...period } : [];
  });
}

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
function extractsByUnit(file: LoadedTable, name: string, found: DatedRows[]): WithPeriods {
  const { rowCount } = file.table;
  const spread = (own: DatedRows[], column: string, valueIn: (one: DatedRows) => number): Column => {
    const values = new Float64Array(rowCount).fill(Number.NaN);
    for (const one of own) values[one.rows[0]!] = valueIn(one);
    return columnOfNumbers(column, values);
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

const LABELS_OF_NUMBERS: Record<number, string> = { [WHOLE_YEAR]: 'Total', [WEEK_ZERO]: '0' };

function labelColumn(numbers: Column): Column {
  const values = numbersOf(numbers);
  if (!values.some((number) => number in LABELS_OF_NUMBERS)) return numbers;
  return textColumn(
    numbers.name,
    Array.from(values, (number) => LABELS_OF_NUMBERS[number] ?? String(number)),
  );
}

function fromDates(
  { file, keys, recipe, unit }: PeriodTable,
  dates: Column,
  state: ImportState,
): WithPeriods {
  const { place, code, age, sex, cause, day } = keys.roles;
  const places = groups(
    range(file.table.rowCount),
    keyOf([place, code]),
    keyOf([age, sex, cause, ...keys.groups]),
  ).map(([, cells]) => cells.map(([, rows]) => rows));
  const [ageAt, sexAt] = [age, sex].map((column) => column && cellReader(column));
  const found = datedRows(
    {
      checked: new CheckedRows(file),
      dates,
      deaths: findColumn(file.table, recipe.columns?.deaths ?? ''),
      unit: day ? 'day' : unit,
      recipe,
      places,
      isUnrecorded: (row) =>
        isUnknownLabel(String(ageAt?.(row))) || standardSex(String(sexAt?.(row))) === UNKNOWN,
    },
    state,
  );
  const withPeriods = extractsByUnit(file, dates.name, found);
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

function withPeriodsOf(source: PeriodTable, state: ImportState): WithPeriods {
  const { file, keys, recipe, column, unit } = source;
  const { day, period_unit: units } = keys.roles;
  const dates = day ? datesOfDays(file, keys, recipe) : datesIn(file, column, recipe);
  state.byNewerRules ||= dates !== undefined && dates !== column;
  if (dates) return fromDates(source, dates, state);
  if (recipe.weeks === 'mmwr')
    state.caveats.set(
      'MMWR',
      "The file's MMWR weeks run from Sunday to Saturday. Each is taken as the ISO week with which it shares six days, so its number, and a year's total, can differ from the CDC's.",
    );
  const holdsYears = !units && distinctLabels(column).labels.some((label) => label && readLabel(label));
  if (holdsYears || recipe.weeks === 'mmwr' || !(units ?? unit))
    return extractsByUnit(file, column.name, labelledRows(source, state));
  return (extract) => [
    { ...extract, year: extract.year!, periods: { labels: column, unit: units ?? unit! } },
  ];
}

/** The finest of the recipe's periods counts. `name` is that of its column. */
export function periodsOf(
  file: LoadedTable,
  keys: Keys,
  recipe: Instructions,
  state: ImportState,
): { name: string; extractsOf: WithPeriods } {
  const role = PERIOD_ROLES.find((one) => keys.roles[one])!;
  const [column, unit] = [keys.roles[role]!, role === 'date' || role === 'day' ? undefined : role];
  return { name: column.name, extractsOf: withPeriodsOf({ file, keys, recipe, column, unit }, state) };
}
