import { range } from 'd3-array';
import { PERIOD_UNITS, type PeriodUnit, UNKNOWN_PERIOD, WHOLE_YEAR } from '../../mortality/period.ts';
import { cellReader } from '../../table/read.ts';
import type { Column } from '../../table/table.ts';
import { folded, isTotal, isUnknown } from '../../vocabulary/labels.ts';
import type { Labels, Periods } from '../layout.ts';
import { headerKey } from '../tidy/usual-names.ts';
import type { CheckedRows } from './checked-rows.ts';
import { distinctRows } from './columns.ts';

const UNITS = {
  week: { name: /^((iso|epi|mmwr|calendar)?week(ly|number|no)?|(kalender)?woche|semaine|semana)$/, most: 53 },
  month: { name: /^(month(ly|number|no|ofdeath)?|monat|mois|mes)$/, most: 12 },
  quarter: { name: /^(quarter(ly)?|qtr|quartal|trimestre)$/, most: 4 },
};

export const unitNamed = (name: string): PeriodUnit | undefined =>
  PERIOD_UNITS.find((unit) => UNITS[unit].name.test(headerKey(name)));

let monthNames: string[] | undefined;

export function monthNamed(label: string): number | undefined {
  monthNames ??= ['en', 'de', 'fr', 'es'].flatMap((language) => {
    const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
    return range(12).map((month) => folded(format.format(Date.UTC(2000, month))));
  });
  const word = /^[a-z]{3,}/.exec(folded(label))?.[0];
  const index = word ? monthNames.findIndex((name) => name.startsWith(word)) : -1;
  return index < 0 ? undefined : (index % 12) + 1;
}

export function periodNumber(label: string, unit: PeriodUnit): number | undefined {
  if (isTotal(label)) return WHOLE_YEAR;
  const number = Number(/(?<!\d)\d\d?(?!\d)/.exec(label)?.[0]);
  if (isUnknown(label) || /^unk$/i.test(label) || number === UNKNOWN_PERIOD) return UNKNOWN_PERIOD;
  const named = unit === 'month' ? monthNamed(label) : undefined;
  return named ?? (number >= 1 && number <= UNITS[unit].most ? number : undefined);
}

/** The period of each row. A unit is its position in `PERIOD_UNITS`. */
export interface RowPeriods {
  units: Uint8Array;
  numbers: Uint8Array;
}

export function readPeriods(rows: CheckedRows, periods: Periods): RowPeriods {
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
  return {
    units: Uint8Array.from(numbers, (index) => distinct[index]!.unit),
    numbers: Uint8Array.from(numbers, (index) => distinct[index]!.number),
  };
}
