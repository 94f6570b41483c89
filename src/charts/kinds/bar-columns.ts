// Hundreds of level bars, in columns that share one scale. A row has its value, and then its name on its bar.
import { greatest, group, max, range } from 'd3-array';
import { distinctLabels } from '../draw/distinct-labels.ts';
import type { Box, Draft, Stage } from '../draw/draft.ts';
import { font, type Pen, penFor, shortened, textWidth, widest } from '../draw/text.ts';
import { markColor, seriesColor } from '../draw/theme.ts';
import type { BarChart } from '../figure.ts';
import { valueLabel } from './bar-data.ts';

/** A column is as wide as its longest value and name need, within these limits. */
const COLUMN = { least: 220, most: 296 };
const ROW_HEIGHT = 17;
const BAR_THICKNESS = 15;
const INSET = 5;
/** The longest bar ends this far from the next column, whose value could otherwise pass for its own. */
const BAR_GAP = 20;
/** A name is set in the smaller size before it is cut. */
const [SIZE, SMALLER] = [13, 12];
/** Bars stay pale enough to read a name on. */
const OPACITY = { whole: '50', partial: '24' };

export function barColumns(chart: BarChart, { theme, width }: Stage): Draft {
  const { points } = chart;
  const names = points.map(({ x }) => String(x));
  const values = points.map((point) => valueLabel(point, chart));
  // Digits are of one width, so measuring the longest value serves for all.
  const valueRoom = widest([greatest(values, (value) => value.length)!], font(SIZE, 600)) + INSET + 2;
  const needed = valueRoom + widest(names, font(SMALLER)) + 2 * INSET;
  const columns = Math.floor(width / Math.min(COLUMN.most, Math.max(COLUMN.least, needed)));
  const [rows, step] = [Math.ceil(points.length / columns), Math.floor(width / columns)];
  const nameRoom = step - valueRoom - 2 * INSET;
  const firsts = range(0, points.length, rows);
  const baseOf = (index: number): number => Math.floor(index / rows) * step + valueRoom;
  const topOf = (index: number): number => (index % rows) * ROW_HEIGHT;
  const longest = max(points, ({ y, high }) => high ?? y) || 1;
  const along = (index: number, value: number): number =>
    baseOf(index) + ((step - valueRoom - BAR_GAP) * Math.max(0, value)) / longest;
  const [ink, mark] = [seriesColor(theme, chart.color ?? 0), markColor(theme, chart.color ?? 0)];

  function faceOf(index: number): string {
    const weight = points[index]!.marked ? 600 : 400;
    return font(textWidth(names[index]!, font(SIZE, weight)) > nameRoom ? SMALLER : SIZE, weight);
  }

  function writeRows(pen: Pen, plot: Box): void {
    for (const [face, own] of group(range(points.length), faceOf)) {
      const middleOf = (index: number): number => plot.y + topOf(index) + ROW_HEIGHT / 2;
      const labels = distinctLabels(
        own.map((index) => names[index]!),
        (name) => [shortened(name, nameRoom, face)],
      );
      penFor(pen, { face, color: theme.ink });
      for (const [at, index] of own.entries())
        pen.fillText(labels[at]![0]!, plot.x + baseOf(index) + INSET, middleOf(index));
      pen.textAlign = 'right';
      for (const index of own)
        pen.fillText(values[index]!, plot.x + baseOf(index) - INSET - 1, middleOf(index));
    }
  }

  return {
    gutters: { left: 0, right: 0, top: 0, bottom: 4 },
    plotHeight: rows * ROW_HEIGHT,
    inks: [ink, mark],
    marks: () => ({
      type: 'bar',
      indexAxis: 'y',
      x: { min: 0, max: width },
      y: { min: rows - 0.5, max: -0.5 },
      datasets: firsts.flatMap((first) =>
        [false, true].map((isPartial) => ({
          data: points
            .slice(first, first + rows)
            .flatMap(({ y, partial = false }, row) =>
              y !== null && partial === isPartial ? { x: along(first, y), y: row } : [],
            ),
          base: baseOf(first),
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
            plot.x + along(index, low),
            top + BAR_THICKNESS - 1,
            along(index, high) - along(index, low),
            2,
          );
        if (!marked) continue;
        pen.strokeStyle = mark;
        pen.lineWidth = 2;
        pen.strokeRect(plot.x + baseOf(index) - valueRoom - 3, top, step, ROW_HEIGHT);
      }
      writeRows(pen, plot);
    },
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
