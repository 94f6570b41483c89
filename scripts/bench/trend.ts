import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from 'd3-array';
import { randomLcg, randomNormal } from 'd3-random';
import { inTurns, middle, spread } from './figures.ts';
import { scratchFolder } from './inputs.ts';
import { benchedPages, type Page, page } from './requests.ts';
import { recordTable, verdict } from './results.ts';
import { type Server, startGraunt, using } from './servers.ts';
import type { Suite } from './suites.ts';
import { visitFor } from './visit.ts';

const YEARS = 200;
const [ROUNDS, WARM_UP_ROUNDS, ROUND_MS] = [7, 2, 500];
const TARGET = 5;

/** The log of a rate, before noise. Where no placing of the joins stands out, the search can drop the fewest. */
const SHAPES: Record<string, (year: number) => number> = {
  'No turn': (year) => -year / 100,
  'Two turns': (year) => (Math.abs(year - 60) - Math.abs(year - 130)) / 100,
  Waves: (year) => Math.sin(year / 6) / 4,
  'Smooth curve': (year) => -((year / 100) ** 2),
};

export function yearlyFile(): string {
  const noise = randomNormal.source(randomLcg(1))(0, 0.03);
  const rows = Object.entries(SHAPES).flatMap(([name, shape]) =>
    range(YEARS).map(
      (year) =>
        `${name},${1821 + year},All,Both,${Math.round(1e5 * Math.exp(shape(year) + noise()))},10000000\n`,
    ),
  );
  const path = join(scratchFolder(), 'yearly.csv');
  writeFileSync(path, `Country,Year,Age,Sex,Deaths,Population\n${rows.join('')}`);
  return path;
}

export const trendPages = (): Page[] =>
  Object.keys(SHAPES).map((name) => page(name, '/trend', 1, () => ({ country_code: name, joins: 'auto' })));

async function compare(main: Server, yearly: Server): Promise<void> {
  const trends = trendPages();
  const allCountries = benchedPages()[1]!;
  const [peer, ...ours] = (
    await inTurns(WARM_UP_ROUNDS + ROUNDS, [
      () => visitFor(main.url, ROUND_MS, 1, allCountries.next),
      ...trends.map(
        ({ next }) =>
          () =>
            visitFor(yearly.url, ROUND_MS, 1, next),
      ),
    ])
  ).map((rounds) => rounds.slice(WARM_UP_ROUNDS).flatMap(({ visits }) => visits.map(({ ms }) => ms)));
  recordTable([
    [`${YEARS} years, auto`, 'Trend ms', 'All Countries ms', 'Ratio', 'Target'],
    ...ours.map((times, index) => {
      const ratio = middle(times) / middle(peer!);
      return [
        trends[index]!.name,
        spread(times),
        spread(peer!),
        ratio.toFixed(1),
        verdict(`at most ${TARGET}`, ratio <= TARGET),
      ];
    }),
  ]);
}

const measure = (): Promise<void> =>
  using(startGraunt({ workers: 1 }), (main) =>
    using(startGraunt({ workers: 1, data: yearlyFile() }), (yearly) => compare(main, yearly)),
  );

export const trend: Suite = {
  about: `A trend's search for joins in ${YEARS} years of four shapes, beside All Countries on the main file. Each server has one worker.`,
  measure,
};
