import { formatShort, formatYear } from '../../format.ts';
import { whyMissing } from '../describe.ts';
import {
  type Axis,
  fractionAlong,
  linearAxis,
  logAxis,
  plottedValues,
  withYearLabels,
} from '../draw/axis.ts';
import { type Draft, seriesOf } from '../draw/draft.ts';
import { markColor, seriesColor, type Theme } from '../draw/theme.ts';
import type { BarChart, Point } from '../figure.ts';

interface Bar {
  point: number;
  /** The bar starts at `slot` and is `slotSize` thick, in fractions of the category axis. */
  slot: number;
  slotSize: number;
  negative: boolean;
  /** The ends of the bar's interval, and the `tip` where its label can start, are fractions of the value axis. */
  interval?: [number, number];
  tip: number;
  /** The bar starts here, which in a stack is the tip of the bar before. */
  foot: number;
  label: string;
}

/** Upright and horizontal bars are both drawn from this. */
export interface BarData extends Pick<Draft, 'legend' | 'inks' | 'marks'> {
  categories: string[];
  axis: Axis;
  bars: Bar[];
  /** Bars start at this fraction of the value axis. */
  base: number;
}

const FILLED_SHARE = 0.76;
const MAX_THICKNESS = 130;
const PALE_OPACITY = '70';

/** Finds where each point's bar starts, when the bars of a category lie end to end on their side of zero. */
function stackedStarts(points: Point[]): number[] {
  const ends = new Map<string, number>();
  return points.map(({ x, y }) => {
    const side = `${y! < 0} ${x}`;
    const start = ends.get(side) ?? 0;
    ends.set(side, start + (y ?? 0));
    return start;
  });
}

function valueAxis({ points, log, mirrored }: BarChart, count: number, starts?: number[]): Axis {
  // Rounded shares may add up to a little over 100, which must not cost the axis another step.
  const values =
    starts?.map((start, index) => 0.995 * (start + (points[index]!.y ?? 0))) ?? plottedValues(points);
  if (log) return logAxis(values);
  if (!mirrored) return linearAxis([0, ...values], count);
  const axis = linearAxis([...values, ...values.map((value) => -value)], 6);
  return { ...axis, labels: axis.labels.map((label) => label.replace('−', '')) };
}

export function valueLabel(point: Point, { years, decimals }: BarChart): string {
  const { y, remark } = point;
  const value = y === null ? whyMissing(point) : years ? formatYear(y) : formatShort(y, decimals);
  return remark ? `${value} (${remark})` : value;
}

export function barData(chart: BarChart, theme: Theme, maxThickness = MAX_THICKNESS): BarData {
  const { points, mirrored, stacked, signed, log, horizontal } = chart;
  const starts = stacked ? stackedStarts(points) : undefined;
  const categories = [...new Set(points.map(({ x }) => String(x)))];
  const categoryIndex = new Map(categories.map((category, index) => [category, index]));
  const series = seriesOf(points);
  const numbers = valueAxis(chart, horizontal ? 4 : 5, starts);
  const axis = chart.years ? withYearLabels(numbers) : numbers;
  const along = (value: number): number => (log && value <= 0 ? 0 : fractionAlong(axis, value));
  const inks = Array.from({ length: signed ? 2 : series.length }, (_, index) =>
    stacked && points[series[index]!.members[0]!]!.rest
      ? theme.noData
      : seriesColor(theme, chart.colors?.[index] ?? index + (chart.color ?? 0)),
  );
  const lanes = mirrored || stacked ? 1 : series.length;
  const slotSize = FILLED_SHARE / lanes / categories.length;

  const bars: Bar[] = [];
  const lengths = series.map(({ members }, seriesIndex) => {
    const values: (number | null)[] = categories.map(() => null);
    const bases = categories.map(() => 0);
    const sign = mirrored && seriesIndex === 0 ? -1 : 1;
    for (const point of members) {
      const { x, y, low, high } = points[point]!;
      const category = categoryIndex.get(String(x))!;
      bases[category] = starts?.[point] ?? 0;
      const value = bases[category] + sign * (y ?? 0);
      if (y !== null && !(log && y <= 0)) values[category] = value;
      const interval: Bar['interval'] =
        y !== null && low != null && high != null ? [along(sign * low), along(sign * high)] : undefined;
      const negative = !log && (value < 0 || sign < 0);
      bars.push({
        point,
        slot: (category + (1 - FILLED_SHARE) / 2) / categories.length + (seriesIndex % lanes) * slotSize,
        slotSize,
        negative,
        interval,
        tip: interval?.[negative ? 0 : 1] ?? along(value),
        foot: along(bases[category]),
        label: valueLabel(points[point]!, chart),
      });
    }
    return { values, bases };
  });

  const pale = new Set(
    points.filter(({ projected, partial }) => projected || partial).map(({ x }) => String(x)),
  );
  const ownInks = new Map(
    points.flatMap(({ x, rest, marked }) =>
      marked || (rest && !stacked) ? [[String(x), marked ? markColor(theme) : theme.noData] as const] : [],
    ),
  );
  const fillsOf = (values: (number | null)[], ink: string): string | string[] =>
    signed || pale.size > 0 || ownInks.size > 0
      ? values.map(
          (value, at) =>
            (ownInks.get(categories[at]!) ?? (signed ? inks[Number((value ?? 0) < 0)]! : ink)) +
            (pale.has(categories[at]!) ? PALE_OPACITY : ''),
        )
      : ink;

  return {
    categories,
    axis,
    bars,
    base: along(0),
    inks: [...inks, ...new Set(ownInks.values())],
    legend:
      series.length > 1 || stacked
        ? series.map(({ name }, index) => ({ label: name, color: inks[index]! }))
        : undefined,
    marks: () => ({
      type: 'bar',
      // Categories run rightwards or downwards, each around its index.
      ...(horizontal
        ? { indexAxis: 'y', x: axis, y: { min: categories.length - 0.5, max: -0.5 } }
        : { x: { min: -0.5, max: categories.length - 0.5 }, y: axis }),
      datasets: lengths.map(({ values, bases }, index) => ({
        data: values.map((value, at) => (horizontal ? { x: value, y: at } : { x: at, y: value })),
        backgroundColor: fillsOf(values, inks[index]!),
        grouped: !mirrored && !stacked,
        ...(stacked && { base: bases }),
        categoryPercentage: FILLED_SHARE,
        barPercentage: 1,
        maxBarThickness: lanes === 1 ? maxThickness : undefined,
        inflateAmount: 0,
      })),
    }),
  };
}
