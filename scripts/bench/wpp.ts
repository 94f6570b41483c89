import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { max, sum } from 'd3-array';
import express from 'express';
import type { SourceState } from '../../src/datasets/fetch/fetcher.ts';
import type { LoadReport } from '../../src/ingest/report.ts';
import { inTurns, middle, residentMb, spread } from './figures.ts';
import { wppFiles } from './inputs.ts';
import { type Run, readWithDuckDb, WPP_FOR_DUCKDB } from './load.ts';
import { recordTable, verdict } from './results.ts';
import { ADMIN_TOKEN, type Server, startGraunt, using } from './servers.ts';
import type { Suite } from './suites.ts';
import { checked, receive } from './visit.ts';

const MAX_RATIO = 2;
const MAX_PEAK_MB = 1500;
const ROUNDS = 3;

async function jsonAt<T>(address: string, method = 'GET'): Promise<T> {
  const headers = { Authorization: `Bearer ${ADMIN_TOKEN}`, Accept: 'application/json' };
  return (await fetch(address, { method, headers })).json() as Promise<T>;
}

/** From `start` until the map of the data set has arrived. */
async function untilChart({ url, pid }: Server, id: string, start: number): Promise<Run> {
  checked(await receive(url, { path: `/map?dataset=${id}`, charts: 1 }));
  const [seconds, peakMb] = [(performance.now() - start) / 1000, residentMb(pid).peak];
  const { reports } = await jsonAt<{ reports: LoadReport[] }>(`${url}/datasets/${id}.json`);
  return { seconds, peakMb, rowCount: sum(reports, ({ rowCount }) => rowCount) };
}

function fromStart(data: string[]): Promise<Run> {
  const start = performance.now();
  return using(startGraunt({ data, workers: availableParallelism() }), async (server) => {
    const { datasets } = await jsonAt<{ datasets: { id: string }[] }>(`${server.url}/datasets.json`);
    return untilChart(server, datasets[0]!.id, start);
  });
}

function fromButton(mirror: string): Promise<Run> {
  return using(startGraunt({ data: [], mirror, workers: availableParallelism() }), async (server) => {
    const start = performance.now();
    for (await jsonAt(`${server.url}/datasets/wpp/fetch`, 'POST'); ; await sleep(50)) {
      const { sources } = await jsonAt<{ sources: SourceState[] }>(`${server.url}/sources.json`);
      const { dataset, failure } = sources.find(({ id }) => id === 'wpp')!;
      if (failure) throw new Error(failure);
      if (dataset) return untilChart(server, dataset, start);
    }
  });
}

async function measure(): Promise<void> {
  const files = await wppFiles();
  const mirror = express()
    .use(express.static(dirname(files[0]!)))
    .listen(0, '127.0.0.1');
  await once(mirror, 'listening');
  const runs = await inTurns(ROUNDS, [
    () => readWithDuckDb(files, WPP_FOR_DUCKDB),
    () => fromStart(files),
    () => fromButton(`http://127.0.0.1:${(mirror.address() as AddressInfo).port}`),
  ]).finally(() => mirror.close());
  if (new Set(runs.flat().map(({ rowCount }) => rowCount)).size > 1)
    throw new Error('Graunt and DuckDB read different numbers of rows.');

  const times = runs.map((own) => own.map(({ seconds }) => seconds));
  const names = [
    'DuckDB reads both files',
    'Start with `--data`, to the map',
    'The Download button, on loopback, to the map',
  ];
  recordTable([
    ['Work', 'Seconds', '÷ DuckDB', 'Peak MB', 'Target'],
    ...names.map((name, index) => {
      const ratio = middle(times[index]!) / middle(times[0]!);
      const peak = max(runs[index]!, ({ peakMb }) => peakMb)!;
      const verdicts =
        index === 0
          ? []
          : [
              verdict(`at most ${MAX_RATIO}`, ratio <= MAX_RATIO),
              verdict(`under ${MAX_PEAK_MB} MB`, peak < MAX_PEAK_MB),
            ];
      return [name, spread(times[index]!), ratio.toFixed(2), peak.toFixed(0), verdicts.join('; ')];
    }),
  ]);
}

export const wpp: Suite = {
  about:
    "A stand-in for the UN's two files, in their layout and at their full size, from an empty store to the first chart. DuckDB only reads them.",
  measure,
};
