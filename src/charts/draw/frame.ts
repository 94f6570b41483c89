import type { Picture } from '../figure.ts';
import { distinctLabels } from './distinct-labels.ts';
import type { Box, Draft } from './draft.ts';
import {
  font,
  LABEL_FONT,
  type Pen,
  shortened,
  type TextStyle,
  textWidth,
  widest,
  wrapped,
  write,
} from './text.ts';
import type { Theme } from './theme.ts';

/** A frame holds the words around a chart, which let a downloaded picture explain itself, and the plot that they leave. */
export interface Frame {
  width: number;
  height: number;
  plot: Box;
  lines: { text: string; x: number; y: number; style: TextStyle }[];
  swatches: { x: number; y: number; color: string }[];
}

export const MARGIN = 16;
const SWATCH = 12;
const MIN_PLOT_HEIGHT = 200;

/** After Arabic or Hebrew, a left-to-right mark keeps the digits from joining the label's direction. */
const withValue = (label: string, value: string): string =>
  label + (value && /[\u0590-\u08ff]/.test(label) ? '\u200e' : '') + value;

export function frameFor(
  picture: Picture,
  draft: Draft,
  theme: Theme,
  size: { width: number; height: number },
  notes: string[],
): Frame {
  const width = Math.max(size.width, Math.ceil(draft.minWidth ?? 0) + 2 * MARGIN);
  const room = width - 2 * MARGIN;
  const lines: Frame['lines'] = [];
  const swatches: Frame['swatches'] = [];
  let y = MARGIN - 2;
  const paragraph = (text: string, face: string, color: string, lineHeight: number): void => {
    for (const line of wrapped(text, room, face, 5)) {
      lines.push({ text: line, x: MARGIN, y: y + lineHeight / 2, style: { face, color } });
      y += lineHeight;
    }
  };

  const small = width < 500;
  paragraph(picture.title, font(small ? 18 : 21, 600), theme.ink, small ? 22 : 26);
  y += 2;
  paragraph(picture.subtitle, font(small ? 14 : 15), theme.muted, 19);
  paragraph(picture.warning ?? '', font(14, 600), theme.warning, 20);
  paragraph(picture.caution ?? '', font(14), theme.warning, 19);

  let x = Number.POSITIVE_INFINITY;
  const legend = draft.legend ?? [];
  const labelRoom = room - SWATCH - 6 - widest(legend.map(({ value = '' }) => value));
  const labels = distinctLabels(
    legend.map(({ label }) => label),
    (label) => [shortened(label, labelRoom)],
  );
  for (const [index, { color, value = '' }] of legend.entries()) {
    const text = withValue(labels[index]![0]!, value);
    const needed = SWATCH + 6 + textWidth(text);
    if (x + needed > width - MARGIN) {
      y += x === Number.POSITIVE_INFINITY ? 26 : 19;
      x = MARGIN;
    }
    swatches.push({ x, y: y - 9 - SWATCH / 2, color });
    lines.push({ text, x: x + SWATCH + 6, y: y - 9, style: { face: LABEL_FONT, color: theme.ink } });
    x += Math.round(needed) + 16;
  }

  const { left, right, top, bottom } = draft.gutters;
  const source = `Source: ${picture.source}`;
  const footLines = [...notes, source].flatMap((text) => wrapped(text, room, font(13), 5));
  const below = bottom + 8 + footLines.length * 16 + MARGIN - 4;
  const plotTop = y + 14 + top;
  const plotHeight = Math.round(draft.plotHeight ?? Math.max(MIN_PLOT_HEIGHT, size.height - plotTop - below));
  y = plotTop + plotHeight + bottom + 8;
  for (const note of notes) paragraph(note, font(13), theme.warning, 16);
  paragraph(source, font(13), theme.muted, 16);

  const plot = { x: MARGIN + left, y: plotTop, width: room - left - right, height: plotHeight };
  return { width, height: Math.ceil(plotTop + plotHeight + below), plot, lines, swatches };
}

export function paintFrame(pen: Pen, { width, height, lines, swatches }: Frame, theme: Theme): void {
  pen.fillStyle = theme.paper;
  pen.fillRect(0, 0, width, height);
  for (const { text, x, y, style } of lines) write(pen, text, x, y, style);
  for (const { x, y, color } of swatches) {
    pen.fillStyle = color;
    pen.fillRect(x, y, SWATCH, SWATCH);
  }
}
