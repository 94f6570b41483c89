import { range } from 'd3-array';
import type { Result } from '../engine/engine.ts';
import { firstDay } from '../mortality/period.ts';
import type { Cell } from '../table/table.ts';
import { ENGLISH_MONTHS, LANGUAGES, monthsIn } from '../vocabulary/months.ts';
import { wordsOf } from './years.ts';

/** A calendar says where a column's values stand in time, though they are not dates. */
export interface Calendar {
  /** `2015-03` is dated, and its place is its start in milliseconds. `March` is not, and its place is a rank. */
  dated: boolean;
  places: Map<Cell, number>;
  /** This is false if some values, such as `Total` or `Unknown`, have no place. */
  complete: boolean;
}

type Reader = (text: string) => number | undefined;

const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday';
const FOREIGN_HEADERS =
  /\b(mois|monat|mes|mese|maand|jour|tag|wochentag|dia|giorno|dag|weekdag|month|day|weekday)\b/;
const MAX_UNPLACED = 2;

/** The reader takes a whole name, or three or more of its first letters that start no other. */
function nameReader(names: string[]): Reader {
  return (text) => {
    const start = text.length < 20 && !/\d/.test(text) ? wordsOf(text) : '';
    const matches = start.length < 3 ? [] : names.filter((name) => name.startsWith(start));
    return matches.length === 1 ? names.indexOf(matches[0]!) : undefined;
  };
}

const monthNamed = nameReader(ENGLISH_MONTHS.map(wordsOf));
const weekdayNamed = nameReader(WEEKDAYS.split(' '));

let foreignReaders: Reader[] | undefined;

function foreignNames(language: string): Reader[] {
  const { format } = new Intl.DateTimeFormat(language, { weekday: 'long', timeZone: 'UTC' });
  // 1 January 2024 was a Monday.
  const days = range(1, 8).map((day) => wordsOf(format(Date.UTC(2024, 0, day))));
  return [monthsIn(language), days].map(nameReader);
}

const YEAR = '(?<year>(?:1[5-9]|2[01])\\d\\d)';

/** Reads a year and a part of it, in either order. */
function periodReader(part: string, start: (year: number, part: string) => number | undefined): Reader {
  const patterns = [`^${YEAR}[-/ _]?${part}$`, `^${part}[-/ _,]+${YEAR}$`].map(
    (form) => new RegExp(form, 'i'),
  );
  return (text) => {
    const found = (patterns[0]!.exec(text) ?? patterns[1]!.exec(text))?.groups;
    return found && start(Number(found.year), found.part!);
  };
}

const monthNumbered = periodReader('M?(?<part>0?[1-9]|1[0-2])', (year, month) => Date.UTC(year, +month - 1));
const DATED_READERS = [
  monthNumbered,
  periodReader('(?<part>[a-z]{3,9})\\.?', (year, name) => {
    const month = monthNamed(name);
    return month === undefined ? undefined : Date.UTC(year, month);
  }),
  periodReader('Q(?<part>[1-4])', (year, quarter) => Date.UTC(year, 3 * (+quarter - 1))),
  periodReader('W(?<part>0?[1-9]|[1-4]\\d|5[0-3])', (year, week) => firstDay('week', year, +week)),
];

/** Reads `2010-11`, `2010/11` or `2010-2014`. */
const spanOfYears: Reader = (text) => {
  const [, first, last] = /^((?:1[5-9]|2[01])\d\d) ?[-–/] ?(\d\d|\d{4})$/.exec(text) ?? [];
  if (!first || !last) return undefined;
  const follows = last.length === 2 ? (+first + 1) % 100 === +last : +last > +first && +last <= +first + 10;
  return follows ? +first : undefined;
};

function calendarReadBy(
  { rows }: Result,
  position: number,
  read: Reader,
  dated: boolean,
): Calendar | undefined {
  const places = new Map<Cell, number>();
  const unplaced = new Set<Cell>();
  for (const row of rows) {
    const cell = row[position] ?? null;
    if (cell === null || places.has(cell) || unplaced.has(cell)) continue;
    const place = read(String(cell).trim());
    if (place !== undefined) places.set(cell, place);
    else if (unplaced.add(cell).size > MAX_UNPLACED) return undefined;
  }
  return places.size > unplaced.size ? { dated, places, complete: unplaced.size === 0 } : undefined;
}

function findCalendar(result: Result, position: number): Calendar | undefined {
  const { name, type } = result.columns[position]!;
  const words = wordsOf(name);
  if (type === 'number') {
    // 201503 is March 2015 only under a header that says so. Under "week" it is in January.
    const read: Reader = (text) => (text.length === 6 ? monthNumbered(text) : undefined);
    const calendar = /month|yyyymm/.test(words) ? calendarReadBy(result, position, read, true) : undefined;
    return calendar?.complete ? calendar : undefined;
  }
  if (type !== 'text') return undefined;
  // Bare digits may be a code, and 2015-03 under "week" is no month.
  const dated = DATED_READERS.filter((read) => read !== monthNumbered || !/week/.test(words)).map(
    (read): Reader =>
      (text) =>
        /^\d+$/.test(text) ? undefined : read(text),
  );
  const undated = [spanOfYears, monthNamed, weekdayNamed];
  if (FOREIGN_HEADERS.test(words) && !calendarReadBy(result, position, monthNamed, false)?.complete) {
    foreignReaders ??= LANGUAGES.filter((language) => language !== 'en').flatMap(foreignNames);
    undated.push(...foreignReaders);
  }
  // The reading that places the most values wins. On a tie, 2010-11 and 2011-12 are years and not two odd months.
  return [
    ...undated.map((read) => calendarReadBy(result, position, read, false)),
    ...dated.map((read) => calendarReadBy(result, position, read, true)),
  ].reduce((best, next) => ((next?.places.size ?? 0) > (best?.places.size ?? 0) ? next : best));
}

// Calendars are remembered, since several plots of one result are tried in turn.
const found = new WeakMap<Result, Map<number, Calendar | undefined>>();

/** Recognizes months, quarters and weeks of a year, spans of years, and the names of months and weekdays. */
export function calendarOf(result: Result, position: number): Calendar | undefined {
  const calendars = found.get(result) ?? found.set(result, new Map()).get(result)!;
  if (!calendars.has(position)) calendars.set(position, findCalendar(result, position));
  return calendars.get(position);
}
