import { expect, test } from 'vitest';
import { CLUSTER_NAME } from '../../scripts/clickhouse/cluster.ts';
import { suiteCluster } from '../support/cluster.ts';
import { describeWith } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';
import { graunt, startServer } from '../support/server.ts';
import { EUROSTAT_WEEKS, STMF_POOLED, stmfInput, WMD, WMD_WITHOUT_CODES } from '../support/weekly-files.ts';

describeWith('ClickHouse', "publishers' weekly files, in ClickHouse", () => {
  const cluster = suiteCluster();

  test('one import makes a data set of each, with its yearly totals', async () => {
    const sets = [
      ['wmd', WMD, 'NAM', { year: 2020, deaths: 530 }],
      ['old', WMD_WITHOUT_CODES, 'XKX', { year: 2020, deaths: 120 }],
      ['pooled', STMF_POOLED, 'GBR_SCO', { year: 2019, deaths: 5455 }],
      ['input', stmfInput('SWE'), 'SWE', { year: 2019, deaths: 524 }],
      ['eurostat', EUROSTAT_WEEKS, 'SWE', { year: 2019, deaths: 1047 }],
    ];
    const files = sets.map(([id, content]) => scratchFile(`${id}.txt`, content));
    const engine = ['--engine', cluster.url];
    expect(
      await graunt(['import', ...files, '--measure', 'deaths', ...engine, '--cluster', CLUSTER_NAME]).done,
    ).toMatchObject({ code: 0 });
    const server = await startServer(engine);
    try {
      for (const [dataset, , country_code, row] of sets) {
        const params = { dataset, country_code, age_group: 'All ages', gender: 'Both' };
        expect((await server.json('/oneAnalysis', params)).rows).toContainEqual(expect.objectContaining(row));
      }
    } finally {
      await server.stop();
    }
  });
});
