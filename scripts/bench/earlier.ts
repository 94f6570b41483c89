import { availableParallelism } from 'node:os';
import { packagePath } from '../../src/paths.ts';
import { excessMap, UN, WMD } from './excess.ts';
import { inTurns, middle, residentMb, spread, timed } from './figures.ts';
import { largeFile, wppFiles } from './inputs.ts';
import { dashboardOf } from './large.ts';
import { commitOf } from './origin.ts';
import { benchedPages, type Page } from './requests.ts';
import { recordTable, verdict } from './results.ts';
import { REAL_FILE, type Server, startGraunt, using } from './servers.ts';
import type { Suite } from './suites.ts';
import { trendPages, yearlyFile } from './trend.ts';
import { checked, type Received, receive, visitAll } from './visit.ts';

const MAX_RATIO = 1.1;
/** All Countries draws level bars with names, for which it may take half as long again. */
const MAX_RATIO_OF_PAGE: Record<string, number> = { 'All Countries': 1.5 };
const WORKERS = availableParallelism();
const VISITS = 5;
const MEMORY_ROUNDS = 3;
const MEMORY_REQUESTS = 1500;

/** The milliseconds a page in each round, for each server. All get the same requests. */
function timesOf(servers: Server[], { next }: Page, clients: number, rounds: number): Promise<number[][]> {
  const requests = Array.from({ length: rounds }, () => Array.from({ length: VISITS * clients }, next));
  const turnsOf = ({ url }: Server): (() => Promise<number>) => {
    let round = 0;
    return async () => {
      const waiting = [...requests[round++ % rounds]!];
      const received: Received[] = [];
      const ms = await timed(() =>
        visitAll(
          url,
          clients,
          () => waiting.pop(),
          (one) => received.push(one),
        ),
      );
      return ms / received.map(checked).length;
    };
  };
  return inTurns(rounds, servers.map(turnsOf));
}

function ratioRow(name: string, [now, before]: number[][]): string[] {
  const ratios = now!.map((ms, round) => ms / before![round]!);
  const maxRatio = MAX_RATIO_OF_PAGE[name] ?? MAX_RATIO;
  const met = verdict(`at most ${maxRatio}`, middle(ratios) <= maxRatio);
  return [name, spread(now!), spread(before!), spread(ratios, 2), met];
}

interface Workload {
  name: string;
  data(): string | string[] | Promise<string | string[]>;
  /** The earlier release's forms say what to ask, since it may offer less. */
  pages(earlier: Server): Page[] | Promise<Page[]>;
  clients: number;
  rounds: number;
}

const WORKLOADS: Workload[] = [
  { name: 'Main file', data: () => REAL_FILE, pages: dashboardOf, clients: 1, rounds: 24 },
  { name: 'Main file, 16 clients', data: () => REAL_FILE, pages: benchedPages, clients: 16, rounds: 12 },
  { name: 'Stand-in', data: largeFile, pages: dashboardOf, clients: 1, rounds: 8 },
  { name: 'Trend', data: yearlyFile, pages: trendPages, clients: 1, rounds: 8 },
  { name: 'Excess', data: () => [WMD!, ...UN], pages: () => [excessMap()], clients: 1, rounds: 12 },
];

async function compareTimes(servers: Server[], { name, pages, clients, rounds }: Workload): Promise<void> {
  const all = await pages(servers[1]!);
  // They warm up in short turns, since a server that waits for long is a quarter slower afterwards.
  for (const page of all) await timesOf(servers, page, clients, Math.ceil(rounds / 2));
  const rows = [[name, 'This build, ms a page', `${earlierName()}, ms a page`, 'Ratio', 'Target']];
  for (const page of all) rows.push(ratioRow(page.name, await timesOf(servers, page, clients, rounds)));
  recordTable(rows);
}

function peakMb(root: string): Promise<number> {
  const pages = benchedPages();
  let sent = 0;
  return using(startGraunt({ workers: WORKERS }, root), async ({ url, pid }) => {
    await visitAll(
      url,
      4,
      () => (sent < MEMORY_REQUESTS ? pages[sent++ % pages.length]!.next() : undefined),
      checked,
    );
    return residentMb(pid).peak;
  });
}

/** This build, and a built checkout of an earlier release in the folder `EARLIER_RELEASE`. */
function bothBuilds(): string[] {
  const folder = process.env.EARLIER_RELEASE;
  if (!folder) throw new Error('Set EARLIER_RELEASE to the folder of a built release.');
  return [packagePath('.'), folder];
}

const earlierName = (): string => commitOf(bothBuilds()[1]!) ?? 'Earlier';

const LOADS: [name: string, data: Workload['data'], rounds: number][] = [
  ['Main file', () => REAL_FILE, 15],
  ['Weekly deaths and two files of the UN', () => [WMD!, ...UN], 9],
  ['Stand-in by single age', largeFile, 5],
  ["The UN's stand-in", wppFiles, 5],
];

/** From the start of the process, with an empty store, until the first map has arrived. */
async function msToFirstMap(data: string | string[], root: string): Promise<number> {
  const start = performance.now();
  return using(startGraunt({ workers: WORKERS, data }, root), async ({ url }) => {
    checked(await receive(url, { path: '/map', charts: 1 }));
    return performance.now() - start;
  });
}

async function compareLoads(): Promise<void> {
  const rows = [['Loading', 'This build, ms', `${earlierName()}, ms`, 'Ratio', 'Target']];
  for (const [name, files, rounds] of LOADS) {
    const data = await files();
    rows.push(
      ratioRow(
        name,
        await inTurns(
          rounds,
          bothBuilds().map((root) => () => msToFirstMap(data, root)),
        ),
      ),
    );
  }
  recordTable(rows);
}

async function comparePages(): Promise<void> {
  const roots = bothBuilds();
  for (const workload of WORKLOADS) {
    const flags = { workers: WORKERS, data: await workload.data() };
    await using(startGraunt(flags, roots[0]), (now) =>
      using(startGraunt(flags, roots[1]), (before) => compareTimes([now, before], workload)),
    );
  }
  const peaks = await inTurns(
    MEMORY_ROUNDS,
    roots.map((root) => () => peakMb(root)),
  );
  const [now, before] = peaks as [number[], number[]];
  recordTable([
    ['Memory', 'This build', earlierName(), 'Target'],
    ['Peak MB', spread(now, 0), spread(before, 0), verdict('no higher', middle(now) <= middle(before))],
  ]);
}

export const earlier: Suite = {
  about: `The pages of \`pages\`, \`large\`, \`trend\` and \`excess\`, on this build and on an earlier release in short alternating rounds, and then the peak memory of each over ${MEMORY_REQUESTS} pages. A ratio moves by about a tenth between runs.`,
  measure: comparePages,
};

export const earlierLoad: Suite = {
  about:
    'This build and an earlier release, each from the start of the process with an empty store to the first map. The stand-ins are those of `large` and `wpp`.',
  measure: compareLoads,
};
