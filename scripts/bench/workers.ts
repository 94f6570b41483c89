import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { mean } from 'd3-array';
import { packagePath } from '../../src/paths.ts';
import { inTurns, middle, spread } from './figures.ts';
import { shuffledFile } from './inputs.ts';
import { recordTable, verdict } from './results.ts';
import type { Suite } from './suites.ts';
import { QUERIES, ROW_COUNT } from './workload.ts';

/** A quicker query is mostly messages, which a second worker does not shorten. */
const MIN_JUDGED_MS = 20;

async function ask(child: ChildProcess, job: 'load' | number): Promise<number> {
  child.send(job);
  return (await once(child, 'message'))[0];
}

async function measure(): Promise<void> {
  const path = await shuffledFile(ROW_COUNT);
  const [one, twin, two] = [1, 1, 2].map((size) =>
    fork(packagePath('scripts/bench/one-process.ts'), [path, String(size)]).once('exit', (code) => {
      // Otherwise the suite would wait for its answer for ever.
      if (code !== 0) throw new Error(`The process with ${size} workers died.`);
    }),
  ) as [ChildProcess, ChildProcess, ChildProcess];
  const rows = [['Work', 'One worker ms', 'Two workers ms', 'Gain', 'Gain of two processes', 'Target']];
  for (const job of ['load' as const, ...QUERIES.keys()]) {
    const both = async (): Promise<number> => mean(await Promise.all([ask(one, job), ask(twin, job)]))! / 2;
    const rounds = await inTurns(job === 'load' ? 3 : 8, [() => ask(one, job), () => ask(two, job), both]);
    const [single, double, apart] = rounds.map((times) => times.slice(job === 'load' ? 0 : 1));
    const [gain, ceiling] = [double!, apart!].map((times) => middle(single!) / middle(times)) as [
      number,
      number,
    ];
    const [name, decimals] = job === 'load' ? ['Load 350 MB', 0] : [QUERIES[job]!.name, 1];
    rows.push([
      name,
      spread(single!, decimals),
      spread(double!, decimals),
      gain.toFixed(2),
      ceiling.toFixed(2),
      job !== 'load' && middle(single!) < MIN_JUDGED_MS
        ? 'none'
        : verdict('1.6×', gain >= Math.min(1.6, ceiling)),
    ]);
  }
  for (const child of [one, twin, two]) child.disconnect();
  recordTable(rows);
}

export const workers: Suite = {
  about:
    'What a second worker gains in loading and querying ten million rows. Two processes that each do the whole job at once show what the second core is worth, and a gain as large as theirs meets the target too.',
  measure,
};
