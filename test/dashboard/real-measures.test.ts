import { beforeAll, expect, test } from 'vitest';
import { measureAgreement } from '../../scripts/agreement-measure.ts';
import { openAtlas } from '../../src/charts/atlas/atlas.ts';
import { altText } from '../../src/charts/describe.ts';
import recorded from '../../src/dashboard/agreement.json';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { sourceFiles } from '../../src/datasets/inputs.ts';
import { loadDatasets } from '../../src/datasets/load.ts';
import { describeWith, MAIN_FILE, realFile } from '../support/needs.ts';
import { testInParts } from '../support/parts.ts';
import { testPool } from '../support/pool.ts';

const pool = testPool();

describeWith('real data', 'measures on the main file', () => {
  let data;
  beforeAll(async () => {
    data = await (await loadDatasets(sourceFiles([MAIN_FILE]), { workers: pool }))[0].mortality();
  });
  const build = (route, params) => {
    const reading = DASHBOARD_PAGES.find((page) => page.route === route).read(
      data,
      new URLSearchParams(params),
      {},
    );
    expect(reading.problems).toEqual([]);
    return reading.build();
  };

  test('life expectancy agrees with IHME and HMD, as the Methods page says', async () => {
    const { ihme, hmd } = await measureAgreement(realFile(''), pool);
    expect(ihme.cases).toBe(2805);
    expect(ihme.median).toBeLessThanOrEqual(0.12);
    expect(ihme.percentile95).toBeLessThanOrEqual(0.65);
    expect(hmd.largest).toBeLessThanOrEqual(0.11);
    expect({ ihme, hmd }).toEqual({ ihme: recorded.ihme, hmd: recorded.hmd });
  });

  test('age-standardized rates for 2010', async () => {
    const { rows } = (await build('/map', { metric: 'Age-Standardized Rate' })).figures[0];
    for (const [code, expected] of Object.entries({ AUS: 392.2, USA: 518.9, JPN: 355.1, NGA: 1173.0 })) {
      expect(
        Math.abs(rows.find((row) => row.country_code === code).standardized_rate - expected),
      ).toBeLessThan(0.5);
    }
  });

  test("Australia's population in 2010 is about 21.55 million, marked as derived", async () => {
    const pyramid = (await build('/ages', { country_code: 'AUS' })).figures[1];
    expect(pyramid.rows.reduce((sum, row) => sum + row.population, 0) / 1e6).toBeCloseTo(21.55, 1);
    expect(pyramid.subtitle).toContain('derived');
  });

  test('every country is on the map', () => {
    const visible = ({ code }) =>
      openAtlas('world').shapes.get(code)?.marker || openAtlas('world').shapes.get(code)?.pointed;
    expect(data.catalog.places.filter((place) => !visible(place))).toEqual([]);
  });

  test('crude rates link to the standardized page, and estimates get no note on few deaths', async () => {
    expect((await build('/compareCountries', {})).lead.link.href).toContain('metric=Age-Standardized+Rate');
    const { figures } = await build('/oneAnalysis', { country_code: 'AND', age_group: '5-9 years' });
    expect(figures[1].notes).toEqual(['These are estimates, not counts of registered deaths.']);
  });

  testInParts(8, 'no NaN or Infinity is in any page for any country, year, age or sex', async (share) => {
    const { places, years, ages, genders } = data.catalog;
    const every = (choices) =>
      Object.entries(choices).reduce(
        (sets, [name, values]) => sets.flatMap((set) => values.map((value) => ({ ...set, [name]: value }))),
        [{}],
      );
    const [codes, age_group] = [places.map(({ code }) => code), ages.map(({ label }) => label)];
    const metric = ['Total Deaths', 'Death Rate', 'Age-Standardized Rate', 'Life Expectancy'];
    // The map and All Countries hold every cell of the file, and of each measure, between them.
    const pages = Object.entries({
      '/': {},
      '/map': { metric, year: years, age_group, gender: genders },
      '/allAnalysis': { year: years, age_group, gender: genders },
      '/oneAnalysis': { country_code: codes, age_group: ['7-27 days', '5-9 years'], gender: genders },
      '/ages': { country_code: codes, year: years },
      '/lifeTable': { country_code: codes, year: years, gender: genders },
      '/gap': { country1: codes, year1: years, gender: genders },
    }).flatMap(([route, choices]) => share(every(choices)).map((params) => [route, params]));

    const finite = (value) => {
      if (typeof value === 'number') return Number.isFinite(value);
      return typeof value === 'string'
        ? !/NaN|Infinity|∞|undefined/.test(value)
        : Object.values(value ?? {}).every(finite);
    };
    const sweep = async () => {
      for (let page = pages.pop(); page; page = pages.pop()) {
        const content = await build(...page);
        const texts = content.figures.filter(({ chart }) => chart).map(altText);
        if (!finite([content, texts]) || content.figures.some(({ rows }) => rows.length === 0))
          expect.fail(JSON.stringify(page));
      }
    };
    await Promise.all([sweep(), sweep(), sweep()]);
    expect(pages).toEqual([]);
  });
});
