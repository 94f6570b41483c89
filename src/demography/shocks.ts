// Wars, famines and epidemics in a series of mortality. The rule and its limits are Graunt's own.
import { median, pairs, range } from 'd3-array';

/** `level` is on a log scale, and is higher where more die. */
export interface YearlyLevel {
  year: number;
  level: number;
}

/** A jump is so many times the median swing of the years around it, which noise alone seldom is. */
const SWINGS = 6;
const NEARBY = 24;
const MIN_YEARS = 7;
/** A rise that lasts longer is a change of level. At an end of the series, one cannot be seen to pass. */
const LONGEST = { within: 6, atEnd: 4 };

/** The position just after a shock that starts at `start`, if one does. */
function endOfShock(levels: number[], steps: number[], start: number, leastJump: number): number | undefined {
  const nearby = steps
    .slice(Math.max(0, Math.min(start - NEARBY / 2, steps.length - NEARBY)))
    .slice(0, NEARBY);
  const usual = median(nearby)!;
  const jump = Math.max(leastJump, SWINGS * median(nearby, (step) => Math.abs(step - usual))!);
  const [before = usual, step, next = Number.NEGATIVE_INFINITY] = [
    steps[start - 2],
    steps[start - 1]!,
    steps[start],
  ];
  // It breaks with the step before it, and may take two years to build up.
  const isJump = step - usual > jump || step + next - 2 * usual > Math.SQRT2 * jump;
  if (!isJump || step - Math.max(before, usual) <= jump / 3) return undefined;
  // The way back from a low year is no rise.
  const base = levels[start - 1]! + Math.max(0, usual - before);
  const rise = (at: number): number => levels[at]! - base - Math.max(usual, 0) * (at - start + 1);
  let [end, peak] = [start + 1, rise(start)];
  for (; end < levels.length && rise(end) > Math.max(jump / 2, peak / 4); end++)
    peak = Math.max(peak, rise(end));
  const isBrief = end - start <= (end < levels.length ? LONGEST.within : LONGEST.atEnd);
  return isBrief && peak > jump / 2 ? end : undefined;
}

/** The positions of each shock. */
function runsAfterJumps(levels: number[], leastJump: number): number[][] {
  const steps = pairs(levels, (before, after) => after - before);
  const runs: number[][] = [];
  for (let start = 1; start < levels.length; start++) {
    const end = endOfShock(levels, steps, start, leastJump);
    if (end === undefined) continue;
    runs.push(range(start, end));
    start = end - 1;
  }
  return runs;
}

/** The years of every shock, in order. One in the first years is found by reading the series backwards. */
export function shockYears(series: YearlyLevel[], leastJump: number): number[] {
  if (series.length < MIN_YEARS) return [];
  const [levels, last] = [series.map(({ level }) => level), series.length - 1];
  const opening = runsAfterJumps(levels.toReversed(), leastJump).find((run) => run.includes(last)) ?? [];
  const found = new Set([...opening.map((at) => last - at), ...runsAfterJumps(levels, leastJump).flat()]);
  return series.flatMap(({ year }, at) => (found.has(at) ? year : []));
}
