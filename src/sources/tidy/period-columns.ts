import { least } from 'd3-array';
import type { ColumnReport } from '../../ingest/report.ts';
import { PERIOD_UNITS, type PeriodUnit } from '../../mortality/period.ts';
import { columnNamed, isTime } from '../../table/table.ts';
import { monthNamed, unitNamed } from '../canonical/period-labels.ts';
import type { Header } from '../layout.ts';
import type { Mapping } from '../mapping.ts';
import { headerKey, isNameOf } from './usual-names.ts';

/** A period column says to which part of a year each row belongs. It is found from the header and the report alone. */
export interface PeriodColumn {
  name: string;
  /** The column's name or its first label states this unit. Dates under another name tell theirs by their spacing. */
  unit?: PeriodUnit;
  /** The column that gives each row's unit. */
  units?: string;
  /**
   * Numbers are `5` or `May`, labels `2020-W05`, `May 2020` or `202005`, and dates `2020-05-01`. Only numbers need a
   * column of years.
   */
  holds: 'numbers' | 'labels' | 'dates';
  /** These are the period column itself, and the columns that say the same again. */
  related: string[];
}

/** A name such as `year_week` or `Week Ending Date` has these words around its unit. */
const AROUND_UNIT =
  /^(year|yyyy)|(ofyear|code|label|(end(ing|ed|s)?|start(ing|s)?|begin(ning|s)?|commencing|of)?(on|date)?)$/g;
const ANY_TIME =
  /^(date|day|dateofdeath|deathdate|period|time|timeperiod|refdate|datum|sterbedatum|fecha|periodo?e?)$/;
const YEAR = /(?<!\d)(1[5-9]|2[01])\d\d(?!\d)/;
const UNIT_MARKS: Record<PeriodUnit, string> = {
  week: 'w|wk|kw|week',
  month: 'm|month',
  quarter: 'q|quarter',
};

const unitIn = (name: string): PeriodUnit | undefined =>
  unitNamed(name) ?? unitNamed(headerKey(name).replace(AROUND_UNIT, ''));

/** Reads a label that has its year in it. A label with a day is refused, since the day would pass for the period. */
export function readLabel(label: string): { year: number; period: number; unit?: PeriodUnit } | undefined {
  // CDC WONDER has `2021 Week 01 ending January 09, 2021` and `Jan., 2024 (provisional)`.
  const text = label.replace(/(?<=\d) ending .*| ?\(.*\)$/i, '').replace(/^(\d{4})(\d\d)$/, '$1-$2');
  const year = Number(YEAR.exec(text)?.[0]);
  const rest = text.replace(YEAR, '').replace(/^[\s.,/_-]+|[\s.,/_-]+$/g, '');
  const month = /^\p{L}+$/u.test(rest) && monthNamed(rest);
  if (year && month) return { year, period: month, unit: 'month' };
  const [, mark, number] = /^([a-z]*) ?(\d\d?)$/i.exec(rest) ?? [];
  const unit = PERIOD_UNITS.find((one) => new RegExp(`^(${UNIT_MARKS[one]})$`, 'i').test(mark ?? ''));
  return year && number && (unit || !mark) ? { year, period: Number(number), unit } : undefined;
}

function asPeriods(column: ColumnReport, isChosen: boolean): Omit<PeriodColumn, 'related'> | undefined {
  const { name, type, firstNonNumber } = column;
  const unit = unitIn(name);
  if (!unit && !isChosen && !ANY_TIME.test(headerKey(name))) return undefined;
  if (isTime(column)) return { name, unit, holds: 'dates' };
  const label = readLabel(firstNonNumber?.value ?? '');
  if (label) return { name, unit: label.unit ?? unit ?? 'month', holds: 'labels' };
  if (unit && type === 'number' && /^(year|yyyy)/i.test(name)) return { name, unit, holds: 'labels' };
  return unitNamed(name) || /ofyear$/.test(headerKey(name)) ? { name, unit, holds: 'numbers' } : undefined;
}

/** The finest unit comes first. Dates count last, since a table may also have the day on which it was published. */
export function periodColumn(
  { report }: Header,
  { columns: mapped = {} }: Mapping,
): PeriodColumn | undefined {
  const [time, units] = [columnNamed(report, 'time'), columnNamed(report, 'time_unit')];
  if (time && units && columnNamed(report, 'year'))
    return { name: time.name, units: units.name, holds: 'numbers', related: [time.name, units.name] };
  const chosen = (name: string | undefined): ColumnReport | undefined =>
    name ? columnNamed(report, name) : undefined;
  const taken = new Set(Object.values(mapped).map(chosen));
  const found = report.columns.flatMap((column) => {
    const periods = asPeriods(column, column === chosen(mapped.year));
    const isFree = !taken.has(column) || (column === chosen(mapped.year) && periods?.holds !== 'numbers');
    return periods && isFree ? [periods] : [];
  });
  const related = found.map(({ name }) => name);
  const hasYears =
    mapped.year || report.columns.some(({ name }) => !related.includes(name) && isYearName(name));
  const rank = ({ name, unit, holds }: (typeof found)[number]): number =>
    name === chosen(mapped.year)?.name
      ? -1
      : (holds === 'numbers' && !hasYears ? 10 : 0) +
        (unit ? PERIOD_UNITS.indexOf(unit) : PERIOD_UNITS.length) +
        (holds === 'dates' ? 0.5 : 0);
  const best = least(found, rank);
  return best && { ...best, related };
}

export const isWeekYearName = (name: string): boolean => /^(iso|mmwr|epi)(week)?year$/.test(headerKey(name));

const isYearName = (name: string): boolean => isNameOf('year', headerKey(name)) || isWeekYearName(name);

export const namesAPeriod = (label: string): boolean =>
  /^(\d{4}[- ]?)?([wmq]|week |month )?\d\d?$/i.test(label) || monthNamed(label) !== undefined;
