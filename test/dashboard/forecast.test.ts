import { range } from 'd3-array';
import { beforeAll, describe, expect, test } from 'vitest';
import { forecast } from '../../src/dashboard/forecast/page.ts';
import { modelRates } from '../../src/dashboard/forecast/rates.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

const AGES = range(0, 100, 5);
const labelOf = (age) => (age === 95 ? '95+' : `${age}-${age + 4}`);
const rateIn = (year, age) => 20 * Math.exp(0.075 * age - 0.01 * (year - 2000));

/** Every rate falls by 1% a year, but for what `factor` does to a year. */
function steady(from, to, { factor = () => 1, counts = true } = {}) {
  const lines = range(from, to + 1).flatMap((year) =>
    AGES.map((age) => {
      const rate = rateIn(year, age) * factor(year);
      return `NOR,Norway,${year},${labelOf(age)},Both,${counts ? `${rate * 10},` : ''}${rate}`;
    }),
  );
  const header = `Country Code,Country Name,Year,Age Group,Sex,${counts ? 'Number of Deaths,' : ''}"Death Rate Per 100,000"`;
  return made([header, ...lines].join('\n'));
}

const figure = async (set, id, params) =>
  (await set.figures('/forecast', params)).find((one) => one.id === id);
const boundsOf = (row, key) => ['_lower', '_lower80', '', '_upper80', '_upper'].map((end) => row[key + end]);

test.each([true, false])('a steady fall goes on, as later data would show (counts: %s)', async (counts) => {
  const set = await steady(1980, 2029, { counts });
  const [whole] = await set.figures('/compareCountries', { country1: 'NOR', metric: 'Life Expectancy' });
  const [expectancy, backTest, rates] = await set.figures('/forecast', { year_to: 2019, horizon: 10 });
  expect(expectancy.rows.map((row) => [row.year, row.life_expectancy, row.projected])).toEqual(
    whole.rows.map((row) => [row.year, expect.closeTo(row.life_expectancy, 6), Number(row.year > 2019)]),
  );
  expect(backTest.rows.map(({ year, error }) => [year, error])).toEqual(
    range(2010, 2020).map((year) => [year, expect.closeTo(0, 6)]),
  );
  expect(rates.rows.filter(({ projected }) => projected).map(({ rate }) => rate)).toEqual(
    AGES.map((age) => expect.closeTo(rateIn(2029, age), 4)),
  );
});

describe('with a pandemic', () => {
  let set;
  beforeAll(async () => {
    set = await steady(1960, 2023, { factor: (year) => (year >= 2020 && year <= 2022 ? 1.3 : 1) });
  });

  test('leaving it out takes its swing out of the band and keeps the pace', async () => {
    const last = async (params) => boundsOf((await figure(set, 'rates', params)).rows.at(-1), 'rate');
    const [skipped, whole] = [await last({ skip: '2020-2022' }), await last({})];
    expect(skipped[2]).toBeCloseTo(rateIn(2053, 95), 2);
    // With no swing, the half-width of the log rate is 0.285 × 30^0.75 × √0.01.
    expect(Math.log(skipped[4] / skipped[2])).toBeCloseTo(0.365, 3);
    expect(Math.log(whole[4] / whole[2])).toBeGreaterThan(1.5 * 0.365);
    expect(await last({ skip_pandemic: 1 })).toEqual(skipped);
  });

  test('it does not start from the shock, and still ends where it was asked to', async () => {
    const [expectancy, , rates] = await set.figures('/forecast', { year_to: 2021, horizon: 10 });
    expect(rates.rows.at(-1)).toMatchObject({ year: 2031, rate: expect.closeTo(rateIn(2031, 95), 2) });
    expect(expectancy.caution).toBe('Assumes that the shock of 2020 and 2021 will pass.');
  });

  test('where the last years are left out, it starts before them and says so', async () => {
    const { rows, notes } = await figure(set, 'life_expectancy', { skip_pandemic: 1, year_to: 2022 });
    expect(rows.find(({ projected }) => projected).year).toBe(2020);
    expect(notes).toContain('The projection starts from the rates of 2019, the last fitted year.');
  });

  test('the back-test sees nothing of its ten years, and counts its misses', async () => {
    const { rows, notes } = await figure(set, 'back_test', { year_to: 2022 });
    expect(rows.filter(({ error }) => error > 1).map(({ year, within95 }) => [year, within95])).toEqual(
      [2020, 2021, 2022].map((year) => [year, 'no']),
    );
    expect(notes[0]).toMatch(/^Fitted up to 2012, the same method was \d\.\d years too high for 2022/);
  });

  test("every figure and projected row is marked as Graunt's own", async () => {
    for (const { title, rows, notes, columns } of await set.figures('/forecast')) {
      expect(title).toContain("Graunt's projection");
      expect(rows.at(-1)).toMatchObject({
        figure_kind: 'projected',
        projection: expect.stringContaining('Graunt'),
      });
      expect(notes.join()).not.toContain('The ranges are');
      expect(new Set(columns.map(({ key }) => key)).size).toBe(columns.length);
    }
  });

  test('it opens on the last 50 years, and its address keeps a choice of all', () => {
    const read = (params) => forecast.read(set.data, new URLSearchParams(params), {});
    expect(read({}).params).toMatchObject({ year_from: '1974', year_to: '2023' });
    expect(read({ year_to: 2015 }).params).toMatchObject({ year_from: '1966', year_to: '2015' });
    expect(read({ year_from: 1960 }).params).toMatchObject({ year_from: '1960', year_to: '2023' });
    expect(read({ horizon: 51 }).problems[0].message).toBe('horizon: Give a number of years from 1 to 50.');
  });

  test('it needs 20 years, and its back-test 30', async () => {
    const ids = async (year_from) => (await set.figures('/forecast', { year_from })).map(({ id }) => id);
    expect((await set.build('/forecast', { year_from: 2005 })).lead.text).toContain('this choice has 19');
    expect(await ids(2004)).toEqual(['life_expectancy', 'rates']);
    expect(await ids(1995)).toEqual(['life_expectancy', 'rates']);
    expect(await ids(1994)).toEqual(['life_expectancy', 'back_test', 'rates']);
  });

  test("a publisher's projections are never fitted", async () => {
    const data = Object.create(set.data, {
      catalog: { value: { ...set.data.catalog, projectedFrom: 2020 } },
    });
    const params = new URLSearchParams({ year_to: 2023 });
    const [{ rows, notes }] = (await forecast.read(data, params, {}).build()).figures;
    expect(rows.findLast(({ projected }) => !projected).year).toBe(2019);
    expect(notes).toContain("The publisher's projections, from 2020 on, are not fitted.");
  });
});

test('a famine among the fitted years can be left out in one click', async () => {
  const set = await steady(1980, 2019, { factor: (year) => (year === 1990 ? 4 : 1) });
  const { link } = (await set.build('/forecast')).lead;
  expect(link.label).toBe('Fit without 1990');
  const { lead } = await set.build('/forecast', link.href.split('?')[1]);
  expect([link.href, lead.link]).toEqual([expect.stringContaining('skip=1990'), undefined]);
});

test('a short data set is told what it lacks', async () => {
  const { figures, lead } = await (await steady(2000, 2004)).build('/forecast');
  expect(figures).toEqual([]);
  expect(lead.text).toMatch(/5 past years, and a forecast needs 20.*Human Mortality Database/);
});

test('thin ages are pooled, and an empty cell gets half a death', () => {
  const ages = [0, 90, 95, 100].map((from, index, all) => ({ from, to: all[index + 1] ?? Infinity }));
  const cells = { years: [2000], ages, deaths: [[0, 20, 9, 1]], population: [[1000, 100, 20, 5]] };
  expect(modelRates({ ...cells, rate: [[0, 20_000, 45_000, 20_000]] }, [2000])).toEqual({
    bands: [ages[0], { from: 90, to: Infinity }],
    pooled: true,
    hadZeros: true,
    history: [{ year: 2000, rates: [50, 24_000], counts: { totalDeaths: 30, exposure: [1000, 125] } }],
  });
});

describeWith('real data', 'forecasts of real places', () => {
  test("Norway's observed years are those of Compare, and the forecast joins them", async () => {
    const set = await open(
      ['Deaths_1x1', 'Mx_1x1', 'Population'].map((name) => realFile(`hmd/norway-${name}.txt`)),
    );
    const { rows } = await figure(set, 'life_expectancy', { year_from: 1846, gender: 'Female' });
    const [compared] = await set.figures('/compareCountries', {
      country1: 'NOR',
      metric: 'Life Expectancy',
      gender: 'Female',
    });
    const values = rows.map((row) => row.life_expectancy);
    expect(values.slice(0, 178)).toEqual(compared.rows.map((row) => row.life_expectancy));
    expect(values[178] - values[177]).toSatisfy((step) => step > 0 && step < 0.2);
  });

  test('every place of the UN has ordered, finite bands, or a reason', async () => {
    const set = await open(['deaths', 'population'].map((name) => realFile(`owid/${name}-by-age.csv`)));
    const [faulty, declined] = [[], []];
    for (const { code } of set.data.catalog.places) {
      const { figures, lead } = await set.build('/forecast', { country_code: code, horizon: 50 });
      if (figures.length === 0) declined.push(lead.text);
      for (const { id, rows, notes } of figures) {
        const bounds = rows
          .filter((row) => row.projected)
          .map((row) => boundsOf(row, id === 'rates' ? 'rate' : 'life_expectancy'));
        const isSound = (five) =>
          five.every((value, at) => Number.isFinite(value) && value >= (five[at - 1] ?? 0));
        if (!bounds.every(isSound) || /NaN|Infinity|∞|undefined/.test([lead.text, ...notes].join()))
          faulty.push([code, id]);
      }
    }
    expect(faulty).toEqual([]);
    expect(declined.length).toBeLessThan(5);
    expect(declined.filter((text) => !/^There is no forecast for .+\. It/.test(text))).toEqual([]);
  });
});
