import { ALL_AGES } from './age.ts';
import type { Catalog } from './catalog.ts';
import { type Flag, flagOf, flagsWeighing, hasFlag, isFlag } from './flags.ts';
import type { Metric } from './metric.ts';
import type { Measured, Observation, Value } from './observation.ts';
import { isMovedByChance } from './reliability.ts';

const NO_DATA: Flag = { code: 'no-data' };

/**
 * A metric's value in one cell, with every flag that it has. `outcome` is what the metric's `compute` gave, if it has one.
 * The cell may be the value of another metric, whose own flags are dropped.
 */
export function valueIn(
  metric: Metric,
  cell: Observation,
  catalog: Catalog,
  outcome: Measured | Flag = metric.read!(cell, catalog) ?? flagOf(cell, 'suppressed') ?? NO_DATA,
): Value {
  const ofCell = flagsWeighing(cell, 'describes');
  const { value = null, lower, upper, error, flags = [] } = isFlag(outcome) ? { flags: [outcome] } : outcome;
  // A metric that only starts at the cell's ages rests on more deaths, and judges them itself.
  const restsOnCell =
    metric.quantity !== 'count' && (metric.ages !== 'from chosen' || cell.age_group === ALL_AGES);
  const isUnstable =
    value !== null &&
    restsOnCell &&
    isMovedByChance(cell.deaths, catalog) &&
    !hasFlag({ flags }, 'few-deaths');
  // Several times as fast as a spread, which tells on a page of every country.
  const made: Value = Object.assign({}, cell, {
    value,
    value_lower: lower,
    value_upper: upper,
    error,
    flags: isUnstable ? [...flags, { code: 'few-deaths' } as const, ...ofCell] : [...flags, ...ofCell],
  });
  // A value is also a row of a download, where its columns go by the metric's key.
  const row = made as unknown as Record<string, unknown>;
  row[metric.key] = value;
  row[`${metric.key}_lower`] = lower;
  row[`${metric.key}_upper`] = upper;
  return made;
}
