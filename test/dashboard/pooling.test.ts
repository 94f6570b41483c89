import { cross, range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { METRICS } from '../../src/mortality/metrics.ts';
import { flags } from '../support/flags.ts';
import { made } from '../support/mortality.ts';

const csv = (header, rows) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;
const counted = (header, rows, more = '') => made(csv(header, rows), flags(`--figures counted${more}`));
const yearly = (rows, more) => counted('year,deaths,population', rows, more);
const rowsOf = async (set, params) => (await (await set).figures('/oneAnalysis', params))[0].rows;

test('deaths and person-years are added first, and a period that lacks a year has no figure', async () => {
  const set = yearly([
    [2015, 10, 1000],
    [2016, 20, 1000],
    [2017, 60, 4000],
    [2018, 40, 5000],
    [2019, '', 5000],
    [2020, 40, 5000],
  ]);
  const rows = await rowsOf(set, { pool: 3 });
  expect(rows.filter(({ deaths }) => deaths !== null)).toMatchObject([
    { year_from: 2015, year: 2017, deaths: 90, rate: 1500 },
    { year_from: 2016, year: 2018, deaths: 120, rate: 1200 },
  ]);
});

const AGES = [...range(0, 90, 5).map((from) => [`${from}-${from + 4}`, from]), ['90+', 90]];
const cellsOf = (label, years) =>
  cross(['East', 'West'], ['Female', 'Male'], AGES).map(([place, sex, [age, from]]) => {
    const people = (year) => 9000 - 80 * from + 500 * (year - 2015) * place.length * sex.length;
    const deaths = (year) =>
      Math.round(people(year) * 1e-4 * Math.exp(from / 12) * (1 + (year % 3) / 4 + Number(place < 'F') / 3));
    return [place, label, sex, age, sum(years, deaths), sum(years, people)];
  });
const byAge = (rows) => counted('area,year,sex,age,deaths,population', rows);

test.each([3, 5])('every metric over %i years is that of the cells added up beforehand', async (pool) => {
  const years = range(2015, 2021);
  const single = await byAge(years.flatMap((year) => cellsOf(year, [year])));
  const summed = await byAge(cellsOf(2020, years.slice(-pool)));
  for (const { name, key } of METRICS) {
    const [[own], [other]] = await Promise.all([
      single.figures('/map', { metric: name, pool }),
      summed.figures('/map', { metric: name }),
    ]);
    expect(own.title).toContain(`${2021 - pool}–2020`);
    const numbers = ({ rows }) => rows.flatMap((row) => [row[key], row[`${key}_lower`] ?? 0, row.deaths]);
    expect(numbers(own), name).toEqual(numbers(other).map((value) => expect.closeTo(value, 8)));
    expect(own.rows[0][key], name).toBeGreaterThan(0);
  }
});

test('deaths of unknown age count in the total, though only one year lists any', async () => {
  const rows = [
    ...cross(range(2018, 2021), ['0-49', '50+']).map((at) => [...at, 10, 1000]),
    [2019, 'Unknown', 7, ''],
  ];
  const [row] = await rowsOf(counted('year,age,deaths,population', rows), { pool: 3 });
  expect(row).toMatchObject({ deaths: 67, rate: expect.closeTo(6700 / 6, 8) });
});

test('a year with no deaths of a cause takes its person-years from all causes', async () => {
  const rows = range(2018, 2021).flatMap((year) => [
    [year, 'All causes', 100, 1000],
    [year, 'Falls', ...(year === 2019 ? [0, 0] : [3, 30])],
  ]);
  const [row] = await rowsOf(counted('year,cause,deaths,rate', rows), { pool: 3, cause: 'Falls' });
  expect(row).toMatchObject({ deaths: 6, rate: expect.closeTo(20, 8) });
});

test('small numbers bring the offer of the next larger sum, and a minimum count applies to the sum', async () => {
  const set = await yearly(
    range(2014, 2021).map((year) => [year, 4, 1000]),
    ' --min-count 10',
  );
  const offerAt = async (pool) => (await set.build('/oneAnalysis', { pool })).offer;
  expect(await offerAt('')).toMatchObject({
    label: 'Add up 3 years',
    href: expect.stringContaining('pool=3'),
  });
  expect([(await offerAt(3)).label, await offerAt(5)]).toEqual(['Add up 5 years', undefined]);
  expect([(await rowsOf(set))[0].deaths, (await rowsOf(set, { pool: 3 }))[0].deaths]).toEqual([null, 12]);
});

test.each([
  [[2000, 2010, 2020], 'pool=3', 'no deaths for 3 single years in a row'],
  [[2018, 2019, 2020], 'pool=5', 'can add up 3 years in a row'],
  [[2018, 2019, 2020], 'pool=3&year=2019', 'Choose from 2020'],
])('with the years %j, %s is refused', async (years, query, reason) => {
  const { data } = await yearly(years.map((year) => [year, 50, 1000]));
  const page = DASHBOARD_PAGES.find(({ route }) => route === '/allAnalysis');
  expect(page.read(data, new URLSearchParams(query), {}).problems[0].message).toContain(reason);
});
