import { type Canvas, createCanvas } from 'canvas';
import { LRUCache } from 'lru-cache';
import { altText } from './describe.ts';
import type { Label, Shape } from './draw/draft.ts';
import { type Frame, paintFrame } from './draw/frame.ts';
import { layOut, type PictureLayout } from './draw/layout.ts';
import { type Palette, paletteFor } from './draw/palette.ts';
import { encodePng } from './draw/png.ts';
import { Plotter } from './draw/renderer.ts';
import { stampLabels } from './draw/stamps.ts';
import { svgSurface } from './draw/svg.ts';
import { type Pen, write } from './draw/text.ts';
import { THEMES, type Theme, type ThemeName } from './draw/theme.ts';
import type { Picture } from './figure.ts';
import { forColumn, forPreview, PREVIEW_SIZE } from './resize.ts';

export { glyphNotes } from './draw/glyph-notes.ts';

export interface DrawRequest {
  picture: Picture;
  theme?: ThemeName;
  narrow?: boolean;
  scale?: number;
}

export type Geometry = Pick<Frame, 'width' | 'height' | 'plot'>;

/** A page gets a picture together with the shapes that make it answer the pointer. */
export interface Embedded {
  base64: string;
  shapes: Shape[];
  /** The notes say what the fonts could not draw. The picture says it too. */
  notes: string[];
  regular: Geometry;
  /** Small screens get a narrow picture. It is absent where the chart cannot be made narrow and must scroll. */
  narrow?: Geometry;
  /** Bars in columns are laid out anew for a tablet too, where their names would shrink too far. Only `regular` then has the shapes. */
  column?: Geometry;
}

function paint(plotter: Plotter, { draft, frame }: PictureLayout, theme: Theme): void {
  const { pen } = plotter;
  plotter.draw(draft.marks(), frame.plot, () => {
    paintFrame(pen, frame, theme);
    draft.underlay?.(pen, frame.plot);
  });
  draft.annotate?.(pen, frame.plot);
}

interface Surface {
  canvas: Canvas;
  plotter: Plotter;
}

const MAX_KEPT_PIXELS = 4_000_000;
/** A list's height follows its rows, so its canvas is a multiple of this high, and serves for many. */
const HEIGHT_STEP = 32;

/** Fresh pixel memory costs more than drawing on it, so recent sizes are kept. */
const surfaces = new LRUCache<string, Surface>({
  maxSize: MAX_KEPT_PIXELS,
  sizeCalculation: ({ canvas }) => canvas.width * canvas.height,
  dispose: ({ plotter }) => plotter.close(),
});

function newSurface({ width, height }: Pick<Frame, 'width' | 'height'>, scale: number): Surface {
  const canvas = createCanvas(width * scale, height * scale);
  return {
    canvas,
    plotter: new Plotter(canvas.getContext('2d') as unknown as Pen, { width, height }, scale),
  };
}

type Encoder = (canvas: Canvas, palette: Palette, height: number, labels: Label[], scale: number) => Buffer;

const encodeCanvas: Encoder = (canvas, palette, height, labels, scale) =>
  encodePng(
    canvas.data(),
    canvas.width,
    height,
    palette,
    labels.length > 0 ? (lines) => stampLabels(labels, scale, lines, canvas.width, palette) : undefined,
  );

function paintPng(layout: PictureLayout, theme: Theme, scale: number, encode = encodeCanvas): Buffer {
  const { frame, draft } = layout;
  const { width } = frame;
  const height = draft.isList ? HEIGHT_STEP * Math.ceil(frame.height / HEIGHT_STEP) : frame.height;
  const key = `${width}x${height}x${scale}`;
  const surface = surfaces.get(key) ?? newSurface({ width, height }, scale);
  const { canvas, plotter } = surface;
  const palette = paletteFor(theme.paper, [theme.ink, theme.muted, theme.grid, theme.warning, ...draft.inks]);
  try {
    paint(plotter, layout, theme);
    surfaces.set(key, surface);
    return encode(canvas, palette, frame.height * scale, draft.labels?.(frame.plot) ?? [], scale);
  } catch (error) {
    // A drawing that broke off may have left the canvas clipped or turned.
    surfaces.delete(key);
    throw error;
  } finally {
    if (!surfaces.has(key)) plotter.close();
  }
}

export function drawPng({ picture, theme = 'light', narrow = false, scale = 1 }: DrawRequest): Uint8Array {
  return paintPng(layOut(picture, THEMES[theme], narrow), THEMES[theme], scale);
}

/** Centres a picture on a card of one size, so that no site crops it and a page can state the size without drawing it. */
export function drawPreview({ picture, theme = 'light' }: DrawRequest): Uint8Array {
  const { width, height } = PREVIEW_SIZE;
  const layout = layOut(forPreview(picture), THEMES[theme], false);
  const { frame } = layout;
  const fit = Math.min(width / frame.width, height / frame.height);
  return paintPng(layout, THEMES[theme], fit > 0.5 ? 2 : 1, (canvas, palette) => {
    const card = createCanvas(width, height);
    const pen = card.getContext('2d');
    const [across, down] = [frame.width * fit, frame.height * fit];
    pen.fillStyle = THEMES[theme].paper;
    pen.fillRect(0, 0, width, height);
    pen.imageSmoothingQuality = 'high';
    pen.drawImage(canvas, (width - across) / 2, (height - down) / 2, across, down);
    return encodePng(card.data(), width, height, palette);
  });
}

export function drawSvg({ picture, theme = 'light', narrow = false }: DrawRequest): Uint8Array {
  const layout = layOut(picture, THEMES[theme], narrow, 'svg');
  const { width, height } = layout.frame;
  const { pen, finish } = svgSurface(width, height);
  const plotter = new Plotter(pen, { width, height }, 1);
  try {
    paint(plotter, layout, THEMES[theme]);
    for (const { text, x, y, style } of layout.draft.labels?.(layout.frame.plot) ?? [])
      write(pen, text, x, y, style);
    return Buffer.from(finish(picture.title, altText(picture)));
  } finally {
    plotter.close();
  }
}

export function drawEmbedded({ theme = 'light', ...picture }: Picture & { theme?: ThemeName }): Embedded {
  const geometry = ({ frame: { width, height, plot } }: PictureLayout): Geometry => ({ width, height, plot });
  const regular = layOut(picture, THEMES[theme], false);
  const narrow = layOut(picture, THEMES[theme], true);
  const isInColumns = picture.chart.kind === 'bar' && picture.chart.inColumns;
  const scrolls = narrow.frame.width >= 400;
  return {
    base64: paintPng(regular, THEMES[theme], 1).toString('base64'),
    shapes: regular.draft.shapes(),
    notes: regular.notes,
    regular: geometry(regular),
    narrow: scrolls ? undefined : geometry(narrow),
    column: isInColumns ? geometry(layOut(forColumn(picture), THEMES[theme], false)) : undefined,
  };
}

/** Does nothing, but a worker loads this module to run it. */
export function prepareToDraw(): void {}
