import { parseIsoDate } from '../table/dates.ts';
import { folded } from '../vocabulary/labels.ts';
import { ENGLISH_MONTHS } from '../vocabulary/months.ts';

export type DateOrder = 'dmy' | 'mdy';
export type TimeZoneRule = 'utc' | 'keep';

const MONTHS = ENGLISH_MONTHS.map(folded);
const TIME =
  /(?:t|,? )(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /;

const YEAR_FIRST = /^(?<year>\d{4})([-/.])(?<month>\d\d?)\2(?<day>\d\d?)$/;
const WITH_NAMES = [
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[- /](?<month>[a-z]{3,9})\.?,?[- /](?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/,
];
/** A short year needs slashes, or dots between pairs of digits: `1.2.10` is a version and `12-03-04` a code. */
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$|^(\d\d?)(\/)(\d\d?)\/(\d\d)$|^(\d\d)(\.)(\d\d)\.(\d\d)$/;

/** The years 69 to 99 are in the 1900s, as POSIX has it. */
const fullYear = (year: string): string =>
  year.length === 4 ? year : `${Number(year) >= 69 ? 19 : 20}${year}`;

function dayOf(text: string, order: DateOrder): number {
  let parts = [YEAR_FIRST, ...WITH_NAMES].map((pattern) => pattern.exec(text)?.groups).find(Boolean);
  if (!parts) {
    const [, first, mark, second, year] = YEAR_LAST.exec(text)?.filter(Boolean) ?? [];
    if (!year) return Number.NaN;
    // No locale puts the month first and writes dots.
    parts =
      order === 'dmy' || mark === '.'
        ? { year, day: first!, month: second! }
        : { year, day: second!, month: first! };
  }
  const month = Number(parts.month) || MONTHS.findIndex((name) => name.startsWith(parts.month!)) + 1;
  return parseIsoDate(
    `${fullYear(parts.year!)}-${String(month).padStart(2, '0')}-${parts.day!.padStart(2, '0')}`,
  );
}

/** Gives the minutes ahead of UTC. No place is more than 14 hours from it. */
function offsetOf(time: string[]): number {
  const [sign, hours, minutes = '0'] = time.slice(6);
  if (!sign) return 0;
  if (Number(hours) > 14 || Number(minutes) > 59) return Number.NaN;
  return Number(`${sign}1`) * (60 * Number(hours) + Number(minutes));
}

function timeOf(time: string[], timeZone: TimeZoneRule): number {
  const [, hour, minute, second = '0', fraction = '0', half] = time;
  const offset = offsetOf(time);
  if (Number.isNaN(offset)) return Number.NaN;
  if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return Number.NaN;
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const zone = timeZone === 'utc' ? offset : 0;
  return (
    ((hours * 60 + Number(minute) - zone) * 60 + Number(second)) * 1000 +
    Number(fraction.padEnd(3, '0').slice(0, 3))
  );
}

const plainDateText = (cell: string): string => cell.toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '');

/** Gives milliseconds since 1970, or NaN. A time without an offset stays as written. */
export function readDate(cell: string, order: DateOrder, timeZone: TimeZoneRule = 'utc'): number {
  if (cell.length < 6 || cell.length > 60) return Number.NaN;
  const text = plainDateText(cell);
  const time = TIME.exec(text);
  return time ? dayOf(text.slice(0, time.index), order) + timeOf(time, timeZone) : dayOf(text, order);
}

/** Whether a date's time is that of another zone than UTC. */
export function hasOffset(cell: string): boolean {
  const time = /:.*[-+](?!00:?(00)?$)/.test(cell) && TIME.exec(plainDateText(cell));
  return Boolean(time && offsetOf(time));
}

export function hasShortYear(cell: string): boolean {
  return !/\d{4}/.test(cell.toLowerCase().replace(TIME, ''));
}
