import { Path2D as CanvasPath } from 'canvas';
import { oncePerKey } from '../../once-per-key.ts';
import type { Atlas } from '../atlas/atlas.ts';
import type { Outline } from '../atlas/outlines.ts';
import type { Box, Stage } from './draft.ts';
import { paintPixels } from './region-pixels.ts';
import type { Pen } from './text.ts';

/** An atlas with more shapes is painted pixel by pixel, except in an SVG. */
const MAX_OUTLINED = 1000;

const newPath = (data: string): Path2D => new CanvasPath(data) as unknown as Path2D;
const pathOf = oncePerKey(({ drawn }: Outline) => newPath(drawn));
const bordersOf = oncePerKey(({ borders }: Atlas) => newPath(borders!));

/** Paints every shape of an atlas. Those without a fill go first, since they may be wider areas that hold the others. */
export function paintRegions(
  pen: Pen,
  plot: Box,
  atlas: Atlas,
  fills: Map<Outline, string>,
  { theme, isVector }: Stage,
): void {
  const all = [...atlas.shapes.values()].filter(({ drawn }) => drawn);
  const layers = [false, true].map((hasFill) =>
    all
      .filter((shape) => fills.has(shape) === hasFill)
      .map((shape): [Outline, string] => [shape, fills.get(shape) ?? theme.noData]),
  );
  const byPixel = all.length > MAX_OUTLINED && !isVector;
  if (byPixel) paintPixels(pen, plot, atlas, layers.flat(), theme.paper);
  const zoom = plot.width / atlas.width;
  pen.save();
  pen.translate(plot.x, plot.y);
  pen.scale(zoom, plot.height / atlas.height);
  pen.strokeStyle = theme.paper;
  // No wider than a pixel, a border is drawn as a hairline, many times faster.
  pen.lineWidth = 0.45 / zoom;
  for (const layer of byPixel ? [] : layers) {
    for (const [shape, color] of layer) {
      pen.fillStyle = color;
      pen.fill(pathOf(shape), 'evenodd');
    }
    if (!atlas.borders) for (const [shape] of layer) pen.stroke(pathOf(shape));
  }
  if (atlas.borders) {
    pen.lineWidth = 0.95 / zoom;
    pen.stroke(bordersOf(atlas));
  }
  pen.restore();
}
