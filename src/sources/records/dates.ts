// A record's dates, of which the day or the month may be unknown.
import { type DateOrder, hasShortYear, readDate } from '../../ingest/dates.ts';

/** A date is the number YYYYMMDD, in which an unknown month or day is 00. Zero stands for no date. */
export type PartialDate = number;

const [FIRST_YEAR, LAST_YEAR] = [1700, 2200];
/** Nobody is known to have lived this long, so a higher age is a code for an unknown one. */
export const MAX_AGE = 125;

export const yearOf = (date: PartialDate): number => Math.floor(date / 10_000);
export const monthOf = (date: PartialDate): number => Math.floor(date / 100) % 100;
export const timeOf = (date: PartialDate): number => Date.UTC(yearOf(date), monthOf(date) - 1, date % 100);

/** Files write an unknown part as 00, 99 or XX. Any part that the calendar lacks is taken as unknown. */
export function partialDate(year: number, month = 0, day = 0): PartialDate {
  if (!(Number.isInteger(year) && year >= FIRST_YEAR && year <= LAST_YEAR)) return 0;
  if (!(month >= 1 && month <= 12)) return 10_000 * year;
  const isInMonth = day >= 1 && (day <= 28 || day <= new Date(Date.UTC(year, month, 0)).getUTCDate());
  return 10_000 * year + 100 * month + (isInMonth ? day : 0);
}

const PART = String.raw`(\d\d?|[a-z]{2}|unk|\?\??|--|\.\.)`;
const YEAR_FIRST = new RegExp(String.raw`^(\d{4})(?:[-/.]${PART}?(?:[-/.]${PART}?)?)?$`, 'i');
const YEAR_LAST = new RegExp(String.raw`^(?:${PART}?([-/.]))?${PART}?[-/.](\d{4})$`, 'i');
/** No month is 19 or 20, so eight digits that fit one of these two cannot fit the other. */
const JOINED_YEAR_LAST = /^(\d\d?)()(\d\d)((?:19|20)\d\d)$/;
const JOINED_YEAR_FIRST = /^(\d{4})(\d\d)(\d\d)?$/;

const ISO = /^\d{4}-\d\d-\d\d$/;

export function readPartialDate(text: string, order: DateOrder): PartialDate {
  // Most files have only this form, and each chunk has thousands of distinct birthdays.
  if (ISO.test(text))
    return partialDate(Number(text.slice(0, 4)), Number(text.slice(5, 7)), Number(text.slice(8)));
  const [, first, mark, second, last] = YEAR_LAST.exec(text) ?? JOINED_YEAR_LAST.exec(text) ?? [];
  // No locale puts the month first and writes dots.
  const isDayFirst = order === 'dmy' || mark === '.' || mark === undefined;
  if (last)
    return partialDate(
      Number(last),
      Number(isDayFirst ? second : first),
      Number(isDayFirst ? first : second),
    );
  const [, year, month, day] = YEAR_FIRST.exec(text) ?? JOINED_YEAR_FIRST.exec(text) ?? [];
  if (year) return partialDate(Number(year), Number(month), Number(day));
  const time = new Date(readDate(text.replace(/^(\d\d?)([a-z]{3})(\d{4})$/i, '$1 $2 $3'), order, 'keep'));
  return partialDate(time.getUTCFullYear(), time.getUTCMonth() + 1, time.getUTCDate());
}

/** A year of birth in two digits does not say its century, and so is given as a negative number. */
export function readBirthDate(text: string, order: DateOrder): PartialDate {
  const date = readPartialDate(text, order);
  return date && !ISO.test(text) && hasShortYear(text) ? -date : date;
}

/** The order that some dates show. It is `either` where they would differ by it, and none shows it. */
export function orderOfDates(texts: string[]): DateOrder | 'either' | undefined {
  const pairs = texts.flatMap((text) => {
    const [, first, second] =
      /^(\d\d?)[-/](\d\d?)[-/]\d\d/.exec(text) ?? JOINED_YEAR_LAST.exec(text)?.toSpliced(2, 1) ?? [];
    return first ? [[Number(first), Number(second)] as const] : [];
  });
  const isOnlyADay = (part: number): boolean => part > 12 && part <= 31;
  const [dayFirst, daySecond] = [0, 1].map((at) => pairs.filter((pair) => isOnlyADay(pair[at]!)).length) as [
    number,
    number,
  ];
  // A few slips do not unsettle it.
  if (dayFirst > 100 * daySecond) return 'dmy';
  if (daySecond > 100 * dayFirst) return 'mdy';
  return pairs.some(([first, second]) => first !== second) ? 'either' : undefined;
}

const latestOf = (date: PartialDate): number => date + (date % 100 ? 0 : monthOf(date) ? 31 : 1231);
const earliestOf = (date: PartialDate): number => date + (date % 100 ? 0 : monthOf(date) ? 1 : 101);

/** The fewest and the most completed years that lie between two dates. */
export const leastAge = (birth: PartialDate, death: PartialDate): number =>
  Math.max(0, Math.floor((earliestOf(death) - latestOf(birth)) / 10_000));
export const mostAge = (birth: PartialDate, death: PartialDate): number =>
  Math.floor((latestOf(death) - earliestOf(birth)) / 10_000);

/** The birth in the last hundred years that has the same two digits of its year. There is none where one a century earlier would fit too. */
export function inItsCentury(birth: PartialDate, death: PartialDate): PartialDate {
  const age = mostAge(birth, death);
  const within = ((age % 100) + 100) % 100;
  return within < 15 ? 0 : birth + 10_000 * (age - within);
}
