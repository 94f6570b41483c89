// Whether a table has a row for each death, and the first draft of the recipe that counts them.
import { advice, type Message, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { listed, quoted } from '../../format.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { causesOfCode } from '../../mortality/cause-lists.ts';
import { cellReader } from '../../table/read.ts';
import { type Column, findColumn, isTime, squeezed } from '../../table/table.ts';
import {
  DATE_NAMES,
  FURTHER_NAMES,
  GROUP_WORDS,
  hasWordIn,
  isNameOf,
  LESSER_CAUSES,
  LESSER_PLACES,
  PERIOD_NAMES,
  RECORD_NAMES,
  UNNAMED_VALUES,
} from '../../vocabulary/headers.ts';
import { folded } from '../../vocabulary/labels.ts';
import { labelsIn } from '../canonical/columns.ts';
import { type Draft, isSettled } from '../guess/draft.ts';
import { guess } from '../guess/guess.ts';
import type { Mapping } from '../recipe/mapping.ts';
import { RECORD_ROLES, type RecordRole, ROLES, roleSetting, type Use } from '../recipe/roles.ts';
import { columnsUsedAs, isOpen, type Said, saidOf } from '../recipe/said.ts';
import { withoutEmpty } from '../recipe/schema.ts';
import { orderOfDates, readPartialDate } from './dates.ts';
import { sexIn } from './meanings.ts';

const keyOf = ({ name }: Column): string => squeezed(folded(name));
const FIRST_ROWS = 200;

function mostly(column: Column, test: (text: string) => unknown): boolean {
  const read = cellReader(column);
  const texts = Array.from(column.data.subarray(0, FIRST_ROWS), (_, row) => read(row)).filter(
    (cell) => cell !== null,
  );
  return 2 * texts.filter((cell) => test(String(cell))).length > texts.length;
}

const holdsCodes = (column: Column): boolean =>
  column.type === 'text' && mostly(column, (text) => causesOfCode(text, 'nchs'));
const holdsDates = (column: Column): boolean =>
  isTime(column) || mostly(column, (text) => readPartialDate(text, 'dmy') % 10_000);

type Test = (key: string, column: Column) => boolean;

const named =
  (
    role:
      | 'place'
      | 'code'
      | 'year'
      | 'age'
      | 'sex'
      | 'cause'
      | 'deaths'
      | 'rate'
      | 'population'
      | 'standardized',
  ): Test =>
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
  year: [named('year')],
  month: [like(PERIOD_NAMES.month), (key) => FURTHER_NAMES.month.includes(key)],
  day: [(key) => FURTHER_NAMES.day.includes(key)],
  age: [named('age'), like(RECORD_NAMES.age)],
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
function candidatesOf({ table }: LoadedTable, said?: Said): Record<RecordRole, string[]> {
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

const holdsFigures = (column: Column): boolean =>
  (['deaths', 'rate', 'population', 'standardized'] as const).some((role) =>
    named(role)(keyOf(column), column),
  );

/** It has no figures, and says when each row's person died and something else of them. */
export function looksLikeRecords(file: LoadedTable): boolean {
  const { columns } = file.table;
  if (columns.some(holdsFigures)) return false;
  const found = candidatesOf(file);
  const has = (...roles: RecordRole[]): boolean => roles.some((role) => found[role].length > 0);
  const isNamed = (pattern: RegExp): boolean => columns.some((column) => pattern.test(keyOf(column)));
  if (isNamed(RECORD_NAMES.deathDate) && (has('birth_date') || isNamed(RECORD_NAMES.person))) return true;
  const isOfPeople =
    has('birth_date') ||
    (has('age') && has('sex')) ||
    columns.some(
      (column) =>
        !RECORD_NAMES.person.test(keyOf(column)) && holdsCodes(column) && has('cause', 'age', 'sex'),
    );
  const isDated =
    has('date', 'year') ||
    columns.some((column) => !found.birth_date.includes(column.name) && holdsDates(column));
  return (
    (isNamed(RECORD_NAMES.deathDate) || (isOfPeople && isDated)) &&
    !isNamed(UNNAMED_VALUES) &&
    !isSettled(guess(file, {}))
  );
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

const MAX_ASKED_SEXES = 6;

function settledDraft(file: LoadedTable, said: Said): Draft {
  const { table, report, options } = file;
  const { mapping, every, labels, uses } = said;
  const found = candidatesOf(file, said);
  const columns = Object.fromEntries(
    RECORD_ROLES.flatMap((role) => (found[role].length === 1 ? [[role, found[role][0]!]] : [])),
  );
  const groups = columnsUsedAs(said, 'group');
  const used = [...Object.values(columns), ...groups];
  const labelsOf = (role: RecordRole): string[] =>
    columns[role] ? labelsIn(findColumn(table, columns[role])!) : [];
  const order = options?.dateOrder ?? orderOfDates([...labelsOf('date'), ...labelsOf('birth_date')]);
  const sexes = labelsOf('sex').filter((label) => !sexIn(labels.sex?.[label] ?? label));
  // A slip in a few rows is reported, and does not hold up the others.
  const asksOfSexes =
    (sexes.length > 0 && !mostly(findColumn(table, columns.sex!)!, (label) => !sexes.includes(label))) ||
    sexes.some((label) => /^[0-2]$/.test(label));
  const unfit = [...uses].filter(
    ([, use]) => ![...RECORD_ROLES, 'group', 'sum', 'none', 'subtitle', 'heading'].includes(use),
  );
  const open: (Message | false)[] = [
    ...RECORD_ROLES.map(
      (role) =>
        found[role].length > 1 &&
        advice`${listed(found[role].map(quoted))} could each be the ${ROLES[role].toLowerCase()}. Choose one with ${roleSetting(role)}.`,
    ),
    ...unfit.map(
      ([name]) =>
        advice`Each row is one death, so ${quoted(name)} cannot hold figures or weeks. Give it to ${setting('leave-out')}.`,
    ),
    found.date.length + found.year.length === 0 &&
      !every.year &&
      advice`It does not say when each person died. Name the column with ${roleSetting('date')} or ${roleSetting('year')}.`,
    order === 'either' &&
      advice`Its dates could have the day or the month first. Set ${setting('date-order')} to dmy or mdy.`,
    asksOfSexes &&
      (sexes.length > MAX_ASKED_SEXES
        ? advice`${quoted(columns.sex!)} does not hold sexes. Name the column that does with ${roleSetting('sex')}.`
        : advice`Say what ${listed(sexes.map(quoted))} in ${quoted(columns.sex!)} ${sexes.length > 1 ? 'mean' : 'means'}, as with ${setting('label', 'sex:1=Male')}.`),
    Boolean(columns.cause) &&
      !labels.cause &&
      !holdsCodes(findColumn(table, columns.cause!)!) &&
      advice`${quoted(columns.cause!)} does not hold codes of ICD-10. Name the column that does with ${roleSetting('cause')}, or give this one to ${setting('leave-out')}.`,
  ];
  const leaveOut = table.columns.flatMap(({ name }) => (used.includes(name) ? [] : name));
  const mayDivide = leaveOut.filter(
    (name) => isOpen(said, name) && hasWordIn(name, GROUP_WORDS) && !hasWordIn(name, ['birth']),
  );
  const questions = open.filter((question) => question !== false);
  return {
    recipe: withoutEmpty({
      path: report.file,
      read: withoutEmpty({ ...options, dateOrder: order === 'either' ? undefined : order }),
      records: true,
      where: mapping.where,
      columns,
      groups,
      leaveOut,
      labels,
      every: withoutEmpty({
        ...every,
        ...Object.fromEntries(
          Object.keys(columns).map((role) => [role === 'code' ? 'place' : role, undefined]),
        ),
      }),
      codeLength: said.details?.codeLength,
      limitedTo: said.details?.limitedTo,
      notes: said.details?.notes,
    }),
    remarks: [
      `Each row of ${report.file} is one death, with ${listed(Object.entries(columns).map(([role, name]) => `its ${ROLES[role as RecordRole].toLowerCase()} in ${quoted(name)}`))}.`,
      ...(leaveOut.length > 0 ? [`Nothing is kept of ${listed(leaveOut.map(quoted), 12)}.`] : []),
      ...mayDivide.map(
        (name) => advice`To compare the groups of ${quoted(name)}, give it to ${setting('group')}.`,
      ),
    ],
    open: questions,
    faults: [],
    awaits: questions.length > 0 ? 'columns' : undefined,
    openLabels:
      asksOfSexes && sexes.length <= MAX_ASKED_SEXES ? sexes.map((label) => ({ role: 'sex', label })) : [],
    suggested: mayDivide.map((name): [string, Use] => [name, 'group']),
    mustFit: true,
  };
}

/** `mapping` must be that of this file. */
export function draftRecords(file: LoadedTable, mapping: Mapping): Draft {
  try {
    return settledDraft(file, saidOf(file, mapping));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return {
      recipe: { path: file.report.file },
      remarks: [],
      open: [],
      faults: [{ located: error.wording }],
      mustFit: true,
    };
  }
}
