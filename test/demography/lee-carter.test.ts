import { readFileSync } from 'node:fs';
import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { fitLeeCarter } from '../../src/demography/lee-carter.ts';
import { leeCarterForecast } from '../../src/demography/lee-carter-forecast.ts';
import { describeWith, realFile } from '../support/needs.ts';

const close = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const madeFrom = (a, b, k) =>
  k.map((level, index) => ({
    year: 2000 + index,
    rates: a.map((mean, age) => 1e5 * Math.exp(mean + b[age] * level)),
  }));

test('rates made from a, b and k give them back', () => {
  const [a, b, k] = [
    [-4, -6, -2],
    [0.7, 0.5, -0.2],
    [3, 1, 0, -4],
  ];
  expect(fitLeeCarter(madeFrom(a, b, k))).toEqual({ a: close(a), b: close(b), k: close(k) });
});

test("k is refitted to each year's deaths", () => {
  // With equal b, twice the deaths need k higher by log 2 ÷ b.
  const history = madeFrom([-4, -2], [0.5, 0.5], [1, 0, -1]).map((year) => ({
    ...year,
    counts: { exposure: [1e5, 1e5], totalDeaths: 2 * sum(year.rates) },
  }));
  expect(fitLeeCarter(history).k).toEqual(close([1, 0, -1].map((k) => k + 2 * Math.LN2)));
});

test('a year whose deaths no k can give keeps its first k', () => {
  const history = madeFrom([-3, -3], [2, -1], [1, 0, -1]);
  history[1].counts = { exposure: [1000, 1000], totalDeaths: 1 };
  expect(fitLeeCarter(history).k).toEqual(close([1, 0, -1]));
});

test('a rate goes on from the last one, with the mean step over all years and gaps', () => {
  const history = madeFrom([-5, -2], [1.5, -0.5], [0.5, 0.1, 0.2, -0.8]);
  history[3].year = 2013;
  const later = leeCarterForecast(fitLeeCarter(history), history)(6);
  // k fell by 1.3 in 13 years.
  expect(later.map((rate, age) => Math.log(rate / history[3].rates[age]))).toEqual(close([-0.9, 0.3]));
});

test('rates that never change are forecast not to', () => {
  const history = range(2000, 2020).map((year) => ({ year, rates: [1000, 10_000] }));
  expect(leeCarterForecast(fitLeeCarter(history), history)(50)).toEqual(close([1000, 10_000]));
});

describeWith('real data', "Norway's females, 1900 to 2023, ages 0 to 100+", () => {
  function norway(rateWithNoDeaths) {
    const [deaths, mx, population] = ['Deaths_1x1', 'Mx_1x1', 'Population'].map((name) => {
      const lines = readFileSync(realFile(`hmd/norway-${name}.txt`), 'utf8')
        .trim()
        .split('\n')
        .slice(3);
      const females = lines.map((line) => Number(line.trim().split(/\s+/)[2]));
      return (year) => females.slice(111 * (year - 1846), 111 * (year - 1845));
    });
    const pooled = (values) => [...values.slice(0, 100), sum(values.slice(100))];
    return range(1900, 2024).map((year) => {
      const [died, exposure] = [pooled(deaths(year)), pooled(population(year))];
      const rates = [...mx(year).slice(0, 100), died[100] / exposure[100]];
      return {
        year,
        rates: rates.map((rate, age) => 1e5 * (rate || rateWithNoDeaths(exposure[age]))),
        counts: { exposure, totalDeaths: sum(died) },
      };
    });
  }
  const printed = (values) => values.slice(0, 3).map((value) => Number(value.toPrecision(3)));

  test('the digits that the R package vital prints, which takes the log of zero as 0', () => {
    const { a, b, k } = fitLeeCarter(norway(() => 1));
    expect([a, b, k].map(printed)).toEqual([
      [-4.33, -6.16, -6.77],
      [0.0155, 0.0223, 0.0193],
      [115, 109, 103],
    ]);
  });

  test('with half a death in each empty cell', () => {
    const { b, k } = fitLeeCarter(norway((people) => 0.5 / people));
    expect(printed(b)).toEqual([0.0149, 0.0214, 0.0204]);
    expect((k.at(-1) - k[0]) / 123).toBeCloseTo(-2.2863, 4);
  });
});
