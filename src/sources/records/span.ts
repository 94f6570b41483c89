// The days that a file of records covers. Within them, a cell with no record is zero.
import { max, pairs, range, sort } from 'd3-array';
import type { Stretch } from '../../mortality/counts.ts';
import { DAY_MS } from '../../table/dates.ts';

/** So many days with no death are chance, and so are more where fewer deaths than `MISSED_WITHIN` would be expected. */
const QUIET_DAYS = 31;
const MISSED_WITHIN = 20;
/** A file starts with its year, or ends with it, if fewer deaths than this would be expected in the days between. */
const MISSED_AT_AN_END = 7;

const newYear = (year: number): number => Date.UTC(year, 0) / DAY_MS;
const yearOfDay = (day: number): number => new Date(day * DAY_MS).getUTCFullYear();

/**
 * A long gap ends a stretch, so that a mistyped year or a few late registrations do not make years of zeros.
 * `days` are those on which somebody died, and `deaths` are by year.
 */
export function stretchesOf(days: number[], deaths: Map<number, number>): Stretch[] {
  const dated = new Set(days.map(yearOfDay));
  // Where only the year is known, the file is taken to have all of it.
  const undated = [...deaths.keys()].flatMap((year) =>
    dated.has(year) ? [] : range(newYear(year), newYear(year + 1)),
  );
  const all = sort([...days, ...undated]);
  const daily = max(deaths.values())! / Math.min(365, all.at(-1)! - all[0]! + 1);
  const isQuiet = (gap: number): boolean => gap <= QUIET_DAYS && daily * gap < MISSED_AT_AN_END;
  const breaks = pairs(all).filter(([day, next]) => next - day > Math.max(QUIET_DAYS, MISSED_WITHIN / daily));
  const ends = [all[0]!, ...breaks.flat(), all.at(-1)!];
  return range(0, ends.length, 2).map((at) => {
    const [first, last] = [ends[at]!, ends[at + 1]!];
    const [start, end] = [newYear(yearOfDay(first)), newYear(yearOfDay(last) + 1) - 1];
    return [DAY_MS * (isQuiet(first - start) ? start : first), DAY_MS * (isQuiet(end - last) ? end : last)];
  });
}
