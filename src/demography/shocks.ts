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

/** Each run of positions that starts with a jump of at least `leastJump`, and lasts until most of the rise is gone. */
function runsAfterJumps(levels: number[], leastJump: number): number[][] {
  const steps = pairs(levels, (before, after) => after - before);
  const runs: number[][] = [];
  for (let start = 1; start < levels.length; start++) {
    const nearby = steps
      .slice(Math.max(0, Math.min(start - NEARBY / 2, steps.length - NEARBY)))
      .slice(0, NEARBY);
    const usual = median(nearby)!;
    const jump = Math.max(leastJump, SWINGS * median(nearby, (step) => Math.abs(step - usual))!);
    const [step, next = Number.NEGATIVE_INFINITY] = steps
      .slice(start - 1, start + 1)
      .map((one) => one - usual) as [number, number?];
    // A shock may take two years to build up.
    if (step <= jump && !(step > jump / 3 && step + next > Math.SQRT2 * jump)) continue;
    const first = start > 1 && steps[start - 2]! - Math.max(usual, 0) > jump / 2 ? start - 1 : start;
    const rise = (at: number): number =>
      levels[at]! - levels[first - 1]! - Math.max(usual, 0) * (at - first + 1);
    let [end, peak] = [first, 0];
    for (
      ;
      end < levels.length && (end <= start ? rise(end) > 0 : rise(end) > Math.max(jump / 2, peak / 4));
      end++
    )
      peak = Math.max(peak, rise(end));
    if (peak <= jump / 2 || end - first > (end < levels.length ? LONGEST.within : LONGEST.atEnd)) continue;
    runs.push(range(first, end));
    start = Math.max(start, end);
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
