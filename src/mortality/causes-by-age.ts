import type { Table } from '../table/table.ts';
import type { AgeGroup } from './age.ts';
import type { Catalog } from './catalog.ts';
import { CellReader } from './cell-reader.ts';
import { SEXES } from './grid.ts';
import { ALL_CAUSES, type Cohort, type Observation } from './observation.ts';

/** One place, year and sex: the finest age groups that have both all causes and some of `causes`, each with its rows. */
export function causesByAge({
  cells,
  catalog,
  at,
  causes,
}: {
  cells: Table;
  catalog: Catalog;
  at: Omit<Cohort, 'cause'>;
  causes: string[];
}): (AgeGroup & { rows: Observation[] })[] {
  const reader = new CellReader(cells, catalog);
  // Among complete causes, one with no cells has zeros.
  const present = causes.filter((cause) => catalog.causesComplete || reader.hasCells({ ...at, cause }));
  const cohorts = [ALL_CAUSES, ...present].map((cause) => ({ ...at, cause }));
  const grids = cohorts.map((cohort) => reader.grid(cohort));
  const [whole, ...parts] = grids;
  const { positions, bands } = reader.axis.tiling((age) => {
    const slot = whole!.slot(SEXES.indexOf(at.gender), age);
    return whole!.hasFigures(slot) && parts.some((grid) => grid.hasFigures(slot));
  });
  return bands.map((band, index) => ({
    ...band,
    rows: cohorts.map((cohort, own) =>
      reader.observation(grids[own]!, cohort, band.label, positions[index]!),
    ),
  }));
}
