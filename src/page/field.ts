import * as z from 'zod';
import { closest } from '../suggest.ts';

export interface Option {
  value: string;
  label: string;
}

export interface OptionGroup {
  label: string;
  options: Option[];
}

/**
 * How a list is shown. One of places can be typed into, and a `timeline` has a slider. A `chip` shows only its value,
 * with a link that names it in `remove`, and an `adder` makes another chip.
 */
export type Widget = 'place' | 'timeline' | 'chip' | 'adder';

/** Leaves a chip out where an empty value would stand for its default. */
export const NO_CHIP = 'none';

/** One parameter of a page: its check, its default and its control. */
export interface Field<T> {
  label: string;
  schema: z.ZodType<T, string>;
  /** What an absent or empty parameter stands for. */
  fallback: string;
  options: Option[];
  /** Further options, listed after those under headings. */
  groups?: OptionGroup[];
  /** It is a check box, and has no options. */
  check?: boolean;
  /** It is a date to pick or type, and has no options. */
  date?: boolean;
  /** It is a text to type, such as this, and has no options. */
  hint?: string;
  widget?: Widget;
  /** Released addresses could give it any value, so one that it cannot read is passed over. */
  lenient?: boolean;
  /** It may be given several times. */
  repeats?: boolean;
}

export interface ChoiceSpec {
  label: string;
  options: Option[];
  groups?: OptionGroup[];
  fallback: string;
  /** What one option is called in an error message. */
  noun: string;
  /** Finds the value that another spelling stands for. */
  resolve?(text: string): string | undefined;
  /** Says what would work in place of a refused text, where the list alone does not. */
  advise?(text: string): string | undefined;
  /** A refusal does not look for what was meant. */
  terse?: boolean;
}

const MAX_LISTED_OPTIONS = 12;

export const allOptions = ({ options, groups }: Pick<ChoiceSpec, 'options' | 'groups'>): Option[] =>
  groups ? options.concat(...groups.map((group) => group.options)) : options;

function refusal({ noun, terse, advise }: ChoiceSpec, options: Option[], text: string): string {
  const start = `There is no ${noun} "${text.slice(0, 80)}".`;
  if (terse) return start;
  const advice = advise?.(text);
  if (advice) return `${start} ${advice}`;
  const real = options.filter(({ value }) => value !== '');
  const guess = closest(text, real, ({ value, label }) => [value, label.replace(` (${value})`, '')]);
  const hint = guess && `Did you mean ${guess.label.includes(guess.value) ? guess.label : guess.value}?`;
  const few =
    real.length <= MAX_LISTED_OPTIONS && `Choose from ${real.map(({ value }) => value).join(', ')}.`;
  return [start, hint, few || (!hint && 'Choose one from the list.')].filter(Boolean).join(' ');
}

export function choiceField<T extends string = string>(spec: ChoiceSpec): Field<T> {
  const options = allOptions(spec);
  // A field is read once or twice, which would not repay an index of its options.
  const find = (text: string): string | undefined => {
    const loose = text.trim().toLowerCase();
    return (
      options.find(({ value }) => value === text) ??
      options.findLast(({ value }) => value.toLowerCase() === loose)
    )?.value;
  };
  const schema = z.string().transform((text, context) => {
    const value = find(text) ?? spec.resolve?.(text);
    if (value === undefined) context.addIssue(refusal(spec, options, text));
    return value as T;
  });
  const groups = spec.groups?.filter((group) => group.options.length > 0);
  return { label: spec.label, options: spec.options, groups, fallback: spec.fallback, schema };
}

export function plainOptions(values: readonly (string | number)[]): Option[] {
  return values.map((value) => ({ value: String(value), label: String(value) }));
}

export function labelledOptions(labels: Record<string, string>): Option[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}
