// Marks say which columns of which rows a chart draws. Bounds, projections and unreliable values follow from the rows.

import { groups, median, pairs } from 'd3-array';
import type { BarChart, Chart, HeatMap, MapChart, Point, XyChart } from '../../charts/figure.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { type Flagged, hasFlag } from '../../mortality/flags.ts';
import type { Metric } from '../../mortality/metric.ts';
import type { Cohort } from '../../mortality/observation.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { placeMap } from '../../mortality/place-map.ts';
import { isProjected } from '../../mortality/projections.ts';
import { isUnranked } from '../../mortality/rank.ts';
import { hasSpans, isSpan, yearLabel } from '../../mortality/spans.ts';

/** A column's key, or a function of the row. */
type Channel<Row, T> = (keyof Row & string) | ((row: Row) => T);

interface Channels<Row> {
  x: Channel<Row, string | number>;
  /** By default `value`. Its interval is in the columns `KEY_lower` and `KEY_upper`, and an inner one in those with `80`. */
  y?: keyof Row & string;
  series?: Channel<Row, string>;
  /** What the point is called when it is pointed at, where `x` does not say it all. */
  name?: Channel<Row, string>;
  href?: Channel<Row, string | undefined>;
  labelled?: Channel<Row, boolean>;
  marked?: Channel<Row, boolean>;
  /** It follows the value in brackets. */
  remark?: Channel<Row, string | undefined>;
  /** The row stands for all that the others do not name. */
  rest?: Channel<Row, boolean>;
  /** By default a year is projected where the publisher's projections start. */
  projected?: Channel<Row, boolean>;
  /** A heat map's cell rests on a zero. */
  zero?: Channel<Row, boolean>;
}

export interface Mark {
  kind: 'bar' | 'line' | 'dot' | 'scatter' | 'region' | 'cell';
  isOverYears: boolean;
  points: Point[];
  /** The row of each point. */
  rows: unknown[];
  atlas?: MapChart['atlas'];
}

type Options<C> = Partial<Omit<C, 'kind' | 'points'>>;
export type ChartStyle = Options<BarChart> & Options<XyChart> & Options<MapChart> & Options<HeatMap>;

function pointsOf<Row>(rows: Row[], { y = 'value' as never, ...channels }: Channels<Row>): Point[] {
  const [lower, upper, lower80, upper80] = ['lower', 'upper', 'lower80', 'upper80'].map(
    (end) => `${y}_${end}`,
  );
  const readers = Object.entries(channels).filter(([, channel]) => channel !== undefined);
  return rows.map((row) => {
    const cells = row as Record<string, number | undefined> & Partial<Flagged>;
    const point: Record<string, unknown> = { y: cells[y] ?? null };
    for (const [name, channel] of readers)
      point[name] = typeof channel === 'string' ? cells[channel] : channel(row);
    if (cells[lower!] != null && cells[upper!] != null)
      [point.low, point.high] = [cells[lower!], cells[upper!]];
    if (cells[lower80!] != null) point.inner = [cells[lower80!], cells[upper80!]];
    if (cells.flags && isUnranked(cells as Flagged)) point.unreliable = true;
    if (point.y === null && cells.flags && hasFlag(cells as Flagged, 'suppressed')) point.withheld = true;
    return point as unknown as Point;
  });
}

const markOf =
  (kind: Mark['kind']) =>
  <Row>(rows: Row[], channels: Channels<Row>): Mark => ({
    kind,
    isOverYears: channels.x === 'year',
    points: pointsOf(rows, channels),
    rows,
  });

export const bars = markOf('bar');
export const lines = markOf('line');
export const dots = markOf('dot');
export const scatter = markOf('scatter');
/** A heat map's cells, column by column. */
export const cells = markOf('cell');

export const isOnMap = ({ country_code }: { country_code: string }, catalog: Catalog): boolean =>
  placeMap(catalog).shapes.has(country_code);

/** The places of a map. Rows of places that have no shape are left out. */
export function regions<Row extends { country_code: string }>(
  rows: Row[],
  channels: Omit<Channels<Row>, 'x'>,
  catalog: Catalog,
): Mark {
  const { atlas, shapes } = placeMap(catalog);
  const mapped = rows.filter(({ country_code }) => shapes.has(country_code));
  return { ...markOf('region')(mapped, { ...channels, x: (row) => shapes.get(row.country_code)! }), atlas };
}

export function metricStyle({ decimals, unit, color, quantity, better, breaks }: Metric): ChartStyle {
  const ramp = quantity === 'ratio' ? 'diverging' : better === 'higher' ? 'cool' : 'warm';
  return { decimals, unit, color, floating: quantity === 'years', ramp, breaks };
}

const CHART_KINDS = {
  bar: 'bar',
  line: 'line',
  dot: 'line',
  scatter: 'scatter',
  region: 'map',
  cell: 'heat',
} as const;

function markPartialYears({ rows, points }: Mark, catalog: Catalog): void {
  for (const [index, { country_code, year }] of (rows as Partial<Cohort>[]).entries())
    if (country_code !== undefined && year !== undefined && isPartial(catalog, year, country_code))
      points[index]!.partial = true;
}

/** Names each period of several years. A bar's category is its name, while a line's point keeps its place on the axis. */
function labelSpans(points: Point[], kind: Mark['kind'], catalog: Catalog): Pick<XyChart, 'yearLabels'> {
  const yearLabels: Record<number, string> = {};
  for (const point of points) {
    const year = Number(point.x);
    yearLabels[year] = yearLabel(catalog, year);
    if (kind === 'bar') point.x = yearLabels[year];
    else point.name ??= yearLabels[year];
  }
  return kind === 'bar' ? {} : { yearLabels };
}

/** A step this many times the usual one between a line's years is a gap. */
const GAP = 1.5;

/** Adds an empty point wherever a line skips years that its spacing would lead one to expect. */
function withBreaks(points: Point[]): Point[] {
  const before = new Map<Point, Point>();
  for (const [, line] of groups(points, ({ series }) => series)) {
    const stepOf = ([earlier, later]: [Point, Point]): number => Number(later.x) - Number(earlier.x);
    const usual = median(pairs(line), stepOf)!;
    for (const [earlier, later] of pairs(line).filter((pair) => stepOf(pair) > GAP * usual))
      before.set(later, { x: Number(earlier.x) + 1, y: null, series: later.series });
  }
  return before.size === 0
    ? points
    : points.flatMap((point) => (before.has(point) ? [before.get(point)!, point] : point));
}

/** The first mark decides the kind of chart. */
export function chartOf(marks: Mark[], style: ChartStyle, catalog: Catalog): Chart {
  const [{ kind, isOverYears, atlas }] = marks as [Mark];
  const points = marks.length === 1 ? marks[0]!.points : marks.flatMap((mark) => mark.points);
  if (isOverYears && kind !== 'cell' && catalog.projectedFrom !== undefined)
    for (const point of points) point.projected ??= isProjected(catalog, Number(point.x));
  // Everyone together needs no name.
  if (points.every(({ series }) => series === 'Both')) for (const point of points) point.series = undefined;
  if (catalog.markedPartial) for (const mark of marks) markPartialYears(mark, catalog);
  const showsSpans = isOverYears && hasSpans(catalog) && points.some(({ x }) => isSpan(catalog, Number(x)));
  const dotted = marks.flatMap((mark) => (mark.kind === 'dot' ? [mark.points[0]?.series ?? ''] : []));
  return {
    kind: CHART_KINDS[kind],
    size: 'wide',
    // Where periods differ in length, a bar without its label would pass for one like its neighbours.
    sequential: isOverYears && !style.incomparable,
    xScale: isOverYears ? 'year' : 'number',
    dotted: dotted.length > 0 ? dotted : undefined,
    ...(showsSpans && labelSpans(points, kind, catalog)),
    ...(atlas && { atlas }),
    ...style,
    points: kind === 'line' && isOverYears && !showsSpans ? withBreaks(points) : points,
  } as Chart;
}
