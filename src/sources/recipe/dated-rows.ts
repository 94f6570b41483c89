import { extent, groups, min, pairs, range, sort } from 'd3-array';
import { advice, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import { firstDay, lastDay, type PeriodUnit, periodOf, type TimeUnit } from '../../mortality/period.ts';
import { DAY_MS } from '../../table/dates.ts';
import { numbersOf } from '../../table/read.ts';
import type { Column } from '../../table/table.ts';
import { ABSENT_AS_ZERO, areEmptyTimesZero, askOfAbsentRows } from '../canonical/absent.ts';
import type { CheckedRows } from '../canonical/checked-rows.ts';
import type { ImportState } from '../import-state.ts';
import type { Instructions } from '../layout.ts';
import { roleSetting } from './roles.ts';

/** The rows of a file that are for one period of one cell: a single row, or one for each of its days. */
export interface DatedRows {
  rows: number[];
  unit: TimeUnit;
  year: number;
  period: number;
}

export interface DatedTable {
  /** This covers all rows of the file. */
  checked: CheckedRows;
  dates: Column;
  deaths?: Column;
  /** The column's role may state the unit. */
  unit?: PeriodUnit | 'day';
  recipe: Pick<Instructions, 'weeks' | 'absent'>;
  /** For each place, the rows of each of its ages, sexes, causes and groups. */
  places: number[][][];
  /** Tells whether a row is of unknown age or sex, which files list only on the days that have any. */
  isUnrecorded(row: number): boolean;
}

const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const weekdayOf = (day: number): string => WEEKDAYS[new Date(day).getUTCDay()]!;

/** Finds the step between sorted, distinct days. It gives nothing where they follow no calendar, or are too few to tell. */
function spacingOf(days: number[]): TimeUnit | 'day' | undefined {
  const gap = min(pairs(days, (a, b) => (b - a) / DAY_MS)) ?? 0;
  const allAre = (edge: typeof firstDay, unit: TimeUnit): boolean =>
    days.every((day) => day === edge(unit, periodOf(unit, day).year, periodOf(unit, day).period));
  const atEdges = (unit: TimeUnit): boolean => allAre(firstDay, unit) || allAre(lastDay, unit);
  if (gap === 1) return 'day';
  if (gap === 7 && new Set(days.map(weekdayOf)).size === 1) return 'week';
  const daysOfMonth = new Set(days.map((day) => new Date(day).getUTCDate()));
  if (gap >= 28 && gap <= 31 && (atEdges('month') || daysOfMonth.size === 1)) return 'month';
  if (gap >= 89 && gap <= 92 && atEdges('quarter')) return 'quarter';
  return gap >= 365 && atEdges('year') ? 'year' : undefined;
}

/** The days from a week's date to its middle, which lies in the ISO week that has most of its days. */
function daysToMiddle({ dates, recipe }: DatedTable, day: number, { caveats }: ImportState): number {
  const stated = recipe.weeks === 'ending' ? -3 : recipe.weeks === 'starting' ? 3 : 0;
  const [first, last] = [-3, 3].map((days) => weekdayOf(day + (stated + days) * DAY_MS));
  if (stated && first !== 'Monday')
    caveats.set(
      `weeks from ${first}`,
      `The file's weeks run from ${first} to ${last}. Each is taken as the ISO week with which it shares most days.`,
    );
  if (!stated && !['Monday', 'Thursday'].includes(weekdayOf(day)))
    caveats.set(`weeks on ${weekdayOf(day)}`, {
      note: `Each ${weekdayOf(day)} in ${quoted(dates.name)} is taken as the ISO week in which it lies.`,
      remedy: advice`If the dates are first or last days, say so with ${setting('weeks', 'starting')} or ${setting('weeks', 'ending')}.`,
    });
  return stated;
}

/** Days make both weeks and months, since only months add up to the calendar year. */
function wholePeriods(
  table: DatedTable,
  cell: number[],
  days: Float64Array,
  isCovered: (day: number) => boolean,
  state: ImportState,
): DatedRows[] {
  const seen = new Set<number>();
  for (const row of cell)
    if (seen.size === seen.add(days[row]!).size)
      throw new Fault(
        'data',
        advice`${table.checked.locate(row)}: a second row for the same place, age, sex, cause and day. If a column tells them apart, give it to ${setting('group')} or ${setting('sum-over')}.`,
      );
  return (['week', 'month'] as const).flatMap((unit) =>
    groups(cell, (row) => Object.values(periodOf(unit, days[row]!)).join()).flatMap(([, rows]) => {
      const { year, period } = periodOf(unit, days[rows[0]!]!);
      const length = (firstDay(unit, year, period + 1) - firstDay(unit, year, period)) / DAY_MS;
      const isInside = range(length).every((at) => isCovered(firstDay(unit, year, period) + at * DAY_MS));
      if (
        rows.length === length ||
        table.isUnrecorded(rows[0]!) ||
        (isInside && table.recipe.absent === 'zero')
      )
        return { rows, unit, year, period };
      if (isInside) askOfAbsentRows(state);
      return [];
    }),
  );
}

/** Each place has the unit that the spacing of its own dates shows or, where it has too few, that of the file's. */
export function datedRows(table: DatedTable, state: ImportState): DatedRows[] {
  const { checked, dates, unit: named, places } = table;
  const days = numbersOf(dates).map((time) => Math.floor(time / DAY_MS) * DAY_MS);
  const spacing = (rows: number[]): ReturnType<typeof spacingOf> =>
    spacingOf(sort(new Set(rows.map((row) => days[row]!))));
  const all = places.flat(2);
  const undated = all.find((row) => Number.isNaN(days[row]));
  if (undated !== undefined) checked.refuse(dates, undated, 'a date');
  // Where absent rows are zero, a small place's dates lie far apart, and say nothing of its unit.
  const shared = named ?? (table.recipe.absent === 'zero' ? spacing(all) : undefined);
  const own = places.map((cells) => shared ?? spacing(cells.flat()));
  const [listedDays, [firstDate, lastDate]] = [new Set(days), extent(days) as number[]];
  const hasNoGaps =
    table.deaths?.type === 'number' && areEmptyTimesZero(numbersOf(table.deaths), listedDays.size, state);
  const isCovered = (day: number): boolean =>
    hasNoGaps ? day >= firstDate! && day <= lastDate! : listedDays.has(day);
  const units = new Set(own.filter(Boolean));
  const usual = units.size === 1 ? [...units][0] : undefined;
  const found = places.flatMap((cells, place) => {
    const first = cells[0]![0]!;
    const unit =
      own[place] ??
      usual ??
      checked.refuse(
        dates,
        first,
        'dates that are a day, a week, a month, a quarter or a year apart, or else a name such as "month" or "week ending"',
      );
    if (unit === 'day') return cells.flatMap((cell) => wholePeriods(table, cell, days, isCovered, state));
    const shift = unit === 'week' ? daysToMiddle(table, days[first]!, state) * DAY_MS : 0;
    return cells.flat().map((row) => ({ rows: [row], unit, ...periodOf(unit, days[row]! + shift) }));
  });
  if (found.length === 0)
    throw new Fault(
      'data',
      advice`${checked.file.report.file}: the days in ${quoted(dates.name)} make up no whole week or month. If a day without a row had no deaths, say so with ${ABSENT_AS_ZERO}.`,
    );
  // A place that has only its Januaries looks just like one that reports by year.
  for (const unit of ['year', 'quarter'] as const)
    if (units.has(unit) && (units.has('month') || (unit === 'year' && units.has('quarter'))))
      state.caveats.set(`dates by ${unit}`, {
        note: `The dates of some places lie a ${unit} apart, so each is taken as a whole ${unit}, though other places have shorter periods.`,
        remedy: advice`If all have the same, say which, as with ${roleSetting('month')}.`,
      });
  if (units.has('day'))
    state.remarks.set(
      'days',
      `The days are added up to ISO weeks and to months.${table.recipe.absent === 'zero' ? '' : ' One that lacks a day is left out.'}`,
    );
  return found;
}
