import { tableFromRows } from '../table/build.ts';
import { concatTables } from '../table/reshape.ts';
import type { Cell, Table } from '../table/table.ts';
import type { AgeBand } from './age.ts';
import { describeBand, parseAge } from './age.ts';
import { ageGroupFor } from './age-ranges.ts';
import type { Catalog } from './catalog.ts';
import { CellReader, type PlaceYear } from './cell-reader.ts';
import { CELL_KEYS } from './cells.ts';
import type { Gender } from './gender.ts';
import type { Grid } from './grid.ts';
import { MEASURES } from './measures/index.ts';
import { lifeTableOf } from './measures/life-expectancy.ts';
import type { Choices, Subject, Tabled } from './measures/measure.ts';
import { type Cohort, type Observation, orNull } from './observation.ts';
import { addRateInterval } from './rate-interval.ts';
import { scheduleOf } from './schedule.ts';
import { measureColumns, type SummaryRequest, summaryColumns } from './summaries.ts';

interface Cells {
  cells: Table;
  catalog: Catalog;
}

function subjectOf(cells: CellReader, grid: Grid, cohort: Cohort): Subject {
  const schedule = scheduleOf(grid, cohort.gender, cells.catalog.figures.includes('population'));
  return { cohort, schedule, grid, cells, tabled: undefined };
}

function summariesOf(cells: CellReader, placeYears: PlaceYear[], request: SummaryRequest): Table {
  const { catalog } = cells;
  const { genders, age_group, measures, standard = 'WHO', reference } = request;
  const age = cells.axis.indexOf(age_group);
  const others = reference && new CellReader(reference.cells, catalog);
  const choices: Choices = {
    band: parseAge(age_group)!,
    standard,
    reference: others && ((cohort) => others.grid({ ...cohort, country_code: reference.code })),
  };
  const figures = summaryColumns(catalog, []).map(({ name }) => name);
  const parts = measures.map((key) => measureColumns(catalog, key).map(({ part }) => part));
  const rows = placeYears.flatMap(({ cause, country_code, year }) => {
    const grid = cells.grid({ cause, country_code, year });
    return genders.map((gender) => {
      const cohort = { cause, country_code, year, gender };
      const summary: Record<string, Cell | undefined> = cells.observation(grid, cohort, age_group, age);
      const subject = measures.length > 0 ? subjectOf(cells, grid, cohort) : undefined;
      const last = subject?.schedule.bands.at(-1);
      summary.open_age = Number.isFinite(choices.band.to) ? 0 : (last?.from ?? 0);
      const row = figures.map((name) => summary[name] ?? null);
      for (const [index, key] of measures.entries()) {
        const outcome = MEASURES[key].of(subject!, choices) as unknown as Record<string, Cell | undefined>;
        for (const part of parts[index]!) row.push(outcome[part] ?? null);
      }
      return row;
    });
  });
  return tableFromRows(summaryColumns(catalog, measures), rows);
}

/** One summary for each cohort that has cells. */
export function summarize({ cells, catalog, request }: Cells & { request: SummaryRequest }): Table {
  const reader = new CellReader(cells, catalog, ageGroupFor(catalog, parseAge(request.age_group)!));
  const years = request.years && new Set(request.years);
  const wanted = reader
    .placeYears()
    .filter(({ cause, year }) => cause === (request.cause ?? cause) && (years?.has(year) ?? true));
  return summariesOf(reader, wanted, request);
}

/** The summary that stands for every cohort that has no cells. */
export function emptySummary(catalog: Catalog, request: SummaryRequest & { cause: string }): Table {
  const noCells = tableFromRows(
    CELL_KEYS.map((name) => ({ name, type: 'text' })),
    [],
  );
  return summariesOf(
    new CellReader(noCells, catalog),
    [{ cause: request.cause, country_code: '', year: 0 }],
    request,
  );
}

export { ageByYear } from './age-by-year.ts';
export { causesByAge } from './causes-by-age.ts';
export { periodSeries } from './period-series.ts';
export { stackSums, sumPlaces } from './sum-places.ts';

export const stackSummaries = (parts: Table[]): Table => concatTables(parts, 'shared');

/** One cohort across the age groups that have figures and do not overlap, with its life table. */
export interface AgeProfile extends Omit<Tabled, 'schedule'> {
  gender: Gender;
  bands: (AgeBand & { observation: Observation })[];
  /** The figures behind each row of the life table. */
  tableRows: Observation[];
}

export function ageProfiles({ cells, catalog, cohorts }: Cells & { cohorts: Cohort[] }): AgeProfile[] {
  const reader = new CellReader(cells, catalog);
  return cohorts.map((cohort) => {
    const subject = subjectOf(reader, reader.grid(cohort), cohort);
    const bands = subject.schedule.positions.map((age) => {
      const { from, to, label } = catalog.ages[age]!;
      const observation = reader.observation(subject.grid, cohort, label, age);
      addRateInterval(observation, catalog);
      return { from, to, observation };
    });
    const { schedule, ...tabled } = lifeTableOf(subject);
    const tableRows = bands.slice(0, schedule.bands.length).map(({ observation }) => observation);
    if (schedule.pooled) {
      const last = schedule.bands.length - 1;
      tableRows[last] = {
        ...reader.observation(subject.grid, cohort, describeBand(schedule.bands[last]!), -1),
        deaths: orNull(schedule.deaths[last]),
        rate: orNull(schedule.rates[last]),
        population: orNull(schedule.population[last]),
      };
    }
    return { gender: cohort.gender, bands, tableRows, ...tabled };
  });
}
