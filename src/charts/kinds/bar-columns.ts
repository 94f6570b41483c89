// Hundreds of level bars, in columns that share one scale. A row has its value, and then its name on its bar.

import { greatest, max, range } from 'd3-array';
import { oncePerKey } from '../../once-per-key.ts';
import { distinctLabels } from '../draw/distinct-labels.ts';
import type { Box, Draft, Label, Stage } from '../draw/draft.ts';
import { font, shortened, textWidth, widest } from '../draw/text.ts';
import { markColor, seriesColor } from '../draw/theme.ts';
import type { BarChart } from '../figure.ts';
import { valueLabel } from './bar-data.ts';

/** A column is as wide as its longest value and name need, within these limits. */
const COLUMN = { least: 220, most: 296 };
const ROW_HEIGHT = 16;
const BAR_THICKNESS = 14;
const INSET = 5;
/** The longest bar ends this far from the next column, whose value could otherwise pass for its own. */
const BAR_GAP = 20;
/** A name is set in the smaller size before it is cut. */
const PLAIN = [font(13), font(12)] as const;
const BOLD = [font(13, 600), font(12, 600)] as const;
/** Bars stay pale enough to read a name on. */
const OPACITY = { whole: '50', partial: '24' };

/** A page lays a chart out for three widths, which all have the same texts. */
const textsOf = oncePerKey((chart: BarChart) => {
  const { points } = chart;
  const names = points.map(({ x }) => String(x));
  const values = points.map((point) => valueLabel(point, chart));
  // Digits are of one width, so measuring the longest value serves for all.
  const valueRoom = widest([greatest(values, (value) => value.length)!], BOLD[0]) + INSET + 2;
  const needed = valueRoom + widest(names, PLAIN[1]) + 2 * INSET;
  return { names, values, valueRoom, needed };
});

export function barColumns(chart: BarChart, { theme, width }: Stage): Draft {
  const { points } = chart;
  const { names, values, valueRoom, needed } = textsOf(chart);
  const columns = Math.floor(width / Math.min(COLUMN.most, Math.max(COLUMN.least, needed)));
  const [rows, step] = [Math.ceil(points.length / columns), Math.floor(width / columns)];
  const nameRoom = step - valueRoom - 2 * INSET;
  const firsts = range(0, points.length, rows);
  const baseOf = (index: number): number => Math.floor(index / rows) * step + valueRoom;
  const topOf = (index: number): number => (index % rows) * ROW_HEIGHT;
  const longest = max(points, ({ y, high }) => high ?? y) || 1;
  const lengthOf = (value: number): number => ((step - valueRoom - BAR_GAP) * Math.max(0, value)) / longest;
  const [ink, mark] = [seriesColor(theme, chart.color ?? 0), markColor(theme)];

  function faceOf(index: number): string {
    const [usual, smaller] = points[index]!.marked ? BOLD : PLAIN;
    return textWidth(names[index]!, usual) > nameRoom ? smaller : usual;
  }

  function labels(plot: Box): Label[] {
    const faces = new Map(names.map((name, index) => [name, faceOf(index)]));
    const fitted = distinctLabels(names, (name) => [shortened(name, nameRoom, faces.get(name) ?? PLAIN[0])]);
    return names.flatMap((name, index): Label[] => {
      const [x, y] = [plot.x + baseOf(index), plot.y + topOf(index) + ROW_HEIGHT / 2];
      const [face, color] = [faces.get(name)!, theme.ink];
      return [
        { text: values[index]!, x: x - INSET - 1, y, style: { face, color, align: 'right' } },
        { text: fitted[index]![0]!, x: x + INSET, y, style: { face, color, align: 'left' } },
      ];
    });
  }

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
      datasets: firsts.flatMap((first, column) =>
        (points.some(({ partial }) => partial) ? [false, true] : [false]).map((isPartial) => ({
          data: points
            .slice(first, first + rows)
            .flatMap(({ y, partial = false }, row) =>
              y !== null && partial === isPartial ? { x: column + lengthOf(y) / step, y: row } : [],
            ),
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
      for (const first of firsts)
        pen.fillRect(
          plot.x + baseOf(first) - 1,
          plot.y,
          1,
          Math.min(rows, points.length - first) * ROW_HEIGHT,
        );
      for (const [index, { y, low, high, marked }] of points.entries()) {
        const top = plot.y + topOf(index);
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
        pen.strokeRect(plot.x + baseOf(index) - valueRoom - 3, top, step, ROW_HEIGHT);
      }
    },
    labels,
    shapes: () =>
      points.map((_, point) => ({
        point,
        box: {
          x: (baseOf(point) - valueRoom) / width,
          y: (point % rows) / rows,
          width: (step - INSET) / width,
          height: 1 / rows,
        },
      })),
  };
}
