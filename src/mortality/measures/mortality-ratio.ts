import { sum } from 'd3-array';
import { mortalityRatio } from '../../demography/mortality-ratio.ts';
import { type Flag, isFlag } from '../flags.ts';
import { SEXES } from '../grid.ts';
import type { Measured } from '../observation.ts';
import { covers, isWithin } from '../tiling.ts';
import { type Choices, type CohortByAge, peopleAt, scheduleFlags } from './cohort-by-age.ts';

/** Gives the deaths as a multiple of those at the reference's rates for the same year, sex and cause. */
export function ratioToReference(byAge: CohortByAge, { band, reference }: Choices): Measured | Flag {
  const { grid, cohort, cells } = byAge;
  const { axis } = grid;
  const [sex, other] = [SEXES.indexOf(cohort.gender), reference!(cohort)];
  const { positions: ages, bands } = axis.tiling(
    (age) => grid.hasDeaths(grid.slot(sex, age)) && isWithin(axis.groups[age]!, band),
  );
  if (!covers(bands, band)) return { code: 'missing-ages' };
  const people = peopleAt(byAge, ages);
  if (isFlag(people)) return people;
  const rates = ages.map((age) => other.rate[other.slot(sex, age)]!);
  const lacking = ages.find((_, index) => people[index]! > 0 && Number.isNaN(rates[index]));
  if (lacking !== undefined) return { code: 'no-reference-rate', band: axis.groups[lacking]! };
  const deaths = sum(ages, (age) => grid.deaths[grid.slot(sex, age)]);
  const { value, ...interval } = mortalityRatio(deaths, people, rates);
  if (!Number.isFinite(value)) return { code: 'none-expected' };
  return { value, ...(cells.catalog.kind === 'counted' && interval), flags: scheduleFlags(byAge) };
}
