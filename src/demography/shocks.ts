// Wars, famines and epidemics in a series of mortality. The rule and its limits are Graunt's own.
import { median, pairs, range } from 'd3-array';

/** `level` is on a log scale, and is higher where more die. */
export interface YearlyLevel {
  year: number;
  level: number;
}

/** A jump raises the level by at least `least`, and by so many times the median swing of the years around it. */
export interface Jump {
  least: number;
  swings: number;
}

const NEARBY = 24;
const MIN_YEARS = 7;
/** A rise that lasts longer is a change of level. At an end of the series, one cannot be seen to pass. */
const LONGEST = { within: 8, atEnd: 4 };

/** The positions of a shock that starts at `start`, if one does. */
function shockFrom(levels: number[], steps: number[], start: number, { least, swings }: Jump): number[] {
  const nearby = steps
    .slice(Math.max(0, Math.min(start - NEARBY / 2, steps.length - NEARBY)))
    .slice(0, NEARBY);
  const usual = median(nearby)!;
  const jump = Math.max(least, swings * median(nearby, (step) => Math.abs(step - usual))!);
  const [before = usual, step, next = Number.NEGATIVE_INFINITY] = [
    steps[start - 2],
    steps[start - 1]!,
    steps[start],
  ];
  // It breaks with the step before it, and may take two years to build up.
  const isJump = step - usual > jump || step + next - 2 * usual > Math.SQRT2 * jump;
  if (!isJump || step - Math.max(before, usual) <= jump / 3) return [];
  // The way back from a low year is no rise.
  const base = levels[start - 1]! + Math.max(0, usual - before);
  const rise = (at: number): number => levels[at]! - base - Math.max(usual, 0) * (at - start + 1);
  let [end, peak] = [start + 1, rise(start)];
  for (; end < levels.length && rise(end) > Math.max(jump / 2, peak / 4); end++)
    peak = Math.max(peak, rise(end));
  const isBrief = end - start <= (end < levels.length ? LONGEST.within : LONGEST.atEnd);
  // A year that only leads up to the shock is not one of it.
  return isBrief ? range(start, end).filter((at) => rise(at) > jump / 2) : [];
}

/** The positions of each shock. */
function runsAfterJumps(levels: number[], jump: Jump): number[][] {
  const steps = pairs(levels, (before, after) => after - before);
  const runs: number[][] = [];
  for (let start = 1; start < levels.length; start++) {
    const run = shockFrom(levels, steps, start, jump);
    if (run.length === 0) continue;
    runs.push(run);
    start = run.at(-1)!;
  }
  return runs;
}

/** The years of every shock, in order. One in the first years is found by reading the series backwards. */
export function shockYears(series: YearlyLevel[], jump: Jump): number[] {
  if (series.length < MIN_YEARS) return [];
  const [levels, last] = [series.map(({ level }) => level), series.length - 1];
  const opening = runsAfterJumps(levels.toReversed(), jump).find((run) => run.includes(last)) ?? [];
  const found = new Set([...opening.map((at) => last - at), ...runsAfterJumps(levels, jump).flat()]);
  return series.flatMap(({ year }, at) => (found.has(at) ? year : []));
}
