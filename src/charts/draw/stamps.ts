// The canvas is slow to draw hundreds of labels. So each text is drawn once, and its pixels are kept,
// to be copied into later PNGs.
import { createCanvas } from 'canvas';
import { LRUCache } from 'lru-cache';
import type { Label } from './draft.ts';
import { type Palette, SHADES } from './palette.ts';
import { type Pen, textWidth, write } from './text.ts';

/** A text's inked pixels, as triples of x, y and shade. They are counted from its start, at its middle. */
type Stamp = Int16Array;

/** Letters reach no further than this from their line and their advance. */
const REACH = { x: 4, y: 12 };
/** A text starts at one of so many places within a pixel. */
const PHASES = 2;
/** Numbers differ from picture to picture, so their characters are kept singly. */
const NUMBER = /^[\d,.]+[A-Z]?$/;

const MAX_KEPT_TEXTS = 1000;

/** A text's width, and its stamp for each place within a pixel at which it has started. */
interface Kept {
  width: number;
  stamps: Stamp[];
}

/** There are few styles, since faces, inks and scales are Graunt's own. */
const keptByStyle = new Map<string, LRUCache<string, Kept>>();

function keptTexts({ face, color }: Label['style'], scale: number): LRUCache<string, Kept> {
  const key = `${scale} ${color} ${face}`;
  if (!keptByStyle.has(key))
    keptByStyle.set(
      key,
      new LRUCache<string, Kept>({
        max: MAX_KEPT_TEXTS,
        memoMethod: (text) => ({ width: textWidth(text, face), stamps: [] }),
      }),
    );
  return keptByStyle.get(key)!;
}

function drawStamp(text: string, { face, color }: Label['style'], phase: number, scale: number): Stamp {
  const [left, top] = [REACH.x * scale, REACH.y * scale];
  const width = Math.ceil(textWidth(text, face) * scale) + 2 * left;
  const canvas = createCanvas(width, 2 * top);
  const pen = canvas.getContext('2d') as unknown as Pen;
  pen.setTransform(scale, 0, 0, scale, left + phase / PHASES, top);
  write(pen, text, 0, 0, { face, color });
  const [rgba, triples] = [canvas.data(), [] as number[]];
  for (let at = 0; at < rgba.length / 4; at++) {
    const shade = Math.round((rgba[4 * at + 3]! * SHADES) / 255);
    if (shade > 0) triples.push((at % width) - left, Math.floor(at / width) - top, shade);
  }
  return Int16Array.from(triples);
}

/** `lines` are a PNG's, each a filter byte and then `width` positions in the palette. */
export function stampLabels(
  labels: Label[],
  scale: number,
  lines: Uint8Array,
  width: number,
  palette: Palette,
): void {
  for (const { text, x, y, style } of labels) {
    const [pieces, kept] = [NUMBER.test(text) ? text : [text], keptTexts(style, scale)];
    const [row, shades] = [Math.round(y * scale), palette.shadesOf(style.color)];
    let start = x;
    if (style.align === 'right') for (const piece of pieces) start -= kept.memo(piece).width;
    for (const piece of pieces) {
      const own = kept.memo(piece);
      const steps = Math.round(start * scale * PHASES);
      const [column, phase] = [Math.floor(steps / PHASES), steps % PHASES];
      own.stamps[phase] ??= drawStamp(piece, style, phase, scale);
      const stamp = own.stamps[phase];
      const origin = row * (width + 1) + 1 + column;
      for (let at = 0; at < stamp.length; at += 3) {
        const pixel = origin + stamp[at + 1]! * (width + 1) + stamp[at]!;
        lines[pixel] = shades[lines[pixel]! * (SHADES + 1) + stamp[at + 2]!]!;
      }
      start += own.width;
    }
  }
}
