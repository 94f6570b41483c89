import { sum } from 'd3-array';
import { mortalityRatio } from '../../demography/mortality-ratio.ts';
import { sameBand } from '../age.ts';
import { type Flag, isFlag } from '../flags.ts';
import { SEXES } from '../grid.ts';
import type { Measured } from '../observation.ts';
import { isSmall, suppressedFlag } from '../suppression.ts';
import { covers, isWithin } from '../tiling.ts';
import { type Choices, type CohortByAge, peopleAt, scheduleFlags } from './cohort-by-age.ts';

/** Gives the deaths as a multiple of those at the reference's rates for the same year, sex and cause. */
export function ratioToReference(byAge: CohortByAge, { band, reference }: Choices): Measured | Flag {
  const { grid, cohort, cells } = byAge;
  const { axis } = grid;
  const [sex, other] = [SEXES.indexOf(cohort.gender), reference!(cohort)];
  const tilingWith = (isKnown: (slot: number) => boolean): ReturnType<typeof axis.tiling> =>
    axis.tiling((age) => isKnown(grid.slot(sex, age)) && isWithin(axis.groups[age]!, band));
  const withDeaths = tilingWith((slot) => grid.hasDeaths(slot));
  const hasEveryAge = covers(withDeaths.bands, band);
  // The indirect method needs only the people by age, and the deaths in all.
  const { positions: ages, bands } = hasEveryAge
    ? withDeaths
    : tilingWith((slot) => grid.population[slot]! >= 0);
  const total = axis.groups.findIndex((group) => sameBand(group, band));
  const deaths = hasEveryAge
    ? sum(ages, (age) => grid.deaths[grid.slot(sex, age)])
    : total < 0
      ? Number.NaN
      : grid.deaths[grid.slot(sex, total)]!;
  if (!covers(bands, band) || Number.isNaN(deaths)) return { code: 'missing-ages' };
  const people = peopleAt(byAge, ages);
  if (isFlag(people)) return people;
  const rates = ages.map((age) => other.rate[other.slot(sex, age)]!);
  const lacking = ages.find((_, index) => people[index]! > 0 && Number.isNaN(rates[index]));
  if (lacking !== undefined) return { code: 'no-reference-rate', band: axis.groups[lacking]! };
  // The expected deaths would give back those of a small reference.
  const ofReference = sum(ages, (age) => other.deaths[other.slot(sex, age)]);
  if (isSmall(ofReference, cells.catalog)) return suppressedFlag(cells.catalog);
  const { value, expected, ...interval } = mortalityRatio(deaths, people, rates);
  if (!Number.isFinite(value)) return { code: 'none-expected' };
  return {
    value,
    observed: deaths,
    expected,
    ...(cells.catalog.kind === 'counted' && interval),
    flags: hasEveryAge ? scheduleFlags(byAge) : [],
  };
}
