import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { CLUSTER_NAME } from '../../scripts/clickhouse/cluster.ts';
import { connect } from '../../src/cli/remote.ts';
import { loadGiven } from '../../src/datasets/cached-load.ts';
import { ColumnCache } from '../../src/datasets/column-cache.ts';
import { sourceFiles } from '../../src/datasets/inputs.ts';
import { RemoteLibrary } from '../../src/datasets/remote/remote-library.ts';
import { rowsOf } from '../../src/table/read.ts';
import { suiteCluster } from '../support/cluster.ts';
import { open } from '../support/mortality.ts';
import { describeWith } from '../support/needs.ts';
import { testPool } from '../support/pool.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { graunt, startServer } from '../support/server.ts';

const workers = testPool();

/** Longer than one chunk of an import. Each cell of a week has as many deaths as the week's number. */
const WEEKS = `country,year,week,age,sex,deaths\n${['Peru', 'Chile', 'Malta']
  .flatMap((place) =>
    range(2010, 2020).flatMap((year) =>
      range(1, 53).flatMap((week) =>
        ['0-64,Male', '65+,Male', '0-64,Female', '65+,Female'].map(
          (cell) => `${place},${year},${week},${cell},${week}\n`,
        ),
      ),
    ),
  )
  .join('')}Peru,2019,99,65+,Male,7\n`;

const series = (figure, value) =>
  `Entity,Code,Year,${figure} - Sex: all - Age: all - Variant: estimates\nPeru,PER,2020,${value}\n`;
const overlapping = () => [
  scratchFile('a.csv', series('Deaths', 1)),
  scratchFile('b.csv', series('Deaths', 2)),
];

test('the column cache keeps periods', async () => {
  const [cache, files] = [
    new ColumnCache(scratchFolder(), workers),
    sourceFiles([scratchFile('t.csv', WEEKS)]),
  ];
  const [first] = await loadGiven(files, {}, { workers, maxBytes: 2 ** 30 }, cache);
  await cache.settled();
  const mustNotRead = {
    ...workers,
    size: 1,
    run: (module, ...rest) => (module === 'files' ? workers.run(module, ...rest) : expect.unreachable()),
  };
  const [second] = await loadGiven(files, {}, { workers: mustNotRead, maxBytes: 2 ** 30 }, cache);
  expect(second.periodCells.rowCount).toBe(3 * 10 * 52 * 4 + 1);
  expect(rowsOf(second.periodCells)).toEqual(rowsOf(first.periodCells));
  expect(second.described.catalog.periods).toMatchObject({ units: ['week'], lastYear: 2019 });
});

test('files that do not fit the dashboard, and were not said to, are served as plain tables', async () => {
  const paths = [
    ...overlapping(),
    scratchFile('people.csv', series('Population', 500)),
    scratchFile('storms.csv', 'date,deaths\n2020-01-05,3\n2020-03-17,9\n'),
  ];
  const server = await startServer(paths.flatMap((path) => ['--data', path]));
  try {
    expect(server.output.stderr).toMatch(/A plain table, for Explore. b.csv, line 2: a second row/);
    for (const [dataset, value] of [
      ['a', 1],
      ['b', 2],
      ['people', 500],
      ['storms', 3],
    ])
      expect(Object.values((await server.json('/explore', { dataset })).rows[0])).toContain(value);
  } finally {
    await server.stop();
  }
  const told = await graunt([
    'serve',
    '--port',
    '0',
    '--figures',
    'counted',
    '--data',
    paths[0],
    '--data',
    paths[1],
  ]).done;
  expect(told).toMatchObject({ code: 1, stderr: expect.stringContaining('a second row') });
});

describeWith('ClickHouse', 'periods in ClickHouse', () => {
  const cluster = suiteCluster();
  const imported = (...args) =>
    graunt(['import', ...args, '--engine', cluster.url, '--cluster', CLUSTER_NAME]).done;

  test('give what they give in memory', async () => {
    const paths = [
      scratchFile('weeks.csv', WEEKS),
      scratchFile('people.csv', 'country,year,age,sex,population\nPeru,2019,65+,Male,100000\n'),
    ];
    expect(await imported(...paths)).toMatchObject({ code: 0 });
    const library = new RemoteLibrary(connect(cluster.url), workers);
    try {
      const [remote, local] = [
        await (await library.snapshot()).find('weeks').mortality(),
        (await open(paths)).data,
      ];
      expect(remote.catalog).toEqual(local.catalog);
      for (const selection of [
        { gender: 'Both', age_group: 'All ages' },
        { gender: 'Male', age_group: '65+' },
      ])
        expect(await remote.deathsByPeriod(selection)).toEqual(await local.deathsByPeriod(selection));
      const [peru] = await remote.deathsByPeriod({ places: ['PER'], gender: 'Both', age_group: 'All ages' });
      expect([peru.deaths.slice(0, 3), peru.unknownPeriod]).toEqual([[4, 8, 12], { 2019: 7 }]);
      const total = (52 * 53) / 2 + 7;
      expect(
        await remote.observe({ places: ['PER'], years: [2019], genders: ['Male'] }, '65+'),
      ).toMatchObject([{ deaths: total, rate: expect.closeTo((total * 365.25) / 364, 9) }]);
    } finally {
      await library.close();
    }
  });

  test('files that do not fit become plain tables, but not in place of a dashboard', async () => {
    const [a, b] = overlapping();
    expect(await imported(a, b)).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/a second row.*as "b", a plain table/s),
    });
    expect((await imported(a)).stderr).toContain('for the dashboard');
    expect(await imported(a, b)).toMatchObject({ code: 1 });
  });
});
