import { createCanvas, ImageData } from 'canvas';
import { bisectRight, ticks } from 'd3-array';
import { withholdsSome } from '../describe.ts';
import { type Axis, fractionAlong, paintAxis, TICK_GAP, yearAxis } from '../draw/axis.ts';
import { boundariesOf, cellEdges } from '../draw/cell-edges.ts';
import { type ColorScale, colorScale } from '../draw/color-scale.ts';
import type { Box, Draft, Stage } from '../draw/draft.ts';
import { heatLegend, type LegendKey } from '../draw/heat-legend.ts';
import { rgbOf } from '../draw/palette.ts';
import { markProjection } from '../draw/projection.ts';
import { LABEL_LINE, type Pen, widest, write } from '../draw/text.ts';
import type { Theme } from '../draw/theme.ts';
import type { HeatMap, Strip } from '../figure.ts';

const HATCH_GAP = 4;
/** A line of text over the plot holds the name of the axis and the label of projections. */
const HEAD_ROOM = LABEL_LINE + 7;

/** Gives a colour as opaque RGBA, read as one little-endian number. */
const pixelOf = (color: string): number => Buffer.from([...rgbOf(color), 255]).readInt32LE();

/**
 * Cells are painted as one bitmap, since a shape for each is slow to draw and makes an SVG of a megabyte. The bitmap
 * starts out hatched, which means missing.
 */
function paintBitmap(pen: Pen, box: Box, theme: Theme, fill?: (pixels: Int32Array) => void): void {
  const { x, y, width, height } = box;
  const pixels = new Int32Array(width * height);
  const [line, paper] = [pixelOf(theme.heat.zero), pixelOf(theme.paper)];
  const hatch = new Int32Array(width + HATCH_GAP).map((_, at) => (at % HATCH_GAP ? paper : line));
  for (let row = 0; row < height; row++)
    pixels.set(hatch.subarray(row % HATCH_GAP, (row % HATCH_GAP) + width), row * width);
  fill?.(pixels);
  const bitmap = createCanvas(width, height);
  bitmap
    .getContext('2d')
    .putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), width, height), 0, 0);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(bitmap as unknown as CanvasImageSource, x, y);
}

function paintCells(pen: Pen, plot: Box, chart: HeatMap, scale: ColorScale, theme: Theme): void {
  const { columns, rows } = cellEdges(chart, plot);
  const [inks, zeroInk] = [scale.colors.map(pixelOf), pixelOf(theme.heat.zero)];
  paintBitmap(pen, plot, theme, (pixels) => {
    rows.forEach(([top, bottom], row) => {
      columns.forEach(([left, right], column) => {
        const { y, zero } = chart.points[column * rows.length + row]!;
        if (y === null && !zero) return;
        const ink = zero ? zeroInk : inks[bisectRight(scale.thresholds, y!)]!;
        for (let line = top * plot.width; line < bottom * plot.width; line += plot.width)
          for (let at = line + left; at < line + right; at++) pixels[at] = ink;
      });
    });
  });
}

function legendKeysOf(chart: HeatMap, theme: Theme): LegendKey[] {
  const { points, columns, rows, zeroLabel } = chart;
  const hasGaps = (strips: Strip[]): boolean => boundariesOf(strips).length > strips.length + 1;
  const keys: LegendKey[] = [];
  if (points.some(({ zero }) => zero))
    keys.push({
      label: zeroLabel,
      paint(pen, x, y, size) {
        pen.fillStyle = theme.heat.zero;
        pen.fillRect(x, y, size, size);
      },
    });
  if (hasGaps(columns) || hasGaps(rows) || points.some(({ y, zero }) => y === null && !zero))
    keys.push({
      label: withholdsSome(chart) ? 'No data, or withheld' : 'No data',
      paint: (pen, x, y, size) => paintBitmap(pen, { x, y, width: size, height: size }, theme),
    });
  return keys;
}

export function heatMap(chart: HeatMap, stage: Stage): Draft {
  const { columns, rows } = chart;
  const { theme, narrow } = stage;
  const scale = colorScale(chart, theme);
  const legend = heatLegend(chart, scale, legendKeysOf(chart, theme), stage);
  const [youngest, oldest] = [rows[0]!.from, rows.at(-1)!.to];
  const ages = ticks(youngest, oldest, narrow ? 6 : 10).filter(
    (age) => Number.isInteger(age) && age < oldest,
  );
  const ageAxis: Axis = { min: youngest, max: oldest, ticks: ages, labels: ages.map(String) };
  const gutters = {
    left: widest([...ageAxis.labels, 'Age']) + TICK_GAP,
    right: 6,
    top: legend.height + HEAD_ROOM,
    bottom: TICK_GAP + LABEL_LINE,
  };
  const across = gutters.left + gutters.right;
  const timeAxis = {
    ...yearAxis(chart.axisYears, stage.width - across),
    min: columns[0]!.from,
    max: columns.at(-1)!.to,
  };
  // Whole pixels for each year of age keep equal groups equal.
  const perAge = Math.round((narrow ? 320 : 460) / (oldest - youngest));
  const projected = columns.findIndex((column) => column.projected);

  return {
    gutters,
    plotHeight: Math.max(perAge * (oldest - youngest), boundariesOf(rows).length),
    minWidth: boundariesOf(columns).length + across,
    inks: [...scale.colors, theme.heat.zero],
    marks: () => ({ type: 'bar', datasets: [] }),
    annotate(pen, plot) {
      legend.paint(pen, plot.x - gutters.left, plot.y - gutters.top);
      paintCells(pen, plot, chart, scale, theme);
      paintAxis(pen, plot, ageAxis, 'left', theme, false);
      paintAxis(pen, plot, timeAxis, 'bottom', theme, false);
      write(pen, 'Age', plot.x - TICK_GAP, plot.y - HEAD_ROOM + LABEL_LINE / 2, {
        color: theme.muted,
        align: 'right',
      });
      // No grid can lie under the cells, so marks tie the labels to them.
      for (const year of timeAxis.ticks)
        pen.fillRect(
          Math.floor(plot.x + fractionAlong(timeAxis, year) * plot.width),
          plot.y + plot.height,
          1,
          4,
        );
      for (const age of ages)
        pen.fillRect(
          plot.x - 4,
          Math.round(plot.y + (1 - fractionAlong(ageAxis, age)) * plot.height) - 1,
          4,
          1,
        );
      if (projected < 0) return;
      const [start] = cellEdges(chart, plot).columns[projected]!;
      pen.fillStyle = theme.paper;
      pen.fillRect(plot.x + start - 1, plot.y, 3, plot.height);
      markProjection(pen, plot, start / plot.width, HEAD_ROOM, theme);
    },
    shapes: () => [],
  };
}
