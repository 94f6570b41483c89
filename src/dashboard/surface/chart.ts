import { median, pairs } from 'd3-array';
import type { Strip } from '../../charts/figure.ts';
import { type AgeGroup, describeBand } from '../../mortality/age.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { isProjected } from '../../mortality/projections.ts';
import type { ChartStyle } from '../figure/marks.ts';
import type { Surface, SurfaceView } from './views.ts';

/** An open group is as tall as the one before it. */
function ageStrips(ages: AgeGroup[]): Strip[] {
  return ages.map((age, at) => {
    const before = ages[at - 1];
    const to = Number.isFinite(age.to)
      ? age.to
      : age.from + Math.max(1, before ? before.to - before.from : 1);
    return { label: `age ${describeBand(age)}`, from: age.from, to };
  });
}

export const columnLabel = ({ year, previous }: Surface['columns'][number]): string =>
  previous === undefined ? String(year) : `${previous} to ${year}`;

/** A year reaches halfway to its neighbours, but not across an unusual gap. A change fills the years that it spans. */
function yearStrips(columns: Surface['columns'], years: number[]): Strip[] {
  const reach = (median(pairs(years, (earlier, later) => later - earlier)) ?? 1) / 2;
  // In a yearly series, the change into a year stands over that year.
  const shift = reach === 0.5 ? 0.5 : 0;
  return columns.map((column, at) => {
    const { year, previous } = column;
    const label = columnLabel(column);
    if (previous !== undefined) return { label, from: previous + shift, to: year + shift };
    const halfway = (other = Number.POSITIVE_INFINITY): number => Math.min(reach, Math.abs(other - year) / 2);
    return { label, from: year - halfway(years[at - 1]), to: year + halfway(years[at + 1]) };
  });
}

/** Every year behind the cells. */
export const surfaceYears = ({ columns }: Surface): number[] => [
  ...new Set(columns.flatMap(({ year, previous = year }) => [previous, year])),
];

/** Where the heat map's columns and rows lie, and its scale. */
export function heatMapStyle(
  surface: Surface,
  { style, valuesAre }: SurfaceView,
  catalog: Catalog,
): ChartStyle {
  const years = surfaceYears(surface);
  const columns = yearStrips(surface.columns, years).map((strip, at) => ({
    ...strip,
    projected: isProjected(catalog, surface.columns[at]!.year),
  }));
  return {
    ...style,
    scaleTitle: style.scale === 'log' ? `${valuesAre}, log scale` : valuesAre,
    columns,
    rows: ageStrips(surface.ages),
    axisYears: years.filter((year) => year >= columns[0]!.from),
  };
}
