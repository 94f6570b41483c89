import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { binsFor } from '../../src/charts/kinds/bins.ts';
import { made } from '../support/mortality.ts';

const csv = (header, rows) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;

describe('age groups that change within a year', () => {
  const deathsOf = async (keeps) => {
    const rows = range(1, 53).flatMap((week) =>
      [...(week <= 26 ? ['0-64'] : ['0-44', '45-64']), '65+']
        .filter((age) => keeps(week, age))
        .map((age) => ['Norway', 2019, week, age, 'Both', 10]),
    );
    const set = await made(csv('Country,Year,Week,Age,Sex,Deaths', rows));
    return (await set.figures('/oneAnalysis', { age_group: '65+' }))[0];
  };

  test('are not taken for missing weeks', async () => {
    const { rows, notes } = await deathsOf(() => true);
    expect(rows[0].flags).toBe('regrouped');
    expect(notes.join(' ')).toContain('The age groups change within 2019.');
    expect(notes.join(' ')).not.toContain('are missing');
  });

  test('do not hide a week that one of them lacks', async () => {
    const { rows, notes } = await deathsOf((week, age) => week !== 30 || age !== '45-64');
    expect(rows[0].flags.split(' ')).toContain('partial');
    expect(notes.join(' ')).toContain('Some weeks of 2019 are missing');
  });
});

test('a 53rd week adds to the deaths, which says so, and not to the rate', async () => {
  const rows = [2010, 2020].flatMap((year) =>
    range(1, year === 2020 ? 54 : 53).map((week) => ['Norway', year, week, 'All', 'Both', 1000, 5e6]),
  );
  const set = await made(csv('Country,Year,Week,Age,Sex,Deaths,Population', rows));
  const { headlines } = await set.build('/country', { year: 2020 });
  const detailsOf = (name) => headlines.find(({ label }) => label === name).details;
  expect(detailsOf('Deaths')).toContain('Up 1.9% since 2010 (weekly counts give 2020 a 53rd week)');
  expect(detailsOf('Crude death rate')).toContain('About the same as in 2010');
});

test("an outbreak is not mapped under the default year's one bin", async () => {
  const rows = range(1990, 2021).flatMap((year) =>
    ['GIN', 'LBR', 'SLE', 'MLI'].map((code, at) => [
      code,
      year,
      'All',
      'Both',
      year === 2014 ? 1000 * at : 0,
      1e6,
    ]),
  );
  const set = await made(csv('Country Code,Year,Age,Sex,Deaths,Population', rows));
  const [{ chart }] = await set.figures('/map', { metric: 'Death Rate', year: 2014 });
  const values = chart.points.map(({ y }) => y);
  const { labels } = binsFor(values, chart.breaks);
  expect(labels).not.toEqual(['0']);
  expect(labels.length).toBeGreaterThan(2);
});
