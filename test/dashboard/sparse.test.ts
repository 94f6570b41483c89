// Each of these files has a few thousand rows, but millions of places or causes times years.
import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { DEATHS } from '../../src/mortality/metrics.ts';
import { download } from '../../src/web/figures/downloads.ts';
import { made } from '../support/mortality.ts';

const csv = (header, rows) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;

describe('5,000 places, each in a year of its own', () => {
  const rows = range(5000).map((index) => [`P${index}`, 1000 + index, 'all', 'both', 100, 10_000]);
  const places = () => made(csv('place,year,age,sex,deaths,population', rows));

  test('are observed as 5,000 cells', async () => {
    const { data } = await places();
    expect(await data.observe({ genders: ['Both'] }, 'All ages')).toHaveLength(5000);
  });

  test('have a Home and an excess map', async () => {
    const { build } = await places();
    expect((await build('/')).heading).toBe('How many die, and where');
    const [map] = (await build('/excessMap')).figures;
    expect(map.rows).toHaveLength(5000);
  });

  test('are refused as a value for each place and year', async () => {
    const { data } = await places();
    await expect(data.measure(DEATHS, { genders: ['Both'] }, 'All ages')).rejects.toMatchObject({
      kind: 'limit',
      message: expect.stringContaining('25,000,000 rows'),
    });
  });
});

describe('2,000 causes, two in each of 1,000 years', () => {
  const rows = range(1000).flatMap((index) =>
    [
      ['All causes', 100],
      [`A${index}`, 30],
      [`B${index}`, 10],
    ].map(([cause, deaths]) => ['France', 1000 + index, 'all', 'both', cause, deaths, 1e5]),
  );
  const causes = () => made(csv('place,year,age,sex,cause,deaths,population', rows));

  test("have a year's ranking, and a chart of ranks", async () => {
    const [ranking, ranks] = await (await causes()).figures('/causes', { year: 1500 });
    expect(ranking.rows.slice(0, 3).map(({ cause, share }) => [cause, share])).toEqual([
      ['A500', 30],
      ['B500', 10],
      ['A0', null],
    ]);
    expect(ranks.chart.points.filter(({ y }) => y !== null)).toMatchObject([
      { x: 1500, y: 1, series: 'A500' },
      { x: 1500, y: 2, series: 'B500' },
    ]);
  });

  test('have no download of every cause in every year', async () => {
    const { build } = await causes();
    const reading = { problems: [], build: () => build('/causes') };
    await expect(download(reading, 'csv', new URLSearchParams('chart=ranks'))).rejects.toMatchObject({
      kind: 'limit',
      message: expect.stringContaining('2,000,000 rows'),
    });
  });
});
