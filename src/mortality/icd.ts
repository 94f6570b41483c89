// Codes of ICD-10, and the ranges of them that the names of causes carry.
import { sort } from 'd3-array';

/** A code is a number that keeps the order of the classification: A00.0 is 0, and B01.2 is 1012. `to` is not in it. */
export interface CodeRange {
  from: number;
  to: number;
}

/** The codes that a cause takes. A remainder takes only some of them, and so has no other cause within it. */
export interface CodeSet {
  ranges: CodeRange[];
  isRemainder?: boolean;
}

/** Files pad a code of three characters with X or a dash, and may mark one with a dagger or a star. */
const CODE = /^\*?([A-Z])(\d\d)(?:[.,]?(?:(\d)[\dA-Z]{0,3}|[X-]{1,2})?)[*†+]?$/;

/** The codes that a code stands for: ten for `I21`, and one for `I21.9` or `i219`. */
export function codeRange(text: string): CodeRange | undefined {
  const [, letter, category, decimal] = CODE.exec(text.replaceAll(' ', '').toUpperCase()) ?? [];
  if (!letter) return undefined;
  const from = 1000 * (letter.charCodeAt(0) - 65) + 10 * Number(category) + Number(decimal ?? 0);
  return { from, to: from + (decimal ? 1 : 10) };
}

/** Eurostat writes a letter alone for all its codes. */
function endOfRange(text: string): CodeRange | undefined {
  const from = 1000 * (text.charCodeAt(0) - 65);
  return /^[A-Z]$/.test(text) ? { from, to: from + 1000 } : codeRange(text);
}

/** Reads a list such as `I00-I09, I11, I13`. Neighbours are joined, so that a range across two of them lies within. */
export function parseRanges(list: string): CodeRange[] {
  const given = list.split(/[,;_&]|\band\b/).flatMap((item) => {
    const ends = item.split(/[-–]/).map((end) => endOfRange(end.trim()));
    return ends.length <= 2 && ends.every(Boolean) ? { from: ends[0]!.from, to: ends.at(-1)!.to } : [];
  });
  const joined: CodeRange[] = [];
  for (const range of sort(given, ({ from }) => from)) {
    const last = joined.at(-1);
    if (last && range.from <= last.to) last.to = Math.max(last.to, range.to);
    else if (range.from < range.to) joined.push(range);
  }
  return joined;
}

const ONE = String.raw`\*?[A-Z]\d\d(?:\.?\d)?`;
const LIST = String.raw`${ONE}(?:\s*(?:[-–,;&]|and)\s*${ONE})*`;
const IN_BRACKETS = new RegExp(String.raw`[([]([^()[\]]*?)(?<![\w.])(${LIST})(?!\w)([^()[\]]*)[)\]]`);
const AT_AN_END = new RegExp(String.raw`^(${LIST})(?!\w)|\s(${LIST})$`);
const EUROSTAT = /^([A-Z](?:\d{2,3})?(?:[-_][A-Z](?:\d{2,3})?)*)(_OTH)?(?::|$)/;
const REMAINDER = /remainder|rest of|residual|other|except|excl|without/i;

/** The CDC's weekly files name this sum, and give no codes for it. */
const NATURAL_CAUSES = { name: /^natural causes?$/i, codes: 'A00-R99,U04-U85' };

/** The codes in the name of a cause, such as `Pneumonia (J12-J18)`, `C16 Stomach` or Eurostat's `C33_C34`. */
export function codesIn(name: string): CodeSet | undefined {
  const [, before = '', bracketed, after = ''] = IN_BRACKETS.exec(name) ?? [];
  const [, eurostat, others] = EUROSTAT.exec(name) ?? [];
  const [, leading, trailing] = AT_AN_END.exec(name) ?? [];
  const list = bracketed ?? eurostat ?? leading ?? trailing;
  const ranges = parseRanges(list ?? (NATURAL_CAUSES.name.test(name) ? NATURAL_CAUSES.codes : ''));
  return ranges.length > 0
    ? { ranges, isRemainder: Boolean(others) || REMAINDER.test(before + after) }
    : undefined;
}

/** The one code in a text such as `I21.9 Heart attack`. */
export function singleCodeIn(name: string): CodeRange | undefined {
  const [only, other] = codesIn(name)?.ranges ?? [];
  return only && !other && only.to - only.from <= 10 ? only : undefined;
}

export const liesWithin = (inner: CodeRange[], outer: CodeRange[]): boolean =>
  inner.every(({ from, to }) => outer.some((range) => range.from <= from && to <= range.to));

/** Symptoms and unknown causes, which say that the true cause was not found. */
export const ILL_DEFINED_CODES = 'R00-R99';
