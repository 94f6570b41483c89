import { bisectRight, cumsum, extent, mean, range, rollup, sum } from 'd3-array';
import { listed } from '../../format.ts';
import { parseAge } from '../../mortality/age.ts';
import { CELL_KEYS, cellOrder, sortedRows } from '../../mortality/cells.ts';
import { UNKNOWN } from '../../mortality/observation.ts';
import {
  PERIOD_KEYS,
  PERIOD_UNITS,
  type PeriodUnit,
  periodLabel,
  periodsIn,
  UNKNOWN_PERIOD,
  WHOLE_YEAR,
} from '../../mortality/period.ts';
import { numberColumn } from '../../table/build.ts';
import { cellReader, numbersOf } from '../../table/read.ts';
import { concatTables, sharedTable, takeTableRows } from '../../table/reshape.ts';
import { type Cell, type Column, findColumn, type Table } from '../../table/table.ts';
import { withAllCauses } from '../all-causes.ts';
import type { ImportState } from '../layout.ts';
import type { Mapping } from '../mapping.ts';
import { distinctRows, spreadTexts } from './columns.ts';
import { type CanonicalPart, type RowOrigin, refuseRepeat } from './part.ts';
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
  readonly firstRows: number[];
  readonly deaths: Float64Array;
  readonly population: Float64Array;
  readonly years: Float64Array;
  readonly units: Uint8Array;
  readonly numbers: Uint8Array;
  readonly labelAt: Record<string, (row: number) => Cell>;

  constructor(private readonly parts: CanonicalPart[]) {
    const names = [...CELL_KEYS, 'deaths', 'population'];
    this.table = concatTables(
      parts.map(({ table }) => ({ ...table, columns: names.map((name) => findColumn(table, name)!) })),
      'private',
    );
    this.firstRows = [0, ...cumsum(parts, ({ table }) => table.rowCount)];
    this.deaths = numbersOf(this.column('deaths'));
    this.population = numbersOf(this.column('population'));
    this.years = numbersOf(this.column('year'));
    this.units = Buffer.concat(parts.map(({ periods }) => periods!.units));
    this.numbers = Buffer.concat(parts.map(({ periods }) => periods!.numbers));
    this.labelAt = Object.fromEntries(CELL_KEYS.map((name) => [name, cellReader(this.column(name))]));
  }

  column(name: string): Column {
    return findColumn(this.table, name)!;
  }

  /** For each cause, place and year, the rows of each of its cells. */
  *placeYears(): Iterable<Int32Array[]> {
    const { rows, startsCell } = cellOrder(this.table);
    const keys = ['cause', 'country_code', 'year'].map((name) => this.column(name).data);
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

/** Finds the rows that make up a cell's year: its own total, or every period of one unit and any of unknown period. */
function wholeYear(
  byUnit: Record<PeriodUnit, RowsByPeriod>,
  year: number,
  values: Float64Array,
): { unit?: PeriodUnit; rows: number[] } | undefined {
  const isGiven = (row: number | undefined): boolean => !Number.isNaN(values[row!] ?? Number.NaN);
  const total = FOR_TOTALS.map((unit) => byUnit[unit].get(WHOLE_YEAR)).find(isGiven);
  if (total !== undefined) return { rows: [total] };
  const unit = FOR_TOTALS.find((one) =>
    range(1, periodsIn(one, year) + 1).every((number) => isGiven(byUnit[one].get(number))),
  );
  return unit && { unit, rows: [...byUnit[unit].values()].filter(isGiven) };
}

/** The figures of each cell's year, which stand in its first row. */
interface Years {
  isFirst: Uint8Array;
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

function addUpYears(all: PeriodRows): Years {
  const { deaths, population, numbers, labelAt } = all;
  const missing = (): Float64Array => new Float64Array(deaths.length).fill(Number.NaN);
  const years: Years = {
    isFirst: new Uint8Array(deaths.length),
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
    const found = cells.map((cell) => {
      const byUnit = all.byUnit(cell);
      return { cell, first: cell[0]!, byUnit, whole: wholeYear(byUnit, year, deaths) };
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
      if (whole?.unit === 'week' && byUnit.week.has(53)) years.long.push(first);
      // A part of a year has no rate, so the people beside its deaths need not be complete.
      const ofYear = wholeYear(byUnit, year, population)?.rows ?? (isPartial ? [...cell] : []);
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
  const columns = takeTableRows(part.table, kept).columns.map((column) => {
    const { name } = column;
    if (name !== 'deaths' && name !== 'population') return column;
    return numberColumn(
      column,
      Float64Array.from(kept, (row) => years[name][offset + row]!),
    );
  });
  return {
    table: { rowCount: kept.length, columns },
    originOf: (row) => part.originOf(kept[row]!),
    extract: part.extract,
  };
}

/** The deaths of each period, in the order of `PERIOD_KEYS`. A year's own total is no period. */
function periodCellsOf(all: PeriodRows, mapping: Mapping, state: ImportState): Table | undefined {
  const numbers = (name: string, values: Float64Array): Column =>
    numberColumn({ name, type: 'number' }, values);
  // Causes are added up for each value of `year`, so for that step it holds the unit and the period too.
  const packed = all.years.map((year, row) => year * 1000 + all.units[row]! * 100 + all.numbers[row]!);
  const others = [...CELL_KEYS, 'deaths'].filter((name) => name !== 'year');
  const given = {
    rowCount: all.table.rowCount,
    columns: [...others.map((name) => all.column(name)), numbers('year', packed)],
  };
  if (!all.deaths.some((deaths, row) => deaths >= 0 && all.numbers[row] !== WHOLE_YEAR)) return undefined;
  const cells = withAllCauses(given, mapping, state);
  const [times, deaths] = ['year', 'deaths'].map((name) => numbersOf(findColumn(cells, name)!)) as [
    Float64Array,
    Float64Array,
  ];
  const years = times.map((time) => Math.floor(time / 1000));
  const periods = times.map((time, row) =>
    isOutsideCalendar(years[row]!, time % 100) ? UNKNOWN_PERIOD : time % 100,
  );
  const columns = [
    ...others.map((name) => findColumn(cells, name)!),
    numbers('year', years),
    spreadTexts(
      'unit',
      Uint32Array.from(times, (time) => Math.floor(time / 100) % 10),
      [...PERIOD_UNITS],
    ),
    numbers('period', periods),
  ];
  const table = { rowCount: cells.rowCount, columns };
  const kept = sortedRows(table, PERIOD_KEYS).filter(
    (row) => periods[row] !== WHOLE_YEAR && deaths[row]! >= 0,
  );
  return sharedTable(takeTableRows(table, kept, 'shared'));
}

function noteCoverage(all: PeriodRows, years: Years, periodCells: Table, state: ImportState): void {
  const distinct = (name: string): Cell[] => {
    const column = findColumn(periodCells, name)!;
    return distinctRows(column).firstRows.map(cellReader(column));
  };
  const placesByYear = (rows: number[]): Record<number, string[]> =>
    Object.fromEntries(
      rollup(
        rows,
        (own) => [...new Set(own.map((row) => all.labelAt.country_code!(row) as string))],
        (row) => all.years[row]!,
      ),
    );
  const units = PERIOD_UNITS.filter((unit) => distinct('unit').includes(unit));
  const [firstYear, lastYear] = extent(distinct('year') as number[]) as [number, number];
  state.facts.periods = {
    units,
    firstYear,
    lastYear,
    places: distinct('country_code') as string[],
    hasWholeYear: years.deaths.some((deaths) => deaths >= 0),
    longYears: placesByYear(years.long),
    partialYears: placesByYear(years.partial),
    regroupedYears: placesByYear(years.regrouped),
  };
  state.remarks.set(
    'periods',
    `The file's ${listed(units.map((unit) => `${unit}s`))} are kept, and added up to years.${years.partial.length > 0 ? ' A year of which it has only a part has no total.' : ''}`,
  );
  const stray = all.numbers.findIndex(
    (number, row) => isOutsideCalendar(all.years[row]!, number) && all.deaths[row]! > 0,
  );
  if (stray >= 0)
    state.caveats.set(
      'week 53',
      `The file has a week 53 in ${all.years[stray]}, which has 52 ISO weeks, so its weeks may lie some days from the dates shown. Such a week counts towards its year only.`,
    );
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
export function addUpPeriods(parts: CanonicalPart[], mapping: Mapping, state: ImportState): YearlyParts {
  const withPeriods = parts.filter(({ periods }) => periods);
  if (withPeriods.length === 0) return { yearly: (part) => part };
  const all = new PeriodRows(withPeriods);
  const years = addUpYears(all);
  const made = new Map(withPeriods.map((part, at) => [part, yearlyPart(part, years, all.firstRows[at]!)]));
  const yearly = (part: CanonicalPart): CanonicalPart => made.get(part) ?? part;
  const periodCells = periodCellsOf(all, mapping, state);
  if (periodCells) noteCoverage(all, years, periodCells, state);
  return { yearly, periodCells };
}
