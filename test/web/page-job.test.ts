import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { READER } from '../../scripts/clickhouse/cluster.ts';
import { openLibrary } from '../../src/cli/open-library.ts';
import { RemoteLibrary } from '../../src/datasets/remote/remote-library.ts';
import { Connection } from '../../src/engine/clickhouse/connection.ts';
import { usedBytes } from '../../src/engine/local/budget.ts';
import { answer } from '../../src/web/answer.ts';
import { Cache } from '../../src/web/cache.ts';
import { runPageJob } from '../../src/web/page-job.ts';
import { routeOf } from '../../src/web/page-routes.ts';
import { PAGES } from '../../src/web/pages.ts';
import { uniformFile } from '../support/admin.ts';
import { suiteCluster } from '../support/cluster.ts';
import { describeWith } from '../support/needs.ts';
import { testPool } from '../support/pool.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { graunt } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const pool = testPool(2);

/** Opens a library for one suite, and gives the function that makes the job of an address. */
function suiteJobs(settingsOf) {
  let data;
  beforeAll(async () => {
    const settings = { data: [], store: scratchFolder(), memoryMb: 1024, queryMemoryMb: 256, timeout: 60 };
    data = await openLibrary({ ...settings, ...(await settingsOf()) }, {}, {}, pool);
  });
  afterAll(() => data.library.close());
  return async (address) => {
    const [path, query = ''] = address.split('?');
    const { entry, format } = routeOf(path);
    const snapshot = await data.library.snapshot();
    return {
      route: entry.page.route,
      format,
      query,
      chosen: await entry.choose(snapshot, new URLSearchParams(query)),
      generation: snapshot.generation,
      budget: data.lanes[entry.lane].budget,
      origin: 'https://example.org',
    };
  };
}

async function expectSameOnEitherThread(job) {
  const here = await answer(job, { workers: pool });
  const there = await pool.run('pages', 'answerPage', { job, encoding: 'identity' }, { useIdle: true });
  expect(there.status).toBe(here.status ?? 200);
  expect(Buffer.from(there.body).equals(Buffer.from(here.body))).toBe(true);
}

/** The tasks that the request thread gives to a pool of `size` for a job. */
async function tasksOf(job, size = 2) {
  const run = vi.fn(pool.run);
  await runPageJob(job, 'identity', { workers: { size, run } });
  return run.mock.calls.map(([, name]) => name);
}

const EVERY_PAGE = PAGES.map(({ page }) => page.route);
const DOWNLOADS = ['png', 'svg', 'csv', 'json'].map((format) => `/allAnalysis.${format}`);

describe('with data in memory', () => {
  const jobFor = suiteJobs(() => ({}));

  test.each([
    ...EVERY_PAGE,
    ...DOWNLOADS,
    '/map?embed=1',
    '/map?year=1',
    '/map?dataset=iris',
    '/explore?dataset=iris&join=iris&on1=species&agg1=count',
    '/explore.csv?dataset=iris',
    '/reports?report=iris',
  ])('%s has the same bytes on either thread', async (address) =>
    expectSameOnEitherThread(await jobFor(address)),
  );

  test.each(['/allAnalysis', '/map.csv', '/explore?dataset=iris'])(
    '%s is one job, and gives its memory back',
    async (address) => {
      const job = await jobFor(address);
      expect([await tasksOf(job), usedBytes(job.budget)]).toEqual([['answerPage'], 0]);
    },
  );

  test("a report's pictures run no queries of their own", async () => {
    const cache = new Cache(2 ** 20);
    const queriesOf = async (address) => {
      const job = await jobFor(address);
      const run = vi.fn(pool.run);
      await runPageJob(job, 'identity', { workers: { size: 2, run }, cache });
      expect(usedBytes(job.budget)).toBe(0);
      return run.mock.calls.filter(([module]) => module !== 'charts').length;
    };
    expect(await queriesOf('/reports?report=iris')).toBeGreaterThan(0);
    expect(await queriesOf('/reports.png?report=iris&chart=petals')).toBe(0);
  });

  test.each(['/methods', '/reports', '/map?dataset=iris'])(
    '%s reads no rows, and needs no worker',
    async (address) => expect(await tasksOf(await jobFor(address))).toEqual([]),
  );

  test('an idle worker draws a second chart that is large, unless it is the one kept free for the dashboard', async () => {
    const tasksSent = async (address, workers) => {
      const job = await jobFor(address);
      const run = vi.spyOn(workers, 'run');
      await runPageJob(job, 'identity', { workers });
      const names = run.mock.calls.map(([, name]) => name);
      run.mockRestore();
      return names;
    };
    expect(await tasksSent('/allAnalysis', pool)).toEqual(['answerPage', 'drawEmbedded']);
    expect(await tasksSent('/oneAnalysis', pool)).toEqual(['answerPage']);
    expect(await tasksSent('/allAnalysis', pool.background)).toEqual(['answerPage']);
  });

  test.each([
    ['/map?dataset=demo_yearly', ['demo_yearly']],
    ['/explore?dataset=iris&join=demo', ['demo', 'iris']],
    ['/methods', []],
  ])('%s carries the rows of only %j', async (address, ids) => {
    const { tables = [], mortality = [] } = (await jobFor(address)).chosen.handles;
    const withRows = [...mortality, ...tables.filter(({ table }) => table.columns.length > 0)];
    expect(withRows.map(({ id }) => id)).toEqual(ids);
  });
});

describe('with a long table', () => {
  const jobFor = suiteJobs(() => ({ data: [scratchFile('long.csv', `n\n${'1\n2\n'.repeat(300_000)}`)] }));
  const SUM = '/explore?dataset=long&agg1=sum&agg1_column=n';

  test('the scan is shared where there are several workers', async () => {
    expect(await tasksOf(await jobFor(SUM), 2)).toContain('scanRange');
    expect(await tasksOf(await jobFor(SUM), 1)).toEqual(['answerPage']);
  });

  test('its rows are written out by one worker', async () =>
    expect(await tasksOf(await jobFor('/explore.csv?dataset=long&limit=10'))).toEqual(['answerPage']));

  test('the bytes are the same either way', async () => expectSameOnEitherThread(await jobFor(SUM)));

  test('a page that only lists it is one job', async () =>
    expect(await tasksOf(await jobFor('/explore?dataset=iris'))).toEqual(['answerPage']));
});

describeWith('ClickHouse', 'with data in ClickHouse', () => {
  const cluster = suiteCluster();
  const jobFor = suiteJobs(async () => {
    await graunt(['import', scratchFile('live.csv', uniformFile(5, 10)), '--engine', cluster.url]).done;
    return { engine: cluster.url };
  });

  /** How many queries the request thread sends for a job. */
  async function queriesOf(address, cache) {
    const job = await jobFor(address);
    const rows = vi.spyOn(Connection.prototype, 'rows');
    await runPageJob(job, 'identity', { workers: pool, cache });
    const count = rows.mock.calls.length;
    rows.mockRestore();
    return count;
  }

  test("the overview's summaries are made once", async () => {
    const [first, second] = [await queriesOf('/'), await queriesOf('/')];
    expect(second).toBeLessThan(first);
  });

  test.each([...EVERY_PAGE, ...DOWNLOADS])('%s has the same bytes on either thread', async (address) =>
    expectSameOnEitherThread(await jobFor(address)),
  );

  test.each(['/map', '/explore'])('no worker waits for the queries of %s', async (address) =>
    expect(await tasksOf(await jobFor(address))).not.toContain('answerPage'),
  );

  test('no page or download holds the password, which every handle carries', async () => {
    const engine = cluster.url.replace('//', `//${READER.user}@`);
    vi.stubEnv('GRAUNT_ENGINE_PASSWORD', READER.password);
    const site = await startSite(['--engine', engine]);
    for (const path of [...EVERY_PAGE, ...DOWNLOADS, '/explore.json', '/datasets', '/datasets/live.json']) {
      const response = await fetch(site.url + path);
      expect([path, response.status]).toEqual([path, 200]);
      expect(await response.text(), path).not.toContain(READER.password);
    }
  });

  test('the snapshot, and all that was opened from it, is kept until an import changes it', async () => {
    const library = new RemoteLibrary(new Connection({ url: cluster.url }), pool);
    const first = await library.snapshot();
    await sleep(1100);
    expect(await library.snapshot()).toBe(first);
    await library.close();
  });

  test("a page's pictures send no queries of their own", async () => {
    const cache = new Cache(2 ** 20);
    expect(await queriesOf('/oneAnalysis', cache)).toBeGreaterThan(0);
    expect(await queriesOf('/oneAnalysis.png?scale=2', cache)).toBe(0);
  });
});
