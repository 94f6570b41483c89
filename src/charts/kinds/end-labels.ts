import { distinctLabels } from '../draw/distinct-labels.ts';
import type { Box } from '../draw/draft.ts';
import { font, type Pen, widest, wrapped, write } from '../draw/text.ts';

const FACE = font(14, 600);
const LINE = 15;
const GAP = 4;
const LEADER = 20;

export interface LineEnd {
  name: string;
  color: string;
  /** The line ends at this height in the plot, from 0 at the top to 1 at the bottom. */
  level: number;
}

/** Moves blocks, given in order from the top, as little as keeps them apart and inside `top` to `bottom`. */
export function spread(blocks: { center: number; height: number }[], top: number, bottom: number): number[] {
  const stacks: { top: number; height: number; count: number; idealTopSum: number }[] = [];
  for (const { center, height } of blocks) {
    let stack = { top: 0, height, count: 1, idealTopSum: center - height / 2 };
    for (;;) {
      stack.top = Math.max(top, Math.min(bottom - stack.height, stack.idealTopSum / stack.count));
      const above = stacks.at(-1);
      if (!above || above.top + above.height <= stack.top) break;
      stacks.pop();
      const idealTopSum = above.idealTopSum + stack.idealTopSum - stack.count * above.height;
      stack = { top: 0, height: above.height + stack.height, count: above.count + stack.count, idealTopSum };
    }
    stacks.push(stack);
  }
  const centers: number[] = [];
  for (const stack of stacks) {
    let y = stack.top;
    for (const { height } of blocks.slice(centers.length, centers.length + stack.count)) {
      centers.push(y + height / 2);
      y += height;
    }
  }
  return centers;
}

/** Names each line at its right end. */
export function endLabels(
  ends: LineEnd[],
  maxWidth: number,
): { width: number; height: number; paint(pen: Pen, plot: Box): void } {
  const names = distinctLabels(
    ends.map(({ name }) => name),
    (name) => wrapped(name, maxWidth, FACE, 3),
  );
  const labels = ends
    .map((end, index) => ({ ...end, lines: names[index]! }))
    .sort((a, b) => a.level - b.level);
  const heights = labels.map(({ lines }) => lines.length * LINE + GAP);
  return {
    width:
      LEADER +
      widest(
        labels.flatMap(({ lines }) => lines),
        FACE,
      ) +
      2,
    height: heights.reduce((total, height) => total + height, 0),
    paint(pen, plot) {
      const ideal = labels.map(({ level }, index) => ({
        center: plot.y + level * plot.height,
        height: heights[index]!,
      }));
      const centers = spread(ideal, plot.y - 10, plot.y + plot.height + 6);
      const x = plot.x + plot.width;
      labels.forEach(({ lines, color }, index) => {
        pen.strokeStyle = color;
        pen.lineWidth = 0.6;
        pen.beginPath();
        pen.moveTo(x + 6, ideal[index]!.center);
        pen.lineTo(x + LEADER - 3, centers[index]!);
        pen.stroke();
        for (const [row, line] of lines.entries()) {
          write(pen, line, x + LEADER, centers[index]! + (row - (lines.length - 1) / 2) * LINE, {
            face: FACE,
            color,
          });
        }
      });
    },
  };
}
