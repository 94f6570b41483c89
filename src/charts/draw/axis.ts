import { extent, nice, range, ticks } from 'd3-array';
import { formatExponent, formatTick, formatYear, needsExponent } from '../../format.ts';
import type { Point } from '../figure.ts';
import type { Box, Span } from './draft.ts';
import { LABEL_LINE, type Pen, penFor } from './text.ts';
import type { Theme } from './theme.ts';

export interface Axis extends Span {
  ticks: number[];
  labels: string[];
}

export const TICK_GAP = 8;

function axisWithLabels(min: number, max: number, values: number[], log = false): Axis {
  const short = Math.max(-min, max) >= 1e5;
  // The whole axis uses one notation.
  const exponents = values.some(needsExponent);
  const labels = values.map((value) => (exponents ? formatExponent(value) : formatTick(value, short)));
  return { log, min, max, ticks: values, labels };
}

/** Lists every value that a value axis must hold, bounds included. */
export function plottedValues(points: Point[]): number[] {
  const values: number[] = [];
  for (const { y, low, high } of points) if (y !== null) values.push(y, low ?? y, high ?? y);
  return values;
}

export function linearAxis(values: number[], count = 5): Axis {
  let [low = 0, high = 1] = extent(values);
  if (low === high) [low, high] = low === 0 ? [0, 1] : [low - Math.abs(low) / 10, high + Math.abs(high) / 10];
  const rounded = nice(low, high, count);
  // Rounding outwards can pass the largest number there is.
  const [min, max] = rounded.every(Number.isFinite) ? rounded : [low, high];
  return axisWithLabels(min, max, ticks(min, max, count));
}

export const withYearLabels = (axis: Axis): Axis => ({ ...axis, labels: axis.ticks.map(formatYear) });

/** An axis of ranks has 1 at the top. */
export function rankAxis(ranks: number[]): Axis {
  const last = extent(ranks)[1] ?? 1;
  const named = range(1, last + 1).filter((rank) => last <= 12 || rank === 1 || rank % 5 === 0);
  return axisWithLabels(last + 0.5, 0.5, named);
}

export function tightAxis(values: number[], count: number): Axis {
  const [min = 0, max = 0] = extent(values);
  if (min === max) return linearAxis(values, count);
  const start = min > 0 && min < max / 20 ? 0 : min;
  return axisWithLabels(start, max, ticks(start, max, count));
}

export function logAxis(values: number[]): Axis {
  const [low = 1, high = 10] = extent(values.filter((value) => value > 0));
  // The axis starts strictly under the lowest value, whose bar would otherwise have no length.
  const first = Math.ceil(Math.log10(low)) - 1;
  const step = Math.ceil((Math.log10(high) - first) / 8);
  const powers = range(first, Math.log10(high) + step, step).map((power) => Number(`1e${power}`));
  return axisWithLabels(powers[0]!, powers.at(-1)!, powers, true);
}

/** Spans the years exactly. A few years each get a tick; many get round ones. */
export function yearAxis(years: number[], room: number): Axis {
  const distinct = [...new Set(years)].sort((a, b) => a - b);
  const pad = distinct.length === 1 ? 1 : 0;
  const [min, max] = [distinct[0]! - pad, distinct.at(-1)! + pad];
  const apart = distinct.every(
    (year, index) => index === 0 || ((year - distinct[index - 1]!) / (max - min)) * room >= 44,
  );
  const values = apart ? distinct : ticks(min, max, Math.max(2, room / 90)).filter(Number.isInteger);
  return { min, max, ticks: values, labels: values.map(String) };
}

/** How far along the axis a value lies, from 0 to 1. */
export function fractionAlong({ log, min, max }: Span, value: number): number {
  return log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

export function paintAxis(
  pen: Pen,
  plot: Box,
  axis: Axis,
  side: 'left' | 'bottom',
  theme: Theme,
  grid = true,
): void {
  const left = side === 'left';
  const places = axis.ticks
    .map((tick) => fractionAlong(axis, tick))
    .map((along) => (left ? plot.y + (1 - along) * plot.height : plot.x + along * plot.width));
  pen.fillStyle = theme.grid;
  for (const place of grid ? places.map(Math.round) : []) {
    if (left) pen.fillRect(plot.x, place, plot.width, 1);
    else pen.fillRect(place, plot.y, 1, plot.height);
  }
  penFor(pen, { color: theme.muted, align: left ? 'right' : 'center' });
  places.forEach((place, index) => {
    if (left) pen.fillText(axis.labels[index]!, plot.x - TICK_GAP, place);
    else pen.fillText(axis.labels[index]!, place, plot.y + plot.height + TICK_GAP + LABEL_LINE / 2);
  });
}
