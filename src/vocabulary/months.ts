import { range } from 'd3-array';
import { folded } from './labels.ts';

export const ENGLISH_MONTHS =
  'January February March April May June July August September October November December'.split(' ');

/** An abbreviation that fits two of these languages is read in the earlier one. */
export const LANGUAGES = ['en', 'de', 'fr', 'es', 'pt', 'it', 'nl'];

export function monthsIn(language: string): string[] {
  const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
  return range(12).map((month) => folded(format.format(Date.UTC(2000, month))));
}

let names: string[] | undefined;

/** The month, from 1, whose name or first three or more letters the label starts with. */
export function monthNamed(label: string): number | undefined {
  names ??= LANGUAGES.flatMap(monthsIn);
  const word = /^[a-z]{3,}/.exec(folded(label))?.[0];
  const index = word ? names.findIndex((name) => name.startsWith(word)) : -1;
  return index < 0 ? undefined : (index % 12) + 1;
}
