import { join } from 'node:path';
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { sourceFiles } from '../../src/datasets/inputs.ts';
import { loadDatasets } from '../../src/datasets/load.ts';
import { made, open } from '../support/mortality.ts';
import { testPool } from '../support/pool.ts';
import { scratchFile } from '../support/scratch.ts';

const workers = testPool();
const allSeries = ({ data }) => data.deathsByPeriod({ gender: 'Both', age_group: 'All ages' });
const days = (first, count, step = 1) =>
  range(count).map((at) => new Date(Date.parse(first) + at * step * 86_400_000).toISOString().slice(0, 10));
const table = (header, labels) => `${header},deaths\n${labels.map((label) => `${label},10\n`).join('')}`;

test.each([
  ['week', ['2020-W53', '2021-W01'], 'week 2020-53 2021-1'],
  ['year_week', ['2020-53', '2021-01'], 'week 2020-53 2021-1'],
  ['yearweek', ['202053', '202101'], 'week 2020-53 2021-1'],
  ['period', ['2020W05', '2020W06'], 'week 2020-5 2020-6'],
  ['date', ['2020-12', '2021-01'], 'month 2020-12 2021-1'],
  ['time', ['2020M12', '2021M01'], 'month 2020-12 2021-1'],
  ['month', ['Dec 2020', 'January 2021'], 'month 2020-12 2021-1'],
  ['year,month', ['2020,March', '2021,March'], 'month 2020-3 2021-3'],
  ['quarter', ['2020Q4', 'Q1 2021'], 'quarter 2020-4 2021-1'],
  ['year,iso_year,week', ['2021,2020,53', '2021,2021,1'], 'week 2020-53 2021-1'],
  ['week_ending', ['2021-01-03', '2021-01-10'], 'week 2020-53 2021-1'],
  ['Week starting', ['2021-01-03', '2021-01-10'], 'week 2021-1 2021-2', 'from Sunday to Saturday'],
  ['Week Ending Date', ['2021-01-01', '2021-01-08'], 'week 2020-53 2021-1', 'from Saturday to Friday'],
  ['date', ['2020-12-28', '2021-01-04'], 'week 2020-53 2021-1'],
  ['date', ['2021-01-03', '2021-01-10'], 'week 2020-53 2021-1', 'is taken as the ISO week in which it lies'],
  ['date', ['2020-12-01', '2021-01-01'], 'month 2020-12 2021-1'],
  ['year,date', ['2021,31/01/2021', '2021,28/02/2021'], 'month 2021-1 2021-2'],
  ['date', ['2020-10-01', '2021-01-01'], 'quarter 2020-4 2021-1'],
  ['date', ['2020-12-31', '2021-12-31'], 'year 2020-1 2021-1'],
  // By the CDC's calendar, these end on 3 and 10 January 2015, and on 2 January 2021.
  ['MMWR Year,MMWR Week', ['2014,53', '2015,1', '2020,53'], 'week 2015-1 2015-2 2020-53', 'MMWR weeks run'],
  ['year,epiweek', ['2015,1', '2015,2'], 'week 2015-1 2015-2', 'are taken as ISO weeks'],
  [
    'Month',
    ['"Jan., 2024 (provisional)"', '"Feb., 2024 (provisional and partial)"'],
    'month 2024-1',
    'is left out',
  ],
])('%s such as %j opens with no flags', async (header, labels, expected, caveat) => {
  const loaded = await made(table(header, labels));
  const [{ unit, year, period }] = await allSeries(loaded);
  expect([unit, ...year.map((one, at) => `${one}-${period[at]}`)].join(' ')).toBe(expected);
  if (caveat) expect(loaded.caveats.join()).toContain(caveat);
  else expect(loaded.caveats).toEqual([]);
});

test('quarters give a total for a whole year only', async () => {
  const { cell } = await open([join(import.meta.dirname, '../cases/quarters.csv')]);
  expect([(await cell({}, 2023)).deaths, (await cell({}, 2024))?.deaths ?? null]).toEqual([3900, null]);
});

test('days make whole weeks, and the calendar year', async () => {
  const loaded = await made(table('date', days('2019-01-01', 370)));
  expect((await loaded.cell({}, 2019)).deaths).toBe(3650);
  // The first week lacks 31 December 2018, and the last day is the Sunday of week 1.
  expect(await allSeries(loaded)).toMatchObject([
    { unit: 'week', period: [...range(2, 53), 1], deaths: new Array(52).fill(70) },
  ]);
});

test('a place with only its Januaries among monthly ones is not read as yearly in silence', async () => {
  const rows = ['Peru,2020-01-01', 'Peru,2020-02-01', 'Chile,2020-01-01', 'Chile,2021-01-01'];
  expect((await made(table('country,date', rows))).caveats.join()).toContain('taken as a whole year');
  expect((await allSeries(await made(table('country,month', rows)))).map(({ unit }) => unit)).toEqual([
    'month',
    'month',
  ]);
});

test('the dates of each place have their own spacing', async () => {
  const labels = [
    ...days('2020-01-06', 3, 7).map((day) => `Peru,${day}`),
    'Chile,2020-01-01',
    'Chile,2020-02-01',
  ];
  expect(await allSeries(await made(table('country,date', labels)))).toMatchObject([
    { country_code: 'CHL', unit: 'month' },
    { country_code: 'PER', unit: 'week', period: [2, 3, 4] },
  ]);
});

test('a column of dates under any name can be given as the year', async () => {
  const loaded = await made(table('registered', ['2020-01-01', '2020-02-01']), {
    columns: { year: 'registered' },
  });
  expect(await allSeries(loaded)).toMatchObject([{ unit: 'month', period: [1, 2] }]);
});

test.each([
  [table('date', ['01/02/2020', '01/03/2020']), '--date-order'],
  [table('date', days('2020-01-06', 3, 14)), 'a day, a week, a month'],
  [table('date', days('2020-01-07', 7)), 'no whole week or month'],
  [table('date', ['2020-01-06', '2020-01-07', '2020-01-07']), 'line 4: a second row'],
  [table('week', ['2020-W01', 'Week to 12 January 2020']), 'needs a year and a week'],
  [table('period', ['2020-W01', '2020-Q2']), 'needs a year and a week'],
  [
    `date,deaths\n${days('2020-03-02', 28)
      .map((day, at) => `${day},${1 + 3 * at}\n`)
      .join('')}`,
    'running totals',
  ],
  ['country,age,sex,month,rate\nPeru,All,Both,2020-01,5\nPeru,All,Both,2020-02,6\n', 'cannot be added up'],
])('%j is refused', (content, reason) => expect(made(content)).rejects.toThrow(reason));

test('a year such as 2010-11 is asked about, since it is no month and lies in two years', async () =>
  expect((await made(table('period', ['2010-11', '2011-12']))).problem).toMatch(
    /holds "2010-11".*--label year:2010-11=/,
  ));

test('a further column with one value stands in the subtitle', async () => {
  const { figures } = await made(table('month,race', ['2020-01,White', '2020-02,White']));
  expect((await figures('/oneAnalysis'))[0].subtitle).toContain('race: White');
});

test('monthly totals are a data set apart from a yearly table', async () => {
  const paths = [
    scratchFile('years.csv', table('country,year,age,sex', ['Peru,2020,All,Both'])),
    scratchFile('months.csv', table('country,month', ['Peru,2020-01', 'Peru,2020-02'])),
  ];
  const datasets = await loadDatasets(sourceFiles(paths), { workers });
  expect(datasets.map(({ id, facts }) => [id, facts.periods?.units])).toEqual([
    ['years', undefined],
    ['months', ['month']],
  ]);
});
