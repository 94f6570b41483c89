// Groups, limits, periods of several years, partial years and years of weeks, on every page.
import { describe, expect, test } from 'vitest';
import { altText, describePoint, formatCell } from '../../src/charts/describe.ts';
import { carriedChoices } from '../../src/dashboard/define.ts';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { MortalityData } from '../../src/mortality/data.ts';
import { describeCells } from '../../src/mortality/describe-cells.ts';
import { tableFromRows } from '../../src/table/build.ts';
import { concatTables } from '../../src/table/reshape.ts';
import { render } from '../../src/web/templates.ts';
import { made } from '../support/mortality.ts';

/** A data set with these facts, from one CSV or from one for each value of `group`. */
async function withFacts(csv, facts) {
  const parts = [];
  let data;
  for (const [value, text] of typeof csv === 'string' ? [[undefined, csv]] : Object.entries(csv)) {
    ({ data } = await made(text));
    const { rowCount, columns } = data.contents.cells;
    const group = tableFromRows([{ name: 'group', type: 'text' }], Array(rowCount).fill([value ?? '']));
    parts.push({
      rowCount,
      columns: value ? [...group.columns, ...columns] : columns,
    });
  }
  const cells = concatTables(parts, 'shared');
  const { catalog } = await describeCells(data.runners.engine, cells, 'test', facts);
  return new MortalityData({ cells, catalog, provenance: { source: 'Test' }, caveats: [] }, data.runners);
}

function read(data, route, given = {}, others = new Map()) {
  const [page, params] = [DASHBOARD_PAGES.find((one) => one.route === route), new URLSearchParams(given)];
  const reading = page.read(data, params, carriedChoices(data, params, page), others);
  expect(reading.problems).toEqual([]);
  return reading;
}
const build = (...given) => read(...given).build();
const first = async (...given) => (await build(...given)).figures[0];
const column = ({ rows }, key) => rows.map((row) => row[key]);
const keys = ({ columns }) => columns.map(({ key }) => key);

const HEADER = 'country,year,sex,age,deaths,population';
/** Each row is a place, a year, its deaths and its population. */
const totals = (...rows) =>
  [
    HEADER,
    ...rows.map(([place, year, deaths, people = '']) => [place, year, 'Both', 'All ages', deaths, people]),
  ].join('\n');
const span = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const AGES = ['0', '1-4', ...span(1, 15).map((at) => `${5 * at}-${5 * at + 4}`), '80+'];
/** In each of two countries, every age has 1,000 people a year, times `scale(year)`. The last dies at 10%, and the others at 1%. */
const byAge = (years, scale = () => 1) =>
  [
    HEADER,
    ...['Peru', 'Chile'].flatMap((place) =>
      years.flatMap((year) =>
        AGES.map((age) => [
          place,
          year,
          'Both',
          age,
          (age === '80+' ? 100 : 10) * scale(year),
          1000 * scale(year),
        ]),
      ),
    ),
  ].join('\n');

describe('groups', () => {
  const years = span(2005, 2021);
  const grouped = (more = {}) =>
    withFacts(
      { All: byAge(years, () => 3), 1: byAge(years), 2: byAge(years, () => 2) },
      { groups: [{ key: 'group', label: 'Quintile', values: ['All', '1', '2'], ...more }] },
    );

  test('stand in every title, row, link and form', async () => {
    const data = await grouped();
    // Groups shows them all, whichever is chosen.
    for (const { route } of DASHBOARD_PAGES.filter((page) => page.route !== '/groups')) {
      const reading = read(data, route, { group: '2' });
      expect(reading.params.group).toBe('2');
      expect(
        reading.controls.filter(({ name }) => name === 'group'),
        route,
      ).toHaveLength(1);
      const content = await reading.build();
      for (const figure of content.figures) {
        expect(figure.title).toContain('Quintile: 2');
        expect(
          keys(figure)
            .filter((key) => key !== 'excess_adjusted' && key !== 'shape')
            .slice(-2),
        ).toEqual(['flags', 'group']);
        expect(column(figure, 'group').every((value) => value === '2')).toBe(true);
      }
      for (const text of [content.heading, content.figures[0] && content.lead?.text])
        if (text) expect(text).toContain('Quintile: 2');
      for (const [, href] of JSON.stringify(content).matchAll(/"href":"([^"]*\?[^"]*)"/g))
        expect(href).toContain('group=2');
    }
    // 17 ages of 20 deaths, and one of 200.
    expect(column(await first(data, '/oneAnalysis', { group: '2' }), 'deaths')[0]).toBe(540);
  });

  test('are a choice on Home', async () => {
    const mortality = await grouped();
    const reading = read(mortality, '/', { group: '1', year_from: 2010 });
    const form = render('partials/groups', {
      reading,
      mortality,
      carried: { dataset: 'a' },
      page: { route: '/' },
    });
    expect(form).toContain('<option value="1" selected>');
    expect(form).toMatch(/name="dataset" value="a".*name="year_from" value="2010"/s);
  });

  test('a total says so where it is a sum', async () => {
    const own = await first(await grouped(), '/oneAnalysis', { age_group: '80+' });
    expect(own.title).toMatch(/Quintile: all$/);
    expect(own.rows[0]).toMatchObject({ deaths: 300, flags: '', group: 'All' });
    const data = await grouped({ totalIsSum: true });
    const sum = await first(data, '/oneAnalysis', { age_group: '80+' });
    expect(sum.title).toContain('Quintile: all (sum of 2 groups)');
    expect(sum.rows[0].flags).toBe('derived');
    expect(sum.notes.join()).toContain('nobody is in two groups');
    expect(sum.notes.join()).not.toContain('complete set');
    expect((await first(data, '/oneAnalysis', { age_group: '80+', group: '1' })).rows[0].flags).toBe('');
  });

  test("one group alone is named, and is not set against everyone's population", async () => {
    const csv = `country,year,sex,age,deaths\n${span(2015, 2020)
      .map((year) => `Peru,${year},Both,All ages,${year < 2020 ? 100 : 150}`)
      .join('\n')}`;
    const others = new Map([['all', (await made(totals(['Peru', 2020, 1000, 100_000]))).data]]);
    const rateIn = async (data) => (await first(data, '/excessMap', {}, others)).rows[0].excess_rate;
    expect(await rateIn(await withFacts(csv, {}))).toBeCloseTo(50);

    const asian = await withFacts(
      { Asian: csv },
      { groups: [{ key: 'group', label: 'Race', values: ['Asian'] }] },
    );
    expect((await first(asian, '/oneAnalysis')).title).toContain('Race: Asian');
    expect(await rateIn(asian)).toBeNull();
    expect((await build(asian, '/causes')).lead.text).toMatch(/^This data set has no deaths by cause/);

    const limited = await withFacts(csv, { limitedTo: ['Race: Asian'] });
    const figure = await first(limited, '/oneAnalysis');
    expect(figure.subtitle).toContain('Race: Asian');
    expect(figure.notes.filter((note) => note.includes('Race: Asian'))).toHaveLength(1);
    expect(await rateIn(limited)).toBeNull();
  });
});

describe('periods of several years', () => {
  const spans = { 2016: 2014, 2019: 2017, 2022: 2020 };
  const spanned = () =>
    withFacts(
      byAge([2016, 2019, 2022], () => 3),
      { spans },
    );

  test('are named in full on every page', async () => {
    const data = await spanned();
    for (const { route } of DASHBOARD_PAGES) {
      const { figures, heading, lead, facts, headlines, about, coverage } = await build(data, route);
      const words = figures.map(({ title, subtitle, notes, chart, ranking }) => [
        title,
        subtitle,
        notes,
        ranking?.title,
        chart?.points.map((point) => describePoint(chart, point)),
      ]);
      const cards = headlines?.map(({ label, details }) => [label, details]);
      const text = JSON.stringify([words, heading, lead?.text, facts, cards, about, coverage]);
      expect(text, route).not.toMatch(/(?<!–)20(16|19|22)|in the year|that year/);
    }
  });

  test('are addressed by their last year or by both, and downloads have both', async () => {
    const data = await spanned();
    const reading = read(data, '/allAnalysis', { year: '2017-2019' });
    expect(reading.params.year).toBe(2019);
    expect(reading.controls.at(-1).options[1]).toEqual({ value: '2019', label: '2017–2019' });
    const figure = await first(data, '/oneAnalysis', { year_from: '2017-2019' });
    expect(keys(figure).at(-1)).toBe('year_from');
    expect(figure.rows[0]).toMatchObject({ year: 2019, year_from: 2017, deaths: 810 });
    expect(
      formatCell(
        2019,
        figure.columns.find(({ key }) => key === 'year'),
      ),
    ).toBe('2017–2019');
  });

  test('give people, and not person-years, as the population', async () => {
    const [rates, pyramid] = (await build(await spanned(), '/ages')).figures;
    expect(rates.rows[0]).toMatchObject({ deaths: 30, rate: 1000, population: 1000 });
    expect(pyramid.rows.at(-1).population).toBe(1000);
  });

  test('are refused where single years are needed', async () => {
    const data = await spanned();
    for (const route of ['/trend', '/forecast', '/surface', '/excess', '/excessMap']) {
      const { figures, lead } = await build(data, route);
      expect(figures).toEqual([]);
      expect(lead.text).toContain('periods of several years');
    }
  });

  test('beside single years are left out of fits, changes of counts and growth', async () => {
    const years = [2014, ...span(2015, 2021)];
    const data = await withFacts(
      byAge(years, (year) => (year === 2014 ? 5 : 1)),
      { spans: { 2014: 2010 } },
    );
    expect(column(await first(data, '/trend'), 'year')).toEqual(span(2015, 2021));
    expect((await first(data, '/surface', { show: 'change' })).rows[0].previous_year).toBe(2015);
    expect((await first(data, '/excess', { baseline_from: 2014 })).rows[0].expected).toBeCloseTo(270);
    const headlines = (await build(data, '/country')).figures.at(-1).rows;
    expect(headlines.find(({ metric }) => metric === 'deaths')).toMatchObject({
      change: 0,
      change_since: 2015,
    });
    expect((await first(data, '/oneAnalysis')).chart.incomparable).toBe(true);
    // The oldest group does not grow, so it has 1 ÷ 10% years left.
    expect((await first(data, '/lifeTable')).rows.at(-1).life_expectancy).toBeCloseTo(10);
  });
});

describe('a partial year', () => {
  const rows = ['Peru', 'Chile'].flatMap((place) =>
    span(2015, 2021).map((year) => [place, year, 100, 10_000]),
  );
  const partial = () =>
    withFacts(totals(...rows, ['Peru', 2022, 40], ['Chile', 2022, 100, 10_000]), {
      markedPartial: { 2022: ['PER'] },
    });

  test('is flagged and told apart, in its place and in sums of it', async () => {
    const data = await partial();
    const figure = await first(data, '/oneAnalysis', { country_code: 'PER' });
    expect(column(figure, 'flags').slice(-2)).toEqual(['', 'partial']);
    expect(figure.title).toContain('2022 is partial');
    expect(figure.chart.points.map((point) => point.partial).slice(-2)).toEqual([undefined, true]);
    expect(altText(figure)).toContain('2022: 40 deaths, partial year');
    const lastIn = async (country_code) => (await first(data, '/oneAnalysis', { country_code })).rows.at(-1);
    expect((await lastIn('CHL')).flags).toBe('');
    expect(await lastIn('WORLD')).toMatchObject({ deaths: 140, flags: expect.stringContaining('partial') });
  });

  test('is in no default, change or fit', async () => {
    const data = await partial();
    expect(data.catalog.openingYear).toBe(2021);
    expect(read(data, '/gap', { country1: 'PER', country2: 'PER' }).params).toMatchObject({
      year1: 2015,
      year2: 2021,
    });
    expect(read(data, '/excess').params.to).toBe('2021-12-31');
    expect((await first(data, '/compareCountries', { metric: 'Total Deaths' })).ranking.title).toBe(
      'In 2021',
    );
    const profile = await build(data, '/country', { country_code: 'PER', year: 2022 });
    expect(profile.heading).toBe('Peru in 2022 (partial)');
    expect(profile.figures.at(-1).rows).toMatchObject([{ value: 40, change: null, flags: 'partial' }]);
    const excess = await first(data, '/excessMap', { to: 2022 });
    expect(excess.rows.find((row) => row.country_code === 'PER')).toMatchObject({
      deaths: 200,
      flags: 'early-end',
    });
  });
});

describe('a table with no whole year', () => {
  const MONTHS = 'date,deaths\n2020-01-01,120\n2020-02-01,150\n2020-03-01,140\n2020-05-01,111\n';

  test.each(['/oneAnalysis', '/'])('has a chart of its months on %s', async (route) => {
    const { figures } = await (await made(MONTHS)).build(route);
    expect(figures.map(({ id }) => id)).toEqual(['periods']);
    expect(column(figures[0], 'deaths')).toEqual([120, 150, 140, null, 111]);
    expect(figures[0].rows[1]).toMatchObject({
      year: 2020,
      period: 2,
      unit: 'month',
      last_day: '2020-02-29',
    });
    expect(figures[0].rows[3].flags).toBe('no-data');
  });

  test('keeps its yearly downloads', async () => {
    const { unlisted } = await (await made(MONTHS)).build('/oneAnalysis');
    expect(unlisted.map(({ id }) => id)).toEqual(['deaths', 'rate']);
  });
});

test('the person-years of 53 weeks are people again in excess deaths per 100,000', async () => {
  const rows = span(2015, 2019).map((year) => ['Peru', year, 100, 100_000]);
  const periods = { units: ['week'], firstYear: 2015, lastYear: 2020, places: [], hasWholeYear: true };
  const lists = { longYears: {}, partialYears: {}, regroupedYears: {}, yearsOfWeeks: { 2020: ['PER'] } };
  // 36,525 people live 37,100 years in 371 days.
  const data = await withFacts(totals(...rows, ['Peru', 2020, 150, 37_100]), {
    periods: { ...periods, ...lists },
  });
  const [row] = (await first(data, '/excessMap')).rows;
  expect(row.population).toBeCloseTo(36_525);
  expect(row.excess_rate).toBeCloseTo(136.89);
});
