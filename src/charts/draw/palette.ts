import { range } from 'd3-array';
import { LRUCache } from 'lru-cache';

type Rgb = [number, number, number];

export const rgbOf = (hex: string): Rgb =>
  [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16)) as Rgb;

const MEMORY_BITS = 15;
/** A stamped letter covers a pixel in so many steps. Fewer make a smaller file. */
export const SHADES = 4;

/**
 * A palette has at most 256 colours: each of a chart's own, and even steps from the background to it. Other colours
 * arise only where two of them meet, so the picture keeps its smooth edges in a quarter of the bytes.
 */
export class Palette {
  /** These are the colours as a PNG holds them: red, green and blue for each. */
  readonly bytes: Uint8Array;
  private readonly colors: Rgb[];
  private readonly seenPixels = new Int32Array(1 << MEMORY_BITS);
  private readonly seenIndexes = new Uint8Array(1 << MEMORY_BITS);
  private readonly shades = new Map<string, Uint8Array>();

  /** Each blend is a pair of colours that touch. */
  constructor(blends: [string, string][]) {
    const ends = [...new Set(blends.flat())];
    const steps = Math.min(32, Math.floor((256 - ends.length) / blends.length) + 1);
    this.colors = ends.map(rgbOf);
    for (const [from, to] of blends.map((pair) => pair.map(rgbOf))) {
      for (let step = 1; step < steps; step++) {
        this.colors.push(
          from!.map((level, channel) => Math.round(level + ((to![channel]! - level) * step) / steps)) as Rgb,
        );
      }
    }
    this.bytes = Uint8Array.from(this.colors.flat());
  }

  /** `pixel` is opaque RGBA, read as one little-endian number. */
  indexOf(pixel: number): number {
    const slot = Math.imul(pixel, 0x9e3779b1) >>> (32 - MEMORY_BITS);
    if (this.seenPixels[slot] !== pixel) {
      this.seenPixels[slot] = pixel;
      this.seenIndexes[slot] = this.nearest(pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255);
    }
    return this.seenIndexes[slot]!;
  }

  /** For each of its colours in turn, the positions of that colour under no `ink`, up to `SHADES` steps of it. */
  shadesOf(ink: string): Uint8Array {
    if (!this.shades.has(ink)) {
      const over = rgbOf(ink);
      const under = (color: Rgb, shade: number): number =>
        this.nearest(...(color.map((level, at) => level + ((over[at]! - level) * shade) / SHADES) as Rgb));
      this.shades.set(
        ink,
        Uint8Array.from(
          this.colors.flatMap((color) => range(SHADES + 1).map((shade) => under(color, shade))),
        ),
      );
    }
    return this.shades.get(ink)!;
  }

  private nearest(red: number, green: number, blue: number): number {
    let best = 0;
    let bestDistance = Number.POSITIVE_INFINITY;
    this.colors.forEach((color, index) => {
      const distance = 3 * (color[0] - red) ** 2 + 4 * (color[1] - green) ** 2 + 2 * (color[2] - blue) ** 2;
      if (distance < bestDistance) [best, bestDistance] = [index, distance];
    });
    return best;
  }
}

const palettes = new LRUCache<string, Palette>({ max: 32 });

export function paletteFor(paper: string, inks: string[]): Palette {
  const key = paper + inks.join('');
  if (!palettes.has(key)) palettes.set(key, new Palette([...new Set(inks)].map((ink) => [paper, ink])));
  return palettes.get(key)!;
}
