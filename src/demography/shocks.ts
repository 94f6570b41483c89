// A rule of thumb of Graunt's own, for a warning. It changes no fit.
import { median, pairs } from 'd3-array';

const LONGEST = 3;
/** The limit is in median yearly steps, and noise alone seldom passes it. */
const LEAST_HEIGHT = 4;

/** The positions of the rates that, alone or in a short run, stand far above both the one before and the one after. */
export function shocks(rates: number[]): number[] {
  const logs = rates.map(Math.log);
  const height = LEAST_HEIGHT * (median(pairs(logs, (a, b) => Math.abs(b - a))) ?? 0);
  const found = new Set<number>();
  for (let start = 1; start < logs.length; start++)
    for (let end = start + 1; end <= start + LONGEST && end < logs.length; end++)
      if (Math.min(...logs.slice(start, end)) - Math.max(logs[start - 1]!, logs[end]!) > height)
        for (let index = start; index < end; index++) found.add(index);
  return [...found].sort((a, b) => a - b);
}
