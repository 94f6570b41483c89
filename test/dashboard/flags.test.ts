import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { FLAGS } from '../../src/mortality/flags.ts';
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
    expect(new Set(figures.map(({ columns }) => columns.at(-1).key))).toEqual(new Set(['flags']));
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
