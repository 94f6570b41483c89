// The weeks and months of counted records. Each that the records cover in whole has its deaths, or zero.
import { range } from 'd3-array';
import { cellReader, numbersOf } from '../table/read.ts';
import { findColumn, type Table } from '../table/table.ts';
import { ALL_AGES, parseAge } from './age.ts';
import type { Catalog } from './catalog.ts';
import { batchesOf, inTurn } from './cell-queries.ts';
import type { CellSource } from './cell-source.ts';
import { inChosenGroups, placeQueries, SUM_OF_DEATHS } from './counted-cells.ts';
import { coversPeriod, weekNumberOf } from './counts.ts';
import { ALL_PLACES } from './observation.ts';
import { firstDay, type PeriodUnit, periodsIn } from './period.ts';
import { bestSeries, emptySeries, type PeriodSelection, type PeriodSeries } from './period-series.ts';
import { covers, isWithin } from './tiling.ts';
import { whereIn } from './where-in.ts';

const PLACES_PER_BATCH = 300;

export async function readCountedSeries(
  source: CellSource,
  { places, gender, age_group }: PeriodSelection & { places: string[] },
  signal?: AbortSignal,
): Promise<PeriodSeries[]> {
  const { periodCells, catalog, engine, workers } = source;
  const band = parseAge(age_group)!;
  const ages = catalog.ages.filter((age) => age.label !== ALL_AGES && isWithin(age, band));
  if (age_group !== ALL_AGES && !covers(ages, band)) return [];
  const chosen = [
    ...inChosenGroups(source),
    ...whereIn({
      gender: gender === 'Both' ? undefined : [gender],
      age_group: age_group === ALL_AGES ? undefined : ages.map(({ label }) => label),
    }),
  ];
  const parts = await inTurn(batchesOf(places.toSorted(), PLACES_PER_BATCH), workers, async (codes) => {
    const queries = placeQueries(codes, source).map(({ where, by }) => ({
      from: 'rows',
      where: [...chosen, ...where],
      groupBy: [...by, 'year', 'month', 'week'],
      aggregates: [SUM_OF_DEATHS],
    }));
    const sums = await Promise.all(
      queries.map((query) => engine.table(query, { rows: periodCells! }, { signal })),
    );
    return workers.run('mortality', 'countedSeries', { sums, codes, catalog }, { signal, move: sums });
  });
  return parts.flat();
}

/** A number that tells a period from every other of its unit. */
const keyOf = (unit: PeriodUnit, year: number, period: number): number =>
  unit === 'week' ? weekNumberOf(firstDay(unit, year, period)) : 12 * year + period;

function seriesByUnit(
  unit: PeriodUnit,
  sums: Table[],
  codes: string[],
  catalog: Catalog,
): Map<string, PeriodSeries> {
  const calendar = catalog.years
    .flatMap((year) => range(1, periodsIn(unit, year) + 1).map((period) => ({ year, period })))
    .filter(({ year, period }) => coversPeriod(catalog.counts!.stretches, unit, year, period));
  const positions = new Map(calendar.map(({ year, period }, at) => [keyOf(unit, year, period), at]));
  const times = { year: calendar.map(({ year }) => year), period: calendar.map(({ period }) => period) };
  const found = new Map(
    codes.map((code) => [
      code,
      { ...emptySeries(catalog, code, unit), ...times, deaths: calendar.map(() => 0) },
    ]),
  );
  for (const table of sums) {
    const places = findColumn(table, 'country_code');
    const placeAt = places ? cellReader(places) : (): string => ALL_PLACES;
    const [years, periods, deaths] = ['year', unit, 'deaths'].map((name) =>
      numbersOf(findColumn(table, name)!),
    ) as [Float64Array, Float64Array, Float64Array];
    for (let row = 0; row < table.rowCount; row++) {
      const [series, year, period] = [found.get(placeAt(row) as string), years[row]!, periods[row]!];
      const at = positions.get(unit === 'week' ? period : keyOf(unit, year, period));
      if (series && Number.isNaN(period))
        series.unknownPeriod[year] = (series.unknownPeriod[year] ?? 0) + deaths[row]!;
      else if (series && at !== undefined) series.deaths[at]! += deaths[row]!;
    }
  }
  return found;
}

export function countedSeries({
  sums,
  codes,
  catalog,
}: {
  sums: Table[];
  codes: string[];
  catalog: Catalog;
}): PeriodSeries[] {
  const byUnit = catalog.periods!.units.map((unit) => seriesByUnit(unit, sums, codes, catalog));
  return codes.flatMap(
    (code) =>
      bestSeries(
        byUnit.map((found) => found.get(code)!),
        catalog,
      ) ?? [],
  );
}
