// The rows of the gaps and of the slope. Each is empty wherever a value behind it is, so none gives back a withheld one.

import { groups, index } from 'd3-array';
import type { Uncertain } from '../../demography/chance.ts';
import { difference, logRatio, normalInterval } from '../../demography/contrast.ts';
import { slopeIndex } from '../../demography/slope-index.ts';
import { distinctBy } from '../../distinct.ts';
import { type Flag, flagsWeighing } from '../../mortality/flags.ts';
import { hasSamplingBounds } from '../../mortality/intervals.ts';
import { orNull, type Value } from '../../mortality/observation.ts';
import { uncertain } from '../../mortality/uncertainty.ts';
import type { Comparison, GroupValue } from './comparison.ts';

type Cells<Key extends string> = Record<Key | `${Key}_lower` | `${Key}_upper`, number | null>;
type Shared = Pick<
  Value,
  'country_code' | 'country_name' | 'year' | 'age_group' | 'gender' | 'cause' | 'flags'
>;

export type GapRow = Shared &
  Cells<'ratio' | 'difference'> & {
    group: string;
    reference_group: string;
    /** What a sentence tests: the difference of years, or else the log of the ratio. */
    gap?: Uncertain;
  };
export type SlopeRow = Shared & Cells<'sii' | 'rii'>;

export const hasIntervals = ({ metric, catalog }: Comparison): boolean =>
  metric.quantity === 'count'
    ? catalog.kind === 'counted'
    : hasSamplingBounds(metric.key, catalog) && metric.interval !== undefined;

function cellsOf<Key extends string>(
  key: Key,
  estimate: Uncertain | undefined,
  comparison: Comparison,
  unlog: (value: number) => number = Number,
): Cells<Key> {
  const bounds =
    estimate && estimate.error > 0 && Number.isFinite(estimate.error) && hasIntervals(comparison)
      ? normalInterval(estimate)
      : undefined;
  const [value, lower, upper] = [estimate?.value, bounds?.lower, bounds?.upper].map((one) =>
    one === undefined ? null : orNull(unlog(one)),
  );
  return { [key]: value, [`${key}_lower`]: lower, [`${key}_upper`]: upper } as Cells<Key>;
}

/** What limits any of the values limits what is made of them. */
function sharedBy(values: Value[], own: Flag[] = []): Shared {
  const { country_code, country_name, year, age_group, gender, cause } = values[0]!;
  const missing = values.filter(({ value }) => value === null);
  const flags =
    missing.length > 0
      ? missing.flatMap((value) => flagsWeighing(value, 'withholds'))
      : [...own, ...values.flatMap((value) => value.flags)];
  return { country_code, country_name, year, age_group, gender, cause, flags: distinctBy(flags) };
}

function estimatesOf(values: Value[], { metric, catalog }: Comparison): Uncertain[] | undefined {
  return values.every(({ value }) => value !== null)
    ? values.map((value) => uncertain(metric, value, catalog))
    : undefined;
}

export function gapRows(comparison: Comparison): GapRow[] {
  const { overYears, reference, metric } = comparison;
  const rows: GroupValue[] = overYears.rows;
  const references = index(
    rows.filter(({ group }) => group === reference),
    ({ year }) => year,
  );
  return rows
    .filter(({ group }) => group !== reference)
    .map((row) => {
      const pair = [row, references.get(row.year)!];
      const [one, other] = estimatesOf(pair, comparison) ?? [];
      const apart = one && difference(one, other!);
      const times = one && other!.value > 0 ? logRatio(one, other!) : undefined;
      return {
        ...sharedBy(pair, times ? [] : [{ code: 'zero-rate' }]),
        group: row.group,
        reference_group: reference,
        ...cellsOf('ratio', times, comparison, Math.exp),
        ...cellsOf('difference', apart, comparison),
        gap: metric.quantity === 'years' ? apart : times,
      };
    });
}

export function slopeRows(comparison: Comparison): SlopeRow[] {
  return groups(comparison.overYears.rows, ({ year }) => year).map(([, values]) => {
    const isPeopled = values.every(({ population }) => population! > 0);
    const peopled = estimatesOf(values, comparison)?.map((one, at) => ({
      ...one,
      population: values[at]!.population!,
    }));
    const found = isPeopled && peopled ? slopeIndex(peopled) : undefined;
    return {
      ...sharedBy(values, isPeopled ? [] : [{ code: 'no-population' }]),
      ...cellsOf('sii', found?.slope, comparison),
      ...cellsOf('rii', found?.logRatio, comparison, Math.exp),
    };
  });
}
