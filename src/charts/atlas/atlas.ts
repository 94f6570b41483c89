import { readFileSync } from 'node:fs';
import { packagePath } from '../../paths.ts';
import { readSharedValue, type SharedValue } from '../../pool/shared-value.ts';
import type { Outline, Outlines } from './outlines.ts';
import { usAtlas } from './us.ts';

/** The shapes that a map is drawn on, projected and simplified, by their ids. */
export interface Atlas extends Omit<Outlines, 'shapes'> {
  shapes: Map<string, Outline>;
}

type BuiltIn = 'world' | 'us-states' | 'us-counties' | `us-counties:${string}`;

/** It is small enough to go with every job. A state's FIPS code after `us-counties` gives that state alone. */
export type AtlasHandle = BuiltIn | SharedValue<Atlas>;

/** Loads the Equal Earth map that scripts/build-map.mjs made. Its ids are ISO 3166-1 alpha-3 codes. */
function world(): Atlas {
  const { shapes, ...size } = JSON.parse(readFileSync(packagePath('dist/world.json'), 'utf8'));
  return {
    ...size,
    shapes: new Map(shapes.map(({ code, ...outline }: { code: string }) => [code, outline])),
  };
}

function builtIn(name: BuiltIn): Atlas {
  if (name === 'world') return world();
  const { ids, shapes, ...rest } = usAtlas(name === 'us-states' ? 'states' : 'counties', name.split(':')[1]);
  return { ...rest, shapes: new Map(shapes.map((shape, at) => [ids[at]!, shape])) };
}

const opened = new Map<BuiltIn, Atlas>();

export function openAtlas(handle: AtlasHandle = 'world'): Atlas {
  if (typeof handle !== 'string') return readSharedValue(handle);
  if (!opened.has(handle)) opened.set(handle, builtIn(handle));
  return opened.get(handle)!;
}
