// What pages say must be true of their own figures. The files are those of the statements that once were not.
import { readFileSync } from 'node:fs';
import { range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { forecastAgreement } from '../../scripts/agreement-forecast.ts';
import { placeboAgreement } from '../../scripts/agreement-placebos.ts';
import { altText } from '../../src/charts/describe.ts';
import agreement from '../../src/dashboard/agreement.json';
import { country } from '../../src/dashboard/country/page.ts';
import { trend } from '../../src/dashboard/trend/page.ts';
import { ERROR_QUANTILES } from '../../src/demography/forecast-bands.ts';
import { packagePath } from '../../src/paths.ts';
import { flags } from '../support/flags.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { testPool } from '../support/pool.ts';
import { scratchFile } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';

const sample = (name, mapping) => open([packagePath(`test/cases/${name}`)], mapping);
const csv = (header, rows) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;
const notesOf = (figure) => figure.notes.join(' ');
const totalOf = ({ figures }) => figures.find(({ id }) => id === 'running_total').rows.at(-1);
const COUNTED = { figures: 'counted' };

describe('excess deaths', () => {
  test('of an ageing people are none once adjusted, and the page says so', async () => {
    const set = await sample('ageing.csv');
    const plain = await set.build('/excess');
    expect([totalOf(plain).excess, plain.figures[0].caution]).toEqual([
      1800,
      'Adjusted for age, the total is 0.',
    ]);
    expect(plain.totals[3].href).toContain('baseline=adjusted');
    expect(totalOf(await set.build('/excess', { baseline: 'adjusted' })).excess).toBeCloseTo(0, 6);
  });

  test("on the adjusted baseline follow the rates' trend, and reach a year that has no population yet", async () => {
    // The old grow by a tenth a year, and their rate falls by 2%. In 2021, six months have twice the deaths.
    const rows = range(2015, 2022).flatMap((year) =>
      range(1, year === 2021 ? 7 : 13).flatMap((month) => {
        const people = 1e6 * 1.1 ** (year - 2015);
        const deaths = 0.005 * people * 0.98 ** (year - 2015) * (year === 2021 ? 2 : 1);
        return [
          ['Peru', year, month, '0-64', 0, 1e7],
          ['Peru', year, month, '65+', deaths, people],
        ];
      }),
    );
    const set = await made(csv('country,year,month,age,deaths,population', rows), COUNTED);
    const [{ rows: months, notes }] = await set.figures('/excess', { baseline: 'adjusted' });
    expect(months.map(({ p_score }) => p_score)).toEqual(
      range(18).map((at) => expect.closeTo(at < 12 ? 0 : 100, 6)),
    );
    expect(notes).toContain('The population of 2021 is carried on from the two years before.');
  });

  test('warn of a disaster in the baseline', async () => {
    const rows = range(2008, 2022).map((year) => [
      'Haiti',
      year,
      (year === 2016 ? 3e4 : 1e4) + (year % 3) * 50,
    ]);
    const [{ caution }] = await (await made(csv('country,year,deaths', rows), COUNTED)).figures('/excess');
    expect(caution).toContain('The baseline includes the high deaths of 2016.');
  });

  test('are ranked over the weeks that a place has, if those are nearly all', async () => {
    const [{ rows, ranking }] = await (await sample('no-week-53.csv')).figures('/excessMap');
    expect(rows[1]).toMatchObject({
      country_code: 'TUN',
      rank: 2,
      p_score: expect.closeTo(10),
      flags: 'nearly-complete',
    });
    expect(ranking.entries[1].label).toBe('Tunisia (lacks 1 week)');
  });

  /** From 2020, each month has a tenth more deaths. */
  const months = (name, level, keeps = () => true, wobble = () => 0) =>
    range(2015, 2022).flatMap((year) =>
      range(1, 13)
        .filter((month) => keeps(year, month))
        .map((month) => [name, year, month, level * (year > 2019 ? 1.1 : 1) + wobble(year)]),
    );
  const monthly = (...places) => made(csv('country,year,month,deaths', places.flat()), COUNTED);

  test("of a region are the sum of its countries' own, and name the largest that is missing", async () => {
    const set = await monthly(
      months('Germany', 8000, (year, month) => year > 2015 || month > 1),
      months('Austria', 700),
      months('Belgium', 900),
      months('France', 5000, (year) => year < 2021),
      months('Peru', 1000),
    );
    const region = await set.build('/excess', { country_code: 'Western Europe', to: '2021' });
    expect(totalOf(region).excess).toBeCloseTo(24 * (800 + 70 + 90), 6);
    expect(region.lead.text).toMatch(
      /sum of 3 of 9 countries.*It leaves out France,.*no such deaths for the Netherlands/,
    );
    expect(region.figures[0].caution).toMatch(/^Leaves out France, the Netherlands/);
    const [map] = await set.figures('/excessMap');
    const ofMap = sum(map.rows, (row) => (row.rank ? row.excess : 0));
    expect(totalOf(await set.build('/excess', { country_code: 'WORLD' })).excess).toBeCloseTo(ofMap, 6);
    expect(map.caution).toBe('Not ranked: France.');
  });

  test('are not called highest where one low baseline year made them so', async () => {
    const steady = [months('Austria', 700), months('Belgium', 900)];
    const tilted = await monthly(
      ...steady,
      months('Maldives', 100, undefined, (year) => (year === 2019 ? -25 : 0)),
    );
    const { lead, figures } = await tilted.build('/excessMap');
    expect([figures[0].rows[0].country_code, lead.text]).toEqual([
      'MDV',
      expect.stringContaining('No country is the highest'),
    ]);
    const clear = await monthly(
      ...steady,
      months('Peru', 1000, undefined, (year) => (year > 2019 ? 500 : year % 2)),
    );
    expect((await clear.build('/excessMap')).lead.text).toContain('highest in Peru');
  });

  test('carry a caution from the fifth year past their baseline', async () => {
    const set = await made(
      csv(
        'country,year,deaths',
        range(2015, 2025).map((year) => ['Peru', year, 9000 + (year % 3)]),
      ),
      COUNTED,
    );
    const [near, far] = await Promise.all(['2023', '2024'].map((to) => set.build('/excess', { to })));
    expect([near, far].map((content) => totalOf(content).flags)).toEqual(['', 'far-from-baseline']);
    expect([near, far].map(({ figures }) => figures[0].caution)).toEqual([
      undefined,
      'Less certain 5 years from the baseline.',
    ]);
  });
});

test('an improving place with many empty cells is forecast to gain', async () => {
  const [{ rows }] = await (await sample('zeros.csv')).figures('/forecast');
  // It gained about 6 years in the 33 before.
  expect(rows.at(-1).life_expectancy - rows.find(({ year }) => year === 2023).life_expectancy).toSatisfy(
    (gain) => gain > 3 && gain < 9,
  );
});

describe('a trend', () => {
  const peru = (rateIn) =>
    made(
      csv(
        'country,year,deaths,population',
        range(1980, 2024).map((year) => ['Peru', year, Math.round(1e5 * rateIn(year)), 1e7]),
      ),
      COUNTED,
    );
  const stalls = (year) => 0.98 ** (Math.min(year, 2010) - 1980);

  test('is fitted without a shock in one click', async () => {
    const set = await peru((year) => 0.98 ** (year - 1980) * (year >= 2020 && year <= 2022 ? 1.3 : 1));
    const { lead, figures } = await set.build('/trend');
    expect([lead.link.label, figures[0].caution]).toEqual([
      'Fit without 2020–2022',
      expect.stringContaining('2020–2022'),
    ]);
    const without = await set.build('/trend', lead.link.href.split('?')[1]);
    expect(without.lead.text).toContain('fell by 2.0% a year from 1980 to 2023.');
    expect(without.figures[0].rows).toHaveLength(44);
  });

  test('is not called steady where its years leave it', async () => {
    const { lead, figures } = await (await peru(stalls)).build('/trend', { joins: 0 });
    expect(lead.text).toMatch(
      /a year on average from 1980 to 2023 \(but unevenly: .?0.00% a year from 201\d to 20\d\d\)/,
    );
    expect(figures[1].rows[0].flags).toBe('uneven');
  });

  test.each(['20', '2022-2020', 'war'])('refuses skip=%s', async (skip) => {
    const { problems } = trend.read((await peru(stalls)).data, new URLSearchParams({ skip }), {});
    expect(problems).toMatchObject([{ message: expect.stringMatching(/^skip: Give years/) }]);
  });
});

describe('among equal districts', () => {
  test('Home singles none out, and keeps its downloads', async () => {
    const { lead, facts, figures, unlisted } = await (await sample('equal-districts.csv')).build('/');
    expect(JSON.stringify([lead, facts, figures])).not.toContain('District');
    expect(lead.text).toContain('no more than chance');
    expect(notesOf(unlisted[1])).toContain('fell by more than chance in none of 30 places');
  });

  test('nor does a ranking, a profile or a gap', async () => {
    const set = await sample('equal-districts.csv');
    const [, rates] = await set.figures('/allAnalysis', { age_group: '85+' });
    expect(altText(rates)).toMatch(/The values run from .* may be no more than chance\./);
    const { lead, headlines } = await set.build('/country', { country_code: 'District 8' });
    expect(JSON.stringify([lead, headlines])).not.toMatch(/highest|lowest/i);
    expect((await set.build('/gap')).lead.text).toContain('may be no more than chance');
  });
});

test('every page sets apart the same places for few deaths', async () => {
  const ages = range(0, 90, 5).map((age) => (age === 85 ? '85+' : `${age}-${age + 4}`));
  const place = (name, young, old) =>
    ages.map((age, at) => [name, 2020, age, at === 0 ? young : old, at < 16 ? 1e5 : 10 * old]);
  const rows = [...place('Peru', 300, 400), ...place('Chad', 900, 500), ...place('Fiji', 2, 300)];
  const set = await made(csv('country,year,age,deaths,population', rows), COUNTED);
  const [map] = await set.figures('/map', { metric: 'Under-5 Mortality' });
  const { headlines } = await set.build('/country', { country_code: 'FJI' });
  expect(map.ranking.unranked.map(({ label }) => label)).toEqual(['Fiji']);
  expect(headlines.find(({ label }) => label === 'Under-5 mortality').details[0]).toMatch(/^Unreliable/);
  const [, rates] = await set.figures('/allAnalysis', { age_group: '0-4' });
  expect([rates.chart.points.map(({ x }) => x), rates.rows.length]).toEqual([['Chad', 'Peru'], 3]);
});

test('a cause that lacks an age is ranked on what it has, against the total of its file', async () => {
  const { lead, figures } = await (
    await sample('cause-absent-at-one-age.txt', flags('--column year=2020'))
  ).build('/causes');
  expect(figures[0].rows[0]).toMatchObject({
    cause: 'Heart',
    rank: 1,
    deaths: 3000,
    share: expect.closeTo(300_000 / 5605),
    flags: 'at-least',
  });
  expect([lead.text, figures[0].caution]).toEqual([
    expect.stringContaining('at least 53.5%'),
    expect.stringContaining('“Heart”'),
  ]);
});

test('no cause is said to lead by chance', async () => {
  const rows = Object.entries({ 'All causes': 260, Cancer: 105, Heart: 100, Injury: 40 }).map((row) => [
    'Peru',
    2020,
    ...row,
  ]);
  const { lead } = await (await made(csv('country,year,cause,deaths', rows), COUNTED)).build('/causes');
  expect(lead.text).toMatch(/led by more than chance: the largest were “Cancer” and “Heart”\.$/);
});

test.each([
  [1030, ['Another data set: 1,030 counted']],
  [1010, []],
])('beside an estimate of 1,000 deaths, a profile shows %i counted ones as %j', async (count, details) => {
  const peru = (deaths, figures) => made(`country,year,deaths\nPeru,2020,${deaths}\n`, { figures });
  const [own, other] = [await peru(1000, 'estimated'), await peru(count, 'counted')];
  expect(country.alsoReads(own.data, other.data)).toBe(true);
  const { headlines } = await country
    .read(own.data, new URLSearchParams(), {}, new Map([['other', other.data]]))
    .build();
  expect(headlines[0].details).toEqual(details);
});

test('a caution is in the picture, its frame and the preview of its link', async () => {
  const server = await startSite([
    '--data',
    scratchFile('few.csv', 'Country,Year,Age,Sex,Deaths,Population\nNiue,2020,All,Both,2,1500\n'),
  ]);
  const caution = 'Unstable, with fewer than 20 deaths.';
  expect(await server.text('/oneAnalysis.svg?chart=rate')).toContain(`>${caution}</text>`);
  expect(await server.text('/oneAnalysis.svg?chart=deaths')).not.toContain(caution);
  expect(await server.text('/oneAnalysis?chart=rate&embed=1')).toContain(caution);
  expect(/og:description" content="([^"]*)/.exec(await server.text('/oneAnalysis?chart=rate'))[1]).toContain(
    caution,
  );
});

test('a line breaks at missing years, and joins evenly spaced ones', async () => {
  const gapsIn = async (set) =>
    (await set.figures('/compareCountries'))[0].chart.points.filter(({ y }) => y === null);
  expect(await gapsIn(await sample('gap-years.csv'))).toMatchObject([{ x: 2005 }]);
  const decades = csv(
    'country,year,deaths,population',
    [1990, 2000, 2010].map((year) => ['Peru', year, 900, 1e5]),
  );
  expect(await gapsIn(await made(decades))).toEqual([]);
});

test('ages without a population are named, and are not taken for unknown ages', async () => {
  const set = await sample('no-population-over-85.csv');
  const [[young], [all]] = await Promise.all(
    ['0-84', 'All ages'].map((age_group) =>
      set.figures('/map', { metric: 'Age-Standardized Rate', age_group }),
    ),
  );
  expect([young.rows[0].standardized_rate, young.rows[0].flags]).toEqual([expect.closeTo(1000), 'derived']);
  expect(notesOf(all)).toContain('no population, and so no rate, for 85+ years');
  expect(notesOf((await set.figures('/oneAnalysis'))[1])).toContain('no population for 85+ years');
});

test("a mortality ratio needs only a place's total of deaths", async () => {
  const [{ rows }] = await (await sample('smr-total-only.csv')).figures('/map', {
    metric: 'Mortality Ratio',
    reference: 'Nation',
  });
  // 10,000 × 0.002 + 2,000 × 0.04 = 100 are expected.
  expect(rows[0]).toMatchObject({ country_name: 'Ashby', mortality_ratio: expect.closeTo(1.5) });
});

test('life expectancy at 65 needs no younger age', async () => {
  const late = readFileSync(packagePath('test/cases/from-age-20.csv'), 'utf8');
  const young = ['0-4', '5-9', '10-14', '15-19'].map((age) => `Ashby,2022,${age},both,20,50000\n`).join('');
  const at65 = async (text) =>
    (await (await made(text)).figures('/map', { metric: 'Life Expectancy', age_group: '65-69' }))[0].rows[0]
      .life_expectancy;
  expect(await at65(late)).toBeCloseTo(await at65(late + young), 2);
});

describeWith('real data', 'what Methods says', () => {
  const workers = testPool();

  test('of placebos is reproduced, and every interval holds in nine of ten', async () => {
    const found = await placeboAgreement(realFile('.'), workers);
    expect(found).toEqual(agreement.placebos);
    for (const { held, halfWidth } of found)
      expect([Math.min(...Object.values(held)) >= 90, halfWidth < 10]).toEqual([true, true]);
  }, 180_000);

  test('of forecasts is reproduced, with their constants, and their bands hold at ten years', async () => {
    const found = await forecastAgreement(realFile('.'), workers);
    expect(found).toEqual(agreement.forecast);
    expect(found.bands.map(({ quantiles }) => quantiles)).toEqual(Object.values(ERROR_QUANTILES));
    const { held80, held95, width } = found.un.find(({ years }) => years === 10);
    expect([Math.abs(held80 - 80) <= 5, Math.abs(held95 - 95) <= 3, width < 10]).toEqual([true, true, true]);
  }, 180_000);

  test("of shocks finds Norway's 1918 at any point of a series", async () => {
    const set = await open(['Deaths_1x1', 'Population'].map((name) => realFile(`hmd/norway-${name}.txt`)));
    for (const [year_from, year_to] of [
      [1846, 2019],
      [1918, 1939],
      [1880, 1918],
    ])
      expect((await set.build('/trend', { year_from, year_to })).lead.link.label).toBe('Fit without 1918');
  });
});
