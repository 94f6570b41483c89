// Adds up years in a row, deaths and person-years first, so that every metric then follows as it does for one year.
import { groups, range } from 'd3-array';
import { oncePerKey } from '../once-per-key.ts';
import { tableFromRows } from '../table/build.ts';
import type { Cell, Table } from '../table/table.ts';
import type { Catalog } from './catalog.ts';
import { CellReader } from './cell-reader.ts';
import { CELL_COLUMNS } from './cells.ts';
import { type Grid, SEXES } from './grid.ts';
import { ALL_CAUSES, combinedRate, isPassedOn, orNull, UNKNOWN } from './observation.ts';
import { singleYears } from './spans.ts';

const POOL_SIZES = [3, 5];

/** So many years of the data set that `yearly` describes are added up, under the last of them. */
export interface Pooling {
  size: number;
  yearly: Catalog;
}

export const yearsEndingIn = (year: number, size: number): number[] => range(year - size + 1, year + 1);

function pooledCatalog(yearly: Catalog, size: number): Catalog | undefined {
  const single = new Set(singleYears(yearly, yearly.years));
  const years = yearly.years.filter((year) => yearsEndingIn(year, size).every((one) => single.has(one)));
  if (years.length === 0 || !yearly.figures.includes('deaths')) return undefined;
  const partial = years.flatMap((year) => {
    const places = new Set(yearsEndingIn(year, size).flatMap((one) => yearly.markedPartial?.[one] ?? []));
    return places.size > 0 ? [[year, [...places]]] : [];
  });
  return {
    ...yearly,
    years,
    openingYear: years.findLast((year) => year <= yearly.openingYear) ?? years[0]!,
    spans: Object.fromEntries(years.map((year) => [year, year - size + 1])),
    markedPartial: partial.length > 0 ? Object.fromEntries(partial) : undefined,
    markedBeforePooling: yearly.markedPartial,
    periods: undefined,
    // A publisher's bounds and standardized rates cannot be added up.
    figures: yearly.figures.filter((name) => !isPassedOn(name)),
  };
}

/** By the number of years, for those numbers that the data set has in a row. */
export const pooledCatalogs = oncePerKey(
  (yearly: Catalog): Map<number, Catalog> =>
    new Map(
      POOL_SIZES.flatMap((size) => {
        const catalog = pooledCatalog(yearly, size);
        return catalog ? [[size, catalog]] : [];
      }),
    ),
);

interface YearGrids {
  own: Grid;
  /** A year in which nobody died of a cause may not tell its population, which that of all causes then does. */
  allCauses(): Grid;
}

/** Files list deaths of unknown age or sex only in the years that have any. Every other cell needs each year. */
function figuresAt(years: YearGrids[], slot: number, isUnknown: boolean): Cell[] | undefined {
  const known = years.filter(({ own }) => own.hasDeaths(slot));
  if (known.length < (isUnknown ? 1 : years.length)) return undefined;
  let [deaths, population, highestRate] = [0, 0, -1];
  for (const { own, allCauses } of known) {
    const lacksPeople = own.deaths[slot] === 0 && Number.isNaN(own.population[slot]);
    deaths += own.deaths[slot]!;
    population += (lacksPeople ? allCauses() : own).population[slot]!;
    if (own.rate[slot]! > highestRate) highestRate = own.rate[slot]!;
  }
  return [deaths, combinedRate(deaths, population, highestRate), population].map(orNull);
}

/** The cells of the periods that end in `years`, from those of their single years. */
export function poolYears({
  cells,
  size,
  yearly,
  years,
}: Pooling & { cells: Table; years: number[] }): Table {
  const reader = new CellReader(cells, yearly);
  const ages = [...yearly.ages.map(({ label }) => label), UNKNOWN];
  const rows: Cell[][] = [];
  for (const [, found] of groups(reader.placeYears(), (at) => `${at.cause}\n${at.country_code}`)) {
    const { cause, country_code } = found[0]!;
    const byYear = new Map<number, YearGrids>();
    const gridsOf = (year: number): YearGrids => {
      let all: Grid | undefined;
      const allCauses = (): Grid => (all ??= reader.grid({ cause: ALL_CAUSES, country_code, year }));
      if (!byYear.has(year)) byYear.set(year, { own: reader.grid({ cause, country_code, year }), allCauses });
      return byYear.get(year)!;
    };
    for (const year of years) {
      if (!found.some((at) => at.year <= year && at.year > year - size)) continue;
      const grids = yearsEndingIn(year, size).map(gridsOf);
      for (const [sex, gender] of SEXES.entries()) {
        for (const [age, label] of ages.entries()) {
          const figures = figuresAt(
            grids,
            grids[0]!.own.slot(sex, age),
            gender === UNKNOWN || label === UNKNOWN,
          );
          if (figures) rows.push([cause, country_code, year, gender, label, ...figures]);
        }
      }
    }
  }
  return tableFromRows(CELL_COLUMNS, rows);
}
