import { expect, test, vi } from 'vitest';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { syntheticDatasets } from '../../src/datasets/built-in.ts';
import { oneEngine } from '../../src/datasets/dataset.ts';
import { makeSynthetic } from '../../src/datasets/make-synthetic.ts';
import { LocalEngine } from '../../src/engine/local/local-engine.ts';
import { Fault } from '../../src/errors.ts';
import { metric } from '../support/admin.ts';
import { BUILT_IN } from '../support/built-in.ts';
import { testPool } from '../support/pool.ts';
import { startSite } from '../support/site.ts';

/** A new site, with the ids of the sets that it has made so far. Every test's `makeSynthetic` is a spy. */
async function watchedSite() {
  const { mock } = vi.mocked(makeSynthetic).mockClear();
  return { ...(await startSite()), made: () => mock.calls.map(([{ id }]) => id) };
}

test('a start, Home and the lists of data sets make only the first set', async () => {
  const server = await watchedSite();
  for (const path of ['/', '/country', '/map', '/datasets', '/explore', '/reports', '/methods'])
    expect((await server.get(path)).status, path).toBe(200);
  expect((await server.get('/nowhere')).status).toBe(404);
  expect((await server.json('/datasets')).datasets.map(({ id }) => id)).toEqual(BUILT_IN);
  const home = await server.text('/');
  for (const route of ['/causes', '/forecast', '/excess', '/groups'])
    expect(home).toContain(`href="${route}"`);
  expect(server.made()).toEqual(['demo']);
});

test.each([
  ['/forecast.json', 'demo_yearly'],
  ['/excess.json', 'demo_weekly'],
  ['/causes.json', 'demo_causes'],
  ['/groups.json', 'demo_districts'],
  ['/explore.json?dataset=demo_weekly', 'demo_weekly'],
  ['/datasets/demo_causes', 'demo_causes'],
])('%s makes %s alone and once, and its memory is then counted', async (path, id) => {
  const server = await watchedSite();
  const before = await metric(server, 'graunt_table_bytes');
  const answers = await Promise.all([server.get(path), server.get(`/oneAnalysis.json?dataset=${id}`)]);
  expect(answers.map(({ status }) => status)).toEqual([200, 200]);
  expect(server.made()).toEqual(['demo', id]);
  expect(await metric(server, 'graunt_table_bytes')).toBeGreaterThan(before);
});

test('a set that could not be made is tried again', async () => {
  const server = await watchedSite();
  vi.mocked(makeSynthetic).mockRejectedValueOnce(new Fault('unavailable', 'A worker stopped.'));
  for (const status of [503, 200]) expect((await server.get('/causes.json')).status).toBe(status);
});

test.each(BUILT_IN.slice(1, -1))('what is declared of %s is what the made set says', async (id) => {
  const all = await syntheticDatasets(oneEngine(new LocalEngine(testPool()), testPool()));
  const { read, mortality, engine, remarks, table, fits, ...declared } = all.find((one) => one.id === id);
  const made = await read();
  expect(made).toMatchObject({ ...declared, table });
  // These would change how a data set is listed, and none is declared.
  const { problem, isAssumed, isHeld, facts, described } = made;
  const undeclared = [problem, isAssumed, isHeld, facts.minCount, facts.counts, described.publisher];
  expect(undeclared.filter(Boolean)).toEqual([]);

  const data = await made.mortality();
  const suited = DASHBOARD_PAGES.filter(({ suits }) => suits?.(data));
  const routes = (arePreferred) =>
    suited.filter(({ prefers }) => (prefers?.(data) ?? true) === arePreferred).map(({ route }) => route);
  expect([new Set(fits.preferred), new Set(fits.suited)]).toEqual([
    new Set(routes(true)),
    new Set(routes(false)),
  ]);
});
