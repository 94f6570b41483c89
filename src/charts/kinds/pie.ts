import { range, sum } from 'd3-array';
import { formatNumber, formatShort } from '../../format.ts';
import type { Draft, Stage } from '../draw/draft.ts';
import { font, write } from '../draw/text.ts';
import { seriesColor } from '../draw/theme.ts';
import type { PieChart } from '../figure.ts';

const DIAMETER = 280;
/** A thinner slice has no room for its label, which the legend has too. */
const MIN_LABELLED_SHARE = 0.07;

/** Finds a place in the pie's square, from a share of the turn and a share of the radius. */
const placeAt = (turn: number, reach: number): [number, number] => [
  0.5 + (reach * Math.sin(2 * Math.PI * turn)) / 2,
  0.5 - (reach * Math.cos(2 * Math.PI * turn)) / 2,
];

export function pieChart({ points, decimals }: PieChart, { theme, width }: Stage): Draft {
  const values = points.map(({ y }) => y ?? 0);
  const total = sum(values) || 1;
  const slices = values.map((value, point) => ({
    point,
    from: sum(values.slice(0, point)) / total,
    share: value / total,
    percent: `${formatNumber(100 * (value / total), 1)}%`,
    color: seriesColor(theme, point),
  }));
  const side = (width - DIAMETER) / 2;
  const legend = slices.map(({ point, percent, color }) => {
    const { x, y } = points[point]!;
    const value = y === null ? 'no data' : `${formatShort(y, decimals)} (${percent})`;
    return { label: String(x), value: `: ${value}`, color };
  });
  return {
    gutters: { left: side, right: side, top: 4, bottom: 4 },
    plotHeight: DIAMETER,
    legend,
    inks: slices.map(({ color }) => color),
    marks: () => ({
      type: 'pie',
      datasets: [
        {
          data: values,
          backgroundColor: slices.map(({ color }) => color),
          borderColor: theme.paper,
          borderJoinStyle: 'round',
          borderWidth: 2,
        },
      ],
    }),
    annotate(pen, plot) {
      for (const { from, share, percent } of slices.filter((slice) => slice.share >= MIN_LABELLED_SHARE)) {
        const [x, y] = placeAt(from + share / 2, share === 1 ? 0 : 0.66);
        write(pen, percent, plot.x + x * plot.width, plot.y + y * plot.height, {
          face: font(15, 600),
          color: theme.paper,
          align: 'center',
        });
      }
    },
    shapes: () =>
      slices.map(({ point, from, share }) => ({
        point,
        polygon: [[0.5, 0.5], ...range(25).map((step) => placeAt(from + (share * step) / 24, 1))],
      })),
  };
}
