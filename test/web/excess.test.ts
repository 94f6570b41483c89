import { readFileSync } from 'node:fs';
import { range } from 'd3-array';
import { beforeAll, describe, expect, test } from 'vitest';
import { CLUSTER_NAME } from '../../scripts/clickhouse/cluster.ts';
import { upload, WITH_TOKEN } from '../support/admin.ts';
import { suiteCluster } from '../support/cluster.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';
import { column, graunt, startServer } from '../support/server.ts';
import { startSite, suiteSite } from '../support/site.ts';

const table = (name, header, rows) =>
  scratchFile(name, [`${header},Age,Sex`, ...rows.map((row) => `${row},All,Both`)].join('\n'));

/** 100 deaths a month, and from 2020 on 110 in Norway and 120 in Sweden. */
const monthly = () =>
  table(
    'monthly.csv',
    'Country,Year,Month,Deaths',
    ['Norway', 'Sweden'].flatMap((country, place) =>
      range(84).map(
        (at) =>
          `${country},${2015 + Math.floor(at / 12)},${(at % 12) + 1},${at < 60 ? 100 : 110 + 10 * place}`,
      ),
    ),
  );
const yearly = () =>
  table(
    'people.csv',
    'Country,Year,Deaths,Population',
    ['Norway', 'Chad'].flatMap((country) => range(2010, 2022).map((year) => `${country},${year},900,50000`)),
  );

async function uploadBoth(server) {
  await upload(server, { 'people.csv': readFileSync(yearly()) });
  await upload(server, { 'monthly.csv': readFileSync(monthly()) });
}

describe('beside a yearly data set that comes first', () => {
  const server = suiteSite([], WITH_TOKEN);
  beforeAll(() => uploadBoth(server));

  test('the pages open on the months, unless the address names a country that they lack', async () => {
    expect(column(await server.json('/excess'), 'unit')[0]).toBe('month');
    expect(column(await server.json('/excess', { country_code: 'TCD' }), 'unit')[0]).toBe('year');
    expect(column(await server.json('/excessMap', { dataset: 'people' }), 'unit')).toEqual(['year', 'year']);
  });

  test('the map takes its population from the other, and names it', async () => {
    const map = await server.json('/excessMap');
    expect(map.rows.map((row) => [row.country_code, row.excess, row.excess_rate])).toEqual([
      ['SWE', 480, null],
      ['NOR', 240, 480],
    ]);
    expect(map.notes.join(' ')).toMatch(/another data set.*people.*There is none for Sweden/);
    expect((await server.json('/excessMap', { show: 'excess_rate' })).source).toMatch(
      /monthly.*Population: .*people/,
    );
  });

  test.each([
    ...['deaths', 'p_score', 'running_total'].map((chart) => ['/excess', chart]),
    ['/excessMap', 'map'],
  ])('%s downloads %s in every format', async (route, chart) => {
    for (const format of ['png', 'svg', 'csv', 'json']) {
      const response = await server.get(`${route}.${format}`, { chart, theme: 'dark', layout: 'narrow' });
      expect([response.status, response.headers.get('content-type')]).toEqual([
        200,
        expect.stringContaining(format),
      ]);
    }
  });
});

test('real deaths never take a synthetic population', async () => {
  const server = await startSite([], WITH_TOKEN);
  await upload(server, { 'monthly.csv': readFileSync(monthly()) });
  expect(column(await server.json('/excessMap'), 'excess_rate')).toEqual([null, null]);
  await server.stop();
});

describeWith('real data', 'the World Mortality Dataset of July 2021', () => {
  const server = suiteSite(['--data', realFile('weekly/world-mortality-2021-07.csv')]);

  test("gives the paper's total for the United States", async () => {
    const paper = { baseline: 'held', from: '2020-03-01', to: '2021-06-06' };
    const total = (await server.json('/excess', { ...paper, chart: 'running_total' })).rows.at(-1);
    expect([total.excess, total.excess_sd].map(Math.round)).toEqual([638_716, 16_439]);
    expect(await server.text('/excess', paper)).toContain(
      'the United States had 638,716 more deaths than expected',
    );
  });
});

describeWith('ClickHouse', 'in ClickHouse', () => {
  const cluster = suiteCluster();

  test('both pages give what they give in memory', async () => {
    for (const file of [yearly(), monthly()])
      expect(
        (await graunt(['import', file, '--engine', cluster.url, '--cluster', CLUSTER_NAME]).done).code,
      ).toBe(0);
    const remote = await startServer(['--engine', cluster.url]);
    const local = await startServer([], WITH_TOKEN);
    await uploadBoth(local);
    for (const route of ['/excess', '/excessMap'])
      for (const params of [{}, { dataset: 'people' }]) {
        const { rows } = await local.json(route, params);
        expect(rows.length).toBeGreaterThan(0);
        expect((await remote.json(route, params)).rows).toEqual(rows);
      }
    await Promise.all([remote.stop(), local.stop()]);
  });
});
