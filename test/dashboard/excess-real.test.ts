import { expect, test } from 'vitest';
import { excessAgreement } from '../../scripts/agreement-excess.ts';
import { altText } from '../../src/charts/describe.ts';
import agreement from '../../src/dashboard/agreement.json';
import { open } from '../support/mortality.ts';
import { describeWith, MAIN_FILE, realFile } from '../support/needs.ts';
import { testPool } from '../support/pool.ts';

const BASELINES = ['trend', 'held', 'mean'];
const workers = testPool();

function isSound(value) {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value === 'string') return !/NaN|Infinity|∞|undefined|null/.test(value);
  return Object.values(value ?? {}).every(isSound);
}

describeWith('real data', 'excess deaths', () => {
  test("are the paper's to within one death, as Methods says", async () => {
    const found = await excessAgreement(realFile(''), workers);
    expect(found.others.map(({ name }) => name)).toEqual(['Brazil', 'Israel', 'Peru', 'Sweden']);
    expect(found.agreeing).toBeGreaterThanOrEqual(50);
    expect(found).toEqual(agreement.excess);
  });

  test("leave out the UN's projections", async () => {
    const set = await open([realFile('owid/deaths-with-projections.csv')]);
    const [{ rows, notes }] = await set.figures('/excess', { to: '2030-12-31' });
    expect(rows.map(({ year }) => year)).toEqual([2020, 2021, 2022, 2023]);
    expect(notes.join(' ')).toContain('projections, and are left out');
  });

  test.each([
    [['weekly/world_mortality.csv']],
    [['weekly/world-mortality-2021-07.csv']],
    [['weekly/stmf-input-usa.csv']],
    [['weekly/stmf-output-australia.csv']],
    [['weekly/wonder-monthly.csv']],
    [['weekly/eurostat-demo_r_mwk_ts.tsv'], { measure: 'deaths' }],
    [['owid/deaths-by-age.csv', 'owid/population-by-age.csv']],
    [['Deaths_1x1', 'Mx_1x1', 'Population'].map((name) => `hmd/norway-${name}.txt`)],
  ])('of every place in %s have no NaN, Infinity or failure', async (files, mapping) => {
    const { data, build, figures } = await open(files.map(realFile), mapping);
    const { places, sums, ages, genders } = data.catalog;
    const codes = [...places, ...sums].map(({ code }) => code);
    // Places, ages, sexes and baselines take turns.
    const choice = (turn) => ({
      age_group: ages[turn % ages.length].label,
      gender: genders[turn % genders.length],
      baseline: BASELINES[Math.floor(turn / 2) % 3],
    });
    const addresses = [
      ...Array.from({ length: Math.max(codes.length, ages.length) }, (_, turn) => [
        '/excess',
        { country_code: codes[turn % codes.length], ...choice(turn) },
      ]),
      ...['p_score', 'excess', 'excess_rate'].map((show, turn) => [
        '/excessMap',
        { show, ...choice(2 * turn) },
      ]),
    ];
    const faults = [];
    let shown = 0;
    for (const [route, params] of addresses) {
      const content = await build(route, params);
      const { figures: drawn, lead } = content;
      const isExplained = drawn.length > 0 || /^There is no total|has no such deaths/.test(lead.text);
      if (!isExplained || !isSound([content, drawn.filter(({ chart }) => chart).map(altText)]))
        faults.push(`${route}?${new URLSearchParams(params)}`);
      if (drawn.length > 0) shown++;
    }
    expect(faults).toEqual([]);
    // The American file has some ages, and the sexes, only from 2020.
    // Regions are sums of whole years, which a file may lack after its baseline.
    expect(shown / (addresses.length - sums.length)).toBeGreaterThan(files[0].includes('usa') ? 0.2 : 0.85);
    const [{ rows }] = await figures('/excessMap');
    if (places.length > 1) expect(rows.filter(({ rank }) => rank).length / rows.length).toBeGreaterThan(0.6);
  });

  test("are declined on IHME's years, which lie ten apart", async () => {
    const { build } = await open([MAIN_FILE]);
    for (const route of ['/excess', '/excessMap'])
      expect((await build(route)).lead.text).toMatch(
        /^This data set has 5 years that do not follow each other/,
      );
  });
});
