// The user's own rows with a choice above each column, and the fields for their labels.
import { groups } from 'd3-array';
import { labelledOptions, type Option, type OptionGroup, plainOptions } from '../../page/field.ts';
import type { Control } from '../../page/form.ts';
import type { Outline, OutlinedColumn, OutlinedLabel } from '../../sources/guess/outline.ts';
import type { Mapping } from '../../sources/recipe/mapping.ts';
import {
  ACROSS_ROLES,
  EVERY_ROLES,
  type EveryRole,
  type LabelRole,
  OTHER_USES,
  ROLES,
  type Use,
} from '../../sources/recipe/roles.ts';
import { headerOf } from '../../sources/recipe/said.ts';
import { everyField, keepField, labelField, useField } from './answers.ts';

const USE_NAMES = {
  ...ROLES,
  ...OTHER_USES,
  ...Object.fromEntries(ACROSS_ROLES.map((role) => [`across_${role}`, `One ${role}`])),
} as Record<Use, string>;

const optionsFor = (uses: Use[]): Option[] => uses.map((value) => ({ value, label: USE_NAMES[value] }));

const USE_GROUPS: OptionGroup[] = [
  {
    label: 'It says who',
    options: optionsFor(['place', 'code', 'age', 'birth_date', 'sex', 'cause', 'group']),
  },
  {
    label: 'It says when',
    options: optionsFor(['year', 'date', 'quarter', 'month', 'week', 'day', 'period_unit']),
  },
  { label: 'It holds figures', options: optionsFor(['deaths', 'rate', 'population', 'standardized']) },
  {
    label: 'It holds the figures of',
    options: optionsFor([...ACROSS_ROLES.map((role) => `across_${role}` as const), 'heading']),
  },
  { label: 'Or else', options: optionsFor(['sum', 'subtitle', 'none']) },
];

const SEXES = labelledOptions({
  Male: 'Male',
  Female: 'Female',
  Both: 'Both sexes',
  Other: 'Other',
  Unknown: 'Unknown',
});
const HINTS: Partial<Record<LabelRole, string>> = {
  age: '0-64, 80+ or All ages',
  year: '2019 or 2017-2019',
  place: "its shape's name",
};
/** Further labels that a recipe states are kept as they are. */
const MAX_STATED_LABELS = 200;

interface SheetColumn extends OutlinedColumn {
  /** Its use in words. */
  said: string;
  isNumber: boolean;
  choice?: Control;
}

export interface Sheet extends Omit<Outline, 'columns'> {
  /** The further files that have its header. */
  alike: string[];
  columns: SheetColumn[];
}

/** The fields as they were sent, or as they are stored. A reader who may change nothing gets none. */
export interface Answering {
  sent: URLSearchParams;
  /** The user wants to choose the columns of a publisher's file too. */
  describesAll: boolean;
}

export function sheetsOf(outlines: Outline[], answering?: Answering): Sheet[] {
  const alike = groups(outlines, (outline) => headerOf({ table: outline }));
  return alike.map(([, [outline, ...others]], at) => {
    const { file, layout, rows } = outline!;
    const columns = outline!.columns.map((column, position): SheetColumn => {
      const name = useField(column.name, alike.length > 1 ? file : undefined);
      // Files with one header may hold different things under a name such as `Value`.
      const use = (column.heading?.length === 0 && others.length === 0 && column.measure) || column.use;
      const isChosen = answering && (!layout || answering.describesAll);
      const value = answering?.sent.get(name) ?? (layout ? '' : use);
      const options = layout ? [{ value: '', label: 'Guess' }] : [];
      return {
        ...column,
        said: layout ? '' : USE_NAMES[use],
        isNumber: rows.some(({ cells }) => typeof cells[position] === 'number'),
        choice: isChosen
          ? { id: `use-${at}-${position}`, name, label: column.name, value, options, groups: USE_GROUPS }
          : undefined,
      };
    });
    return { ...outline!, columns, alike: others.map((other) => other.file) };
  });
}

/** A choice among the values of each column that divides the rows. */
export function keepControls(outlines: Outline[]): Control[] {
  const dividing = new Map(
    outlines
      .flatMap(({ columns }) => columns)
      .flatMap(({ name, values }) => (values ? [[name, values]] : [])),
  );
  return [...dividing].map(([column, values], at) => ({
    id: `keep-${at}`,
    name: keepField(column),
    label: column,
    value: '',
    options: [{ value: '', label: 'every value' }, ...plainOptions(values)],
  }));
}

const EVERY_HINTS: Record<EveryRole, string> = {
  place: 'such as Chile',
  year: 'such as 2020',
  age: 'All ages',
  sex: 'Both',
  cause: 'All causes',
};

/** A field for each of place, year, age, sex and cause that some file has no column for. */
export function everyControls(outlines: Outline[], sent: URLSearchParams): Control[] {
  const isIn = (role: EveryRole, { columns, layout }: Outline): boolean =>
    Boolean(layout) ||
    columns.some(
      ({ use }) => use === role || use === `across_${role}` || (role === 'place' && use === 'code'),
    );
  return EVERY_ROLES.filter(
    (role) => sent.get(everyField(role)) || !outlines.every((outline) => isIn(role, outline)),
  ).map((role) => ({
    name: everyField(role),
    label: `${ROLES[role]} of all rows`,
    value: sent.get(everyField(role)) ?? '',
    hint: outlines.map(({ every }) => every?.[role]).find(Boolean) ?? EVERY_HINTS[role],
    options: 'text',
  }));
}

export interface LabelFields {
  title: string;
  controls: Control[];
}

function labelControl({ role, label, meaning, isOpen }: OutlinedLabel, value: string, at: number): Control {
  const hint = isOpen ? HINTS[role] : (meaning ?? label);
  const unusual = value && !SEXES.some((sex) => sex.value === value) ? plainOptions([value]) : [];
  return {
    id: `label-${at}`,
    name: labelField(role, label),
    label: label || 'An empty cell',
    value,
    hint,
    options:
      role === 'sex' ? [{ value: '', label: isOpen ? 'Choose' : hint! }, ...SEXES, ...unusual] : 'text',
  };
}

/** The labels that need a meaning or were given one, and then the others. A guessed meaning is only shown. */
export function labelFields(
  outlines: Outline[],
  { labels: stated = [] }: Mapping,
  sent: URLSearchParams,
  unmatched: string[] = [],
): Record<'asked' | 'others', LabelFields[]> {
  const stored = new Map(stated.map(({ role, from, to }) => [labelField(role, from), to]));
  const all = [
    ...stated.slice(0, MAX_STATED_LABELS).map(({ role, from }): OutlinedLabel => ({ role, label: from })),
    ...outlines.flatMap(({ labels }) => labels),
    // A place that has been given another name is mended in the field of its own label.
    ...unmatched
      .filter((name) => !stated.some(({ role, to }) => role === 'place' && to === name))
      .slice(0, MAX_STATED_LABELS)
      .map((label): OutlinedLabel => ({ role: 'place', label, isOpen: true })),
  ];
  const fields = [...new Map(all.map((one) => [labelField(one.role, one.label), one]))].map(
    ([name, one], at) => {
      const value = sent.get(name) ?? stored.get(name) ?? '';
      return { role: one.role, isAsked: Boolean(one.isOpen || value), control: labelControl(one, value, at) };
    },
  );
  const byRole = (isAsked: boolean): LabelFields[] =>
    groups(
      fields.filter((one) => one.isAsked === isAsked),
      ({ role }) => role,
    ).map(([role, own]) => ({
      title: USE_NAMES[role],
      controls: own.map(({ control }) => control),
    }));
  return { asked: byRole(true), others: byRole(false) };
}
