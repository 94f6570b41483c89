import { bisectRight, range } from 'd3-array';
import { openAtlas } from '../atlas/atlas.ts';
import type { Outline } from '../atlas/outlines.ts';
import { withholdsSome } from '../describe.ts';
import type { Draft, Shape, Stage } from '../draw/draft.ts';
import { paintRegions } from '../draw/regions.ts';
import type { Theme } from '../draw/theme.ts';
import type { MapChart } from '../figure.ts';
import { type Bins, binsFor, signedBins } from './bins.ts';

/** A tall map would otherwise run off the screen. */
const MAX_HEIGHT = { regular: 500, narrow: 420 };

const spreadOver = (ramp: string[], count: number): string[] =>
  range(count).map((bin) => ramp[Math.round((count === 1 ? 0.5 : bin / (count - 1)) * (ramp.length - 1))]!);

function coloredBins(values: number[], chart: MapChart, { ramps }: Theme): Bins & { colors: string[] } {
  const ramp = ramps[chart.ramp];
  if (values.length === 0) return { thresholds: [], labels: [], colors: [] };
  if (!chart.signed) {
    const bins = binsFor(values, chart.breaks);
    return { ...bins, colors: spreadOver(ramp, bins.labels.length) };
  }
  const blues = ramps.diverging.slice(0, 3);
  const bins = signedBins(values, blues.length, ramp.length - 1);
  const below = bins.thresholds.indexOf(0) + 1;
  return { ...bins, colors: [...blues.slice(-below), ...spreadOver(ramp, bins.labels.length - below)] };
}

/** A choropleth. Each point's `x` is the id of a shape in its atlas. */
export function mapChart(chart: MapChart, stage: Stage): Draft {
  const { theme, width, narrow } = stage;
  const { points, unreliableLabel = 'unreliable' } = chart;
  const atlas = openAtlas(chart.atlas);
  const { shapes, ...size } = atlas;
  const mapped = [...points.keys()].filter((point) => shapes.has(String(points[point]!.x)));
  const shapeOf = (point: number): Outline => shapes.get(String(points[point]!.x))!;
  const known = mapped.filter((point) => points[point]!.y !== null && !points[point]!.unreliable);
  const values = known.map((point) => points[point]!.y!);
  const { colors, ...bins } = coloredBins(values, chart, theme);
  const fills = new Map(mapped.map((point) => [shapeOf(point), theme.noData]));
  for (const point of known)
    fills.set(shapeOf(point), colors[bisectRight(bins.thresholds, points[point]!.y!)]!);
  const fillOf = (shape: Outline): string => fills.get(shape)!;
  const marked = mapped.filter((point) => shapeOf(point).marker);
  const markers = marked.map(shapeOf);
  const room = width + (narrow ? 16 : 0);
  const plotHeight = Math.min((room * size.height) / size.width, MAX_HEIGHT[narrow ? 'narrow' : 'regular']);
  const gutter = Math.round((width - (plotHeight * size.width) / size.height) / 2);

  return {
    gutters: { left: gutter, right: gutter, top: 0, bottom: 0 },
    plotHeight,
    legend: [
      ...bins.labels.map((label, bin) => ({ label, color: colors[bin]! })),
      {
        label: [
          'No data',
          withholdsSome(chart) && 'withheld',
          points.some(({ unreliable }) => unreliable) && unreliableLabel,
        ]
          .filter(Boolean)
          .join(', or '),
        color: theme.noData,
      },
    ],
    inks: [...new Set([...theme.ramps[chart.ramp], ...colors]), theme.noData],
    underlay: (pen, plot) => paintRegions(pen, plot, atlas, fills, stage),
    marks: () => ({
      type: 'scatter',
      datasets: [...new Set(markers.map(fillOf))].map((color) => ({
        data: markers
          .filter((shape) => fillOf(shape) === color)
          .map(({ marker }) => ({ x: marker![0], y: marker![1] })),
        backgroundColor: color,
        borderColor: theme.muted,
        borderWidth: narrow ? 0.4 : 0.6,
        pointRadius: narrow ? 1.7 : 3.1,
        clip: false,
      })),
      x: { min: 0, max: size.width },
      y: { min: size.height, max: 0 },
    }),
    // Markers come last, so that they lie over their larger neighbours.
    shapes: (): Shape[] => [
      ...mapped
        .filter((point) => shapeOf(point).pointed)
        .map((point) => ({ point, region: String(points[point]!.x) })),
      ...marked.map((point): Shape => {
        const [x, y] = shapeOf(point).marker!;
        return { point, dot: [x / size.width, y / size.height], radius: 4 };
      }),
    ],
  };
}
