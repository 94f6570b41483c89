// With a minimum count, a figure that rests on fewer deaths is withheld before any page sees it. Zero is shown.

import { groups, sort, sum } from 'd3-array';
import { PER } from '../demography/schedule.ts';
import { isTotalOfGroups } from '../vocabulary/labels.ts';
import { type Catalog, placeWithCode } from './catalog.ts';
import { type Flag, hasFlag } from './flags.ts';
import { type Figures, type Observation, orNull } from './observation.ts';
import { partsByLevel } from './place-levels.ts';
import { rankedKind } from './places.ts';

export const DEFAULT_MIN_COUNT = 10;

type Limit = Pick<Catalog, 'minCount'>;

export const isSmall = (deaths: number | null | undefined, { minCount = 0 }: Limit): boolean =>
  deaths! > 0 && deaths! < minCount;

/** A rate and its population give back deaths that the file leaves out. */
export const deathsBehind = ({ deaths, rate, population }: Figures): number =>
  deaths ?? (rate! * population!) / PER;

export const suppressedFlag = ({ minCount }: Limit): Flag => ({ code: 'suppressed', minCount: minCount! });

/** The numbers of a row that say nothing of its deaths. Any other is withheld, so that a new one is by default. */
const HARMLESS = new Set(['year', 'from', 'to', 'open_age']);

export function withheld<Row extends Observation>(row: Row, catalog: Catalog): Row {
  const isKept = (key: string): boolean =>
    HARMLESS.has(key) || (key === 'population' && catalog.figures.includes(key));
  const cells = Object.entries(row).map(([key, value]) => [
    key,
    typeof value === 'number' && !isKept(key) ? null : value,
  ]);
  return { ...Object.fromEntries(cells), flags: [suppressedFlag(catalog)] };
}

export const withheldIfSmall = <Row extends Observation>(row: Row, catalog: Catalog): Row =>
  isSmall(deathsBehind(row), catalog) ? withheld(row, catalog) : row;

/** Whether the sum of some withheld counts tells none of them. It does where there is one, or where all must be at a limit. */
function hidesEach(counts: number[], { minCount }: Limit): boolean {
  const [{ length }, total] = [counts, sum(counts)];
  return (
    length === 0 ||
    (length > 1 && total >= minCount! && total !== length && total !== length * (minCount! - 1))
  );
}

/** Of parts whose total is shown, those to withhold: the small ones, and then the next smallest until none follows from the rest. */
export function withheldAmong<Part>(
  parts: Part[],
  deathsOf: (part: Part) => number,
  limit: Limit,
): Set<Part> {
  const hidden = parts.filter((part) => isSmall(deathsOf(part), limit));
  const others = sort(
    parts.filter((part) => deathsOf(part) >= limit.minCount!),
    deathsOf,
  );
  while (!hidesEach(hidden.map(deathsOf), limit) && others.length > 0) hidden.push(others.shift()!);
  return new Set(hidden);
}

/** Whether a total beside its parts gives back a small count: one of theirs, or what it has beyond those shown. */
function reveals(total: number, parts: number[], hides: (small: number[]) => boolean, limit: Limit): boolean {
  const small = parts.filter((deaths) => isSmall(deaths, limit));
  return parts.length > 0 && (!hides(small) || isSmall(total - sum(parts) + sum(small), limit));
}

/** The totals among the rows of one year and sex from which a small place would follow, whether or not it is among them. */
function revealingPlaces<Row extends Observation>(rows: Row[], catalog: Catalog): Row[] {
  const [kind, all] = [rankedKind(catalog.places), sum(rows, deathsBehind)];
  const mayBeTotal = (row: Row): boolean =>
    placeWithCode(catalog, row.country_code)?.kind !== kind ||
    isTotalOfGroups(row.country_name) ||
    (rows.length > 2 && 2 * deathsBehind(row) === all);
  const others = rows.filter((row) => !mayBeTotal(row));
  // States beside their counties are two ways to divide a total, and each leaves a remainder of its own.
  const byLevel = groups(others, (row) => placeWithCode(catalog, row.country_code)?.level).map(
    ([, own]) => own,
  );
  const divisions = (byLevel.length > 1 ? [others, ...byLevel] : byLevel).map((own) => own.map(deathsBehind));
  const hidesInArea = (small: number[]): boolean => hidesEach(small, catalog);
  // Unlike an area with a level, such a total may hold any of the places, unless it is that of records.
  const hidesInTotal = (small: number[]): boolean =>
    catalog.counts ? rows.length < catalog.places.length || hidesInArea(small) : small.length === 0;
  const deaths = new Map(rows.map((row) => [row.country_code, deathsBehind(row)]));
  const within = partsByLevel(catalog.places);
  return rows.filter((row) => {
    const total = deathsBehind(row);
    const levels = within
      .get(row.country_code)
      ?.map((codes) => codes.flatMap((code) => deaths.get(code) ?? []));
    return (
      (mayBeTotal(row) && divisions.some((parts) => reveals(total, parts, hidesInTotal, catalog))) ||
      levels?.some((parts) => reveals(total, parts, hidesInArea, catalog))
    );
  });
}

function revealingSexes<Row extends Observation>(rows: Row[], catalog: Catalog): Row[] {
  const small = rows.map(deathsBehind).filter((deaths) => isSmall(deaths, catalog));
  return rows.length > 2 && !hidesEach(small, catalog) ? rows.filter(({ gender }) => gender === 'Both') : [];
}

/** Withholds the small ones among rows that stand in one figure, and each total of places or sexes that would give one back. */
export function withoutSmallCounts<Row extends Observation>(rows: Row[], catalog: Catalog): Row[] {
  if (!catalog.minCount) return rows;
  const revealing = new Set([
    ...groups(rows, ({ year, gender }) => `${year} ${gender}`).flatMap(([, own]) =>
      revealingPlaces(own, catalog),
    ),
    ...groups(rows, ({ year, country_code }) => `${year} ${country_code}`).flatMap(([, own]) =>
      revealingSexes(own, catalog),
    ),
  ]);
  return rows.map((row) =>
    revealing.has(row) && deathsBehind(row) > 0 ? withheld(row, catalog) : withheldIfSmall(row, catalog),
  );
}

/** Adds cells of a life table to its row. Those that are withheld come as NaN. */
export function withTableCells<Key extends string>(
  row: Observation,
  cells: Record<Key, number>,
  limit: Limit,
): Observation & Record<Key, number | null> {
  const entries = Object.entries<number>(cells);
  const isFlagged =
    limit.minCount && entries.some(([, value]) => Number.isNaN(value)) && !hasFlag(row, 'suppressed');
  const shown = Object.fromEntries(entries.map(([key, value]) => [key, orNull(value)])) as Record<
    Key,
    number | null
  >;
  return { ...row, ...shown, flags: isFlagged ? [suppressedFlag(limit), ...row.flags] : row.flags };
}
