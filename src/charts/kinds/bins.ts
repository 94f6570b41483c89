import { bisectLeft, least, quantileSorted, range, ticks } from 'd3-array';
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

function bulkOf(sorted: number[]): [low: number, high: number] {
  const positive = sorted.filter((value) => value > 0);
  return [quantileSorted(positive, 0.02) ?? 0, quantileSorted(positive, 0.98) ?? 0];
}

/** Round thresholds over the bulk of the values, so that one outlier cannot wash out the rest. */
export function binsFor(values: number[], mostBins: number): Bins {
  const sorted = values.toSorted((a, b) => a - b);
  const [low, high] = bulkOf(sorted);
  const round = (high > 4 * low ? roundFactors : roundSteps)(low, high, mostBins - 1);
  const thresholds = low < high ? round.filter((threshold) => threshold > sorted[0]!) : [];
  const texts = thresholds.map((threshold) => formatTick(threshold, high >= 1e4));
  if (texts.length === 0) {
    const ends = new Set(
      [sorted[0]!, sorted.at(-1)!].map((value) => formatTick(Number(value.toPrecision(4)), false)),
    );
    return { thresholds, labels: [[...ends].join('–')] };
  }
  return { thresholds, labels: labelsBetween(texts) };
}

/**
 * Round thresholds that are close together where values are many. Even steps over many years would leave
 * today's countries in two or three colours. It starts with too many bins, and joins the emptiest neighbours.
 */
export function quantileBins(values: number[], mostBins: number): Bins {
  const sorted = values.toSorted((a, b) => a - b);
  const [low, high] = bulkOf(sorted);
  if (low === high) return binsFor(values, mostBins);
  let thresholds = (
    high > 4 * low ? roundFactors(low, high, Infinity) : ticks(low, high, 2 * mostBins)
  ).filter((threshold) => threshold > sorted[0]!);
  const joinedCount = (index: number): number => {
    const [from = -Infinity, to = Infinity] = [thresholds[index - 1], thresholds[index + 1]];
    // The outer bins stay smaller, so that extremes stand out.
    return (bisectLeft(sorted, to) - bisectLeft(sorted, from)) * (Number.isFinite(to - from) ? 1 : 1.25);
  };
  while (thresholds.length >= mostBins)
    thresholds = thresholds.toSpliced(least(thresholds.keys(), joinedCount)!, 1);
  return {
    thresholds,
    labels: labelsBetween(thresholds.map((threshold) => formatTick(threshold, high >= 1e4))),
  };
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

/** From narrow to wide. Each side is about the inverse of the other. */
const RATIO_THRESHOLDS = [
  [0.9, 0.95, 0.98, 1.02, 1.05, 1.1],
  [0.8, 0.9, 0.95, 1.05, 1.1, 1.25],
  [0.5, 0.67, 0.9, 1.1, 1.5, 2],
  [0.25, 0.5, 0.8, 1.25, 2, 4],
];

/** Seven bins with 1 in the middle one, as narrow as leaves at most a third of the values in the outer two. */
export function ratioBins(values: number[]): Bins {
  const thresholds =
    RATIO_THRESHOLDS.find(
      (steps) =>
        values.filter((value) => value < steps[0]! || value >= steps.at(-1)!).length <= values.length / 3,
    ) ?? RATIO_THRESHOLDS.at(-1)!;
  return { thresholds, labels: labelsBetween(thresholds.map(String)) };
}
