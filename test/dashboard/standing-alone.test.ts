// A figure is embedded and downloaded without its neighbours, so it must carry every caution that applies to it.
import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { made } from '../support/mortality.ts';

const csv = (header, rows) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;
const saying = (figures, words) =>
  figures.filter(({ notes }) => notes.some((note) => note.includes(words))).map(({ id }) => id);
const AGES = range(0, 100, 5).map((from) => (from === 95 ? '95+' : `${from}-${from + 4}`));
const COUNTED = { figures: 'counted' };

describe('excess deaths', () => {
  const monthly = (deathsIn, more = []) =>
    made(
      csv('Country,Year,Month,Deaths', [
        ...range(2015, 2022).flatMap((year) =>
          range(1, 13).map((month) => ['Norway', year, month, deathsIn(year)]),
        ),
        ...more,
      ]),
    );

  test('every figure has the limits of the method, and the deaths that are left out', async () => {
    const set = await monthly(() => 500, [['Norway', 2020, 'Unknown', 70]]);
    const figures = await set.figures('/excess');
    for (const words of ['may be incomplete', 'never recorded', '70 deaths of unknown month'])
      expect(saying(figures, words)).toEqual(['deaths', 'p_score', 'running_total', 'baselines']);
    expect(saying(await set.figures('/excessMap'), 'deaths of unknown date for Norway')).toEqual(['map']);
  });

  test('a trend that goes too far is marked where it stands beside the chosen baseline', async () => {
    // The baseline's mean is 300, and four years on the trend has added 400.
    const set = await monthly((year) => 100 * (year - 2014));
    const { figures, totals } = await set.build('/excess', { baseline: 'mean' });
    expect(totals[0].detail).toBe('Unreliable: the trend moves the baseline by 133%');
    expect(saying(figures, 'by 133%, which is too far')).toEqual(['baselines']);
  });
});

describe('causes', () => {
  const byCause = (rows) => made(csv('Country,Year,Age,Sex,Cause,Deaths,Population', rows), COUNTED);
  const rowsOf = (year, ages, causes, people = 1e4) =>
    ages.flatMap((age) =>
      Object.entries(causes).map(([cause, n]) => ['Norway', year, age, 'Both', cause, n, people]),
    );
  const YEARS = { country1: 'NOR', year1: 2000, year2: 2010 };

  test('every figure that adds them up says that overlaps were only partly checked', async () => {
    const set = await byCause([
      ...rowsOf(2000, AGES, { 'All causes': 300, A: 100, B: 50 }),
      ...rowsOf(2010, AGES, { 'All causes': 200, A: 20, B: 50 }),
    ]);
    expect(saying(await set.figures('/causes'), 'only that was checked')).toEqual([
      'causes',
      'ages',
      'ranks',
    ]);
    expect(saying(await set.figures('/gap', YEARS), 'only that was checked')).toEqual([
      'causes',
      'causes_by_age',
    ]);
  });

  test('ranks of a few deaths are said to move by chance', async () => {
    const set = await byCause(
      [2000, 2001].flatMap((year) => rowsOf(year, ['All'], { 'All causes': 90, A: 60, B: 3 })),
    );
    expect(saying(await set.figures('/causes'), 'move by chance: “B”.')).toEqual(['ranks']);
  });

  test('a gap is not put down to other causes for want of figures', async () => {
    const set = await byCause([
      ...rowsOf(2000, AGES, { 'All causes': 300, A: 200 }),
      ...rowsOf(2010, AGES, { 'All causes': 200, B: 100 }),
    ]);
    const { lead, figures } = await set.build('/gap', YEARS);
    expect(lead.text).toMatch(/cannot be shared among causes\. No cause has figures on both sides/);
    expect(figures[1].rows).toEqual([]);
  });

  test("a gap's sentence says where a cause lacks some ages", async () => {
    const set = await byCause([
      ...rowsOf(2000, AGES, { 'All causes': 300, A: 200, B: 50 }),
      ...rowsOf(2010, AGES, { 'All causes': 200, B: 40 }),
      ...rowsOf(2010, AGES.slice(-1), { A: 110 }),
    ]);
    const { lead, figures } = await set.build('/gap', YEARS);
    expect(lead.text).toContain('leaves out the ages at which either side has no figure for “A”.');
    expect(saying(figures, 'no figure for “A”')).toEqual(['causes', 'causes_by_age']);
  });
});

test("a trend's segments and a forecast's rates have the cautions of their fit", async () => {
  const rows = range(1990, 2022).flatMap((year) =>
    AGES.map((age, at) => [
      'Norway',
      year,
      age,
      'Both',
      Math.round(50 * 1.3 ** at * 0.98 ** (year - 1990)) + (year % 3),
      3e4,
    ]),
  );
  const set = await made(csv('Country,Year,Age,Sex,Deaths,Population', rows), COUNTED);
  const trend = await set.figures('/trend', { metric: 'Death Rate' });
  expect(saying(trend, 'A crude rate also moves')).toEqual(['trend', 'segments']);
  expect(saying(await set.figures('/forecast', { skip: 2000 }), 'Left out of the fit')).toEqual([
    'life_expectancy',
    'rates',
  ]);
});
