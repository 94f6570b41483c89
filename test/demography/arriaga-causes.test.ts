import { sum } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { causeAgreement } from '../../scripts/agreement-causes.ts';
import { arriagaByCause } from '../../src/demography/arriaga-causes.ts';
import { lifeTable } from '../../src/demography/life-table.ts';
import { describeWith, realFile } from '../support/needs.ts';

const AGES = [0, 1, 5, 15, 25, 35, 45, 55, 65, 75, 85];
const RATES = [600, 30, 20, 80, 120, 200, 450, 1000, 2400, 6000, 16000];

const side = (rates, causes, growth = 0, ages = AGES) => ({
  table: lifeTable({ ages, rates }, 'Female', growth),
  rates,
  causes,
});
const halves = (rates) => [0, 1].map(() => rates.map((rate) => rate / 2));
const totalOf = (ages, cause) => sum(ages, ({ byCause }) => byCause[cause]);

test('the parts add up to the gap and stay in bounds, at equal and nearly equal rates too', () => {
  const share = fc.integer({ min: 0, max: 33 }).map((percent) => percent / 100);
  const shares = fc.array(share, { minLength: 3, maxLength: 3 });
  const age = fc.record({
    factor: fc.oneof(
      fc.constantFrom(1, 1 + 1e-15, 1 - 1e-9, 1.0001),
      fc.double({ min: 0.5, max: 2, noNaN: true }),
    ),
    before: shares,
    after: shares,
  });
  const schedule = fc.array(age, { minLength: AGES.length, maxLength: AGES.length });
  fc.assert(
    fc.property(schedule, fc.constantFrom(0, 0.03), (ages, growth) => {
      const later = RATES.map((rate, at) => rate * ages[at].factor);
      const causesOf = (rates, when) =>
        [0, 1, 2].map((cause) => rates.map((rate, at) => rate * ages[at][when][cause]));
      const [first, second] = [
        side(RATES, causesOf(RATES, 'before')),
        side(later, causesOf(later, 'after'), growth),
      ];
      const found = arriagaByCause(first, second);
      const parts = found.flatMap(({ byCause, other }) => [...byCause, other]);
      expect(parts.reduce((total, part) => total + part)).toBeCloseTo(
        second.table.ex[0] - first.table.ex[0],
        9,
      );
      // No age here holds ten years to gain or lose, while a ratio of two near zeros would give thousands.
      expect(Math.max(...parts.map(Math.abs))).toBeLessThan(10);
      // The remainder is not where the sum is made to come out.
      const complete = ({ rates, causes, table }) => ({
        table,
        rates,
        causes: [...causes, rates.map((rate, at) => rate - sum(causes, (own) => own[at]))],
      });
      arriagaByCause(complete(first), complete(second)).forEach(({ byCause, other }, at) => {
        expect(other).toBeCloseTo(0, 9);
        expect(byCause[3]).toBeCloseTo(found[at].other, 9);
      });
    }),
    { seed: 14, numRuns: 200 },
  );
});

test.each([3, 7, 10])('at equal rates in group %i, a cause is worth what a small change of rate is', (at) => {
  const moved = (rates, by) => rates.with(at, rates[at] + by);
  const [one, two] = halves(RATES);
  const found = arriagaByCause(side(RATES, [one, two]), side(RATES, [moved(one, 10), moved(two, -10)]));
  const slope = (side(moved(RATES, 0.001), []).table.ex[0] - side(RATES, []).table.ex[0]) / 0.001;
  expect(totalOf(found, 0) / (10 * slope)).toBeCloseTo(1, 1);
  expect(totalOf(found, 1)).toBeCloseTo(-totalOf(found, 0), 12);
});

test('a cause that did not change gets nothing, at the neighbouring ages too', () => {
  const [one, two] = halves(RATES);
  const later = side(RATES.with(7, 1400), [one.with(7, 900), two]);
  const found = arriagaByCause(side(RATES, [one, two]), later);
  expect(found[8].years).not.toBe(0);
  expect(totalOf(found, 1)).toBe(0);
  expect(sum(found, ({ other }) => Math.abs(other))).toBeCloseTo(0, 12);
});

test('a rise of 300 and a fall of 100 share an age as 3 to −1, and a missing cause goes to the others', () => {
  const [one, two] = halves(RATES);
  const after = (causes) => arriagaByCause(side(RATES, [one, two]), side(RATES.with(7, 1200), causes))[7];
  const { years, byCause } = after([one.with(7, 800), two.with(7, 400)]);
  expect(byCause[0]).toBeCloseTo(1.5 * years, 12);
  expect(byCause[1]).toBeCloseTo(-0.5 * years, 12);
  const lacking = after([one.with(7, 800), two.with(7, Number.NaN)]);
  expect(lacking.byCause[1]).toBeNaN();
  expect(lacking.other).toBeCloseTo(-0.5 * years, 12);
});

test('tables with different open groups meet at the ages they share', () => {
  const short = RATES.slice(0, -1).with(-1, 11000);
  const [first, second] = [side(RATES, halves(RATES)), side(short, halves(short), 0, AGES.slice(0, -1))];
  const found = arriagaByCause(first, second);
  expect(found.at(-1)).toMatchObject({ from: 75, to: Number.POSITIVE_INFINITY });
  expect(totalOf(found, 0)).toBeCloseTo((second.table.ex[0] - first.table.ex[0]) / 2, 9);
});

describeWith('real data', 'published answers', () => {
  test("Preston's box 4.3, and US males from 2019 to 2020", () => {
    const { textbook, unitedStates } = causeAgreement(realFile(''));
    expect(textbook.cells).toBe(21);
    expect(textbook.largest).toBeLessThanOrEqual(0.11);
    // The textbook's first group is 0 to 4, within which Graunt's table places deaths otherwise.
    expect(textbook.largestOnOwnTablesFromFive).toBeLessThanOrEqual(0.11);
    expect(textbook.largestOnOwnTables).toBeLessThan(0.2);
    expect(Math.abs(unitedStates.gap + 2.101)).toBeLessThan(0.005);
    expect(Math.abs(unitedStates.specialCodes + 1.287)).toBeLessThan(0.005);
    expect(Math.abs(unitedStates.externalCauses + 0.398)).toBeLessThan(0.005);
  });
});
