import { least } from 'd3-array';
import type { ColumnReport } from '../../ingest/report.ts';
import { PERIOD_UNITS, type PeriodUnit } from '../../mortality/period.ts';
import { columnNamed, findColumn, isTime } from '../../table/table.ts';
import { DATE_NAMES, FURTHER_NAMES, isNameOf } from '../../vocabulary/headers.ts';
import { monthNamed } from '../../vocabulary/months.ts';
import { unitNamed } from '../canonical/period-labels.ts';
import { readYears } from '../canonical/years.ts';
import { dateReadings } from '../recipe/dates.ts';
import { hasDutchMarks, readLabel, readUsualLabel } from '../recipe/period-labels.ts';
import { PERIOD_ROLES } from '../recipe/roles.ts';
import { isOpen } from '../recipe/said.ts';
import type { FileRecipe } from '../recipe/schema.ts';
import { type Evidence, headerKey, labelsOf } from './evidence.ts';

/** A period column says to which part of a year each row belongs. */
export interface PeriodColumn {
  name: string;
  /** The column's name or its labels state this unit. Dates under another name tell theirs by their spacing. */
  unit?: PeriodUnit;
  /**
   * Numbers are `5` or `May`, labels `2020-W05`, `May 2020` or `202005`, and dates `2020-05-01`. Only numbers need a
   * column of years.
   */
  holds: 'numbers' | 'labels' | 'dates';
  /** The columns that are read with it: each row's unit, or its day. */
  beside?: Pick<NonNullable<FileRecipe['columns']>, 'period_unit' | 'day'>;
  /** These are the period column itself, and the columns that say the same again. */
  related: string[];
  /** The user gave it its role. */
  isStated?: boolean;
}

type Found = Pick<PeriodColumn, 'name' | 'unit' | 'holds'>;

/** A name such as `year_week` or `Week Ending Date` has these words around its unit. */
const AROUND_UNIT =
  /^(year|yyyy)|(ofyear|code|label|(end(ing|ed|s)?|start(ing|s)?|begin(ning|s)?|commencing|of)?(on|date)?)$/g;

const unitIn = (name: string): PeriodUnit | undefined =>
  unitNamed(name) ?? unitNamed(headerKey(name).replace(AROUND_UNIT, ''));

/** `2017-19` and `2018-20` are spans of years, which their equal length tells from months. */
function holdsSpans(labels: string[]): boolean {
  const spans = labels.map(readYears);
  const lengths = new Set(spans.map((span) => span && span.last - span.first));
  const isTelling = labels.length > 1 || Number(labels[0]?.slice(-2)) > 12;
  return isTelling && lengths.size === 1 && Boolean([...lengths][0]);
}

function periodByUsualRules(file: Evidence, column: ColumnReport, isChosen: boolean): Found | undefined {
  const { name, type, firstNonNumber } = column;
  const unit = unitIn(name);
  if (!unit && !isChosen && !DATE_NAMES.test(headerKey(name))) return undefined;
  if (isTime(column)) return { name, unit, holds: 'dates' };
  const label = readUsualLabel(firstNonNumber?.value ?? '');
  if (label && !unit && !label.unit && holdsSpans(labelsOf(file, name))) return undefined;
  if (label) return { name, unit: label.unit ?? unit ?? 'month', holds: 'labels' };
  if (unit && type === 'number' && /^(year|yyyy)/i.test(name)) return { name, unit, holds: 'labels' };
  return unitNamed(name) || /ofyear$/.test(headerKey(name)) ? { name, unit, holds: 'numbers' } : undefined;
}

/** Goes by all of a column's labels. Most must be periods, since a note or a total may stand among them. */
function byLabels(file: Evidence, { name, type }: ColumnReport, unit?: PeriodUnit): Found | undefined {
  if (type === 'date' || type === 'datetime') return { name, unit, holds: 'dates' };
  const labels = labelsOf(file, name).filter((label) => /\d/.test(label));
  if (labels.length === 0) return undefined;
  if (dateReadings(labels).length > 0) return { name, unit, holds: 'dates' };
  const isDutch = hasDutchMarks(labels);
  const periods = labels
    .flatMap((label) => readLabel(label, isDutch) ?? [])
    .filter((one) => one.unit !== 'year');
  if (periods.length < labels.length / 2 || (!unit && holdsSpans(labels))) return undefined;
  // `Jan-15` may be a day, which so many years in a column with no name of months would not be.
  const areShort = labels.every((label) => !/\d{4}/.test(label));
  if (
    areShort &&
    unit !== 'month' &&
    new Set(periods.map(({ period }) => period)).size <= new Set(periods.map(({ year }) => year)).size
  )
    return undefined;
  const units = new Set(periods.map((one) => one.unit ?? unit ?? 'month'));
  return { name, unit: units.size === 1 ? ([...units][0] as PeriodUnit) : undefined, holds: 'labels' };
}

function periodByNewerRules(file: Evidence, column: ColumnReport, isChosen: boolean): Found | undefined {
  const key = headerKey(column.name);
  const unit =
    unitIn(column.name) ?? (['week', 'month'] as const).find((one) => FURTHER_NAMES[one].includes(key));
  if (!unit && !isChosen && !DATE_NAMES.test(key) && !FURTHER_NAMES.date.includes(key)) return undefined;
  const isNamedAsUnit = unit && !unitIn(column.name);
  return (
    byLabels(file, column, unit) ??
    periodByUsualRules(file, column, isChosen) ??
    (isNamedAsUnit ? { name: column.name, unit, holds: 'numbers' } : undefined)
  );
}

function statedPeriod(file: Evidence): PeriodColumn | undefined {
  const { columns } = file.said;
  const role = PERIOD_ROLES.find((one) => one !== 'day' && columns[one]) as
    | Exclude<(typeof PERIOD_ROLES)[number], 'day'>
    | undefined;
  if (!role) return undefined;
  const [name, unit] = [columns[role]!, role === 'date' ? undefined : role];
  const found = byLabels(file, findColumn(file.report, name)!, unit);
  // A column of dates serves where the weeks or months beside it have no year.
  const hasYears =
    columns.year || file.said.every.year || file.report.columns.some((one) => isYearName(file, one.name));
  if (!found && !hasYears && columns.date)
    return { name: columns.date, unit, holds: 'dates', related: [name, columns.date], isStated: true };
  const beside = { period_unit: columns.period_unit || undefined, day: columns.day || undefined };
  const holds = found?.holds ?? (unit || beside.period_unit ? 'numbers' : 'labels');
  return {
    name,
    unit,
    holds,
    beside,
    related: PERIOD_ROLES.flatMap((one) => columns[one] || []),
    isStated: true,
  };
}

/** The day beside the number of its month. */
function dayColumn({ report, said, usesNewerRules }: Evidence): string | undefined {
  if (said.columns.day !== undefined || !usesNewerRules) return said.columns.day || undefined;
  return report.columns.find(
    ({ name, type }) =>
      type === 'number' && isOpen(said, name) && FURTHER_NAMES.day.includes(headerKey(name)),
  )?.name;
}

function foundPeriod(file: Evidence): PeriodColumn | undefined {
  const { report, said, usesNewerRules } = file;
  const [time, units] = [columnNamed(report, 'time'), columnNamed(report, 'time_unit')];
  if (
    time &&
    units &&
    columnNamed(report, 'year') &&
    (isOpen(said, time.name) || time.name === said.columns.year)
  )
    return {
      name: time.name,
      holds: 'numbers',
      beside: { period_unit: units.name },
      related: [time.name, units.name],
    };
  const chosen = said.columns.year;
  const found = report.columns.flatMap((column) => {
    if (!isOpen(said, column.name) && column.name !== chosen) return [];
    const periods = (usesNewerRules ? periodByNewerRules : periodByUsualRules)(
      file,
      column,
      column.name === chosen,
    );
    return periods && !(column.name === chosen && periods.holds === 'numbers') ? [periods] : [];
  });
  const related = found.map(({ name }) => name);
  const hasYears =
    chosen ||
    said.every.year ||
    report.columns.some(({ name }) => !related.includes(name) && isYearName(file, name));
  const rank = ({ name, unit, holds }: Found): number =>
    name === chosen
      ? -1
      : (holds === 'numbers' && !hasYears ? 10 : 0) +
        (unit ? PERIOD_UNITS.indexOf(unit) : PERIOD_UNITS.length) +
        (holds === 'dates' ? 0.5 : 0);
  const best = least(found, rank);
  if (best && (best.holds !== 'numbers' || hasYears || !usesNewerRules)) return { ...best, related };
  // A table with no other time has it in its only column of dates.
  const dates =
    usesNewerRules && !hasYears ? report.columns.filter((one) => isTime(one) && isOpen(said, one.name)) : [];
  return dates.length === 1
    ? { name: dates[0]!.name, holds: 'dates', related: [...related, dates[0]!.name] }
    : best && { ...best, related };
}

/** The finest unit comes first. Dates count last, since a table may also have the day on which it was published. */
export function periodColumn(file: Evidence): PeriodColumn | undefined {
  const period = statedPeriod(file) ?? foundPeriod(file);
  const day = period?.unit === 'month' && period.holds === 'numbers' ? dayColumn(file) : undefined;
  return day ? { ...period!, beside: { day }, related: [...period!.related, day] } : period;
}

export const isWeekYearName = (name: string): boolean => /^(iso|mmwr|epi)(week)?year$/.test(headerKey(name));

const isYearName = ({ usesNewerRules, said }: Evidence, name: string): boolean =>
  isOpen(said, name) &&
  (isNameOf('year', headerKey(name)) ||
    isWeekYearName(name) ||
    (usesNewerRules && FURTHER_NAMES.year.includes(headerKey(name))));

export const namesAPeriod = (label: string): boolean =>
  /^(\d{4}[- ]?)?([wmq]|week |month )?\d\d?$/i.test(label) || monthNamed(label) !== undefined;

/** What the column's name and its labels say of its weeks. */
export function kindOfWeeks(
  file: Evidence,
  { name, unit, holds }: PeriodColumn,
  hasYears: boolean,
): FileRecipe['weeks'] {
  const key = headerKey(name);
  if (holds === 'dates') {
    if (/end(ing|ed|s)?(on|date)?$/.test(key)) return 'ending';
    return /start|begin|commenc|weekof/.test(key) ? 'starting' : undefined;
  }
  if (unit === 'week' && /mmwr/i.test(name) && (holds === 'labels' || hasYears)) return 'mmwr';
  const isWeekZero = (label: string): boolean =>
    holds === 'numbers'
      ? unit === 'week' && /^\D*00?$/.test(label)
      : readLabel(label)?.period === 0 && (readLabel(label)!.unit ?? unit) === 'week';
  const labels = labelsOf(file, name);
  return labels.some(isWeekZero) || labels.some((label) => /^\d{4}W1\d\d$/.test(label)) ? 'cut' : undefined;
}
