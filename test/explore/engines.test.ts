import { expect, onTestFinished, test } from 'vitest';
import { CLUSTER_NAME } from '../../scripts/clickhouse/cluster.ts';
import { suiteCluster } from '../support/cluster.ts';
import { describeWith } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';
import { graunt, startServer } from '../support/server.ts';

describeWith('ClickHouse', 'Explore on both engines', () => {
  const cluster = suiteCluster();

  test('it opens with the same profile and suggestions', async () => {
    const rows = ['World', 'Peru', '"Korea, Rep."'].flatMap((place, at) =>
      [1, 2, 3].map((day) => `${place},2020-01-0${day},${90 - 20 * at + day},${day > 1 ? day / 10 : ''}`),
    );
    const file = scratchFile('cases.csv', ['location,date,new_cases,share', ...rows].join('\n'));
    const imported = await graunt(['import', file, '--engine', cluster.url, '--cluster', CLUSTER_NAME]).done;
    expect(imported.code, imported.stderr).toBe(0);
    const overviewWith = async (...flags) => {
      const server = await startServer(flags);
      onTestFinished(() => server.stop());
      return (await server.text('/explore?dataset=cases')).match(/<section class="overview".*?<\/section>/gs);
    };
    const local = await overviewWith('--data', file);
    expect(local.join()).toMatch(/Countries with the highest new_cases.*0\.2 to 0\.3/s);
    expect(await overviewWith('--engine', cluster.url)).toEqual(local);
  });
});
