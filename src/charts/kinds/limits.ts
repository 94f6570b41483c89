// What a scatter plot has beside its dots: the limits under them, and the names of a few.
import { median } from 'd3-array';
import { type Axis, fractionAlong } from '../draw/axis.ts';
import type { Box } from '../draw/draft.ts';
import { LABEL_LINE, type Pen, shortened, textWidth, write } from '../draw/text.ts';
import type { Theme } from '../draw/theme.ts';
import type { Limits, Point, XyChart } from '../figure.ts';

const MAX_NAME_WIDTH = 150;
const DOT_ROOM = 6;

interface Frame {
  plot: Box;
  x: Axis;
  y: Axis;
}

const placeOf = ({ plot, x, y }: Frame, across: number, up: number): [number, number] => [
  plot.x + fractionAlong(x, across) * plot.width,
  plot.y + (1 - fractionAlong(y, up)) * plot.height,
];

/** The value axis reaches the widest limits of the median point, so that the funnel's shape is always seen. */
export function limitsInView({ limits, points }: XyChart): number[] {
  if (!limits) return [];
  const middle = median(points, ({ x }) => Number(x))!;
  const { lower, upper } = limits.bands[0]!;
  return [lower, upper].map((curve) => curve.find(([x]) => x >= middle)?.[1] ?? limits.centre);
}

/** A narrower band is darker, since it lies over the wider ones. */
export const limitsColor = ({ muted }: Theme, fromWidest: number): string =>
  `${muted}${fromWidest === 0 ? '22' : '40'}`;

export function paintLimits(pen: Pen, frame: Frame, { centre, bands }: Limits, theme: Theme): void {
  const { plot } = frame;
  pen.save();
  pen.beginPath();
  pen.rect(plot.x, plot.y, plot.width, plot.height);
  pen.clip();
  pen.fillStyle = limitsColor(theme, 0);
  for (const { upper, lower } of bands) {
    const outline = [...upper, ...lower.toReversed()].map(([x, y]) => placeOf(frame, x, y));
    pen.beginPath();
    for (const [x, y] of outline) pen.lineTo(x, y);
    pen.lineTo(plot.x, outline.at(-1)![1]);
    pen.lineTo(plot.x, outline[0]![1]);
    pen.fill();
  }
  pen.fillStyle = theme.muted;
  pen.fillRect(plot.x, Math.round(placeOf(frame, frame.x.max, centre)[1]), plot.width, 1);
  pen.restore();
}

const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** Each name goes right or left of its dot, and is left out where it would cover another name or a named dot. */
export function paintNames(pen: Pen, frame: Frame, points: Point[], theme: Theme): void {
  const { plot } = frame;
  const named = points.filter(({ labelled }) => labelled);
  const dots = named.map(({ x, y }) => placeOf(frame, Number(x), y!));
  const taken: Box[] = dots.map(([x, y]) => ({ x: x - 3, y: y - 3, width: 6, height: 6 }));
  for (const [index, [x, y]] of dots.entries()) {
    const text = shortened(named[index]!.name!, MAX_NAME_WIDTH);
    const width = textWidth(text);
    const box = [x + DOT_ROOM, x - DOT_ROOM - width]
      .map((left) => ({ x: left, y: y - LABEL_LINE / 2, width, height: LABEL_LINE - 2 }))
      .find(
        (one) =>
          one.x >= plot.x &&
          one.x + width <= plot.x + plot.width &&
          !taken.some((other) => overlap(one, other)),
      );
    if (!box) continue;
    taken.push(box);
    write(pen, text, box.x, y, { color: theme.ink });
  }
}
