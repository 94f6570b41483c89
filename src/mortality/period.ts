import { range } from 'd3-array';
import { DAY_MS } from '../table/dates.ts';
import { ENGLISH_MONTHS } from '../vocabulary/months.ts';

/** The finest first. Weeks are those of ISO 8601: Monday to Sunday, in the year of their Thursday. */
export const PERIOD_UNITS = ['week', 'month', 'quarter'] as const;
export type PeriodUnit = (typeof PERIOD_UNITS)[number];

/** A year is its own only period. */
export type TimeUnit = PeriodUnit | 'year';

/** The numbers of a year's own total, and of its deaths whose period was not recorded. */
export const [WHOLE_YEAR, UNKNOWN_PERIOD] = [0, 99];

/** Where weeks are cut at New Year, the days of January before week 1 have this number until they are joined to their week. */
export const WEEK_ZERO = 54;

/** The columns that name the deaths of one period, in the order in which they are kept. */
export const PERIOD_KEYS = ['cause', 'country_code', 'unit', 'year', 'period', 'gender', 'age_group'];

/** What a data set has by week, month or quarter. Plain JSON. */
export interface PeriodCoverage {
  /** The finest first. */
  units: PeriodUnit[];
  /** Partial years count. */
  firstYear: number;
  lastYear: number;
  /** Codes. Any other place has only years. */
  places: string[];
  hasWholeYear: boolean;
  /** By year, the places whose total is the sum of 53 weeks. */
  longYears: Record<number, string[]>;
  /** By year, the places that lack a total because they lack a period. */
  partialYears: Record<number, string[]>;
  /** By year, the places where some ages lack a total only because their groups change within it. */
  regroupedYears: Record<number, string[]>;
  /** By year, the places whose population is the person-years of that year's 364 or 371 days. Older imports lack it. */
  yearsOfWeeks?: Record<number, string[]>;
}

const WEEK_MS = 7 * DAY_MS;
const MONTHS_IN = { month: 1, quarter: 3, year: 12 };

// Days are milliseconds since 1970, at midnight UTC, as in a table's columns of dates.

export function firstDay(unit: TimeUnit, year: number, period: number): number {
  if (unit !== 'week') return Date.UTC(year, (period - 1) * MONTHS_IN[unit]);
  const inFirstWeek = new Date(Date.UTC(year, 0, 4));
  return inFirstWeek.getTime() - ((inFirstWeek.getUTCDay() + 6) % 7) * DAY_MS + (period - 1) * WEEK_MS;
}

export const lastDay = (unit: TimeUnit, year: number, period: number): number =>
  firstDay(unit, year, period + 1) - DAY_MS;

/** A week's Thursday. Of two middle days, the earlier. */
export function middleDay(unit: TimeUnit, year: number, period: number): number {
  const first = firstDay(unit, year, period);
  return first + Math.floor((lastDay(unit, year, period) - first) / DAY_MS / 2) * DAY_MS;
}

export function periodsIn(unit: TimeUnit, year: number): number {
  if (unit !== 'week') return 12 / MONTHS_IN[unit];
  return (firstDay(unit, year + 1, 1) - firstDay(unit, year, 1)) / WEEK_MS;
}

const DAYS_IN_YEAR = 365.25;

/** How many years the weeks of an ISO year last. People times this are their person-years. */
export const lengthOfWeeks = (year: number): number => (7 * periodsIn('week', year)) / DAYS_IN_YEAR;

/** The period in which a day lies. */
export function periodOf(unit: TimeUnit, day: number): { year: number; period: number } {
  const date = new Date(day);
  if (unit !== 'week')
    return { year: date.getUTCFullYear(), period: Math.floor(date.getUTCMonth() / MONTHS_IN[unit]) + 1 };
  const year = new Date(day + (3 - ((date.getUTCDay() + 6) % 7)) * DAY_MS).getUTCFullYear();
  return { year, period: Math.floor((day - firstDay(unit, year, 1)) / WEEK_MS) + 1 };
}

/** `week 5 of 2020`, `January 2020`, `Q1 2020`, `2020`. */
export function periodLabel(unit: TimeUnit, year: number, period: number): string {
  if (unit === 'year' || period === WHOLE_YEAR) return String(year);
  if (period === UNKNOWN_PERIOD) return `an unknown ${unit} of ${year}`;
  if (unit === 'week') return `week ${period % WEEK_ZERO} of ${year}`;
  return `${unit === 'month' ? ENGLISH_MONTHS[period - 1] : `Q${period}`} ${year}`;
}

/** The numbers of the weeks and pieces of weeks that make up a calendar year. */
export function cutWeeksOf(year: number): number[] {
  const [first, last] = [periodOf('week', Date.UTC(year, 0, 1)), periodOf('week', Date.UTC(year, 11, 31))];
  return [...(first.year < year ? [WEEK_ZERO] : []), ...range(1, (last.year > year ? 53 : last.period) + 1)];
}
