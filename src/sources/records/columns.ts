import type { LoadedTable } from '../../ingest/report.ts';
import { causesOfCode } from '../../mortality/cause-lists.ts';
import { cellReader } from '../../table/read.ts';
import { type Column, isTime, squeezed } from '../../table/table.ts';
import {
  DATE_NAMES,
  FURTHER_NAMES,
  isNameOf,
  LESSER_CAUSES,
  LESSER_PLACES,
  type NamedRole,
  PERIOD_NAMES,
  RECORD_NAMES,
  UNNAMED_VALUES,
} from '../../vocabulary/headers.ts';
import { folded } from '../../vocabulary/labels.ts';
import { labelsIn } from '../canonical/columns.ts';
import { isSettled } from '../guess/draft.ts';
import { guess } from '../guess/guess.ts';
import type { Mapping } from '../recipe/mapping.ts';
import { FIGURE_ROLES, type RecordRole } from '../recipe/roles.ts';
import { isOpen, type Said, saidOf } from '../recipe/said.ts';
import { readPartialDate } from './dates.ts';

const keyOf = ({ name }: Column): string => squeezed(folded(name));
const FIRST_ROWS = 200;

export function mostly(column: Column, test: (text: string) => unknown): boolean {
  const read = cellReader(column);
  const texts = Array.from(column.data.subarray(0, FIRST_ROWS), (_, row) => read(row)).filter(
    (cell) => cell !== null,
  );
  return 2 * texts.filter((cell) => test(String(cell))).length > texts.length;
}

export const holdsCodes = (column: Column): boolean =>
  column.type === 'text' && mostly(column, (text) => causesOfCode(text, 'nchs'));
const holdsDates = (column: Column): boolean =>
  isTime(column) || mostly(column, (text) => readPartialDate(text, 'dmy') % 10_000);

type Test = (key: string, column: Column) => boolean;

const named =
  (role: NamedRole): Test =>
  (key) =>
    isNameOf(role, key) || FURTHER_NAMES[role].includes(key);
const like =
  (...patterns: RegExp[]): Test =>
  (key) =>
    patterns.some((pattern) => pattern.test(key));

/** The tests of each role, the surest first. A place of residence goes with a population, and a place of death does not. */
const TESTS: Record<RecordRole, Test[]> = {
  birth_date: [like(RECORD_NAMES.birthDate)],
  date: [
    like(RECORD_NAMES.deathDate),
    (key, column) => (DATE_NAMES.test(key) || FURTHER_NAMES.date.includes(key)) && holdsDates(column),
  ],
  year: [like(RECORD_NAMES.deathYear), named('year')],
  month: [
    like(RECORD_NAMES.deathMonth),
    like(PERIOD_NAMES.month),
    (key) => FURTHER_NAMES.month.includes(key),
  ],
  day: [like(RECORD_NAMES.deathDay), (key) => FURTHER_NAMES.day.includes(key)],
  age: [named('age'), like(RECORD_NAMES.age)],
  period_unit: [like(RECORD_NAMES.ageUnit)],
  sex: [named('sex')],
  cause: [
    like(RECORD_NAMES.underlying),
    named('cause'),
    like(LESSER_CAUSES),
    (key: string) => !RECORD_NAMES.person.test(key) && RECORD_NAMES.cause.test(key),
  ].map((test) => (key, column) => test(key, column) && holdsCodes(column)),
  code: [(key, column) => key !== 'code' && named('code')(key, column)],
  place: [like(RECORD_NAMES.residence), like(LESSER_PLACES), named('place')],
};

/** The columns of each role: the one that was said, or else all that fit its surest test. */
export function candidatesOf({ table }: LoadedTable, said?: Said): Record<RecordRole, string[]> {
  let open = table.columns.filter(({ name }) => !said || isOpen(said, name));
  const entries = Object.entries(TESTS).map(([role, tests]) => {
    const stated = said?.columns[role as RecordRole];
    if (stated !== undefined) return [role, stated ? [stated] : []];
    const found =
      tests
        .map((test) => open.filter((column) => test(keyOf(column), column)))
        .find(({ length }) => length > 0) ?? [];
    open = open.filter((column) => !found.includes(column));
    return [role, found.map(({ name }) => name)];
  });
  return Object.fromEntries(entries);
}

/** Records may have a column of deaths, in which each is 1. */
export const holdsFigures = (column: Column): boolean =>
  FIGURE_ROLES.some((role) => named(role)(keyOf(column), column)) && labelsIn(column).join() !== '1';

/** It has no figures, and says when each row's person died and something else of them. */
export function looksLikeRecords(file: LoadedTable): boolean {
  const { columns } = file.table;
  if (columns.some(holdsFigures)) return false;
  const found = candidatesOf(file);
  const has = (...roles: RecordRole[]): boolean => roles.some((role) => found[role].length > 0);
  const isNamed = (pattern: RegExp): boolean => columns.some((column) => pattern.test(keyOf(column)));
  const hasCodes = columns.some((column) => !RECORD_NAMES.person.test(keyOf(column)) && holdsCodes(column));
  const isOfPeople = has('birth_date') || (has('age') && has('sex')) || hasCodes;
  const isDated =
    has('date', 'year') ||
    columns.some((column) => !found.birth_date.includes(column.name) && holdsDates(column));
  const isOfDeaths = isNamed(RECORD_NAMES.deathDate);
  if (isNamed(RECORD_NAMES.personalName) && (isOfDeaths || isOfPeople)) return true;
  if (isOfDeaths && (has('birth_date') || isNamed(RECORD_NAMES.person))) return true;
  return (isOfDeaths || (isOfPeople && isDated)) && !isNamed(UNNAMED_VALUES) && !isSettled(guess(file, {}));
}

/** Among records, a file of population is known by its header, or by what the user says of it. */
export function isOfPopulation(file: LoadedTable, mapping: Mapping): boolean {
  const { measure, columns } = saidOf(file, mapping);
  const found = candidatesOf(file);
  const mayBeOfPeople =
    found.birth_date.length > 0 ||
    file.table.columns.some((column) => RECORD_NAMES.deathDate.test(keyOf(column)) || holdsCodes(column));
  if (columns.population) return true;
  if (mayBeOfPeople || columns.birth_date) return false;
  return (
    measure === 'population' ||
    file.table.columns.some((column) => named('population')(keyOf(column), column)) ||
    guess(file, {}).recipe.layout !== undefined
  );
}
