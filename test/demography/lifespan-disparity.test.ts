import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { lifespanDisparity } from '../../src/demography/lifespan-disparity.ts';
import { made } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

test('each death loses what was left at its mean age, and the open group its own expectancy', () => {
  // Half die at 2, with 12 − 2 ÷ 10 × 2 = 11.6 years left, and the other half in the open group, with 10.
  const table = { ages: [0, 10], ax: [2, 10], qx: [0.5, 1], lx: [100, 50], ex: [12, 10] };
  expect(lifespanDisparity(table)).toBeCloseTo(10.8, 12);
});

test('a death rate of 4% at every age leaves everyone 25 years, on the map and in Compare', async () => {
  const rows = range(0, 101).map((age) => `Peru,2020,${age < 100 ? age : '100+'},Both,400,10000\n`);
  const { figures } = await made(`Country,Year,Age,Sex,Deaths,Population\n${rows.join('')}`);
  for (const route of ['/map', '/compareCountries']) {
    const [{ title, subtitle, rows }] = await figures(route, {
      metric: 'Lifespan Disparity',
      age_group: '65',
    });
    expect(title).toMatch(/^Lifespan disparity.*: both sexes, 2020$/);
    expect(subtitle).not.toContain('runs high');
    expect(rows[0]).toMatchObject({ age_group: 'All ages', lifespan_disparity: expect.closeTo(25, 2) });
  }
});

describeWith('real data', 'Canadian females in 2016', () => {
  const published = () =>
    parse(readFileSync(realFile('reference/lifeineq-canada-females-2016.csv')), {
      columns: true,
      cast: true,
    });

  test("have LifeIneq's e† on the HMD's life table", () => {
    const rows = published();
    const [ages, ax, lx, ex] = ['Age', 'ax', 'lx', 'ex'].map((key) => rows.map((row) => row[key]));
    const qx = rows.map((row) => row.dx / row.lx);
    expect(Math.abs(lifespanDisparity({ ages, ax, qx, lx, ex }) - 9.988916)).toBeLessThan(1e-6);
  });

  test("come within a hundredth of a year of it on Graunt's own table", async () => {
    const rows = published().map(
      ({ Age, mx }) => `Canada,2016,${Age}${Age === 110 ? '+' : ''},Female,${mx * 1e5}\n`,
    );
    const [map] = await (await made(`Country,Year,Age,Sex,Rate per 100000\n${rows.join('')}`)).figures(
      '/map',
      {
        metric: 'Lifespan Disparity',
      },
    );
    expect(Math.abs(map.rows[0].lifespan_disparity - 9.988916)).toBeLessThan(0.01);
  });

  test.each([
    [90, 10.7],
    [85, 11.8],
    [80, 13.8],
  ])(
    'with an open group from %i have the %d years that Methods states, and a caution',
    async (open, years) => {
      const table = published();
      const starts = [0, 1, ...range(5, open + 1, 5)];
      const rows = starts.map((from, index) => {
        const ages = table.slice(from, starts[index + 1]);
        const label = from === open ? `${from}+` : `${from}-${from + ages.length - 1}`;
        return `Canada,2016,${label},Female,${sum(ages, ({ dx }) => dx)},${sum(ages, ({ Lx }) => Lx)}\n`;
      });
      const { figures } = await made(`Country,Year,Age,Sex,Deaths,Population\n${rows.join('')}`);
      const [map] = await figures('/map', { metric: 'Lifespan Disparity' });
      expect(map.rows[0].lifespan_disparity).toBeCloseTo(years, 1);
      expect(map.subtitle).toContain(`It runs high, as ages ${open}+ are one group`);
    },
  );
});
