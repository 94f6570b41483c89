import { range, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { memoryOf } from '../../src/datasets/prepare.ts';
import { DEATHS } from '../../src/mortality/metrics.ts';
import {
  firstDay,
  lastDay,
  middleDay,
  periodLabel,
  periodOf,
  periodsIn,
} from '../../src/mortality/period.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';

const EVERYONE = { gender: 'Both', age_group: 'All ages' };
const iso = (day) => new Date(day).toISOString().slice(0, 10);
const table = (rows, more = '') => `country,year,time,time_unit,age,sex,deaths${more}\n${rows.join('\n')}\n`;
const periods = (year, unit, count, rest = 'All,Both,10', place = 'Peru') =>
  range(1, count + 1).map((period) => `${place},${year},${period},${unit},${rest}`);
const seriesOf = async ({ data }, selection) => (await data.deathsByPeriod({ ...EVERYONE, ...selection }))[0];
const deathsIn = async ({ cell }, year, params = {}) => (await cell(params, year))?.deaths ?? null;

describe('the calendar', () => {
  test('has 53 weeks in the years that ISO 8601 gives them', () =>
    expect(range(2000, 2033).filter((year) => periodsIn('week', year) === 53)).toEqual([
      2004, 2009, 2015, 2020, 2026, 2032,
    ]));

  test.each([
    ['week', 2020, 1, '2019-12-30', '2020-01-02', '2020-01-05', 'week 1 of 2020'],
    ['week', 2020, 53, '2020-12-28', '2020-12-31', '2021-01-03', 'week 53 of 2020'],
    ['month', 2020, 2, '2020-02-01', '2020-02-15', '2020-02-29', 'February 2020'],
    ['quarter', 2021, 4, '2021-10-01', '2021-11-15', '2021-12-31', 'Q4 2021'],
    ['year', 2021, 1, '2021-01-01', '2021-07-02', '2021-12-31', '2021'],
  ])('%s %i %i', (unit, year, period, first, middle, last, label) => {
    const days = [firstDay, middleDay, lastDay].map((day) => day(unit, year, period));
    expect(days.map(iso)).toEqual([first, middle, last]);
    for (const day of days) expect(periodOf(unit, day)).toEqual({ year, period });
    expect(periodLabel(unit, year, period)).toBe(label);
  });
});

describe('periods and years', () => {
  test('a year of 53 weeks and a partial one are noted where they are shown', async () => {
    const loaded = await made(
      table([
        ...periods(2019, 'weekly', 52),
        ...periods(2020, 'weekly', 53),
        ...periods(2021, 'weekly', 9),
        ...periods(2020, 'monthly', 12, 'All,Both,1', 'Chile'),
      ]),
    );
    expect(
      await Promise.all([2019, 2020, 2021].map((year) => deathsIn(loaded, year, { country_code: 'PER' }))),
    ).toEqual([520, 530, null]);
    expect(loaded.data.catalog).toMatchObject({
      openingYear: 2020,
      periods: { units: ['week', 'month'], firstYear: 2019, lastYear: 2021 },
    });
    const notes = async (route, params) => (await loaded.figures(route, params))[0].notes.join(' ');
    expect(await notes('/oneAnalysis', { country_code: 'PER' })).toMatch(
      /2020 has 53 weeks for Peru.*of 2021 are missing for Peru/,
    );
    expect(await notes('/oneAnalysis', { country_code: 'CHL' })).not.toMatch(/weeks/);
    expect(await notes('/allAnalysis', { year: 2020 })).toContain('2020 has 53 weeks');
    expect(await notes('/allAnalysis', { year: 2019 })).not.toContain('53 weeks');
  });

  test('deaths of unknown week, age or sex count towards their totals', async () => {
    const cells = ['0-64,Male,1', '65+,Male,2', '0-64,Female,3', '65+,Female,4'];
    const loaded = await made(
      table([
        ...cells.flatMap((cell) => periods(2019, 'weekly', 52, cell)),
        'Peru,2019,99,weekly,65+,Male,100',
        'Peru,2019,2,weekly,Unknown,Female,1000',
      ]),
    );
    expect(await deathsIn(loaded, 2019)).toBe(520 + 100 + 1000);
    const all = await seriesOf(loaded);
    expect([all.deaths.length, ...all.deaths.slice(0, 3)]).toEqual([52, 10, 1010, 10]);
    expect(all.unknownPeriod).toEqual({ 2019: 100 });
    expect((await seriesOf(loaded, { gender: 'Female' })).unknownPeriod).toEqual({});
  });

  test('an age group is added up in the periods that have finer ones', async () => {
    const rows = ['1,weekly,0-64,Both,5', '2,weekly,0-14,Both,1', '2,weekly,15-64,Both,2'];
    const loaded = await made(table(rows.map((row) => `Peru,2020,${row}`)));
    expect((await seriesOf(loaded, { age_group: '0-64' })).deaths).toEqual([5, 3]);
  });

  test('a week 53 that the calendar lacks has no date', async () => {
    const loaded = await made(table([...periods(2014, 'weekly', 53), 'Peru,2014,99,weekly,All,Both,5']));
    expect(await deathsIn(loaded, 2014)).toBe(535);
    expect(await seriesOf(loaded)).toMatchObject({ period: range(1, 53), unknownPeriod: { 2014: 15 } });
    expect(loaded.caveats.join()).toContain('a week 53 in 2014');
  });

  test('a year in two units counts once, by its months, and a series keeps one unit', async () => {
    const loaded = await made(
      table([
        ...periods(2018, 'monthly', 12),
        ...periods(2019, 'monthly', 12),
        ...[2019, 2021, 2022].flatMap((year) => periods(year, 'weekly', 52)),
      ]),
    );
    expect([await deathsIn(loaded, 2019), await deathsIn(loaded, 2021)]).toEqual([120, 520]);
    expect(await seriesOf(loaded)).toMatchObject({
      unit: 'week',
      deaths: { length: 156 },
      yearsInOtherUnits: [2018],
    });
  });

  test('a year may be spread over files, and takes the population of another', async () => {
    const rows = periods(2019, 'monthly', 12);
    const loaded = await open([
      scratchFile('a.csv', table(rows.slice(5))),
      scratchFile('b.csv', table(rows.slice(0, 5))),
      scratchFile('people.csv', 'country,year,age,sex,population\nPeru,2019,All,Both,12000\n'),
    ]);
    expect(await loaded.cell({}, 2019)).toMatchObject({ deaths: 120, rate: 1000 });
    expect((await seriesOf(loaded)).period).toEqual(range(1, 13));
    expect(memoryOf(loaded)).toBeGreaterThan(memoryOf({ ...loaded, periodCells: undefined }));
    await expect(
      open([scratchFile('a.csv', table(rows)), scratchFile('b.csv', table(rows.slice(11)))]),
    ).rejects.toThrow(/b.csv, line 2: a second row for PER, December 2019.*a.csv, line 13/);
  });

  test('complete causes add up in each period, unless one is not known', async () => {
    const rows = [
      ...periods(2019, 'quarterly', 4, 'All,Both,1,Cancer'),
      ...periods(2019, 'quarterly', 3, 'All,Both,2,Other'),
      'Peru,2019,4,quarterly,All,Both,,Other',
    ];
    const loaded = await made(table(rows, ',cause'), { causes: 'complete' });
    expect((await seriesOf(loaded)).deaths).toEqual([3, 3, 3]);
    expect((await seriesOf(loaded, { cause: 'Cancer' })).deaths).toEqual([1, 1, 1, 1]);
    expect(await deathsIn(loaded, 2019)).toBeNull();
  });

  test('a data set with no whole year says so', async () => {
    const loaded = await made(table(periods(2024, 'weekly', 9)));
    expect((await seriesOf(loaded)).deaths).toHaveLength(9);
    for (const route of ['/', '/oneAnalysis', '/allAnalysis', '/map'])
      expect(JSON.stringify(await loaded.build(route)), route).toContain('for no whole year');
  });

  test('yearly data is a series of years', async () => {
    const loaded = await made(
      'country,year,age,sex,deaths\nPeru,2019,All,Male,1\nPeru,2019,All,Female,2\nPeru,2020,All,Male,4\n',
    );
    expect(loaded.data.catalog.periods).toBeUndefined();
    expect(await seriesOf(loaded)).toMatchObject({ unit: 'year', year: [2019], period: [1], deaths: [3] });
  });

  test('agree with a naive sum, whatever is missing and in any order', async () => {
    const [ages, sexes] = [
      ['0-14', '15-64', '65+'],
      ['Male', 'Female'],
    ];
    const cells = [2019, 2020].flatMap((year) =>
      range(1, 5).flatMap((period) =>
        ages.flatMap((age) => sexes.map((sex) => ({ year, period, age, sex }))),
      ),
    );
    const counts = fc.array(fc.nat(500), { minLength: cells.length, maxLength: cells.length });
    const order = fc.shuffledSubarray(range(cells.length), { minLength: cells.length - 3 });
    const property = fc.asyncProperty(counts, order, async (deaths, kept) => {
      const rows = kept.map((at) => ({ ...cells[at], deaths: deaths[at] }));
      const loaded = await made(
        table(
          rows.map((row) => `Peru,${row.year},${row.period},quarterly,${row.age},${row.sex},${row.deaths}`),
        ),
      );
      for (const [age_group, gender, ownAges, ownSexes] of [
        ['All ages', 'Both', ages, sexes],
        ['0-64 years', 'Female', ages.slice(0, 2), ['Female']],
        ['65+', 'Both', ['65+'], sexes],
      ]) {
        const naive = (year, quarters) => {
          const parts = rows.filter(
            (row) =>
              row.year === year &&
              quarters.includes(row.period) &&
              ownAges.includes(row.age) &&
              ownSexes.includes(row.sex),
          );
          return parts.length === quarters.length * ownAges.length * ownSexes.length
            ? sum(parts, (row) => row.deaths)
            : null;
        };
        const series = await seriesOf(loaded, { age_group, gender });
        expect(series.deaths.map((count, at) => [series.year[at], series.period[at], count])).toEqual(
          [2019, 2020]
            .flatMap((year) => range(1, 5).map((period) => [year, period, naive(year, [period])]))
            .filter((row) => row[2] !== null),
        );
        const years = await loaded.data.measure(DEATHS, { genders: [gender] }, age_group);
        expect(years.map((row) => row.deaths)).toEqual([2019, 2020].map((year) => naive(year, [1, 2, 3, 4])));
      }
    });
    await fc.assert(property, { seed: 14, numRuns: 25 });
  });
});

describeWith('real data', 'real months', () => {
  test('CDC WONDER by month opens as it is', async () => {
    const loaded = await open([realFile('weekly/wonder-monthly.csv')]);
    const { year, deaths, unit } = await seriesOf(loaded);
    expect([unit, deaths[year.indexOf(2023)]]).toEqual(['month', 84_949]);
    // The export's own last row.
    expect(sum(await Promise.all(range(2018, 2024).map((one) => deathsIn(loaded, one))))).toBe(5_461_219);
  });
});
