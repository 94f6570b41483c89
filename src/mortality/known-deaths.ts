import { sum } from 'd3-array';
import type { Table } from '../table/table.ts';
import { isAllAges, parseAge } from './age.ts';
import type { Catalog } from './catalog.ts';
import { CellReader } from './cell-reader.ts';
import { SEXES } from './grid.ts';
import { type Cohort, UNKNOWN } from './observation.ts';
import { isWithin } from './tiling.ts';

/** For each cohort, the deaths at those of the chosen ages and sexes that have any. Its total is at least that. */
export function knownDeaths({
  cells,
  catalog,
  cohorts,
  age_group,
}: {
  cells: Table;
  catalog: Catalog;
  cohorts: Cohort[];
  age_group: string;
}): number[] {
  const reader = new CellReader(cells, catalog);
  const [{ axis }, band] = [reader, parseAge(age_group)!];
  return cohorts.map((cohort) => {
    const grid = reader.grid(cohort);
    const ofSex = (name: string): number => {
      const slotAt = (age: number): number => grid.slot(SEXES.indexOf(name), age);
      const { positions } = axis.tiling(
        (age) => grid.hasDeaths(slotAt(age)) && isWithin(axis.groups[age]!, band),
      );
      const parts = sum(
        [...positions, ...(isAllAges(band) ? [axis.unknown] : [])],
        (age) => grid.deaths[slotAt(age)],
      );
      return Math.max(
        parts,
        (isAllAges(band) && axis.allAges >= 0 && grid.deaths[slotAt(axis.allAges)]) || 0,
      );
    };
    const own = ofSex(cohort.gender);
    return cohort.gender === 'Both' ? Math.max(own, sum(['Male', 'Female', UNKNOWN], ofSex)) : own;
  });
}
