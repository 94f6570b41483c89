import { afterAll, beforeAll, expect, test } from 'vitest';
import { CLUSTER_NAME, READER } from '../../scripts/clickhouse/cluster.ts';
import { uniformFile, upload, WITH_TOKEN } from '../support/admin.ts';
import { suiteCluster } from '../support/cluster.ts';
import { describeWith, MAIN_FILE, realFile } from '../support/needs.ts';
import { reportFiles } from '../support/report.ts';
import { scratchFile } from '../support/scratch.ts';
import { column, graunt, startServer } from '../support/server.ts';

function suite() {
  const cluster = suiteCluster();
  const reading = { env: { ...WITH_TOKEN.env, GRAUNT_ENGINE_PASSWORD: READER.password } };
  const asReader = () => ['--engine', cluster.url.replace('//', `//${READER.user}@`)];
  const server = {};
  beforeAll(async () => void Object.assign(server, await startServer(asReader(), reading)));
  afterAll(() => server.stop?.());
  const startImport = (...args) =>
    graunt(['import', ...args, '--engine', cluster.url, '--cluster', CLUSTER_NAME]);
  return { cluster, server, reading, asReader, startImport, load: (...args) => startImport(...args).done };
}

describeWith('ClickHouse', 'data sets in ClickHouse', () => {
  const { cluster, server, reading, asReader, startImport, load } = suite();
  const file = (content) => scratchFile('live.csv', content);
  const deaths = async () => (await server.json('/oneAnalysis', { dataset: 'live' })).rows?.[0].deaths;
  const count = async () =>
    (await graunt(['query', 'live', ...asReader(), '--agg', 'count()', '--format', 'csv'], reading).done)
      .stdout;
  const sql = async (query, host = '127.0.0.1') =>
    (await fetch(cluster.url.replace('127.0.0.1', host), { method: 'POST', body: query })).text();
  const shardTables = () =>
    sql("SELECT count() FROM system.tables WHERE name LIKE 'graunt%shard'", '127.0.0.2');

  test('an import reaches a running server, and a repeated one doubles nothing', async () => {
    for (const each of [5, 6, 6]) {
      expect((await load(file(uniformFile(each, 10)))).code).toBe(0);
      await expect.poll(deaths).toBe(each);
    }
    expect(await count()).toBe('count()\n20\n');
    // The two tables of this import, and of the one before.
    expect(await shardTables()).toBe('4\n');
  });

  test.each([
    [
      'a bad value near its end',
      `${uniformFile(7, 9000)}Peru,2000,All ages,Neither,1,1\n`,
      /line 18002: .*"Neither"/,
    ],
    [
      'a row repeated in another chunk',
      `${uniformFile(7, 9000)}Place 0,2000,All ages,Both,1,1\n`,
      /second row for Place 0, 2000/,
    ],
  ])('an import with %s changes nothing', async (_, content, message) => {
    expect(await load(file(content))).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
    expect([await count(), await shardTables()]).toEqual(['count()\n20\n', '4\n']);
  });

  test('a killed import changes nothing, and the next one clears its tables', async () => {
    const { child, done } = startImport(file(uniformFile(7, 200_000)));
    await expect.poll(shardTables, { timeout: 60_000, interval: 10 }).not.toBe('4\n');
    child.kill('SIGKILL');
    await done;
    expect(await count()).toBe('count()\n20\n');
    await load(file(uniformFile(6, 10)));
    expect(await shardTables()).toBe('4\n');
  });

  test('with a shard stopped, pages answer 503 with the cause, and they recover', async () => {
    await cluster.stop(1);
    for (const path of [
      '/allAnalysis?dataset=live',
      '/allAnalysis.json?dataset=live',
      '/explore?dataset=live&agg1=count',
    ]) {
      const response = await server.get(path);
      expect([response.status, await response.text()]).toEqual([
        503,
        expect.stringContaining('A shard of the ClickHouse cluster cannot be reached'),
      ]);
    }
    expect((await load(file(uniformFile(9, 10)))).code).toBe(1);
    await cluster.start(1);
    expect(column(await server.json('/allAnalysis', { dataset: 'live' }), 'deaths')).toEqual(
      Array(10).fill(6),
    );
  });

  test('the server changes nothing itself, and never shows the password', async () => {
    expect((await upload(server, { 'a.csv': 'a\n1' })).error).toContain('graunt import');
    expect(JSON.stringify(server.output)).not.toContain(READER.password);
    expect(await graunt(['--engine', 'http://u:secret@127.0.0.1:1']).done).toMatchObject({
      code: 2,
      stderr: expect.not.stringContaining('secret'),
    });
  });

  test('a dropped data set is gone from servers and shards', async () => {
    expect((await graunt(['drop', 'live', '--engine', cluster.url]).done).code).toBe(0);
    await expect.poll(deaths).toBeUndefined();
    expect(await shardTables()).toBe('0\n');
  });
});

describeWith(['ClickHouse', 'real data'], 'both engines on the real files', () => {
  const { server, reading, asReader, load } = suite();
  const PAGES = [
    '/',
    '/oneAnalysis',
    '/allAnalysis',
    '/compareCountries',
    '/map',
    '/country',
    '/ages',
    '/lifeTable',
    '/gap',
    '/explore',
  ];
  const CHOICES = [
    {},
    {
      country_code: 'AND',
      country1: 'HTI',
      year: 1990,
      gender: 'Male',
      metric: 'Age-Standardized Rate',
      top: 5,
      group1: 'Year',
      agg1: 'mean',
      agg1_column: 'Number of Deaths',
    },
    {
      metric: 'Life Expectancy',
      gender: 'Female',
      chart: '',
      group1: 'Sex',
      agg1: 'median',
      agg1_column: 'Year',
    },
  ];

  const MEASURES = [
    ...['Under-5 Mortality', 'Adult Mortality', 'Years of Life Lost', 'Mortality Ratio'].map((metric) => ({
      metric,
    })),
    { metric: 'Age-Standardized Rate', standard: 'ESP2013', age_group: '0-74' },
  ];

  async function expectSameJson(local, dataset, routes, choices) {
    for (const route of routes) {
      for (const choice of choices) {
        const [ours, theirs] = await Promise.all(
          [local, server].map((one) => one.text(`${route}.json`, { dataset, ...choice })),
        );
        expect([ours.includes('"rows":[{'), theirs === ours], `${route} ${ours.slice(0, 200)}`).toEqual([
          true,
          true,
        ]);
      }
    }
  }

  test.each([
    ['mortality-age', [MAIN_FILE], CHOICES],
    ['gbd-2016-names', [realFile('exports/gbd-2016-names.csv')], [{}]],
    ['who-gbr-males', ['males', 'females'].map((sex) => realFile(`exports/who-gbr-${sex}.csv`)), [{}]],
  ])('%s gives the same JSON on every page', async (dataset, files, choices) => {
    const [local] = await Promise.all([
      startServer(files.flatMap((path) => ['--data', path])),
      load(...files),
    ]);
    await expect.poll(async () => (await server.get('/map.json', { dataset })).status).toBe(200);
    await expectSameJson(local, dataset, PAGES, choices);
    await local.stop();
  });

  test.each([
    [
      'norway-deaths-1x1',
      ['Deaths_1x1', 'Population'].map((name) => realFile(`hmd/norway-${name}.txt`)),
      [{}, { gender: 'Male', year_from: 1950, show: 'change' }],
    ],
    [
      'deaths-by-age',
      ['deaths', 'population'].map((name) => realFile(`owid/${name}-by-age.csv`)),
      [{ country_code: 'JPN' }],
    ],
  ])('%s gives the same trends, surfaces, forecasts and measures', async (dataset, files, choices) => {
    const [local, imported] = await Promise.all([
      startServer(files.flatMap((path) => ['--data', path])),
      load(...files),
    ]);
    expect(imported).toMatchObject({ code: 0 });
    await expect.poll(async () => (await server.get('/oneAnalysis.json', { dataset })).status).toBe(200);
    await expectSameJson(local, dataset, ['/trend', '/surface', '/forecast'], choices);
    // Norway alone has no place to serve as a reference.
    const measures = MEASURES.filter(
      ({ metric }) => dataset !== 'norway-deaths-1x1' || metric !== 'Mortality Ratio',
    );
    await expectSameJson(local, dataset, ['/compareCountries'], measures);
    await local.stop();
  });

  test.each([
    ['census', 'census'],
    ['trends', 'twitter/trends.csv'],
    ['covid', 'covid'],
  ])('the %s report writes the same files', async (name, input) => {
    await load(realFile(input));
    const [local, remote] = [
      await reportFiles([name, realFile(input)]),
      await reportFiles([name, ...asReader()], reading),
    ];
    expect(Object.keys(remote.files)).toEqual(Object.keys(local.files));
    expect(Object.keys(local.files).filter((file) => !local.files[file].equals(remote.files[file]))).toEqual(
      [],
    );
  });
});
