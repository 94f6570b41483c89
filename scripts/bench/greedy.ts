import { readFileSync } from 'node:fs';
import { rollups } from 'd3-array';
import { packagePath } from '../../src/paths.ts';
import { residentMb } from './figures.ts';
import { scratchFolder } from './inputs.ts';
import { recordTable, verdict } from './results.ts';
import { launch, type Server, using } from './servers.ts';
import type { Suite } from './suites.ts';

const CAP_MB = 2000;
/** The default in a container of 2 GB. */
const QUERY_MEMORY_MB = 512;
const REQUESTS = 16;
const WATCH_MS = 10;

const numbered = (count: number, parameters: (number: number) => string): string =>
  Array.from({ length: count }, (_, index) => `&${parameters(index + 1)}`).join('');
const aggregates = (count: number, op: string, column: (number: number) => string): string =>
  numbered(count, (number) => `agg${number}=${op}&agg${number}_column=${column(number)}`);
const products = (count: number): string =>
  numbered(
    count,
    (number) =>
      `new${number}=*&new${number}_column=Number+of+Deaths&new${number}_other=Death+Rate+Per+100,000_2&new${number}_name=d${number}`,
  );
const product = (number: number): string => `d${number}`;

/** A self-join of the demonstration data that makes 2.7 million rows. */
const JOINED = '/explore.json?dataset=demo&join=demo&on1=Country+Code&on2=Year';
/** It keeps every row, but hides their number until they are read. */
const FILTERED = `${JOINED}&where1=Year&where1_op=%3E&where1_value=0`;

const ADDRESSES = {
  'greedy-query.txt': readFileSync(packagePath('test/cases/greedy-query.txt'), 'utf8').trim(),
  'Filtered medians': FILTERED + products(12) + aggregates(12, 'median', product),
  'Many groups and means': `${JOINED}${products(8)}&group1=d1${aggregates(8, 'mean', product)}`,
  'An unpivot of a join': `/explore.json?dataset=demo&join=demo&on1=Country+Code&on2=Year&unpivot=Number+of+Deaths&unpivot_last=Death+Rate+Per+100,000`,
  'Distinct counts that fit alone': JOINED + products(4) + aggregates(4, 'distinct', product),
};

function startOnDemonstrationData(): Promise<Server> {
  // The queue lets every request in, and each worker but one may run a query.
  const flags = ['--port=0', '--workers=4', '--queue=256', '--timeout=120', '--cache-mb=0'];
  return launch({
    command: [
      process.execPath,
      packagePath('dist/graunt.js'),
      'serve',
      `--store=${scratchFolder()}`,
      `--query-memory-mb=${QUERY_MEMORY_MB}`,
      ...flags,
    ],
    cwd: scratchFolder(),
  });
}

async function statusOf(url: string): Promise<string> {
  try {
    const reply = await fetch(url);
    await reply.arrayBuffer();
    return String(reply.status);
  } catch {
    return 'none';
  }
}

const tally = (statuses: string[]): string =>
  rollups(statuses.toSorted(), ({ length }) => length, String)
    .map(([status, count]) => `${count} × ${status}`)
    .join(', ');

async function flood({ url, pid }: Server, address: string): Promise<string[]> {
  let peak = 0;
  const watch = (): void => {
    if (peak > CAP_MB) return;
    peak = residentMb(pid).peak;
    if (peak > CAP_MB) process.kill(pid, 'SIGKILL');
  };
  const watchdog = setInterval(watch, WATCH_MS);
  const start = performance.now();
  let seconds: number | undefined;
  // Each has a limit of its own, since equal requests would share one query.
  const replies = Promise.all(
    Array.from({ length: REQUESTS }, (_, index) => statusOf(`${url}${address}&limit=${index + 1}`)),
  ).finally(() => {
    seconds = (performance.now() - start) / 1000;
  });
  const pages: string[] = [];
  while (seconds === undefined) pages.push(await statusOf(`${url}/`));
  const statuses = await replies;
  clearInterval(watchdog);
  watch();
  const up =
    peak <= CAP_MB &&
    statuses.every((status) => ['200', '413', '503'].includes(status)) &&
    [...pages, await statusOf(`${url}/healthz`)].every((status) => status === '200');
  return [tally(statuses), seconds.toFixed(1), tally(pages), peak.toFixed(0), verdict('stays up', up)];
}

async function measure(): Promise<void> {
  const rows = [['Address', 'Replies', 'Seconds for all', 'Pages meanwhile', 'Peak MB', 'Target']];
  for (const [name, address] of Object.entries(ADDRESSES))
    rows.push([name, ...(await using(startOnDemonstrationData(), (server) => flood(server, address)))]);
  recordTable(rows);
}

export const greedy: Suite = {
  about: `The server gets ${REQUESTS} greedy queries at once under \`--query-memory-mb ${QUERY_MEMORY_MB}\`, while another client asks for Home. A watchdog kills it past ${CAP_MB} MB resident.`,
  measure,
};
