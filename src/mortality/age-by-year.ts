import { groups, sort } from 'd3-array';
import type { Table } from '../table/table.ts';
import type { AgeGroup } from './age.ts';
import type { Catalog } from './catalog.ts';
import { CellReader } from './cell-reader.ts';
import { SEXES } from './grid.ts';
import { checkRowCount } from './limits.ts';
import { type Cohort, orNull } from './observation.ts';
import { deathsBehind, isSmall } from './suppression.ts';

/** One place, cause and sex: for each year, a value for each age group. NaN is missing. */
export interface AgeByYear {
  /** The years that were asked for and that have any cell. */
  years: number[];
  /** The finest groups that do not overlap, of those with a figure in any of the years. */
  ages: AgeGroup[];
  deaths: Float64Array[];
  rate: Float64Array[];
  population: Float64Array[];
  /** By year and age, whether a cell is missing because it has too few deaths to show. */
  isWithheld?: boolean[][];
}

interface Request<Of> {
  cells: Table;
  catalog: Catalog;
  cohort: Of;
  years: number[];
}

function readAgeByYear(reader: CellReader, cohort: Omit<Cohort, 'year'>, years: number[]): AgeByYear {
  const { catalog } = reader;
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

export function ageByYear({ cells, catalog, cohort, years }: Request<Omit<Cohort, 'year'>>): AgeByYear {
  const reader = new CellReader(cells, catalog);
  const present = new Set(reader.placeYears().map(({ year }) => year));
  const read = readAgeByYear(
    reader,
    cohort,
    years.filter((year) => present.has(year)),
  );
  if (!catalog.minCount) return read;
  const isWithheld = read.deaths.map((own, year) =>
    Array.from(own, (deaths, age) => {
      const [rate, population] = [read.rate[year]![age]!, read.population[year]![age]!];
      return isSmall(deathsBehind({ deaths: orNull(deaths), rate, population }), catalog);
    }),
  );
  const kept = (rows: Float64Array[]): Float64Array[] =>
    rows.map((own, year) => own.map((value, age) => (isWithheld[year]![age] ? Number.NaN : value)));
  return {
    ...read,
    deaths: kept(read.deaths),
    rate: kept(read.rate),
    population: kept(read.population),
    isWithheld,
  };
}

/** The same for each place that has cells, by its code. */
export function agesOfPlaces({
  cells,
  catalog,
  cohort,
}: Omit<Request<Pick<Cohort, 'gender' | 'cause'>>, 'years'>): [string, AgeByYear][] {
  const reader = new CellReader(cells, catalog);
  return groups(reader.placeYears(), ({ country_code }) => country_code).map(([country_code, runs]) => [
    country_code,
    readAgeByYear(reader, { ...cohort, country_code }, sort(new Set(runs.map(({ year }) => year)))),
  ]);
}
