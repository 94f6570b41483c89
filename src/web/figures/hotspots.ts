import ejs from 'ejs';
import { describePoint } from '../../charts/describe.ts';
import { cellEdges } from '../../charts/draw/cell-edges.ts';
import type { Shape } from '../../charts/draw/draft.ts';
import type { Chart, HeatMap } from '../../charts/figure.ts';
import type { Geometry } from '../../charts/tasks.ts';
import { world } from '../../charts/world.ts';

const DOT_RADIUS = 9;
/** Past this, the shapes would outweigh the picture many times. */
const MAX_HOTSPOTS = 1500;

const rounded = (value: number): number => Math.round(value * 10) / 10;

/** The attributes of its SVG path, in the picture's pixels. */
function outlineOf(shape: Shape, { plot }: Geometry): string {
  const at = (x: number, y: number): string =>
    `${rounded(plot.x + x * plot.width)} ${rounded(plot.y + y * plot.height)}`;
  if ('box' in shape) {
    const { x, y, width, height } = shape.box;
    const across = rounded(width * plot.width);
    return `d="M${at(x, y)}h${across}v${rounded(height * plot.height)}h-${across}z"`;
  }
  if ('dot' in shape) {
    const { dot, radius = DOT_RADIUS } = shape;
    return `d="M${at(...dot)}m0-${radius}a${radius} ${radius} 0 1 0 .1 0z"`;
  }
  if ('polygon' in shape) return `d="M${shape.polygon.map((corner) => at(...corner)).join('L')}z"`;
  const { shapes, width } = world();
  return `d="${shapes.get(shape.country)!.pointed}" transform="translate(${at(0, 0)})scale(${plot.width / width})"`;
}

/** A heat map has too many cells for a shape each. public/scripts/tips.js reads their words and values from this JSON. */
export function cellTips({ columns, rows, points, decimals = 0, unit, zeroLabel }: HeatMap): string {
  const factor = 10 ** decimals;
  // In units of the last decimal. A value too small for that must not pass for none.
  const scaled = (value: number): number =>
    Math.sign(value) * Math.round(Math.abs(value) * factor) || Number((value * factor).toPrecision(3));
  return JSON.stringify({
    columns: columns.map(({ label, projected }) => (projected ? `${label} (projected)` : label)),
    rows: rows.map(({ label }) => label),
    decimals,
    unit,
    words: { '': 'no data', z: zeroLabel.toLowerCase() },
    values: points.map(({ y, zero }) => (zero ? 'z' : y === null ? '' : scaled(y))).join(),
  });
}

/** One shape over the whole plot, which says where the cells lie, and an outline for the script to move. */
function cellsHotspot(chart: HeatMap, { plot }: Geometry): string {
  const { columns, rows } = cellEdges(chart, plot);
  return `<g class="cells" transform="translate(${plot.x} ${plot.y})" data-edges="${JSON.stringify([columns, rows])}"><rect width="${plot.width}" height="${plot.height}"/><path fill="none" stroke="currentColor" pointer-events="none"/></g>`;
}

/** Writes the SVG links and tips over a picture. Their words are the same in every layout, so they are made once. */
export function hotspotsFor(chart: Chart, shapes: Shape[]): (geometry: Geometry) => string {
  if (chart.kind === 'heat') return (geometry) => cellsHotspot(chart, geometry);
  if (shapes.length > MAX_HOTSPOTS) return () => '';
  const openings = shapes.map((shape) => {
    const point = chart.points[shape.point]!;
    const link = point.href ? ` href="${ejs.escapeXML(point.href)}" tabindex="-1"` : '';
    return `<a${link}><title>${ejs.escapeXML(describePoint(chart, point))}</title>`;
  });
  return (geometry) =>
    shapes.map((shape, index) => `${openings[index]}<path ${outlineOf(shape, geometry)}/></a>`).join('');
}
