import { PER } from '../../demography/schedule.ts';
import type { Catalog } from '../catalog.ts';
import { type Flag, hasFlag } from '../flags.ts';
import { hasSamplingBounds } from '../intervals.ts';
import type { Measured, Observation } from '../observation.ts';
import { roundingMovesDeaths } from '../reliability.ts';

export const readDeaths = ({ deaths, deaths_lower, deaths_upper }: Observation): Measured | undefined =>
  deaths === null ? undefined : { value: deaths, lower: deaths_lower, upper: deaths_upper, flags: [] };

export function readRate(cell: Observation, catalog: Catalog): Measured | undefined {
  const { rate, rate_lower, rate_upper, deaths, age_group } = cell;
  if (rate === null) return undefined;
  const flags: Flag[] = [];
  if (deaths !== null && roundingMovesDeaths({ deaths, age_group }, hasFlag(cell, 'derived'), catalog))
    flags.push({ code: 'rounded' });
  if (rate > PER) flags.push({ code: 'over-100000' });
  if (rate_lower == null && hasSamplingBounds('rate', catalog))
    flags.push({ code: deaths === null ? 'interval-no-deaths' : 'interval-no-population' });
  return { value: rate, lower: rate_lower, upper: rate_upper, flags };
}
