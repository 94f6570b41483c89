import { bisectLeft, bisectRight, quantileSorted, range } from 'd3-array';
import type { HeatMap } from '../figure.ts';
import { rgbOf } from './palette.ts';
import type { Theme } from './theme.ts';

export interface ColorScale {
  /** Each colour but the first starts at a threshold. */
  thresholds: number[];
  colors: string[];
  /** The legend labels one of these sets of thresholds. The fullest comes first. */
  named: number[][];
}

const LOG_STEPS = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
/** Every colour takes room in a PNG's palette from the smooth edges of text. */
const MAX_LOG_THRESHOLDS = 52;
const CHANGE_STEPS = [0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 20, 30, 50];
const STEPS_EACH_WAY = 5;
const RATIO_THRESHOLDS = [0.33, 0.5, 0.67, 0.8, 0.9, 1.1, 1.25, 1.5, 2, 3];

function colorsAlong(ramp: string[], count: number): string[] {
  return range(count).map((index) => {
    const at = (index / (count - 1)) * (ramp.length - 1);
    const [from, to] = [rgbOf(ramp[Math.floor(at)]!), rgbOf(ramp[Math.ceil(at)]!)];
    const levels = from.map((level, channel) => Math.round(level + (to[channel]! - level) * (at % 1)));
    return `#${Buffer.from(levels).toString('hex')}`;
  });
}

/** The thresholds are round numbers around the bulk of the values, so that a few wild cells cannot wash out the rest. */
function logThresholds(sizes: number[]): Omit<ColorScale, 'colors'> {
  const [low = 1, high = 10] = [0.005, 0.98].map((share) => quantileSorted(sizes, share));
  const powers = range(Math.floor(Math.log10(low)), Math.log10(high) + 1);
  const ladders = [LOG_STEPS, [1, 2, 5], [1, 3], [1]].map((steps) => {
    const ladder = powers.flatMap((power) => steps.map((step) => Number(`${step}e${power}`)));
    return ladder.slice(Math.max(0, bisectRight(ladder, low) - 1), bisectLeft(ladder, high) + 1);
  });
  const thresholds =
    ladders.find(({ length }) => length <= MAX_LOG_THRESHOLDS) ?? ladders.at(-1)!.slice(-MAX_LOG_THRESHOLDS);
  const named = ladders.map((ladder) => ladder.filter((value) => thresholds.includes(value)));
  return { thresholds, named: [...named, named.at(-1)!.filter((_, index) => index % 2 === 0)] };
}

/** The thresholds take the same steps up and down, as far as most changes reach. */
function changeThresholds(sizes: number[]): number[] {
  const reach = quantileSorted(sizes, 0.95) ?? 0;
  const end = Math.max(STEPS_EACH_WAY, bisectLeft(CHANGE_STEPS, reach) + 1);
  const steps = CHANGE_STEPS.slice(0, end).slice(-STEPS_EACH_WAY);
  return [...steps.map((step) => -step).reverse(), ...steps];
}

export function colorScale({ scale, points }: HeatMap, { heat }: Theme): ColorScale {
  const values: number[] = [];
  for (const { y, zero } of points) if (y !== null && !zero) values.push(Math.abs(y));
  const sizes = [...new Float64Array(values).sort()];
  if (scale === 'log') {
    const { thresholds, named } = logThresholds(sizes);
    return { thresholds, named, colors: colorsAlong(heat.log, thresholds.length + 1) };
  }
  const thresholds = scale === 'ratio' ? RATIO_THRESHOLDS : changeThresholds(sizes);
  return { thresholds, named: [thresholds], colors: colorsAlong(heat.diverging, thresholds.length + 1) };
}
