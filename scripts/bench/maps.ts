import { dirname, join } from 'node:path';
import { inTurns, middle, spread } from './figures.ts';
import { mapPage, page } from './requests.ts';
import { recordTable, verdict } from './results.ts';
import { REAL_FILE, type Server, startGraunt, using } from './servers.ts';
import type { Suite } from './suites.ts';
import { visitFor } from './visit.ts';

const COUNTIES = join(dirname(REAL_FILE), '../offices/us-counties-2020.csv');
const [ROUNDS, WARM_UP_ROUNDS, ROUND_MS] = [7, 3, 700];
const [TARGET, MAX_BYTES] = [3, 1e6];

async function compare(world: Server, counties: Server): Promise<void> {
  const [ofWorld, ofCounties] = [
    mapPage(),
    page('Counties', '/map', 1, (pick) => ({ metric: pick(['Total Deaths', 'Death Rate']) })),
  ];
  const [peer, ours] = (
    await inTurns(WARM_UP_ROUNDS + ROUNDS, [
      () => visitFor(world.url, ROUND_MS, 1, ofWorld.next),
      () => visitFor(counties.url, ROUND_MS, 1, ofCounties.next),
    ])
  ).map((rounds) => rounds.slice(WARM_UP_ROUNDS).flatMap(({ visits }) => visits));
  const [worldMs, countiesMs] = [peer!.map(({ ms }) => ms), ours!.map(({ ms }) => ms)];
  const [ratio, bytes] = [
    middle(countiesMs) / middle(worldMs),
    Math.max(...ours!.map((one) => one.wireBytes)),
  ];
  recordTable([
    ['Map', 'Counties ms', 'World ms', 'Ratio', 'Target', 'kB sent', 'Target'],
    [
      'US counties',
      spread(countiesMs),
      spread(worldMs),
      ratio.toFixed(1),
      verdict(`at most ${TARGET}`, ratio <= TARGET),
      (bytes / 1000).toFixed(0),
      verdict(`under ${MAX_BYTES / 1000}`, bytes < MAX_BYTES),
    ],
  ]);
}

const measure = (): Promise<void> =>
  using(startGraunt({ workers: 1 }), (world) =>
    using(
      startGraunt({ workers: 1, data: COUNTIES, column: ['year=2020', 'population=cens_pop_est'] }),
      (counties) => compare(world, counties),
    ),
  );

export const maps: Suite = {
  about:
    'A map of 3,138 US counties, beside a map of the world on the main file. Each server has one worker.',
  measure,
};
