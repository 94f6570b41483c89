import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gapSentence } from '../../src/dashboard/gap/sentence.ts';
import { arriaga } from '../../src/demography/arriaga.ts';
import { lifeTable } from '../../src/demography/life-table.ts';
import { STANDARD_POPULATIONS } from '../../src/demography/standard-populations.ts';
import { parseAge } from '../../src/mortality/age.ts';
import { wordsOf } from '../../src/mortality/flags.ts';
import { checkedLifeTable } from '../../src/mortality/measures/life-table.ts';
import { checkedStandardizedRate } from '../../src/mortality/measures/standardized-rate.ts';
import { completeRates } from '../../src/mortality/schedule.ts';
import { finestTiling } from '../../src/mortality/tiling.ts';
import { describeWith, realFile } from '../support/needs.ts';

const scheduleOf = (bands) => ({
  bands,
  rates: bands.map(({ rate }) => rate ?? NaN),
  population: bands.map(({ population }) => population ?? NaN),
});
const tableOf = (bands, sex, growth) => lifeTable(completeRates(scheduleOf(bands)), sex, growth);
const standardizedRate = (bands) =>
  checkedStandardizedRate(
    { ...scheduleOf(bands), deaths: [] },
    { band: parseAge('All ages'), standard: 'WHO' },
  );
const bandsOf = (rates) => Object.entries(rates).map(([label, rate]) => ({ ...parseAge(label), rate }));
const between = (starts, rateAt) =>
  starts.map((from, index) => ({ from, to: starts[index + 1] ?? Infinity, rate: rateAt(from, index) }));
const fiveYearly = (last) => Array.from({ length: last / 5 + 1 }, (_, index) => 5 * index);

describe('life table', () => {
  test('a constant hazard of 1 in 40 leaves 40 years at every age, whatever the bands', () => {
    const table = tableOf(
      between([0, 7 / 365, 28 / 365, 0.5, 2, 13, 70], () => 2500),
      'Both',
    );
    expect(table.ex).toEqual(table.ex.map(() => expect.closeTo(40, 9)));
    expect(table.lx.at(-1)).toBeCloseTo(100_000 * Math.exp(-70 / 40), 6);
  });

  test('a Gompertz population in five-year bands gives its integral', () => {
    const alive = (age) => Math.exp(-(0.00005 / 0.09) * Math.expm1(0.09 * age));
    const lived = (from, to) =>
      Array.from({ length: (to - from) * 100 }, (_, step) => alive(from + (step + 0.5) / 100) / 100).reduce(
        (a, b) => a + b,
      );
    const rateAt = (from) => {
      const to = from === 100 ? 140 : from + 5;
      return (100_000 * (alive(from) - alive(to))) / lived(from, to);
    };
    expect(Math.abs(tableOf(between(fiveYearly(100), rateAt), 'Both').ex[0] - lived(0, 140))).toBeLessThan(
      0.01,
    );
  });

  test("the open band takes Horiuchi and Coale's correction", () => {
    // exp(-0.095 × 0.03 × 0.1^-1.4) / 0.1, by calculator.
    expect(tableOf(bandsOf({ '0-79': 0, '80+': 10_000 }), 'Both', 0.03).ex[0]).toBeCloseTo(80 + 9.309, 3);
  });

  test('old ages that nobody reached are left off', () => {
    const bands = [
      ...bandsOf({ '0-99': 0, '100-104': 50_000 }),
      { from: 105, to: Infinity, rate: null, deaths: 0 },
    ];
    expect(tableOf(bands, 'Male').ex[0]).toBe(102);
  });

  test.each([
    [{ '0-4': 1, '10-79': 1, '80+': 9000 }, 'no-rate', 'there is no rate for 5–9 years'],
    [
      { '0-4': 1, '1-79': 1, '80+': 9000 },
      'overlapping-ages',
      'the age groups 0–4 years and 1–79 years overlap',
    ],
    [{ '0-79': 1 }, 'no-rate', 'there is no rate for 80+ years'],
    [{ '0-79': null, '80+': 9000 }, 'no-rate', 'there is no rate for 0–79 years'],
    [{}, 'no-rates', 'there are no rates by age'],
  ])('%j says why neither measure can be given', (rates, code, words) => {
    for (const flag of [completeRates(scheduleOf(bandsOf(rates))), standardizedRate(bandsOf(rates))])
      expect([flag.code, wordsOf(flag)]).toEqual([code, words]);
  });

  test('an open band with no deaths gives a reason and not an endless life', () => {
    expect(
      checkedLifeTable(scheduleOf(between(fiveYearly(80), (from) => Number(from < 80))), 'Both').code,
    ).toBe('low-open-rate');
  });
});

describe('age-standardized rate', () => {
  test('narrow bands merge by population', () => {
    const children = [
      { from: 0, to: 1, rate: 1000, population: 100 },
      { from: 1, to: 5, rate: 200, population: 300 },
    ];
    const rest = between(fiveYearly(80), () => 0).slice(1);
    // (1000 × 100 + 200 × 300) / 400 = 400, with a weight of 8.8569%.
    expect(standardizedRate([...children, ...rest])).toMatchObject({
      rate: expect.closeTo(35.4276, 4),
      approximate: false,
    });
    expect(standardizedRate([children[0], { ...children[1], population: null }, ...rest]).approximate).toBe(
      true,
    );
  });

  test('an open band takes the weight of all that it covers', () => {
    expect(standardizedRate(between(fiveYearly(80), (from) => (from === 80 ? 1e6 : 0))).rate).toBeCloseTo(
      9097 + 4398 + 1500 + 400 + 50,
      6,
    );
  });
});

describeWith('real data', 'the standard population', () => {
  test('is the published one', () => {
    const lines = readFileSync(realFile('reference/who-standard-population.csv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1);
    expect(STANDARD_POPULATIONS.WHO).toEqual(lines.map((line) => Number(line.split(',')[2])));
  });
});

describe('decomposition', () => {
  const schedule = fc
    .tuple(
      fc.uniqueArray(fc.integer({ min: 1, max: 79 }), { maxLength: 20 }),
      fc.array(fc.nat(60_000), { minLength: 22, maxLength: 22 }),
    )
    .map(([cuts, rates]) =>
      between([0, ...cuts.sort((a, b) => a - b), 80], (from, index) =>
        from === 80 ? 5000 + rates[index] : rates[index] / 10,
      ),
    );

  test('the parts add up to the gap, on any two sets of bands', () => {
    fc.assert(
      fc.property(schedule, schedule, (...schedules) => {
        const [first, second] = schedules.map((bands) => tableOf(bands, 'Female'));
        expect(arriaga(first, second).reduce((sum, { years }) => sum + years, 0)).toBeCloseTo(
          second.ex[0] - first.ex[0],
          9,
        );
      }),
      { seed: 1984, numRuns: 300 },
    );
  });

  test("each part is Arriaga's direct plus indirect effect", () => {
    const [one, two] = [1, 0.6].map((level) =>
      tableOf(
        between(fiveYearly(85), (from) => level * (40 + 5 * Math.exp(0.095 * from))),
        'Male',
      ),
    );
    const [first, second] = [one, two].map(({ lx, Lx }) =>
      lx.map((_, at) => ({ lx: lx[at], Lx: Lx[at], Tx: Lx.slice(at).reduce((a, b) => a + b) })),
    );
    const expected = first.map((a, index) => {
      const [b, nextA, nextB] = [second[index], first[index + 1], second[index + 1]];
      const indirect = nextB ? nextB.Tx * (a.lx / b.lx - nextA.lx / nextB.lx) : 0;
      return expect.closeTo((a.lx * (b.Lx / b.lx - a.Lx / a.lx) + indirect) / 100_000, 9);
    });
    expect(arriaga(one, two).map(({ years }) => years)).toEqual(expected);
  });

  test('the sentence names the stage of life that matters most, and one that works against it', () => {
    const parts = Object.entries({ '<1': -1, '1-4': -1.5, '5-79': -2, '80+': 0.5 }).map(([label, years]) => ({
      ...parseAge(label),
      years,
    }));
    expect(gapSentence(parts, 'A', 'B')).toBe(
      'Life expectancy was 4.0 years lower in B than in A, and ages under 5 mattered most, with 2.5 years, while ages 80+ worked the other way by 0.5 years.',
    );
  });
});

test('of overlapping bands, the finest set that covers every age is chosen', () => {
  const labels = [
    'All ages',
    'Under 5',
    '<1 year',
    '1 to 4',
    'Early Neonatal',
    '5-69',
    '70+',
    '70-79',
    '80 plus',
    '80-84',
  ];
  const tiling = finestTiling(labels.map((label) => ({ label, ...parseAge(label) })));
  expect(tiling.map(({ label }) => label)).toEqual(['<1 year', '1 to 4', '5-69', '70-79', '80 plus']);
});
