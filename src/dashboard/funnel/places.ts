import { outsideLimit } from '../../demography/funnel.ts';
import type { Gender } from '../../mortality/gender.ts';
import { EXPECTED_DEATHS } from '../../mortality/metrics.ts';
import type { Value } from '../../mortality/observation.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import type { Context } from '../context.ts';
import { rankedPlaces } from '../figure/ranking.ts';

/** A place's mortality ratio. Where that is missing or withheld, so are these two. */
export type FunnelRow = Value & { expected: number | null; outside: number | null };

/** The places that are ranked together, less the reference, which would only be compared with itself. */
export async function funnelRows(
  ratio: ChosenMetric,
  year: number,
  gender: Gender,
  { catalog, measure }: Context,
): Promise<FunnelRow[]> {
  const slices = { years: [year], genders: [gender] };
  const [ratios, expectations] = await Promise.all([
    measure(ratio, slices),
    measure({ ...EXPECTED_DEATHS, age_group: ratio.age_group, reference: ratio.reference }, slices),
  ]);
  return ratios
    .map((one, index): FunnelRow => {
      const expected = expectations[index]!.value;
      if (one.value === null || expected === null) return { ...one, expected: null, outside: null };
      // The ratio leaves out deaths of unknown age, which the place's total has.
      const deaths = Number((one.value * expected).toPrecision(12));
      return { ...one, deaths, expected, outside: outsideLimit(deaths, expected) };
    })
    .filter((row) => rankedPlaces(catalog).has(row) && row.country_code !== ratio.reference);
}
