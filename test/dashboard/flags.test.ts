import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { FLAGS, wordsOf } from '../../src/mortality/flags.ts';
import { METRICS } from '../../src/mortality/metrics.ts';
import { made } from '../support/mortality.ts';

const HEADER = 'Country,Year,Age,Sex,Deaths,Population';
const csv = (rows, header = HEADER) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;
const flagsBy = ({ rows }, key) => Object.fromEntries(rows.map((row) => [row[key], row.flags]));

/** One in 1,000 dies under 75, and one in ten from there. */
const byAge = (place, year, people, last = 90) =>
  range(0, last + 5, 5).map((age) => [
    place,
    year,
    age < last ? `${age}-${age + 4}` : `${age}+`,
    'Both',
    Math.round(people * (age < 75 ? 0.001 : 0.1)),
    people,
  ]);

describe('the column of flags', () => {
  const TOTALS = csv([
    ['Peru', 2020, 'All', 'Both', 20, 1000],
    ['Chad', 2020, 'All', 'Both', 19, 1000],
    ['Niue', 2020, 'All', 'Both', 9, 100],
    ['Fiji', 2020, 'All', 'Both', '', 1000],
  ]);

  test.each([
    ['counted', 'Death Rate', { PER: '', TCD: 'few-deaths', NIU: 'few-deaths', FJI: 'no-data' }],
    ['counted', 'Total Deaths', { PER: '', TCD: '', NIU: '', FJI: 'no-data' }],
    ['estimated', 'Death Rate', { PER: '', TCD: '', NIU: 'rounded', FJI: 'no-data' }],
  ])('of %s figures, for %s', async (figures, metric, expected) => {
    const [map] = await (await made(TOTALS, { figures })).figures('/map', { metric });
    expect(flagsBy(map, 'country_code')).toEqual(expected);
  });

  test('has every flag of a value, and the reason where there is none', async () => {
    const rows = [
      ...byAge('Peru', 2020, 100_000, 80),
      ...byAge('Chad', 2020, 200, 80),
      ...byAge('Fiji', 2020, 1e5, 80).slice(1),
    ];
    const [map] = await (await made(csv(rows), { figures: 'counted' })).figures('/map');
    expect(flagsBy(map, 'country_code')).toEqual({
      PER: 'unknown-growth derived',
      TCD: 'unknown-growth interval-few-people derived',
      FJI: 'no-rate',
    });
  });

  test('marks a year of 53 weeks, and one that lacks a week', async () => {
    const weeks = (year, count) =>
      range(1, count + 1).map((week) => ['Norway', year, week, 'All', 'Both', 100]);
    const rows = [...weeks(2019, 52), ...weeks(2020, 53), ...weeks(2021, 51), ...weeks(2022, 52)];
    const [deaths] = await (await made(csv(rows, 'Country,Year,Week,Age,Sex,Deaths'))).figures(
      '/oneAnalysis',
    );
    expect(flagsBy(deaths, 'year')).toEqual({
      2019: '',
      2020: '53-weeks',
      2021: 'no-data partial',
      2022: '',
    });
  });

  test('ends every figure of every page, and holds only known codes', async () => {
    const rows = range(1990, 2022).flatMap((year) =>
      Object.entries({ Peru: 1e6 + 1e4 * (year % 7), Chad: 1e5, Niue: 100 }).flatMap(([place, people]) =>
        byAge(place, year, people),
      ),
    );
    const set = await made(csv(rows), { figures: 'estimated' });
    const built = await Promise.all(DASHBOARD_PAGES.map(({ route }) => set.figures(route)));
    const figures = built.flat();
    expect(figures.length).toBeGreaterThan(30);
    expect(new Set(figures.map(({ columns }) => columns.at(-1).key))).toEqual(
      new Set(['flags', 'excess_adjusted', 'shape']),
    );
    const codes = figures.flatMap((figure) => figure.rows.flatMap(({ flags }) => flags.split(' ')));
    expect(codes.filter((code) => code !== '' && !(code in FLAGS))).toEqual([]);
    expect(codes).toContain('rounded');
  });
});

describe.each(METRICS)('$name follows from its entry', (metric) => {
  test.each(['/map', '/compareCountries'])('on %s', async (route) => {
    const set = await made(csv([...byAge('Peru', 2020, 1e6), ...byAge('Chad', 2020, 1e5)]), {
      figures: 'counted',
    });
    const [{ title, columns, rows, chart, ranking }] = await set.figures(route, { metric: metric.name });
    expect(title.toLowerCase()).toContain(metric.noun.toLowerCase());
    expect(columns.find(({ key }) => key === metric.key)).toMatchObject({
      label: metric.heading,
      hidden: false,
    });
    expect(rows.map((row) => row[metric.key] > 0)).toEqual([true, true]);
    expect(chart.points.map(({ y }) => y)).toEqual(rows.map((row) => row[metric.key]));
    expect([chart.unit, ranking.entries.length]).toEqual([metric.unit, 2]);
  });
});

test('a profile does not rank under-5 mortality on three deaths, where they give no rate for those ages', async () => {
  const rows = ['Peru', 'Chad'].flatMap((place) => [
    [place, 2020, '0', 'Both', 3, 300],
    [place, 2020, '1-4', 'Both', 0, 0],
    ...range(5, 95, 5).map((age) => [
      place,
      2020,
      age < 90 ? `${age}-${age + 4}` : '90+',
      'Both',
      500,
      age < 75 ? 100 : 15_000,
    ]),
  ]);
  const { figures } = await made(csv(rows, 'Country,Year,Age,Sex,Deaths,Rate per 100000'), {
    figures: 'counted',
  });
  const headlines = (await figures('/country', { country_code: 'PER' })).find(({ id }) => id === 'headlines');
  expect(headlines.rows.find(({ metric }) => metric === 'under5_mortality')).toMatchObject({
    rank: null,
    flags: expect.stringContaining('unreliable'),
  });
});

test('the band of rates by age breaks where an age group has no row', async () => {
  const rows = byAge('Peru', 2020, 100_000).filter(([, , age]) => age !== '20-24');
  const [{ chart }] = await (await made(csv(rows), { figures: 'counted' })).figures('/ages');
  expect(chart.points.filter(({ low }) => low == null).map(({ x, y }) => [x, y])).toEqual([[20, null]]);
});

describe('a ranked cause', () => {
  const rankedIn = async (text, mapping, params) => {
    const [{ rows }] = await (await made(text, mapping)).figures('/causes', params);
    return rows.filter(({ rank }) => rank).map(({ cause, flags }) => [cause, flags]);
  };

  test('is not said to lack data where the file has rates alone', async () => {
    const rows = ['0-64', '65+'].flatMap((age) => [
      ['Peru', 2020, age, 'Both', 'Stroke', 30],
      ['Peru', 2020, age, 'Both', 'Asthma', 20],
    ]);
    const text = csv(rows, 'Country,Year,Age,Sex,Cause,Rate per 100000');
    expect(await rankedIn(text, {}, { age_group: '65+' })).toEqual([
      ['Stroke', ''],
      ['Asthma', ''],
    ]);
  });

  test('has no flag that would keep it out of a ranking', async () => {
    const rows = [
      ['Peru', 2020, 'All', 'Both', 'Stroke', 30, 1000],
      ['Peru', 2020, 'All', 'Both', 'Asthma', 2, 1000],
    ];
    const text = csv(rows, 'Country,Year,Age,Sex,Cause,Deaths,Population');
    expect(await rankedIn(text, { figures: 'estimated' })).toEqual([
      ['Stroke', ''],
      ['Asthma', 'rounded-rate'],
    ]);
  });
});

test('lifespan disparity is flagged in a place whose ages end sooner than in the others', async () => {
  const rows = [...byAge('Peru', 2020, 100_000, 100), ...byAge('Chad', 2020, 100_000, 90)];
  const [map] = await (await made(csv(rows))).figures('/map', { metric: 'Lifespan Disparity' });
  expect(flagsBy(map, 'country_code')).toEqual({ PER: 'derived', TCD: 'coarse-oldest-ages derived' });
});

// Released downloads hold these words in their columns `withheld` and `derived`, or in their notes.
test.each([
  [{ code: 'interval-few-deaths', deaths: 10 }, 'there are fewer than 10 deaths'],
  [{ code: 'interval-few-people', people: 5000 }, 'there are 5,000 people or fewer'],
  [{ code: 'derived', countries: 2 }, 'sum of 2 countries'],
  [
    { code: 'derived', of: 'ages', isFilledIn: true },
    'sum of ages, with the people at ages without deaths estimated from the ages next to them',
  ],
  [
    { code: 'low-open-rate', band: { from: 80, to: Number.POSITIVE_INFINITY } },
    'the rate for 80+ years is too low to close a life table',
  ],
])('%j keeps its released words', (flag, words) => expect(wordsOf(flag)).toBe(words));
