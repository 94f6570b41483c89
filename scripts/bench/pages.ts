import { availableParallelism } from 'node:os';
import { gzipSync } from 'node:zlib';
import { inTurns, middle, spread } from './figures.ts';
import { benchedPages, mapPage, type Page } from './requests.ts';
import { recordTable, verdict } from './results.ts';
import { type Server, startGraunt, startPeer, using } from './servers.ts';
import type { Suite } from './suites.ts';
import { bodyOf, receive, type Visit, visitFor } from './visit.ts';

const ROUNDS = 7;
const ROUND_MS = 1000;
const FIRST_PAGES_MS = 2000;
/** For each of the three pages, which share most of their code. V8 goes on compiling for about 20 seconds under full load. */
const WARM_UP_MS = 7000;
const CLIENTS = 16;

type Round = Awaited<ReturnType<typeof visitFor>>;

const times = (visits: Visit[]): number[] => visits.map(({ ms }) => ms);
const allVisits = (rounds: Round[]): Visit[] => rounds.flatMap(({ visits }) => visits);
const kilobytes = (bytes: number[]): string => (middle(bytes) / 1000).toFixed(0);

/** Each side walks the same seeded sequence of requests for the same time. */
function roundsOf(
  servers: Server[],
  index: number,
  rounds: number,
  ms: number,
  clients: number,
): Promise<Round[][]> {
  return inTurns(
    rounds,
    servers.map(({ url }) => {
      const { next } = benchedPages()[index]!;
      return () => visitFor(url, ms, clients, next);
    }),
  );
}

async function sizes([graunt, peer]: Server[], { name, next }: Page): Promise<string[]> {
  const bytes: number[][] = [[], [], [], []];
  for (const request of Array.from({ length: 9 }, next)) {
    const [ours, theirs] = [await receive(graunt!.url, request), await receive(peer!.url, request)];
    for (const [at, { length }] of [
      bodyOf(ours),
      ours.wire,
      theirs.wire,
      gzipSync(theirs.wire, { level: 9 }),
    ].entries())
      bytes[at]!.push(length);
  }
  return [name, ...bytes.map(kilobytes), verdict('no larger', middle(bytes[1]!) <= middle(bytes[3]!))];
}

/** Returns the ratios meanwhile, for one client and for many. */
async function warmUp(servers: Server[], index: number): Promise<{ single: number; many: number }> {
  const [early, peerEarly] = (await roundsOf(servers, index, 1, FIRST_PAGES_MS, 1)).map((rounds) =>
    middle(times(allVisits(rounds).slice(0, 100))),
  );
  const [[cold], [peerCold]] = (await roundsOf(servers, index, 1, WARM_UP_MS, CLIENTS)) as [[Round], [Round]];
  return { single: peerEarly! / early!, many: cold.perSecond / peerCold.perSecond };
}

async function compare(servers: Server[]): Promise<void> {
  const warming = [];
  for (const index of benchedPages().keys()) warming.push(await warmUp(servers, index));
  const single = [['One client', 'Graunt ms', 'Peer ms', 'Ratio', 'Target', 'Ratio while warming up']];
  const many = [
    [`${CLIENTS} clients`, 'Graunt pages/s', 'Peer pages/s', 'Ratio', 'Target', 'Ratio while warming up'],
  ];
  const bytes = [['Size, kB', 'Graunt', 'As sent', 'Peer', 'Peer, gzip -9', 'Target']];
  for (const [index, page] of benchedPages().entries()) {
    const { name, latencyTarget, throughputTarget } = page;
    const [rates, peerRates] = (await roundsOf(servers, index, 5, 2 * ROUND_MS, CLIENTS)).map((rounds) =>
      rounds.map(({ perSecond }) => perSecond),
    );
    const gains = rates!.map((rate, round) => rate / peerRates![round]!);
    many.push([
      name,
      spread(rates!, 0),
      spread(peerRates!),
      spread(gains),
      verdict(`${throughputTarget}×`, middle(gains) >= throughputTarget),
      warming[index]!.many.toFixed(1),
    ]);

    const [ours, theirs] = (await roundsOf(servers, index, ROUNDS, ROUND_MS, 1)) as [Round[], Round[]];
    const ratios = ours.map(
      ({ visits }, round) => middle(times(theirs[round]!.visits)) / middle(times(visits)),
    );
    const met = verdict(`${latencyTarget}×`, middle(ratios) >= latencyTarget);
    single.push([
      name,
      spread(times(allVisits(ours))),
      spread(times(allVisits(theirs)), 0),
      spread(ratios),
      met,
      warming[index]!.single.toFixed(1),
    ]);
    bytes.push(await sizes(servers, page));
  }
  [single, many, bytes].forEach(recordTable);
}

async function compareMap({ url }: Server): Promise<void> {
  const pages = [mapPage(), benchedPages()[1]!];
  const [map, bars] = (
    await inTurns(
      ROUNDS,
      pages.map(
        ({ next }) =>
          () =>
            visitFor(url, ROUND_MS, 1, next),
      ),
    )
  ).map((rounds) => times(allVisits(rounds.slice(2))));
  const ratio = middle(map!) / middle(bars!);
  recordTable([
    ['Beside All Countries', 'Map ms', 'All Countries ms', 'Ratio', 'Target'],
    ['Map', spread(map!), spread(bars!), ratio.toFixed(1), verdict('at most 3', ratio <= 3)],
  ]);
}

function measure(): Promise<void> {
  const workers = availableParallelism();
  return using(startGraunt({ workers }), async (graunt) => {
    await using(startPeer(workers), (peer) => compare([graunt, peer]));
    await compareMap(graunt);
  });
}

export const pages: Suite = {
  about:
    "Three uncached pages on IHME's file (the main file), beside the same pages in Flask, pandas and Matplotlib under gunicorn, and then a map beside All Countries. The ratios while warming up cover the first seconds of each page, while V8 is still compiling.",
  measure,
};
