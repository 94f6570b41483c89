// What a table's labels mean, where the dashboard would not know them as they stand.

import { groups, pairs, sort } from 'd3-array';
import { advice, joined, setting, shellWord } from '../../advice.ts';
import { listed, quoted } from '../../format.ts';
import { parseAge } from '../../mortality/age.ts';
import { ALL_GROUPS } from '../../mortality/dimensions.ts';
import { UNKNOWN } from '../../mortality/observation.ts';
import { cellReader } from '../../table/read.ts';
import { findColumn } from '../../table/table.ts';
import { inUsualWords } from '../../vocabulary/further-labels.ts';
import { isTotal, isTotalOfGroups, isUnrecorded } from '../../vocabulary/labels.ts';
import { CheckedRows } from '../canonical/checked-rows.ts';
import { EXPECTED, STANDARDIZED, standardSex } from '../canonical/labels.ts';
import { readYears } from '../canonical/years.ts';
import type { Notes } from '../import-state.ts';
import { inEnglish } from '../recipe/columns.ts';
import type { LabelRole, Role } from '../recipe/roles.ts';
import { type FileRecipe, withoutEmpty } from '../recipe/schema.ts';
import type { OpenLabel, RowQuestion } from './draft.ts';
import { type Evidence, labelsOf } from './evidence.ts';
import { respelledAges } from './respell-ages.ts';

const isKnown = {
  sex: (label: string): boolean => standardSex(inEnglish(label)) !== undefined,
  age: (label: string): boolean =>
    isUnrecorded(inEnglish(label)) || STANDARDIZED.test(label) || parseAge(inEnglish(label)) !== undefined,
};

/** The words up to a comma with which all the labels start, as in `Age at time of death, 0 to 44 years`. */
function sharedStart(labels: string[]): number {
  const start = /^[^,]+, /.exec(labels[0] ?? '')?.[0] ?? '';
  return labels.every((label) => label.startsWith(start)) ? start.length : 0;
}

/** The code in `3: Persons` or `02_1 a 9`. */
const LEADING_CODE = /^(\w+: |\d\d_(?=\D|\d+\D))/;

/** Each label as the dashboard knows it, or nothing where no spelling helps. */
export function meaningsOf(role: 'age' | 'sex', labels: string[]): Map<string, string | undefined> {
  const start = sharedStart(labels);
  const haveCodes = labels.every((label) => LEADING_CODE.test(label));
  const meaningOf = (label: string): string | undefined => {
    const words = haveCodes ? label.replace(LEADING_CODE, '') : label.slice(start);
    return [label, words, inUsualWords(role, words)].find(isKnown[role]);
  };
  return new Map(labels.map((label) => [label, meaningOf(label)]));
}

/** Periods that share an end, as `1950-1955` and `1955-1960` do, stop before it. `2018/19` could be either year, or both. */
function meaningsOfYears(labels: string[], { remarks }: Notes): Map<string, string | undefined> {
  const spans = sort(
    labels.flatMap((label) => (readYears(label) ? { label, ...readYears(label)! } : [])),
    ({ first }) => first,
  ).filter(({ first, last }) => last > first);
  const areChained =
    spans.length > 1 &&
    pairs(spans).every(([one, next]) => next.first >= one.last) &&
    pairs(spans).some(([one, next]) => next.first === one.last);
  const isSplitYear = ({ label, first, last }: (typeof spans)[number]): boolean =>
    last === first + 1 && (areChained || !/\d{4}\D+\d{4}/.test(label) || label.includes('/'));
  const shortened = areChained ? spans.filter((span) => !isSplitYear(span)) : [];
  if (shortened[0])
    remarks.set(
      'shared years',
      `The periods share their ends, so each stops before its last year: ${quoted(shortened[0].label)} is ${shortened[0].first} to ${shortened[0].last - 1}.`,
    );
  // Words that stand beside every year, as in `Døde 2021`, say nothing of any one.
  const unread = labels.filter((label) => label !== '' && !readYears(label) && !/^\d+$/.test(label));
  const around = new Set(unread.map((label) => label.replace(/\d{4}/, '#')));
  const isDecorated =
    unread.length > 1 && unread.length === labels.length && around.size === 1 && !/\d/.test([...around][0]!);
  return new Map([
    ...unread.map((label): [string, string | undefined] => [
      label,
      isDecorated ? /\d{4}/.exec(label)![0] : undefined,
    ]),
    ...shortened.map(({ label, first, last, mark = '' }): [string, string] => [
      label,
      `${first}-${last - 1}${mark}`,
    ]),
    ...spans.filter(isSplitYear).map(({ label }): [string, undefined] => [label, undefined]),
  ]);
}

export interface GuessedLabels {
  labels: FileRecipe['labels'];
  /** These need a meaning from the user. */
  open: OpenLabel[];
  /** Some rows have labels that 69166bf refused. */
  byNewerRules: boolean;
}

/** The labels of a role, in its column or in the headings. An empty cell is the empty label. */
export function labelsOfRole(
  file: Evidence,
  { columns = {}, across = [], groups: ofGroups = [] }: FileRecipe,
  role: LabelRole,
): string[] {
  const names = role === 'group' ? ofGroups : [columns[role] ?? []].flat();
  const inRows = names.flatMap((name) => [
    ...labelsOf(file, name),
    ...(findColumn(file.table, name)!.missing > 0 ? [''] : []),
  ]);
  return [
    ...new Set([...inRows, ...(role === 'place' ? [] : across.flatMap((heading) => heading[role] ?? []))]),
  ];
}

/** `otherAges` are those of the other files of the data set, since an age group is known by its neighbours. */
export function guessLabels(
  file: Evidence,
  recipe: FileRecipe,
  hasCounts: boolean,
  otherAges: string[],
  notes: Notes,
): GuessedLabels {
  const result: Required<GuessedLabels> & { labels: object } = { labels: {}, open: [], byNewerRules: false };
  const settle = (
    role: LabelRole,
    guess: (labels: string[], stated: string[]) => Map<string, string | undefined>,
  ): void => {
    const said = new Map(Object.entries(file.said.labels[role] ?? {}));
    const all = labelsOfRole(file, recipe, role);
    const stated = all
      .filter((label) => said.has(label))
      .map((label): [string, string] => [label, said.get(label)!]);
    const guessed = [
      ...guess(
        all.filter((label) => !said.has(label)),
        stated.map(([, meaning]) => meaning),
      ),
    ];
    const changed = guessed.filter(
      (pair): pair is [string, string] => pair[1] !== undefined && pair[1] !== pair[0],
    );
    result.labels[role] = Object.fromEntries([...changed, ...stated]);
    result.open.push(
      ...guessed.flatMap(([label, meaning]) => (meaning === undefined ? { role, label } : [])),
    );
  };
  const usualWords = (role: 'age' | 'sex', labels: string[]): Map<string, string | undefined> => {
    const meanings = meaningsOf(role, labels);
    result.byNewerRules ||=
      Boolean(recipe.columns?.[role]) &&
      [...meanings].some(([label, meaning]) => meaning && meaning !== label);
    return meanings;
  };
  const each = (meaning: (label: string) => string | undefined) => (labels: string[]) =>
    new Map(labels.map((label) => [label, meaning(label)]));

  settle('sex', (labels) => usualWords('sex', labels));
  settle('age', (labels, stated) => {
    const usual = [...usualWords('age', labels)];
    const all = new Set([...usual.map(([label, meaning]) => meaning ?? label), ...stated, ...otherAges]);
    const respelled = respelledAges({ ...notes, ageLabels: all }, hasCounts);
    return new Map(usual.map(([label, meaning]) => [label, respelled.get(meaning ?? label) ?? meaning]));
  });
  settle('year', (labels) => {
    const meanings = meaningsOfYears(labels, notes);
    result.byNewerRules ||= meanings.size > 0;
    return meanings;
  });
  settle(
    'group',
    each((label) =>
      label === '' ? UNKNOWN : isTotalOfGroups(label) && !isTotal(label) ? ALL_GROUPS : label,
    ),
  );
  for (const role of ['place', 'cause'] as const)
    settle(
      role,
      each((label) => inUsualWords(role, label)),
    );
  for (const role of ['quarter', 'month', 'week', 'date'] as const) settle(role, () => new Map());
  return { ...result, labels: withoutEmpty(result.labels) };
}

const labelInWords = (label: string): string => (label ? quoted(label) : 'an empty cell');

function labelQuestion(
  file: Evidence,
  { columns = {} }: FileRecipe,
  role: LabelRole,
  labels: string[],
): RowQuestion {
  const column = findColumn(file.table, (role !== 'group' && columns[role]) || '');
  const read = column && cellReader(column);
  const row = column?.data.findIndex((_, at) => labels.includes(String(read!(at) ?? ''))) ?? -1;
  const first = row < 0 ? labels[0]! : String(read!(row) ?? '');
  const expected = EXPECTED[role as keyof typeof EXPECTED];
  const others = labels.filter((label) => label !== first).map(labelInWords);
  const located = joined([
    row < 0
      ? `${file.report.file}: the label ${quoted(first)} is not ${expected}.`
      : new CheckedRows(file).complaint(column!, row, expected),
    others.length > 0 && `${others.length > 1 ? 'Nor are' : 'Nor is'} ${listed(others, 8)} known.`,
    advice`Say what ${others.length > 0 ? 'each' : 'it'} means with ${setting('label', shellWord(`${role}:${first}=MEANING`))}${role === 'year' ? '' : `, which may also be ${UNKNOWN}`}.`,
  ]);
  const all = listed(labels.map(labelInWords), 5);
  return {
    located,
    beside: advice`Say what ${role} is meant by ${all}${column ? ` in ${quoted(column.name)}` : ''}, under ${setting('label')}.`,
  };
}

/** Asks once for each role. */
export const labelQuestions = (file: Evidence, recipe: FileRecipe, open: OpenLabel[]): RowQuestion[] =>
  groups(open, ({ role }) => role).map(([role, own]) =>
    labelQuestion(
      file,
      recipe,
      role,
      own.map(({ label }) => label),
    ),
  );

/** The labels that would need a meaning if a column took the role that its name suggests. */
export function openLabelsIfUsedAs(file: Evidence, name: string, role?: Role): OpenLabel[] {
  if (role !== 'age' && role !== 'sex') return [];
  return [...meaningsOf(role, labelsOf(file, name))].flatMap(([label, meaning]) =>
    meaning ? [] : { role, label },
  );
}
