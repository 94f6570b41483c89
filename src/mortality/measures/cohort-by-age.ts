// What a metric is worked out from, and the steps that several metrics share.

import type { LifeTable } from '../../demography/life-table.ts';
import type { StandardName } from '../../demography/standard-populations.ts';
import { type AgeBand, bandLabel } from '../age.ts';
import type { CellReader } from '../cell-reader.ts';
import { fillPopulations } from '../fill-populations.ts';
import { type Flag, isFlag } from '../flags.ts';
import { type Grid, SEXES } from '../grid.ts';
import { ALL_CAUSES, type Cohort } from '../observation.ts';
import { poolOldest } from '../pool-oldest.ts';
import { isMovedByChance, roundingMovesDeaths, roundingMovesSchedule } from '../reliability.ts';
import { type Schedule, scheduleOf } from '../schedule.ts';
import { isWithin } from '../tiling.ts';

export interface FlaggedLifeTable {
  table: LifeTable | Flag;
  /** The rates behind the table, whose oldest ages may be pooled. */
  schedule: Schedule;
  /** What limits the table, the gravest first. */
  flags: Flag[];
}

/** The figures of one cause, place, year and sex at every age. */
export interface CohortByAge {
  cohort: Cohort;
  schedule: Schedule;
  grid: Grid;
  /** The reader gives the figures of other years and causes. */
  cells: CellReader;
  /** It is kept once a metric has made it. */
  lifeTable?: FlaggedLifeTable;
}

/** What the user chose. */
export interface Choices {
  band: AgeBand;
  standard: StandardName;
  /** The reference's cells for the same cause and year. */
  reference?(cohort: Cohort): Grid;
}

export function cohortByAge(cells: CellReader, grid: Grid, cohort: Cohort): CohortByAge {
  const schedule = scheduleOf(grid, cohort.gender, cells.catalog.figures.includes('population'));
  return { cohort, schedule, grid, cells, lifeTable: undefined };
}

/** The population at some positions on the axis of ages. Where a cause has no deaths to tell it, all causes do. */
export function peopleAt({ grid, cohort, cells }: CohortByAge, ages: number[]): number[] | Flag {
  const slots = ages.map((age) => grid.slot(SEXES.indexOf(cohort.gender), age));
  let people = slots.map((slot) => grid.population[slot]!);
  if (people.includes(Number.NaN) && cohort.cause !== ALL_CAUSES) {
    const everyone = cells.grid({ ...cohort, cause: ALL_CAUSES });
    people = people.map((count, index) =>
      Number.isNaN(count) ? everyone.population[slots[index]!]! : count,
    );
  }
  const known = people.includes(Number.NaN)
    ? fillPopulations(
        ages.map((age) => grid.axis.groups[age]!),
        slots.map((slot) => grid.deaths[slot]!),
        people,
      )
    : people;
  return known?.some(Boolean) ? known : { code: 'no-population' };
}

/** Tries a schedule as it is, and then with its oldest ages pooled. If both fail, the first reason stands. */
export function pooledIfNeeded<T extends object>(
  { schedule, grid, cohort }: CohortByAge,
  work: (schedule: Schedule) => T | Flag,
): [T | Flag, Schedule] {
  const plain = work(schedule);
  const pooled = isFlag(plain) && poolOldest(schedule, grid, cohort.gender);
  const second = pooled && work(pooled);
  if (pooled && second && !isFlag(second)) return [second, pooled];
  if (!isFlag(plain) || plain.code !== 'no-rate') return [plain, schedule];
  const lacksPeople = grid.axis.groups.some(
    (group, age) =>
      isWithin(group, plain.band) && grid.deaths[grid.slot(SEXES.indexOf(cohort.gender), age)]! > 0,
  );
  return [lacksPeople ? { ...plain, lacksPeople } : plain, schedule];
}

/** What limits every metric that is worked out from these figures. */
export function scheduleFlags({ schedule, cells }: CohortByAge): Flag[] {
  if (roundingMovesSchedule(schedule.totalDeaths, schedule.bands.length, cells.catalog))
    return [{ code: 'rounded' }];
  return schedule.lacksAges ? [{ code: 'unknown-ages' }] : [];
}

/** The deaths at some ages, which are NaN where those are unknown. */
export const deathsWithin = ({ schedule }: CohortByAge, band: AgeBand): number =>
  schedule.deaths.reduce(
    (total, deaths, at) => (isWithin(schedule.bands[at]!, band) ? total + deaths : total),
    0,
  );

/** What limits a metric that rests on some ages alone, which may have few deaths where all ages have many. */
export function flagsWithin(byAge: CohortByAge, band: AgeBand): Flag[] {
  const [flags, deaths] = [scheduleFlags(byAge), deathsWithin(byAge, band)];
  const { catalog } = byAge.cells;
  if (isMovedByChance(deaths, catalog)) return [{ code: 'few-deaths' }, ...flags];
  const isRounded =
    flags[0]?.code !== 'rounded' &&
    roundingMovesDeaths({ deaths, age_group: bandLabel(band) }, true, catalog);
  return isRounded ? [{ code: 'rounded' }, ...flags] : flags;
}
