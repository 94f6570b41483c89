import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { lifeTable } from '../../src/demography/life-table.ts';
import { metricWithKey } from '../../src/mortality/metrics.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

const csv = (header, rows) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;
const COUNTS = 'Country,Year,Age,Sex,Deaths,Population';
const labelOf = (from) => (from === 100 ? '100+' : `${from}-${from + 4}`);
/** Nobody dies before 85, so life expectancy is 85 years and what follows. */
const withOldest = (oldest) =>
  csv(
    COUNTS,
    range(0, 105, 5).map((from) => ['Peru', 2020, labelOf(from), 'Both', ...(oldest[from] ?? [0, 1000])]),
  );
const observed = async ({ data }, ages, key = 'rate', selection = {}) =>
  (await data.measure(metricWithKey(key), { genders: ['Both'], ...selection }, ages))[0];

describe('the oldest ages', () => {
  test('are pooled from where there are enough people, and the page says so', async () => {
    const dataset = await made(withOldest({ 85: [0, 200], 90: [16, 80], 95: [8, 20], 100: ['', ''] }));
    const [{ rows, notes }] = await dataset.figures('/lifeTable');
    expect(rows.at(-1)).toMatchObject({ age_group: '90+ years', deaths: 24, rate: 24_000 });
    expect(rows[0].life_expectancy).toBeCloseTo(90 + 100 / 24, 9);
    expect(notes.join()).toContain('pooled into one open group');
  });

  test('are not pooled over a missing cell that matters', async () => {
    const dataset = await made(withOldest({ 85: ['', 200], 90: [16, 80], 95: [8, 20], 100: [1, 2] }));
    expect(await observed(dataset, 'All ages', 'life_expectancy')).toMatchObject({
      life_expectancy: null,
      flags: expect.objectContaining({ 0: { code: 'no-rate', band: { from: 85, to: 90 } } }),
    });
  });

  test('count as having no deaths where they have no people', async () => {
    const dataset = await made(withOldest({ 85: [10, 200], 90: [16, 80], 95: [8, 20], 100: ['', 0] }));
    expect(await observed(dataset, 'All ages')).toMatchObject({ deaths: 34, population: 17_300 });
  });
});

test('the population of an age with no deaths comes from its neighbours, in a total that says so', async () => {
  const ages = range(21).map((age) => [
    'Peru',
    2020,
    age === 20 ? '20+' : age,
    'Both',
    ...(age === 7 ? [0, 0] : [1, age === 8 ? 50 : 100]),
  ]);
  const total = await observed(
    await made(csv('Country,Year,Age,Sex,Deaths,"Rate per 100,000"', ages)),
    'All ages',
  );
  // Nineteen ages of 1,000 people, one of 2,000, and between them one of 1,500.
  expect(total).toMatchObject({
    deaths: 20,
    population: expect.closeTo(22_500),
    flags: [{ code: 'derived', of: 'ages', isFilledIn: true }],
  });
});

test('a single group under 5 has its deaths early, as the same children split at age 1 do', () => {
  // The UN's life table for the males of the world in 2019: 3,109.7 and 998.3 deaths, in 97,467.6 and 385,228.3 years.
  const deaths = 3109.692 + 998.292;
  const { ax } = lifeTable(
    { ages: [0, 5], rates: [(1e5 * deaths) / (97_467.594 + 385_228.348), 5000] },
    'Male',
  );
  expect(Math.abs(ax[0] - (3109.692 * 0.185641 + 998.292 * 2.663125) / deaths)).toBeLessThan(0.3);
});

describe('ranges and regions', () => {
  const rows = ['Peru', 'Chad', 'Mali'].flatMap((place, index) =>
    (place === 'Mali' ? [2020] : [2019, 2020]).flatMap((year) =>
      ['0-14', '15-64', '65+'].flatMap((age, step) =>
        ['M', 'F'].map((sex) => [place, year, age, sex, (index + 1) * 10 ** step, 1000]),
      ),
    ),
  );

  test('a range is the sum of the groups within it, and no other is offered', async () => {
    const { cell, figures } = await made(csv(COUNTS, rows));
    expect(await cell({ country_code: 'PER', age_group: '0-64' }, 2020)).toMatchObject({
      deaths: 22,
      rate: 550,
    });
    expect(await cell({ country_code: 'TCD', age_group: '15+', gender: 'Male' }, 2020)).toMatchObject({
      deaths: 220,
      rate: 11_000,
    });
    await expect(async () => figures('/oneAnalysis', { age_group: '0-74' })).rejects.toThrow();
  });

  test('the world is the sum of the countries that are there in every year, and says how many', async () => {
    const world = await observed(await made(csv(COUNTS, rows)), 'All ages', undefined, {
      places: ['WORLD'],
      years: [2020],
    });
    expect(world).toMatchObject({
      deaths: 666,
      rate: expect.closeTo(5550),
      flags: [{ code: 'derived', countries: 2 }],
    });
  });
});

describeWith('real data', "Norway's single ages", () => {
  test.each([[['Mx']], [['Deaths', 'Mx']]])('%j gives every year a life expectancy', async (kinds) => {
    const { data } = await open(kinds.map((kind) => realFile(`hmd/norway-${kind}_1x1.txt`)));
    const rows = await data.measure(
      metricWithKey('life_expectancy'),
      { genders: data.catalog.genders },
      'All ages',
    );
    expect(rows).toHaveLength(178 * 3);
    expect(rows.filter((row) => row.life_expectancy === null)).toEqual([]);
    if (kinds.length > 1) expect(rows.filter(({ rate }) => rate === null)).toEqual([]);
  });
});
