import { describe, expect, test } from 'vitest';
import { sourceFiles } from '../../src/datasets/inputs.ts';
import { loadDatasets } from '../../src/datasets/load.ts';
import { causeLevelsOf } from '../../src/sources/gbd-hierarchy.ts';
import { post, upload, WITH_TOKEN } from '../support/admin.ts';
import { suiteCluster } from '../support/cluster.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { testPool } from '../support/pool.ts';
import { scratchFile } from '../support/scratch.ts';
import { column, graunt, startServer } from '../support/server.ts';
import { suiteSite } from '../support/site.ts';

const workers = testPool();
const TREE = [
  [1, 'All causes', 1],
  [2, 'Injuries', 1],
  [3, 'Road injuries', 2],
  [4, 'Illness', 1],
  [5, 'Total cancers', 1],
  [6, 'Lung cancer in total', 5],
  [7, 'Its own parent', 7],
];
const HIERARCHY = `Cause ID,Cause Name,Parent ID,Level\n${TREE.map((row) => `${row},1`).join('\n')}\n`;
const DEATHS = { 'All causes': 100, Injuries: 30, 'Road injuries': 20, Illness: 70, 'Total cancers': 40 };
const RESULTS = `measure,location,sex,age,cause,metric,year,val\n${Object.entries(DEATHS)
  .map((row) => `Deaths,Peru,Both,All ages,${row[0]},Number,2019,${row[1]}\n`)
  .join('')}`;

const sharesOn = async (server) =>
  column(await server.json('/causes', { dataset: 'results', level: 1 }), 'share');

test('a level is the number of steps down from all causes, and totals that overlap have none', () => {
  expect(causeLevelsOf(TREE, ['road Injuries'])).toEqual({
    Injuries: { level: 1, parent: 'All causes' },
    Illness: { level: 1, parent: 'All causes' },
    'road Injuries': { level: 2, parent: 'Injuries' },
  });
});

describe('an uploaded hierarchy', () => {
  const server = suiteSite([], WITH_TOKEN);

  test('orders the causes of an earlier upload for as long as it is there', async () => {
    await upload(server, { 'results.csv': RESULTS });
    await upload(server, { 'tree.csv': HIERARCHY });
    expect(await sharesOn(server)).toEqual([70, 30]);
    await post(server, '/datasets/tree/delete');
    expect(await sharesOn(server)).toEqual([null, null, null, null]);
  });
});

describeWith('ClickHouse', 'a hierarchy in ClickHouse', () => {
  const cluster = suiteCluster();

  test('orders the causes of an import', async () => {
    const engine = ['--engine', cluster.url];
    const files = [scratchFile('results.csv', RESULTS), scratchFile('tree.csv', HIERARCHY)];
    expect(await graunt(['import', ...files, ...engine]).done).toMatchObject({ code: 0 });
    const server = await startServer(engine);
    expect(await sharesOn(server)).toEqual([70, 30]);
    await server.stop();
  });
});

describeWith('real data', "IHME's workbook", () => {
  test("puts England's 22 causes on level 2, and stays a table of its own", async () => {
    const files = ['hierarchy.xlsx', 'england.csv'].map((name) => realFile(`causes/gbd-2019-${name}`));
    const [hierarchy, england] = await loadDatasets(sourceFiles(files), { workers });
    expect(hierarchy).toMatchObject({ id: 'gbd-2019-hierarchy', table: { rowCount: 364 } });
    const { causes, causeLevels } = (await england.mortality()).catalog;
    expect(new Set(causes.slice(1).map((cause) => causeLevels[cause].level))).toEqual(new Set([2]));
    expect(causeLevels.Neoplasms.parent).toBe('Non-communicable diseases');
    expect(causeLevels['Total cancers']).toBeUndefined();
  });
});
