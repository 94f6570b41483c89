import * as z from 'zod';
import { Fault } from '../errors.ts';
import { choiceField, type Field, type Option } from './field.ts';
import { type Control, type Fields, type Problem, readForm, type Section } from './form.ts';

export const MAX_REPEATS = 12;
/** Past this a list is typed into. A hundred controls, each with its own copy, would be a page of many megabytes. */
const MAX_SELECT_OPTIONS = 300;
/** Each guess at what was meant goes through a whole list. */
const MAX_GUESSES = 3;

const namesOf = (stem: string): string[] =>
  Array.from({ length: MAX_REPEATS }, (_, index) => `${stem}${index + 1}`);

/** Reads a form whose later fields depend on its earlier ones, and lays out its controls as it goes. */
export class FormReader {
  readonly sections: Section[] = [];
  readonly fields: Fields = {};
  readonly problems: Problem[] = [];
  /** The parameters that were given, in one spelling. */
  readonly params: Record<string, string> = {};

  constructor(private readonly given: URLSearchParams) {}

  section(title: string): void {
    this.sections.push({ title, used: false, rows: [[]] });
  }

  row(): void {
    const { rows } = this.sections.at(-1)!;
    if (rows.at(-1)!.length > 0) rows.push([]);
  }

  /** Reads `STEM1`, `STEM2` and so on, each as a row, and ends with an empty row for the next. */
  repeat(stem: string, read: (name: string) => void): void {
    const names = namesOf(stem);
    for (const name of [
      ...names.filter((one) => this.given.get(one)),
      ...names.filter((one) => !this.given.get(one)).slice(0, 1),
    ]) {
      this.row();
      read(name);
    }
    const numberOf = (name: string): number => (name.startsWith(stem) ? Number(name.slice(stem.length)) : 0);
    if ([...this.given.keys()].some((name) => numberOf(name) > MAX_REPEATS))
      this.problems.push({ name: stem, message: `${stem}: The limit is ${MAX_REPEATS} of these.` });
  }

  hasAny(stem: string): boolean {
    return namesOf(stem).some((name) => this.given.get(name));
  }

  /** With `none`, the choice may be left empty, and that is its label. */
  choice<T extends string = string>(
    name: string,
    label: string,
    noun: string,
    options: Option[],
    none?: string,
  ): T {
    const all = none === undefined ? options : [{ value: '', label: none }].concat(options);
    const terse = this.problems.length >= MAX_GUESSES;
    const field = choiceField({ label, noun, options: all, fallback: all[0]!.value, terse });
    if (options.length <= MAX_SELECT_OPTIONS) return this.read(name, field, all) as T;
    return this.read(name, field, 'text', all[0]!.label, options) as T;
  }

  text(name: string, label: string, hint?: string, schema: z.ZodType<string, string> = z.string()): string {
    return this.read(name, { label, schema, fallback: '', options: [] }, 'text', hint);
  }

  /** Reads a field that may be given several times. It has a line for each value, and an empty one for the next. */
  repeated(
    name: string,
    label: string,
    hint: string | undefined,
    schema: z.ZodType<string, string>,
  ): string[] {
    const values = this.given.getAll(name).filter((value) => value.trim());
    const section = this.sections.at(-1)!;
    this.fields[name] = { label, schema, fallback: '', options: [], repeats: true };
    const complaint = values.map((value) => schema.safeParse(value).error?.issues[0]?.message).find(Boolean);
    if (complaint) this.problems.push({ name, message: `${name}: ${complaint}` });
    section.used ||= values.length > 0;
    const controls = [...values, ''].map(
      (value, at): Control => ({
        id: at > 0 ? `field-${name}-${at}` : undefined,
        name,
        label,
        options: 'text',
        hint,
        value,
      }),
    );
    section.rows.at(-1)!.push(...controls);
    return complaint ? [] : values;
  }

  count(name: string, label: string): number | undefined {
    const text = this.text(
      name,
      label,
      undefined,
      z.string().regex(/^([1-9]\d{0,8})?$/, 'Give a whole number from 1 up.'),
    );
    return text ? Number(text) : undefined;
  }

  check(name: string, label: string): boolean {
    const schema = z
      .enum(['', '0', '1', 'on', 'true', 'false'], 'Give 1 or 0.')
      .transform((text) => (['1', 'on', 'true'].includes(text) ? '1' : ''));
    return this.read(name, { label, schema, fallback: '', options: [] }, 'check') === '1';
  }

  /** Lays a fault at a field. A row that already has a problem is passed over. */
  attempt(name: string, work: () => void): void {
    if (this.problems.some((problem) => problem.name.startsWith(name))) return;
    try {
      work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.problems.push({ name, message: `${name}: ${error.message}` });
    }
  }

  private read(
    name: string,
    field: Field<string>,
    options: Control['options'],
    hint?: string,
    suggestions?: Option[],
  ): string {
    const { values, problems } = readForm({ [name]: field }, this.given);
    const value = values[name]!;
    const section = this.sections.at(-1)!;
    this.fields[name] = field;
    this.problems.push(...problems);
    if (value !== field.fallback) this.params[name] = value;
    section.used ||= value !== field.fallback || problems.length > 0;
    section.rows.at(-1)!.push({
      name,
      label: field.label,
      options,
      hint,
      suggestions,
      value: options === 'text' ? (this.given.get(name) ?? '') : value,
    });
    return value;
  }
}
