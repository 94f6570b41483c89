import { PER } from '../demography/schedule.ts';
import { cellReader, numbersOf, textsOf } from '../table/read.ts';
import { type Cell, type Column, findColumn, type Table } from '../table/table.ts';
import { type AgeGroup, OLDEST_AGES } from './age.ts';
import { type Catalog, hasPublishedStandard, placeName } from './catalog.ts';
import { isInCellOrder, joinCells } from './cells.ts';
import { AgeAxis, Grid, SEXES } from './grid.ts';
import {
  ALL_CAUSES,
  type Cohort,
  type FigureName,
  isPassedOn,
  type Observation,
  orNull,
} from './observation.ts';
import { Totals } from './totals.ts';

export type PlaceYear = Omit<Cohort, 'gender'>;
type Run = PlaceYear & { start: number; end: number };

const keyOf = ({ cause, country_code, year }: PlaceYear): string => `${cause}\n${country_code}\n${year}`;

function runEnd(
  start: number,
  years: Column['data'],
  places: Column['data'],
  causes: Column['data'],
): number {
  let end = start + 1;
  while (years[end] === years[start] && places[end] === places[start] && causes[end] === causes[start]) end++;
  return end;
}

function runsOf(cells: Table): Run[] {
  const keys = ['cause', 'country_code', 'year'].map((name) => findColumn(cells, name)!);
  const [cause, place, year] = keys.map(cellReader);
  const [causes, places, years] = keys.map(({ data }) => data);
  const runs: Run[] = [];
  for (let start = 0, end = 0; start < cells.rowCount; start = end) {
    end = runEnd(start, years!, places!, causes!);
    runs.push({
      cause: cause!(start) as string,
      country_code: place!(start) as string,
      year: year!(start) as number,
      start,
      end,
    });
  }
  return runs;
}

/** Where all causes are the sum of the file's rows, a cause with no row had no deaths. An empty cell stays missing. */
function fillZeros(grid: Grid, allCauses: Grid): void {
  for (let slot = 0; slot < grid.row.length; slot++) {
    if (grid.row[slot]! >= 0 || allCauses.row[slot]! < 0) continue;
    if (allCauses.hasDeaths(slot)) grid.deaths[slot] = 0;
    if (!Number.isNaN(allCauses.rate[slot])) grid.rate[slot] = 0;
    grid.population[slot] = allCauses.population[slot]!;
  }
}

/** Reads some of a data set's cells, one cause, place and year at a time. */
export class CellReader {
  readonly axis: AgeAxis;
  readonly hasPublishedStandard: boolean;
  private readonly runs: Map<string, Run>;
  private readonly values: Record<'deaths' | 'rate' | 'population', Float64Array>;
  private readonly passedOn: [FigureName, (row: number) => Cell][];
  private readonly slots: Int32Array;

  constructor(
    rows: Table,
    readonly catalog: Catalog,
    range?: AgeGroup,
  ) {
    const cells = isInCellOrder(rows) ? rows : joinCells(rows, 'private');
    const { rowCount } = cells;
    const axis = new AgeAxis(catalog.ages, range);
    const numbers = (name: FigureName): Float64Array => {
      const column = findColumn(cells, name);
      return column ? numbersOf(column) : new Float64Array(rowCount).fill(Number.NaN);
    };
    this.axis = axis;
    this.hasPublishedStandard = hasPublishedStandard(catalog);
    this.runs = new Map(runsOf(cells).map((run) => [keyOf(run), run]));
    this.values = { deaths: numbers('deaths'), rate: numbers('rate'), population: numbers('population') };
    this.passedOn = catalog.figures
      .filter((name) => isPassedOn(name) && findColumn(cells, name))
      .map((name) => [name, cellReader(findColumn(cells, name)!)]);

    const [age, gender] = [findColumn(cells, 'age_group')!, findColumn(cells, 'gender')!];
    const ages = textsOf(age).map((label) => axis.indexOf(label));
    const sexes = textsOf(gender).map((label) => SEXES.indexOf(label));
    const layout = new Grid(axis);
    this.slots = new Int32Array(rowCount);
    for (let row = 0; row < rowCount; row++)
      this.slots[row] = layout.slot(sexes[gender.data[row]! - 1]!, ages[age.data[row]! - 1]!);
  }

  /** The causes, places and years that have any cell. */
  placeYears(): PlaceYear[] {
    return [...this.runs.values()];
  }

  hasCells(at: PlaceYear): boolean {
    return this.runs.has(keyOf(at));
  }

  /** The grid has the totals that can be derived, beside the file's own cells. */
  grid(at: PlaceYear): Grid {
    const grid = this.given(at);
    const everyone = { ...at, cause: ALL_CAUSES };
    const allCauses = at.cause !== ALL_CAUSES && this.hasCells(everyone) ? this.given(everyone) : undefined;
    if (allCauses && this.catalog.causesComplete) fillZeros(grid, allCauses);
    if (this.catalog.zeroCells && this.hasCells(at)) this.fillZeroCells(grid, at.cause);
    new Totals(grid, allCauses).derive();
    return grid;
  }

  observation(
    grid: Grid,
    { country_code, year, gender, cause }: Cohort,
    age_group: string,
    age: number,
  ): Observation {
    const slot = age < 0 ? -1 : grid.slot(SEXES.indexOf(gender), age);
    const sum = grid.derived[slot];
    const observation: Observation = {
      country_code,
      country_name: placeName(this.catalog, country_code),
      year,
      age_group,
      gender,
      cause,
      deaths: orNull(grid.deaths[slot]),
      rate: orNull(grid.rate[slot]),
      population: orNull(grid.population[slot]),
      flags: sum ? [{ code: 'derived', ...sum }] : [],
    };
    if (grid.row[slot]! >= 0)
      for (const [name, read] of this.passedOn) observation[name] = read(grid.row[slot]!) as number | null;
    return observation;
  }

  private fillZeroCells(grid: Grid, cause: string): void {
    const { zeroCells = {}, figures } = this.catalog;
    for (const [gender, age] of Object.hasOwn(zeroCells, cause) ? zeroCells[cause]! : []) {
      const slot = grid.slot(SEXES.indexOf(gender), this.axis.indexOf(age));
      if (figures.includes('deaths')) grid.deaths[slot] = 0;
      if (figures.includes('rate')) grid.rate[slot] = 0;
    }
  }

  private isOldest(slot: number): boolean {
    const { groups, unknown } = this.axis;
    return (
      this.catalog.figures.includes('deaths') && (groups[slot % (unknown + 1)]?.from ?? 0) >= OLDEST_AGES
    );
  }

  /** Fills in the rate or the population from the other. With no deaths any population has a rate of zero, so it stays unknown. */
  private given(at: PlaceYear): Grid {
    const grid = new Grid(this.axis);
    const { start = 0, end = 0 } = this.runs.get(keyOf(at)) ?? {};
    const { slots, values } = this;
    for (let row = start; row < end; row++) {
      const rate = values.rate[row]!;
      const population = values.population[row]!;
      const slot = slots[row]!;
      // Where there is nobody, an empty cell of deaths is no gap.
      const deaths =
        population === 0 && Number.isNaN(rate) && this.isOldest(slot)
          ? values.deaths[row] || 0
          : values.deaths[row]!;
      grid.row[slot] = row;
      grid.population[slot] = population;
      if (Number.isNaN(deaths) && Number.isNaN(rate)) continue;
      grid.deaths[slot] = deaths;
      grid.rate[slot] = Number.isNaN(rate) && population ? (deaths / population) * PER : rate;
      grid.population[slot] = Number.isNaN(population) && deaths && rate ? (deaths / rate) * PER : population;
    }
    return grid;
  }
}
