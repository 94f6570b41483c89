// A forecast's bands are sized from the errors of past forecasts, after Williams and Goodman (1971).
import { mean, median, pairs } from 'd3-array';

/** A central value within its 80% band, within its 95% band. */
export type Banded = Record<'lower' | 'lower80' | 'value' | 'upper80' | 'upper', number>;

/** The 80th and 95th percentiles of past errors, as multiples of their scale. `npm run agreement` derives them. */
export const ERROR_QUANTILES = {
  'life expectancy': { 80: 0.161, 95: 0.328 },
  'rates at ages 0–19': { 80: 0.277, 95: 0.533 },
  'rates at ages 20–59': { 80: 0.269, 95: 0.602 },
  'rates at ages 60+': { 80: 0.144, 95: 0.285 },
};

export type Quantity = keyof typeof ERROR_QUANTILES;

/** The rates of the young have strayed further than those of the old. */
export const ratesAt = (age: number): Quantity =>
  age < 20 ? 'rates at ages 0–19' : age < 60 ? 'rates at ages 20–59' : 'rates at ages 60+';

const RECENT_CHANGES = 20;
/** Errors grow faster than a random walk's, and more slowly than the years. */
const GROWTH = 0.75;

/** The mean distance of a series' last yearly changes from their median. */
export function swingOf(series: { year: number; value: number }[]): number {
  const changes = pairs(series.slice(-RECENT_CHANGES - 1), (a, b) => (b.value - a.value) / (b.year - a.year));
  const usual = median(changes)!;
  return mean(changes, (change) => Math.abs(change - usual))!;
}

/** Errors are larger where there is more to gain, and where the past has swung more. */
export const expectancyScale = (start: number, swing: number, ahead: number): number =>
  ahead ** GROWTH * Math.sqrt(Math.max(90 - start, 5) * (swing + 0.1));

/** The rate of one age also has the chance of its own few deaths, which does not grow. */
export const logRateScale = (swing: number, ahead: number): number =>
  Math.hypot(6 * swing, ahead ** GROWTH * Math.sqrt(swing + 0.01));

function banded(at: (distance: number) => number, scale: number, quantiles: Record<80 | 95, number>): Banded {
  const [inner, outer] = [scale * quantiles[80], scale * quantiles[95]];
  return { lower: at(-outer), lower80: at(-inner), value: at(0), upper80: at(inner), upper: at(outer) };
}

export const expectancyBands = (value: number, scale: number): Banded =>
  banded((distance) => value + distance, scale, ERROR_QUANTILES['life expectancy']);

export const rateBands = (rate: number, scale: number, age: number): Banded =>
  banded((distance) => rate * Math.exp(distance), scale, ERROR_QUANTILES[ratesAt(age)]);
