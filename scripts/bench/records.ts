import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { formatNumber } from '../../src/format.ts';
import { packagePath } from '../../src/paths.ts';
import { inTurns, middle, residentMb, spread, timed } from './figures.ts';
import { recordsFile } from './inputs.ts';
import { recordTable, verdict } from './results.ts';
import { startGraunt, using } from './servers.ts';
import type { Suite } from './suites.ts';

const ROUNDS = 5;
const [TARGET, MAX_MB] = [2, 1024];
const CORES = availableParallelism();

interface Round {
  seconds: number;
  peakMb?: number;
}

/** From the start of the server, with an empty store, to the picture of all places' deaths. */
function firstChart(path: string, count: number): Promise<Round> {
  const start = performance.now();
  const flags = { data: path, records: true, group: ['deprivation', 'ethnicity'], workers: CORES } as const;
  return using(startGraunt(flags), async ({ url, pid }) => {
    await (await fetch(`${url}/oneAnalysis.png`)).arrayBuffer();
    const seconds = (performance.now() - start) / 1000;
    const { rows } = (await (await fetch(`${url}/oneAnalysis.json`)).json()) as {
      rows: { deaths: number }[];
    };
    if (rows.reduce((all, { deaths }) => all + deaths, 0) !== count)
      throw new Error('Graunt lost some deaths.');
    return { seconds, peakMb: residentMb(pid).peak };
  });
}

async function duckDb(path: string, count: number): Promise<Round> {
  const ms = await timed(async () => {
    const script = packagePath('scripts/bench/records-duckdb.mjs');
    const { stdout } = await promisify(execFile)(process.execPath, [script, String(CORES), path]);
    if (stdout.trim() !== `${count},${count}`) throw new Error('DuckDB lost some deaths.');
  });
  return { seconds: ms / 1000 };
}

async function measure(): Promise<void> {
  const rows = [['Records', 'First chart s', 'DuckDB s', 'Ratio', 'Target', 'Peak MB', 'Target']];
  for (const count of [1e6, 1e7]) {
    const path = await recordsFile(count);
    const [ours, peer] = (await inTurns(ROUNDS, [
      () => firstChart(path, count),
      () => duckDb(path, count),
    ])) as [Round[], Round[]];
    const [own, theirs] = [ours, peer].map((rounds) => rounds.map(({ seconds }) => seconds)) as [
      number[],
      number[],
    ];
    const [ratio, peaks] = [middle(own) / middle(theirs), ours.map(({ peakMb }) => peakMb!)];
    rows.push([
      formatNumber(count),
      spread(own),
      spread(theirs),
      ratio.toFixed(2),
      count < 1e7 ? '' : verdict(`at most ${TARGET}`, ratio <= TARGET),
      spread(peaks, 0),
      verdict('under 1 GB', Math.max(...peaks) < MAX_MB),
    ]);
  }
  recordTable(rows);
}

export const records: Suite = {
  about:
    'A server from its start to its first chart, on ten years of death records in 3,000 places and two groups, where nearly each record has a cell of its own. DuckDB reads the same file, and groups it by cause and by week.',
  measure,
};
