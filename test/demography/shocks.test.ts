import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { shockYears } from '../../src/demography/shocks.ts';

/** Mortality falls by 1% a year, with a small wobble, and `added` raises its log. */
const found = (added) =>
  shockYears(
    range(1900, 1940).map((year) => ({
      year,
      level: -0.01 * year + 0.004 * Math.sin(year ** 2) + added(year),
    })),
    { least: 0.05, swings: 6 },
  );

test.each([
  [[1918]],
  [[1900]],
  [[1939]],
  [[1900, 1901]],
  [[1937, 1938, 1939]],
  [range(1914, 1920)],
  [[1905, 1930]],
])('a shock in %j is found', (years) =>
  expect(found((year) => (years.includes(year) ? 0.3 : 0))).toEqual(years),
);

test.each([
  ['a steady fall', () => 0],
  ['a lasting rise', (year) => (year > 1918 ? 0.3 : 0)],
  ['a low year', (year) => (year === 1918 ? -0.3 : 0)],
  ['a low year near the end', (year) => (year === 1936 ? -0.3 : 0)],
  ['a steep rise that turns', (year) => -0.07 * Math.abs(year - 1915)],
])('%s is no shock', (_, added) => expect(found(added)).toEqual([]));
