import { pairs } from 'd3-array';
import { formatTick } from '../../format.ts';
import type { HeatMap } from '../figure.ts';
import type { ColorScale } from './color-scale.ts';
import type { Stage } from './draft.ts';
import { font, type Pen, textWidth, write } from './text.ts';

const BAR_WIDTH = 520;
const SWATCH = 12;
const LINE = 19;
const TICK_FONT = font(13);

/** A key explains a kind of cell that is not on the colour scale. */
export interface LegendKey {
  label: string;
  paint(pen: Pen, x: number, y: number, size: number): void;
}

/** Draws the colour scale as a bar with its title. The keys stand beside it or, on a small screen, under it. */
export function heatLegend(
  { scaleTitle }: HeatMap,
  { thresholds, colors, named }: ColorScale,
  keys: LegendKey[],
  { theme, width, narrow }: Stage,
): { height: number; paint(pen: Pen, left: number, top: number): void } {
  const step = Math.floor(Math.min(width, BAR_WIDTH) / colors.length);
  const choices = named.map((values) =>
    values.map((value) => {
      const text = formatTick(value, narrow);
      return { text, x: (thresholds.indexOf(value) + 1) * step, half: textWidth(text, TICK_FONT) / 2 };
    }),
  );
  const ticks =
    choices.find((choice) => pairs(choice).every(([a, b]) => b.x - b.half - a.x - a.half >= 10)) ??
    choices.at(-1)!;
  return {
    height: (narrow && keys.length > 0 ? 4 : 3) * LINE,
    paint(pen, left, top) {
      const barTop = top + LINE;
      write(pen, scaleTitle, left, top + 8, { color: theme.ink });
      for (const [index, color] of colors.entries()) {
        pen.fillStyle = color;
        pen.fillRect(left + index * step, barTop, step, SWATCH);
      }
      for (const { text, x, half } of ticks) {
        const middle = left + Math.max(half, Math.min(x, width - half));
        write(pen, text, middle, barTop + SWATCH + 12, {
          face: TICK_FONT,
          color: theme.muted,
          align: 'center',
        });
        pen.fillRect(left + x, barTop + SWATCH, 1, 3);
      }
      let x = narrow ? left : left + step * colors.length + 32;
      const y = narrow ? barTop + 2 * LINE : barTop;
      for (const { label, paint } of keys) {
        paint(pen, x, y, SWATCH);
        write(pen, label, x + SWATCH + 6, y + SWATCH / 2, { color: theme.ink });
        x += SWATCH + 22 + Math.round(textWidth(label));
      }
    },
  };
}
