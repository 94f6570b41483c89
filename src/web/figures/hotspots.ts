import ejs from 'ejs';
import { type Atlas, openAtlas } from '../../charts/atlas/atlas.ts';
import { describePoint } from '../../charts/describe.ts';
import { cellEdges } from '../../charts/draw/cell-edges.ts';
import type { Shape } from '../../charts/draw/draft.ts';
import type { Chart, HeatMap } from '../../charts/figure.ts';
import type { Geometry } from '../../charts/tasks.ts';

const DOT_RADIUS = 9;
/** Past this, the shapes would outweigh the picture many times. */
const MAX_HOTSPOTS = 1500;
/** A map needs its tips most, and has them while each region has about this many pixels of the picture. */
const MIN_REGION_PIXELS = 25;

const rounded = (value: number): number => Math.round(value * 10) / 10;

/** The attributes of its SVG path, in the picture's pixels. */
function outlineOf(shape: Exclude<Shape, { region: string }>, { plot }: Geometry): string {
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
  return `d="M${shape.polygon.map((corner) => at(...corner)).join('L')}z"`;
}

/** A map's regions are in its atlas's units, so one transform places them all. */
const inAtlas = (regions: string, { width }: Atlas, { plot }: Geometry): string =>
  `<g transform="translate(${rounded(plot.x)} ${rounded(plot.y)})scale(${plot.width / width})" fill-rule="evenodd">${regions}</g>`;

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
  const atlas = chart.kind === 'map' ? openAtlas(chart.atlas) : undefined;
  if (!atlas && shapes.length > MAX_HOTSPOTS) return () => '';
  const openings = shapes.map((shape) => {
    const point = chart.points[shape.point]!;
    const link = point.href ? ` href="${ejs.escapeXML(point.href)}" tabindex="-1"` : '';
    return `<a${link}><title>${ejs.escapeXML(describePoint(chart, point))}</title>`;
  });
  const spot = (index: number, outline: string): string => `${openings[index]}<path ${outline}/></a>`;
  const regions = shapes
    .map((shape, index) =>
      'region' in shape ? spot(index, `d="${atlas!.shapes.get(shape.region)!.pointed}"`) : '',
    )
    .join('');
  return (geometry) => {
    const { width, height } = geometry.plot;
    if (shapes.length > Math.max(MAX_HOTSPOTS, (width * height) / MIN_REGION_PIXELS)) return '';
    const others = shapes.map((shape, index) =>
      'region' in shape ? '' : spot(index, outlineOf(shape, geometry)),
    );
    return (atlas ? inAtlas(regions, atlas, geometry) : '') + others.join('');
  };
}
