import type { Aggregate, Filter, Unpivot } from '../../engine/query.ts';
import type { LinkParams } from '../../page/form.ts';
import { filterParams } from '../filter-params.ts';
import type { Plot } from '../plot.ts';

/** A chart that may be worth suggesting. */
export interface Candidate {
  title: string;
  /** Which rows it shows, beyond those that its filters on single values name. */
  scope?: string;
  plot: Partial<Plot> & { x: string; y?: string };
  unpivot?: Unpivot;
  where?: Filter[];
  /** Groups the rows by `plot.x`. */
  aggregate?: Aggregate;
  top?: number;
}

/** Nothing, where the table does not suit it. */
export type MakeCandidate = () => Promise<Candidate | undefined>;

export const TOP_BARS = 15;

export function candidateParams({ plot, unpivot, where = [], aggregate, top }: Candidate): LinkParams {
  return {
    unpivot: unpivot?.first,
    unpivot_last: unpivot?.last,
    unpivot_names: unpivot?.names,
    unpivot_values: unpivot?.values,
    ...Object.assign({}, ...where.map((filter, at) => filterParams(`where${at + 1}`, filter))),
    group1: aggregate && plot.x,
    agg1: aggregate?.op,
    agg1_column: aggregate?.columns?.[0],
    ...(top && !aggregate ? { sort1: plot.y, sort1_order: 'desc' } : {}),
    top,
    kind: plot.kind,
    x: plot.x,
    y: plot.y,
    series: plot.series,
  };
}
