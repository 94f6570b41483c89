import { bisectRight, cumsum, extent, mean, range, sum } from 'd3-array';
import { advice, setting } from '../../advice.ts';
import { listed } from '../../format.ts';
import { parseAge } from '../../mortality/age.ts';
import { cellKeysOf, cellOrder, sortedRows } from '../../mortality/cells.ts';
import { UNKNOWN } from '../../mortality/observation.ts';
import {
  cutWeeksOf,
  PERIOD_UNITS,
  type PeriodUnit,
  periodLabel,
  periodsIn,
  UNKNOWN_PERIOD,
  WEEK_ZERO,
  WHOLE_YEAR,
} from '../../mortality/period.ts';
import { cellReader } from '../../table/read.ts';
import { concatTables, sharedTable, takeTableRows } from '../../table/reshape.ts';
import { type Cell, type Column, findColumn, type Table } from '../../table/table.ts';
import { withAllCauses } from '../all-causes.ts';
import type { ImportState } from '../import-state.ts';
import { askOfAbsentRows } from './absent.ts';
import { columnOfNumbers, distinctRows, numbersIn, spreadTexts, withColumns } from './columns.ts';
import { withWeeksJoined } from './cut-weeks.ts';
import { type CanonicalPart, type RowOrigin, refuseRepeat } from './part.ts';
import { placesByYear } from './places.ts';
import { isRegrouped, type PartialCell } from './regrouping.ts';

/** Months and quarters make up the calendar year, which weeks miss by up to three days at each end. */
const FOR_TOTALS: PeriodUnit[] = ['month', 'quarter', 'week'];

/** Tells whether this is a week 53 in a year to which ISO 8601 gives 52 weeks. */
const isOutsideCalendar = (year: number, period: number): boolean =>
  period === 53 && periodsIn('week', year) < 53;

/** The rows of one cell in one unit, by the number of their period. */
type RowsByPeriod = Map<number, number>;

/** Holds the rows of all parts that have periods, under one numbering. */
class PeriodRows {
  readonly table: Table;
  readonly keys: string[];
  readonly firstRows: number[];
  readonly deaths: Float64Array;
  readonly population: Float64Array;
  readonly years: Float64Array;
  readonly units: Uint8Array;
  readonly numbers: Uint8Array;
  readonly labelAt: Record<string, (row: number) => Cell>;

  constructor(private readonly parts: CanonicalPart[]) {
    this.keys = cellKeysOf(parts[0]!.table);
    const names = [...this.keys, 'deaths', 'population'];
    this.table = concatTables(
      parts.map(({ table }) => ({ ...table, columns: names.map((name) => findColumn(table, name)!) })),
      'private',
    );
    this.firstRows = [0, ...cumsum(parts, ({ table }) => table.rowCount)];
    this.deaths = numbersIn(this.table, 'deaths');
    this.population = numbersIn(this.table, 'population');
    this.years = numbersIn(this.table, 'year');
    this.units = Buffer.concat(parts.map(({ periods }) => periods!.units));
    this.numbers = Buffer.concat(parts.map(({ periods }) => periods!.numbers));
    this.labelAt = Object.fromEntries(this.keys.map((name) => [name, cellReader(this.column(name))]));
  }

  column(name: string): Column {
    return findColumn(this.table, name)!;
  }

  /** For each choice of groups, cause, place and year, the rows of each of its cells. */
  *placeYears(): Iterable<Int32Array[]> {
    const { rows, startsCell } = cellOrder(this.table);
    const keys = this.keys.slice(0, -2).map((name) => this.column(name).data);
    let cells: Int32Array[] = [];
    for (let start = 0, end = 1; start < rows.length; start = end++) {
      while (end < rows.length && !startsCell[end]) end++;
      cells.push(rows.subarray(start, end));
      if (keys.every((data) => data[rows[end]!] === data[rows[start]!])) continue;
      yield cells;
      cells = [];
    }
  }

  byUnit(cell: Int32Array): Record<PeriodUnit, RowsByPeriod> {
    const found = { week: new Map(), month: new Map(), quarter: new Map() };
    for (const row of cell) {
      const [unit, number] = [PERIOD_UNITS[this.units[row]!]!, this.numbers[row]!];
      if (found[unit].has(number)) {
        const label = periodLabel(unit, this.years[row]!, number);
        refuseRepeat(this.table, row, this.originOf(found[unit].get(number)), this.originOf(row), label);
      }
      found[unit].set(number, row);
    }
    return found;
  }

  private originOf(row: number): RowOrigin {
    const part = bisectRight(this.firstRows, row) - 1;
    return this.parts[part]!.originOf(row - this.firstRows[part]!);
  }
}

/** The numbers of the periods that make up a year. */
type Calendar = (unit: PeriodUnit) => number[];

const calendarOf =
  (year: number, { weeksAreCut }: ImportState): Calendar =>
  (unit) =>
    unit === 'week' && weeksAreCut ? cutWeeksOf(year) : range(1, periodsIn(unit, year) + 1);

/** Finds the rows that make up a cell's year: its own total, or every period of one unit and any of unknown period. */
function wholeYear(
  byUnit: Record<PeriodUnit, RowsByPeriod>,
  calendar: Calendar,
  values: Float64Array,
): { unit?: PeriodUnit; rows: number[] } | undefined {
  const isGiven = (row: number | undefined): boolean => !Number.isNaN(values[row!] ?? Number.NaN);
  const total = FOR_TOTALS.map((unit) => byUnit[unit].get(WHOLE_YEAR)).find(isGiven);
  if (total !== undefined) return { rows: [total] };
  const unit = FOR_TOTALS.find((one) => calendar(one).every((number) => isGiven(byUnit[one].get(number))));
  return unit && { unit, rows: [...byUnit[unit].values()].filter(isGiven) };
}

/** The figures of each cell's year, which stand in its first row. */
interface Years {
  isFirst: Uint8Array;
  fromWeeks: Uint8Array;
  deaths: Float64Array;
  population: Float64Array;
  /**
   * Each list has one row of each place and year that it applies to. A `long` year is the sum of 53 weeks, a `partial`
   * one lacks a period, and a `regrouped` one changes its age groups.
   */
  long: number[];
  partial: number[];
  regrouped: number[];
}

/** Whether a period has no row though an earlier and a later one have. */
function hasGap(rows: RowsByPeriod): boolean {
  const numbers = [...rows.keys()].filter((number) => number > WHOLE_YEAR && number < WEEK_ZERO);
  return Math.max(...numbers) - Math.min(...numbers) >= numbers.length;
}

function addUpYears(all: PeriodRows, state: ImportState): Years {
  const { deaths, population, numbers, labelAt } = all;
  const missing = (): Float64Array => new Float64Array(deaths.length).fill(Number.NaN);
  const years: Years = {
    isFirst: new Uint8Array(deaths.length),
    fromWeeks: new Uint8Array(deaths.length),
    deaths: missing(),
    population: missing(),
    long: [],
    partial: [],
    regrouped: [],
  };
  const isUnrecorded = (row: number): boolean =>
    labelAt.age_group!(row) === UNKNOWN || labelAt.gender!(row) === UNKNOWN;
  for (const cells of all.placeYears()) {
    const year = all.years[cells[0]![0]!]!;
    const calendar = calendarOf(year, state);
    const found = cells.map((cell) => {
      const byUnit = all.byUnit(cell);
      return { cell, first: cell[0]!, byUnit, whole: wholeYear(byUnit, calendar, deaths) };
    });
    const usual = found.find(({ whole }) => whole?.unit)?.whole?.unit;
    const partial: (PartialCell & { first: number })[] = [];
    for (const { cell, first, byUnit, whole } of found) {
      years.isFirst[first] = 1;
      // Files list deaths of unknown age or sex only in the periods that have any.
      const added = whole?.rows ?? (usual && isUnrecorded(first) ? [...byUnit[usual].values()] : undefined);
      if (added) years.deaths[first] = sum(added, (row) => deaths[row]);
      const isPartial = !added && cell.some((row) => deaths[row]! >= 0);
      if (isPartial && !isUnrecorded(first))
        partial.push({
          first,
          band: parseAge(labelAt.age_group!(first) as string)!,
          gender: labelAt.gender!(first) as string,
          has: (unit, period) => deaths[byUnit[unit].get(period)!]! >= 0,
        });
      if (isPartial && !isUnrecorded(first) && Object.values(byUnit).some(hasGap)) askOfAbsentRows(state);
      // Weeks that are cut at New Year add up to the calendar year.
      years.fromWeeks[first] = Number(whole?.unit === 'week' && !state.weeksAreCut);
      if (years.fromWeeks[first] && deaths[byUnit.week.get(53)!]! >= 0) years.long.push(first);
      // A part of a year has no rate, so the people beside its deaths need not be complete.
      const ofYear = wholeYear(byUnit, calendar, population)?.rows ?? (isPartial ? [...cell] : []);
      const counted = ofYear.filter((row) => numbers[row] !== UNKNOWN_PERIOD);
      const people = mean(counted, (row) => population[row]) ?? Number.NaN;
      if (people > 0 || !isPartial) years.population[first] = people;
    }
    for (const cell of partial)
      years[isRegrouped(cell, partial, year) ? 'regrouped' : 'partial'].push(cell.first);
  }
  return years;
}

function yearlyPart(part: CanonicalPart, years: Years, offset: number): CanonicalPart {
  const { rowCount } = part.table;
  const kept = Int32Array.from(range(rowCount).filter((row) => years.isFirst[offset + row]));
  const figures = (['deaths', 'population'] as const).map((name) =>
    columnOfNumbers(
      name,
      Float64Array.from(kept, (row) => years[name][offset + row]!),
    ),
  );
  return {
    ...part,
    table: withColumns(takeTableRows(part.table, kept), figures),
    originOf: (row) => part.originOf(kept[row]!),
    rows: undefined,
    periods: undefined,
    fromWeeks: Uint8Array.from(kept, (row) => years.fromWeeks[offset + row]!),
  };
}

/** The deaths of each period, in the order of their keys. A year's own total is no period. */
function periodCellsOf(all: PeriodRows, state: ImportState): Table | undefined {
  if (!all.deaths.some((deaths, row) => deaths >= 0 && all.numbers[row] !== WHOLE_YEAR)) return undefined;
  const given = {
    rowCount: all.table.rowCount,
    columns: [
      ...[...all.keys, 'deaths'].map((name) => all.column(name)),
      spreadTexts('unit', Uint32Array.from(all.units), [...PERIOD_UNITS]),
      columnOfNumbers('period', all.numbers),
    ],
  };
  const cells = withAllCauses(state.weeksAreCut ? withWeeksJoined(given) : given, state);
  const [years, deaths] = [numbersIn(cells, 'year'), numbersIn(cells, 'deaths')];
  const periods = numbersIn(cells, 'period').map((period, row) =>
    isOutsideCalendar(years[row]!, period) ? UNKNOWN_PERIOD : period,
  );
  const table = withColumns(cells, [columnOfNumbers('period', periods)]);
  const kept = sortedRows(table, cellKeysOf(table)).filter(
    (row) => periods[row] !== WHOLE_YEAR && deaths[row]! >= 0,
  );
  return kept.length > 0 ? sharedTable(takeTableRows(table, kept, 'shared')) : undefined;
}

function noteCoverage(all: PeriodRows, years: Years, periodCells: Table, state: ImportState): void {
  const distinct = (name: string): Cell[] => {
    const column = findColumn(periodCells, name)!;
    return distinctRows(column).firstRows.map(cellReader(column));
  };
  const units = PERIOD_UNITS.filter((unit) => distinct('unit').includes(unit));
  const [firstYear, lastYear] = extent(distinct('year') as number[]) as [number, number];
  state.facts.periods = {
    units,
    firstYear,
    lastYear,
    places: distinct('country_code') as string[],
    hasWholeYear: years.deaths.some((deaths) => deaths >= 0),
    longYears: placesByYear(all.table, years.long),
    partialYears: placesByYear(all.table, years.partial),
    regroupedYears: placesByYear(all.table, years.regrouped),
  };
  state.remarks.set(
    'periods',
    `The file's ${listed(units.map((unit) => `${unit}s`))} are kept, and added up to years.${years.partial.length > 0 ? ' A year of which it has only a part has no total.' : ''}`,
  );
  const stray = all.numbers.findIndex(
    (number, row) => isOutsideCalendar(all.years[row]!, number) && all.deaths[row]! > 0,
  );
  if (state.weeksAreCut)
    state.remarks.set(
      'cut weeks',
      'The two pieces of a week that is cut at New Year are joined. A year is the sum of its own pieces and weeks.',
    );
  else if (stray >= 0)
    state.caveats.set('week 53', {
      note: `The file has a week 53 in ${all.years[stray]}, which has 52 ISO weeks, so its weeks may lie some days from the dates shown. Such a week counts towards its year only.`,
      remedy: advice`If the weeks are cut at New Year, say so with ${setting('weeks', 'cut')}.`,
    });
}

export interface YearlyParts {
  /** Turns a part with periods into one row for each cell, and leaves any other part as it is. */
  yearly(part: CanonicalPart): CanonicalPart;
  periodCells?: Table;
}

/**
 * Keeps the deaths of weeks, months and quarters, and gives each whole year their sum and the mean of their
 * populations. It takes the parts of all files at once, since a year may be spread over several.
 */
export function addUpPeriods(parts: CanonicalPart[], state: ImportState): YearlyParts {
  const withPeriods = parts.filter(({ periods }) => periods);
  if (withPeriods.length === 0) return { yearly: (part) => part };
  const all = new PeriodRows(withPeriods);
  const years = addUpYears(all, state);
  const made = new Map(withPeriods.map((part, at) => [part, yearlyPart(part, years, all.firstRows[at]!)]));
  const yearly = (part: CanonicalPart): CanonicalPart => made.get(part) ?? part;
  const periodCells = periodCellsOf(all, state);
  if (periodCells) noteCoverage(all, years, periodCells, state);
  return { yearly, periodCells };
}
