import { paintAxis, TICK_GAP } from '../draw/axis.ts';
import { distinctLabels } from '../draw/distinct-labels.ts';
import type { Draft, Stage } from '../draw/draft.ts';
import { LABEL_FONT, LABEL_LINE, widest, wrapped, write, writeOverGrid } from '../draw/text.ts';
import type { BarChart } from '../figure.ts';
import { barData } from './bar-data.ts';

const THIN_BAR = 13;

export function horizontalBars(chart: BarChart, { theme, width, narrow }: Stage): Draft {
  const namesAbove = narrow && chart.longNames;
  const { categories, axis, bars, base, marks, legend, inks } = barData(
    chart,
    theme,
    namesAbove ? THIN_BAR : undefined,
  );
  const { mirrored, stacked } = chart;
  const names = distinctLabels(categories, (category) =>
    namesAbove
      ? wrapped(category, width, LABEL_FONT, 2)
      : wrapped(category, Math.min(290, width * 0.46), LABEL_FONT, narrow ? 3 : 2),
  );
  const nameLines = Math.max(...names.map((lines) => lines.length));
  const nameRoom = namesAbove ? 4 : widest(names.flat()) + TICK_GAP;
  const valueRoom = (negative: boolean): number => {
    const labels = bars.filter((bar) => bar.negative === negative).map(({ label }) => label);
    return mirrored || stacked || labels.length === 0 ? 0 : widest(labels) + 6;
  };
  const lanes = mirrored || stacked ? 1 : (legend?.length ?? 1);
  const roomy = categories.length <= 12 ? 30 : stacked ? 25 : 21;
  const rowHeight =
    mirrored && nameLines === 1
      ? LABEL_LINE
      : Math.max(roomy, nameLines * 15 + (namesAbove ? THIN_BAR + 10 : 3), lanes * 20);
  const tickRoom = widest(axis.labels);
  const left = nameRoom + valueRoom(true);
  const right = Math.max(valueRoom(false), Math.ceil(tickRoom / 2));
  const crowded = (width - left - right) / (axis.ticks.length - 1) < tickRoom + 8;
  const zero = Math.max(0, axis.ticks.indexOf(0));
  const shownAxis = {
    ...axis,
    labels: axis.labels.map((label, index) => (crowded && (index - zero) % 2 ? '' : label)),
  };

  return {
    gutters: { left, right, top: namesAbove ? nameLines * 8 : 0, bottom: TICK_GAP + LABEL_LINE },
    plotHeight: rowHeight * categories.length,
    legend,
    inks,
    marks,
    underlay: (pen, plot) => paintAxis(pen, plot, shownAxis, 'bottom', theme),
    annotate(pen, plot) {
      const xOf = (fraction: number): number => plot.x + fraction * plot.width;
      pen.fillStyle = mirrored ? theme.paper : theme.muted;
      pen.fillRect(Math.round(xOf(base)) - 1, plot.y, 1, plot.height);
      names.forEach((lines, index) => {
        for (const [row, line] of lines.entries()) {
          const middle = plot.y + (index + 0.5) * rowHeight;
          const y = middle + (row - (lines.length - 1) / 2) * 15;
          if (namesAbove)
            writeOverGrid(
              pen,
              line,
              plot.x - left + nameRoom,
              middle - 1 - (lines.length - row) * 15,
              'left',
              theme,
            );
          else write(pen, line, plot.x - left + nameRoom - TICK_GAP, y, { color: theme.ink, align: 'right' });
        }
      });
      for (const { point, slot, slotSize, interval, foot, tip, negative, label } of bars) {
        // A pyramid is read by its shape, so only its gaps are labelled.
        if (mirrored && chart.points[point]!.y !== null) continue;
        const y = Math.round(plot.y + (slot + slotSize / 2) * plot.height);
        if (stacked) {
          const { y: value, rest } = chart.points[point]!;
          const length = Math.abs(xOf(tip) - xOf(foot));
          // A line in the background's colour divides bars whose colours some readers see alike.
          pen.fillStyle = theme.paper;
          if (foot !== base && length >= 2)
            pen.fillRect(
              Math.round(xOf(foot)),
              plot.y + slot * plot.height - 1,
              1,
              slotSize * plot.height + 2,
            );
          if (value !== null && length >= widest([label]) + 10)
            write(pen, label, xOf((foot + tip) / 2), y, {
              color: rest ? theme.ink : theme.paper,
              align: 'center',
            });
          continue;
        }
        if (interval) {
          pen.fillStyle = theme.ink;
          pen.fillRect(xOf(interval[0]), y, xOf(interval[1]) - xOf(interval[0]), 1);
          for (const end of interval) pen.fillRect(Math.round(xOf(end)), y - 3, 1, 7);
        }
        writeOverGrid(pen, label, xOf(tip) + (negative ? -6 : 6), y, negative ? 'right' : 'left', theme);
      }
    },
    shapes: () =>
      bars.map(({ point, slot, slotSize, foot, tip, negative }) => {
        const [x, across] = stacked
          ? [Math.min(foot, tip), Math.abs(tip - foot)]
          : mirrored
            ? [negative ? 0 : 0.5, 0.5]
            : [0, 1];
        return { point, box: { x, y: slot, width: across, height: slotSize } };
      }),
  };
}
