import type { ChartDataset } from 'chart.js';
import type { Point } from '../figure.ts';
import type { Pen, TextStyle } from './text.ts';
import type { Theme } from './theme.ts';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A shape says where a point was drawn. It is in fractions of the plot's width and height, so it fits every layout. */
export type Shape = { point: number } & (
  | { box: Box }
  | { dot: [number, number]; radius?: number }
  | { polygon: [number, number][] }
  | { region: string }
);

/** The values at the two ends of an axis. */
export interface Span {
  min: number;
  max: number;
  log?: boolean;
}

/** Marks are what Chart.js draws in the plot. A pie's data are numbers, and all others' are `{ x, y }`. */
export interface Marks {
  type: 'bar' | 'line' | 'scatter' | 'pie';
  indexAxis?: 'x' | 'y';
  datasets: ChartDataset[];
  x?: Span;
  y?: Span;
}

export interface Label {
  text: string;
  x: number;
  y: number;
  style: Required<TextStyle> & { align: 'left' | 'right' };
}

export interface Stage {
  theme: Theme;
  /** This is the picture's width less its margins. */
  width: number;
  narrow: boolean;
  /** It is drawn as SVG, and so has no pixels. */
  isVector?: boolean;
}

/** A draft is a chart that is worked out for one theme and width, but not yet drawn. Measuring it is cheap. */
export interface Draft {
  /** The room that axes and labels take around the plot. */
  gutters: { left: number; right: number; top: number; bottom: number };
  /** A chart sets these where its content decides its size. */
  plotHeight?: number;
  minWidth?: number;
  /** Its height differs from one choice to the next. */
  isList?: boolean;
  /** A `value` follows its label, and stays whole when the label is cut. */
  legend?: { label: string; color: string; value?: string }[];
  /** The chart uses these colours beyond the theme's text and grid. The PNG's palette is made from them. */
  inks: string[];
  marks(): Marks;
  /** `underlay` paints before Chart.js draws the marks, and `annotate` after. */
  underlay?(pen: Pen, plot: Box): void;
  annotate?(pen: Pen, plot: Box): void;
  /** Texts that lie over all else. A chart with hundreds gives them here, since a PNG has a quicker way to draw them. */
  labels?(plot: Box): Label[];
  shapes(): Shape[];
}

export interface Series {
  name: string;
  /** Each member is a position in the chart's points. */
  members: number[];
}

/** Groups points into series, in the order in which the series first appear. */
export function seriesOf(points: Point[]): Series[] {
  const byName = new Map<string, Series>();
  points.forEach(({ series: name = '' }, index) => {
    if (!byName.has(name)) byName.set(name, { name, members: [] });
    byName.get(name)!.members.push(index);
  });
  return [...byName.values()];
}
