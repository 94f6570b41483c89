import type { LifeTable } from '../demography/life-table.ts';
import type { Table } from '../table/table.ts';
import { type AgeBand, describeBand } from './age.ts';
import type { Catalog } from './catalog.ts';
import { CellReader } from './cell-reader.ts';
import { hasFlag, isFlag } from './flags.ts';
import type { Gender } from './gender.ts';
import { addRateInterval } from './intervals.ts';
import { cohortByAge, type FlaggedLifeTable } from './measures/cohort-by-age.ts';
import { lifeTableOf } from './measures/life-table.ts';
import { RATE } from './metrics.ts';
import { type Cohort, type Observation, orNull, type Value } from './observation.ts';
import { withheldIfSmall } from './suppression.ts';
import { valueIn } from './value.ts';

/** One cohort across the age groups that have figures and do not overlap, with its life table. */
export interface AgeProfile extends Omit<FlaggedLifeTable, 'schedule'> {
  gender: Gender;
  rates: (AgeBand & Value)[];
  /** The figures behind each row of the life table, with their own flags and the table's. */
  tableRows: Observation[];
  /** The table and its rows with nothing withheld. Only sums over enough deaths may be shown of them. */
  unabridged: Pick<AgeProfile, 'table' | 'tableRows'>;
}

/**
 * A row's a and q rest on its neighbours' rates too, its l on every earlier q, and its e on every later one. So a small
 * count could be worked out from any of those, and they are NaN.
 */
function withoutSmallRows(table: LifeTable, isSmallRow: boolean[]): LifeTable {
  const tells = isSmallRow.map((_, at) => isSmallRow.slice(Math.max(0, at - 1), at + 2).includes(true));
  const [first, last] = [tells.indexOf(true), tells.lastIndexOf(true)];
  if (first < 0) return table;
  const kept = (values: number[], isKept: (at: number) => boolean): number[] =>
    values.map((value, at) => (isKept(at) ? value : Number.NaN));
  return {
    ages: table.ages,
    ax: kept(table.ax, (at) => !tells[at]),
    qx: kept(table.qx, (at) => !tells[at]),
    lx: kept(table.lx, (at) => at <= first && !isSmallRow[at]),
    Lx: kept(table.Lx, (at) => at < first),
    ex: kept(table.ex, (at) => at > last),
  };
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
    const whole = { gender: cohort.gender, rates, table, tableRows, flags, unabridged: { table, tableRows } };
    if (!catalog.minCount) return whole;
    const shownRows = tableRows.map((row) => withheldIfSmall(row, catalog));
    return {
      ...whole,
      rates: rates.map((rate) => withheldIfSmall(rate, catalog)),
      table: isFlag(table)
        ? table
        : withoutSmallRows(
            table,
            shownRows.map((row) => hasFlag(row, 'suppressed')),
          ),
      tableRows: shownRows,
    };
  });
}
