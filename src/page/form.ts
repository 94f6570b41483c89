import { allOptions, type Field, type Option, type OptionGroup, type Widget } from './field.ts';

export type Fields = Record<string, Field<unknown>>;
export type Values<F extends Fields> = { [Name in keyof F]: F[Name] extends Field<infer T> ? T : never };

export interface Problem {
  name: string;
  message: string;
  link?: { label: string; href: string };
}

export interface Control {
  /** A control whose name is repeated, or holds a user's text, has an id of its own. */
  id?: string;
  name: string;
  label: string;
  value: string;
  /** A list to choose from, or else a line of text, a date or a check box. */
  options: Option[] | 'text' | 'date' | 'check';
  groups?: OptionGroup[];
  widget?: Widget;
  hint?: string;
  /** What a line of text offers as it is typed. */
  suggestions?: Option[];
}

/** A part of a long form. */
export interface Section {
  title: string;
  /** Whether anything is set in it. */
  used: boolean;
  rows: Control[][];
}

export interface ReadForm<F extends Fields> {
  values: Values<F>;
  problems: Problem[];
}

/** A bad parameter is reported and takes its default, so that the form can still be shown with the other choices. */
export function readForm<F extends Fields>(fields: F, params: URLSearchParams): ReadForm<F> {
  const values: Record<string, unknown> = {};
  const problems: Problem[] = [];
  for (const [name, { schema, fallback, lenient }] of Object.entries(fields)) {
    const given = [...new Set(params.getAll(name))];
    const parsed = schema.safeParse(given[0] || fallback);
    const complaint = given.length > 1 ? 'It is given more than once.' : parsed.error?.issues[0]?.message;
    if (complaint && !lenient) problems.push({ name, message: `${name}: ${complaint}` });
    values[name] = parsed.success ? parsed.data : schema.parse(fallback);
  }
  return { values: values as Values<F>, problems };
}

/** In the order of `names`, but with a slider and check boxes last. */
export function controlsFor(fields: Fields, values: Record<string, unknown>, names: string[]): Control[] {
  const isLast = (name: string): number => Number(fields[name]!.check || fields[name]!.widget === 'timeline');
  return names
    .toSorted((a, b) => isLast(a) - isLast(b))
    .map((name) => {
      const { label, options, groups, check, date, hint, widget } = fields[name]!;
      const value = String(values[name] ?? '');
      if (check || date) return { name, label, value, options: check ? 'check' : 'date' };
      if (hint) return { name, label, value, hint, options: 'text' };
      // An address may hold a valid value that the list does not offer, such as top=7.
      const offered = allOptions({ options, groups }).some((option) => option.value === value);
      return {
        name,
        label,
        value,
        groups,
        widget,
        options: offered ? options : [...options, { value, label: value }],
      };
    });
}

export type LinkParams = Record<string, string | number | null | undefined>;

const encoded = (text: string): string =>
  /^[\w-]*$/.test(text) ? text : encodeURIComponent(text.toWellFormed()).replaceAll('%20', '+');

/** It is built without URLSearchParams, because a page makes hundreds of links and that takes five times as long. */
export function queryString(params: LinkParams): string {
  let query = '';
  for (const name in params) {
    const value = params[name];
    if (value != null && value !== '') query += `${query ? '&' : '?'}${name}=${encoded(String(value))}`;
  }
  return query;
}
