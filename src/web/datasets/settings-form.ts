// The form on how to read some files. Its fields follow from the table of settings.
import * as z from 'zod';
import type { Join } from '../../datasets/join-uploads.ts';
import type { Settings } from '../../datasets/uploads.ts';
import { FORCED_TYPES, type ForcedType } from '../../ingest/options.ts';
import { labelledOptions, type Option, plainOptions } from '../../page/field.ts';
import type { Control } from '../../page/form.ts';
import { FormReader } from '../../page/form-reader.ts';
import { type Mapping, statedMeasure } from '../../sources/recipe/mapping.ts';
import { ROLE_NAMES, ROLES } from '../../sources/recipe/roles.ts';
import { withoutEmpty } from '../../sources/recipe/schema.ts';
import { READ_SETTINGS, type Setting, TABLE_SETTINGS } from '../../sources/recipe/settings.ts';

const NO_COLUMN = '(none)';
/** The name of the field that gives the year of a table with no column of years. */
const ONE_YEAR = 'one_year';
/** This and a file's name make the name of the field that says what the file's values are. */
export const MEASURE_OF = 'measure:';

export const SECTIONS = {
  rows: 'Rows to keep',
  figures: 'What the figures are',
  records: 'Records, codes and small counts',
  reading: 'How to read the file',
  join: 'Add the files of another upload',
  /** The page says these with the choice above each column, so only programs send them. */
  columns: 'Columns',
};

export const GUESSED = 'from the file';

/** What is known once files have been read. */
export interface KnownOptions {
  files: string[];
  /** The other uploads, by id. */
  uploads: Option[];
}

const TYPE_FIELDS: Record<ForcedType, { label: string; hint: string }> = {
  text: { label: 'Text columns', hint: 'cause; postcode' },
  number: { label: 'Number columns', hint: 'month; week' },
  date: { label: 'Date columns', hint: 'reported; died' },
};

const { missing, types: _, ...SINGLE_READ_SETTINGS } = READ_SETTINGS;
const {
  where,
  across,
  roles,
  labels,
  every,
  groups,
  sumOver,
  leaveOut,
  measure,
  records,
  causeList,
  minCount,
  ...SINGLE_TABLE_SETTINGS
} = TABLE_SETTINGS;

const RECORD_SETTINGS = { records, causeList, minCount };

export const fieldOf = (flag: string): string => flag.replaceAll('-', '_');

const itemsIn = (list: string): string[] | undefined => list.match(/[^;\s]([^;]*[^;\s])?/g) ?? undefined;

export class SettingsForm extends FormReader {
  readonly settings: Settings;
  readonly join?: Join;

  constructor(
    readonly sent: URLSearchParams,
    known?: KnownOptions,
  ) {
    super(sent);
    this.section(SECTIONS.rows);
    const filters = this.list(where, 'such as year>=2015');
    this.section(SECTIONS.figures);
    const figures = { ...this.measures(known), ...this.each(SINGLE_TABLE_SETTINGS) };
    const headings = this.list(across, 'such as month:Jan..Dec');
    this.section(SECTIONS.records);
    const counting = this.each(RECORD_SETTINGS);
    this.section(SECTIONS.reading);
    const { timeZone, quotes, ...options } = this.each(SINGLE_READ_SETTINGS);
    const marks = itemsIn(this.text('missing', missing.label, 'such as <5; -999', z.string().max(100)));
    this.row();
    const types = FORCED_TYPES.flatMap((type) => {
      const { label, hint } = TYPE_FIELDS[type];
      return (itemsIn(this.text(`type_${type}`, label, hint, z.string().max(500))) ?? []).map((column) => ({
        column,
        type,
      }));
    });
    this.section(SECTIONS.columns);
    const year = this.text(
      ONE_YEAR,
      'Year of all rows',
      undefined,
      z
        .string()
        .trim()
        .regex(/^(\d{4}(-\d{4})?)?$/, 'Give a year, or years such as 2017-2019.'),
    );
    const columns = ROLE_NAMES.flatMap((role) => {
      const name = this.text(`column_${role}`, ROLES[role]);
      return name ? [[role, name === NO_COLUMN ? '' : name]] : [];
    });
    const lists = Object.entries({ roles, labels, every, groups, sumOver, leaveOut }).map(([key, one]) => [
      key,
      this.list(one as Setting<unknown[]>),
    ]);
    if (known ? known.uploads.length > 0 : sent.has('join')) this.join = this.joined(known?.uploads);
    this.settings = {
      // A default is not stored.
      options: withoutEmpty({
        ...options,
        timeZone: timeZone === 'utc' ? undefined : timeZone,
        quotes,
        missing: marks,
        types,
      }),
      mapping: withoutEmpty({
        columns: Object.fromEntries(year ? [...columns, ['year', year]] : columns),
        ...figures,
        ...counting,
        where: filters,
        across: headings,
        ...Object.fromEntries(lists),
      }),
    };
  }

  /** The fields that say what is stored, but for the uses of columns and the meanings of labels. */
  static fieldsOf({ options, mapping }: Settings, files: string[]): URLSearchParams {
    const singles = (
      settings: Record<string, Pick<Setting, 'flag'>>,
      values: Record<string, unknown>,
    ): unknown[][] => Object.entries(settings).map(([key, { flag }]) => [fieldOf(flag), values[key]]);
    const fields = [
      ...singles(SINGLE_READ_SETTINGS, options),
      ...singles({ ...SINGLE_TABLE_SETTINGS, ...RECORD_SETTINGS }, mapping),
      ['missing', options.missing?.join('; ')],
      ...FORCED_TYPES.map((type) => [
        `type_${type}`,
        options.types?.flatMap((one) => (one.type === type ? one.column : [])).join('; '),
      ]),
      ...files.map((file) => [
        files.length > 1 ? MEASURE_OF + file : 'measure',
        statedMeasure(mapping, file),
      ]),
      ...(mapping.where ?? []).map((filter) => ['where', filter]),
    ];
    return new URLSearchParams(
      fields.filter(([, value]) => value !== undefined && value !== '').map((pair) => pair.map(String)),
    );
  }

  get controls(): Control[] {
    return this.sections.flatMap(({ rows }) => rows.flat());
  }

  private single<T>(
    { flag, label, argument, choices, parse, expected, unset = GUESSED }: Setting<T>,
    name = fieldOf(flag),
  ): T | undefined {
    if (!argument) return (this.check(name, label) || undefined) as T | undefined;
    const given = this.sent.get(name) ?? '';
    // A program may have stored a multiple that the list does not offer.
    const unusual =
      choices && typeof parse(given) === 'number' && !Object.hasOwn(choices, given) ? [given] : [];
    const text = choices
      ? this.choice(
          name,
          label,
          argument.replace(/^\[.*\]/, ''),
          [...labelledOptions(choices), ...plainOptions(unusual)],
          unset,
        )
      : this.text(
          name,
          label,
          unset,
          z
            .string()
            .trim()
            .refine((one) => !one || parse(one) !== undefined, `It must be ${expected}.`),
        );
    return text ? parse(text) : undefined;
  }

  private each<S extends Record<string, Pick<Setting, 'schema'>>>(
    settings: S,
  ): { [Key in keyof S]?: z.infer<S[Key]['schema']> } {
    return Object.fromEntries(
      Object.entries(settings).map(([key, one]) => [key, this.single(one as Setting)]),
    ) as never;
  }

  /** The field is repeated for each value, and once more for a new one. */
  private list<T>({ flag, label, parse, expected }: Setting<T[]>, hint?: string): T[] | undefined {
    const name = fieldOf(flag);
    const texts = this.repeated(
      name,
      label,
      hint,
      z.string().refine((one) => !one || parse(one), `It must be ${expected}.`),
    );
    return texts.reduce<T[] | undefined>((earlier, text) => parse(text, earlier), undefined);
  }

  private measures(known?: KnownOptions): Pick<Mapping, 'measure' | 'measures'> {
    const named = [...new Set(this.sent.keys())].flatMap((name) =>
      name.startsWith(MEASURE_OF) ? name.slice(MEASURE_OF.length) : [],
    );
    const files = known ? (known.files.length > 1 ? known.files : []) : named;
    const ofEach = files.map((file) => [
      file,
      this.single({ ...measure, label: `The values in ${file} are` }, MEASURE_OF + file),
    ]);
    return {
      measure: known && files.length > 0 ? undefined : this.single(measure),
      measures: withoutEmpty(Object.fromEntries(ofEach)),
    };
  }

  private joined(uploads?: Option[]): Join | undefined {
    this.section(SECTIONS.join);
    const id = uploads
      ? this.choice('join', 'Read it together with', 'upload', uploads, 'no other upload')
      : this.text('join', 'Read it together with');
    const theirs = this.single({ ...measure, label: 'Whose values are' }, 'join_measure');
    return id ? { id, measure: theirs } : undefined;
  }
}
