import type { Table } from '../table/table.ts';
import { type AgeBand, describeBand } from './age.ts';
import type { Catalog } from './catalog.ts';
import { CellReader } from './cell-reader.ts';
import type { Gender } from './gender.ts';
import { addRateInterval } from './intervals.ts';
import { cohortByAge, type FlaggedLifeTable } from './measures/cohort-by-age.ts';
import { lifeTableOf } from './measures/life-table.ts';
import { RATE } from './metrics.ts';
import { type Cohort, type Observation, orNull, type Value } from './observation.ts';
import { valueIn } from './value.ts';

/** One cohort across the age groups that have figures and do not overlap, with its life table. */
export interface AgeProfile extends Omit<FlaggedLifeTable, 'schedule'> {
  gender: Gender;
  rates: (AgeBand & Value)[];
  /** The figures behind each row of the life table, with their own flags and the table's. */
  tableRows: Observation[];
}

export function ageProfiles({
  cells,
  catalog,
  cohorts,
}: {
  cells: Table;
  catalog: Catalog;
  cohorts: Cohort[];
}): AgeProfile[] {
  const reader = new CellReader(cells, catalog);
  return cohorts.map((cohort) => {
    const byAge = cohortByAge(reader, reader.grid(cohort), cohort);
    const rates = byAge.schedule.positions.map((age) => {
      const { from, to, label } = catalog.ages[age]!;
      const cell = reader.observation(byAge.grid, cohort, label, age);
      addRateInterval(cell, catalog);
      return Object.assign(valueIn(RATE, cell, catalog), { from, to });
    });
    const { table, schedule, flags } = lifeTableOf(byAge);
    const rows: Observation[] = rates.slice(0, schedule.bands.length);
    if (schedule.pooled) {
      const last = schedule.bands.length - 1;
      rows[last] = {
        ...reader.observation(byAge.grid, cohort, describeBand(schedule.bands[last]!), -1),
        deaths: orNull(schedule.deaths[last]),
        rate: orNull(schedule.rates[last]),
        population: orNull(schedule.population[last]),
      };
    }
    const tableRows = rows.map((row) => ({ ...row, flags: [...flags, ...row.flags] }));
    return { gender: cohort.gender, rates, table, tableRows, flags };
  });
}
