import type { HeatMap, Strip } from '../figure.ts';
import type { Box } from './draft.ts';

export type Edges = [start: number, end: number];

export const boundariesOf = (strips: Strip[]): number[] => [
  ...new Set(strips.flatMap(({ from, to }) => [from, to])),
];

/** Strips are drawn to scale in whole pixels. One that is too thin to see, such as the first week of life, gets one pixel. */
function edgesAlong(strips: Strip[], length: number): Edges[] {
  const boundaries = boundariesOf(strips);
  const [first, last] = [boundaries[0]!, boundaries.at(-1)!];
  const pixels = new Map<number, number>();
  let pixel = -1;
  for (const [index, boundary] of boundaries.entries()) {
    const toScale = Math.round(((boundary - first) / (last - first)) * length);
    pixel = Math.min(Math.max(toScale, pixel + 1), length - (boundaries.length - 1 - index));
    pixels.set(boundary, pixel);
  }
  return strips.map(({ from, to }) => [pixels.get(from)!, pixels.get(to)!]);
}

/** Finds a heat map's cells, from the plot's top left corner. The picture and the tooltips both use these edges. */
export function cellEdges(chart: HeatMap, { width, height }: Box): Record<'columns' | 'rows', Edges[]> {
  return {
    columns: edgesAlong(chart.columns, width),
    rows: edgesAlong(chart.rows, height).map(([start, end]) => [height - end, height - start]),
  };
}
