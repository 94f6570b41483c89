import type { Table } from '../table/table.ts';
import type { AgeGroup } from './age.ts';
import type { Catalog } from './catalog.ts';
import { CellReader } from './cell-reader.ts';
import { SEXES } from './grid.ts';
import { checkRowCount } from './limits.ts';
import type { Cohort } from './observation.ts';

/** One place, cause and sex: for each year, a value for each age group. NaN is missing. */
export interface AgeByYear {
  /** The years that were asked for and that have any cell. */
  years: number[];
  /** The finest groups that do not overlap, of those with a figure in any of the years. */
  ages: AgeGroup[];
  deaths: Float64Array[];
  rate: Float64Array[];
  population: Float64Array[];
}

export function ageByYear({
  cells,
  catalog,
  cohort,
  years: asked,
}: {
  cells: Table;
  catalog: Catalog;
  cohort: Omit<Cohort, 'year'>;
  years: number[];
}): AgeByYear {
  const reader = new CellReader(cells, catalog);
  const present = new Set(reader.placeYears().map(({ year }) => year));
  const years = asked.filter((year) => present.has(year));
  checkRowCount(years.length * catalog.ages.length);
  const grids = years.map((year) => reader.grid({ ...cohort, year }));
  const sex = SEXES.indexOf(cohort.gender);
  const { positions: ages, bands } = reader.axis.tiling((age) =>
    grids.some((grid) => grid.hasFigures(grid.slot(sex, age))),
  );
  const matrix = (figure: 'deaths' | 'rate' | 'population'): Float64Array[] =>
    grids.map((grid) => Float64Array.from(ages, (age) => grid[figure][grid.slot(sex, age)]!));
  return {
    years,
    ages: bands,
    deaths: matrix('deaths'),
    rate: matrix('rate'),
    population: matrix('population'),
  };
}
