import type { ChartDataset } from 'chart.js';
import { DAY_MS } from '../../table/dates.ts';
import {
  type Axis,
  fractionAlong,
  linearAxis,
  logAxis,
  paintAxis,
  plottedValues,
  rankAxis,
  TICK_GAP,
  tightAxis,
  withYearLabels,
  yearAxis,
} from '../draw/axis.ts';
import { type Draft, type Stage, seriesOf } from '../draw/draft.ts';
import { markProjection, PROJECTION_ROOM } from '../draw/projection.ts';
import { LABEL_LINE, shortened, widest, write } from '../draw/text.ts';
import { seriesColor } from '../draw/theme.ts';
import { periodAxis, spacedAxis, timeAxis } from '../draw/time-axis.ts';
import type { Point, XyChart } from '../figure.ts';
import { endLabels } from './end-labels.ts';
import { limitsColor, limitsInView, paintLimits, paintNames } from './limits.ts';

const MAX_DOTTED_POINTS = 30;
/** With sizes this far apart, the small places would crowd at the edge of a linear axis. */
const WIDE_SPREAD = 50;
const MAX_LOG_BAND = 10;
const MAX_END_LABEL_HEIGHT = 310;
/** Over a longer time, round years read better than the periods' own names. */
const MAX_NAMED_SPAN = 4 * 365 * DAY_MS;

function horizontalAxis({ kind, points, xScale, periods, yearLabels, limits }: XyChart, room: number): Axis {
  if (yearLabels)
    return spacedAxis(
      Object.entries(yearLabels).map(([x, label]) => ({ x: Number(x), label })),
      room - 40,
    );
  if (periods && periods.at(-1)!.x - periods[0]!.x < MAX_NAMED_SPAN) return periodAxis(periods, room - 40);
  const xs = points.map(({ x }) => Number(x));
  if (xScale === 'year') return yearAxis(xs, room);
  if (xScale === 'time') return timeAxis(xs, room);
  if (limits)
    return Math.max(...xs) > WIDE_SPREAD * Math.min(...xs) ? logAxis(xs) : linearAxis([0, ...xs], 5);
  // A line must reach the right edge, where its label stands.
  return kind === 'line' ? tightAxis(xs, Math.max(3, room / 110)) : linearAxis(xs, 5);
}

/** The band of a rate on one or two deaths spans powers of ten. It may run off a log axis, so as not to flatten the lines. */
function withoutFarBounds(point: Point): Point {
  const { x, y, low, high } = point;
  return y !== null && (high ?? y) > MAX_LOG_BAND * (low ?? y) ? { x, y } : point;
}

type Reader = (point: Point) => number | null | undefined;

function datasetsFor(chart: XyChart, points: Point[], color: string): ChartDataset[] {
  const plotted = (value: number | null | undefined): number =>
    value == null || (chart.log && value <= 0) ? Number.NaN : value;
  const along = (read: Reader) => points.map((point) => ({ x: Number(point.x), y: plotted(read(point)) }));
  const data = along(({ y, partial }) => (partial ? null : y));
  const missing = (index: number): boolean => Number.isNaN(data[index]?.y ?? Number.NaN);
  const scatter = chart.kind === 'scatter';
  const dotted = chart.incomparable || chart.dotted?.includes(points[0]!.series ?? '');
  const few = data.length <= MAX_DOTTED_POINTS;
  // A value between two gaps has no line, so it needs a dot even where the others have none.
  const radii = data.map((_, index) => (missing(index - 1) && missing(index + 1) ? 2.5 : 0));
  // Beside a dotted series, dots on a line would pass for observations.
  const lineRadius = few && !chart.dotted ? 3.4 : radii.some(Boolean) ? radii : 0;
  const line = {
    data,
    showLine: !scatter && !dotted,
    borderColor: color,
    backgroundColor: scatter || dotted ? `${color}b0` : color,
    borderWidth: 2.2,
    borderJoinStyle: 'round' as const,
    pointBorderWidth: 0,
    pointRadius: scatter || (dotted && few) ? 3.4 : dotted ? 2.2 : lineRadius,
    clip: false as const,
  };
  const firstProjected = points.findIndex(({ projected }) => projected);
  const lines =
    firstProjected < 0
      ? [line]
      : [
          { ...line, data: data.slice(0, firstProjected) },
          // The dashed line starts at the last point before the projection, so that the line is unbroken.
          {
            ...line,
            data: data.map((point, index) =>
              index < firstProjected - 1 ? { ...point, y: Number.NaN } : point,
            ),
            borderDash: [5, 4],
          },
        ];
  // A line down to a part of a year would look like a fall.
  const rings = points.some(({ partial }) => partial)
    ? [
        {
          ...line,
          data: along(({ y, partial }) => (partial ? y : null)),
          showLine: false,
          backgroundColor: `${color}00`,
          pointBorderWidth: 1.6,
          pointRadius: 4,
        },
      ]
    : [];
  const edge = { borderWidth: 0, pointRadius: 0, backgroundColor: `${color}30` };
  const band = (low: Reader, high: Reader): ChartDataset[] =>
    points.some((point) => low(point) != null)
      ? [
          { ...edge, data: along(low) },
          { ...edge, data: along(high), fill: '-1' },
        ]
      : [];
  // The inner band is darker because it lies over the outer one.
  return [
    ...lines,
    ...rings,
    ...band(
      ({ low }) => low,
      ({ high }) => high,
    ),
    ...band(
      ({ inner }) => inner?.[0],
      ({ inner }) => inner?.[1],
    ),
  ];
}

/** Lines lie over dots, and dots over bands, which have no border. */
const depthOf = (dataset: ChartDataset): number =>
  dataset.borderWidth === 0 ? 2 : 'showLine' in dataset && dataset.showLine ? 0 : 1;

/** Drafts a line chart or a scatter plot. */
export function xyChart(chart: XyChart, { theme, width, narrow }: Stage): Draft {
  const { points, log, limits } = chart;
  const values = [...plottedValues(log ? points.map(withoutFarBounds) : points), ...limitsInView(chart)];
  const numbers = log ? logAxis(values) : linearAxis(chart.floating ? values : [0, ...values]);
  const yAxis = chart.ranks ? rankAxis(values) : chart.years ? withYearLabels(numbers) : numbers;
  const drawable = (index: number): boolean => points[index]!.y !== null && !(log && points[index]!.y! <= 0);
  const levelOf = (index: number): number => 1 - fractionAlong(yAxis, points[index]!.y!);
  const series = seriesOf(points).map((one, index) => ({
    ...one,
    color: seriesColor(theme, chart.colors?.[index] ?? index + (chart.color ?? 0)),
  }));
  const named = series.filter(({ name, members }) => name !== '' && members.some(drawable));

  const ends = named.map(({ name, color, members }) => ({
    name,
    color,
    level: levelOf(members.findLast(drawable)!),
  }));
  // A fit in pieces, or dots beside a forecast, end in mid-chart, far from any label at the edge.
  const isPieced = chart.dotted && new Set(series.map(({ members }) => points[members.at(-1)!]!.x)).size > 1;
  const candidates =
    chart.kind === 'line' && !narrow && !isPieced && ends.length > 0
      ? endLabels(ends, Math.min(190, width * 0.24))
      : undefined;
  const labels = candidates && candidates.height <= MAX_END_LABEL_HEIGHT ? candidates : undefined;

  const tickRoom = Math.max(widest(yAxis.labels) + TICK_GAP, 18);
  const xAxis = horizontalAxis(chart, width - tickRoom - (labels?.width ?? 20));
  // The first label is centred on its tick, and may reach into the margin but not past it.
  const left = Math.max(tickRoom, Math.ceil(widest(xAxis.labels.slice(0, 1)) / 2) - 12);
  const right = Math.max(labels?.width ?? 0, Math.ceil(widest(xAxis.labels) / 2));
  const projected = points.find((point) => point.projected);
  const top = 6 + (projected ? PROJECTION_ROOM : 0);

  return {
    gutters: { left, right, top, bottom: TICK_GAP + LABEL_LINE + (chart.xTitle ? LABEL_LINE + 2 : 0) },
    legend: labels
      ? undefined
      : [
          ...named.map(({ name, color }) => ({ label: name, color })),
          ...(limits?.bands
            .map(({ label }, index) => ({ label, color: limitsColor(theme, index) }))
            .reverse() ?? []),
        ],
    inks: series.map(({ color }) => color),
    marks: () => ({
      type: 'line',
      datasets: series
        .flatMap(({ members, color }) =>
          datasetsFor(
            chart,
            members.map((index) => points[index]!),
            color,
          ),
        )
        .sort((a, b) => depthOf(a) - depthOf(b)),
      x: xAxis,
      y: yAxis,
    }),
    underlay(pen, plot) {
      paintAxis(pen, plot, yAxis, 'left', theme);
      paintAxis(pen, plot, xAxis, 'bottom', theme, false);
      if (yAxis.min < 0 && yAxis.max >= 0) {
        pen.fillStyle = theme.muted;
        pen.fillRect(plot.x, Math.round(plot.y + (1 - fractionAlong(yAxis, 0)) * plot.height), plot.width, 1);
      }
      if (limits) paintLimits(pen, { plot, x: xAxis, y: yAxis }, limits, theme);
      if (projected) markProjection(pen, plot, fractionAlong(xAxis, Number(projected.x)), top, theme);
    },
    annotate(pen, plot) {
      labels?.paint(pen, plot);
      paintNames(pen, { plot, x: xAxis, y: yAxis }, points, theme);
      if (!chart.xTitle) return;
      const y = plot.y + plot.height + TICK_GAP + 1.5 * LABEL_LINE + 2;
      write(pen, shortened(chart.xTitle, plot.width), plot.x + plot.width / 2, y, {
        color: theme.muted,
        align: 'center',
      });
    },
    shapes: () =>
      [...points.keys()]
        .filter(drawable)
        .map((point) => ({ point, dot: [fractionAlong(xAxis, Number(points[point]!.x)), levelOf(point)] })),
  };
}
