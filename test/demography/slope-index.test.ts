import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { groups } from 'd3-array';
import { expect, test } from 'vitest';
import { errorFromBounds } from '../../src/demography/chance.ts';
import { normalInterval } from '../../src/demography/contrast.ts';
import { slopeIndex } from '../../src/demography/slope-index.ts';
import { describeWith, realFile } from '../support/needs.ts';

test('two groups lie half the range apart, whatever their sizes', () => {
  // The midpoints are 0.125 and 0.625, so the line falls from 110 to 30.
  const { slope, logRatio } = slopeIndex([
    { value: 100, error: 3, population: 1 },
    { value: 60, error: 4, population: 3 },
  ]);
  expect([slope.value, slope.error, Math.exp(logRatio.value)]).toEqual(
    [-80, 10, 30 / 110].map((value) => expect.closeTo(value, 10)),
  );
});

test('a line that falls below zero has no relative index', () => {
  const found = slopeIndex([100, 10].map((value) => ({ value, error: 1, population: 1 })));
  expect(found).toEqual({ slope: { value: -180, error: expect.closeTo(2 * Math.SQRT2, 10) } });
});

describeWith('real data', "PHE's cases", () => {
  test('give both indices, and bounds near the simulated ones', () => {
    const rows = parse(readFileSync(realFile('reference/phe-sii.csv')), { columns: true, cast: true });
    const cases = groups(
      rows.filter(({ TestDescription }) => !TestDescription.includes('log transform')),
      ({ TestDescription, Area }) => TestDescription + Area,
    );
    expect(cases).toHaveLength(16);
    for (const [, own] of cases) {
      const [answer] = own;
      const { slope, logRatio } = slopeIndex(
        own.map(({ Value, Population, LowerCL, UpperCL }) => ({
          value: Value,
          population: Population,
          error: errorFromBounds(LowerCL, UpperCL),
        })),
      );
      expect(Math.abs(slope.value - answer.sii)).toBeLessThan(1e-7);
      expect(Math.abs(Math.exp(logRatio.value) - answer.rii)).toBeLessThan(1e-7);
      // Fewer simulations move the agency's own bounds by more than this, and one case has none.
      if (answer.Confidence !== 95 || answer.Repetitions < 1e5 || answer.sii_lowercl_1 === '') continue;
      const [sii, rii] = [slope, logRatio].map(normalInterval);
      for (const end of ['lower', 'upper']) {
        expect(Math.abs(sii[end] - answer[`sii_${end}cl_1`])).toBeLessThan(0.04);
        expect(Math.abs(Math.exp(rii[end]) - answer[`rii_${end}cl_1`])).toBeLessThan(0.002);
      }
    }
  });
});
