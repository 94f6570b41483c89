// The values from which a map's bins are made. They do not depend on the year shown, so nor do its colours.
import { quantile, range } from 'd3-array';
import { world } from '../charts/world.ts';
import type { Selection } from '../mortality/data.ts';
import { type Metric, metricValue } from '../mortality/metrics.ts';
import type { Context } from './define.ts';
import { restsOnRounding } from './points.ts';

/** Together they cost about as much as one more year of every country. */
const SAMPLE = { places: 60, years: 4 };
/** For a choice that has values in few places or years. */
const WIDER_SAMPLE = { places: Number.POSITIVE_INFINITY, years: 12 };
const ENOUGH_VALUES = 12;

/** With the first and the last. */
const evenlyFrom = <T>(items: T[], count: number): T[] =>
  items.length <= count
    ? items
    : range(count).map((index) => items[Math.round((index * (items.length - 1)) / (count - 1))]!);

/** Values that are nearly all alike make a single bin, whose label would be false of any year that was not sampled. */
function isSpread(values: number[]): boolean {
  const positive = values.filter((value) => value > 0);
  return quantile(positive, 0.05) !== quantile(positive, 0.95);
}

/** The opening year weighs as much as the earlier ones together, so that its countries differ. Projections are left out. */
export async function binSample(
  metric: Metric,
  selection: Selection,
  ageGroup: string,
  { catalog, measure }: Context,
): Promise<number[] | undefined> {
  if (catalog.years.length === 1) return undefined;
  const mapped = catalog.places.map(({ code }) => code).filter((code) => world().shapes.has(code));
  const past = catalog.years.filter((year) => year <= catalog.openingYear);
  let values: number[] = [];
  for (const size of [SAMPLE, WIDER_SAMPLE]) {
    const [places, years] = [evenlyFrom(mapped, size.places), evenlyFrom(past, size.years)];
    const rows = await measure(metric, { ...selection, places, years }, ageGroup);
    const known = rows.filter((row) => metricValue(metric, row) !== null && !restsOnRounding(row));
    values = known.flatMap((row) =>
      Array(row.year === catalog.openingYear ? years.length - 1 || 1 : 1).fill(metricValue(metric, row)),
    );
    if (known.length >= ENOUGH_VALUES && isSpread(values)) break;
  }
  return isSpread(values) ? values : undefined;
}
