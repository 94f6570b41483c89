import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { figureCsv, figureJson } from '../../src/charts/export.ts';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { MortalityData } from '../../src/mortality/data.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

const csv = (rows) =>
  `Country,Year,Age,Sex,Deaths,Population\n${rows.map((row) => `${row.join()}\n`).join('')}`;
const totals = (deaths, years = [2020]) =>
  csv(
    Object.entries(deaths).flatMap(([place, n]) =>
      years.map((year) => [place, year, 'All', 'Both', n, 1000]),
    ),
  );
const read = (data, route, params = {}) =>
  DASHBOARD_PAGES.find((page) => page.route === route).read(data, new URLSearchParams(params), {});
const download = (figure) => JSON.parse([...figureJson(figure)].join(''));
const names = ({ chart }) => chart.points.map(({ x }) => x);
const control = (reading, name) => reading.controls.find((one) => one.name === name);

describe('the kind of figure', () => {
  test('counts say so, and get the note on few deaths', async () => {
    const [, rate] = await (await made(totals({ Peru: 5 }), { figures: 'counted' })).figures('/oneAnalysis');
    expect(rate.title).toBe('Crude death rate in Peru: both sexes, all ages, 2020');
    expect(rate.subtitle).toContain('From counted figures');
    expect(rate.notes).toEqual([
      'Rates built on fewer than 20 deaths are unstable: 2020.',
      expect.stringContaining('95% confidence intervals'),
    ]);
  });

  test('estimates say so in the title, the notes and each row, and do not get it', async () => {
    const [, rate] = await (await made(totals({ Peru: 5 }), { figures: 'estimated' })).figures(
      '/oneAnalysis',
    );
    expect(download(rate)).toMatchObject({
      title: expect.stringMatching(/\(estimates\)$/),
      notes: [
        'These are estimates, not counts of registered deaths.',
        'There are so few deaths that their rounding to whole people can move the result far: 2020.',
      ],
      rows: [{ figure_kind: 'estimated' }],
    });
  });

  test('the new columns follow the warning', async () => {
    const { data, figures } = await made(totals({ Peru: 5 }));
    data.contents.provenance.warning = 'Synthetic';
    const [deaths] = await figures('/oneAnalysis');
    expect([...figureCsv(deaths)][0]).toBe(
      'country_code,country_name,year,age_group,gender,deaths,rate,warning,figure_kind,place_kind,rate_lower,rate_upper,flags\n',
    );
  });

  test('projections are marked, and are not what Home or a ranking opens with', async () => {
    const { data } = await made(totals({ Peru: 50, Chad: 70 }, [2020, 2021, 2022]), { figures: 'estimated' });
    const catalog = { ...data.catalog, projectedFrom: 2022, openingYear: 2021 };
    const build = (route, params) =>
      read(new MortalityData({ ...data.contents, catalog }, data.runners), route, params).build();
    const [lines] = (await build('/compareCountries')).figures;
    expect(lines.title).toMatch(/\(estimates, projected from 2022\)$/);
    expect(lines.chart.points.slice(0, 3).map(({ projected }) => projected)).toEqual([false, false, true]);
    expect(lines.rows.slice(1, 3).map((row) => row.figure_kind)).toEqual(['estimated', 'projected']);
    expect(lines.ranking.title).toBe('In 2021');
    expect((await build('/allAnalysis', { year: 2022 })).figures[0].title).toMatch(/2022 \(projection\)$/);
    expect((await build('/')).facts[0]).toEqual({
      value: '120',
      label: 'estimated deaths in 2 countries combined in 2021',
    });
  });
});

describe('places', () => {
  const WITH_WORLD = totals({ World: 900, Peru: 50, Chad: 70 });

  test('the World is no bar among countries, but stays in the download', async () => {
    const { figures } = await made(WITH_WORLD);
    const [all] = await figures('/allAnalysis');
    expect(names(all)).toEqual(['Chad', 'Peru']);
    expect(download(all).rows.map((row) => row.place_kind)).toEqual(['group', 'country', 'country']);
    expect(names((await figures('/allAnalysis', { top: 1 }))[0])).toEqual(['Chad']);
    expect((await figures('/map'))[0].ranking.entries.map(({ label }) => label)).toEqual(['Chad', 'Peru']);
  });

  test('counties are ranked', async () => {
    const { figures } = await made(totals({ Kent: 5, Devon: 7 }));
    expect(names((await figures('/allAnalysis'))[0])).toEqual(['Devon', 'Kent']);
  });

  test("Home and WORLD give the publisher's World, listed apart from the countries", async () => {
    const { build, cell, data } = await made(WITH_WORLD);
    expect((await build('/')).facts[0].value).toBe('900');
    expect((await cell({ country_code: 'WORLD' }, 2020)).deaths).toBe(900);
    const { options, groups } = control(read(data, '/oneAnalysis'), 'country_code');
    expect(options.map(({ value }) => value)).toEqual(['TCD', 'PER']);
    expect(groups).toMatchObject([{ label: 'World and regions', options: [{ label: 'World' }] }]);
  });

  test('Home says why each place is left out of the countries combined', async () => {
    const content = `${totals({ Peru: 50, Chad: 70, Africa: 99 }, [2019, 2020])}Mali,2020,All,Both,5,1000\n`;
    const deaths = (await (await made(content)).figures('/')).find(({ id }) => id === 'deaths');
    expect(deaths.rows.map((row) => row.deaths)).toEqual([120, 120]);
    expect(deaths.notes).toEqual([
      'Only countries are added up, which leaves out Africa.',
      'Left out, as not there in every year: Mali.',
    ]);
  });

  test('a sum says how many countries it covers', async () => {
    const [deaths] = await (await made(totals({ Peru: 50, Chad: 70 }))).figures('/oneAnalysis', {
      country_code: 'WORLD',
    });
    expect(deaths.rows[0].deaths).toBe(120);
    expect(deaths.title).toMatch(/the world \(sum of 2 of \d+ countries\)/);
    expect(deaths.notes).toEqual([expect.stringContaining('sum of the 2 countries')]);
  });
});

/** Single ages to 100+, with a rate that doubles every eight years. */
const singleAges = (place, year, people, level = 1) =>
  range(101).map((age) => [
    place,
    year,
    age === 100 ? '100+' : age,
    'Both',
    Math.ceil(people * level * 1e-4 * 2 ** (age / 8)),
    people,
  ]);

describe('many years and ages', () => {
  test('year_from and year_to keep the years between them, and refuse a span with none', async () => {
    const { figures, data } = await made(totals({ Peru: 5 }, range(1950, 2021, 10)), { figures: 'counted' });
    const [, rate] = await figures('/oneAnalysis', { year_from: 1965, year_to: 2000 });
    expect(rate.rows.map(({ year }) => year)).toEqual([1970, 1980, 1990, 2000]);
    expect(rate.notes).toEqual([
      expect.stringMatching(/unstable: 1970–2000\.$/),
      expect.stringContaining('95%'),
    ]);
    expect(read(data, '/compareCountries', { year_from: 2000, year_to: 1990 }).problems).toMatchObject([
      { name: 'year_from' },
    ]);
  });

  test('a refused range of ages names those that would work', async () => {
    const { data } = await made(
      csv(['0-14', '15-64', '65+'].map((age) => ['Peru', 2020, age, 'Both', 5, 100])),
    );
    expect(read(data, '/oneAnalysis', { age_group: '0-49' }).problems[0].message).toMatch(
      /0-14( years)? and 0-64 years would work/,
    );
  });

  test('five-year groups come first, and the gap has 22 bars for its 101 rows', async () => {
    const { data, figures } = await made(
      csv([...singleAges('Peru', 2020, 1e5), ...singleAges('Chad', 2020, 1e5, 1.5)]),
    );
    const { options } = control(read(data, '/oneAnalysis'), 'age_group');
    expect(options.slice(0, 3).map(({ value }) => value)).toEqual(['All ages', '0-4 years', '5-9 years']);
    const [{ rows, chart }] = await figures('/gap');
    expect([rows.length, chart.points.length]).toEqual([101, 22]);
    expect(chart.points[2].y).toBeCloseTo(
      rows.slice(5, 10).reduce((sum, row) => sum + row.contribution, 0),
      12,
    );
  });

  test('Home leaves out a life expectancy that rests on a few rounded deaths', async () => {
    const rows = [2000, 2020].flatMap((year) => [
      ...singleAges('Peru', year, 1e5),
      ...singleAges('Chad', year, 1e5, 1.5),
      ...singleAges('Tuvalu', year, 100),
    ]);
    const { facts, figures } = await (await made(csv(rows), { figures: 'estimated' })).build('/');
    expect(facts.at(-1).label).toBe('the lowest in 2020, in Chad, tiny populations aside');
    expect(figures.at(-1).notes.join()).toMatch(/of 2 countries.*too few deaths to tell: Tuvalu/);
  });
});

test('an open group at 80 is explained in the life table, and its bias noted for a standardized rate', async () => {
  const rows = [2010, 2020].flatMap((year) =>
    range(0, 85, 5).map((age) => {
      const people = year === 2020 ? 15_000 : 10_000;
      return [
        'Peru',
        year,
        age === 80 ? '80+' : `${age}-${age + 4}`,
        'Both',
        people / (age === 80 ? 10 : 100),
        people,
      ];
    }),
  );
  const { figures } = await made(csv(rows));
  // 10 × exp(−0.095 × ln(1.5) ÷ 10 × 0.1^−1.4)
  expect((await figures('/lifeTable'))[0].notes.join()).toMatch(/gives 10\.00 years.*that is 9\.08/);
  expect((await figures('/map', { metric: 'Age-Standardized Rate' }))[0].notes.join()).toContain(
    'one group from 80',
  );
});

describeWith('real data', 'a file of standardized rates alone', () => {
  test("shows them as the publisher's, and says why other pages are empty", async () => {
    const { figures } = await open([realFile('causes/gbd-2019-england.csv')]);
    for (const route of ['/', '/oneAnalysis', '/allAnalysis', '/compareCountries', '/map']) {
      expect(await figures(route)).toMatchObject([
        {
          title: expect.stringMatching(/^Age-standardized/),
          subtitle: expect.stringContaining("publisher's own"),
        },
      ]);
    }
    for (const route of ['/ages', '/lifeTable', '/gap'])
      expect((await figures(route))[0].notes.join()).toContain("only the publisher's age-standardized rates");
  });
});
