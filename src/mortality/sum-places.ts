import { groups } from 'd3-array';
import { tableFromRows } from '../table/build.ts';
import { concatTables, sharedTable } from '../table/reshape.ts';
import type { Cell, Table } from '../table/table.ts';
import type { Catalog } from './catalog.ts';
import { CellReader } from './cell-reader.ts';
import { CELL_COLUMNS, joinCells } from './cells.ts';
import { GENDERS } from './gender.ts';
import type { Grid } from './grid.ts';
import { combinedRate, orNull } from './observation.ts';
import type { SummedPlace } from './places.ts';

/** A country with no deaths in a cell, and so no known population, had under half a death to expect. */
const DEATHS_PER_EMPTY_COUNTRY = 50;

function figuresAt(grids: Grid[], slot: number): Cell[] {
  let [deaths, population, empty, highestRate] = [0, 0, 0, -1];
  for (const grid of grids) {
    deaths += grid.deaths[slot]!;
    if (grid.deaths[slot] === 0 && Number.isNaN(grid.population[slot])) empty++;
    else population += grid.population[slot]!;
    if (grid.rate[slot]! > highestRate) highestRate = grid.rate[slot]!;
  }
  // Leaving such countries out may move the rate by 1% at most.
  if (deaths < empty * DEATHS_PER_EMPTY_COUNTRY) population = Number.NaN;
  return [deaths, combinedRate(deaths, population, highestRate), population].map(orNull);
}

/** The cells of regions, from those of their countries. Where one of these lacks a cell, so does its region. */
export function sumPlaces({
  cells,
  catalog,
  places,
}: {
  cells: Table;
  catalog: Catalog;
  places: SummedPlace[];
}): Table {
  const reader = new CellReader(cells, catalog);
  const rows: Cell[][] = [];
  for (const [, parts] of groups(reader.placeYears(), ({ cause, year }) => `${year} ${cause}`)) {
    const { cause, year } = parts[0]!;
    const byCode = new Map(parts.map((part) => [part.country_code, reader.grid(part)]));
    for (const { code, members } of places) {
      if (!members.every((member) => byCode.has(member))) continue;
      const grids = members.map((member) => byCode.get(member)!);
      for (const [sex, gender] of GENDERS.entries()) {
        for (const [age, { label }] of catalog.ages.entries()) {
          const [deaths, rate, population] = figuresAt(grids, grids[0]!.slot(sex, age));
          if (deaths !== null) rows.push([cause, code, year, gender, label, deaths!, rate!, population!]);
        }
      }
    }
  }
  return tableFromRows(CELL_COLUMNS, rows);
}

export const stackSums = (parts: Table[]): Table =>
  sharedTable(joinCells(concatTables(parts, 'private'), 'shared'));
