import { range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { withExcessDefaults } from '../../src/dashboard/excess/choice.ts';
import { deathsFigure, excessSentence } from '../../src/dashboard/excess/figures.ts';
import { excess } from '../../src/dashboard/excess/page.ts';
import { readExcess } from '../../src/dashboard/excess/read.ts';
import { made as loaded } from '../support/mortality.ts';

const made = (text, mapping) =>
  loaded(
    text
      .split('\n')
      .map((line, index) => `${line},${index ? 'All,Both' : 'Age,Sex'}`)
      .join('\n'),
    mapping,
  );

const LONG_YEARS = [2015, 2020];

/** Week w has 1,000 + w deaths in 2015, 10 more each year, and from 2020 on 100 more again. */
const weeks = (country, keeps = () => true) =>
  range(2015, 2022).flatMap((year) =>
    range(1, LONG_YEARS.includes(year) ? 54 : 53)
      .filter((week) => keeps(year, week))
      .map(
        (week) =>
          `${country},${year},${week},${1000 + Math.min(week, 52) + 10 * (year - 2015) + 100 * (year > 2019)}`,
      ),
  );
const weekly = (...countries) => made(['Country,Year,Week,Deaths', ...countries.flat()].join('\n'));
const yearly = (first, deaths, mapping) =>
  made(
    [
      'Country,Year,Deaths,Population',
      ...deaths.map((count, at) => `Norway,${first + at},${count},200000`),
    ].join('\n'),
    mapping,
  );
const reading = ({ data }, params) => excess.read(data, new URLSearchParams(params), {});
const totalOf = ({ figures }) => figures.find(({ id }) => id === 'running_total').rows.at(-1);

describe('one place', () => {
  test('has a row for each week, and its total under the three baselines', async () => {
    const content = await (await weekly(weeks('Norway'))).build('/excess');
    const { columns, rows, subtitle, notes } = content.figures[0];
    expect(columns.slice(0, 6).map(({ key }) => key)).toEqual(
      'year period deaths expected excess p_score'.split(' '),
    );
    expect(rows).toHaveLength(105);
    expect(rows[52]).toMatchObject({
      year: 2020,
      period: 53,
      deaths: 1202,
      expected: 1102,
      last_day: '2021-01-03',
    });
    expect(rows[0].p_score).toBeCloseTo(10_000 / 1051, 9);
    expect(subtitle).toContain('Baseline: trend of 2015–2019, carried on');
    expect(notes.join(' ')).toMatch(/Week 53 has.*The latest weeks may be incomplete/);
    expect(content.lead.text).toMatch(
      /^From 2020 to 2021, Norway had 10,500 more deaths than expected \(95% interval/,
    );
    // Held, 2021 gains 10 a week. Against the mean, 2020 gains 30 and 2021 gains 40.
    expect(content.totals.map(({ value }) => value)).toEqual(['+10,500', '+11,020', '+14,170']);
  });

  test('has a figure and a sentence apart from the page', async () => {
    const { data } = await weekly(weeks('Norway'));
    const context = { data, catalog: data.catalog, cause: 'All causes' };
    const values = withExcessDefaults(
      { age_group: 'All ages', gender: 'Both', baseline: 'trend' },
      data.catalog,
    );
    const { choice, place } = await readExcess('NOR', values, context);
    const shown = { ...context, place, estimate: place.estimates.trend, choice, name: 'Norway' };
    expect(excessSentence(shown)).toContain('10,500 more deaths');
    expect(deathsFigure(shown).rows).toHaveLength(105);
  });

  test('counts a week by its Thursday, and a month by its middle', async () => {
    const byWeek = await weekly(weeks('Norway'));
    const months = range(72).map((at) => `Norway,${2015 + Math.floor(at / 12)},${(at % 12) + 1},500`);
    const byMonth = await made(['Country,Year,Month,Deaths', ...months].join('\n'));
    const periods = async (set, from, to) =>
      (await set.figures('/excess', { from, to }))[0].rows.map(({ period }) => period);
    expect(await periods(byWeek, '2020-03-05', '2020-03-19')).toEqual([10, 11, 12]);
    expect(await periods(byWeek, '2020-03-06', '2020-03-18')).toEqual([11]);
    expect(await periods(byMonth, '2020-03-20', '2020-06-20')).toEqual([4, 5, 6]);
    expect(await periods(byMonth, '2020-01', '2020-02')).toEqual([1, 2]);
  });

  test('leaves a gap out of both sides, and says so', async () => {
    const content = await (await weekly(weeks('Norway', (year, week) => year !== 2020 || week !== 7))).build(
      '/excess',
    );
    expect(content.figures[0].rows[6]).toMatchObject({
      period: 7,
      expected: 1057,
      excess: null,
      flags: 'no-data',
    });
    expect(totalOf(content).excess).toBeCloseTo(10_400, 6);
    expect(content.lead.text).toContain('The total lacks 1 week');
  });

  test('passes over a week 53 that the calendar lacks', async () => {
    const content = await (await weekly(weeks('Norway'), 'Norway,2019,53,5')).build('/excess', {
      from: '2019-12-01',
    });
    expect(content.totals[0].value).toBe('+10,500');
    expect(content.figures.at(-1).rows[0].deaths).toBe(sum(content.figures[0].rows, ({ deaths }) => deaths));
    expect(content.figures.at(-1).rows[0].excess).toBeCloseTo(totalOf(content).excess, 6);
    expect(content.lead.text).toContain('The dates overlap the baseline years');
  });

  test('takes few degrees of freedom into its interval', async () => {
    const content = await (await yearly(2015, [101, 108, 120, 132, 139, 200])).build('/excess');
    // 50 ± 3.182 × √(10/3 × (1 + 1/5 + 9/10))
    expect(content.lead.text).toBe(
      'In 2020, Norway had 50 more deaths than expected (95% interval: 42 to 58), or 33.3% more.',
    );
  });

  test('warns of a trend that goes too far, and gives no total once it is below zero', async () => {
    const set = await yearly(2015, [500, 450, 400, 350, 300, ...Array(8).fill(300)]);
    expect((await set.build('/excess', { to: '2022' })).lead.text).toContain('moves the baseline by 63%');
    const { figures, lead, totals } = await set.build('/excess');
    expect(figures).toEqual([]);
    expect(lead.text).toContain('the trend falls below zero');
    expect(totals.map(({ value }) => value)).toEqual(['None', '+400', '−800']);
  });

  test('gives estimates no interval, says why, and keeps its columns', async () => {
    const set = await yearly(2015, [101, 108, 120, 132, 139, 200], { figures: 'estimated' });
    const { lead, figures } = await set.build('/excess');
    expect(lead.text).toMatch(
      /^In 2020, Norway had 50 more deaths than expected, or 33.3% more. .*a model's estimates/,
    );
    expect(figures[0].notes.join(' ')).toMatch(/No interval is given: a model's.*publisher's own model/);
    expect(figures[2].rows[0]).toMatchObject({ excess_lower: null, excess_sd: expect.any(Number) });
    expect(figures[0].subtitle).not.toContain('interval');
  });
});

describe('an address', () => {
  test.each([
    [1990, 34, {}, '2015 2019 2020-01-01 2023-12-31'],
    [1990, 34, { from: '2022-03-01' }, '2015 2019 2022-03-01 2023-12-31'],
    [1990, 34, { from: '2019-12-30' }, '2015 2019 2019-12-30 2023-12-31'],
    [1990, 34, { from: '2003' }, '1998 2002 2003-01-01 2007-12-31'],
    [1990, 34, { to: '2018-12-31' }, '2013 2017 2018-01-01 2018-12-31'],
    [1990, 34, { baseline_to: '2016' }, '2012 2016 2017-01-01 2023-12-31'],
    [1990, 34, { baseline_from: '2010' }, '2010 2019 2020-01-01 2023-12-31'],
    [1990, 21, {}, '2005 2009 2010-01-01 2010-12-31'],
    [2018, 6, {}, '2018 2019 2020-01-01 2023-12-31'],
    [2021, 4, {}, '2021 2023 2024-01-01 2024-12-31'],
  ])('on years from %i, %i of them, with %o, takes %s', async (first, count, params, wanted) => {
    const { baseline_from, baseline_to, from, to } = reading(
      await yearly(first, Array(count).fill(900)),
      params,
    ).params;
    expect([baseline_from, baseline_to, from, to].join(' ')).toBe(wanted);
  });

  test.each([
    [{ from: '2020-02-30' }, /^from: Give a date/],
    [{ from: '2021-01-01', to: '2020-01-01' }, /^to: .* is before the start/],
    [{ from: '2030-01-01' }, /^from: The data set has nothing/],
    [{ baseline_from: '2019', baseline_to: '2015' }, /^baseline_to: .* is before the start/],
    [{ baseline_from: '1990', baseline_to: '1995' }, /^baseline_to: The data set has nothing/],
    [{ baseline: 'spline' }, /Choose from trend, held, mean/],
  ])('with %o is refused', async (params, message) => {
    const { problems } = reading(await yearly(2015, Array(8).fill(900)), params);
    expect(problems.map((problem) => problem.message)).toEqual([expect.stringMatching(message)]);
  });
});

describe('the map', () => {
  test('ranks only the places that are complete, and gives the reason for each other', async () => {
    const set = await weekly(
      weeks('Norway'),
      weeks('Sweden'),
      weeks('Chile', (year, week) => year < 2021 || week <= 10),
      weeks('Peru', (year) => year >= 2018),
      weeks('Fiji', (year) => year >= 2020),
      weeks('Malta', (year, week) => year !== 2020 || week > 6),
      weeks('Japan', (year, week) => year !== 2021 || week < 9 || week > 14),
    );
    const { figures, lead, totals } = await set.build('/excessMap', { to: '2021-12-31' });
    const [{ rows, columns, ranking, chart }] = figures;
    expect(columns.slice(0, 5).map(({ key }) => key)).toEqual(
      'country_code country_name excess excess_sd p_score'.split(' '),
    );
    expect(
      rows.map((row) => [row.country_code, row.rank ?? row.incomplete, row.excess && Math.round(row.excess)]),
    ).toEqual([
      ['NOR', 1, 10_500],
      ['SWE', 2, 10_500],
      ['CHL', 'ends in week 10 of 2021', 6300],
      ['FJI', 'no figures for 2015–2019', null],
      ['JPN', 'lacks 6 weeks', 9900],
      ['MLT', 'starts in week 7 of 2020', 9900],
      ['PER', 'baseline of 2 years', 10_500],
    ]);
    expect(rows.map(({ flags }) => flags)).toEqual([
      '',
      '',
      'early-end',
      'no-baseline',
      'missing-periods',
      'late-start',
      'short-baseline interval-few-years',
    ]);
    expect(ranking.entries.map(({ label }) => label)).toEqual(['Norway', 'Sweden']);
    expect(lead.link.href).toContain('to=2020-12-31');
    expect(chart.points.filter(({ y, unreliable }) => y !== null && !unreliable)).toHaveLength(2);
    expect(lead.text).toContain('the 2 countries that can be ranked had 21,000 more deaths');
    expect(totals.map(({ value }) => value)).toEqual(['+21,000', '+22,040', '+28,340']);
  });

  test('ends by default where three places in four do', async () => {
    const until = (country, last) =>
      weeks(country, (year, week) => year < 2020 || (year === 2020 && week <= last));
    const set = await weekly(until('Norway', 40), until('Sweden', 30), until('Chile', 20), until('Peru', 5));
    const { defaults, figures } = await set.build('/excessMap');
    expect(defaults).toEqual({ to: '2020-05-17' });
    expect(figures[0].ranking.unranked.map(({ label }) => label)).toEqual(['Peru']);
  });

  test("takes the data set's own population, over the whole span", async () => {
    const set = await yearly(2015, [100, 100, 100, 100, 100, 130, 150]);
    const [{ rows, subtitle }] = await set.figures('/excessMap', { show: 'excess_rate' });
    expect(rows[0]).toMatchObject({ excess: 80, excess_rate: 40, population: 200_000 });
    expect(subtitle).toContain('over the whole span');
  });
});

test.each([
  ['Country,Year,Rate\nNorway,2018,5\nNorway,2019,5\nNorway,2020,5', 'no counts of deaths'],
  [
    'Country,Year,Deaths\nNorway,1990,5\nNorway,2000,5\nNorway,2010,5',
    '3 years that do not follow each other',
  ],
  ['Country,Year,Deaths\nNorway,2020,5', 'figures for 1 past year'],
])('an unsuitable data set says what it lacks, and who has it', async (file, lacking) => {
  const set = await made(file.replace('Rate', 'Death rate per 100000'));
  for (const route of ['/excess', '/excessMap'])
    expect((await set.build(route)).lead.text).toMatch(
      new RegExp(`^This data set has ${lacking}.*World Mortality Dataset`),
    );
});
