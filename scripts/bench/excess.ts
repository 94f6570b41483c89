import { packagePath } from '../../src/paths.ts';
import { inTurns, middle, spread } from './figures.ts';
import { mapPage, type Page, page } from './requests.ts';
import { recordTable, verdict } from './results.ts';
import { type Server, startGraunt, using } from './servers.ts';
import type { Suite } from './suites.ts';
import { visitFor } from './visit.ts';

const [ROUNDS, WARM_UP_ROUNDS, ROUND_MS] = [7, 3, 600];
const TARGET = 3;

export const [WMD, ...UN] = [
  'weekly/world_mortality.csv',
  'owid/deaths-by-age.csv',
  'owid/population-by-age.csv',
].map((path) => packagePath(`../shared/data/${path}`));

export const excessMap = (): Page =>
  page('Excess map', '/excessMap', 1, (pick) => ({
    baseline: pick(['trend', 'held', 'mean']),
    to: pick(['2023-12-31', '2024-12-31']),
  }));

async function compare(main: Server, servers: Record<string, Server>): Promise<void> {
  const contenders = [
    [main, mapPage()] as const,
    ...Object.values(servers).map((one) => [one, excessMap()] as const),
  ];
  const [peer, ...ours] = (
    await inTurns(
      WARM_UP_ROUNDS + ROUNDS,
      contenders.map(
        ([{ url }, { next }]) =>
          () =>
            visitFor(url, ROUND_MS, 1, next),
      ),
    )
  ).map((rounds) => rounds.slice(WARM_UP_ROUNDS).flatMap(({ visits }) => visits.map(({ ms }) => ms)));
  recordTable([
    ['127 countries', 'Excess map ms', 'Map ms', 'Ratio', 'Target'],
    ...Object.keys(servers).map((name, index) => {
      const ratio = middle(ours[index]!) / middle(peer!);
      return [
        name,
        spread(ours[index]!),
        spread(peer!),
        ratio.toFixed(1),
        verdict(`at most ${TARGET}`, ratio <= TARGET),
      ];
    }),
  ]);
}

const measure = (): Promise<void> =>
  using(startGraunt({ workers: 1 }), (main) =>
    using(startGraunt({ workers: 1, data: WMD! }), (alone) =>
      using(startGraunt({ workers: 1, data: [WMD!, ...UN] }), (beside) =>
        compare(main, { 'World Mortality Dataset': alone, "With the UN's population": beside }),
      ),
    ),
  );

export const excess: Suite = {
  about:
    "A map of the World Mortality Dataset's excess deaths, beside an ordinary map on the main file. Each server has one worker.",
  measure,
};
