import { cellKeysOf } from '../../mortality/cells.ts';
import {
  firstDay,
  lastDay,
  periodsIn,
  UNKNOWN_PERIOD,
  WEEK_ZERO,
  WHOLE_YEAR,
} from '../../mortality/period.ts';
import { cellReader } from '../../table/read.ts';
import { takeTableRows } from '../../table/reshape.ts';
import { findColumn, type Table } from '../../table/table.ts';
import { columnOfNumbers, distinctRowsIn, numbersIn, withColumns } from './columns.ts';

const yearOfDay = (day: number): number => new Date(day).getUTCFullYear();

const piecesOf = (year: number, week: number): number =>
  week === WHOLE_YEAR || week === UNKNOWN_PERIOD
    ? 1
    : 1 + yearOfDay(lastDay('week', year, week)) - yearOfDay(firstDay('week', year, week));

/** Joins the pieces of each week in a table of periods. A week that lacks a piece has no deaths. */
export function withWeeksJoined(cells: Table): Table {
  const unitAt = cellReader(findColumn(cells, 'unit')!);
  const [years, periods] = [numbersIn(cells, 'year').slice(), numbersIn(cells, 'period').slice()];
  for (let row = 0; row < cells.rowCount; row++) {
    const [year, week] = [years[row]!, periods[row]!];
    if (week === WEEK_ZERO) [years[row], periods[row]] = [year - 1, periodsIn('week', year - 1)];
    else if (week === 53 && periodsIn('week', year) < 53) [years[row], periods[row]] = [year + 1, 1];
  }
  const moved = withColumns(cells, [columnOfNumbers('year', years), columnOfNumbers('period', periods)]);
  const keys = cellKeysOf(cells).map((name) => findColumn(moved, name)!);
  const { firstRows, numbers } = distinctRowsIn(keys, cells.rowCount);
  const [sums, pieces] = [new Float64Array(firstRows.length), new Uint8Array(firstRows.length)];
  for (const [row, deaths] of numbersIn(cells, 'deaths').entries()) {
    sums[numbers[row]!]! += deaths;
    pieces[numbers[row]!]!++;
  }
  const deaths = firstRows.map((row, at) =>
    unitAt(row) !== 'week' || pieces[at] === piecesOf(years[row]!, periods[row]!) ? sums[at]! : Number.NaN,
  );
  return withColumns(takeTableRows(moved, Int32Array.from(firstRows)), [columnOfNumbers('deaths', deaths)]);
}
