import type { Filter, Unpivot } from '../../engine/query.ts';
import type { ColumnReport } from '../../ingest/report.ts';
import type { LinkParams } from '../../page/form.ts';
import { filterParams } from '../filter-params.ts';
import type { RunQuery } from './profile.ts';
import type { Roles } from './roles.ts';

/** Each kind of suggestion works from what is known of a table's columns, and may query its rows. */
export interface ProfiledTable extends Roles {
  columns: ColumnReport[];
  rowCount: number;
  run: RunQuery;
}

/** A candidate is a chart that is suggested if it turns out to draw without a caution. */
export interface Candidate {
  title: string;
  plot: { kind: 'line' | 'bar'; x: string; y?: string };
  unpivot?: Unpivot;
  where: Filter[];
  /** The chart counts the rows that have each value of `plot.x`. */
  countsRows?: boolean;
  top?: number;
}

export const TOP_BARS = 15;

export function candidateParams({ plot, unpivot, where, countsRows, top }: Candidate): LinkParams {
  return {
    unpivot: unpivot?.first,
    unpivot_last: unpivot?.last,
    unpivot_names: unpivot?.names,
    unpivot_values: unpivot?.values,
    ...Object.assign({}, ...where.map((filter, at) => filterParams(`where${at + 1}`, filter))),
    ...(countsRows && { group1: plot.x, agg1: 'count' }),
    ...(top && !countsRows && { sort1: plot.y, sort1_order: 'desc' }),
    top,
    ...plot,
  };
}
