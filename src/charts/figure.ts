import type { Cell } from '../table/table.ts';
import type { AtlasHandle } from './atlas/atlas.ts';

export interface Point {
  /** A category, or a position on a number, year or time axis (milliseconds). */
  x: string | number;
  y: number | null;
  series?: string;
  /** An uncertainty interval around `y`. */
  low?: number | null;
  high?: number | null;
  /** A narrower interval within it, such as 80% within 95%. */
  inner?: [low: number, high: number];
  /** It is drawn paler or dashed, after a rule. */
  projected?: boolean;
  /** It covers a part of a year, so it is a pale bar or a ring off the line, and never an extreme. */
  partial?: boolean;
  /** It may be far off, so it is neither an extreme nor coloured on a map. */
  unreliable?: boolean;
  /** It stands for all that the others do not name, so it is grey and never an extreme. */
  rest?: boolean;
  /** It has no value because that may not be shown. */
  withheld?: boolean;
  /** It is the one that the reader chose, so its level bar stands out. */
  marked?: boolean;
  /** A scatter plot writes its `name` beside it, where there is room. */
  labelled?: boolean;
  /** Follows the value in brackets, as a share does. */
  remark?: string;
  /** What the point is called when it is pointed at, where `x` does not say it all. */
  name?: string;
  href?: string;
}

interface ChartBase {
  /** half: two to a row. full: one, with a column beside it. wide: the whole page. */
  size: 'half' | 'full' | 'wide';
  points: Point[];
  /** How many decimals a printed value has. Without it, a value shows as many as it needs. */
  decimals?: number;
  /** The values are years, which take no thousands separator. */
  years?: boolean;
  /** Follows a value in a tooltip. */
  unit?: string;
  /** The position in the palette of the first series. */
  color?: number;
  /** Each series' position in the palette, where it must keep its colour from one chart to the next. */
  colors?: number[];
  /** The values cannot be compared with each other, so no line joins them and none is an extreme. */
  incomparable?: boolean;
  /** Chance may have put the highest or the lowest value there, so its description names neither. */
  noExtremes?: boolean;
}

export interface BarChart extends ChartBase {
  kind: 'bar';
  horizontal?: boolean;
  /** The bars are level, of one series and never negative, and too many for one column. */
  inColumns?: boolean;
  /** The categories follow each other, as years do, so labels may be thinned. */
  sequential?: boolean;
  /** The categories are months or weekdays, so their names may be abbreviated. */
  calendar?: boolean;
  /** Colours negative bars apart from positive ones. */
  signed?: boolean;
  /** Draws the first of two series leftwards, as in a population pyramid. */
  mirrored?: boolean;
  /** On a narrow screen each name stands over its horizontal bar, where one beside it would leave the bar no room. */
  longNames?: boolean;
  /** Lays the series of horizontal bars end to end, the negative ones leftwards. */
  stacked?: boolean;
  log?: boolean;
}

export interface Period {
  x: number;
  label: string;
}

/** Bands around a level, the widest first. They are no data, and may run off the plot. */
export interface Limits {
  centre: number;
  bands: { label: string; lower: [x: number, y: number][]; upper: [x: number, y: number][] }[];
}

export interface XyChart extends ChartBase {
  kind: 'line' | 'scatter';
  xScale: 'year' | 'number' | 'time';
  xTitle?: string;
  /** The months, quarters or weekdays along the axis, in order, as the data spells them. */
  periods?: Period[];
  /** What the axis calls each year, where some stand for periods of several. */
  yearLabels?: Record<number, string>;
  log?: boolean;
  /** Lets the value axis leave out zero, for a measure that is never near it. */
  floating?: boolean;
  /** The values are ranks, with 1 at the top. */
  ranks?: boolean;
  /** The series that are drawn as dots with no line, such as observations beside their fit. */
  dotted?: string[];
  limits?: Limits;
}

export interface MapChart extends ChartBase {
  kind: 'map';
  /** By default the world. */
  atlas?: AtlasHandle;
  ramp: 'cool' | 'warm' | 'diverging';
  /** Where the colours change, so that maps of several years can share them. By default they follow its own values. */
  breaks?: number[];
  /** Values below zero are blue, and the ramp colours the rest. */
  signed?: boolean;
  /** What the legend calls an `unreliable` value, where another word says more. */
  unreliableLabel?: string;
}

export interface PieChart extends ChartBase {
  kind: 'pie';
}

/** A column or row of a heat map, and the stretch of its axis that it fills. */
export interface Strip {
  label: string;
  from: number;
  to: number;
}

/** Years across and ages up. */
export interface HeatMap extends ChartBase {
  kind: 'heat';
  columns: (Strip & { projected?: boolean })[];
  rows: Strip[];
  /** One for each cell, column by column. A `zero` one rests on a zero, which no colour of the scale can show. */
  points: (Point & { zero?: boolean })[];
  /** A change in per cent diverges from 0, and a ratio from 1. */
  scale: 'log' | 'change' | 'ratio';
  scaleTitle: string;
  zeroLabel: string;
  /** The years that the axis may name. */
  axisYears: number[];
}

export type Chart = BarChart | XyChart | PieChart | MapChart | HeatMap;

export interface FigureColumn {
  key: string;
  label: string;
  /** Decimals in the page's table. `plain` prints a number as it is, as a year needs, and `precise` with up to four. */
  format?: number | 'plain' | 'precise';
  /** What the page's table prints in place of these numbers. */
  labels?: Record<number, string>;
  /** In the downloads only: the page's title already says it. */
  hidden?: boolean;
  /** It holds the figure's `warning`, which downloads otherwise add as their last column. */
  isWarning?: boolean;
  explanation?: string;
}

/** A row may hold more than the figure's columns, and only those are shown. */
type FigureRow = Record<string, Cell | undefined>;

/** Every output format is made from the same Figure, so a picture and its CSV cannot disagree. */
export interface Figure {
  id: string;
  title: string;
  subtitle: string;
  columns: FigureColumn[];
  rows: FigureRow[];
  /** Stands in the page's table for rows that are too many to read there. */
  excerpt?: Pick<Figure, 'columns' | 'rows'>;
  chart?: Chart;
  notes: string[];
  source: string;
  /** Stamped on the picture and added to every downloaded row, so that it cannot get lost. */
  warning?: string;
  /** One short line on what changes the reading. It is in the picture, which travels without its notes. */
  caution?: string;
}

/** What a picture of a figure shows. */
export type Picture = Pick<Figure, 'title' | 'subtitle' | 'source' | 'warning' | 'caution'> & {
  chart: Chart;
};

export function pictureOf({ title, subtitle, source, warning, caution, chart }: Figure): Picture | undefined {
  return chart && { title, subtitle, source, warning, caution, chart };
}
