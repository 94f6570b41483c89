// Projects and simplifies the world once, into dist/world.json. The shapes are Natural Earth's, by way of world-atlas.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { geoCentroid, geoDistance, geoEqualEarth, geoPath } from 'd3-geo';
import countries from 'i18n-iso-countries';
import { feature, merge } from 'topojson-client';
import { presimplify, simplify, sphericalTriangleArea } from 'topojson-simplify';

// At 110m the atlas lacks 21 of the main file's countries.
const ATLAS = 'world-atlas/countries-50m.json';
/** The files whose contents end up in the map, for the notices. */
export const MAP_SOURCES = [ATLAS, 'i18n-iso-countries/codes.json'];

const WIDTH = 1000;
/** The least area of a corner that is kept, in steradians: fine for drawing, coarse for pointing. */
const DETAIL = { drawn: 4e-6, pointed: 1.2e-4 };
/** In square map units. A smaller country is hard to see or point at, so it also gets a marker. */
const MIN_VISIBLE_AREA = 16;
const MARKER_SPACING = 8;
/** Natural Earth draws these apart, without a code. Statistics report the first two with their ISO country. */
const UNCODED = { Somaliland: 'SOM', 'N. Cyprus': 'CYP', Kosovo: 'XKX' };
/** It draws these as pieces of their country, while statistics report them apart. By longitude and latitude. */
const TERRITORIES = [
  { code: 'GUF', of: 'FRA', near: [-53, 4] },
  { code: 'GLP', of: 'FRA', near: [-61.5, 16.2] },
  { code: 'MTQ', of: 'FRA', near: [-61, 14.6] },
  { code: 'MYT', of: 'FRA', near: [45, -13] },
  { code: 'REU', of: 'FRA', near: [55.5, -21] },
  { code: 'BES', of: 'NLD', near: [-68.3, 12.2] },
  { code: 'BES', of: 'NLD', near: [-63, 17.5] },
  { code: 'TKL', of: 'NZL', near: [-172, -9] },
];
/** In radians: a little over a degree. */
const NEAR = 0.02;
/** Too small for the atlas, so they have a marker alone. */
const UNDRAWN = { GIB: [-5.35, 36.14], TUV: [179.2, -8.52] };

const atlas = presimplify(createRequire(import.meta.url)(ATLAS), sphericalTriangleArea);
const pieces = atlas.objects.countries.geometries.flatMap(({ id, properties, type, arcs }) => {
  const country = UNCODED[properties.name] ?? countries.numericToAlpha3(id);
  return (type === 'Polygon' ? [arcs] : arcs).map((rings) => {
    const piece = { type: 'Polygon', arcs: rings };
    const territory = TERRITORIES.find(
      ({ of, near }) => of === country && geoDistance(near, geoCentroid(feature(atlas, piece))) < NEAR,
    );
    return { ...piece, code: territory?.code ?? country };
  });
});
const codes = [...new Set(pieces.map(({ code }) => code))].filter((code) => code && code !== 'ATA').sort();
const shapeOf = (topology, code) =>
  merge(
    topology,
    pieces.filter((piece) => piece.code === code),
  );

const land = { type: 'GeometryCollection', geometries: codes.map((code) => shapeOf(atlas, code)) };
const projection = geoEqualEarth().rotate([-11, 0]).fitWidth(WIDTH, land);
const path = geoPath(projection);

/** Relative SVG path data, without the rings too small to see. */
function outline(shape, precision) {
  const rings = [];
  const add = (x, y) => rings.at(-1).push([Math.round(x * precision), Math.round(y * precision)]);
  geoPath(projection, { moveTo: (x, y) => rings.push([]) && add(x, y), lineTo: add, closePath() {} })(shape);
  const span = (ring, axis) =>
    (Math.max(...ring.map((point) => point[axis])) - Math.min(...ring.map((point) => point[axis]))) /
    precision;
  // A ring that simplifying turned inside out would cover the whole globe.
  const visible = rings.filter(
    (ring) => ring.length > 2 && span(ring, 0) + span(ring, 1) > 1.5 && span(ring, 0) < WIDTH / 2,
  );
  const written = (ring) =>
    ring.map((point, index) =>
      point.map((value, axis) => (value - (ring[index - 1]?.[axis] ?? 0)) / precision).join(' '),
    );
  return visible
    .map((ring) =>
      `M${written(ring)[0]}l${
        written(ring)
          .slice(1)
          .filter((step) => step !== '0 0')
          .join(' ') || '0 0'
      }z`.replaceAll(' -', '-'),
    )
    .join('');
}

function markerOf(shape) {
  const islands = shape.coordinates.map((coordinates) => ({ type: 'Polygon', coordinates }));
  const main = islands.reduce((largest, island) =>
    path.area(island) > path.area(largest) ? island : largest,
  );
  return path.area(main) < MIN_VISIBLE_AREA ? path.centroid(main) : undefined;
}

/** Nudges markers apart, or the Lesser Antilles would be one blot. */
function separate(markers) {
  for (let round = 0; round < 200; round++) {
    for (const a of markers) {
      for (const b of markers) {
        const distance = Math.hypot(a[0] - b[0], a[1] - b[1]);
        if (a === b || distance >= MARKER_SPACING) continue;
        const push = [0, 1].map(
          (axis) => ((a[axis] - b[axis]) / distance) * (MARKER_SPACING - distance) * 0.1,
        );
        for (const axis of [0, 1]) [a[axis], b[axis]] = [a[axis] + push[axis], b[axis] - push[axis]];
      }
    }
  }
}

const [drawn, pointed] = [DETAIL.drawn, DETAIL.pointed].map((area) => simplify(atlas, area));
const shapes = codes.map((code, index) => ({
  code,
  drawn: outline(shapeOf(drawn, code), 10),
  pointed: outline(shapeOf(pointed, code), 1),
  marker: markerOf(land.geometries[index]),
}));
for (const [code, at] of Object.entries(UNDRAWN))
  shapes.push({ code, drawn: '', pointed: '', marker: projection(at) });
separate(shapes.map(({ marker }) => marker).filter(Boolean));
writeFileSync(
  'dist/world.json',
  JSON.stringify({ width: WIDTH, height: Math.ceil(path.bounds(land)[1][1]), shapes }),
);
