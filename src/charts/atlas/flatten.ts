// Points are projected one by one and rings filled by the even-odd rule, so the winding order never matters.

import { extent, mean } from 'd3-array';
import { geoAzimuthalEqualArea, geoEqualEarth } from 'd3-geo';
import type { Geometry, Position } from 'geojson';
import type { Polygons } from './outlines.ts';

type Range = [number, number];
type Projection = (point: [number, number]) => Position | null;

/** TopoJSON that was fitted to a screen stays within this many pixels, and has y downwards. */
const MAX_PIXELS = 2000;

export function polygonsOf(geometry: Geometry | null | undefined): Polygons {
  if (geometry?.type === 'GeometryCollection') return geometry.geometries.flatMap(polygonsOf);
  if (geometry?.type === 'Polygon') return [geometry.coordinates];
  return geometry?.type === 'MultiPolygon' ? geometry.coordinates : [];
}

/** An equal-area projection around the shapes, or none where their coordinates cannot be degrees. */
export function projectionFor(shapes: Polygons[], isTopology = false): Projection {
  const points = shapes.flat(3);
  const [across, up] = [0, 1].map((axis) => extent(points, (point) => point[axis])) as [Range, Range];
  const within = (range: Range, limit: number): boolean => range.every((end) => Math.abs(end) <= limit);
  if (!within(across, 360.1) || !within(up, 90.1)) {
    const down = isTopology && within(across, MAX_PIXELS) && within(up, MAX_PIXELS) ? 1 : -1;
    return ([x, y]) => [x, down * y];
  }
  // Shapes on both sides of the date line lie closer together when longitudes run from 0 to 360.
  const eastwards = extent(points, ([x]) => (x! + 360) % 360) as Range;
  const spanOf = ([from, to]: Range): number => to - from;
  const longitudes = spanOf(eastwards) < Math.min(spanOf(across), 270) ? eastwards : across;
  return spanOf(longitudes) > 180
    ? geoEqualEarth().rotate([spanOf(longitudes) < 359 || across[1] > 181 ? -mean(longitudes)! : 0, 0])
    : geoAzimuthalEqualArea().rotate([-mean(longitudes)!, -mean(up)!]);
}

/** Leaves out what the projection has no room for. */
export const flattened = (polygons: Polygons, project: Projection): Polygons =>
  polygons
    .map((rings) =>
      rings
        .map((ring) => ring.map((point) => project(point as Range)).filter((point) => point !== null))
        .filter((ring) => ring.length > 2),
    )
    .filter((rings) => rings.length > 0);
