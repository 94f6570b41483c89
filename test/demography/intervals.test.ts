import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { intervalAgreement } from '../../scripts/agreement-intervals.ts';
import recorded from '../../src/dashboard/agreement.json';
import { differenceInterval } from '../../src/demography/difference-interval.ts';
import { STANDARD_POPULATIONS } from '../../src/demography/standard-populations.ts';
import { metricWithKey } from '../../src/mortality/metrics.ts';
import { made } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { testPool } from '../support/pool.ts';

const pool = testPool();

describeWith('real data', 'published answers', () => {
  test('intervals, standardized rates and chances of dying agree', async () => {
    const found = await intervalAgreement(realFile(''), pool);
    expect(found).toEqual(recorded.intervals);
    const allowed = {
      rate: 1e-9,
      standardized: 1e-9,
      ratio: 1e-9,
      lifeExpectancy: 1e-5,
      us2000: 1e-12,
      dying: 0.01,
    };
    for (const [name, limit] of Object.entries(allowed)) {
      expect(found[name].cases, name).toBeGreaterThan(5);
      expect(found[name].largest, name).toBeLessThanOrEqual(limit);
    }
  });

  test.each(['ESP2013', 'ESP1976', 'US2000'])('%s has the published weights', (name) => {
    const rows = parse(readFileSync(realFile('reference/standard-populations.csv')), { columns: true });
    expect(STANDARD_POPULATIONS[name]).toEqual(
      rows.map((row) => Number(row[name.toLowerCase()])).filter(Boolean),
    );
  });
});

test('two intervals may overlap while the difference is more than chance', () => {
  const { lower, upper } = differenceInterval(
    { value: 16, lower: 13, upper: 19 },
    { value: 10, lower: 6, upper: 14 },
  );
  expect([lower, upper]).toEqual([1, 11]);
});

describe('on a table of counts', () => {
  // Each age group has `people`, and 1 in 100 of them die, or 1 in 5 from 85 on. Chad has twice Peru's deaths.
  const counts = (people, mapping) =>
    made(
      `Country,Year,Age,Sex,Deaths,Population\n${['Peru', 'Chad']
        .flatMap((place, index) =>
          range(0, 90, 5).map(
            (from) =>
              `${place},2020,${from === 85 ? '85+' : `${from}-${from + 4}`},Both,${((index + 1) * people) / (from === 85 ? 5 : 100)},${people}\n`,
          ),
        )
        .join('')}`,
      mapping,
    );
  const ofPeru = async ({ data }, ages, key = 'rate', choices) =>
    (await data.measure(metricWithKey(key), { places: ['PER'], genders: ['Both'], ...choices }, ages))[0];

  test('a rate has the exact bounds of its count, and an estimate has none', async () => {
    // One death: 0.0253 to 5.572 in any table of Poisson limits.
    expect(await ofPeru(await counts(100), '5-9')).toMatchObject({
      rate_lower: expect.closeTo(25.3, 1),
      rate_upper: expect.closeTo(5571.6, 1),
    });
    expect((await ofPeru(await counts(100, { figures: 'estimated' }), '5-9')).rate_lower).toBeUndefined();
  });

  test('a standard applies to a range, and a single group leaves all ages', async () => {
    const dataset = await counts(10_000);
    const rate = async (ages) =>
      (await ofPeru(dataset, ages, 'standardized_rate', { standard: 'ESP1976' })).standardized_rate;
    // 85+ is 1% of that standard.
    expect([await rate('0-74 years'), await rate('All ages'), await rate('5-9')]).toEqual([1000, 1190, 1190]);
  });

  test('a withheld interval says why', async () => {
    const dataset = await counts(100);
    expect(await ofPeru(dataset, '0-24 years', 'standardized_rate')).toMatchObject({
      standardized_rate: 1000,
      standardized_rate_lower: null,
      flags: expect.arrayContaining([{ code: 'interval-few-deaths', deaths: 10 }]),
    });
    expect((await ofPeru(dataset, 'All ages', 'life_expectancy')).flags).toContainEqual({
      code: 'interval-few-people',
      people: 5000,
    });
    const { life_expectancy, life_expectancy_lower } = await ofPeru(
      await counts(10_000),
      'All ages',
      'life_expectancy',
    );
    expect(life_expectancy_lower).toBeLessThan(life_expectancy);
  });

  test('the mortality ratio is against a place, or against all together', async () => {
    const dataset = await counts(10_000);
    expect(
      (await ofPeru(dataset, 'All ages', 'mortality_ratio', { reference: 'TCD' })).mortality_ratio,
    ).toBeCloseTo(1 / 2, 12);
    expect((await ofPeru(dataset, '0-74 years', 'mortality_ratio')).mortality_ratio).toBeCloseTo(2 / 3, 12);
  });

  test('adult mortality and years of life lost follow from a constant hazard', async () => {
    const dataset = await counts(10_000);
    expect((await ofPeru(dataset, 'All ages', 'adult_mortality')).adult_mortality).toBeCloseTo(
      1000 * (1 - Math.exp(-0.45)),
      6,
    );
    // Deaths at a mean age of 37.5 lose as many years. Those under 5 come 1.5 years before their group's middle.
    expect((await ofPeru(dataset, 'All ages', 'years_lost')).years_lost / 1000).toBeCloseTo(
      37.5 + 1.5 / 15,
      1,
    );
  });
});
