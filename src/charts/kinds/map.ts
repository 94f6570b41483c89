import { Path2D as CanvasPath } from 'canvas';
import { bisectRight, range } from 'd3-array';
import { withholdsSome } from '../describe.ts';
import type { Draft, Shape, Stage } from '../draw/draft.ts';
import type { Theme } from '../draw/theme.ts';
import type { MapChart } from '../figure.ts';
import { type CountryShape, world } from '../world.ts';
import { type Bins, binsFor, signedBins } from './bins.ts';

const paths = new Map<string, Path2D>();

function pathOf({ code, drawn }: CountryShape): Path2D {
  if (!paths.has(code)) paths.set(code, new CanvasPath(drawn) as unknown as Path2D);
  return paths.get(code)!;
}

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

/** A choropleth. Each point's `x` is a country's code. */
export function mapChart(chart: MapChart, { theme, width, narrow }: Stage): Draft {
  const { points, unreliableLabel = 'unreliable' } = chart;
  const { shapes, ...size } = world();
  const mapped = [...points.keys()].filter((point) => shapes.has(String(points[point]!.x)));
  const shapeOf = (point: number): CountryShape => shapes.get(String(points[point]!.x))!;
  const known = mapped.filter((point) => points[point]!.y !== null && !points[point]!.unreliable);
  const values = known.map((point) => points[point]!.y!);
  const { colors, ...bins } = coloredBins(values, chart, theme);
  const fills = new Map(
    known.map((point) => [shapeOf(point).code, colors[bisectRight(bins.thresholds, points[point]!.y!)]!]),
  );
  const fillOf = ({ code }: CountryShape): string => fills.get(code) ?? theme.noData;
  const marked = mapped.filter((point) => shapeOf(point).marker);
  const markers = marked.map(shapeOf);

  return {
    gutters: { left: narrow ? -8 : 0, right: narrow ? -8 : 0, top: 0, bottom: 0 },
    plotHeight: ((width + (narrow ? 16 : 0)) * size.height) / size.width,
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
    underlay(pen, plot) {
      const zoom = plot.width / size.width;
      pen.save();
      pen.translate(plot.x, plot.y);
      pen.scale(zoom, plot.height / size.height);
      pen.strokeStyle = theme.paper;
      // No wider than a pixel, a border is drawn as a hairline, many times faster.
      pen.lineWidth = 0.45 / zoom;
      const outlined = new Set([...shapes.values()].filter(({ drawn }) => drawn));
      for (const shape of outlined) {
        pen.fillStyle = fillOf(shape);
        pen.fill(pathOf(shape));
      }
      for (const shape of outlined) pen.stroke(pathOf(shape));
      pen.restore();
    },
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
        .map((point) => ({ point, country: shapeOf(point).code })),
      ...marked.map((point): Shape => {
        const [x, y] = shapeOf(point).marker!;
        return { point, dot: [x / size.width, y / size.height], radius: 4 };
      }),
    ],
  };
}
