// Hundreds of level bars, in columns that share one scale. A row has its value, and then its name on its bar.
import { max, range } from 'd3-array';
import { distinctLabels } from '../draw/distinct-labels.ts';
import type { Draft, Stage } from '../draw/draft.ts';
import { font, type Pen, penFor, shortened, widest } from '../draw/text.ts';
import { markColor, seriesColor } from '../draw/theme.ts';
import type { BarChart } from '../figure.ts';
import { valueLabel } from './bar-data.ts';

/** A column is as wide as its longest value and name need, within these limits. */
const COLUMN = { least: 220, most: 296 };
const COLUMN_GAP = 6;
const ROW_HEIGHT = 17;
const BAR_THICKNESS = 15;
const INSET = 5;
const [PLAIN, BOLD] = [font(13), font(13, 600)];
/** Bars stay pale enough to read a name on. */
const OPACITY = { whole: '50', partial: '24' };

export function barColumns(chart: BarChart, { theme, width }: Stage): Draft {
  const { points } = chart;
  const values = points.map((point) => valueLabel(point, chart));
  const faceOf = (index: number): string => (points[index]!.marked ? BOLD : PLAIN);
  const valueRoom = widest(values, PLAIN) + INSET + 2;
  const needed =
    valueRoom +
    INSET +
    widest(
      points.map(({ x }) => String(x)),
      PLAIN,
    ) +
    COLUMN_GAP;
  const columns = Math.floor((width + COLUMN_GAP) / Math.min(COLUMN.most, Math.max(COLUMN.least, needed)));
  const rows = Math.ceil(points.length / columns);
  const step = Math.floor((width + COLUMN_GAP) / columns);
  const barRoom = step - COLUMN_GAP - valueRoom;
  const firsts = range(0, points.length, rows);
  const leftOf = (index: number): number => Math.floor(index / rows) * step + valueRoom;
  const topOf = (index: number): number => (index % rows) * ROW_HEIGHT;
  const longest = max(points, ({ y, high }) => high ?? y) || 1;
  const along = (index: number, value: number): number =>
    leftOf(index) + (barRoom * Math.max(0, value)) / longest;
  const [ink, mark] = [seriesColor(theme, chart.color ?? 0), markColor(theme, chart.color ?? 0)];

  function writeLabels(pen: Pen, face: string, left: number, top: number): void {
    const own = range(points.length).filter((index) => faceOf(index) === face);
    const middleOf = (index: number): number => top + topOf(index) + ROW_HEIGHT / 2;
    const names = distinctLabels(
      own.map((index) => String(points[index]!.x)),
      (name) => [shortened(name, barRoom - INSET, face)],
    );
    penFor(pen, { face, color: theme.ink });
    for (const [at, index] of own.entries())
      pen.fillText(names[at]![0]!, left + leftOf(index) + INSET, middleOf(index));
    pen.textAlign = 'right';
    for (const index of own) pen.fillText(values[index]!, left + leftOf(index) - INSET - 1, middleOf(index));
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
          base: leftOf(first),
          backgroundColor: ink + (isPartial ? OPACITY.partial : OPACITY.whole),
          barThickness: BAR_THICKNESS,
          grouped: false,
          inflateAmount: 0,
        })),
      ),
    }),
    underlay(pen, plot) {
      pen.fillStyle = ink;
      for (const first of firsts)
        pen.fillRect(
          plot.x + leftOf(first) - 1,
          plot.y,
          1,
          Math.min(rows, points.length - first) * ROW_HEIGHT,
        );
    },
    annotate(pen, plot) {
      for (const [index, { y, low, high, marked }] of points.entries()) {
        const top = plot.y + topOf(index);
        if (marked) {
          pen.strokeStyle = mark;
          pen.lineWidth = 2;
          pen.strokeRect(plot.x + leftOf(index) - valueRoom - 3, top, step, ROW_HEIGHT);
        }
        if (y === null || low == null || high == null) continue;
        // An interval runs along the foot of its bar, where it strikes no name through.
        pen.fillStyle = ink;
        pen.fillRect(
          plot.x + along(index, low),
          top + BAR_THICKNESS - 1,
          along(index, high) - along(index, low),
          2,
        );
      }
      for (const face of [PLAIN, BOLD]) writeLabels(pen, face, plot.x, plot.y);
    },
    shapes: () =>
      points.map((_, point) => ({
        point,
        box: {
          x: (leftOf(point) - valueRoom) / width,
          y: (point % rows) / rows,
          width: (step - COLUMN_GAP) / width,
          height: 1 / rows,
        },
      })),
  };
}
