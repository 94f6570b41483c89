import type { Picture } from './figure.ts';

/** Other sites show a picture of this size whole beside a link. */
export const PREVIEW_SIZE = { width: 1200, height: 630 };

/** More rows than this could not be read in a preview. */
const MAX_ROWS = 24;
const KEPT_ROWS = 15;

/** Gives a picture a shape near a preview's. A long list of bars keeps its first rows and says so, but a pyramid stays whole. */
export function forPreview(picture: Picture): Picture {
  const chart = { ...picture.chart, size: 'full' as const, inColumns: false };
  if (chart.kind !== 'bar' || !chart.horizontal || chart.mirrored) return { ...picture, chart };
  const rows = [...new Set(chart.points.map(({ x }) => x))];
  if (rows.length <= MAX_ROWS) return { ...picture, chart };
  const kept = new Set(rows.slice(0, KEPT_ROWS));
  return {
    ...picture,
    subtitle: [`The first ${KEPT_ROWS} of ${rows.length} rows`, picture.subtitle].filter(Boolean).join('. '),
    chart: { ...chart, points: chart.points.filter(({ x }) => kept.has(x)) },
  };
}

/** Gives a picture the width of an article's column, where a wider one would shrink until its words could not be read. */
export const forColumn = (picture: Picture): Picture => ({
  ...picture,
  chart: { ...picture.chart, size: 'half' },
});
