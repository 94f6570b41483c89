import { constants, crc32, deflateSync } from 'node:zlib';
import type { Palette } from './palette.ts';

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const BIT_DEPTH = 8;
const INDEXED_COLOR = 3;
const MAX_KEPT_BYTES = 4_000_000;
/** Lines of small letters seldom repeat, so looking only for runs packs them as well, and sooner. */
const PACKING = { plain: { level: 2 }, lettered: { strategy: constants.Z_RLE } };

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.allocUnsafe(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, 'latin1');
  bytes.set(data, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), data.length + 8);
  return bytes;
}

let scratch = new Uint8Array(0);

/** Each line starts with a filter byte, left at 0: no filter suits palette images best. */
function scanlines(rgba: Uint8Array, width: number, height: number, palette: Palette): Uint8Array {
  const size = (width + 1) * height;
  if (scratch.length < size || scratch.length > MAX_KEPT_BYTES) scratch = new Uint8Array(size);
  const lines = scratch.subarray(0, size);
  lines[0] = 0;
  const pixels = new Int32Array(rgba.buffer, rgba.byteOffset, width * height);
  const bytes = Buffer.from(rgba.buffer, rgba.byteOffset, rgba.length);
  const stride = 4 * width;
  for (let y = 0; y < height; y++) {
    const [from, to] = [y * stride, y * (width + 1)];
    // Most lines of a chart repeat the one above, or most of it.
    if (y > 0) lines.copyWithin(to, to - width - 1, to);
    if (y > 0 && bytes.compare(bytes, from - stride, from, from, from + stride) === 0) continue;
    indexChanges(pixels, y * width, width, lines, y + 1, palette);
  }
  return lines;
}

/** Looks up the pixels of a line that differ from those above them. Pixel n goes to `lines[n + shift]`. */
function indexChanges(
  pixels: Int32Array,
  start: number,
  width: number,
  lines: Uint8Array,
  shift: number,
  palette: Palette,
): void {
  const end = start + width;
  let at = start;
  while (at < end) {
    if (start > 0) {
      for (let above = at - width; at + 4 <= end; at += 4, above += 4) {
        if (
          (pixels[at]! ^ pixels[above]!) |
          (pixels[at + 1]! ^ pixels[above + 1]!) |
          (pixels[at + 2]! ^ pixels[above + 2]!) |
          (pixels[at + 3]! ^ pixels[above + 3]!)
        )
          break;
      }
    }
    for (const stop = Math.min(end, at + 4); at < stop; at++)
      lines[at + shift] = palette.indexOf(pixels[at]!);
  }
}

/** The canvas's own encoder takes several times as long and gives a file three times the size. */
export function encodePng(
  rgba: Uint8Array,
  width: number,
  height: number,
  palette: Palette,
  overprint?: (lines: Uint8Array) => void,
): Buffer {
  const lines = scanlines(rgba, width, height, palette);
  overprint?.(lines);
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  header.set([BIT_DEPTH, INDEXED_COLOR], 8);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    chunk('PLTE', palette.bytes),
    chunk('IDAT', deflateSync(lines, overprint ? PACKING.lettered : PACKING.plain)),
    chunk('IEND', new Uint8Array(0)),
  ]);
}
