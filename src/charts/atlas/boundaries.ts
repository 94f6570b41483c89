// Reads a user's GeoJSON or TopoJSON. It is a task of the pool, since a large file takes seconds.

import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { groups } from 'd3-array';
import type { Feature } from 'geojson';
import { feature } from 'topojson-client';
import type { Topology } from 'topojson-specification';
import { Fault } from '../../errors.ts';
import { formatBytes, formatNumber } from '../../format.ts';
import { flattened, polygonsOf, projectionFor } from './flatten.ts';
import { type Outlines, outlinesOf, type Polygons } from './outlines.ts';

export const MAX_BOUNDARY_BYTES = 80 * 2 ** 20;
export const MAX_SHAPES = 20_000;
const MAX_LABEL_LENGTH = 200;

/** Plain JSON, which ClickHouse's registry keeps. */
export interface Boundaries extends Outlines {
  file: string;
  /** The properties that tell most shapes apart, each with a label for every shape. */
  properties: { name: string; labels: (string | null)[] }[];
}

type Labels = Map<string, string>;

function textOf(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[mark] ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
  return new TextDecoder(encoding).decode(bytes);
}

function featuresOf(json: { type?: string; features?: Feature[] }): Feature[] {
  if (json.type !== 'Topology') return json.type === 'Feature' ? [json as Feature] : json.features!;
  const topology = json as Topology;
  return Object.values(topology.objects).flatMap((layer) => featuresOf(feature(topology, layer)));
}

function labelsOf({ id, properties }: Feature): Labels {
  const entries: [string, unknown][] = [
    ...Object.entries(properties ?? {}),
    [properties?.id === undefined ? 'id' : 'feature id', id],
  ];
  return new Map(
    entries.flatMap(([name, value]) => {
      const label = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
      return label && label.length <= MAX_LABEL_LENGTH ? [[name, label]] : [];
    }),
  );
}

/** Features that say the same of themselves are the pieces of one shape. */
function shapesOf(features: Feature[]): { labels: Labels; polygons: Polygons }[] {
  const areas = features
    .map((one) => ({ labels: labelsOf(one), polygons: polygonsOf(one.geometry) }))
    .filter(({ polygons }) => polygons.some((rings) => rings[0]!.length > 2));
  return groups(areas, ({ labels }) => JSON.stringify([...labels])).map(([, pieces]) => ({
    labels: pieces[0]!.labels,
    polygons: pieces.flatMap(({ polygons }) => polygons),
  }));
}

const isPosition = (point: number[]): boolean => Number.isFinite(point[0]) && Number.isFinite(point[1]);

export function readBoundaries({ path, name }: { path: string; name: string }): Boundaries {
  const refusal = (why: string, kind: 'data' | 'limit' = 'data'): Fault => new Fault(kind, `${name}: ${why}`);
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isFile()) throw refusal('there is no such file.');
  if (found.size > MAX_BOUNDARY_BYTES)
    throw refusal(
      `boundaries may have ${formatBytes(MAX_BOUNDARY_BYTES)} at most. Simplify them first.`,
      'limit',
    );

  const bytes = readFileSync(path);
  let shapes: ReturnType<typeof shapesOf>;
  let isTopology: boolean;
  try {
    const json = JSON.parse(textOf(bytes));
    [shapes, isTopology] = [shapesOf(featuresOf(json)), json.type === 'Topology'];
    if (!shapes.every(({ polygons }) => polygons.flat(2).every(isPosition))) throw new RangeError();
  } catch (error) {
    // The parser's own message quotes the text, which may be that of any file.
    throw refusal(
      error instanceof SyntaxError
        ? 'boundaries must be GeoJSON or TopoJSON, and this is not JSON, or is cut short. Convert a shapefile or KML first.'
        : 'this is JSON, but not GeoJSON features or TopoJSON with numbers for coordinates.',
    );
  }
  if (shapes.length === 0) throw refusal('it has no polygons. Points and lines cannot be coloured.');
  if (shapes.length > MAX_SHAPES)
    throw refusal(`boundaries may have ${formatNumber(MAX_SHAPES)} shapes at most.`, 'limit');

  const properties = [...new Set(shapes.flatMap(({ labels }) => [...labels.keys()]))]
    .map((key) => ({ name: key, labels: shapes.map(({ labels }) => labels.get(key) ?? null) }))
    .filter(({ labels }) => 2 * new Set(labels).size >= labels.filter(Boolean).length);
  if (properties.length === 0) throw refusal('its shapes have no name or code to match the places by.');
  const polygons = shapes.map((shape) => shape.polygons);
  const project = projectionFor(polygons, isTopology);
  const outlines = outlinesOf(polygons.map((one) => flattened(one, project)));
  if (!outlines.width || outlines.shapes.every(({ drawn }) => !drawn))
    throw refusal('its polygons have no area.');
  return { file: name, properties, ...outlines };
}
