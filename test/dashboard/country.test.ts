import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { describePoint } from '../../src/charts/describe.ts';
import { country } from '../../src/dashboard/country/page.ts';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { formatInterval, ordinal } from '../../src/format.ts';
import { MortalityData } from '../../src/mortality/data.ts';
import { made } from '../support/mortality.ts';

const csv = (header, rows) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;
const byAge = (rows) => csv('Country,Year,Age,Sex,Deaths,Population', rows);
const AGES = range(0, 100, 5).map((from) => (from === 95 ? '95+' : `${from}-${from + 4}`));

/** One rate at every age, which is then the standardized rate too, and leaves about 1 ÷ rate years to live. */
const flat = (place, year, rate, { people = 1e5, sex = 'Both' } = {}) =>
  AGES.map((age) => [place, year, age, sex, rate * people, people]);
const counts = (rows) =>
  csv(
    'Country,Year,Age,Sex,Deaths',
    rows.map(([place, year, deaths]) => [place, year, 'All', 'Both', deaths]),
  );
const COUNTED = { figures: 'counted' };
const ESTIMATED = { figures: 'estimated' };

const profileOf = (set, country_code, params) => set.build('/country', { country_code, ...params });
const card = ({ headlines }, label) => headlines.find((one) => one.label === label);
const standardized = (content) => card(content, 'Age-standardized death rate');
const lines = ({ figures }) => [...new Set(figures[0].chart.points.map(({ series }) => series))];

const FIVE = byAge([
  ...Object.entries({ Peru: 0.02, Chile: 0.03, Brazil: 0.03, Chad: 0.05, Mali: 0.06 }).flatMap(
    ([place, rate]) => [...flat(place, 2000, 0.08), ...flat(place, 2010, 0.04), ...flat(place, 2020, rate)],
  ),
]);

describe('headlines', () => {
  test('a rank is from the nearer end, out of a stated number, and a change is over ten years', async () => {
    const set = await made(FIVE, ESTIMATED);
    const details = async (code, params) => standardized(await profileOf(set, code, params)).details;
    expect(await details('PER')).toEqual(['Lowest of 5 countries', 'Down 50.0% since 2010']);
    expect(await details('CHL')).toEqual(['Joint 2nd lowest of 5 countries', 'Down 25.0% since 2010']);
    expect(await details('TCD')).toEqual(['2nd highest of 5 countries', 'Up 25.0% since 2010']);
    expect(await details('MLI', { year: 2000 })).toEqual(['Joint highest of 5 countries']);
    const { rows } = (await profileOf(set, 'TCD')).figures.at(-1);
    expect(rows[1]).toMatchObject({ rank: 2, rank_from: 'highest', rank_out_of: 5, change_since: 2010 });
    expect(rows[1].value).toBeCloseTo(5000, 6);
  });

  test('a region that is nearly all one country gives way to a wider one, for that country alone', async () => {
    const places = ['United States', 'Canada', 'Peru', 'Chile', 'Chad', 'Mali'];
    const set = await made(
      byAge(places.flatMap((place) => [...flat(place, 2010, 0.03), ...flat(place, 2020, 0.02)])),
      ESTIMATED,
    );
    const regionOf = async (code) => lines(await profileOf(set, code))[1];
    expect([await regionOf('USA'), await regionOf('CAN')]).toEqual([
      expect.stringMatching(/^Americas/),
      expect.stringMatching(/^Northern America/),
    ]);
  });

  test.each([
    [61_651_608, ESTIMATED, '61.7 million'],
    [999_700, ESTIMATED, '1.00 million'],
    [154_321, ESTIMATED, '154,000'],
    [61_651_608, COUNTED, '61,651,608'],
  ])('%i deaths, as %j, are written %s, and downloads keep every digit', async (deaths, kind, text) => {
    const content = await profileOf(await made(counts([['Peru', 2020, deaths]]), kind), 'PER');
    expect([content.headlines[0].value, content.lead.text]).toEqual([
      text,
      expect.stringContaining(`${text} deaths`),
    ]);
    expect(content.figures.find(({ id }) => id === 'headlines').rows[0].value).toBe(deaths);
  });

  test('a line of everyone has no name', async () => {
    const [rates] = await (await made(FIVE, ESTIMATED)).figures('/ages');
    expect(lines({ figures: [rates] })).toEqual([undefined]);
  });

  test('the trend stands beside the region and the world, which have no rank', async () => {
    const set = await made(FIVE, ESTIMATED);
    const peru = await profileOf(set, 'PER');
    const world = 'World (sum of 5 of 237 countries)';
    expect(lines(peru)).toEqual(['Peru', 'South America (sum of 3 of 14 countries)', world]);
    expect(peru.lead.text).toMatch(
      /^In 2020, life expectancy at birth in Peru was an estimated (49|50)\.\d years, up 2\d\.\d years since 2010 and the highest of 5 countries\. That compares with .* There were an estimated 40,000 deaths, down 50\.0% since 2010\.$/,
    );
    const whole = await profileOf(set, 'WORLD');
    expect([lines(whole), standardized(whole).details]).toEqual([[world], ['Down 5.0% since 2010']]);
    expect(lines(await profileOf(set, 'M49_002'))).toHaveLength(2);
  });

  test('a value on a few rounded deaths has no rank or change, and is no rival', async () => {
    const tiny = [2010, 2020].flatMap((year) => flat('Tuvalu', year, 0.02, { people: 100 }));
    const set = await made(FIVE + csv('', tiny).slice(1), ESTIMATED);
    const tuvalu = await profileOf(set, 'TUV');
    expect(standardized(tuvalu).details).toEqual(['Unreliable: too few deaths to rely on']);
    expect(tuvalu.lead.text).toMatch(/years\. That rests on so few deaths that it may be far off\. There/);
    expect(lines(tuvalu)[0]).toBe('Tuvalu (unreliable)');
    expect(standardized(await profileOf(set, 'PER')).details[0]).toBe('Lowest of 5 countries');
  });

  test('under-5 mortality is not ranked on a few deaths of children', async () => {
    const rows = [...flat('Peru', 2020, 0.02), ...flat('Chad', 2020, 0.05)];
    rows[0][4] = 3;
    const peru = await profileOf(await made(byAge(rows), COUNTED), 'PER');
    expect(card(peru, 'Under-5 mortality').details).toEqual(['Unreliable: too few deaths to rely on']);
    expect(card(peru, 'Adult mortality').details).toEqual(['Lowest of 2 countries']);
    expect(peru.figures[0].chart).toMatchObject({ kind: 'bar', horizontal: true });
  });

  test('a crude rate is neither ranked nor drawn beside others', async () => {
    const rows = [2019, 2020].flatMap((year) => [
      ['Peru', year, 'All', 'Both', 500, 1e5],
      ['Chile', year, 'All', 'Both', 700, 1e5],
    ]);
    const peru = await profileOf(await made(byAge(rows), COUNTED), 'PER');
    expect(peru.lead.text).toBe(
      'In 2020, the crude death rate in Peru was 500.0 per 100,000, about the same as in 2019. The rate is not known to allow for the ages of the people, so it is not compared with other places. There were 500 deaths, about the same as in 2019.',
    );
    expect(lines(peru)).toEqual(['Peru']);
    expect(peru.figures.at(-1).rows.map(({ rank }) => rank)).toEqual([null, null]);
  });

  test('one place and year has no rank or change, and its sexes stand side by side', async () => {
    const rows = [
      ...flat('Peru', 2020, 0.02, { sex: 'Female' }),
      ...flat('Peru', 2020, 0.04, { sex: 'Male' }),
    ];
    const set = await made(byAge(rows), ESTIMATED);
    const both = await profileOf(set, 'PER');
    expect(standardized(both)).toMatchObject({ value: '3,000', details: [] });
    expect(both.lead.text).toMatch(
      /years\. Life expectancy was (49|50)\.\d years for females and 2[45]\.\d for males/,
    );
    expect((await profileOf(set, 'PER', { gender: 'Male' })).lead.text).toMatch(
      /80,000 deaths among males\.$/,
    );
    const { chart, rows: people } = both.figures.find(({ id }) => id === 'pyramid');
    // The first series is drawn leftwards.
    expect([chart.mirrored, chart.points[0].series, people[0].gender]).toEqual([true, 'Male', 'Female']);
  });

  test('a year without figures gives way to the nearest, and a projection is called one', async () => {
    const rows = [
      ['Peru', 2018, 100],
      ['Peru', 2020, 1],
      ['Chad', 2020, 40],
      ['Chad', 2021, 50],
    ];
    const set = await made(counts(rows), ESTIMATED);
    expect((await profileOf(set, 'PER', { year: 2021 })).lead.text).toBe(
      'There are no yearly figures for 2021, and 2020 is the nearest year. In 2020, there was an estimated 1 death in Peru, down 99.0% since 2018.',
    );
    expect((await profileOf(set, 'PER', { year: 2021 })).headlines[0].label).toBe('Deaths in 2020');
    const { contents, runners, catalog } = set.data;
    const projecting = new MortalityData(
      { ...contents, catalog: { ...catalog, projectedFrom: 2021 } },
      runners,
    );
    const { lead, about } = await country
      .read(projecting, new URLSearchParams('country_code=TCD&year=2021'), {})
      .build();
    expect(lead.text).toBe('In 2021, there are projected to be 50 deaths in Chad, up 25.0% since 2020.');
    expect(about).toContain('Projections');
  });
});

test('a change says which of its two years has 53 weeks', async () => {
  const weeks = [
    [2019, 52],
    [2020, 53],
  ].flatMap(([year, count]) =>
    range(1, count + 1).map((week) => ['PER', 'Peru', year, week, 'weekly', 1000]),
  );
  const set = await made(csv('iso3c,country_name,year,time,time_unit,deaths', weeks));
  expect((await profileOf(set, 'PER')).headlines[0].details).toEqual([
    'Up 1.9% since 2019 (weekly counts give 2020 a 53rd week)',
  ]);
});

describe('other data sets', () => {
  const lent = async (code) => {
    const monthly = range(2015, 2021).flatMap((year) =>
      range(1, 13).map((month) => ['PER', 'Peru', year, month, 'monthly', year === 2020 ? 150 : 100]),
    );
    const causes = [
      ['All causes', 100],
      ['Heart', 60],
      ['Asthma', 10],
    ].map((cells) => ['Peru', 2017, 'All', 'Both', ...cells]);
    const sourced = async (source, ...file) => {
      const { contents, runners } = (await made(...file)).data;
      return [
        source,
        new MortalityData({ ...contents, provenance: { source }, caveats: [`Of ${source}.`] }, runners),
      ];
    };
    const [, own] = await sourced('own', FIVE, ESTIMATED);
    const others = new Map([
      await sourced('register', csv('iso3c,country_name,year,time,time_unit,deaths', monthly)),
      await sourced('survey', csv('Country,Year,Age,Sex,Cause,Deaths', causes)),
    ]);
    return country.read(own, new URLSearchParams({ country_code: code }), { dataset: 'own' }, others).build();
  };

  test('add figures that keep their own source, kind, caveats and links', async () => {
    const { figures, chapters } = await lent('PER');
    const origins = figures.map(({ id, source, rows, notes }) => [
      id,
      source,
      rows[0].figure_kind,
      ...notes.filter((note) => note.startsWith('Of ')),
    ]);
    expect(origins.slice(3)).toEqual([
      ['pyramid', 'own', 'estimated', 'Of own.'],
      ['causes', 'survey', 'unknown', 'Of survey.'],
      ['excess', 'register', 'counted', 'Of register.'],
      ['headlines', 'own', 'estimated', 'Of own.'],
    ]);
    const [causes, excess] = chapters.slice(2);
    expect(causes.text).toMatch(
      /“Heart”, with 60\.0% of all deaths\. There are no causes for 2020, and 2017 .* survey\.$/,
    );
    expect(causes.figures[0].link.href).toMatch(/^\/causes\?dataset=survey&country_code=PER&year=2017/);
    expect(excess.text).toMatch(/^In 2020, Peru had 600 more deaths than expected/);
    expect(excess.figures[0].link.href).toMatch(/^\/excess\?dataset=register&country_code=PER/);
  });

  test('add nothing for a place that they lack', async () => {
    expect((await lent('CHL')).figures.map(({ source }) => source)).toEqual(Array(5).fill('own'));
  });
});

describe('Home', () => {
  test('opens with life expectancy where there is one, and else with deaths', async () => {
    const tables = await (await made(FIVE, ESTIMATED)).build('/');
    expect(tables.heading).toBe('How long people live');
    expect(tables.lead.text).toMatch(
      /^In 2020, life expectancy at birth in the world \(sum of 5 .* since 2000\.$/,
    );
    const rows = ['Peru', 'Chad'].flatMap((place) =>
      [1000, 2000, 1100].map((deaths, index) => [place, 2019 + index, deaths]),
    );
    expect(await (await made(counts(rows), COUNTED)).build('/')).toMatchObject({
      heading: 'How many die, and where',
      lead: { text: 'In 2021, there were 2,200 deaths in 2 countries combined, up 10.0% since 2019.' },
      facts: [
        { value: '2,200' },
        { value: '4,000', label: 'counted deaths in 2020, the most from 2019 to 2021' },
      ],
    });
  });
});

test('a table with no places is worded without one, and keeps its name in downloads', async () => {
  const rows = range(1995, 2021).flatMap((year) =>
    ['Heart', 'Asthma'].flatMap((cause) =>
      flat('', year, 0.02 - (year - 1995) / 1e4).map(([, ...cells]) => [cause, ...cells]),
    ),
  );
  const { build, figures } = await made(csv('Cause,Year,Age,Sex,Deaths,Population', rows), {
    causes: 'complete',
  });
  for (const { route } of DASHBOARD_PAGES) {
    const { heading, lead, facts = [], chapters = [], figures: shown } = await build(route);
    const texts = [
      heading,
      lead?.text,
      ...facts.map(({ label }) => label),
      ...chapters.map(({ text }) => text),
    ];
    const all = [...texts, ...shown.flatMap(({ title, notes }) => [title, ...notes])].join('\n');
    expect(all, route).not.toMatch(/(in|for|from|to) All places|All places had| [,:.]| {2}/);
  }
  const [deaths] = await figures('/oneAnalysis');
  expect([deaths.title, deaths.rows[0].country_name]).toEqual([
    'Deaths: both sexes, all ages, 1995–2020',
    'All places',
  ]);
});

test('narrow bounds get the decimals that tell them apart', async () => {
  expect(formatInterval(0.78012, 0.78034, 2)).toBe('0.7801 to 0.7803');
  expect(describePoint({ decimals: 2 }, { x: 'A', y: 0.78, low: 0.778, high: 0.782 })).toBe(
    'A: 0.78 (0.778 to 0.782)',
  );
  const rows = [...flat('Peru', 2020, 0.02, { people: 1e7 }), ...flat('Chad', 2020, 0.06, { people: 1e7 })];
  const [{ columns }] = await (await made(byAge(rows), COUNTED)).figures('/map', {
    metric: 'Mortality Ratio',
  });
  // 0.5, give or take 1.96 × 0.5 ÷ √4,000,000, is 0.4995 to 0.5005.
  expect(columns.find(({ key }) => key === 'mortality_ratio_lower').format).toBe(4);
});

test('ordinals', () => {
  expect([2, 3, 11, 21, 112].map(ordinal)).toEqual(['2nd', '3rd', '11th', '21st', '112th']);
});
