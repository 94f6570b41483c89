// Thousands of smoothed outlines are slow to fill, and their seams wash out the colours. So each pixel takes one shape's colour.

import { LRUCache } from 'lru-cache';
import { oncePerKey } from '../../once-per-key.ts';
import type { Atlas } from '../atlas/atlas.ts';
import type { Outline } from '../atlas/outlines.ts';
import type { Box } from './draft.ts';
import { rgbOf } from './palette.ts';
import type { Pen } from './text.ts';

/** The pixels of a shape, as pairs of the first of a run and the one after its last. */
type Runs = number[];

/** Finds the pixels whose middles lie inside path data, by the even-odd rule. */
function runsOf(drawn: string, zoom: number, width: number): Runs {
  const crossings = new Map<number, number[]>();
  for (const ring of drawn.split('M').slice(1)) {
    const [startX, startY, ...moves] = ring.match(/-?[\d.]+/g)!.map((text) => Number(text) * zoom) as [
      number,
      number,
    ];
    let [x, y] = [startX, startY];
    for (let at = 0; at <= moves.length; at += 2) {
      const [toX, toY] = at < moves.length ? [x + moves[at]!, y + moves[at + 1]!] : [startX, startY];
      for (let row = Math.round(Math.min(y, toY)); row < Math.round(Math.max(y, toY)); row++) {
        const column = Math.round(x + ((row + 0.5 - y) / (toY - y)) * (toX - x));
        crossings.set(row, [...(crossings.get(row) ?? []), row * width + Math.min(column, width)]);
      }
      [x, y] = [toX, toY];
    }
  }
  return [...crossings.values()].flatMap((row) => row.sort((a, b) => a - b));
}

/** Fresh pixel memory costs more than filling it, so the image of each recent size is kept with its runs. */
const surfacesOf = oncePerKey(
  (_: Atlas) => new LRUCache<string, { image: ImageData; runs: Map<Outline, Runs> }>({ max: 4 }),
);

/** Later shapes cover earlier ones. */
export function paintPixels(
  pen: Pen,
  plot: Box,
  atlas: Atlas,
  fills: [Outline, string][],
  paper: string,
): void {
  const { a: scale, e: left, f: top } = pen.getTransform();
  const [width, height] = [Math.round(plot.width * scale), Math.round(plot.height * scale)];
  const [surfaces, size] = [surfacesOf(atlas), `${width}x${height}`];
  const { image, runs } = surfaces.get(size) ?? {
    image: pen.createImageData(width, height),
    runs: new Map(
      [...atlas.shapes.values()].map((shape) => [shape, runsOf(shape.drawn, width / atlas.width, width)]),
    ),
  };
  surfaces.set(size, { image, runs });
  const pixels = new Uint32Array(image.data.buffer, image.data.byteOffset, image.width * image.height);
  const known: Record<string, number> = {};
  const pixelOf = (color: string): number =>
    (known[color] ??= new Uint32Array(Uint8Array.of(...rgbOf(color), 255).buffer)[0]!);
  pixels.fill(pixelOf(paper));
  for (const [shape, color] of fills) {
    const [own, pixel] = [runs.get(shape)!, pixelOf(color)];
    for (let at = 0; at < own.length; at += 2)
      for (let to = own[at]!; to < own[at + 1]!; to++) pixels[to] = pixel;
  }
  pen.putImageData(image, Math.round(left + plot.x * scale), Math.round(top + plot.y * scale));
}
