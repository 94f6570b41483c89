import { expect, test } from 'vitest';
import { CLUSTER_NAME } from '../../scripts/clickhouse/cluster.ts';
import { syntheticFile } from '../../src/sources/demo/generate.ts';
import { suiteCluster } from '../support/cluster.ts';
import { runCommand } from '../support/command.ts';
import { describeWith } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';

describeWith('ClickHouse', 'records in ClickHouse', () => {
  const cluster = suiteCluster();

  test('are only counts, and give the same figures as in memory', async () => {
    const files = ['synthetic-deaths.csv', 'synthetic-population.csv'].map((name) =>
      scratchFile(name, syntheticFile(name)),
    );
    const [answers, engine] = [
      ['--records', '--group', 'deprivation', '--cause-list', 'nchs'],
      ['--engine', cluster.url],
    ];
    const { code, stderr } = await runCommand([
      'import',
      ...files,
      ...answers,
      ...engine,
      '--cluster',
      CLUSTER_NAME,
    ]);
    expect([code, stderr]).toEqual([0, expect.stringContaining('rows of counts')]);
    const servers = [
      await startSite([...files.flatMap((file) => ['--data', file]), ...answers]),
      await startSite(engine),
    ];
    for (const route of [
      '/',
      '/oneAnalysis',
      '/allAnalysis',
      '/causes',
      '/lifeTable',
      '/trend',
      '/excess',
      '/excessMap',
      '/gap',
    ])
      for (const params of [{}, { country_code: 'Elm', group: '2', gender: 'Male' }]) {
        const [local, remote] = await Promise.all(
          servers.map((server) => server.text(`${route}.json`, params)),
        );
        expect([local.includes('"rows":[{'), remote === local], route).toEqual([true, true]);
      }
    for (const [route, params] of [
      ...['groups', 'gaps', 'slope'].map((chart) => [
        '/groups',
        { chart, country_code: 'Yew', gender: 'Male' },
      ]),
      ['/gap', { reference_group: '2', group: '4' }],
      ['/funnel', {}],
      ['/funnel', { pool: 3, reference: 'Yew', group: '2' }],
      ['/compareCountries', { pool: 3, metric: 'Life Expectancy' }],
    ]) {
      const [local, remote] = await Promise.all(
        servers.map((server) => server.text(`${route}.json`, params)),
      );
      expect([local.includes('"rows":[{'), remote === local], route).toEqual([true, true]);
    }
    const { contents } = JSON.parse(
      await (
        await fetch(cluster.url, {
          method: 'POST',
          body: 'SELECT manifest FROM graunt.graunt_datasets FORMAT TabSeparatedRaw',
        })
      ).text(),
    );
    const columns = [contents.table, contents.canonical, contents.periodCells].flatMap((table) =>
      table.columns.map(({ name }) => name),
    );
    expect([...new Set(columns)].sort()).toEqual([
      'age_group',
      'cause',
      'country_code',
      'deaths',
      'gender',
      'group',
      'month',
      'week',
      'year',
    ]);
    expect((await servers[1].get('/explore', { dataset: 'synthetic-deaths' })).status).toBe(400);
  }, 120_000);
});
