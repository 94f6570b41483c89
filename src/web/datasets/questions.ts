// A message names settings as data. Here they become the names of the page's fields, and links to them.
import { type Mention, type Message, withFlags } from '../../advice.ts';
import type { Control } from '../../page/form.ts';
import { ROLES, type Role } from '../../sources/recipe/roles.ts';
import { SETTINGS_BY_FLAG } from '../../sources/recipe/settings.ts';
import { fieldOf, MEASURE_OF } from './settings-form.ts';

/** A stretch of a message, which may name a field. */
export interface Phrase {
  text: string;
  /** The id of the field that it names. */
  target?: string;
}

/** A question, with the fields that answer it. */
export interface Question {
  phrases: Phrase[];
  controls: Control[];
}

/** The fields of a page. */
export interface PageFields {
  controls: Control[];
  /** The id of the choice above a column, or with `keep`, that of the choice among its values. */
  ofColumn?(column: string, keep: boolean): string | undefined;
}

/** These settings are answered in a part of the page, whose id this is. */
const PARTS: Record<string, string> = {
  column: 'columns',
  group: 'columns',
  across: 'columns',
  'sum-over': 'columns',
  'leave-out': 'columns',
  label: 'labels',
  where: 'rows',
};

function controlsFor({ flag, field }: Mention, { controls }: PageFields): Control[] {
  if (!field && Object.hasOwn(PARTS, flag)) return [];
  const name = field ?? fieldOf(flag);
  const prefix = { measure: MEASURE_OF, type: 'type_', every: 'every:' }[name];
  return controls.filter((control) => control.name === name || (prefix && control.name.startsWith(prefix)));
}

function phraseOf(mention: Mention, page: PageFields): Phrase {
  const { flag, value = '', field, role, column } = mention;
  const setting = SETTINGS_BY_FLAG.get(flag);
  if (!setting) return { text: withFlags([mention]) };
  const [control] = controlsFor(mention, page);
  const target = control
    ? `field-${control.name}`
    : (column !== undefined && page.ofColumn?.(column, flag === 'where')) || PARTS[flag];
  if (role)
    return { text: `“${ROLES[role as Role]}”${column === undefined ? ' above a column' : ''}`, target };
  if ((flag === 'column' || flag === 'across') && !field)
    return { text: column === undefined ? 'the choices above the columns' : 'the choice above it', target };
  const choice =
    setting.choices && Object.hasOwn(setting.choices, value) && setting.choices[value]!.split(':')[0];
  return { text: `“${(field && control?.label) || setting.label}${choice ? `: ${choice}` : ''}”`, target };
}

const phrasesOf = (message: Message, page: PageFields): Phrase[] =>
  [message].flat().map((part) => (typeof part === 'string' ? { text: part } : phraseOf(part, page)));

export const inFormWords = (message: Message, page: PageFields): string =>
  phrasesOf(message, page)
    .map(({ text }) => text)
    .join('');

/** Each field is shown once, at the first question that names it. */
export function questionsOf(messages: Message[], page: PageFields): Question[] {
  const shown = new Set<Control>();
  return messages.map((message) => ({
    phrases: phrasesOf(message, page),
    controls: [message]
      .flat()
      .flatMap((part) => (typeof part === 'string' ? [] : controlsFor(part, page)))
      .filter((control) => !shown.has(control) && shown.add(control)),
  }));
}
