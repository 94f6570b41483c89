import { range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { altText } from '../../src/charts/describe.ts';
import { figureCsv } from '../../src/charts/export.ts';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { MortalityData } from '../../src/mortality/data.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

/** Deaths among 200,000 people, by year. */
const fileOf = (years) =>
  `country,year,age,sex,cause,deaths,population\n${Object.entries(years)
    .flatMap(([year, causes]) =>
      Object.entries(causes).map(([cause, n]) => `Norway,${year},All ages,Both,${cause},${n},200000`),
    )
    .join('\n')}\n`;
const pageOf = async (causes, mapping) => (await made(fileOf({ 2000: causes }), mapping)).build('/causes');
const near = (value) => (typeof value === 'number' ? Number(value.toFixed(6)) : value);
const cells = ({ rows }, ...keys) => rows.map((row) => keys.map((key) => near(row[key])));
const notesOf = ({ notes }) => notes.join(' ');

function withLevels({ contents, runners, catalog }, causeLevels) {
  const data = new MortalityData({ ...contents, catalog: { ...catalog, causeLevels } }, runners);
  return (params, route = '/causes') =>
    DASHBOARD_PAGES.find((page) => page.route === route).read(data, new URLSearchParams(params), {});
}

describe('the ranking', () => {
  test('has rates and shares, and the remainder last', async () => {
    const { figures, lead } = await pageOf({ 'All causes': 1000, Cancer: 300, Heart: 400, Stroke: 50 });
    expect(cells(figures[0], 'cause', 'deaths', 'rate', 'share', 'rank')).toEqual([
      ['Heart', 400, 200, 40, 1],
      ['Cancer', 300, 150, 30, 2],
      ['Stroke', 50, 25, 5, 3],
      ['Other causes', 250, 125, 25, null],
    ]);
    expect([...figureCsv(figures[0])].join('')).toMatch(/^cause,deaths,rate,share,/);
    expect(figures[0].title).toBe('Crude death rate by cause in Norway: both sexes, all ages, 2000');
    expect(lead.text).toMatch(/^The leading cause of death .* was “Heart”, with 40.0% of all deaths\.$/);
    expect(notesOf(figures[0])).toContain('only that was checked');
    expect(figures).toHaveLength(1);
  });

  test("a missing cause is not zero, equal causes share a rank, and a file's own other causes join the remainder", async () => {
    const given = { 'All causes': 1000, A: 100, B: 100, C: '', D: 0, 'Other Causes': 500 };
    const { figures, lead } = await pageOf(given);
    expect(cells(figures[0], 'cause', 'deaths', 'share', 'rank')).toEqual([
      ['A', 100, 10, 1],
      ['B', 100, 10, 1],
      ['D', 0, 0, null],
      ['C', null, null, null],
      ['Other causes', 800, 80, null],
    ]);
    expect(notesOf(figures[0])).toContain('No figure is given for “C”');
    expect(lead.text).toMatch(
      /^The largest of the causes, as far as they have figures, .* a tie of “A” and “B”/,
    );
  });

  test('causes that exceed the whole in any year get no shares and no remainder', async () => {
    const years = {
      2000: { 'All causes': 100, Cancer: 70, Lung: 40 },
      2001: { 'All causes': 100, Cancer: 50, Lung: 20 },
    };
    const { figures, lead } = await (await made(fileOf(years))).build('/causes', { year: 2001 });
    expect(cells(figures[0], 'cause', 'share')).toEqual([
      ['Cancer', null],
      ['Lung', null],
    ]);
    expect(lead.text).toMatch(/overlap: in Norway in 2000 .* 110 deaths, and all causes to 100/);
  });

  test('rounding excuses estimates, and not counts', async () => {
    const given = { 'All causes': 100, A: 51, B: 50 };
    const sharesOf = async (figures) => cells((await pageOf(given, { figures })).figures[0], 'share').flat();
    expect(await sharesOf('estimated')).toEqual([51, 50]);
    expect(await sharesOf('counted')).toEqual([null, null]);
  });

  test('a year with no deaths has no shares', async () => {
    const { figures, lead } = await pageOf({ 'All causes': 0, A: 0, B: 0 });
    expect(cells(figures[0], 'share', 'rank').flat()).toEqual([null, null, null, null]);
    expect(lead.text).toBe('Nobody died, so there are no shares.');
  });

  test('ranks follow the years', async () => {
    const years = { 2000: { A: 5, B: 9, C: '' }, 2001: { A: 7, B: 6, C: 8 } };
    const [, ranks] = await (await made(fileOf(years))).figures('/causes');
    expect(ranks.chart.points.map(({ series, x, y }) => `${series} ${x} ${y}`)).toEqual([
      'C 2000 null',
      'C 2001 1',
      'A 2000 2',
      'A 2001 2',
      'B 2000 1',
      'B 2001 3',
    ]);
    expect(notesOf(ranks)).toContain('Some years have no figure for “C”');
  });

  test('a region is the sum of its countries', async () => {
    const rows = ['Norway,All causes,10', 'Norway,A,4', 'Sweden,All causes,30', 'Sweden,A,6'];
    const { figures } = await made(
      `year,age,sex,country,cause,deaths\n${rows.map((row) => `2000,All ages,Both,${row}\n`).join('')}`,
    );
    expect(cells((await figures('/causes', { country_code: 'WORLD' }))[0], 'deaths', 'share')).toEqual([
      [10, 25],
      [30, 75],
    ]);
  });
});

test('a hierarchy is shown one level at a time', async () => {
  const given = { 'All causes': 100, Disease: 80, Injury: 20, Lung: 10, Heart: 30, 'Total cancers': 25 };
  const read = withLevels((await made(fileOf({ 2000: given }))).data, {
    Disease: { level: 1, parent: 'All causes' },
    Injury: { level: 1, parent: 'All causes' },
    Cancer: { level: 2, parent: 'Disease' },
    Heart: { level: 2, parent: 'Disease' },
    Lung: { level: 3, parent: 'Cancer' },
  });
  const at = async (level) => (await read({ level }).build()).figures[0];
  expect(cells(await at(1), 'cause', 'share').join(' ')).toBe('Disease,80 Injury,20');
  expect(cells(await at(''), 'cause', 'share').join(' ')).toBe('Heart,30 Injury,20 Other causes,50');
  expect(cells(await at(3), 'cause', 'share').join(' ')).toBe('Heart,30 Injury,20 Lung,10 Other causes,40');
  expect(notesOf(await at(3))).toMatch(/outside the hierarchy .* “Total cancers”/);
  expect(read({ level: 4 }).problems[0].message).toContain('Choose from 1, 2, 3');
});

test('with no row for all causes, pages ask, and Home headlines no one cause', async () => {
  const file = fileOf({ 2000: { Asthma: 10, Heart: 30 } });
  const { build } = await made(file);
  for (const route of ['/', '/causes', '/gap'])
    expect((await build(route)).lead.text).toContain('its owner can state that');
  const home = await build('/');
  expect(home.facts).toBeUndefined();
  expect(home.figures.map(({ title }) => title).join()).not.toMatch(/Asthma|Heart/);
  expect(cells(home.figures[0], 'cause', 'share').join(' ')).toBe('Heart, Asthma,');
  const [complete] = await (await made(file, { causes: 'complete' })).figures('/causes');
  expect(cells(complete, 'share').flat()).toEqual([75, 25]);
});

test('a data set with no causes says so, and names a source', async () => {
  const { build } = await made('country,year,age,sex,deaths\nNorway,2000,All ages,Both,5\n');
  expect(await build('/causes')).toMatchObject({
    figures: [],
    lead: { text: expect.stringMatching(/no deaths by cause.*GBD/) },
  });
});

describe('by age', () => {
  const AGES = range(0, 91);
  const deathsAt = (age) => 10 * Math.round(10 + 4 * Math.exp(age / 14));
  /** A is a fifth of the deaths in 2000 and doubles by 2001. B is three tenths of them, and stays. */
  const byAge = (extra = () => []) =>
    `country,year,sex,age,cause,deaths,population\n${AGES.flatMap((age) =>
      [2000, 2001].flatMap((year) => {
        const [base, a] = [deathsAt(age) / 10, year === 2000 ? 2 : 4];
        return [['All causes', (8 + a) * base], ['A', a * base], ['B', 3 * base], ...extra(year, base)].map(
          ([cause, deaths]) => `Norway,${year},Both,${age === 90 ? '90+' : age},${cause},${deaths},200000\n`,
        );
      }),
    ).join('')}`;

  test('shares are pooled five years to a bar, and the gap goes to the cause that changed', async () => {
    const { build, figures } = await made(byAge());
    const [, ages] = await figures('/causes', { year: 2000 });
    expect(ages.rows).toHaveLength(3 * 91);
    const bar = ages.chart.points.filter(({ x }) => x === '40–44 years');
    expect(bar.map(({ series, y }) => [series, near(y)]).sort()).toEqual([
      ['A', 20],
      ['All the rest', 50],
      ['B', 30],
    ]);
    const { lead, figures: found } = await build('/gap');
    const [gap, causes, both] = found;
    const total = sum(gap.rows, (row) => row.contribution);
    expect(found.map(({ id }) => id)).toEqual(['gap', 'causes', 'causes_by_age']);
    expect(total).toBeLessThan(-1);
    expect(cells(causes, 'cause', 'contribution')).toEqual([
      ['A', near(total)],
      ['B', 0],
    ]);
    expect([...figureCsv(causes)].join('')).toMatch(/^cause,contribution,/);
    expect(sum(both.rows, (row) => row.contribution)).toBeCloseTo(total, 9);
    expect(lead.text).toContain('Of the causes, “A” mattered most');
  });

  test('a cause that one side lacks has no part of the gap', async () => {
    const { figures } = await made(byAge((year, base) => (year === 2001 ? [['New', base]] : [])));
    const [, causes] = await figures('/gap');
    expect(causes.rows.find(({ cause }) => cause === 'New').contribution).toBeNull();
    expect(notesOf(causes)).toContain('no figure for “New”');
  });

  test('rates with no counts are standardized so that a cause with a fifth at each age has a fifth of all', async () => {
    const rates = byAge().replace('deaths,population', 'rate per 100000').replaceAll(',200000', '');
    const [ranking, ages] = await (await made(rates)).figures('/causes', { year: 2000 });
    expect(ranking.title).toMatch(/^Age-standardized death rate by cause/);
    expect(cells(ranking, 'cause', 'share').join(' ')).toBe('B,30 A,20 Other causes,50');
    expect(notesOf(ages)).toContain('every fifth age');
  });

  test('among complete causes, one with no row had no deaths', async () => {
    const file = byAge((year, base) => (year === 2001 ? [['New', base]] : []))
      .replace(/.*,All causes,.*\n/g, '')
      .replace(/.*,Both,\d,B,.*\n/g, '');
    const { figures } = await made(file, { causes: 'complete' });
    const [ranking] = await figures('/causes', { year: 2000 });
    const fromTen = sum(AGES.slice(10), (age) => (3 * deathsAt(age)) / 10);
    expect(cells(ranking, 'cause', 'deaths')).toEqual([
      ['B', fromTen],
      ['A', sum(AGES, deathsAt) / 5],
      ['New', 0],
    ]);
    const [, causes] = await figures('/gap');
    expect(cells(causes, 'cause').flat()).toEqual(['A', 'New', 'B']);
    expect(causes.rows[0].contribution / causes.rows[1].contribution).toBeCloseTo(2, 9);
  });

  test('overlapping causes share no gap', async () => {
    const { build } = await made(byAge((_, base) => [['A and B', 6 * base]]));
    const { lead, figures } = await build('/gap');
    expect(figures[1].rows).toEqual([]);
    expect(lead.text).toContain('cannot be shared among causes. The causes overlap');
    expect((await build('/causes')).figures.map(({ id }) => id)).toEqual(['causes', 'ranks']);
  });
});

function isSound(value) {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value === 'string') return !/NaN|Infinity|∞|undefined|null/.test(value);
  return Object.values(value ?? {}).every(isSound);
}

describeWith('real data', "publishers' files", () => {
  const opened = (file, mapping) => open([realFile(file)], mapping);

  test("GBD's standardized rates are titled so, and add up to England's", async () => {
    const { data, figures } = await opened('causes/gbd-2019-england.csv');
    const country_code = data.catalog.places.find(({ name }) => name === 'England').code;
    const [ranking] = await figures('/causes', { country_code, year: 2019 });
    expect(ranking.title).toMatch(/^Age-standardized death rate by cause in England/);
    expect(sum(ranking.rows, (row) => row.standardized_rate)).toBeCloseTo(455.04, 2);
    expect(sum(ranking.rows, (row) => row.share)).toBeCloseTo(100, 3);
    expect(ranking.rows.filter((row) => row.rate !== null || row.cause === 'Other causes')).toEqual([]);
  });

  test("NCHS's counts give the shares, beside its age-adjusted rates", async () => {
    const [ranking] = await (await opened('causes/nchs-leading-causes.csv')).figures('/causes', {
      country_code: 'United States',
      year: 2017,
    });
    expect(ranking.title).toMatch(/^Deaths by cause in the United States/);
    expect(ranking.rows[0]).toMatchObject({ deaths: 647_457, rate: null, standardized_rate: 165 });
    expect(ranking.rows[0].share).toBeCloseTo(23.01, 2);
    expect(sum(ranking.rows, (row) => row.deaths)).toBe(2_813_503);
    expect(sum(ranking.rows, (row) => row.standardized_rate)).toBeCloseTo(731.9, 6);
  });

  test('US males lost 2.1 years from 2019 to 2020, most of it to the special codes', async () => {
    const { build } = await opened('causes/us-rates-by-cause.csv', { causes: 'complete' });
    const { lead, figures } = await build('/gap', { year1: 2019, year2: 2020, gender: 'Male' });
    const parts = figures[1].rows.map((row) => row.contribution);
    expect(parts).toHaveLength(18);
    for (const [found, expected] of [
      [sum(parts), -2.101],
      [parts[0], -1.287],
      [parts[1], -0.398],
    ])
      expect(found).toBeCloseTo(expected, 2);
    expect(lead.text).toContain('“Special codes (U00-U99)” mattered most, with 1.3 years');
  });

  test.each([
    ['causes/gbd-2019-england.csv'],
    ['causes/nchs-leading-causes.csv'],
    ['causes/us-rates-by-cause.csv', { columns: { place: '' } }],
    ['causes/us-rates-by-cause.csv', { causes: 'complete' }],
    ['exports/gbd-2016-names.csv'],
    ['exports/gbd-2019-ids.csv'],
    ['exports/who-gbr-males.csv'],
    ['exports/cdc-wonder.txt', { columns: { place: '2013 Urbanization' } }],
    ['exports/hmd-canada-Mx_5x1.txt'],
  ])('every place of %s %o has no NaN, Infinity or failure, and parts that add up', async (file, mapping) => {
    const { data, build } = await opened(file, mapping);
    const { places, sums, years, genders, ages, causes } = data.catalog;
    const codes = [...places, ...sums].map(({ code }) => code);
    for (const turn of range(causes.length > 1 ? Math.max(codes.length, 8) : 1)) {
      const pick = (list, step = 0) => list[(turn + step) % list.length];
      const [country_code, year, gender] = [pick(codes), pick(years), pick(genders)];
      const age = turn % 2 ? { age_group: pick(ages, 6 * turn).label } : {};
      const pages = await Promise.all([
        build('/causes', { country_code, year, gender, ...age }),
        build('/gap', {
          country1: country_code,
          year1: year,
          country2: pick(codes, 1),
          year2: pick(years, 1),
          gender,
        }),
        ...(turn === 0 ? [build('/')] : []),
      ]);
      const texts = pages.flatMap(({ figures }) => figures.filter(({ chart }) => chart).map(altText));
      expect(isSound([pages, texts]), `${country_code} ${year}`).toBe(true);
      const [ranking] = pages[0].figures;
      expect(ranking?.rows.length > 0).toBe(causes.length > 1);
      if (causes.length > 1 && causes[0] === 'All causes')
        expect(
          sum(ranking.rows, (row) => row.share),
          notesOf(ranking),
        ).toBeCloseTo(100, 1);
      const [gap, byCause] = pages[1].figures.map(({ rows }) => sum(rows, (row) => row.contribution));
      expect(byCause ?? gap).toBeCloseTo(gap, 6);
    }
  });
});
