import { range, sum } from 'd3-array';
import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { expectedDeaths, fitBaseline } from '../../src/demography/excess-baseline.ts';
import { ExcessTotal } from '../../src/demography/excess-total.ts';

const BASELINES = ['trend', 'held', 'mean'];
const YEARS = { from: 2015, to: 2019 };
const yearly = (deaths) => deaths.map((count, index) => ({ year: 2015 + index, period: 1, deaths: count }));

function totalOf(baseline, periods) {
  const total = new ExcessTotal(baseline);
  for (const one of periods) total.add(one);
  return total;
}

/** With the whole design matrix. The total is a weighted sum of all the counts, so its variance is σ² Σ weight². */
function naive(series, kind, chosen) {
  const fitted = series.filter(({ year, period }) => year <= 2019 && period < 53);
  const seasons = [...new Set(fitted.map(({ period }) => period))];
  const design = ({ year, period }) => [
    ...seasons.map((season) => Number(season === Math.min(period, 52))),
    ...(kind === 'mean' ? [] : [(kind === 'held' ? Math.min(year, 2020) : year) - 2017]),
  ];
  const x = new Matrix(fitted.map(design));
  const y = Matrix.columnVector(fitted.map(({ deaths }) => deaths));
  const solver = inverse(x.transpose().mmul(x)).mmul(x.transpose());
  const variance = Matrix.sub(y, x.mmul(solver).mmul(y)).norm() ** 2 / (x.rows - x.columns);
  const pull = Matrix.rowVector(new Matrix(chosen.map(design)).sum('column'))
    .mmul(solver)
    .getRow(0);
  const weights = series.map((one) => Number(chosen.includes(one)) - (pull[fitted.indexOf(one)] ?? 0));
  return {
    excess: sum(series, ({ deaths }, index) => weights[index] * deaths),
    sd: Math.sqrt(variance * sum(weights, (weight) => weight ** 2)),
  };
}

test('totals and bands are those of least squares by matrices, with gaps, week 53 and dates inside the baseline', () => {
  const calendar = range(2015, 2024).flatMap((year) =>
    [1, 2, 30, 52, 53].filter((period) => period < 53 || year % 5 === 0).map((period) => ({ year, period })),
  );
  const counts = fc.array(fc.option(fc.integer({ min: 0, max: 9000 }), { freq: 6 }), {
    minLength: calendar.length,
    maxLength: calendar.length,
  });
  fc.assert(
    fc.property(
      counts,
      fc.constantFrom(...BASELINES),
      fc.nat(35),
      fc.nat(20),
      (deaths, kind, start, length) => {
        const series = calendar
          .map((at, index) => ({ ...at, deaths: deaths[index] }))
          .filter((one) => one.deaths !== null);
        const baseline = fitBaseline(series, kind, YEARS);
        const chosen = series.slice(start, start + length + 1).filter((one) => expectedDeaths(baseline, one));
        fc.pre(chosen.length > 0);
        const [ours, wanted] = [totalOf(baseline, chosen), naive(series, kind, chosen)];
        expect(ours.deaths - ours.expected).toBeCloseTo(wanted.excess, 5);
        expect(ours.sd).toBeCloseTo(wanted.sd, 2);
        for (const one of chosen.filter(({ year }) => year > 2019).slice(0, 1)) {
          const [band, alone] = [expectedDeaths(baseline, one), naive(series, kind, [one])];
          expect(one.deaths - band.value).toBeCloseTo(alone.excess, 5);
          expect(band.sd).toBeCloseTo(alone.sd, 5);
        }
      },
    ),
    { seed: 14, numRuns: 300 },
  );
});

test('five years, by hand', () => {
  // The slope is 10 about a mean of 120, and the residuals are 1, −2, 0, 2 and −1.
  const series = yearly([101, 108, 120, 132, 139]);
  const in2022 = (kind) => expectedDeaths(fitBaseline(series, kind, YEARS), { year: 2022, period: 1 });
  expect(BASELINES.map((kind) => in2022(kind).value)).toEqual([170, 150, 120]);
  expect(in2022('trend').sd).toBeCloseTo(Math.sqrt((10 / 3) * (1 + 1 / 5 + 25 / 10)), 10);
});

test('too few years give no interval, then no slope, then nothing', () => {
  const two = fitBaseline(yearly([100, 110]), 'trend', YEARS);
  expect(expectedDeaths(two, { year: 2020, period: 1 })).toEqual({ value: 150, sd: Number.NaN });
  expect(fitBaseline(yearly([100]), 'trend', YEARS)).toBeUndefined();
  expect(fitBaseline(yearly([100]), 'mean', YEARS).meanDeaths).toBe(100);
  expect(fitBaseline([], 'mean', YEARS)).toBeUndefined();
});

test('a period that the baseline years lack is left out', () => {
  const total = new ExcessTotal(fitBaseline(yearly([1, 2, 3]), 'trend', YEARS));
  expect(total.add({ year: 2020, period: 2, deaths: 9 })).toBe(false);
  expect([total.periods, total.deaths]).toEqual([0, 0]);
});

describe("a total's interval", () => {
  /** Each month of a year has the same deaths, so its months are as far from independent as can be. */
  const monthly = (deaths, first = 2015) =>
    deaths.flatMap((count, at) =>
      range(1, 13).map((period) => ({ year: first + at, period, deaths: count })),
    );

  test('comes from the scatter of whole years', () => {
    const total = totalOf(
      fitBaseline(monthly([101, 108, 120, 132, 139]), 'trend', YEARS),
      monthly([150, 160], 2020),
    );
    // t(3) × s × √(2 + 4/5 + (3 + 4)²/10), where the years' residuals are 12 × (1, −2, 0, 2, −1).
    expect(total.margin).toBeCloseTo(3.18245 * 12 * Math.sqrt((10 / 3) * 7.7), 2);
    expect(total.margin).toBeGreaterThan(5 * total.sd);
  });

  test('of one winter month comes from that month, though the years are all alike', () => {
    const swings = [30, -30, 0, -30, 30];
    const series = monthly([100, 100, 100, 100, 100]).map((one) => ({
      ...one,
      deaths: one.deaths + ([0, 1, -1][one.period] ?? 0) * swings[one.year - 2015],
    }));
    const total = totalOf(fitBaseline(series, 'trend', YEARS), [{ year: 2020, period: 1, deaths: 100 }]);
    // t(4) × 30 × √(1 + 1/5)
    expect(total.margin).toBeCloseTo(2.77645 * 30 * Math.sqrt(1.2), 2);
  });
});
