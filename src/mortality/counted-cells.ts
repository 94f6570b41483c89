// Reads the cells of counted records. The engine adds up the rows that a request needs, and a worker spreads them over every cell.
import { cross, range } from 'd3-array';
import type { Aggregate, Filter } from '../engine/query.ts';
import { numberColumn, textColumn } from '../table/build.ts';
import { cellReader, numbersOf, textsOf } from '../table/read.ts';
import { takeRows } from '../table/reshape.ts';
import { type Column, findColumn, type Relation, type Table } from '../table/table.ts';
import { ALL_AGES } from './age.ts';
import { hasIllDefinedAmongOthers, ILL_DEFINED, OTHER_CAUSES } from './cause-lists.ts';
import type { CellSource } from './cell-source.ts';
import { ALL_GROUPS, type GroupKey, openingGroups } from './dimensions.ts';
import { ALL_CAUSES, ALL_PLACES } from './observation.ts';
import { whereIn } from './where-in.ts';

/** The values of each key of the cells to make. */
type Frame = Record<'cause' | 'country_code' | 'gender' | 'age_group', string[]> & { year: number[] };

export const SUM_OF_DEATHS: Aggregate = { op: 'sum', columns: ['deaths'], as: 'deaths' };

/** The total of a column of groups is all its rows, unless it has `ownTotals`. */
export function inChosenGroups(
  { catalog, groups = openingGroups(catalog.groups) }: CellSource,
  ownTotals: GroupKey[] = [],
): Filter[] {
  return catalog.groups.flatMap(({ key }) =>
    groups[key] === ALL_GROUPS && !ownTotals.includes(key) ? [] : whereIn({ [key]: [groups[key]!] }),
  );
}

/** How to ask for some places: for those that have rows by their codes, and for their total by no code at all. */
export function placeQueries(codes: string[], { catalog }: CellSource): { where: Filter[]; by: string[] }[] {
  const parts = codes.filter((code) => code !== ALL_PLACES);
  const where = codes.length < catalog.places.length ? whereIn({ country_code: parts }) : [];
  return [
    ...(parts.length > 0 ? [{ where, by: ['country_code'] }] : []),
    ...(parts.length < codes.length ? [{ where: [], by: [] }] : []),
  ];
}

/** `where` must have only lists of values. */
function frameOf({ catalog }: CellSource, where: Filter[]): Frame {
  const kept = <T extends string | number>(column: string, all: T[]): T[] => {
    const lists = where.flatMap((filter) => (filter.column === column ? [new Set(filter.value as T[])] : []));
    return all.filter((value) => lists.every((list) => list.has(value)));
  };
  return {
    cause: kept('cause', catalog.causes),
    country_code: kept(
      'country_code',
      catalog.places.map(({ code }) => code),
    ),
    year: kept('year', catalog.years),
    gender: kept('gender', catalog.genders),
    age_group: kept(
      'age_group',
      catalog.ages.map(({ label }) => label),
    ),
  };
}

export async function readCountedCells(
  source: CellSource,
  where: Filter[],
  signal?: AbortSignal,
): Promise<Table> {
  const { cells, peopleCells, catalog, engine, workers } = source;
  const frame = frameOf(source, where);
  const run = (
    rows: Relation,
    filters: Filter[],
    groupBy: string[],
    aggregates: Aggregate[],
  ): Promise<Table> =>
    engine.table(
      {
        from: 'rows',
        where: [...whereIn({ year: frame.year }), ...filters],
        groupBy: [...groupBy, 'year'],
        aggregates,
      },
      { rows },
      { signal },
    );
  const places = frame.year.length > 0 ? placeQueries(frame.country_code, source) : [];
  const single = frame.cause.filter((cause) => cause !== ALL_CAUSES);
  const addsIllDefined = hasIllDefinedAmongOthers(catalog.causeList);
  const causes = [
    ...(single.length > 0
      ? [{ where: whereIn({ cause: addsIllDefined ? [...single, ILL_DEFINED] : single }), by: ['cause'] }]
      : []),
    ...(single.length < frame.cause.length ? [{ where: [], by: [] }] : []),
  ];
  const byAge = frame.age_group.some((age) => age !== ALL_AGES) ? ['age_group'] : [];
  const ofPeople = [
    ...whereIn({ gender: frame.gender, age_group: frame.age_group }),
    ...inChosenGroups(source, catalog.counts!.ownTotals),
  ];
  const sums: Aggregate[] = [
    { op: 'sum', columns: ['population'], as: 'population' },
    { op: 'missing', columns: ['population'], as: 'gaps' },
  ];
  const [deaths, people] = await Promise.all([
    Promise.all(
      cross(places, causes, (place, cause) =>
        run(
          cells,
          [...inChosenGroups(source), ...place.where, ...cause.where],
          [...place.by, ...cause.by, 'gender', ...byAge],
          [SUM_OF_DEATHS],
        ),
      ),
    ),
    Promise.all(
      places.flatMap((place) =>
        peopleCells
          ? run(peopleCells, [...ofPeople, ...place.where], [...place.by, 'gender', 'age_group'], sums)
          : [],
      ),
    ),
  ]);
  return workers.run(
    'mortality',
    'spreadCounts',
    { frame, deaths, people, addsIllDefined },
    { signal, move: true },
  );
}

const TOTALS = { cause: ALL_CAUSES, country_code: ALL_PLACES, gender: 'Both', age_group: ALL_AGES };

/** The keys of a frame in the order of cells, each with its column of distinct values and the step between them. */
function axesOf(frame: Frame): { name: keyof Frame; column: Column; values: unknown[]; step: number }[] {
  let step = 1;
  return (['age_group', 'gender', 'year', 'country_code', 'cause'] as const)
    .map((name) => {
      const column =
        name === 'year'
          ? numberColumn({ name, type: 'number' }, Float64Array.from(frame.year))
          : textColumn(name, textsOf(textColumn(name, frame[name])));
      const axis = { name, column, values: range(frame[name].length).map(cellReader(column)), step };
      step *= frame[name].length;
      return axis;
    })
    .reverse();
}

/** Adds each row of a result to the cells that it counts towards. `targets` gives those for one value of a key. */
function addRows(
  table: Table,
  values: Float64Array,
  axes: ReturnType<typeof axesOf>,
  targets: (name: keyof Frame, value: unknown) => unknown[],
  add: (cell: number, value: number) => void,
): void {
  const lookups = axes.map(({ name, values: own, step }) => {
    const [column, positions] = [
      findColumn(table, name),
      new Map(own.map((value, at) => [value, at * step])),
    ];
    const offsetsOf = (value: unknown): number[] =>
      targets(name, value).flatMap((target) => positions.get(target) ?? []);
    if (!column) return (): number[] => offsetsOf(TOTALS[name as keyof typeof TOTALS]);
    const [read, known] = [cellReader(column), new Map<number, number[]>()];
    return (row: number): number[] =>
      known.get(column.data[row]!) ??
      known.set(column.data[row]!, offsetsOf(read(row))).get(column.data[row]!)!;
  });
  const visit = (row: number, axis: number, cell: number): void => {
    if (axis === lookups.length) add(cell, values[row]!);
    else for (const offset of lookups[axis]!(row)) visit(row, axis + 1, cell + offset);
  };
  for (let row = 0; row < table.rowCount; row++) visit(row, 0, 0);
}

interface Sums {
  frame: Frame;
  deaths: Table[];
  people: Table[];
  addsIllDefined: boolean;
}

/** A row for each cell of the frame, in the order of cells. Deaths of unknown age or sex are only in the totals. */
export function spreadCounts({ frame, deaths, people, addsIllDefined }: Sums): Table {
  const axes = axesOf(frame);
  const rowCount = axes[0]!.step * frame.cause.length;
  const [died, lived] = [new Float64Array(rowCount), new Float64Array(rowCount).fill(Number.NaN)];
  const withTotals = (name: keyof Frame, value: unknown): unknown[] => {
    if (name === 'gender' || name === 'age_group') return [...new Set([value, TOTALS[name]])];
    return name === 'cause' && addsIllDefined && value === ILL_DEFINED ? [value, OTHER_CAUSES] : [value];
  };
  for (const table of deaths)
    addRows(table, numbersOf(findColumn(table, 'deaths')!), axes, withTotals, (cell, count) => {
      died[cell]! += count;
    });
  for (const table of people) {
    const gaps = numbersOf(findColumn(table, 'gaps')!);
    const counts = numbersOf(findColumn(table, 'population')!).map((count, row) =>
      gaps[row] ? Number.NaN : count,
    );
    // Causes share their people.
    addRows(
      table,
      counts,
      axes,
      (name, value) => (name === 'cause' ? frame.cause : [value]),
      (cell, count) => {
        lived[cell] = count;
      },
    );
  }
  const rows = new Int32Array(rowCount);
  const keys = axes.map(({ column, values, step }) => {
    for (let start = 0, at = 0; start < rowCount; start += step, at++)
      rows.fill(at % values.length, start, start + step);
    return takeRows(column, rows);
  });
  const figures = Object.entries({ deaths: died, population: lived });
  return {
    rowCount,
    columns: [...keys, ...figures.map(([name, values]) => numberColumn({ name, type: 'number' }, values))],
  };
}
