// The Census Bureau's states and counties of 2017, by way of us-atlas. Their ids are FIPS codes.

import { readFileSync } from 'node:fs';
import { geoAlbersUsa } from 'd3-geo';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import { packagePath } from '../../paths.ts';
import { flattened, polygonsOf, projectionFor } from './flatten.ts';
import { type Outlines, outlinesOf } from './outlines.ts';

export type UsLayer = 'states' | 'counties';
type UsTopology = Topology<Record<UsLayer, GeometryCollection<{ name: string }>>>;

/** The territories have this FIPS code or a higher one, and no inset. */
const FIRST_TERRITORY = '60';

const read = (layer: UsLayer): UsTopology =>
  JSON.parse(readFileSync(packagePath(`dist/us-atlas/${layer}-10m.json`), 'utf8'));

export const usNames = (layer: UsLayer): { id: string; name: string }[] =>
  read(layer).objects[layer].geometries.map(({ id, properties }) => ({
    id: id as string,
    name: (properties as { name: string }).name,
  }));

/** The whole country with Alaska and Hawaii inset, or one state in a projection of its own. */
export function usAtlas(layer: UsLayer, state?: string): Outlines & { ids: string[] } {
  const all = read(layer);
  const features = feature(all, all.objects[layer]).features.filter(({ id }) =>
    state ? String(id).startsWith(state) : String(id) < FIRST_TERRITORY,
  );
  const [ids, shapes] = [
    features.map(({ id }) => String(id)),
    features.map((one) => polygonsOf(one.geometry)),
  ];
  const project = state ? projectionFor(shapes) : geoAlbersUsa();
  const states = layer === 'counties' && !state ? ids.map((id) => id.slice(0, 2)) : undefined;
  return {
    ids,
    ...outlinesOf(
      shapes.map((polygons) => flattened(polygons, project)),
      states,
    ),
  };
}
