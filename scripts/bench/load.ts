import { execFile } from 'node:child_process';
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { packagePath } from '../../src/paths.ts';
import { inTurns, middle, residentMb, spread } from './figures.ts';
import { largeFile, mainFormatFile, shuffledFile, wppFiles } from './inputs.ts';
import { recordTable, verdict } from './results.ts';
import type { Suite } from './suites.ts';

interface Case {
  name: string;
  file(): Promise<string>;
  rounds: number;
  /** What the peers must be told to read the file as Graunt does untold. */
  duckdb?: string;
  pandas?: string;
  maxRatio: number;
  maxMb?: number;
}

export const WPP_FOR_DUCKDB = `quote = '"', types = {'AgeGrp': 'VARCHAR'}`;
const MAIN_FORMAT = { duckdb: "thousands = ','", pandas: "thousands=','", maxRatio: 1.5 };
const CASES: Case[] = [
  { name: "The main file's format", file: () => mainFormatFile(1), rounds: 3, ...MAIN_FORMAT },
  {
    name: 'The same, ten times over',
    file: () => mainFormatFile(10),
    rounds: 1,
    ...MAIN_FORMAT,
  },
  {
    name: 'Shuffled, a million distinct texts',
    file: () => shuffledFile(2_800_000),
    rounds: 3,
    maxRatio: 1.5,
  },
  { name: 'Tidy, 5.3 million rows', file: largeFile, rounds: 1, maxRatio: 1.5, maxMb: 500 },
  {
    name: "The UN's layout, as gzip",
    file: async () => (await wppFiles())[1]!,
    rounds: 1,
    duckdb: WPP_FOR_DUCKDB,
    maxRatio: 2,
    maxMb: 1500,
  },
];

export interface Run {
  seconds: number;
  peakMb: number;
  rowCount: number;
}

/** Times a whole process, whose output ends in the number of rows that it loaded. */
async function run(command: string, args: string[]): Promise<Run> {
  const start = performance.now();
  const running = promisify(execFile)(command, args);
  let peakMb = 0;
  const watch = async (): Promise<void> => {
    for (; ; await setTimeout(20)) peakMb = residentMb(running.child.pid!).peak;
  };
  // It ends by failing to read a process that is gone.
  watch().catch(() => {});
  const { stdout } = await running;
  return {
    seconds: (performance.now() - start) / 1000,
    peakMb,
    rowCount: Number(/\d+(?=\s*$)/.exec(stdout)),
  };
}

export function readWithDuckDb(paths: string[], options: string): Promise<Run> {
  const script = packagePath('scripts/bench/load-duckdb.mjs');
  return run(process.execPath, [script, String(availableParallelism()), options, ...paths]);
}

async function measure(): Promise<void> {
  const threads = String(availableParallelism());
  const rows = [
    ['File', 'MB', 'Graunt s', 'DuckDB s', 'pandas s', 'Graunt ÷ DuckDB', 'Graunt peak MB', 'Target'],
  ];
  for (const { name, file, rounds, duckdb = '', pandas = '', maxRatio, maxMb } of CASES) {
    const path = await file();
    const count = ['query', path, '--agg', 'count()', '--format', 'csv', '--workers', threads];
    const script = `import pandas, sys; print(len(pandas.read_csv(sys.argv[1], ${pandas})))`;
    const runs = await inTurns(rounds, [
      () => run(process.execPath, [packagePath('dist/graunt.js'), ...count]),
      () => readWithDuckDb([path], duckdb),
      () => run('/usr/bin/python3', ['-c', script, path]),
    ]);
    if (new Set(runs.flat().map(({ rowCount }) => rowCount)).size > 1)
      throw new Error(`${name}: the three loaded different numbers of rows.`);
    const times = runs.map((own) => own.map(({ seconds }) => seconds));
    const [ours, duck, python] = times.map(middle) as [number, number, number];
    const peak = Math.max(...runs[0]!.map(({ peakMb }) => peakMb));
    const verdicts = [
      verdict(`at most ${maxRatio}`, ours / duck <= maxRatio),
      verdict('ahead of pandas', ours < python),
      ...(maxMb ? [verdict(`under ${maxMb} MB`, peak < maxMb)] : []),
    ];
    rows.push([
      name,
      (statSync(path).size / 1e6).toFixed(0),
      ...times.map((own) => (rounds > 1 ? spread(own, 2) : own[0]!.toFixed(2))),
      (ours / duck).toFixed(2),
      peak.toFixed(0),
      verdicts.join('; '),
    ]);
  }
  recordTable(rows);
}

export const load: Suite = {
  about:
    'A whole process that reads a CSV into a table, beside DuckDB and pandas. All three must count the same rows.',
  measure,
};
