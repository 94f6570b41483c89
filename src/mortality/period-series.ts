import { groups, max } from 'd3-array';
import { cellReader, numbersOf, textsOf } from '../table/read.ts';
import { findColumn, type Table } from '../table/table.ts';
import { parseAge } from './age.ts';
import { ageGroupFor } from './age-ranges.ts';
import { type Catalog, placeName } from './catalog.ts';
import type { Flag } from './flags.ts';
import type { Gender } from './gender.ts';
import { AgeAxis, Grid, SEXES } from './grid.ts';
import type { Observation } from './observation.ts';
import { PERIOD_UNITS, type PeriodUnit, periodsIn, type TimeUnit, UNKNOWN_PERIOD } from './period.ts';
import { isSmall, suppressedFlag } from './suppression.ts';
import { Totals } from './totals.ts';

/** Whose deaths. Places that are left out mean all of them; the cause is the catalog's first. */
export interface PeriodSelection {
  places?: string[];
  gender: Gender;
  age_group: string;
  cause?: string;
}

/** One place's deaths in time order, in one unit. A period that is missing is absent. */
export interface PeriodSeries {
  country_code: string;
  country_name: string;
  unit: TimeUnit;
  year: number[];
  period: number[];
  deaths: number[];
  /** By year, the deaths whose period was not recorded. They are in none of the above. */
  unknownPeriod: Record<number, number>;
  /** Years that the place has only in another unit, and that are therefore left out. */
  yearsInOtherUnits: number[];
  /** The periods that are absent because they have too few deaths to show. */
  withheld?: { year: number; period: number }[];
}

export const emptySeries = (catalog: Catalog, country_code: string, unit: TimeUnit): PeriodSeries => ({
  country_code,
  country_name: placeName(catalog, country_code),
  unit,
  year: [],
  period: [],
  deaths: [],
  unknownPeriod: {},
  yearsInOtherUnits: [],
});

/** `rows` are in the order of their years. */
export function yearlySeries(catalog: Catalog, rows: Observation[]): PeriodSeries[] {
  const found = new Map<string, PeriodSeries>();
  for (const { country_code, year, deaths } of rows) {
    if (deaths === null) continue;
    if (!found.has(country_code)) found.set(country_code, emptySeries(catalog, country_code, 'year'));
    const series = found.get(country_code)!;
    series.year.push(year);
    series.period.push(1);
    series.deaths.push(deaths);
  }
  return [...found.values()]
    .map((series) => withoutSmallPeriods(series, catalog))
    .filter(({ year }) => year.length > 0);
}

/** A small period is taken out, so that no baseline, total or running total can give it back. */
function withoutSmallPeriods(series: PeriodSeries, catalog: Catalog): PeriodSeries {
  const { year, period, deaths } = series;
  const isShown = (_: number, at: number): boolean => !isSmall(deaths[at], catalog);
  if (!catalog.minCount || deaths.every(isShown)) return series;
  const withheld = year.flatMap((own, at) => (isShown(own, at) ? [] : { year: own, period: period[at]! }));
  return {
    ...series,
    year: year.filter(isShown),
    period: period.filter(isShown),
    deaths: deaths.filter(isShown),
    withheld,
  };
}

export const whyAbsent = (
  { withheld = [] }: PeriodSeries,
  at: { year: number; period: number },
  catalog: Catalog,
): Flag[] => [
  withheld.some(({ year, period }) => year === at.year && period === at.period)
    ? suppressedFlag(catalog)
    : { code: 'no-data' },
];

/** Where more of a unit's periods are small, those that are left would be mostly the high ones. */
const MAX_WITHHELD_SHARE = 0.05;

/** The series to use, of one place's in each unit. There is none where each has too many small periods. */
export function bestSeries(byUnit: PeriodSeries[], catalog: Catalog): PeriodSeries | undefined {
  const usable = byUnit
    .map((series) => withoutSmallPeriods(series, catalog))
    .filter(
      ({ year, withheld = [] }) =>
        year.length > 0 && withheld.length <= MAX_WITHHELD_SHARE * (year.length + withheld.length),
    );
  return usable.length > 0 ? longest(usable) : undefined;
}

/** Whole weeks and whole months of the same days differ by less than this many years. */
const SAME_LENGTH = 0.25;

/** A baseline needs one unit throughout: the one that covers the most time, and of equals the finest. */
function longest(byUnit: PeriodSeries[]): PeriodSeries {
  if (byUnit.length === 1) return byUnit[0]!;
  const lengthOf = ({ unit, year }: PeriodSeries): number => year.length / periodsIn(unit, year[0]!);
  const enough = max(byUnit, lengthOf)! - SAME_LENGTH;
  const chosen = PERIOD_UNITS.flatMap((unit) => byUnit.filter((series) => series.unit === unit)).find(
    (series) => lengthOf(series) > enough,
  )!;
  const others = new Set(byUnit.flatMap(({ year }) => year));
  for (const year of chosen.year) others.delete(year);
  return { ...chosen, yearsInOtherUnits: [...others].sort((a, b) => a - b) };
}

interface Request extends Pick<PeriodSelection, 'gender' | 'age_group'> {
  /** The rows are of one cause, in the order of `PERIOD_KEYS`. */
  periodCells: Table;
  catalog: Catalog;
}

/** Reads the chosen age and sex from the rows of one period. A total that they lack is derived as a year's is. */
function deathsReader({ periodCells, catalog, gender, age_group }: Request) {
  const axis = new AgeAxis(catalog.ages, ageGroupFor(catalog, parseAge(age_group)!));
  const grid = new Grid(axis);
  const [ages, genders] = [findColumn(periodCells, 'age_group')!, findColumn(periodCells, 'gender')!];
  const ageOf = textsOf(ages).map((label) => axis.indexOf(label));
  const sexOf = textsOf(genders).map((label) => SEXES.indexOf(label));
  const slotOf = (row: number): number =>
    grid.slot(sexOf[genders.data[row]! - 1]!, ageOf[ages.data[row]! - 1]!);
  const deaths = numbersOf(findColumn(periodCells, 'deaths')!);
  const age = axis.indexOf(age_group);
  const wanted = age < 0 ? -1 : grid.slot(SEXES.indexOf(gender), age);

  // The cells of the rows from `zerosFrom` to `start` count as zero where the period does not list them.
  // Only the unknown period can have two rows for a cell, since a week outside the calendar belongs to it.
  return (start: number, end: number, zerosFrom: number): number => {
    let own: number | undefined;
    for (let row = start; row < end; row++) if (slotOf(row) === wanted) own = (own ?? 0) + deaths[row]!;
    if (own !== undefined) return own;
    for (const values of [grid.deaths, grid.rate, grid.population]) values.fill(Number.NaN);
    grid.row.fill(-1);
    for (let row = zerosFrom; row < end; row++) {
      const slot = slotOf(row);
      grid.deaths[slot] = (grid.deaths[slot] || 0) + (row < start ? 0 : deaths[row]!);
      grid.row[slot] = row;
    }
    new Totals(grid).derive();
    return grid.deaths[wanted] ?? Number.NaN;
  };
}

/** A series for each place that has any of the chosen deaths. */
export function periodSeries(request: Request): PeriodSeries[] {
  const { periodCells, catalog } = request;
  const keys = ['country_code', 'unit', 'year', 'period'].map((name) => findColumn(periodCells, name)!);
  const [placeAt, unitAt] = keys.map(cellReader);
  const [places, units, years, periods] = keys.map(numbersOf) as [
    Float64Array,
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  const sameSeries = (a: number, b: number): boolean => places[a] === places[b] && units[a] === units[b];
  const sameYear = (a: number, b: number): boolean => years[a] === years[b] && sameSeries(a, b);
  const deathsIn = deathsReader(request);
  const all: PeriodSeries[] = [];
  for (let start = 0, end = 0, yearStart = 0; start < periodCells.rowCount; start = end) {
    while (periods[end] === periods[start] && sameYear(start, end)) end++;
    if (start === 0 || !sameSeries(start - 1, start))
      all.push(emptySeries(catalog, placeAt!(start) as string, unitAt!(start) as PeriodUnit));
    if (!sameYear(yearStart, start)) yearStart = start;
    const [series, year, period] = [all.at(-1)!, years[start]!, periods[start]!];
    // Files list deaths of unknown period only at the ages that have any.
    const deaths = deathsIn(start, end, period === UNKNOWN_PERIOD ? yearStart : start);
    if (period === UNKNOWN_PERIOD) {
      if (deaths > 0) series.unknownPeriod[year] = deaths;
    } else if (!Number.isNaN(deaths)) {
      series.year.push(year);
      series.period.push(period);
      series.deaths.push(deaths);
    }
  }
  return groups(all, ({ country_code }) => country_code).flatMap(
    ([, byUnit]) => bestSeries(byUnit, catalog) ?? [],
  );
}
