// A metric in each group of one column, over the years.

import { greatest, sum } from 'd3-array';
import { distinctBy } from '../../distinct.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import type { GroupDimension } from '../../mortality/dimensions.ts';
import type { Gender } from '../../mortality/gender.ts';
import { checkRowCount } from '../../mortality/limits.ts';
import type { Value } from '../../mortality/observation.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import type { Context } from '../context.ts';
import { metricOverYears } from '../figure/over-years.ts';
import { type Members, membersOf } from './members.ts';

export type GroupValue = Value & { group: string };

export interface Comparison extends Members {
  metric: ChosenMetric;
  column: GroupDimension;
  reference: string;
  /** All of the figure of the values but its marks. Its rows run by group and then by year. */
  overYears: ReturnType<typeof metricOverYears> & { rows: GroupValue[] };
  catalog: Catalog;
}

/** Whether a value is missing though its deaths are known, because those are of only a part of its time. */
export const lacksWholeYear = ({ value, deaths, year, country_code }: Value, catalog: Catalog): boolean =>
  value === null && deaths !== null && isPartial(catalog, year, country_code);

/** The default does not follow from the metric, since the group that happens to be lowest would widen every gap. */
function defaultReference({ names, isOrdered }: Members, series: Value[][]): string {
  if (isOrdered) return names.at(-1)!;
  const size = series.flat().some(({ population }) => population) ? 'population' : 'deaths';
  return greatest(names, (name) => sum(series[names.indexOf(name)]!, (row) => row[size]))!;
}

/** The total is never read, since beside the other groups it would give back one that is withheld. */
export async function compareGroups(
  metric: ChosenMetric,
  column: GroupDimension,
  choice: { country_code: string; gender: Gender; reference_group?: string },
  { catalog, data, years, cause, signal }: Context,
): Promise<Comparison> {
  const members = membersOf(column);
  checkRowCount(members.names.length * years.length);
  const { standard, reference, age_group } = metric;
  const selection = {
    places: [choice.country_code],
    genders: [choice.gender],
    years,
    cause,
    standard,
    reference,
  };
  const series: GroupValue[][] = [];
  for (const group of members.names) {
    const values = await data.within({ [column.key]: group }).measure(metric, selection, age_group, signal);
    series.push(values.map((value) => ({ ...value, group })));
  }
  const values = series.flat();
  // Each group's values were judged only beside their own.
  metric.flagTogether?.(values);
  for (const value of values) value.flags = distinctBy(value.flags);
  return {
    ...members,
    metric,
    column,
    catalog,
    reference: choice.reference_group ?? defaultReference(members, series),
    overYears: metricOverYears(metric, values, catalog) as Comparison['overYears'],
  };
}
