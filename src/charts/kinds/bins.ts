import { extent, quantileSorted, range, ticks } from 'd3-array';
import { formatTick } from '../../format.ts';

export interface Bins {
  /** Where each bin but the first starts. */
  thresholds: number[];
  labels: string[];
}

/** Round numbers from `low` to `high` that grow by about the same factor. */
function roundFactors(low: number, high: number, most: number): number[] {
  const powers = range(Math.floor(Math.log10(low)), Math.log10(high) + 1);
  const ladders = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]].map((steps) =>
    powers
      .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
      .filter((value) => value > low && value <= high),
  );
  return ladders.find((ladder) => ladder.length <= most) ?? ladders.at(-1)!.slice(-most);
}

function roundSteps(low: number, high: number, most: number): number[] {
  for (let count = most + 3; ; count--) {
    const steps = ticks(low, high, count);
    if (steps.length <= most) return steps;
  }
}

const labelsBetween = (texts: string[], to = '–'): string[] => [
  `Under ${texts[0]}`,
  ...texts.slice(1).map((text, index) => `${texts[index]}${to}${text}`),
  `${texts.at(-1)} or more`,
];

/** As many as a map's ramp has colours, less one. */
const MAX_BREAKS = 6;

/** Round numbers over the bulk of the values, so that one outlier cannot wash out the rest. None where all are alike. */
export function roundBreaks(values: number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  const positive = sorted.filter((value) => value > 0);
  const [low = 0, high = 0] = [0.02, 0.98].map((share) => quantileSorted(positive, share));
  if (low === high) return [];
  return (high > 4 * low ? roundFactors : roundSteps)(low, high, MAX_BREAKS).filter(
    (one) => one > sorted[0]!,
  );
}

/** With no breaks there is one bin, which is named after the values in it. */
export function binsFor(values: number[], thresholds: number[] = roundBreaks(values)): Bins {
  if (thresholds.length > 0) {
    const short = thresholds.at(-1)! >= 1e4;
    return { thresholds, labels: labelsBetween(thresholds.map((threshold) => formatTick(threshold, short))) };
  }
  const ends = (extent(values) as number[]).map((value) => formatTick(Number(value.toPrecision(4)), false));
  return { thresholds, labels: [[...new Set(ends)].join('–')] };
}

/** Round sizes above zero that part these into at most so many bins. */
function sizeSteps(sizes: number[], mostBins: number): number[] {
  const sorted = sizes.toSorted((a, b) => a - b);
  const [low = 0, middle = 0, high = 0] = [0.15, 0.5, 0.95].map((share) => quantileSorted(sorted, share));
  if (high === 0 || mostBins < 2) return [];
  return high > 8 * middle ? roundFactors(low, high, mostBins - 1) : roundSteps(0, high, mostBins).slice(1);
}

/** Bins that meet at zero. Those below it get as many as their share of the values calls for. */
export function signedBins(values: number[], mostBelow: number, mostAbove: number): Bins {
  const below = values.filter((value) => value < 0).map(Math.abs);
  const binsBelow = Math.min(mostBelow, Math.ceil((2 * mostBelow * below.length) / values.length));
  const thresholds = [
    ...sizeSteps(below, binsBelow)
      .map((size) => -size)
      .reverse(),
    0,
    ...sizeSteps(
      values.filter((value) => value > 0),
      mostAbove,
    ),
  ];
  const short = thresholds.some((threshold) => Math.abs(threshold) >= 1e4);
  const texts = thresholds.map((threshold) => formatTick(threshold, short));
  return { thresholds, labels: labelsBetween(texts, ' to ') };
}
