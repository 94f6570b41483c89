import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { funnelLimits, outsideLimit } from '../../src/demography/funnel.ts';
import { flags } from '../support/flags.ts';
import { made } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

/** Each place has 1,000 people under 50 and 100 older ones, unless it says otherwise. */
const places = (rows, more = '--figures counted') =>
  made(
    `area,year,age,deaths,population\n${rows
      .map(
        ([name, young, old, people = [1000, 100]]) =>
          `${name},2020,0-49,${young},${people[0]}\n${name},2020,50+,${old},${people[1]}\n`,
      )
      .join('')}`,
    flags(more),
  );
const funnelOf = async (set, params) => (await set).build('/funnel', params);
const usual = (count) => range(count).map((at) => [`Usual ${at}`, 10, 40]);

test("expected deaths are each place's people at the reference's rates, even where nobody died", async () => {
  const set = places([
    ['Base', 10, 40],
    ['High', 20, 150, [2000, 200]],
    ['None', 0, 0, [100, 10]],
    ['Old', 1, 83, [100, 200]],
  ]);
  const { lead, figures } = await funnelOf(set, { reference: 'Base' });
  expect(figures[0].rows).toMatchObject([
    {
      country_code: 'High',
      deaths: 170,
      expected: expect.closeTo(100, 8),
      mortality_ratio: expect.closeTo(1.7, 8),
      outside: 99.8,
    },
    { country_code: 'None', deaths: 0, expected: expect.closeTo(5, 8), mortality_ratio: 0, outside: -95 },
    { country_code: 'Old', deaths: 84, expected: expect.closeTo(81, 8), outside: 0 },
  ]);
  expect(lead.text).toMatch(/^Of 3 places, 2 are outside the 95% .* More died than expected in High\./);
  expect(lead.text).not.toContain('None');
});

test('deaths of unknown age are left out of those that are set against the expected ones', async () => {
  const rows = ['A,0-49,10,1000', 'A,50+,40,100', 'B,0-49,10,1000', 'B,50+,50,100', 'B,Unknown,7,'];
  const set = made(`year,area,age,deaths,population\n${rows.map((row) => `2020,${row}\n`).join('')}`);
  expect((await funnelOf(set, { reference: 'A' })).figures[0].rows).toMatchObject([
    { country_code: 'B', deaths: 60, expected: expect.closeTo(50, 8) },
  ]);
});

test('chance is the wrong yardstick where most are outside, and not for a few outliers', async () => {
  const apart = (count) => range(count).map((at) => [`Apart ${at}`, ...(at % 2 ? [2, 10] : [18, 70])]);
  const [few, most] = await Promise.all(
    [4, 20].map((count) => funnelOf(places([...usual(30 - count), ...apart(count)]))),
  );
  expect([few.lead.text.includes('yardstick'), few.figures[0].caution]).toEqual([false, undefined]);
  expect([most.lead.text, most.figures[0].caution]).toEqual(
    Array(2).fill(expect.stringContaining('wrong yardstick')),
  );
});

test('of 30 equal districts it singles out no more than chance would', async () => {
  const set = await made(readFileSync(new URL('../cases/equal-districts.csv', import.meta.url)));
  const verdicts = [];
  for (const year of set.data.catalog.years) {
    const { lead, figures } = await set.build('/funnel', { year });
    expect(lead.text).not.toContain('yardstick');
    verdicts.push(...figures[0].rows.map(({ outside }) => Math.abs(outside)));
  }
  // Of 150, chance puts 7.5 outside on average, and more than 12 once in 26 times.
  expect(verdicts).toHaveLength(150);
  expect(verdicts.filter(Boolean).length).toBeLessThanOrEqual(12);
  expect(verdicts.filter((level) => level === 99.8).length).toBeLessThanOrEqual(1);
});

test('a minimum count withholds a small place, and every place against a small reference', async () => {
  const set = places([...usual(2), ['Small', 1, 3]], '--figures counted --min-count 10');
  const expected = async (params) =>
    (await funnelOf(set, params)).figures[0].rows.map((row) => row.expected !== null);
  expect([await expected(), await expected({ reference: 'Small' })]).toEqual([
    [false, true, true],
    [false, false],
  ]);
});

test('estimates have no funnel', async () => {
  const { lead, figures } = await funnelOf(places(usual(3), '--figures estimated'));
  expect([lead.text, figures]).toEqual([expect.stringContaining('chance does not move'), []]);
});

describeWith('real data', "the test cases of England's public health agency", () => {
  const read = (name) =>
    parse(readFileSync(realFile(`reference/phe-funnel-ratio-${name}.csv`)), {
      columns: true,
      cast: true,
      bom: true,
    });

  test('have the same verdicts', () => {
    const verdicts = {
      'Not significant': 0,
      'High (0.025)': 95,
      'High (0.001)': 99.8,
      'Low (0.025)': -95,
      'Low (0.001)': -99.8,
    };
    const cases = read('flags');
    expect(cases).toHaveLength(300);
    expect(cases.map(({ obs, expected }) => outsideLimit(obs, expected))).toEqual(
      cases.map(({ significance }) => verdicts[significance]),
    );
  });

  test.each([
    [95, '2s'],
    [99.8, '3s'],
  ])('lie on the %d per cent limits', (level, name) => {
    const cases = read('limits');
    for (const side of ['lower', 'upper']) {
      const curve = new Map(
        funnelLimits(level, 100)[side].map(([expected, ratio]) => [Math.round(expected * ratio), expected]),
      );
      const shared = cases.filter((row) => curve.has(row.Observed_events));
      expect(shared.length).toBeGreaterThan(20);
      // The agency draws exact limits, though from ten deaths it judges by Byar's. Graunt draws those that it judges by.
      for (const { Observed_events: deaths, [`${side}_${name}_exp_events`]: published } of shared)
        expect(Math.abs(curve.get(deaths) / published - 1)).toBeLessThan(deaths < 10 ? 1e-4 : 0.015);
    }
  });
});

test('where a place lacks the year, the page says why all places have no rates', async () => {
  const rows = ['A,2019', 'B,2019', 'C,2019', 'A,2020', 'B,2020'].flatMap((at) => [
    `${at},0-49,10,1000`,
    `${at},50+,40,100`,
  ]);
  const { lead } = await funnelOf(made(`area,year,age,deaths,population\n${rows.join('\n')}\n`), {
    year: 2020,
  });
  expect(lead.text).toContain('Choose a reference');
});
