import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { MortalityData } from '../../src/mortality/data.ts';
import { made } from '../support/mortality.ts';

const csv = (rows) =>
  `Country,Year,Age,Deaths,Population,Sex\n${rows.map((row) => `${row.join()},Both\n`).join('')}`;
const ESTIMATED = { figures: 'estimated' };

test('a standardized rate on a range pools oldest ages that have nobody', async () => {
  const rows = range(0, 105, 5).map((age) => {
    const people = age === 90 ? 0 : 1000;
    return ['Peru', 2020, age < 100 ? `${age}-${age + 4}` : '100+', people / 10, people];
  });
  const { figures } = await made(csv(rows), ESTIMATED);
  const [map] = await figures('/map', { metric: 'Age-Standardized Rate', age_group: '65+' });
  // One in ten dies at every age, so any weights give that.
  expect(map.rows[0].standardized_rate).toBeCloseTo(10_000, 6);
  expect(map.rows[0].flags.split(' ')).toContain('pooled-ages');
  expect(map.notes.join()).toContain('pooled into one open group');
});

describe('a rate of a few rounded deaths', () => {
  const PLACES = csv([
    ['Peru', 2020, 'All', 10, 1000],
    ['Chad', 2020, 'All', 20, 1000],
    ['Niue', 2020, 'All', 9, 100],
  ]);
  const names = ({ chart }) => chart.points.map(({ x }) => x);

  test('is no bar on All Countries, but stays in the table', async () => {
    const { figures } = await made(PLACES, ESTIMATED);
    const [deaths, rate] = await figures('/allAnalysis');
    expect([names(deaths), names(rate)]).toEqual([
      ['Chad', 'Peru', 'Niue'],
      ['Chad', 'Peru'],
    ]);
    expect(rate.rows[0]).toMatchObject({ rate: 9000, caution: expect.stringContaining('rounding') });
    expect(rate.rows.map(({ flags }) => flags)).toEqual(['rounded', '', '']);
    expect(deaths.rows.map(({ flags }) => flags)).toEqual(['', '', 'rounded-rate']);
    expect(rate.notes.join()).toMatch(/Not ranked.*: Niue\./);
    expect(names((await figures('/allAnalysis', { top: 1 }))[1])).toEqual(['Chad']);
  });

  test('is drawn, with its note, where there is no other', async () => {
    const { figures } = await made(csv([['Niue', 2020, 'All', 9, 100]]), ESTIMATED);
    const [, rate] = await figures('/allAnalysis');
    expect(names(rate)).toEqual(['Niue']);
    expect(rate.notes.join()).toContain('rounding to whole people');
  });

  test.each([
    ['estimated', 'Death Rate', ['Niue']],
    ['estimated', 'Total Deaths', []],
    ['counted', 'Death Rate', ['Niue', 'Peru']],
  ])('on the map of %s figures, %s leaves %j unranked', async (kind, metric, unranked) => {
    const [map] = await (await made(PLACES, { figures: kind })).figures('/map', { metric });
    expect(map.ranking.unranked.map(({ label }) => label)).toEqual(unranked);
  });

  test('takes twice the deaths in a sum of four age groups, and is named by age', async () => {
    const rows = Object.entries({ Peru: 5, Niue: 4 }).flatMap(([place, deaths]) =>
      ['0-4', '5-9', '10-14', '15+'].map((age) => [place, 2020, age, deaths, 1000]),
    );
    const { figures } = await made(csv(rows), ESTIMATED);
    expect(names((await figures('/allAnalysis', { age_group: 'All ages' }))[1])).toEqual(['Peru']);
    expect((await figures('/ages'))[0].notes.join()).toContain('rounding to whole people');
  });
});

describe('the sentence on a trend', () => {
  const lead = async (deathsIn, params) => {
    const rows = range(1995, 2024).map((year) => ['Peru', year, 'All', Math.round(deathsIn(year)), 1e7]);
    return (await (await made(csv(rows), ESTIMATED)).build('/trend', params)).lead.text;
  };
  const falling = (year) => 1e5 * 0.99 ** (year - 1995);
  const pandemic = (year) => falling(year) * ({ 2020: 1.2, 2021: 1.25 }[year] ?? 1);

  test('warns of a shock that draws joins to itself', async () => {
    expect(await lead(pandemic)).toContain('far above its usual course in 2020 and 2021');
    expect(await lead(pandemic, { year_to: 2019 })).not.toContain('shock');
  });

  test('is silent on a shock between two long segments', async () => {
    const peak = (year) => 1e5 * 0.97 ** Math.abs(year - 2010) * (year === 2010 ? 1.15 : 1);
    expect(await lead(peak, { joins: 1 })).toMatch(/^The trend turned around 2010.*to 2023\.$/);
  });

  test('takes no true turn for a shock', async () => {
    expect(await lead((year) => 1e5 * 0.9 ** Math.abs(year - 2010))).toMatch(/^The trend turned.*to 2023\.$/);
  });

  test('warns of a few rounded deaths', async () => {
    expect(await lead(() => 3)).toContain('This trend is unreliable');
  });
});

test('a figure ends before projections that do not give it', async () => {
  const rows = [2021, 2022, 2023].map((year) => ['Peru', year, 'All', 50, year < 2023 ? 1000 : '']);
  const { data } = await made(csv(rows), ESTIMATED);
  const catalog = { ...data.catalog, projectedFrom: 2023, openingYear: 2022 };
  const figures = async (route) => {
    const page = DASHBOARD_PAGES.find((one) => one.route === route);
    const projecting = new MortalityData({ ...data.contents, catalog }, data.runners);
    return (await page.read(projecting, new URLSearchParams(), {}).build()).figures;
  };
  for (const route of ['/', '/oneAnalysis', '/compareCountries']) {
    const rate = (await figures(route)).find(({ title }) => title.startsWith('Crude'));
    expect(rate.title).toMatch(/2021–2022 \(estimates\)$/);
    expect(rate.chart.points.map(({ x }) => x)).toEqual([2021, 2022]);
    expect(rate.notes).toEqual([
      'These are estimates, not counts of registered deaths.',
      "The publisher's projections, from 2023 on, do not give this figure.",
    ]);
  }
  expect((await figures('/oneAnalysis'))[0].title).toMatch(/2021–2023 \(estimates, projected from 2023\)$/);
});
