import { listed } from '../../format.ts';
import type { Control, Section } from '../../page/form.ts';
import { MEASURE_LABEL, NO_COLUMN, ONE_YEAR, type SettingsForm } from './settings-form.ts';

/** One line of a message on why a file could not be read, with the fields that answer it. */
export interface Question {
  text: string;
  controls: Control[];
}

/** Matches a flag and its value. Quoted text comes from the file, and is matched only so that no flag is found in it. */
const FLAG_WITH_VALUE =
  /--type "([^"]*)=(\w+)"|"[^"]*"|(?<=^|[\s(])--([a-z-]+)(?: (\w+=\w*(?:,? (?:or |and )?(?:--column )?\w+=\w*)*|\S+=[\w|]+|[\w|-]+))?/g;
const PLACEHOLDER = /^[A-Z]+$|[|=]/;

const withoutFlag = (label: string): string => label.replace(/ \(--[a-z-]+\)$/, '');
const controlsOf = ({ sections }: SettingsForm): Control[] => sections.flatMap(({ rows }) => rows.flat());

/** A message that names flags, reworded to name the form's fields, and those fields. */
export function inFormWords(message: string, form: SettingsForm): Question {
  const [all, controls] = [controlsOf(form), new Set<Control>()];
  const take = (wanted: (name: string) => boolean): Control[] => {
    const found = all.filter(({ name }) => wanted(name));
    for (const control of found) controls.add(control);
    return found;
  };
  const labelOf = (field: string): string | undefined => {
    const [control] = take((name) => name === field || name.startsWith(`${field}:`));
    return control && (field === 'measure' ? MEASURE_LABEL : withoutFlag(control.label));
  };
  const roleWords = (pairs: string): string => {
    if (/^year=\d+$/.test(pairs)) return `“${labelOf(ONE_YEAR)}”`;
    const roles = [...pairs.matchAll(/(\w+)=(\w*)/g)];
    if (roles.length === 0 || roles.some(([, role]) => !labelOf(`column_${role}`))) {
      take((name) => name.startsWith('column_'));
      return `the fields for columns${roles.length === 0 && pairs ? ` ${pairs}` : ''}`;
    }
    const fields = roles.map(
      ([, role, column]) => `“${labelOf(`column_${role}`)}${column ? '' : `: ${NO_COLUMN}`}”`,
    );
    return pairs.includes(' or ') ? fields.join(' or ') : listed(fields);
  };

  const text = message.replace(FLAG_WITH_VALUE, (whole, column, type, flag?: string, next = '') => {
    if (type) return `"${column}" under “${labelOf(`type_${type}`)}”`;
    if (flag === 'column') return roleWords(next);
    const field = flag?.replaceAll('-', '_');
    const label = field && labelOf(field);
    if (!label) return whole;
    if (!next || PLACEHOLDER.test(next)) return `“${label}”`;
    const { options } = all.find(({ name }) => name.split(':')[0] === field)!;
    const option = Array.isArray(options) ? options.find(({ value }) => value === next) : undefined;
    return option || /\d/.test(next)
      ? `“${label}: ${option?.label.replace(/:.*/, '') ?? next}”`
      : `“${label}” ${next}`;
  });
  return { text: text.replace(/,? or on the data set's page/g, ''), controls: [...controls] };
}

/** A question is a line of the message. Each field is shown once: at the first question that names it, or else in its section. */
export function withQuestions(
  form: SettingsForm,
  message = '',
  asksToJoin?: string,
): { questions: Question[]; sections: Section[] } {
  const asked = message
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => inFormWords(line.trim(), form));
  if (asksToJoin)
    asked.push({
      text: asksToJoin,
      controls: controlsOf(form).filter(({ name }) => name.startsWith('join')),
    });
  const shown = new Set<Control>();
  const firstShowing = (controls: Control[]): Control[] =>
    controls
      .filter((control) => !shown.has(control) && shown.add(control))
      .map((control) => ({ ...control, label: withoutFlag(control.label) }));
  const questions = asked.map(({ text, controls }) => ({ text, controls: firstShowing(controls) }));
  const sections = form.sections
    .map(({ title, used, rows }) => ({ title: withoutFlag(title), used, rows: rows.map(firstShowing) }))
    .filter(({ rows }) => rows.flat().length > 0);
  return { questions, sections };
}
