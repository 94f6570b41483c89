import { createCanvas } from 'canvas';
import { FAMILIES } from './fonts.ts';
import type { Theme } from './theme.ts';

export type Pen = CanvasRenderingContext2D;

export function font(size: number, weight: 400 | 600 = 400): string {
  return `${size}px ${FAMILIES[weight]}`;
}

export const LABEL_FONT = font(14);
export const LABEL_LINE = 17;

const ruler = createCanvas(1, 1).getContext('2d');
const MAX_REMEMBERED_WIDTHS = 5000;
const widthsByFace = new Map<string, Map<string, number>>();

export function textWidth(text: string, face: string = LABEL_FONT): number {
  const widths = widthsByFace.get(face) ?? widthsByFace.set(face, new Map()).get(face)!;
  let width = widths.get(text);
  if (width === undefined) {
    if (widths.size >= MAX_REMEMBERED_WIDTHS) widths.clear();
    ruler.font = face;
    width = ruler.measureText(text).width;
    widths.set(text, width);
  }
  return width;
}

export function widest(texts: string[], face: string = LABEL_FONT): number {
  return Math.ceil(texts.reduce((most, text) => Math.max(most, textWidth(text, face)), 0));
}

/** Makes a text one drawable line. A label from a user's file may be huge or hold control characters. */
export const oneLine = (text: string): string =>
  text
    .slice(0, 600)
    .replace(/[\p{Cc}\s\ufffe\uffff]+/gu, ' ')
    .trim();

export function shortened(text: string, width: number, face: string = LABEL_FONT): string {
  const line = oneLine(text);
  if (textWidth(line, face) <= width) return line;
  const letters = [...line].slice(0, Math.ceil(width / 3));
  while (letters.length > 1 && textWidth(`${letters.join('')}…`, face) > width) letters.pop();
  return `${letters.join('').trimEnd()}…`;
}

/** Cuts names of months or weekdays to three letters, if they are wider than `width` and stay distinct. */
export function abbreviated(names: string[], width: number): string[] {
  if (widest(names) <= width || names.some((name) => /\d/.test(name))) return names;
  const short = names.map((name) => name.slice(0, 3));
  return new Set(short).size === names.length ? short : names;
}

const UNSPACED_SCRIPTS =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** Splits a line wherever it may break. Each piece comes with the space before it, if any. */
function wordsIn(line: string): { word: string; gap: string }[] {
  return line
    .split(' ')
    .filter(Boolean)
    .flatMap((run) => {
      if (!UNSPACED_SCRIPTS.test(run)) return [{ word: run, gap: ' ' }];
      const segments = new Intl.Segmenter('en', { granularity: 'word' }).segment(run);
      return [...segments].map(({ segment, index }) => ({ word: segment, gap: index === 0 ? ' ' : '' }));
    });
}

export function wrapped(text: string, width: number, face: string, maxLines: number): string[] {
  const lines: { text: string; used: number }[] = [];
  const space = textWidth('x x', face) - textWidth('xx', face);
  for (const { word, gap } of wordsIn(oneLine(text))) {
    const [line, needed] = [lines.at(-1), textWidth(word, face)];
    const used = (line?.used ?? 0) + (gap ? space : 0) + needed;
    if (!line || (used > width && lines.length < maxLines)) lines.push({ text: word, used: needed });
    else Object.assign(line, { text: line.text + gap + word, used });
  }
  // Words recur and their widths are known. A whole line is new, and is measured only if it must be cut.
  return lines.map((line) => (line.used <= width ? line.text : shortened(line.text, width + 2, face)));
}

export interface TextStyle {
  face?: string;
  color: string;
  align?: CanvasTextAlign;
}

/** Sets a style once for many texts, since setting the font costs as much as writing a short one. */
export function penFor(pen: Pen, { face = LABEL_FONT, color, align = 'left' }: TextStyle): Pen {
  pen.font = face;
  pen.fillStyle = color;
  pen.textAlign = align;
  pen.textBaseline = 'middle';
  return pen;
}

/** Writes with the middle of the lower-case letters' line at `y`. */
export function write(pen: Pen, text: string, x: number, y: number, style: TextStyle): void {
  penFor(pen, style).fillText(text, x, y);
}

/** Writes a value on a patch of paper, so that no grid line strikes it through. */
export function writeOverGrid(
  pen: Pen,
  text: string,
  x: number,
  y: number,
  align: 'left' | 'center' | 'right',
  theme: Theme,
): void {
  const width = textWidth(text);
  pen.fillStyle = theme.paper;
  pen.fillRect(x - width * { left: 0, center: 0.5, right: 1 }[align] - 2, y - 7, width + 4, 14);
  write(pen, text, x, y, { color: theme.ink, align });
}
