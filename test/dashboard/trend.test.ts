import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { figureCsv } from '../../src/charts/export.ts';
import { trend } from '../../src/dashboard/trend/page.ts';
import { trendSentence } from '../../src/dashboard/trend/sentence.ts';
import { MortalityData } from '../../src/mortality/data.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

const peru = (years, deathsIn, figures = 'counted') =>
  made(
    `Country,Year,Age,Sex,Deaths,Population\n${years.map((year) => `Peru,${year},All,Both,${deathsIn(year)},10000000\n`).join('')}`,
    { figures },
  );
const peak = (year) =>
  Math.round(1e5 * (year < 2008 ? 1.05 : 0.97) ** (year - 2008) * (year % 2 ? 1.002 : 1));
const read = (data, params = {}) => trend.read(data, new URLSearchParams(params), {});

describe('/trend', () => {
  test('says when the trend turned, and gives the segments', async () => {
    const { lead, figures } = await (await peru(range(2000, 2021), peak)).build('/trend');
    expect(lead.text).toBe(
      'The trend turned around 2008. The crude death rate in Peru rose by 5.0% a year from 2000 to 2008 and fell by 3.0% a year to 2020.',
    );
    expect(figures[0].rows[8]).toMatchObject({ year: 2008, rate: 1000, fitted: expect.closeTo(1001, 0) });
    expect([...new Set(figures[0].chart.points.map(({ series }) => series))].slice(1)).toEqual([
      '2000–2008: +5.0% a year',
      '2008–2020: −3.0% a year',
    ]);
    expect(figures[1].id).toBe('segments');
    expect([...figureCsv(figures[1])][0]).toMatch(/^year_from,year_to,apc,.*apc_lower,apc_upper/);
    expect(figures[1].notes[0]).toMatch(/^From 2000 to 2020, the average change was \+0\.12% a year/);
  });

  test('keeps to the chosen joins and years', async () => {
    const { figures } = await peru(range(2000, 2021), peak);
    expect((await figures('/trend', { joins: 3 }))[1].rows).toHaveLength(4);
    expect((await figures('/trend', { year_from: 2010, year_to: 2018, joins: 0 }))[1].rows).toMatchObject([
      { year_from: 2010, year_to: 2018, apc: expect.closeTo(-3, 2) },
    ]);
  });

  // The logs are 0, 0 and ln 4. Equal weights give the slope ln 4 ÷ 2, and weights of 1, 1 and 4 give 4 ln 4 ÷ 7.
  test.each([
    ['counted', 4 ** (4 / 7)],
    ['estimated', 2],
  ])('weighs %s deaths as the method says', async (kind, factor) => {
    const { figures } = await peru([2000, 2001, 2002], (year) => (year === 2002 ? 400 : 100), kind);
    expect((await figures('/trend'))[1].rows[0].apc).toBeCloseTo(100 * (factor - 1), 8);
  });

  test('fits across a gap and a zero, but not beyond its years', async () => {
    const odd = { 2000: '', 2003: '', 2005: 0 };
    const [series, segments] = await (
      await peru(range(2000, 2010), (year) => odd[year] ?? 2 ** (year - 1995))
    ).figures('/trend');
    expect(segments.rows).toMatchObject([{ year_from: 2001, year_to: 2009, apc: expect.closeTo(100, 6) }]);
    expect(series.rows.find(({ year }) => year === 2005)).toMatchObject({
      rate: 0,
      fitted: expect.closeTo(10.24, 6),
    });
    expect(series.rows.filter(({ year, fitted }) => year === 2000 && fitted !== null)).toEqual([]);
    expect(series.notes.join()).toContain('the fit leaves out 2005');
  });

  test('never fits projections', async () => {
    const { data } = await peru(range(2000, 2021), peak, 'estimated');
    const projecting = new MortalityData(
      { ...data.contents, catalog: { ...data.catalog, projectedFrom: 2009 } },
      data.runners,
    );
    const [series, segments] = (await read(projecting).build()).figures;
    expect(segments.rows).toMatchObject([{ year_from: 2000, year_to: 2008 }]);
    expect(series.notes).toContain("The publisher's projections, from 2009 on, are left out.");
    expect((await read(projecting, { year_from: 2010 }).build()).lead.text).toContain('no trend is fitted');
  });

  test.each([
    [{ year_to: 2001 }, 'for a trend: that takes 3', 0],
    [{ joins: 2 }, 'for 2 joins: that takes 9', 0],
    [{}, 'to look for a turn: that takes 7', 1],
  ])('says when the years are too few: %o', async (params, words, segments) => {
    const { build, data } = await peru(range(2000, 2006), peak);
    const { lead, figures } = await build('/trend', params);
    expect(lead.text).toContain(`There are too few years ${words}`);
    expect(lead.text).not.toContain('No clear turn');
    expect(figures[1].rows).toHaveLength(segments);
    expect(trend.suits(data)).toBe(false);
  });

  test('refuses what is no rate, and more than four joins', async () => {
    const { data } = await peru(range(2000, 2010), peak);
    expect(read(data, { metric: 'Life Expectancy', joins: 5 }).problems.map(({ name }) => name)).toEqual([
      'metric',
      'joins',
    ]);
  });

  test('says what a file of counts alone lacks', async () => {
    const { build } = await made('Country,Year,Age,Sex,Deaths\nPeru,2000,All,Both,5\nPeru,2001,All,Both,6\n');
    expect((await build('/trend')).lead.text).toMatch(/has no rates.*World Population Prospects/);
  });
});

describe('the sentence', () => {
  const sentence = (first, second, differs) =>
    trendSentence(
      {
        segments: [first, second].map((value, index) => ({
          from: 2000 + 10 * index,
          to: 2010 + 10 * index,
          change: { value, lower: value - 1, upper: value + 1 },
          differs: index > 0 && differs,
        })),
      },
      'It',
      true,
    );

  test('claims no change whose interval holds zero, and so no turn', () => {
    expect(sentence(-3, 0.9, true)).toBe(
      'The trend changed pace around 2010. It fell by 3.0% a year from 2000 to 2010 and showed no clear change to 2020.',
    );
  });

  test('names no join between slopes that may be the same', () => {
    expect(sentence(-3, -2, false)).toMatch(/^No clear turn was found\./);
  });
});

describeWith('real data', '/trend in Norway', () => {
  test('fits every rate, on the chosen standard and ages', async () => {
    const { figures } = await open(
      ['Deaths_1x1', 'Population'].map((name) => realFile(`hmd/norway-${name}.txt`)),
    );
    for (const metric of [
      'Age-Standardized Rate',
      'Under-5 Mortality',
      'Adult Mortality',
      'Years of Life Lost',
    ]) {
      const [, { rows }] = await figures('/trend', { metric });
      expect(rows[0].aapc_upper, metric).toBeLessThan(0);
    }
    const [series] = await figures('/trend', { standard: 'ESP2013', age_group: '0-74' });
    expect(`${series.title} ${series.subtitle}`).toMatch(/0–74.*2013 European/);
    expect(series.notes.join()).toContain('weighted by its precision');
    expect((await figures('/trend', { age_group: '40' }))[0].title).toMatch(/^Death rate/);
  });
});
