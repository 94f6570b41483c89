// The days that a file of records covers. Within them, a cell with no record is zero.
import { max, pairs, range, sort, sum } from 'd3-array';
import type { Stretch } from '../../mortality/counts.ts';
import { DAY_MS } from '../../table/dates.ts';

/** Where so many deaths would be expected, chance does not leave a time or a place without any. */
export const MISSED = 20;
/** A file starts with its year, or ends with it, if the days between are few and so are the deaths to expect in them. */
const QUIET_END = { days: 31, deaths: 7 };
/** Dates that were rounded to months or years leave many gaps, which are no loss. */
const MAX_GAPS = 3;

/** Here days are counted from 1970. */
type Days = [first: number, last: number];

const newYear = (year: number): number => Date.UTC(year, 0) / DAY_MS;
const yearOfDay = (day: number): number => new Date(day * DAY_MS).getUTCFullYear();
const within = (runs: Days[], from: number, to: number): Days[] =>
  runs
    .map(([first, last]): Days => [Math.max(first, from), Math.min(last, to)])
    .filter(([first, last]) => first <= last);

/** The first years of some, for as long as one of the next has over twice their deaths a day. Those hold only late or early registrations. */
function thinYears(years: number[], deaths: Map<number, number>, runs: Days[]): number[] {
  const daysIn = (year: number): number =>
    sum(within(runs, newYear(year), newYear(year + 1) - 1), ([first, last]) => last - first + 1);
  const isThin = (year: number, next: number): boolean => {
    const expected = (deaths.get(next)! / Math.max(QUIET_END.days, daysIn(next))) * daysIn(year);
    return deaths.get(year)! < expected / 2 && expected - deaths.get(year)! > 5 * Math.sqrt(expected);
  };
  const fullest = years.findIndex((year) => deaths.get(year) === max(deaths.values()));
  const last = pairs(years.slice(0, fullest + 1), isThin).lastIndexOf(true);
  return years.slice(0, last + 1);
}

export interface Span {
  stretches: Stretch[];
  /** Those that have records, and those between that are covered. */
  years: number[];
  /** Days within the stretches that have no record, though many would be expected. */
  gaps: Stretch[];
}

/** A whole year with no record ends a stretch, so that a mistyped year makes no century of zeros. `days` are those on which somebody died. */
export function spanOf(days: number[], deaths: Map<number, number>): Span {
  const dated = new Set(days.map(yearOfDay));
  // Where only the year is known, the file is taken to have all of it.
  const undated = [...deaths.keys()].flatMap((year) =>
    dated.has(year) ? [] : range(newYear(year), newYear(year + 1)),
  );
  const all = sort([...days, ...undated]);
  const daily = max(deaths.values())! / Math.min(365, all.at(-1)! - all[0]! + 1);
  const isQuiet = (gap: number): boolean => gap <= QUIET_END.days && daily * gap < QUIET_END.deaths;
  const empty = pairs(all).filter(([day, next]) => next - day > 7 && (next - day - 1) * daily > MISSED);
  const breaks = empty.filter(([day, next]) => yearOfDay(next) - yearOfDay(day) > 1);
  const ends = [all[0]!, ...breaks.flat(), all.at(-1)!];
  const runs = range(0, ends.length, 2).map((at): Days => {
    const [first, last] = [ends[at]!, ends[at + 1]!];
    const [start, end] = [newYear(yearOfDay(first)), newYear(yearOfDay(last) + 1) - 1];
    return [isQuiet(first - start) ? start : first, isQuiet(end - last) ? end : last];
  });
  const own = sort(deaths.keys());
  const [early, late] = [own, own.toReversed()].map((years) => thinYears(years, deaths, runs).at(-1));
  const [from, to] = [early ? newYear(early + 1) : runs[0]![0], late ? newYear(late) - 1 : runs.at(-1)![1]];
  const gaps = within(
    empty.filter((gap) => !breaks.includes(gap)).map(([day, next]): Days => [day + 1, next - 1]),
    from,
    to,
  );
  const inMs = (some: Days[]): Stretch[] => some.map(([first, last]) => [first * DAY_MS, last * DAY_MS]);
  const covered = within(runs, from, to);
  return {
    stretches: inMs(covered),
    years: sort(
      new Set([...own, ...covered.flatMap(([first, last]) => range(yearOfDay(first), yearOfDay(last) + 1))]),
    ),
    gaps: gaps.length <= MAX_GAPS ? inMs(gaps) : [],
  };
}
