import { expect, test } from 'vitest';
import { CLUSTER_NAME } from '../../scripts/clickhouse/cluster.ts';
import { suiteCluster } from '../support/cluster.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { graunt, startServer } from '../support/server.ts';

const CAUSES = ['causes', 'ages', 'ranks'].map((chart) => ['/causes', chart]);
const PROFILE = ['', 'causes', 'headlines'].map((chart) => ['/country', chart]);
const GAP = ['causes', 'causes_by_age'].map((chart) => ['/gap', chart]);

describeWith(['ClickHouse', 'real data'], 'causes on both engines', () => {
  const cluster = suiteCluster();

  test.each([
    ['us-rates-by-cause', 'causes', ['--causes', 'complete'], [...CAUSES, ...GAP, ...PROFILE, ['/', '']]],
    ['gbd-2016-names', 'exports', [], [...CAUSES.slice(0, 2), ...GAP]],
    ['nchs-leading-causes', 'causes', [], [CAUSES[0], CAUSES[2], ...PROFILE, ['/country', 'excess']]],
  ])('%s gives the same JSON', async (dataset, folder, flags, figures) => {
    const file = realFile(`${folder}/${dataset}.csv`);
    const engine = ['--engine', cluster.url];
    const imported = await graunt(['import', file, ...flags, ...engine, '--cluster', CLUSTER_NAME]).done;
    expect(imported).toMatchObject({ code: 0 });
    const servers = await Promise.all([startServer(['--data', file, ...flags]), startServer(engine)]);
    for (const [route, chart] of figures) {
      const [local, remote] = await Promise.all(
        servers.map((one) => one.text(`${route}.json`, { dataset, chart })),
      );
      expect([local.includes('"rows":[{'), remote === local], `${route} ${chart}`).toEqual([true, true]);
    }
    await Promise.all(servers.map((server) => server.stop()));
  });
});
