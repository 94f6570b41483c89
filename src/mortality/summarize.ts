// The pool's tasks on cells.

import { tableFromRows } from '../table/build.ts';
import { concatTables } from '../table/reshape.ts';
import type { Cell, Table } from '../table/table.ts';
import { parseAge } from './age.ts';
import { ageGroupFor } from './age-ranges.ts';
import type { Catalog } from './catalog.ts';
import { CellReader, type PlaceYear } from './cell-reader.ts';
import { CELL_KEYS } from './cells.ts';
import { flagsToText, isFlag } from './flags.ts';
import { type Choices, cohortByAge, deathsWithin } from './measures/cohort-by-age.ts';
import { agesBehind } from './metric.ts';
import { metricWithKey } from './metrics.ts';
import { keptFigures, keptNumbers, type SummaryRequest, summaryColumns } from './summaries.ts';
import { isSmall, suppressedFlag } from './suppression.ts';

export { ageByYear, agesOfPlaces } from './age-by-year.ts';
export { ageProfiles } from './age-profiles.ts';
export { causesByAge } from './causes-by-age.ts';
export { spreadCounts } from './counted-cells.ts';
export { countedSeries } from './counted-series.ts';
export { knownDeaths } from './known-deaths.ts';
export { periodSeries } from './period-series.ts';
export { poolYears } from './pooled-years.ts';
export { stackSums, sumPlaces } from './sum-places.ts';

/** Each row is in the order of `summaryColumns`. */
function summariesOf(cells: CellReader, placeYears: PlaceYear[], request: SummaryRequest): Table {
  const { catalog } = cells;
  const { genders, age_group, standard = 'WHO', reference } = request;
  const age = cells.axis.indexOf(age_group);
  const others = reference && new CellReader(reference.cells, catalog);
  const choices: Choices = {
    band: parseAge(age_group)!,
    standard,
    reference: others && ((cohort) => others.grid({ ...cohort, country_code: reference.code })),
  };
  const metrics = request.metrics
    .map(metricWithKey)
    .map((metric) => ({ metric, numbers: keptNumbers(metric, catalog) }));
  const figures = keptFigures(catalog);
  const rows = placeYears.flatMap(({ cause, country_code, year }) => {
    const grid = cells.grid({ cause, country_code, year });
    return genders.map((gender) => {
      const cohort = { cause, country_code, year, gender };
      const cell = cells.observation(grid, cohort, age_group, age);
      const byAge = metrics.length > 0 ? cohortByAge(cells, grid, cohort) : undefined;
      const openAge = Number.isFinite(choices.band.to) ? 0 : (byAge?.schedule.bands.at(-1)?.from ?? 0);
      const row: Cell[] = [cause, country_code, gender, flagsToText(cell.flags), year, openAge];
      for (const name of figures) row.push((cell[name] as Cell) ?? null);
      for (const { metric, numbers } of metrics) {
        const isWithheld =
          catalog.minCount && isSmall(deathsWithin(byAge!, agesBehind(metric, choices.band)), catalog);
        const outcome = isWithheld ? suppressedFlag(catalog) : metric.compute!(byAge!, choices);
        const measured = isFlag(outcome) ? undefined : outcome;
        row.push(flagsToText(isFlag(outcome) ? [outcome] : outcome.flags));
        for (const part of numbers) row.push(measured?.[part] ?? null);
      }
      return row;
    });
  });
  return tableFromRows(summaryColumns(catalog, request.metrics), rows);
}

/** One summary for each cohort that has cells. */
export function summarize({
  cells,
  catalog,
  request,
}: {
  cells: Table;
  catalog: Catalog;
  request: SummaryRequest;
}): Table {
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

export const stackSummaries = (parts: Table[]): Table => concatTables(parts, 'shared');
