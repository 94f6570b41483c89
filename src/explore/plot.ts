import * as z from 'zod';
import { hasValues, whyBlank } from '../charts/describe.ts';
import type { Chart, Period, Point } from '../charts/figure.ts';
import { positionOf, requireColumn, requireType } from '../engine/columns.ts';
import type { Result } from '../engine/engine.ts';
import { Fault } from '../errors.ts';
import { counted, formatNumber, quoted } from '../format.ts';
import { parseIsoDate } from '../table/dates.ts';
import { type Cell, isTime } from '../table/table.ts';
import { type Calendar, calendarOf } from './calendar.ts';
import { holdsYears, namedAsYears } from './years.ts';

export const CHART_KINDS = ['bar', 'line', 'scatter', 'pie'] as const;

/** A plot says which columns of a result go where in a chart. */
export const plotSchema = z.strictObject({
  kind: z.enum(CHART_KINDS),
  x: z.string(),
  /** Several columns make one series each. Without `y`, every column of numbers but `x` does. */
  y: z.union([z.string(), z.array(z.string()).min(1)]).optional(),
  series: z.string().optional(),
  /** This column names the points of a scatter plot. */
  label: z.string().optional(),
  log: z.boolean().optional(),
});

export type Plot = z.infer<typeof plotSchema>;

export const MAX_POINTS = 20_000;
export const MAX_BARS = 300;
/** There are only so many colours that all readers can tell apart. */
export const MAX_SERIES = 8;
const MAX_HORIZONTAL_BARS = 60;
export const MISSING = '(missing)';

function requireAtMost(count: number, most: number, noun: string, plural?: string): void {
  if (count <= most) return;
  throw new Fault(
    'limit',
    `The chart would have ${counted(count, noun, plural)}, and the limit is ${formatNumber(most)}. Filter or group the rows, or keep only the top ones.`,
  );
}

/** Two values in one place would hide or overwrite each other, and adding them is not the chart's choice to make. */
function onePerPlace(column: string): (point: Point) => void {
  const taken = new Map<Point['series'], Set<Point['x']>>();
  return ({ x, series, name }) => {
    const places = taken.get(series) ?? taken.set(series, new Set()).get(series)!;
    if (places.has(x))
      throw new Fault(
        'usage',
        `Several rows have ${quoted(String(name ?? x))} in ${quoted(column)}. Group by it, or split the chart into series.`,
      );
    places.add(x);
  };
}

/** Refuses as early as it can, since several plots of one result may be tried in turn. */
function pointsOf(
  { columns, rows }: Result,
  { kind, x, y, series, label }: Plot,
  calendar?: Calendar,
): Point[] {
  const reader = (name: string): ((row: Cell[]) => Cell) => {
    const position = positionOf(columns, name);
    return (row) => row[position] ?? null;
  };
  const across = requireColumn(columns, x);
  const categorical = kind === 'bar' || kind === 'pie';
  if (!categorical && !calendar?.complete)
    requireType(across, ['number', 'date', 'datetime'], `The x axis of a ${kind} chart`);
  const ys = y
    ? [y].flat().map((name) => requireColumn(columns, name))
    : columns.filter(({ name, type }) => type === 'number' && name !== x && name !== series);
  for (const column of ys) requireType(column, ['number'], "A chart's y");
  const [xOf, seriesOf, labelOf] = [reader(x), series && reader(series), label && reader(label)];
  const placed = categorical ? rows : rows.filter((row) => xOf(row) !== null);
  const seriesCount = ys.length * (seriesOf ? new Set(placed.map(seriesOf)).size : 1);
  requireAtMost(ys.length * placed.length, MAX_POINTS, 'point');
  requireAtMost(seriesCount, kind === 'pie' ? 1 : MAX_SERIES, 'series', 'series');
  const claimPlace = kind === 'scatter' ? undefined : onePerPlace(x);

  return ys.flatMap(({ name }) => {
    const yOf = reader(name);
    return placed.map((row) => {
      const cell = xOf(row) ?? MISSING;
      const parts = [...(seriesOf ? [seriesOf(row) ?? MISSING] : []), ...(ys.length > 1 ? [name] : [])];
      const point: Point = {
        y: yOf(row) as number | null,
        series: parts.length > 0 ? parts.join(', ') : undefined,
        x: String(cell),
      };
      if (!categorical) {
        const place = kind === 'scatter' ? `${x} ${cell}` : String(cell);
        point.x = isTime(across) ? parseIsoDate(String(cell)) : (calendar?.places.get(cell) ?? cell);
        point.name = labelOf ? `${labelOf(row) ?? MISSING}, ${place}` : place;
      }
      claimPlace?.(point);
      return point;
    });
  });
}

const periodsOf = ({ places }: Calendar): Period[] =>
  [...places].map(([cell, x]) => ({ x, label: String(cell).trim() })).sort((a, b) => a.x - b.x);

/** Chooses one number of decimals for every bar, where one suits them all. */
function sharedDecimals(points: Point[]): number | undefined {
  const sizes = points.flatMap(({ y }) => (y ? [Math.abs(y)] : []));
  const decimals = [1000, 100, 2].filter((step) => Math.max(...sizes) < step).length;
  return sizes.every(Number.isInteger) || Math.min(...sizes) < 10 ** -decimals ? undefined : decimals;
}

/** Refuses, with the reason, a chart that would mislead or be unreadable. */
export function chartOf(result: Result, plot: Plot): Chart {
  const { kind, log } = plot;
  requireAtMost(result.rows.length, MAX_POINTS, 'row');
  const across = requireColumn(result.columns, plot.x);
  const position = positionOf(result.columns, plot.x);
  const calendar = calendarOf(result, position);
  const points = pointsOf(result, plot, calendar);
  const seriesCount = new Set(points.map(({ series }) => series)).size;
  // A count of years, or years of life, is an amount.
  const years =
    typeof plot.y === 'string' &&
    namedAsYears(result, positionOf(result.columns, plot.y)) &&
    points.every(({ y }) => y === null || (y >= 1000 && y < 3000));

  if (kind === 'pie') {
    requireAtMost(points.length, MAX_SERIES, 'slice');
    if (points.some(({ y }) => (y ?? 0) < 0)) throw new Fault('usage', 'A pie cannot show negative values.');
    return { kind, size: 'half', points };
  }
  if (kind === 'bar') {
    const bars = new Set(points.map(({ x }) => x)).size * seriesCount;
    requireAtMost(bars, MAX_BARS, 'bar');
    const placeOf = (row: Cell[]): Cell =>
      calendar ? (calendar.places.get(row[position]!) ?? Number.MAX_VALUE) : row[position]!;
    const inOrder =
      (across.type !== 'text' || calendar !== undefined) &&
      result.rows.every((row, at, rows) => at === 0 || placeOf(row)! >= placeOf(rows[at - 1]!)!);
    // Time runs from left to right.
    const horizontal = across.type === 'text' && !inOrder && bars <= MAX_HORIZONTAL_BARS;
    const sequential = inOrder && (!calendar || (calendar.dated && calendar.complete));
    const few = bars <= (calendar ? 7 : 12);
    return {
      kind,
      size: horizontal || few ? 'half' : bars <= 100 || sequential ? 'full' : 'wide',
      points,
      horizontal,
      sequential,
      calendar: calendar?.complete && !result.rows.some((row) => row[position] === null),
      decimals: sharedDecimals(points),
      log,
      years,
      signed: seriesCount === 1,
    };
  }
  const inYears = !calendar && holdsYears(result, position) && points.every(({ x }) => Number.isInteger(x));
  const xScale = isTime(across) || calendar?.dated ? 'time' : inYears ? 'year' : 'number';
  if (kind === 'line') points.sort((a, b) => Number(a.x) - Number(b.x));
  return {
    kind,
    size: 'full',
    points,
    xScale,
    xTitle: xScale === 'number' && !calendar ? plot.x : undefined,
    periods: calendar && periodsOf(calendar),
    log,
    years,
    floating: kind === 'scatter' || years,
  };
}

/** Notes what the picture cannot show. */
export function plotNotes(result: Result, { kind, x, log }: Plot, chart: Chart): string[] {
  const { points } = chart;
  const blank = whyBlank(chart);
  const position = positionOf(result.columns, x);
  const unplaced =
    kind === 'line' || kind === 'scatter' ? result.rows.filter((row) => row[position] === null).length : 0;
  const unlogged = log && kind !== 'pie' ? points.filter(({ y }) => y !== null && y <= 0).length : 0;
  return [
    unplaced > 0 && `The chart leaves out ${counted(unplaced, 'row')} with no ${x}.`,
    points.length > 0 && !hasValues(chart) && 'Every value is missing, so there is nothing to draw.',
    blank,
    !blank &&
      unlogged > 0 &&
      `A log axis cannot show zero or less, so ${counted(unlogged, 'value is', 'values are')} not drawn.`,
  ].filter((note) => typeof note === 'string');
}
