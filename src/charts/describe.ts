import { extent, greatest, least, quantileSorted } from 'd3-array';
import { formatInterval, formatNumber, formatPrecise, formatYear } from '../format.ts';
import type { Cell } from '../table/table.ts';
import type { Chart, FigureColumn, HeatMap, Picture, Point, Strip } from './figure.ts';

const KIND_NAMES: Record<Chart['kind'], string> = {
  bar: 'Bar chart',
  line: 'Line chart',
  scatter: 'Scatter plot',
  pie: 'Pie chart',
  map: 'Map',
  heat: 'Heat map',
};

export const whyMissing = ({ withheld }: Point): string => (withheld ? 'withheld' : 'no data');

/** Describes a point in words, such as `Australia, 2010: 717.5 per 100,000`. */
export function describePoint(chart: Chart, point: Point): string {
  const { x, y, series, name, low, high, projected, partial, unreliable, remark } = point;
  const subject = [series, name ?? x].filter((part) => part !== undefined && part !== '').join(', ');
  if (y === null) return `${subject}: ${whyMissing(point)}`;
  const print = (value: number): string =>
    chart.years ? formatYear(value) : formatNumber(value, chart.decimals);
  const status = `${projected ? ', projected' : ''}${partial ? ', partial year' : ''}`;
  if ('ranks' in chart && chart.ranks) return `${subject}: rank ${y}${status}`;
  const range = (from: number, to: number): string =>
    chart.decimals === undefined
      ? `${print(from)} to ${print(to)}`
      : formatInterval(from, to, chart.decimals);
  const interval = low != null && high != null ? ` (${range(low, high)})` : '';
  return `${subject}: ${print(y)}${chart.unit ? ` ${chart.unit}` : ''}${interval}${remark ? `, ${remark}` : ''}${status}${unreliable ? ', unreliable' : ''}`;
}

export function hasValues(chart: Chart): boolean {
  return chart.points.some(({ y }) => y !== null);
}

export const withholdsSome = ({ points }: Chart): boolean => points.some(({ withheld }) => withheld);

/** Says why a chart that has values can show none of them. */
export function whyBlank(chart: Chart): string | undefined {
  if (!hasValues(chart) || chart.points.some(({ y }) => (y ?? 0) > 0)) return undefined;
  if (chart.kind === 'pie') return 'The values add up to zero, so a pie has no shares to show.';
  return 'log' in chart && chart.log
    ? 'No value is above zero, so a log axis has nothing to show.'
    : undefined;
}

/** Lists every value of a small chart, and the extremes or the latest ranks of a large one. */
function describePoints(chart: Chart): string {
  const known = chart.points.filter(({ y }) => y !== null);
  const reliable = known.filter(({ unreliable, rest, partial }) => !unreliable && !rest && !partial);
  const candidates = reliable.length > 0 ? reliable : known;
  const extreme = (sign: number): string =>
    describePoint(
      chart,
      candidates.reduce((best, point) => (sign * point.y! > sign * best.y! ? point : best)),
    );
  if ('ranks' in chart && chart.ranks && known.length > 10) {
    const last = greatest(known, ({ x }) => x)!.x;
    return known.flatMap((point) => (point.x === last ? describePoint(chart, point) : [])).join('; ');
  }
  if (chart.noExtremes && known.length > 10) {
    const [low, high] = extent(candidates, ({ y }) => y).map((y) => formatNumber(y!, chart.decimals));
    return `The values run from ${low} to ${high}${chart.unit ? ` ${chart.unit}` : ''}`;
  }
  if (chart.incomparable && known.length > 10)
    return `The first is ${describePoint(chart, known[0]!)}. The last is ${describePoint(chart, known.at(-1)!)}`;
  return known.length <= 10
    ? known.map((point) => describePoint(chart, point)).join('; ') || 'No data'
    : `Highest is ${extreme(1)}. Lowest is ${extreme(-1)}${candidates.length < known.length && known.some(({ unreliable }) => unreliable) ? '. Unreliable values are left aside' : ''}`;
}

/** The most extreme cells are chance among a few people, so this names the years and ages that stand out as a whole. */
function describeHeatMap(chart: HeatMap): string {
  const { columns, rows, points } = chart;
  const extremes = (
    opening: string,
    strips: Strip[],
    step: number,
    across: Strip[],
    stride: number,
  ): string[] => {
    const medians = strips.flatMap(({ label }, strip) => {
      const values: number[] = [];
      for (let cell = 0; cell < across.length; cell++) {
        const { y, zero } = points[strip * step + cell * stride]!;
        if (y !== null && !zero) values.push(y);
      }
      return 2 * values.length >= across.length
        ? [{ x: label, y: quantileSorted([...new Float64Array(values).sort()], 0.5)! }]
        : [];
    });
    if (medians.length < 2) return [];
    const [high, low] = [greatest(medians, ({ y }) => y)!, least(medians, ({ y }) => y)!];
    return [
      `${opening} is highest for ${describePoint(chart, high)}, and lowest for ${describePoint(chart, low)}`,
    ];
  };
  return [
    'Years run across and ages up',
    ...extremes('The median over ages', columns, rows.length, rows, 1),
    ...extremes('The median over years', rows, 1, columns, rows.length),
  ].join('. ');
}

/** Says what a reader would take from the picture. */
export function altText({ chart, title, warning, caution }: Picture): string {
  const values = chart.kind === 'heat' && hasValues(chart) ? describeHeatMap(chart) : describePoints(chart);
  const blank = whyBlank(chart);
  const kind =
    chart.kind === 'map' && (chart.atlas ?? 'world') === 'world' ? 'World map' : KIND_NAMES[chart.kind];
  return `${warning ? `${warning}. ` : ''}${kind}. ${title}. ${values}.${blank ? ` ${blank}` : ''}${caution ? ` ${caution}` : ''}`;
}

export function formatCell(
  cell: Cell | undefined,
  { format, labels }: Pick<FigureColumn, 'format' | 'labels'>,
): string {
  if (labels && typeof cell === 'number' && labels[cell]) return labels[cell];
  if (typeof cell !== 'number' || format === 'plain') return String(cell ?? '');
  return format === 'precise' ? formatPrecise(cell) : formatNumber(cell, format);
}
