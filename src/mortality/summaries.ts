// A table of summaries has a row for each cause, place, year and sex: one age group's figures, and some metrics.
import type { StandardName } from '../demography/standard-populations.ts';
import { cellReader, textsOf } from '../table/read.ts';
import { type ColumnInfo, findColumn, type Table } from '../table/table.ts';
import { ALL_AGES } from './age.ts';
import { type Catalog, hasPublishedStandard, placeName } from './catalog.ts';
import { type Flag, flagsFromText } from './flags.ts';
import type { Gender } from './gender.ts';
import { addRateInterval } from './intervals.ts';
import type { Metric } from './metric.ts';
import { metricWithKey } from './metrics.ts';
import { isPassedOn, type Measured, type Observation, type Value } from './observation.ts';
import { valueIn } from './value.ts';

/** With no cause or years, it asks for all that the cells hold. */
export interface SummaryRequest {
  cause?: string;
  years?: number[];
  genders: Gender[];
  age_group: string;
  /** The keys of metrics that are worked out from the figures by age. */
  metrics: string[];
  standard?: StandardName;
  /** The cells of the place that a ratio compares with. */
  reference?: { code: string; cells: Table };
}

/** It takes the cells of every age to answer this request. */
export const atEveryAge = (years: number[], genders: Gender[], cause?: string): SummaryRequest => ({
  cause,
  years,
  genders,
  age_group: ALL_AGES,
  metrics: [],
});

/** The numbers that are kept of a metric. Only counted deaths and a publisher's own rates have intervals. */
export function keptNumbers(
  { terms = [] }: Metric,
  { kind, figures }: Catalog,
): Exclude<keyof Measured, 'flags'>[] {
  const hasIntervals = kind === 'counted' || figures.includes('standardized_lower');
  return hasIntervals ? ['value', 'lower', 'upper', 'error', ...terms] : ['value', ...terms];
}

export const keptFigures = ({ figures }: Catalog): (keyof Observation)[] => [
  ...new Set(['deaths', 'rate', 'population', ...figures] as const),
];

export function summaryColumns(catalog: Catalog, metrics: string[]): ColumnInfo[] {
  const typed = (type: ColumnInfo['type'], ...names: string[]): ColumnInfo[] =>
    names.map((name) => ({ name, type }));
  return [
    ...typed('text', 'cause', 'country_code', 'gender', 'flags'),
    ...typed('number', 'year', 'open_age', ...keptFigures(catalog)),
    ...metrics.flatMap((key) => [
      ...typed('text', `${key}_flags`),
      ...typed('number', ...keptNumbers(metricWithKey(key), catalog).map((part) => `${key}_${part}`)),
    ]),
  ];
}

const readerOf = <T = number | null>(table: Table, name: string): ((row: number) => T) =>
  cellReader(findColumn(table, name)!) as (row: number) => T;

/** Rows with the same flags share one list, which nothing may change. */
function flagsReader(table: Table, name: string): (row: number) => Flag[] {
  const column = findColumn(table, name)!;
  const texts = textsOf(column);
  const lists: Flag[][] = [[]];
  return (row) => {
    const code = column.data[row]!;
    lists[code] ??= flagsFromText(texts[code - 1]!);
    return lists[code];
  };
}

export function observationsOf(
  table: Table,
  catalog: Catalog,
  { age_group, metrics }: SummaryRequest,
): Observation[] {
  const [code, cause] = [readerOf<string>(table, 'country_code'), readerOf<string>(table, 'cause')];
  const [gender, year] = [readerOf<Gender>(table, 'gender'), readerOf<number>(table, 'year')];
  const [deaths, rate, population] = ['deaths', 'rate', 'population'].map((name) => readerOf(table, name));
  const flags = flagsReader(table, 'flags');
  const passedOn = catalog.figures.filter(isPassedOn).map((name) => ({ name, read: readerOf(table, name) }));
  const showsRates = metrics.length === 0 || hasPublishedStandard(catalog);
  return Array.from({ length: table.rowCount }, (_, row) => {
    const country_code = code(row);
    const observation: Observation = {
      country_code,
      country_name: placeName(catalog, country_code),
      year: year(row),
      age_group,
      gender: gender(row),
      cause: cause(row),
      deaths: deaths!(row),
      rate: rate!(row),
      population: population!(row),
      flags: flags(row),
    };
    for (const { name, read } of passedOn) observation[name] = read(row);
    if (showsRates) addRateInterval(observation, catalog);
    return observation;
  });
}

/** `cells` are the table's observations, row by row. */
export function valuesOf(metric: Metric, table: Table, cells: Observation[], catalog: Catalog): Value[] {
  if (!metric.compute) return cells.map((cell) => valueIn(metric, cell, catalog));
  const { value, lower, upper, error, ...terms } = Object.fromEntries(
    keptNumbers(metric, catalog).map((part) => [part, readerOf(table, `${metric.key}_${part}`)]),
  );
  const [flags, openAge] = [flagsReader(table, `${metric.key}_flags`), readerOf<number>(table, 'open_age')];
  return cells.map((cell, row) => {
    const known = value!(row);
    const outcome =
      known === null
        ? flags(row)[0]!
        : { value: known, lower: lower?.(row), upper: upper?.(row), error: error?.(row), flags: flags(row) };
    const made = valueIn(metric, cell, catalog, outcome);
    made.open_age = openAge(row);
    if (metric.terms) for (const name of metric.terms) made[name] = terms[name]!(row);
    return made;
  });
}
