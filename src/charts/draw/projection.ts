import type { Box } from './draft.ts';
import { LABEL_LINE, type Pen, textWidth, write } from './text.ts';
import type { Theme } from './theme.ts';

const LABEL = 'Projected';

/** The label of projections takes this much room above the plot. */
export const PROJECTION_ROOM = LABEL_LINE;

/** Draws a line where projections start, at a fraction of the plot's width. Its label stands `gutter` above the plot. */
export function markProjection(pen: Pen, plot: Box, start: number, gutter: number, theme: Theme): void {
  const [x, top] = [Math.round(plot.x + start * plot.width), plot.y - gutter];
  const left = Math.min(x + 6, plot.x + plot.width - textWidth(LABEL));
  const from = left > x ? top : top + LABEL_LINE;
  pen.fillStyle = theme.muted;
  pen.fillRect(x, from, 1, plot.y + plot.height - from);
  write(pen, LABEL, left, top + LABEL_LINE / 2, { color: theme.muted });
}
