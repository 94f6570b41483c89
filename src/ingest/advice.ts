import { advice, type Message, setting } from '../advice.ts';
import { isNamedAsAge } from './column-names.ts';

/** A missing value may be marked by words, by signs, or by the `<5` that hides a small count. */
const MARK = /^(\P{N}*|(<=?|≤) ?[1-9]\d?)$/u;
/** These labels have no digits, and yet say something that is known. */
const LABEL = /\b(all|totals?|both|under|over|infants?|zero|nil)\b|^[-+]?(inf|infinity|∞)$/i;

/** `(42.1)`, `100+` and an age of `<1` are values, which `--missing` would drop. */
function mayMarkMissing(column: string, value: string): boolean {
  return MARK.test(value) && !LABEL.test(value) && !(/\d/.test(value) && isNamedAsAge(column));
}

/** Gives advice, without its full stop, on a cell that kept its column from being numbers or dates. */
export function adviceOn(column: string, value: string, wanted: 'number' | 'date'): Message {
  if (mayMarkMissing(column, value))
    return advice`If that marks a missing value, name it with ${setting('missing')}`;
  const example = wanted === 'date' ? 'a date such as 2024-01-31' : 'a plain number such as -1234.5';
  return `To use it as a ${wanted}, write it in the file as ${example}`;
}
