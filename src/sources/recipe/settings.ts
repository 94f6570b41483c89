// Everything that a user can say of a file. The flags, the form, the recipe's schema, OpenAPI and the docs follow from it.

import * as z from 'zod';
import { formatNumber, listed } from '../../format.ts';
import { FORCED_TYPES } from '../../ingest/options.ts';
import { SEPARATORS, type SeparatorName } from '../../ingest/separators.ts';
import { CAUSE_LISTS } from '../../mortality/cause-lists.ts';
import { DEFAULT_MIN_COUNT } from '../../mortality/suppression.ts';
import { ACROSS_ROLES, EVERY_ROLES, LABEL_ROLES, ROLE_NAMES } from './roles.ts';

export interface Setting<T = unknown> {
  /** Its flag, without the dashes. With underscores for hyphens it is the name of its field. */
  flag: string;
  /** What follows the flag in the help. A setting without it is on or off. */
  argument?: string;
  /** The name of its field on the page. */
  label: string;
  help: string;
  /** What its empty field says, where the file does not tell. */
  unset?: string;
  /** The values that it may have, each with its words on the page. */
  choices?: Record<string, string>;
  /** It checks the value as JSON holds it. */
  schema: z.ZodType<T>;
  /** Reads one text, and adds it to the value so far if the setting may be repeated. It gives nothing for a bad text. */
  parse(text: string, earlier?: T): T | undefined;
  /** This ends the sentence "It must be …". */
  expected: string;
  repeats?: boolean;
}

type Naming = Pick<Setting, 'flag' | 'argument' | 'label' | 'help' | 'unset'>;

const either = (words: readonly string[]): string => listed([...words]).replace(/ and (?=\S+$)/, ' or ');

function choice<const T extends string>(naming: Naming, choices: Record<T, string>): Setting<T> {
  const values = Object.keys(choices) as T[];
  const parse = (text: string): T | undefined => values.find((value) => value === text.trim().toLowerCase());
  return { ...naming, choices, schema: z.enum(values), parse, expected: either(values) };
}

function wholeNumber(naming: Naming, least: number, most = 2 ** 31): Setting<number> {
  const schema = z.int().min(least).max(most);
  const parse = (text: string): number | undefined =>
    /^\d+$/.test(text.trim()) ? schema.safeParse(Number(text)).data : undefined;
  return {
    ...naming,
    schema,
    parse,
    expected: `a whole number from ${least} ${most < 2 ** 31 ? `to ${most}` : 'up'}`,
  };
}

function words(naming: Naming, longest: number): Setting<string> {
  const schema = z.string().max(longest);
  return {
    ...naming,
    schema,
    parse: (text) => schema.safeParse(text).data,
    expected: `${longest} characters at most`,
  };
}

const onOrOff = (naming: Naming): Setting<boolean> => ({
  ...naming,
  schema: z.boolean(),
  parse: () => true,
  expected: 'true or false',
});

function list<T>(
  naming: Naming,
  item: z.ZodType<T>,
  expected: string,
  read: (text: string) => unknown = (text) => text,
): Setting<T[]> {
  const parse = (text: string, earlier: T[] = []): T[] | undefined => {
    const { success, data } = item.safeParse(read(text));
    return success ? [...earlier, data] : undefined;
  };
  return { ...naming, schema: z.array(item), parse, expected, repeats: true };
}

const separator = choice(
  { flag: 'separator', argument: 'name', label: 'Separator', help: Object.keys(SEPARATORS).join(', ') },
  Object.fromEntries(Object.keys(SEPARATORS).map((name) => [name, name])) as Record<SeparatorName, string>,
);
const separatorWithMark = (text: string): SeparatorName | undefined =>
  (Object.keys(SEPARATORS) as SeparatorName[]).find((name) => SEPARATORS[name] === text.replace('\\t', '\t'));

/** How a file's bytes become a table. Each is worked out from the file when it is left out. */
export const READ_SETTINGS = {
  encoding: words(
    {
      flag: 'encoding',
      argument: 'name',
      label: 'Encoding',
      help: "the text's encoding, such as utf-8 or windows-1251",
    },
    40,
  ),
  separator: { ...separator, parse: (text: string) => separatorWithMark(text) ?? separator.parse(text) },
  decimal: choice(
    { flag: 'decimal', argument: 'mark', label: 'Decimal mark', help: 'settles numbers such as 1,234' },
    { point: 'point: 1,234.5', comma: 'comma: 1.234,5' },
  ),
  dateOrder: choice(
    {
      flag: 'date-order',
      argument: 'order',
      label: 'Order of dates',
      help: 'settles dates such as 01/02/2024',
    },
    { dmy: 'dmy: day first', mdy: 'mdy: month first' },
  ),
  headerLine: wholeNumber(
    { flag: 'header-line', argument: 'line', label: 'Header line', help: "the header's line, or 0 for none" },
    0,
  ),
  headerRows: wholeNumber(
    {
      flag: 'header-rows',
      argument: 'count',
      label: 'Header rows',
      help: 'how many rows the header has: 1 or 2',
    },
    1,
    2,
  ),
  member: words(
    {
      flag: 'member',
      argument: 'name',
      label: 'Sheet or zipped file',
      help: 'the sheet of a workbook, or the file in a zip',
    },
    500,
  ),
  quotes: choice(
    {
      flag: 'quotes',
      argument: 'kind',
      label: 'Quotes',
      help: 'whether quotes enclose fields, or are plain text',
    },
    { double: 'double', none: 'none: plain text' },
  ),
  missing: list(
    {
      flag: 'missing',
      argument: 'mark',
      label: 'Missing marks',
      help: "one more mark of a missing number, such as '<5'",
    },
    z.string().max(100),
    '100 characters at most',
  ),
  types: list(
    {
      flag: 'type',
      argument: 'column=type',
      label: 'Column types',
      help: 'reads a column as text, number or date',
    },
    z.strictObject({ column: z.string(), type: z.enum(FORCED_TYPES) }),
    'COLUMN=text, COLUMN=number or COLUMN=date',
    (text) => {
      // The last `=` divides the two, since a column's name may hold one.
      const [, column, type] = /^(.+)=(.*)$/s.exec(text) ?? [];
      return { column, type: type?.trim().toLowerCase() };
    },
  ),
  timeZone: choice(
    {
      flag: 'time-zone',
      argument: 'rule',
      label: 'Times',
      help: 'moves times such as 09:00+07:00 to UTC, or keeps them',
    },
    { utc: 'utc: in UTC', keep: 'keep: local' },
  ),
  strict: onOrOff({ flag: 'strict', label: 'Refuse broken rows', help: 'make a broken row an error' }),
};

export const STATED_MEASURES = ['deaths', 'rate', 'population'] as const;

const MULTIPLES: Record<number, string> = { 1: 'persons', 1000: 'thousands', 1000000: 'millions' };

export const multipleInWords = (multiple: number): string =>
  MULTIPLES[multiple] ?? `units of ${formatNumber(multiple)}`;

/** A program may have stored any positive number as a unit. */
const unit = (naming: Naming): Setting<number> => ({
  ...wholeNumber(naming, 1),
  schema: z.number().positive(),
});

const columnList = (naming: Omit<Naming, 'argument'>): Setting<string[]> =>
  list({ ...naming, argument: 'column' }, z.string().min(1), 'the name of a column');

/** What a table means. One that names a column applies to the files that have it. */
export const TABLE_SETTINGS = {
  where: list(
    {
      flag: 'where',
      argument: 'filter',
      label: 'Rows to keep',
      help: "which rows to keep, such as 'race=White' or 'year>=2015'",
    },
    z.string().min(1),
    'a filter',
  ),
  roles: list(
    {
      flag: 'column',
      argument: 'role=name',
      label: 'Column',
      help: 'the column for a role, such as place=Ort',
    },
    z.strictObject({ role: z.enum(ROLE_NAMES), column: z.string() }),
    `ROLE=NAME, where ROLE is one of: ${ROLE_NAMES.join(', ')}`,
    (text) => ({ .../^(?<role>[^=]*)=(?<column>.*)$/s.exec(text)?.groups }),
  ),
  across: list(
    {
      flag: 'across',
      argument: 'role:first..last',
      label: 'Headings that run across',
      help: 'what those headings are, such as month:Jan..Dec',
    },
    z.strictObject({ role: z.enum(ACROSS_ROLES), range: z.string() }),
    `ROLE:FIRST..LAST, where ROLE is ${either(ACROSS_ROLES)}`,
    (text) => ({ .../^(?<role>\w+):(?<range>.+)$/s.exec(text)?.groups }),
  ),
  labels: list(
    {
      flag: 'label',
      argument: 'role:from=to',
      label: 'What the labels mean',
      help: 'what a label means, such as sex:1=Male',
    },
    z.strictObject({ role: z.enum(LABEL_ROLES), from: z.string(), to: z.string().min(1) }),
    `ROLE:FROM=TO, where ROLE is ${either(LABEL_ROLES)}`,
    // A meaning may hold `>=`, so an `=` after `<` or `>` divides nothing.
    (text) => ({ .../^(?<role>\w+):(?<from>.*)(?<![<>])=(?<to>.+)$/s.exec(text)?.groups }),
  ),
  every: list(
    {
      flag: 'every',
      argument: 'role=label',
      label: 'What every row is',
      help: 'what all rows are, where no column says it, such as place=Chile or sex=Female',
    },
    z.strictObject({ role: z.enum(EVERY_ROLES), label: z.string().min(1).max(200) }),
    `ROLE=LABEL, where ROLE is ${either(EVERY_ROLES)}`,
    (text) => ({ .../^(?<role>\w+)=(?<label>.*)$/s.exec(text)?.groups }),
  ),
  groups: columnList({
    flag: 'group',
    label: 'Group',
    help: 'a column that divides the people, as race does; up to three',
  }),
  sumOver: columnList({
    flag: 'sum-over',
    label: 'Add up',
    help: 'adds up the rows that differ only in this column',
  }),
  leaveOut: columnList({
    flag: 'leave-out',
    label: 'Leave out',
    help: 'gives this column no role, and no place in the subtitle',
  }),
  measure: choice(
    {
      flag: 'measure',
      argument: '[file=]kind',
      label: 'The values are',
      help: 'what the values are, where a table does not name them',
    },
    { deaths: 'deaths', rate: 'death rates', population: 'population' },
  ),
  absent: choice(
    { flag: 'absent', argument: 'kind', label: 'A cell with no row is', help: 'what a cell with no row is' },
    { zero: 'zero', missing: 'missing' },
  ),
  duplicates: choice(
    {
      flag: 'duplicates',
      argument: 'kind',
      label: 'Two rows for one cell',
      help: 'what two rows for one cell make',
    },
    { error: 'are an error', missing: 'leave it missing' },
  ),
  countsIn: {
    ...unit({
      flag: 'counts-in',
      argument: 'number',
      label: 'Counts are in',
      help: '1000 for counts in thousands',
    }),
    choices: MULTIPLES,
  },
  ratePer: unit({
    flag: 'rate-per',
    argument: 'people',
    label: 'Rates are per',
    help: 'how many people the rates are for',
  }),
  figures: choice(
    {
      flag: 'figures',
      argument: 'kind',
      label: 'Kind of figures',
      help: "whether they are registered deaths or a model's",
    },
    { counted: 'counted', estimated: 'estimated', unknown: 'not known' },
  ),
  causes: choice(
    {
      flag: 'causes',
      argument: 'kind',
      label: 'The causes are',
      help: 'complete if every death is under exactly one cause',
    },
    { complete: 'complete: each death once', partial: 'partial: some, or overlapping' },
  ),
  causeList: choice(
    {
      flag: 'cause-list',
      argument: 'list',
      label: 'Group ICD-10 codes into',
      unset: 'chapters, for records',
      help: 'how to group ICD-10 codes',
    },
    { 'icd10-chapters': CAUSE_LISTS['icd10-chapters'].title, nchs: CAUSE_LISTS.nchs.title },
  ),
  weeks: choice(
    {
      flag: 'weeks',
      argument: 'kind',
      label: 'Weeks are',
      help: 'how weeks are numbered, or which day their dates are',
    },
    {
      iso: 'ISO weeks',
      mmwr: "the CDC's MMWR weeks",
      cut: 'cut at New Year',
      ending: 'dated by their last day',
      starting: 'dated by their first day',
    },
  ),
  summedPopulation: choice(
    {
      flag: 'summed-population',
      argument: 'kind',
      label: 'Rows that are added up have',
      help: 'whether rows that are added up each have their own population, or share one',
    },
    { own: 'each their own population', shared: 'one population, repeated' },
  ),
  pooledPopulation: choice(
    {
      flag: 'pooled-population',
      argument: 'kind',
      label: 'The population of several years is',
      help: "whether a period's population is the sum of its years, or their mean",
    },
    { sum: 'the sum of its years', mean: 'the mean of its years' },
  ),
  projectedFrom: wholeNumber(
    {
      flag: 'projected-from',
      argument: 'year',
      label: 'Projected from',
      help: 'the first year that is a projection',
    },
    1,
    9999,
  ),
  source: words(
    {
      flag: 'source',
      argument: 'credit',
      label: 'Source',
      help: "whom the figures credit, in place of the file's name",
    },
    200,
  ),
  records: onOrOff({
    flag: 'records',
    label: 'Each row is one death',
    help: 'counts the rows, each of which is one death',
  }),
  minCount: wholeNumber(
    {
      flag: 'min-count',
      argument: 'deaths',
      label: 'Fewest deaths to show',
      unset: `${DEFAULT_MIN_COUNT} for records`,
      help: `withholds figures that rest on fewer deaths, but not zeros; ${DEFAULT_MIN_COUNT} for records`,
    },
    0,
    1000,
  ),
  plain: onOrOff({
    flag: 'plain',
    label: 'Only a plain table',
    help: 'load the files as plain tables, for Explore only',
  }),
};

export const SETTINGS_BY_FLAG = new Map<string, Setting>(
  [...Object.values(READ_SETTINGS), ...Object.values(TABLE_SETTINGS)].map((one) => [
    one.flag,
    one as Setting,
  ]),
);

type Shape<S extends Record<string, { schema: z.ZodType }>> = {
  [Key in keyof S]: z.ZodOptional<S[Key]['schema']>;
};

/** The keys of some settings, each optional, for a schema. */
export const shapeOf = <S extends Record<string, { schema: z.ZodType }>>(settings: S): Shape<S> =>
  Object.fromEntries(
    Object.entries(settings).map(([key, { schema }]) => [key, schema.optional()]),
  ) as Shape<S>;
