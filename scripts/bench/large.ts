import { availableParallelism } from 'node:os';
import { max, mean, range } from 'd3-array';
import { choicesOn } from '../compare/answers.ts';
import { inTurns, middle, residentMb, spread, timed } from './figures.ts';
import { largeFile, scratchFolder } from './inputs.ts';
import { type LongestWait, probing } from './probe.ts';
import { type Page, type PageRequest, type Picker, page } from './requests.ts';
import { recordTable, verdict } from './results.ts';
import { REAL_FILE, type Server, startGraunt, using } from './servers.ts';
import type { Suite } from './suites.ts';
import { checked, type Received, receive, visitAll } from './visit.ts';

const MAX_RATIO = 3;
const MAX_WAIT_MS = 50;
const MAX_PEAK_MB = 800;
const ROUNDS = 5;
const VISITS = 12;
const CLIENTS = 8;

type Start = () => Promise<Server>;

/** Every dashboard page, with the choices that the server's own forms offer. Each metric is timed apart. */
export async function dashboardOf({ url }: Server): Promise<Page[]> {
  const offered = new Map([...(await choicesOn(`${url}/oneAnalysis`)), ...(await choicesOn(`${url}/map`))]);
  const drawn =
    (...names: string[]) =>
    (pick: Picker): Record<string, string> =>
      Object.fromEntries(
        names.map((name) => {
          const values = offered.get(name.replace(/^country\d/, 'country_code').replace(/\d$/, ''))!;
          // All ages comes first. It is the most work, and would be rare among 102 choices.
          return [name, name === 'age_group' ? pick([values[0]!, pick(values), pick(values)]) : pick(values)];
        }),
      );
  const group = ['age_group', 'gender'];
  const countries = (pick: Picker): string[] =>
    range(pick(range(2, 9))).map((index) => `country${index + 1}`);
  return [
    // Pages of a few countries may rightly lack a chart, where nobody is of the chosen age.
    page('Home', '/', undefined, drawn()),
    page('One Country', '/oneAnalysis', undefined, drawn('country_code', ...group)),
    page('All Countries', '/allAnalysis', 2, drawn('year', ...group)),
    page('By age', '/ages', undefined, drawn('country_code', 'year')),
    page('Life table', '/lifeTable', 0, drawn('country_code', 'year', 'gender')),
    page('Gap', '/gap', undefined, drawn('country1', 'year1', 'country2', 'year2', 'gender')),
    page('Profile', '/country', undefined, drawn('country_code', 'year', 'gender')),
    ...offered.get('metric')!.flatMap((metric) => [
      page(`Map, ${metric}`, '/map', 1, (pick) => ({ metric, ...drawn('year', ...group)(pick) })),
      page(`Compare, ${metric}`, '/compareCountries', undefined, (pick) => ({
        metric,
        ...drawn(...countries(pick), ...group)(pick),
      })),
    ]),
  ];
}

/** The mean, since a median would hide a slow choice of parameters. */
async function meanMs({ url }: Server, requests: PageRequest[], clients = 1): Promise<number> {
  const all: Received[] = [];
  await visitAll(
    url,
    clients,
    () => requests.pop(),
    (received) => all.push(received),
  );
  return mean(all.map(checked), ({ ms }) => ms)!;
}

function ratioRow(name: string, large: number[], main: number[], decimals: number): string[] {
  const ratios = large.map((ms, round) => ms / main[round]!);
  const met = verdict(`at most ${MAX_RATIO}`, middle(ratios) <= MAX_RATIO);
  return [name, spread(large, decimals), spread(main, decimals), spread(ratios), met];
}

async function comparePages(
  servers: Server[],
  longestWait: LongestWait,
): Promise<{ rows: string[][]; waits: number[] }> {
  const dashboards = await Promise.all(servers.map(dashboardOf));
  const visit = async (
    side: number,
    pages: Page[],
    count: number,
    clients?: number,
  ): Promise<{ ms: number; wait: number }> => {
    const requests = range(count).flatMap(() => pages.map(({ next }) => next()));
    let ms = 0;
    const { longest } = await longestWait(async () => {
      ms = await meanMs(servers[side]!, requests, clients);
    });
    return { ms, wait: longest };
  };
  // A crowd warms both servers up, and its waits count too.
  const [crowded] = await inTurns(
    3,
    dashboards.map((pages, side) => () => visit(side, pages, VISITS, CLIENTS)),
  );
  const [rows, waits]: [string[][], number[]] = [[], []];
  for (const [index, { name }] of dashboards[0]!.entries()) {
    const [large, main] = await inTurns(
      ROUNDS,
      dashboards.map((pages, side) => () => visit(side, [pages[index]!], VISITS)),
    );
    rows.push(
      ratioRow(
        name,
        large!.map(({ ms }) => ms),
        main!.map(({ ms }) => ms),
        1,
      ),
    );
    waits.push(...large!.map(({ wait }) => wait));
  }
  return { rows, waits: [max(waits)!, max(crowded!, ({ wait }) => wait)!] };
}

async function untilHome(start: Start): Promise<number> {
  const starting = start();
  const ms = await timed(async () => checked(await receive((await starting).url, { path: '/' })));
  await (await starting).stop();
  return ms;
}

async function measure(): Promise<void> {
  const starts = [await largeFile(), REAL_FILE].map((data): Start => {
    const store = scratchFolder();
    return () => startGraunt({ data, store, workers: availableParallelism() });
  });
  const started = performance.now();
  const { loadSeconds, rows, waits, peak } = await using(starts[0]!(), async (server) => ({
    loadSeconds: (performance.now() - started) / 1000,
    ...(await using(starts[1]!(), (main) =>
      probing(server, (longestWait) => comparePages([server, main], longestWait)),
    )),
    ...residentMb(server.pid),
  }));
  const [restarts, mainRestarts] = await inTurns(
    ROUNDS,
    starts.map((start) => () => untilHome(start)),
  );
  const under = (name: string, value: number, limit: number): string[] => [
    name,
    value.toFixed(0),
    verdict(`under ${limit}`, value < limit),
  ];
  recordTable([
    ['Work', 'Stand-in ms', 'Main file ms', 'Ratio', 'Target'],
    ...rows,
    ratioRow('Restart from the column cache, to Home', restarts!, mainRestarts!, 0),
  ]);
  recordTable([
    ['On the stand-in', 'Measured', 'Target'],
    ['First load, s', loadSeconds.toFixed(1), ''],
    under('Longest wait for `/healthz`, one client, ms', waits[0]!, MAX_WAIT_MS),
    under(`The same, ${CLIENTS} clients from the first request on, ms`, waits[1]!, MAX_WAIT_MS),
    under('Peak memory to load and serve, MB', peak, MAX_PEAK_MB),
  ]);
}

export const large: Suite = {
  about:
    "Every dashboard page on a stand-in of 5.3 million cells, beside the same page on the main file, as a mean over seeded choices. The stand-in is Our World in Data's figures, spread over single ages and sexes with no totals.",
  measure,
};
