import { readFileSync } from 'node:fs';
import { packagePath } from '../paths.ts';

export interface CountryShape {
  /** The code is ISO 3166-1 alpha-3. */
  code: string;
  /**
   * Both are SVG path data in the map's units. `drawn` is fine enough to draw, and `pointed` coarse enough to send with
   * a page.
   */
  drawn: string;
  pointed: string;
  /** A state that is too small to see gets a dot here. */
  marker?: [number, number];
}

export interface World {
  width: number;
  height: number;
  shapes: Map<string, CountryShape>;
}

let loaded: World | undefined;

/** Loads the Equal Earth map that scripts/build-map.mjs made. */
export function world(): World {
  if (!loaded) {
    const { shapes, ...size } = JSON.parse(readFileSync(packagePath('dist/world.json'), 'utf8'));
    loaded = { ...size, shapes: new Map(shapes.map((shape: CountryShape) => [shape.code, shape])) } as World;
    // Older imports into ClickHouse hold Kosovo under this code.
    loaded.shapes.set('XKK', loaded.shapes.get('XKX')!);
  }
  return loaded;
}
