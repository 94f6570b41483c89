// What a table's columns and notes say of whom its figures cover. A part must not pass for the whole.
import { advice, setting } from '../../advice.ts';
import { parseFilter } from '../../engine/filter-syntax.ts';
import { FILTERS } from '../../engine/filters.ts';
import { listed, quoted, quotedNames } from '../../format.ts';
import { numbersOf } from '../../table/read.ts';
import { type Column, columnNamed, findColumn, isTime, squeezed } from '../../table/table.ts';
import {
  BOOKKEEPING_WORDS,
  DESCRIBING_WORDS,
  GROUP_WORDS,
  hasWordIn,
  saysOnlyDeaths,
} from '../../vocabulary/headers.ts';
import { isTotalOfGroups } from '../../vocabulary/labels.ts';
import { distinctRowsIn } from '../canonical/columns.ts';
import type { Notes } from '../import-state.ts';
import { allKeys, columnOf, keysOf } from '../recipe/columns.ts';
import type { FileRecipe } from '../recipe/schema.ts';
import { type Evidence, labelsOf } from './evidence.ts';
import { CAUSE_LINE, NAMES_A_CAUSE } from './prose.ts';

/** CDC WONDER lists a query's filters in its notes. Those on years, and on the columns that the table has, show in its rows. */
function limitsInNotes({ report }: Evidence, { caveats }: Notes): string[] {
  const { footnotes = [] } = report;
  const start = footnotes.indexOf('Query Parameters:');
  const end = footnotes.findIndex((line) => line.startsWith('Group By:'));
  const filters = footnotes
    .slice(start + 1, start < 0 ? 0 : Math.max(end, 0))
    .filter((line) => /^[^:]+: /.test(line) && !CAUSE_LINE.test(line))
    .filter((line) => !/^(title|year\/month: [\d; ]+$)/i.test(line));
  return filters.filter((filter) => {
    const name = filter.slice(0, filter.indexOf(':'));
    const showsInRows =
      columnNamed(report, name, name.replace(/s$/, '')) ?? /year|week/i.test(name.replace(/-year/i, ''));
    if (showsInRows) caveats.set(filter, `The export is limited to ${quoted(filter)}.`);
    return !showsInRows;
  });
}

const NARROWING =
  /^\d*(month|quarter|week|(single)?race|ethnic|hispanic|education|marital|occupation|urban|residence|subnational|subdiv|admin\d|state|province|county|district|region|city|municipality|placeof|manner|nationality|citizenship|countryofbirth|religion|depriv)/;
const TOTAL = /^(all|total|both|national|world)\b/i;
/** The part of the world in which a country lies. */
const WORLD_REGION =
  /africa|asia|europe|america|oceania|pacific|mediterranean|caribbean|middle east|^(afr|amr|emr|eur|sear|wpr)o?$/i;

/** Gives a test of a column's values where its name says what it is, and nothing where it does not. */
function narrowingTest({ name }: Column): ((value: string) => boolean) | undefined {
  const key = squeezed(name);
  if (/code$|id$|abbr(eviation)?$/.test(key)) return () => false;
  if (hasWordIn(name, DESCRIBING_WORDS))
    return (value) => NAMES_A_CAUSE.test(value) || !saysOnlyDeaths(value);
  if (/^(condition|outcome)/.test(key)) return (value) => NAMES_A_CAUSE.test(value);
  if (NARROWING.test(key) || hasWordIn(name, GROUP_WORDS))
    return (value) => !TOTAL.test(value) && !(key.includes('region') && WORLD_REGION.test(value));
  return hasWordIn(name, BOOKKEEPING_WORDS) || key.includes('region') ? () => false : undefined;
}

/** The one value of a column, if that narrows the rows. Any word may, but only a number whose column says so. */
function narrowingValue(file: Evidence, column: Column): string | undefined {
  const use = file.said.uses.get(column.name);
  if (use === 'none' || column.missing > 0 || (column.encoding === 'float' && use !== 'subtitle'))
    return undefined;
  const narrows =
    narrowingTest(column) ?? (column.type === 'text' ? (value: string) => !TOTAL.test(value) : undefined);
  if (use !== 'subtitle' && (!narrows || isTime(column))) return undefined;
  const [value, other] = labelsOf(file, column.name);
  return value !== undefined &&
    other === undefined &&
    (use === 'subtitle' || (narrows!(value) && !isTotalOfGroups(value)))
    ? value
    : undefined;
}

/** A filter narrows the rows unless its column is one of their keys, or says what the values are. */
function limitsInFilters(
  file: Evidence,
  { where = [] }: FileRecipe,
  isKey: (name: string) => boolean,
): [name: string, limit: string][] {
  return where.flatMap((text): [string, string][] => {
    const { column: name, op, value = [] } = parseFilter(text, file.table.columns);
    const values = [value].flat().map(String);
    const narrows = narrowingTest(findColumn(file.table, name)!) ?? (() => true);
    const isEquality = op === '=' || op === 'in';
    const isIdle = isEquality
      ? values.every((one) => !narrows(one) || isTotalOfGroups(one))
      : hasWordIn(name, BOOKKEEPING_WORDS) || values.every(isTotalOfGroups);
    return isKey(name) || isIdle
      ? []
      : [[name, `${name}${isEquality ? ':' : ` ${FILTERS[op].phrase}`} ${values.join(', ')}`.trim()]];
  });
}

/** What every row is confined to. `unused` are the columns that have no use, and are no other spelling of the time. */
export function limitsOf(
  file: Evidence,
  recipe: FileRecipe,
  unused: Column[],
  notes: Notes,
): { only: Record<string, string>; limitedTo: string[]; columns: Set<string> } {
  // Without a total of their own, the groups that are kept add up to only a part.
  const keys = [
    ...Object.values(recipe.columns ?? {}),
    ...(recipe.groups ?? []).filter(
      (name) => labelsOf(file, name).length < 2 || labelsOf(file, name).some(isTotalOfGroups),
    ),
  ];
  const only = new Map(
    unused.flatMap((column): [string, string][] => {
      const value = narrowingValue(file, column);
      return value === undefined ? [] : [[column.name, value]];
    }),
  );
  const inFilters = new Map(limitsInFilters(file, recipe, (name) => keys.includes(name) || only.has(name)));
  // A guess says again what an uploaded recipe said of its filters, which may no longer hold.
  const fromRecipe = (file.said.details?.limitedTo ?? []).filter(
    (limit) => !file.table.columns.some(({ name }) => limit.startsWith(name)),
  );
  return {
    only: Object.fromEntries(only),
    limitedTo: [...new Set([...inFilters.values(), ...limitsInNotes(file, notes), ...fromRecipe])],
    columns: new Set([...only.keys(), ...inFilters.keys()]),
  };
}

/** Says which columns have no use, and warns of any that may narrow some rows and not others. */
export function noteUnused(
  file: Evidence,
  columns: Column[],
  { remarks, caveats }: Notes,
  placeName = '',
): void {
  if (columns.length === 0) return;
  const names = quotedNames(columns, 8);
  remarks.set(
    `unused ${names}`,
    `The dashboard does not use the column${columns.length > 1 ? 's' : ''} ${names}.`,
  );
  for (const column of columns.filter(({ encoding }) => encoding !== 'float')) {
    // A column for the state in which a county lies does not narrow the county's figures.
    const holdsThePlace =
      /^(county|district|city|municip|commun|comun)/i.test(placeName) &&
      /^(state|province|region)/i.test(column.name);
    const narrows =
      holdsThePlace || !(NARROWING.test(squeezed(column.name)) || column.type === 'text')
        ? undefined
        : narrowingTest(column);
    const labels = narrows || /status|flag/i.test(column.name) ? labelsOf(file, column.name) : [];
    const value = narrows && labels.find(narrows);
    if (value !== undefined)
      caveats.set(
        column.name,
        `The file's column ${quoted(column.name)}, with values such as ${quoted(value)}, is not used. These figures may cover only part of a year, a population or its deaths.`,
      );
    const unfinished =
      /status|flag/i.test(column.name) &&
      labels.find((text) => /provisional|preliminary|incomplete|partial/i.test(text));
    if (unfinished)
      caveats.set(
        column.name,
        `The file's column ${quoted(column.name)} marks some rows as ${quoted(unfinished)}.`,
      );
  }
}

/** Numbers under an unknown name, among sexes or ages that run across, may be more of them. */
export function noteStrayHeadings(
  { said }: Evidence,
  { across = [] }: FileRecipe,
  unused: Column[],
  { caveats }: Notes,
): void {
  const role = (['sex', 'age'] as const).find((one) => across.some((heading) => heading[one]));
  const hasTotal = across.some(({ sex, age }) => (role === 'sex' ? sex === 'Both' : age === 'All ages'));
  const stray = unused.filter(
    ({ name, type }) => type === 'number' && !said.uses.has(name) && !hasWordIn(name, BOOKKEEPING_WORDS),
  );
  if (!role || hasTotal || stray.length === 0 || across.some((one) => one.column !== one[role])) return;
  caveats.set('stray headings', {
    note: `The numbers under ${quotedNames(stray, 3)} are in no total.`,
    remedy: advice`If they are of another ${role}, say so with ${setting('across', `${role}:FIRST..LAST`)}.`,
  });
}

/** Rows that are added up may each repeat everyone's population, as they do by place of death. */
export function guessSummedPopulation(
  file: Evidence,
  recipe: FileRecipe,
  { caveats }: Notes,
): FileRecipe['summedPopulation'] {
  const { sumOver = [], columns = {} } = recipe;
  if (sumOver.length === 0 || !columns.population || sumOver.some((name) => hasWordIn(name, GROUP_WORDS)))
    return undefined;
  const people = numbersOf(columnOf(file, columns.population));
  const { firstRows, numbers } = distinctRowsIn(allKeys(keysOf(file, recipe)), people.length);
  if (
    firstRows.length === people.length ||
    numbers.some((cell, row) => !Object.is(people[row], people[firstRows[cell]!]))
  )
    return undefined;
  caveats.set('summed population', {
    note: `The population is the same for each value of ${listed(sumOver.map(quoted))}, so it is taken as everyone's, and is not added up.`,
    remedy: advice`If each has its own, say so with ${setting('summed-population', 'own')}.`,
  });
  return 'shared';
}
