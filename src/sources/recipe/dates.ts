// Dates that the reader of files did not take for dates: `20200105` or `2020M01D05`, those in headings, and those in three columns.

import { advice, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import { readDate } from '../../ingest/dates.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { numberColumn } from '../../table/build.ts';
import { parseIsoDate } from '../../table/dates.ts';
import { cellReader } from '../../table/read.ts';
import { type Column, isTime } from '../../table/table.ts';
import { CheckedRows } from '../canonical/checked-rows.ts';
import { type Distinct, distinctLabels, distinctRowsIn } from '../canonical/columns.ts';
import { periodNumber } from '../canonical/period-labels.ts';
import type { Keys } from './columns.ts';
import { roleSetting } from './roles.ts';
import type { FileRecipe } from './schema.ts';

const spreadDates = (name: string, { numbers }: Distinct, days: number[]): Column =>
  numberColumn(
    { name, type: 'date' },
    Float64Array.from(numbers, (index) => days[index]!),
  );

/** Each way of reading the labels that makes them all dates. */
export function dateReadings(labels: string[], { read }: Pick<FileRecipe, 'read'> = {}): number[][] {
  const spelled = labels.map((label) => label.replace(/^((?:19|20)\d\d)M?(\d\d)D?(\d\d)$/, '$1-$2-$3'));
  return (read?.dateOrder ? [read.dateOrder] : (['dmy', 'mdy'] as const))
    .filter((order) => !Number.isNaN(readDate(spelled[0] ?? '', order)))
    .map((order) => spelled.map((label) => readDate(label, order)))
    .filter((days) => !days.includes(Number.NaN));
}

/** Gives nothing for a column whose labels are not all dates. */
export function datesIn({ report }: LoadedTable, column: Column, recipe: FileRecipe): Column | undefined {
  if (isTime(column)) return column;
  const { labels, ...distinct } = distinctLabels(column);
  const empty = labels.indexOf(null);
  const [days, other] = dateReadings(
    labels.filter((label) => label !== null),
    recipe,
  );
  if (other?.some((day, at) => day !== days![at]))
    throw new Fault(
      'data',
      advice`${report.file}: the dates in ${quoted(column.name)} could have the day or the month first. Set ${setting('date-order')} to dmy or mdy.`,
    );
  return days && spreadDates(column.name, distinct, empty < 0 ? days : days.toSpliced(empty, 0, Number.NaN));
}

export function datesOfDays(
  file: LoadedTable,
  { roles: { year, month, day } }: Keys,
  { every }: FileRecipe,
): Column {
  if (!month || !(year ?? every?.year))
    throw new Fault(
      'data',
      advice`${file.report.file}: the days in ${quoted(day!.name)} need a year and a month. Name them with ${roleSetting('year')} and ${roleSetting('month')}.`,
    );
  const [yearAt, monthAt, dayAt] = [year && cellReader(year), cellReader(month), cellReader(day!)];
  const distinct = distinctRowsIn([year ?? [], month, day!].flat(), file.table.rowCount);
  const days = distinct.firstRows.map((row) => {
    const parts = [
      yearAt ? yearAt(row) : every!.year,
      periodNumber(String(monthAt(row)), 'month'),
      dayAt(row),
    ];
    const date = parseIsoDate(parts.map((part) => String(part).padStart(2, '0')).join('-'));
    return Number.isNaN(date)
      ? new CheckedRows(file).refuse(day!, row, `a day that the month ${monthAt(row)} of ${parts[0]} has`)
      : date;
  });
  return spreadDates(day!.name, distinct, days);
}
