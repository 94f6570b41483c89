import { advice, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import {
  cutWeeksOf,
  PERIOD_UNITS,
  type PeriodUnit,
  UNKNOWN_PERIOD,
  WEEK_ZERO,
  WHOLE_YEAR,
} from '../../mortality/period.ts';
import { cellReader } from '../../table/read.ts';
import { type Column, squeezed } from '../../table/table.ts';
import { isFurtherUnknown } from '../../vocabulary/further-labels.ts';
import { PERIOD_NAMES } from '../../vocabulary/headers.ts';
import { folded, isTotal, isUnknown } from '../../vocabulary/labels.ts';
import { monthNamed } from '../../vocabulary/months.ts';
import type { ImportState } from '../import-state.ts';
import type { Labels, Periods } from '../layout.ts';
import type { CheckedRows } from './checked-rows.ts';
import { distinctRows } from './columns.ts';

const LAST_PERIODS = { week: 53, month: 12, quarter: 4 };

export const unitNamed = (name: string): PeriodUnit | undefined =>
  PERIOD_UNITS.find((unit) => PERIOD_NAMES[unit].test(squeezed(folded(name))));

export function periodNumber(label: string, unit: PeriodUnit): number | undefined {
  if (isTotal(label)) return WHOLE_YEAR;
  const number = Number(/(?<!\d)\d\d?(?!\d)/.exec(label)?.[0]);
  if (isUnknown(label) || isFurtherUnknown(label) || /^unk$/i.test(label) || number === UNKNOWN_PERIOD)
    return UNKNOWN_PERIOD;
  if (unit === 'week' && number === 0) return WEEK_ZERO;
  const named = unit === 'month' ? monthNamed(label) : undefined;
  return named ?? (number >= 1 && number <= LAST_PERIODS[unit] ? number : undefined);
}

/** Week 0 has a meaning only where weeks are cut at New Year, and only in a year that starts late in a week. */
function checkWeekZero(
  rows: CheckedRows,
  numbers: Uint8Array,
  years: Column,
  { weeksAreCut }: ImportState,
): void {
  const yearAt = cellReader(years);
  for (let row = numbers.indexOf(WEEK_ZERO); row >= 0; row = numbers.indexOf(WEEK_ZERO, row + 1)) {
    if (!weeksAreCut)
      throw new Fault(
        'data',
        advice`${rows.locate(row)}: there is a week 0. If the weeks are cut at New Year, say so with ${setting('weeks', 'cut')}.`,
      );
    if (!cutWeeksOf(yearAt(row) as number).includes(WEEK_ZERO))
      throw new Fault(
        'data',
        `${rows.locate(row)}: there is a week 0 in ${yearAt(row)}, which starts in its first ISO week. So the weeks are numbered in another way, and need their dates.`,
      );
  }
}

/** The period of each row. A unit is its position in `PERIOD_UNITS`. */
export interface RowPeriods {
  units: Uint8Array;
  numbers: Uint8Array;
}

export function readPeriods(
  rows: CheckedRows,
  periods: Periods,
  years: Column,
  state: ImportState,
): RowPeriods {
  const columnOf = (labels: Labels): Column =>
    typeof labels === 'string' ? rows.texts(labels) : rows.take(labels);
  const [labels, units] = [columnOf(periods.labels), columnOf(periods.unit)];
  const [labelAt, unitAt] = [cellReader(labels), cellReader(units)];
  const { firstRows, numbers } = distinctRows(labels, units);
  const distinct = firstRows.map((row) => {
    const unit = unitNamed(String(unitAt(row))) ?? rows.refuse(units, row, 'weekly, monthly or quarterly');
    const number = periodNumber(String(labelAt(row)), unit) ?? rows.refuse(labels, row, `a ${unit}`);
    return { unit: PERIOD_UNITS.indexOf(unit), number };
  });
  const own = Uint8Array.from(numbers, (index) => distinct[index]!.number);
  checkWeekZero(rows, own, years, state);
  return { units: Uint8Array.from(numbers, (index) => distinct[index]!.unit), numbers: own };
}
