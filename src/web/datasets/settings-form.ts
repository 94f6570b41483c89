import * as z from 'zod';
import type { Join } from '../../datasets/join-uploads.ts';
import type { Settings } from '../../datasets/local-library.ts';
import { FORCED_TYPES, type ForcedType } from '../../ingest/options.ts';
import { SEPARATORS } from '../../ingest/separators.ts';
import { labelledOptions, type Option, plainOptions } from '../../page/field.ts';
import { FormReader } from '../../page/form-reader.ts';
import { type Mapping, statedMeasure } from '../../sources/mapping.ts';
import { ROLES } from '../../sources/tidy/role-names.ts';

const AUTOMATIC = 'automatic';
export const NO_COLUMN = '(none)';
export const MEASURE_LABEL = 'The values are';
/** The name of the field that gives the year of a table with no column of years. */
export const ONE_YEAR = 'one_year';
/** This and a file's name make the name of the field that says what the file's values are. */
const MEASURE_OF = 'measure:';

const VALUE_KINDS = labelledOptions({ deaths: 'deaths', rate: 'death rates', population: 'population' });
const MULTIPLES = labelledOptions({ 1: 'persons', 1000: 'thousands', 1000000: 'millions' });

/** What is known once files have been read. Until then, columns are typed instead of chosen. */
export interface KnownOptions {
  columns: string[];
  files: string[];
  /** The other uploads, by id. */
  uploads: Option[];
}

const TYPE_FIELDS: Record<ForcedType, { label: string; hint: string }> = {
  text: { label: 'Text columns', hint: 'cause; postcode' },
  number: { label: 'Number columns', hint: 'month; week' },
  date: { label: 'Date columns', hint: 'reported; died' },
};

const itemsIn = (list: string): string[] | undefined => list.match(/[^;\s]([^;]*[^;\s])?/g) ?? undefined;

const withoutEmpty = <T extends object>(values: T): T =>
  Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== '' && value !== undefined && value !== false),
  ) as T;

/** The form on how to read a file. Each label names its flag, since messages about a file speak of flags. */
export class SettingsForm extends FormReader {
  readonly settings: Settings;
  readonly join?: Join;

  constructor(given: URLSearchParams, known?: KnownOptions) {
    super(given);
    const figures = this.figures(given, known);
    this.section('How to read the file');
    const options = {
      separator: this.choice(
        'separator',
        'Separator (--separator)',
        'separator',
        plainOptions(Object.keys(SEPARATORS)),
        AUTOMATIC,
      ),
      decimal: this.choice(
        'decimal',
        'Decimal mark (--decimal)',
        'decimal mark',
        labelledOptions({ point: 'point: 1,234.5', comma: 'comma: 1.234,5' }),
        AUTOMATIC,
      ),
      dateOrder: this.choice(
        'date_order',
        'Dates (--date-order)',
        'order',
        labelledOptions({ dmy: 'dmy: day first', mdy: 'mdy: month first' }),
        AUTOMATIC,
      ),
      timeZone: this.choice(
        'time_zone',
        'Times (--time-zone)',
        'rule',
        labelledOptions({ utc: 'utc: in UTC', keep: 'keep: local' }),
      ),
      quotes: this.choice(
        'quotes',
        'Quotes (--quotes)',
        'kind of quotes',
        labelledOptions({ none: 'none: plain text' }),
        'double',
      ),
      encoding: this.text('encoding', 'Encoding (--encoding)', AUTOMATIC, z.string().trim().max(40)),
      headerLine: this.number('header_line', 'Header line (--header-line)', /^\d{0,6}$/),
      headerRows:
        Number(
          this.choice('header_rows', 'Header rows (--header-rows)', 'count', plainOptions([1, 2]), AUTOMATIC),
        ) || undefined,
      member: this.text('member', 'Sheet or zipped file (--member)', AUTOMATIC, z.string().max(500)),
      missing: itemsIn(this.text('missing', 'Missing marks (--missing)', '<5; -999', z.string().max(100))),
      strict: this.check('strict', 'Refuse broken rows (--strict)'),
      types: this.types(),
    };
    this.section('Columns for the dashboard');
    const choices = plainOptions([NO_COLUMN, ...(known?.columns ?? [])]);
    const roles = Object.entries(ROLES).flatMap(([role, label]) => {
      const name = known
        ? this.choice(`column_${role}`, label, 'column', choices, AUTOMATIC)
        : this.text(`column_${role}`, label, AUTOMATIC);
      return name ? [[role, name === NO_COLUMN ? '' : name]] : [];
    });
    const year =
      known || given.has(ONE_YEAR)
        ? this.number(ONE_YEAR, 'Year of all rows', /^(\d{4})?$/, 'none')
        : undefined;
    if (year) roles.push(['year', String(year)]);
    const mapping = {
      columns: roles.length > 0 ? Object.fromEntries(roles) : undefined,
      ...figures,
      plain: this.check('plain', 'Only a plain table (--plain)'),
    };
    if (known ? known.uploads.length > 0 : given.has('join')) this.join = this.joined(known?.uploads);
    // The default is not stored.
    if (options.timeZone === 'utc') options.timeZone = '';
    this.settings = { options: withoutEmpty(options) as Settings['options'], mapping: withoutEmpty(mapping) };
  }

  static of({ options, mapping }: Settings, known: KnownOptions): SettingsForm {
    const { dateOrder, headerLine, headerRows, timeZone, types = [], ...sameNames } = options;
    const typed = FORCED_TYPES.map((type) => [
      `type_${type}`,
      types.flatMap((one) => (one.type === type ? one.column : [])).join('; '),
    ]);
    const roles = Object.entries(mapping.columns ?? {}).map(([role, name]) => [
      role === 'year' && /^\d{4}$/.test(name) && !known.columns.includes(name) ? ONE_YEAR : `column_${role}`,
      name || NO_COLUMN,
    ]);
    const measures = known.files.map((file) => [
      known.files.length > 1 ? MEASURE_OF + file : 'measure',
      statedMeasure(mapping, file),
    ]);
    const fields = {
      ...sameNames,
      missing: options.missing?.join('; '),
      date_order: dateOrder,
      header_line: headerLine,
      header_rows: headerRows,
      time_zone: timeZone,
      ...Object.fromEntries(typed),
      rate_per: mapping.ratePer,
      counts_in: mapping.countsIn,
      figures: mapping.figures,
      causes: mapping.causes,
      ...Object.fromEntries(measures),
      plain: mapping.plain,
      ...Object.fromEntries(roles),
    };
    return new SettingsForm(new URLSearchParams(withoutEmpty(fields)), known);
  }

  private figures(given: URLSearchParams, known?: KnownOptions): Mapping {
    this.section('What the figures are');
    const files =
      known?.files ??
      [...new Set(given.keys())].flatMap((name) =>
        name.startsWith(MEASURE_OF) ? name.slice(MEASURE_OF.length) : [],
      );
    const ofEach = (known && files.length === 1 ? [] : files).map((file) => [
      file,
      this.measure(MEASURE_OF + file, `The values in ${file} are`),
    ]);
    const measures = withoutEmpty(Object.fromEntries(ofEach));
    const forAll = !known || files.length === 1;
    // A program may have stored a multiple that the list does not offer.
    const multiple = /^[1-9]\d{0,8}$/.exec(given.get('counts_in') ?? '')?.[0];
    const unusual = multiple && !MULTIPLES.some(({ value }) => value === multiple) ? [multiple] : [];
    const label = known ? MEASURE_LABEL : 'The values in every file are';
    const none = known ? AUTOMATIC : 'automatic, or asked for each file';
    return {
      measure: forAll ? this.measure('measure', `${label} (--measure)`, none) : undefined,
      measures: Object.keys(measures).length > 0 ? measures : undefined,
      countsIn:
        Number(
          this.choice(
            'counts_in',
            'Counts are in (--counts-in)',
            'multiple',
            [...MULTIPLES, ...plainOptions(unusual)],
            AUTOMATIC,
          ),
        ) || undefined,
      ratePer: this.number('rate_per', 'Rates are per (--rate-per)', /^([1-9]\d{0,8})?$/),
      figures: this.choice<NonNullable<Mapping['figures']>>(
        'figures',
        'Kind of figures (--figures)',
        'kind',
        plainOptions(['counted', 'estimated']),
        AUTOMATIC,
      ),
      causes: this.choice<NonNullable<Mapping['causes']>>(
        'causes',
        'The causes are (--causes)',
        'answer',
        labelledOptions({ complete: 'complete: each death once', partial: 'partial: some, or overlapping' }),
        'not stated',
      ),
    };
  }

  private measure(name: string, label: string, none = AUTOMATIC): Mapping['measure'] {
    return (
      this.choice<NonNullable<Mapping['measure']>>(name, label, 'measure', VALUE_KINDS, none) || undefined
    );
  }

  private joined(uploads?: Option[]): Join | undefined {
    this.section('Add the files of another upload');
    const id = uploads
      ? this.choice('join', 'Read it together with', 'upload', uploads, 'no other upload')
      : this.text('join', 'Read it together with');
    const measure = this.measure('join_measure', 'Whose values are');
    return id ? { id, measure } : undefined;
  }

  private types(): Settings['options']['types'] {
    this.section('Column types (--type)');
    const types = FORCED_TYPES.flatMap((type) => {
      const { label, hint } = TYPE_FIELDS[type];
      const list = this.text(`type_${type}`, label, hint, z.string().max(500));
      return (itemsIn(list) ?? []).map((column) => ({ column, type }));
    });
    return types.length > 0 ? types : undefined;
  }

  private number(name: string, label: string, pattern: RegExp, hint = AUTOMATIC): number | undefined {
    const text = this.text(name, label, hint, z.string().trim().regex(pattern, 'Give a whole number.'));
    return text ? Number(text) : undefined;
  }
}
