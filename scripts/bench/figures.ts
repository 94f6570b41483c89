import { readFileSync } from 'node:fs';
import { median, quantile } from 'd3-array';
import { repeatingIfWithheld } from './steal.ts';

export const middle = (values: number[]): number => median(values)!;

/** `median (10th–90th percentile)`. */
export function spread(values: number[], decimals = 1): string {
  const [low, mid, high] = [0.1, 0.5, 0.9].map((share) => quantile(values, share)!.toFixed(decimals));
  return `${mid} (${low}–${high})`;
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * Runs each contender once a round, and turns the order round each time so that drift favours none.
 * A round in which the host withheld much time is run again, whatever it measured, for up to half as many rounds more.
 */
export async function inTurns<T>(rounds: number, contenders: (() => Promise<T>)[]): Promise<T[][]> {
  const results = contenders.map((): T[] => []);
  const order = [...contenders.keys()];
  let spare = Math.floor(rounds / 2);
  for (let round = 0; round < rounds; round++, order.reverse()) {
    const run = async (): Promise<void> => {
      for (const index of order) results[index]![round] = await contenders[index]!();
    };
    spare -= await repeatingIfWithheld(run, spare);
  }
  return results;
}

/** In units of 10⁶ bytes. Linux keeps the high-water mark itself, so no peak can fall between two readings. */
export function residentMb(pid: number): { now: number; peak: number } {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const read = (field: string): number =>
    (Number(new RegExp(`${field}:\\s+(\\d+) kB`).exec(status)![1]) * 1024) / 1e6;
  return { now: read('VmRSS'), peak: read('VmHWM') };
}
