import { TICK_GAP } from '../draw/axis.ts';
import { distinctLabels } from '../draw/distinct-labels.ts';
import type { Box } from '../draw/draft.ts';
import {
  font,
  LABEL_FONT,
  LABEL_LINE,
  type Pen,
  penFor,
  shortened,
  widest,
  wrapped,
  write,
} from '../draw/text.ts';
import type { Theme } from '../draw/theme.ts';

export interface CategoryLabels {
  height: number;
  paint(pen: Pen, plot: Box, theme: Theme): void;
}

const DENSE_FONT = font(12);
const DENSE_LINE = 12;
/** Three tiers of labels let a few hundred short codes fit across a page. */
const MAX_TIERS = 3;
const MAX_TURNED_LENGTH = 150;

const centerOf = (plot: Box, index: number, count: number): number =>
  plot.x + ((index + 0.5) * plot.width) / count;

function levelLabels(labels: string[][]): CategoryLabels {
  return {
    height: TICK_GAP + LABEL_LINE * Math.max(...labels.map((lines) => lines.length)),
    paint(pen, plot, theme) {
      labels.forEach((lines, index) => {
        for (const [row, line] of lines.entries()) {
          const y = plot.y + plot.height + TICK_GAP + LABEL_LINE * (row + 0.5);
          write(pen, line, centerOf(plot, index, labels.length), y, { color: theme.muted, align: 'center' });
        }
      });
    },
  };
}

/** These labels read upwards. Where they take several tiers, a thin line leads from each lower label to its bar. */
function turnedLabels(labels: string[], face: string, tiers: number): CategoryLabels {
  const texts = distinctLabels(labels, (label) => [shortened(label, MAX_TURNED_LENGTH, face)]).flat();
  const tierHeight = widest(texts, face) + 6;
  return {
    height: 4 + tiers * tierHeight,
    paint(pen, plot, theme) {
      const top = plot.y + plot.height + 5;
      pen.save();
      pen.rotate(-Math.PI / 2);
      const places = texts.map((text, index) => ({
        text,
        x: centerOf(plot, index, texts.length),
        drop: (index % tiers) * tierHeight,
      }));
      pen.fillStyle = theme.grid;
      for (const { x, drop } of places) if (drop > 0) pen.fillRect(-top - drop + 3, Math.floor(x), drop, 1);
      penFor(pen, { face, color: theme.ink, align: 'right' });
      for (const { text, x, drop } of places) pen.fillText(text, -top - drop, x);
      pen.restore();
    },
  };
}

/** The least room that each category needs for every label to be legible. */
export function minBandWidth(categories: string[]): number {
  return categories.every((category) => category.length <= 4) ? DENSE_LINE / MAX_TIERS : DENSE_LINE;
}

/** Lays out the labels under upright bars, in the plainest arrangement where none overlaps another. */
export function categoryLabels(categories: string[], band: number, sequential: boolean): CategoryLabels {
  const needed = widest(categories) + 8;
  if (needed <= band) return levelLabels(categories.map((category) => [category]));
  if (sequential) {
    const step =
      [2, 5, 10, 20, 50, 100].find((count) => count * band >= needed + 8) ?? Math.ceil((needed + 8) / band);
    const first = Math.max(
      0,
      categories.findIndex((category) => Number(category) % step === 0),
    );
    return levelLabels(
      categories.map((category, index) => (index % step === first % step ? [category] : [])),
    );
  }
  if (band >= 60) {
    const lines = categories.map((category) => wrapped(category, band - 8, LABEL_FONT, 3));
    if (!lines.flat().some((line) => line.endsWith('…'))) return levelLabels(lines);
  }
  if (band >= LABEL_LINE) return turnedLabels(categories, LABEL_FONT, 1);
  return turnedLabels(categories, DENSE_FONT, Math.ceil(DENSE_LINE / band - 0.01));
}
