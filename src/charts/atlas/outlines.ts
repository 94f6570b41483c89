// Fits flat polygons to a picture, and simplifies them so that neighbours still meet.

import { extent, greatest, pairs } from 'd3-array';
import { geoPath } from 'd3-geo';
import type { MultiPolygon, Position } from 'geojson';
import { feature, mesh } from 'topojson-client';
import { topology } from 'topojson-server';
import { presimplify, quantile, simplify } from 'topojson-simplify';
import type { GeometryCollection, Topology } from 'topojson-specification';

/** The polygons of one shape, each a list of rings. */
export type Polygons = Position[][][];

export interface Outline {
  /**
   * Both are SVG path data in the map's units. `drawn` is fine enough to draw, and `pointed` coarse enough to send with
   * a page.
   */
  drawn: string;
  pointed: string;
  /** A shape that is too small to see gets a dot here. */
  marker?: [number, number];
}

export interface Outlines {
  width: number;
  height: number;
  shapes: Outline[];
  /** Path data of the borders that are drawn more strongly, as those of states are among counties. */
  borders?: string;
}

/** The longer side of a map, in its units. */
const SIZE = 1000;
/** The least area of a corner that is kept, the most corners in all, and the steps to a unit. */
const DETAIL = {
  drawn: { area: 0.4, corners: 30_000, steps: 10 },
  pointed: { area: 8, corners: 3000, steps: 1 },
};
const MIN_VISIBLE_AREA = 30;
/** More dots than this would hide the map. */
const MAX_MARKERS = 12;

type Shapes = Topology<{ shapes: GeometryCollection }>;

/** Relative path data, which is the shortest. A line that rounding leaves with too few points is dropped. */
function pathData(lines: Position[][], steps: number, isClosed: boolean): string {
  const written = lines.map((line) => {
    const points = line.map(([x, y]) => [Math.round(x! * steps), Math.round(y! * steps)] as const);
    const moves = pairs(points, ([x, y], [toX, toY]) => `${(toX - x) / steps} ${(toY - y) / steps}`).filter(
      (move) => move !== '0 0',
    );
    if (moves.length < (isClosed ? 3 : 1)) return '';
    const rest = isClosed ? `${moves.slice(0, -1).join(' ')}z` : moves.join(' ');
    return `M${points[0]![0] / steps} ${points[0]![1] / steps}l${rest}`;
  });
  return written.join('').replaceAll(' -', '-');
}

function simplified(weighed: Shapes, { area, corners }: (typeof DETAIL)['drawn']): Shapes {
  const all = weighed.arcs.reduce((count, arc) => count + arc.length - 2, 0);
  return simplify(weighed, Math.max(area, all > corners ? quantile(weighed, corners / all) : 0));
}

const polygonsIn = (shapes: Shapes): Polygons[] =>
  feature(shapes, shapes.objects.shapes).features.map(
    ({ geometry }) => (geometry as MultiPolygon | null)?.coordinates ?? [],
  );

function markersOf(shapes: Polygons[]): Outline['marker'][] {
  const path = geoPath();
  const markers = shapes.map((polygons) => {
    const islands = polygons.map((coordinates) => ({ type: 'Polygon' as const, coordinates }));
    const main = greatest(islands, (island) => path.area(island));
    return main && path.area(main) < MIN_VISIBLE_AREA ? path.centroid(main) : undefined;
  });
  return markers.filter(Boolean).length <= MAX_MARKERS ? markers : [];
}

/** The points have y downwards, and are moved in place. Shapes of different `parents` get a border between them. */
export function outlinesOf(shapes: Polygons[], parents?: string[]): Outlines {
  const points = shapes.flat(3);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => extent(points, (point) => point[axis])) as [
    [number, number],
    [number, number],
  ];
  const scale = SIZE / Math.max(right - left, bottom - top);
  for (const point of points) [point[0], point[1]] = [(point[0]! - left) * scale, (point[1]! - top) * scale];

  const markers = markersOf(shapes);
  const geometries = shapes.map((coordinates) => ({ type: 'MultiPolygon' as const, coordinates }));
  const collection = { type: 'GeometryCollection' as const, geometries };
  const weighed = presimplify(topology({ shapes: collection }, SIZE * DETAIL.drawn.steps) as Shapes);
  const fine = simplified(weighed, DETAIL.drawn);
  const coarse = polygonsIn(simplified(weighed, DETAIL.pointed));
  const parentOf = new Map<object, unknown>(
    fine.objects.shapes.geometries.map((one, at) => [one, parents?.[at]]),
  );
  const borders = parents && mesh(fine, fine.objects.shapes, (a, b) => parentOf.get(a) !== parentOf.get(b));
  return {
    width: Math.max(1, Math.ceil((right - left) * scale)),
    height: Math.max(1, Math.ceil((bottom - top) * scale)),
    shapes: polygonsIn(fine).map((polygons, at) => {
      const drawn = pathData(polygons.flat(), DETAIL.drawn.steps, true);
      const pointed = pathData(coarse[at]!.flat(), DETAIL.pointed.steps, true) || drawn;
      return { drawn, pointed, marker: markers[at] };
    }),
    borders: borders && pathData(borders.coordinates, DETAIL.drawn.steps, false),
  };
}
