import { readFileSync } from 'node:fs';
import { createCanvas, SvgExportFlag } from 'canvas';
import { packagePath } from '../../paths.ts';
import { FAMILIES } from './fonts.ts';
import type { Pen } from './text.ts';

const FONT_FAMILY = 'Source Sans 3';

const xmlEscaped = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const ANCHORS: Partial<Record<CanvasTextAlign, string>> = { center: 'middle', right: 'end', end: 'end' };
/** Each kind of baseline lies so many ems above the alphabetic one. Many editors ignore `dominant-baseline`. */
const BASELINE_DROPS: Partial<Record<CanvasTextBaseline, number>> = { middle: 0.31, top: 0.8, bottom: -0.2 };

function fontFace(weight: number): string {
  const data = readFileSync(packagePath(`dist/fonts/latin-${weight}.woff2`)).toString('base64');
  return `@font-face{font-family:"${FONT_FAMILY}";font-weight:${weight};src:url(data:font/woff2;base64,${data})}`;
}

function textElement(pen: Pen, text: string, x: number, y: number): string {
  const size = Number(/([\d.]+)px/.exec(pen.font)![1]);
  const { a, b, c, d, e, f } = pen.getTransform();
  const round = (value: number): number => Number(value.toFixed(3));
  const attributes = {
    transform: `matrix(${[a, b, c, d, e, f].map(round).join(' ')})`,
    x: round(x),
    y: round(y + size * (BASELINE_DROPS[pen.textBaseline] ?? 0)),
    fill: pen.fillStyle,
    'font-size': size,
    'font-weight': pen.font.includes(FAMILIES[600]) ? 600 : 400,
    'text-anchor': ANCHORS[pen.textAlign] ?? 'start',
  };
  const written = Object.entries(attributes).map(([name, value]) => `${name}="${value}"`);
  return `<text ${written.join(' ')}>${xmlEscaped(text)}</text>`;
}

/** The canvas counts its clips through the whole process, so the same picture would differ from one time to the next. */
function withOwnClipIds(shapes: string): string {
  const pattern = /(?<=id="|url\(#)cl_\w+/g;
  const ids = new Map([...new Set(shapes.match(pattern))].map((id, index) => [id, `cl_${index}`]));
  return shapes.replace(pattern, (id) => ids.get(id)!);
}

/** Makes a canvas that records SVG. Each label becomes one editable element, where the canvas would place each glyph. */
export function svgSurface(
  width: number,
  height: number,
): { pen: Pen; finish(title: string, description: string): string } {
  const canvas = createCanvas(width, height, SvgExportFlag.NoPrettyXML);
  const pen = canvas.getContext('2d') as unknown as Pen;
  const texts: string[] = [];
  pen.fillText = (text, x, y) => void texts.push(textElement(pen, String(text), x, y));
  return {
    pen,
    finish(title, description) {
      const shapes = canvas
        .getContent()
        .toString()
        .replace(/^.*?<svg[^>]*>|<\/svg>\s*$/gs, '');
      return [
        `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
        `<title>${xmlEscaped(title)}</title><desc>${xmlEscaped(description)}</desc>`,
        `<style>${fontFace(400)}${fontFace(600)}</style>`,
        withOwnClipIds(shapes).replaceAll('<image ', '<image style="image-rendering:pixelated" '),
        `<g font-family="'${FONT_FAMILY}', sans-serif">${texts.join('\n')}</g></svg>\n`,
      ].join('\n');
    },
  };
}
