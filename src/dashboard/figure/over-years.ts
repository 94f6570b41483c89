// A metric over the years, for every page that shows one.
import { rollup } from 'd3-array';
import type { Catalog } from '../../mortality/catalog.ts';
import type { Value } from '../../mortality/observation.ts';
import { isProjected } from '../../mortality/projections.ts';
import { isUnranked } from '../../mortality/rank.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import { placeTitle } from '../words/naming.ts';
import { metricColumns } from './columns.ts';
import type { FigureSpec } from './spec.ts';

/**
 * All of the figure but its marks. `values` are of one sex, by place and then by year. A publisher may project only
 * the total of deaths, and a figure of any other metric then ends before the projections.
 */
export function metricOverYears(
  metric: ChosenMetric,
  values: Value[],
  catalog: Catalog,
): Omit<FigureSpec, 'rows'> & { rows: Value[]; notes: string[] } {
  const past = values.filter(({ year }) => !isProjected(catalog, year));
  const projects = values.some(({ year, value }) => value !== null && isProjected(catalog, year));
  const rows = projects || past.length === 0 ? values : past;
  const places = [...new Set(rows.map(({ country_code }) => country_code))];
  return {
    id: metric.key,
    subject: {
      what: metric,
      places,
      gender: rows[0]!.gender,
      years: [...new Set(rows.map(({ year }) => year))],
    },
    rows,
    ...metricColumns(metric),
    shown: ['year', metric.key],
    notes:
      rows.length < values.length
        ? [`The publisher's projections, from ${catalog.projectedFrom} on, do not give this figure.`]
        : [],
  };
}

/** Names a value's line after its place, and says so where some or all of its values are unreliable. */
export function lineNames(values: Value[], catalog: Catalog): (value: Value) => string {
  const names = rollup(
    values,
    (line) => {
      const known = line.filter(({ value }) => value !== null);
      const doubt = known.every(isUnranked) ? ' (unreliable)' : ' (partly unreliable)';
      return placeTitle(catalog, line[0]!.country_code) + (known.some(isUnranked) ? doubt : '');
    },
    ({ country_code }) => country_code,
  );
  return ({ country_code }) => names.get(country_code)!;
}
