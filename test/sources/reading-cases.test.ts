// Small tables that each stand for a way in which offices write theirs. The figures are added up by hand.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { flags } from '../support/flags.ts';
import { open } from '../support/mortality.ts';

const read = (name, answers = '') => open([join(import.meta.dirname, '../cases', name)], flags(answers));
const periodsOf = async ({ data }) =>
  (await data.deathsByPeriod({ gender: 'Both', age_group: 'All ages' }))[0];

test.each([
  ['country-year-deaths.csv', '', 2020, { country_code: 'AUT', deaths: 90_000 }],
  ['local-mortality.csv', '', 2016, { country_name: 'Istanbul City', deaths: 1200 }],
  ['third-sex-across.csv', '--measure deaths', 2020, { gender: 'Both', deaths: 100 }],
  ['rate-53-weeks.csv', '', 2019, { rate: expect.closeTo(1000, 6) }],
  ['rate-53-weeks.csv', '', 2020, { rate: expect.closeTo(1000, 6) }],
  ['extra-dimension.csv', '--group deprivation', 2022, { deaths: 200, rate: 1000 }],
  ['extra-dimension.csv', '--sum-over deprivation', 2022, { deaths: 200, rate: 1000 }],
  ['extra-dimension.csv', '--where deprivation=5 least', 2022, { deaths: 50, rate: 500 }],
  [
    'counted-records-sparse.csv',
    '--absent zero',
    2022,
    { age_group: 'All ages', gender: 'Both', deaths: 10 },
  ],
  ['sex-codes.csv', '--label sex:1=Male --label sex:2=Female', 2022, { gender: 'Both', deaths: 100 }],
  ['month-yy.csv', '', 2015, { deaths: 1266 }],
  ['months-across.csv', '--measure deaths', 2015, { deaths: 1266 }],
  ['months-across.csv', '--measure deaths --across month:Jan..Dec', 2015, { deaths: 1266 }],
  ['weeks-across.csv', '--measure deaths', 2019, { deaths: 520 }],
  ['week-not-available.txt', '', 2019, { deaths: 5215 }],
  ['total-row-weekly.csv', '', 2019, { deaths: 5200 }],
  ['extra-column-wmd.csv', '', 2019, { deaths: 12_078 }],
  ['open-age-portuguese.csv', '--measure deaths', 2020, { age_group: 'All ages', deaths: 100 }],
  ['gbd-table.csv', '', 2022, { deaths: 1200.5, rate: 900.25, figure_kind: 'estimated' }],
])('%s with "%s" in %i', async (name, answers, year, expected) => {
  expect(await (await read(name, answers)).cell({}, year)).toMatchObject(expected);
});

test.each([
  ['counted-records-sparse.csv', '--absent zero'],
  ['sex-codes.csv', '--label sex:1='],
  ['extra-dimension.csv', '--group deprivation'],
  ['months-across.csv', '--measure deaths'],
])('%s offers %s', async (name, flag) => {
  const said = await read(name).then(
    ({ problem, remarks }) => [problem, ...remarks].join(),
    ({ message }) => message,
  );
  expect(said).toContain(flag);
  expect(said).not.toMatch(/cause=|place=/);
});

test.each([
  ['statcan-labels.csv', { country_code: 'CAN', unit: 'week' }, [100, 100]],
  ['year-month-day.csv', { country_code: 'CHL' }, undefined],
  ['compact-dates.csv', { unit: 'week' }, [100, 110, 105]],
  ['five-months.csv', { unit: 'month' }, [120, 150, 140, 131, 111]],
  ['week-not-available.txt', { unknownPeriod: { 2019: 15 } }, Array(52).fill(100)],
])('%s has its periods', async (name, expected, deaths) => {
  const set = await read(name);
  const series = await periodsOf(set);
  expect(series).toMatchObject(expected);
  if (deaths) expect([...series.deaths]).toEqual(deaths);
  else expect(set.samples[0].rows[0].cells[0]).toMatchObject({ year: 'January 2019', deaths: 310 });
});

test('a table of a few months has a chart of them on Home and One Country', async () => {
  const { figures } = await read('five-months.csv');
  for (const route of ['/', '/oneAnalysis'])
    expect((await figures(route))[0]).toMatchObject({ id: 'periods', chart: {} });
});

test('the groups of a table each have their own rate', async () => {
  const { figures } = await read('extra-dimension.csv', '--group deprivation');
  const [most, least] = await Promise.all(
    ['1 most', '5 least'].map((group) => figures('/oneAnalysis', { group })),
  );
  expect([most[0].rows[0].rate, least[0].rows[0].rate]).toEqual([1500, 500]);
  expect(most[0].title).toContain('deprivation: 1 most');
});

test('a partial year is flagged, has no rate, and is not the year that pages open on', async () => {
  const { cell, data } = await read('partial-year.txt');
  expect(await cell({}, 2022)).toMatchObject({
    deaths: 450,
    rate: null,
    flags: expect.stringContaining('partial'),
  });
  expect(data.catalog.openingYear).toBe(2021);
});

test('the deaths of several years are titled as theirs', async () => {
  const [{ title, rows }] = await (await read('periods-of-years.csv')).figures('/allAnalysis');
  expect([title, rows[0].deaths]).toEqual([expect.stringContaining('2020–2022'), 1050]);
});

test('weeks that are cut at New Year are joined, and show no excess', async () => {
  const set = await read('split-week.csv');
  expect(new Set((await periodsOf(set)).deaths)).toEqual(new Set([700]));
  const [{ rows }] = await set.figures('/excess', { year_from: 2020, year_to: 2021 });
  const excess = rows.flatMap((row) => row.excess ?? []);
  expect([excess.length, Math.max(...excess.map(Math.abs))]).toEqual([53 + 51, expect.closeTo(0, 6)]);
});

test.each([
  ['eurostat-germany.csv', '--measure deaths', ['DEU', 'FRA', 'ITA']],
  ['gbd-formal-names.csv', '', ['DEU', 'FRA', 'IND']],
])('the places of %s are countries', async (name, answers, codes) => {
  const { places } = (await read(name, answers)).data.catalog;
  expect(places.map(({ code }) => code).sort()).toEqual(codes);
});

test("Eurostat's confidential value is missing", async () => {
  const { data } = await read('eurostat-confidential.tsv', '--measure deaths');
  const cells = await data.observe(
    { places: ['LIE'], genders: ['Female'] },
    data.catalog.ages.find(({ from }) => from === 1).label,
  );
  expect(cells.filter(({ deaths }) => deaths !== null).map(({ year }) => year)).toEqual([2020]);
});
