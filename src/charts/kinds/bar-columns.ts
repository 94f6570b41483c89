// Hundreds of level bars, in columns that share one scale. A row has its value, and then its name on its bar.

import { greatest, max, range, sum } from 'd3-array';
import { distinctLabels } from '../draw/distinct-labels.ts';
import type { Box, Draft, Label, Stage } from '../draw/draft.ts';
import { font, oneLine, textWidth, widest, wrapped } from '../draw/text.ts';
import { markColor, seriesColor } from '../draw/theme.ts';
import type { BarChart, Point } from '../figure.ts';
import { valueLabel } from './bar-data.ts';

const MIN_COLUMN_WIDTH = 200;
const ROW_HEIGHT = 16;
const BAR_THICKNESS = 14;
const INSET = 5;
/** The longest bar ends this far from the next column, whose value could otherwise pass for its own. */
const BAR_GAP = 20;
const MAX_NAME_LINES = 3;
const [PLAIN, BOLD] = [font(13), font(13, 600)];
/** Bars stay pale enough to read a name on. */
const OPACITY = { whole: '50', partial: '24' };

const faceOf = ({ marked }: Point): string => (marked ? BOLD : PLAIN);

function nameLines(points: Point[], room: number): string[][] {
  const isLong = (point: Point): boolean => textWidth(String(point.x), faceOf(point)) > room;
  const long = new Map(points.filter(isLong).map((point) => [String(point.x), faceOf(point)]));
  const names = [...long.keys()];
  const lines = distinctLabels(names, (name) => wrapped(name, room, long.get(name) ?? BOLD, MAX_NAME_LINES));
  const linesOf = new Map(names.map((name, at) => [name, lines[at]!]));
  return points.map(({ x }) => linesOf.get(String(x)) ?? [String(x)]);
}

interface Slot {
  column: number;
  row: number;
}

/** Fills the columns one after another, as evenly as it can without parting the lines of a name. */
function slotsFor(heights: number[], columns: number): { slots: Slot[]; rows: number } {
  for (let rows = Math.max(max(heights)!, Math.ceil(sum(heights) / columns)); ; rows++) {
    let [column, next] = [0, 0];
    const slots = heights.map((height): Slot => {
      if (next + height > rows) [column, next] = [column + 1, 0];
      next += height;
      return { column, row: next - height };
    });
    if (column < columns) return { slots, rows };
  }
}

/** A page lays one list of points out for three widths, and formatting them is the slowest part. */
const valuesByPoints = new WeakMap<Point[], string[]>();

export function barColumns(chart: BarChart, { theme, width }: Stage): Draft {
  const { points } = chart;
  const values = valuesByPoints.get(points) ?? points.map((point) => valueLabel(point, chart));
  valuesByPoints.set(points, values);
  // Digits are of one width, so measuring the longest value serves for all.
  const valueRoom = widest([greatest(values, (value) => value.length)!], BOLD) + INSET + 2;
  const columns = Math.floor(width / MIN_COLUMN_WIDTH);
  const step = Math.floor(width / columns);
  const nameRoom = step - valueRoom - 2 * INSET;
  const names = nameLines(points, nameRoom);
  const { slots, rows } = slotsFor(
    names.map(({ length }) => length),
    columns,
  );
  const baseOf = (index: number): number => slots[index]!.column * step + valueRoom;
  const topOf = (index: number): number => slots[index]!.row * ROW_HEIGHT;
  const heightOf = (index: number): number => names[index]!.length * ROW_HEIGHT;
  const longest = max(points, ({ y, high }) => high ?? y) || 1;
  const lengthOf = (value: number): number => ((step - valueRoom - BAR_GAP) * Math.max(0, value)) / longest;
  const [ink, mark] = [seriesColor(theme, chart.color ?? 0), markColor(theme)];

  const barsIn = (column: number, isPartial: boolean): { x: number; y: number }[] =>
    points.flatMap(({ y, partial = false }, index) =>
      slots[index]!.column === column && y !== null && partial === isPartial
        ? { x: column + lengthOf(y) / step, y: slots[index]!.row }
        : [],
    );

  const labels = (plot: Box): Label[] =>
    points.flatMap((point, index): Label[] => {
      const [x, y] = [plot.x + baseOf(index), plot.y + topOf(index) + ROW_HEIGHT / 2];
      const [face, color] = [faceOf(point), theme.ink];
      return [
        { text: values[index]!, x: x - INSET - 1, y, style: { face, color, align: 'right' } },
        ...names[index]!.map(
          (line, at): Label => ({
            text: oneLine(line),
            x: x + INSET,
            y: y + at * ROW_HEIGHT,
            style: { face, color, align: 'left' },
          }),
        ),
      ];
    });

  return {
    gutters: { left: 0, right: 0, top: 0, bottom: 4 },
    plotHeight: rows * ROW_HEIGHT,
    isList: true,
    inks: [ink, mark],
    marks: () => ({
      type: 'bar',
      indexAxis: 'y',
      // Counted in columns, a bar's base stays the same from one picture to the next, so the kept chart serves.
      x: { min: -valueRoom / step, max: (width - valueRoom) / step },
      y: { min: rows - 0.5, max: -0.5 },
      datasets: range(columns).flatMap((column) =>
        (points.some(({ partial }) => partial) ? [false, true] : [false]).map((isPartial) => ({
          data: barsIn(column, isPartial),
          base: column,
          backgroundColor: ink + (isPartial ? OPACITY.partial : OPACITY.whole),
          barThickness: BAR_THICKNESS,
          grouped: false,
          inflateAmount: 0,
        })),
      ),
    }),
    annotate(pen, plot) {
      pen.fillStyle = ink;
      for (const [index, { y, low, high, marked }] of points.entries()) {
        const top = plot.y + topOf(index);
        if (slots[index + 1]?.column !== slots[index]!.column)
          pen.fillRect(plot.x + baseOf(index) - 1, plot.y, 1, topOf(index) + heightOf(index));
        // An interval runs along the foot of its bar, where it strikes no name through.
        if (y !== null && low != null && high != null)
          pen.fillRect(
            plot.x + baseOf(index) + lengthOf(low),
            top + BAR_THICKNESS - 1,
            lengthOf(high) - lengthOf(low),
            2,
          );
        if (!marked) continue;
        pen.strokeStyle = mark;
        pen.lineWidth = 2;
        pen.strokeRect(plot.x + baseOf(index) - valueRoom - 3, top, step, heightOf(index));
      }
    },
    labels,
    shapes: () =>
      points.map((_, point) => ({
        point,
        box: {
          x: (baseOf(point) - valueRoom) / width,
          y: slots[point]!.row / rows,
          width: (step - INSET) / width,
          height: names[point]!.length / rows,
        },
      })),
  };
}
