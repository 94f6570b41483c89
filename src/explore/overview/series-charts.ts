import { min } from 'd3-array';
import type { Filter, Unpivot } from '../../engine/query.ts';
import { isNamedAsAge } from '../../ingest/column-names.ts';
import type { ColumnReport } from '../../ingest/report.ts';
import { isCountryCode } from '../../mortality/countries.ts';
import { isGroupName, isPartName } from '../../mortality/place-names.ts';
import { regionNamed } from '../../mortality/regions.ts';
import { ageBandIn } from '../chart-order.ts';
import { filterOut } from '../filter-params.ts';
import { type Candidate, type MakeCandidate, TOP_BARS } from './candidate.ts';
import { narrowed } from './narrow.ts';
import type { RunQuery } from './profile.ts';
import {
  holdsCountries,
  isCountry,
  isRate,
  isTotalIn,
  type Key,
  mayBeRunningTotal,
  type Role,
  type Roles,
  valuesOf,
} from './roles.ts';

const COMPARED_LINES = 5;
const MAX_CATEGORIES = 30;
const MAX_AGES = 131;
const MAX_READ_PLACES = 200;
const MIN_STACKED_COLUMNS = 3;
/** Stacking comes before filtering, so it copies the whole table. */
const MAX_STACKED_CELLS = 2_000_000;

/** Leaves out a key's totals, and the rows that lack it. */
function partsOf(key: Key): Filter[] {
  const totals = valuesOf(key).filter((value) => isTotalIn(key, value)) as string[];
  if (totals.length > 0) return [filterOut(key.name, totals)];
  return key.missing > 0 ? [{ column: key.name, op: 'is not missing' }] : [];
}

/** The first columns of numbers that stand side by side, pass the test, and differ only in their digits. */
function columnRun(columns: ColumnReport[], passes: (name: string) => boolean): ColumnReport[] {
  const stem = (name: string): string => name.replace(/\d+([-_]\d+|\+)?/g, '');
  const rest = columns.slice(
    Math.max(
      0,
      columns.findIndex(({ name, type }) => type === 'number' && passes(name)),
    ),
  );
  const end = rest.findIndex(
    ({ name, type }) => type !== 'number' || !passes(name) || stem(name) !== stem(rest[0]!.name),
  );
  const run = end < 0 ? rest : rest.slice(0, end);
  return run.length < MIN_STACKED_COLUMNS ? [] : run;
}

/** `Total` goes before `Female` and `Male`. A column such as `2020W01` is one time of a measure that has no name. */
function measureNames(measures: ColumnReport[]): string[] {
  const isTotal = (name: string): number => Number(/total$/i.test(name));
  return measures
    .map(({ name }) => name)
    .filter((name) => !/^\d{4}\D/.test(name))
    .sort((a, b) => isTotal(b) - isTotal(a));
}

/**
 * For a table of figures by time, place, age and the like, the best first. Any of its rows may be a total, a rate or a
 * running total, so these charts only choose rows, and never combine them.
 */
export function seriesCharts(
  { keys, measures }: Roles,
  { columns, rowCount }: { columns: ColumnReport[]; rowCount: number },
  run: RunQuery,
): MakeCandidate[] {
  const key = (role: Role): Key | undefined =>
    keys.find((one) => one.role === role && (!one.isCode || one.type === 'text'));
  const [time, period, sex, age] = [key('time'), key('period'), key('sex'), key('age')];
  const countries = keys.find((one) => one.role === 'place' && holdsCountries(one));
  const years = columnRun(columns, (name) => /^(1[5-9]|2[01])\d\d$/.test(name));
  const ages = columnRun(
    columns,
    (name) => (isNamedAsAge(name) || /^\d+[-+]/.test(name)) && Boolean(ageBandIn(name)),
  );
  const fewestMissing = min(years, ({ missing }) => missing)!;
  const filledYears = years.filter(({ missing }) => rowCount - missing >= 0.8 * (rowCount - fewestMissing));
  const names =
    years.length > 0
      ? filledYears
          .map(({ name }) => name)
          .sort()
          .slice(-1)
      : measureNames(measures);
  if (names.length === 0) return [];
  const size = names.find((name) => !isRate(name)) ?? names[0]!;
  const ranked = names.find(isRate) ?? size;
  const precedence = (name: string): number => (isRate(name) ? 0 : mayBeRunningTotal(name) ? 2 : 1);
  const [lead, second] = names.toSorted((a, b) => precedence(a) - precedence(b)) as [string, string?];
  const narrow = (free: Key[], y: string, start = free.flatMap(partsOf)): Promise<Filter[]> =>
    // The largest place is the one with the most deaths, not the highest rate.
    narrowed(keys, free, isRate(y) ? size : y, start, run);

  async function line(y: string | undefined, series?: Key, start?: Filter[]): Promise<Candidate | undefined> {
    if (!time || !y || period?.type === 'number') return undefined;
    const where = await narrow(series ? [time, series] : [time], y, start);
    const title = `${y} over time${series ? `, by ${series.name}` : ''}`;
    return { title, where, plot: { kind: 'line', x: time.name, y, series: series?.name } };
  }

  async function seasons(): Promise<Candidate | undefined> {
    if (period?.type !== 'number' || time?.type !== 'number') return undefined;
    const recent = (valuesOf(time) as number[]).sort((a, b) => a - b).slice(-COMPARED_LINES);
    const where = await narrow([period, time], lead, [{ column: time.name, op: '>=', value: recent[0]! }]);
    const plot = { kind: 'line', x: period.name, y: lead, series: time.name } as const;
    return { title: `${lead} through the year`, scope: `since ${recent[0]}`, where, plot };
  }

  /** The countries with the highest values, and the filters that keep regions and other totals from among them. */
  async function leaders(
    y: string,
    count: number,
  ): Promise<{ names: string[]; where: Filter[] } | undefined> {
    if (!countries || period) return undefined;
    const column = countries.name;
    const where = await narrowed(keys, [countries], y, [], run);
    const sort = [{ column: y, descending: true }];
    const codes = keys.filter((one) => one !== countries && holdsCountries(one)).map(({ name }) => name);
    const { rows, total } = await run({
      where: [...where, { column: y, op: 'is not missing' }],
      select: [column, ...codes],
      sort,
      limit: MAX_READ_PLACES,
    });
    if (total < countries.distinct! / 2) return undefined;
    const [names, others]: [string[], string[]] = [[], []];
    for (const [place, ...itsCodes] of rows as [string | null, ...string[]][]) {
      if (names.length === count) break;
      if (place === null || names.includes(place)) return undefined;
      // Micronesia is a region as well as a country.
      if (itsCodes.some(isCountryCode) || (isCountry(place) && !regionNamed(place))) names.push(place);
      else if (isGroupName(place) || isPartName(place) || isTotalIn(countries, place)) others.push(place);
      // It may be a country or a group of them, so the ranking could be wrong with it or without it.
      else return undefined;
    }
    // Most regions have no code, which spares the caption a long list of them.
    const uncoded = codes[0] ? rows.filter(([, code]) => code === null).map(([place]) => place) : [];
    const byCode =
      others.some((place) => uncoded.includes(place)) && !names.some((place) => uncoded.includes(place));
    const listed = others.filter((place) => !byCode || !uncoded.includes(place));
    if (byCode) where.push({ column: codes[0]!, op: 'is not missing' });
    if (listed.length > 0) where.push(filterOut(column, listed));
    return { names, where };
  }

  async function ranking(): Promise<Candidate | undefined> {
    const found = await leaders(ranked, TOP_BARS);
    if (!found || found.names.length === 0) return undefined;
    const title =
      years.length > 0 ? `Highest countries in ${ranked}` : `Countries with the highest ${ranked}`;
    return {
      title,
      where: found.where,
      top: found.names.length,
      plot: { kind: 'bar', x: countries!.name, y: ranked },
    };
  }

  async function comparison(): Promise<Candidate | undefined> {
    const value = time && (await leaders(size, COMPARED_LINES))?.names;
    if (!value || value.length < 2) return undefined;
    const lines = await line(lead, countries, [{ column: countries!.name, op: 'in', value }]);
    return lines && { ...lines, title: `${lead} in ${value.length} countries`, scope: value.join(', ') };
  }

  async function by(across: Key | undefined, most: number): Promise<Candidate | undefined> {
    if (!across?.distinct || across.distinct > most) return undefined;
    const where = await narrow([across], lead);
    const kind = across.type === 'number' && across.distinct > MAX_CATEGORIES ? 'line' : 'bar';
    return { title: `${lead} by ${across.name}`, where, plot: { kind, x: across.name, y: lead } };
  }

  async function stacked(stack: ColumnReport[], x: 'year' | 'age'): Promise<Candidate | undefined> {
    if (stack.length === 0 || stack.length * rowCount > MAX_STACKED_CELLS) return undefined;
    const [first, last] = [stack[0]!.name, stack.at(-1)!.name];
    const y = /^(\p{L}[\p{L} ]*) - /u.exec(first)?.[1] ?? 'value';
    const unpivot: Unpivot = { first, last, names: x, values: y };
    const where = await narrowed(keys, [], x === 'year' ? size : first, [], run);
    return { title: `${y} by ${x}`, unpivot, where, plot: { kind: x === 'year' ? 'line' : 'bar', x, y } };
  }

  const category =
    key('cause') ?? keys.find(({ role, type, isCode }) => role === 'other' && type === 'text' && !isCode);
  // Without a row for all ages, the other charts show a single age, and so come second.
  const hasAllAges = age && valuesOf(age).some((value) => isTotalIn(age, value));
  return [
    () => stacked(years, 'year'),
    () => stacked(ages, 'age'),
    seasons,
    () => by(hasAllAges ? undefined : age, MAX_AGES),
    () => line(lead, sex),
    ranking,
    () => by(hasAllAges ? age : undefined, MAX_AGES),
    comparison,
    () => by(category, MAX_CATEGORIES),
    () => line(second),
  ];
}
