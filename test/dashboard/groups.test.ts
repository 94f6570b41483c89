import { cross, mean, range } from 'd3-array';
import { randomLcg, randomPoisson } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { membersOf } from '../../src/dashboard/groups/members.ts';
import { flags } from '../support/flags.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

const csv = (header, rows) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;
const COUNTED = '--figures counted --group band';
const table = (rows, more = '') => made(csv('year,band,deaths,population', rows), flags(COUNTED + more));
const near = (value, digits = 6) => expect.closeTo(value, digits);

/** Two groups of 100,000 people, with these deaths in each year from 2020. */
const pair = (first, second, more) =>
  table(
    first.flatMap((deaths, at) => [
      [2020 + at, '1 poor', deaths, 1e5],
      [2020 + at, '2 rich', second[at], 1e5],
    ]),
    more,
  );
const sentenceOf = async (opened, params) => (await (await opened).build('/groups', params)).lead.text;

test.each([
  [['All', '10', '2', '1 low', 'Unknown'], ['1 low', '2', '10'], true],
  [['0 Total', '1', '2', '9 Not stated'], ['1', '2'], true],
  [['1,000,000+', '5,000-9,999'], ['5,000-9,999', '1,000,000+'], true],
  [['1', '2', 'Homeless'], ['1', '2', 'Homeless'], false],
  [['1 rural', '1 urban'], ['1 rural', '1 urban'], false],
])('of %j, the compared groups are %j', (values, names, isOrdered) => {
  expect(membersOf({ values })).toMatchObject({ names, isOrdered });
});

test('ordered groups get their values, gaps and slope, without the total or the unknown', async () => {
  const { figures } = await table([
    [2020, 'Total', 1030, 4e5],
    [2020, '1', 400, 1e5],
    [2020, '2', 600, 3e5],
    [2020, 'Unknown', 30, ''],
  ]);
  const [groups, gaps, slope] = await figures('/groups', { group: '2' });
  expect(groups.title).toBe('Crude death rate by band: both sexes, all ages, 2020');
  expect(groups.notes.join()).toContain('“Unknown” are left out');
  expect(groups.rows).toMatchObject([
    { year: 2020, group: '1', rate: near(400) },
    { year: 2020, group: '2', rate: near(200) },
  ]);
  // By hand, the ratio's log has an error of √(1/400 + 1/600), and the difference one of √(400 + 600/9).
  expect(gaps.rows).toMatchObject([
    {
      group: '1',
      reference_group: '2',
      ratio: near(2),
      ratio_lower: near(1.76, 1),
      ratio_upper: near(2.27, 1),
      difference: near(200),
      difference_lower: near(157, -0.3),
      difference_upper: near(243, -0.3),
    },
  ]);
  expect(slope.rows).toMatchObject([{ year: 2020, sii: near(-400), rii: near(50 / 450) }]);
});

test('other groups are set against the largest, and get no slope', async () => {
  const { build } = await table([
    [2020, 'East', 300, 1e5],
    [2020, 'North', 400, 2e5],
    [2020, '<b>', 25, 5e4],
  ]);
  const { figures, absent, lead } = await build('/groups');
  expect([figures.map(({ id }) => id), absent.slope]).toEqual([['groups', 'gaps'], expect.any(String)]);
  expect(lead.text).toContain('0.25 times as high for band “<b>” as for “North”');
  const [, { rows }] = (await build('/groups', { reference_group: 'east' })).figures;
  expect(rows.map(({ ratio }) => ratio)).toEqual([near(1 / 6), near(2 / 3)]);
});

test('a second column is compared within a group of the first', async () => {
  const rows = cross(['A', 'B'], ['1', '2'], (band, tier) => [
    2020,
    band,
    tier,
    band + tier === 'B1' ? 90 : 30,
    1e4,
  ]);
  const { build } = await made(
    csv('year,band,tier,deaths,population', rows),
    flags(`${COUNTED} --group tier`),
  );
  const { figures, lead } = await build('/groups', { by: 'group2', group: 'B', reference_group: 'A' });
  expect(figures[1].rows).toMatchObject([{ group: '1', group1: 'B', ratio: near(3) }]);
  expect(figures[1].title).toMatch(/by tier: .* · band: B$/);
  expect(lead.text).toMatch(/^These figures are only for band: B\. /);
});

describe('the sentence', () => {
  test.each([
    [[1200, 2000], [1000, 1000], 'has widened by more than chance since 2020, when it was 1.20 times'],
    [[3000, 2000], [1000, 1000], 'has narrowed by more than chance since 2020, when it was 3.00 times'],
    [[500, 2000], [1000, 1000], 'has changed by more than chance since 2020, when it was 0.50 times'],
    [[1900, 2000], [1000, 1000], 'has not clearly changed since 2020'],
    [[15, 1900, 2000], [1000, 1000, 1000], 'has not clearly changed since 2021'],
    [[110], [100], ', which may be chance.'],
    [[15], [100], 'No year has enough deaths'],
  ])('on %j deaths against %j says "%s"', async (first, second, words) => {
    expect(await sentenceOf(pair(first, second))).toContain(words);
  });

  test('tests no change in estimates, and compares no counts', async () => {
    const estimates = pair([1000, 2000], [1000, 1000], ' --figures estimated');
    expect(await sentenceOf(estimates)).toContain(
      '“2 rich”; it was 1.00 times as high in 2020, and these figures allow no test',
    );
    expect(await sentenceOf(estimates, { metric: 'Total Deaths' })).toMatch(/^Groups differ in size/);
  });
});

test('95% intervals hold the true ratio, difference and indices about 95 times in 100', async () => {
  const poisson = randomPoisson.source(randomLcg(23));
  const rates = { 1: 150, 2: 100, 3: 50 };
  const { figures } = await table(
    cross(range(1400, 2000), Object.keys(rates), (year, band) => [year, band, poisson(rates[band])(), 1e5]),
  );
  const [, gaps, slope] = await figures('/groups');
  const ofFirst = gaps.rows.filter(({ group }) => group === '1');
  for (const [rows, key, truth] of [
    [ofFirst, 'ratio', 3],
    [ofFirst, 'difference', 100],
    [slope.rows, 'sii', -150],
    [slope.rows, 'rii', 25 / 175],
  ]) {
    const held = mean(rows, (row) => Number(row[`${key}_lower`] < truth && truth < row[`${key}_upper`]));
    expect(Math.abs(held - 0.95), key).toBeLessThan(0.03);
  }
});

test('a small count has no value, gap or slope, as a group or as the reference', async () => {
  const { figures } = await pair([7, 40, 0], [50, 3, 50], ' --min-count 10');
  const [groups, gaps, slope] = await figures('/groups');
  expect(groups.rows.map(({ deaths }) => deaths)).toEqual([null, 40, 0, 50, null, 50]);
  expect(slope.notes.join()).toContain('worked out: “1 poor” (2020) and “2 rich” (2021).');
  for (const row of [...gaps.rows, ...slope.rows].filter(({ year }) => year < 2022))
    expect([Object.values(row).filter(Number.isFinite), row.flags]).toEqual([
      [row.year],
      expect.stringContaining('suppressed'),
    ]);
  expect(gaps.rows[2]).toMatchObject({ ratio: 0, ratio_lower: null, difference: near(-50) });
});

describe('the gap in life expectancy', () => {
  // A death rate that is the same at every age gives a life expectancy of its inverse: 25 years and 50.
  const rows = cross([2020, 2021], cross(['A', 'B'], range(0, 101)), (year, [band, age]) => [
    year,
    band,
    age < 100 ? age : '100+',
    band === 'A' ? 400 : 200,
    1e4,
  ]);
  const gapOf = async (params) => {
    const { build } = await made(csv('year,band,age,deaths,population', rows), flags(COUNTED));
    const { figures, lead } = await build('/gap', params);
    return {
      ...figures[0],
      text: lead.text,
      years: figures[0].rows.reduce((all, row) => all + row.contribution, 0),
    };
  };

  test('goes from the reference group to the chosen one, in one year', async () => {
    const gap = await gapOf({ reference_group: 'A', group: 'B' });
    expect(gap.years).toBeCloseTo(25, 0);
    expect(gap.title).toBe(
      'The gap in life expectancy from band “A” in 2021 to band “B” in 2021: both sexes',
    );
    expect(gap.rows[0]).toMatchObject({ reference_group: 'A', group: 'B' });
    expect(gap.text).toMatch(/^Life expectancy was/);
  });

  test('has a group that stands alone on both sides', async () => {
    const gap = await gapOf({ group: 'B' });
    expect([gap.years, gap.title]).toEqual([
      near(0),
      'The gap in life expectancy from 2020 to 2021: both sexes · band: B',
    ]);
  });
});

describeWith('real data', 'groups in the United States', () => {
  test('open on ages under 75 where CDC WONDER has no population over 85', async () => {
    const { build } = await open([realFile('offices/wonder-race.txt')], flags('--group Single Race 6'));
    const { figures, lead } = await build('/groups');
    expect(figures[0].title).toMatch(/^Age-standardized death rate .* aged 0–74/);
    expect(lead.text).toMatch(/In 2021, .* as for “White” \(95% interval/);
  });
});

describe('a partial year among pooled ones', () => {
  const AGES = ['0-19', '20-39', '40-59', '60-79', '80+'];
  const pooled = async (years, params) => {
    const rows = cross(years, ['1', '2'], AGES, (...keys) => [...keys, 100, 1e4]);
    const set = await made(csv('year,band,age,deaths,population', rows), flags(COUNTED));
    const { lead, figures } = await set.build('/groups', { pool: 3, ...params });
    return { lead, notes: figures[0].notes.join(' ') };
  };

  test.each([{}, { metric: 'Death Rate' }])(
    'is the reason given where every period has one: %j',
    async (params) => {
      const { lead, notes } = await pooled([2020, 2021, '2022 (partial)'], params);
      expect(lead.text).toContain('Every period shown holds a partial year');
      expect(notes).toContain('only a part of 2022');
      expect(notes).not.toMatch(/no rates by age|no data/i);
    },
  );

  test('is named itself, and not by the last year of its period', async () => {
    const { notes } = await pooled(['2019 (partial)', 2020, 2021, 2022]);
    expect(notes).toContain('The file has only a part of 2019.');
  });
});
