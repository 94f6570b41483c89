import { outsideLimit } from '../../demography/funnel.ts';
import type { Gender } from '../../mortality/gender.ts';
import type { Value } from '../../mortality/observation.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import type { Context } from '../context.ts';
import { rankedPlaces } from '../figure/ranking.ts';

/** A place's mortality ratio. Where that is missing or withheld, so are `expected` and `outside`. */
export type FunnelRow = Value & { outside: number | null };

/** The places that are ranked together, less the reference, which would only be compared with itself. */
export async function funnelRows(
  ratio: ChosenMetric,
  year: number,
  gender: Gender,
  { catalog, measure }: Context,
): Promise<FunnelRow[]> {
  const { has } = rankedPlaces(catalog);
  const ratios = await measure(ratio, { years: [year], genders: [gender] });
  return ratios
    .filter((one) => has(one) && one.country_code !== ratio.reference)
    .map((one) =>
      one.value === null
        ? { ...one, outside: null }
        : { ...one, deaths: one.observed!, outside: outsideLimit(one.observed!, one.expected!) },
    );
}
