// Which of a page's controls are chips, and which a phone folds away behind a summary.
import { allOptions, NO_CHIP } from '../page/field.ts';
import { type Control, type LinkParams, queryString } from '../page/form.ts';

interface ControlLayout {
  /** `removal` is the address of the page without that chip. A page's only chip has none. */
  chips: { label: string; removal?: string }[];
  /** Every slot for a chip is taken, so the controls that add one are left out. */
  isFull: boolean;
  /** The chips' values, and the carried choices that have no control. */
  hidden: [name: string, value: string | number][];
  controls: Control[];
  /** The controls that a phone shows only when asked. */
  folded: Control[];
  summary: string;
}

/** The label of a control's value, without the code that follows a country's name. */
function chosenLabel({ options, groups, value }: Control): string | undefined {
  if (typeof options === 'string') return value;
  const chosen = allOptions({ options, groups }).find((option) => option.value === value);
  return chosen?.label.replace(` (${value})`, '');
}

const addsChip = ({ name }: Control): boolean => /^add(_|$)/.test(name);

function inBrief(control: Control): string {
  if (control.options === 'check') return control.value && control.label;
  const label = addsChip(control) ? '' : (chosenLabel(control) ?? '');
  // One word or a small number, such as "Both" or "30", does not say what was chosen.
  return /^(\p{L}+|\d{1,3})$/u.test(label) ? `${control.label}: ${label}` : label;
}

function summaryOf(folded: Control[]): string {
  const parts = folded.map((control) => ({
    text: inBrief(control),
    endsSpan: /(^|_)to$/.test(control.name),
  }));
  return parts
    .filter(({ text }) => text)
    .map(({ text, endsSpan }, index) => (index === 0 ? '' : endsSpan ? ' to ' : ' · ') + text)
    .join('');
}

/** The control that stays in view: that of the place, or else of the year, or else the first. */
function mainControl(controls: Control[]): Control | undefined {
  const [first] = controls;
  return first?.widget ? first : (controls.find(({ widget }) => widget === 'timeline') ?? first);
}

export function layOutControls(
  all: Control[],
  carried: LinkParams,
  { route, aliases }: { route: string; aliases?: Record<string, string> },
): ControlLayout {
  const slots = all.filter(({ widget }) => widget === 'chip');
  const filled = slots.filter(({ value }) => value !== '');
  const labels = new Map(
    filled.filter(({ value }) => value !== NO_CHIP).map((slot) => [slot.value, chosenLabel(slot)!]),
  );
  const isFull = slots.length > 0 && labels.size === slots.length;
  const controls = all.filter((control) => !slots.includes(control) && !(isFull && addsChip(control)));
  const hidden = [
    ...filled.map(({ name, value }) => [name, value]),
    ...Object.entries(carried).filter(
      ([name, value]) => value != null && !all.some((control) => control.name === (aliases?.[name] ?? name)),
    ),
  ] as ControlLayout['hidden'];
  const kept = controls.filter((control) => !addsChip(control)).map(({ name, value }) => [name, value]);
  const params = Object.fromEntries([...hidden, ...kept]);
  const main = isFull ? undefined : mainControl(controls);
  // The summary takes as much room as one control, so folding a single control would save nothing.
  const folded = controls.length > 2 ? controls.filter((control) => control !== main) : [];
  return {
    chips: [...labels].map(([remove, label]) => ({
      label,
      removal: labels.size > 1 ? route + queryString({ ...params, remove }) : undefined,
    })),
    isFull,
    hidden,
    controls,
    folded,
    summary: summaryOf(folded),
  };
}
