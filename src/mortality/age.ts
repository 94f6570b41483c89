import { ageInEnglish } from '../vocabulary/ages.ts';

/** From `from` up to, but without, `to`, in years. An open band ends at Infinity. */
export interface AgeBand {
  from: number;
  to: number;
}

export interface AgeGroup extends AgeBand {
  label: string;
}

export const ALL_AGES = 'All ages';

/** From here on, an age may have nobody in it. */
export const OLDEST_AGES = 90;

const DAYS = 365;
const OPEN = Number.POSITIVE_INFINITY;

const NAMED: [RegExp, AgeBand][] = [
  [/^(all( ages?)?|total|both|all age groups|all ages combined)$/, { from: 0, to: OPEN }],
  [/^early neonatal$/, { from: 0, to: 7 / DAYS }],
  [/^late neonatal$/, { from: 7 / DAYS, to: 28 / DAYS }],
  [/^neonatal$/, { from: 0, to: 28 / DAYS }],
  [/^post[ -]?neonatal$/, { from: 28 / DAYS, to: 1 }],
  [/^infants?$/, { from: 0, to: 1 }],
];

const UNIT = '(days?|months?|years?|yrs?|y)?';
const RANGE = new RegExp(`^(\\d+) ?${UNIT} ?(?:-|to|_) ?(<|under|less than)? ?(\\d+) ?${UNIT}$`);
const UNDER = new RegExp(`^(?:<|under|less than|below|lt) ?(\\d+) ?${UNIT}$`);
const OVER = new RegExp(
  `^(>=|≥|ge)? ?(\\d+) ?${UNIT} ?(\\+|plus|(?:and|or|&) (?:over|older|above|more|up))? ?${UNIT}$`,
);

function inYears(count: number, unit: string | undefined): number {
  if (unit?.startsWith('day')) return count / DAYS;
  // GBD's "1-5 months" starts where its neonatal bands end, at 28 days.
  if (unit?.startsWith('month')) return count === 1 ? 28 / DAYS : count / 12;
  return count;
}

/** The ages that a label covers: `<1 year`, `[1-4]`, `5 to 9`, `95 plus`, `Post Neonatal`, `110+`. */
export function parseAge(label: string): AgeBand | undefined {
  const text = ageInEnglish(label.replace(/[‐-―−]/g, '-'))
    .replace(/^\s*\[(\d+), ?(\d+|inf)\)\s*$/, (_, from, to) => (to === 'inf' ? `${from}+` : `${from}-<${to}`))
    .replace(/^\s*\[(.*)\]\s*$/, '$1')
    .replace(/^(?:<=|≤) ?(\d+)|^(\d+)( years?)? (?:and|or) (?:under|younger|less)$/, '0-$1$2')
    .replace(/^\s*aged?s? (?=under|over|less|above|older)/, '')
    .replace(/^(?:>|over|above|older than) ?(\d+)/, (_, age) => `${Number(age) + 1}+`)
    .replace(/-999$/, '+')
    .replace(/^\s*(aged?s?|y_?)\s*(?=[\d<]|lt|ge)|\s(old|of age)\s*$/g, '')
    .replace(/\s+/g, ' ')
    .trim();
  const named = NAMED.find(([pattern]) => pattern.test(text));
  if (named) return named[1];

  const range = RANGE.exec(text);
  if (range) {
    const [, first, firstUnit, exclusive, last, lastUnit] = range;
    const band = {
      from: inYears(Number(first), firstUnit ?? lastUnit),
      to: inYears(Number(last) + (exclusive ? 0 : 1), lastUnit),
    };
    return band.from < band.to ? band : undefined;
  }
  const under = UNDER.exec(text);
  if (under) return Number(under[1]) > 0 ? { from: 0, to: inYears(Number(under[1]), under[2]) } : undefined;
  const over = OVER.exec(text);
  if (!over) return undefined;
  const [, atLeast, count, unit, plus, unitAfter] = over;
  const from = inYears(Number(count), unit ?? unitAfter);
  // Files use numbers such as 999 for an unknown age.
  if (from > 130) return undefined;
  return { from, to: atLeast || plus ? OPEN : inYears(Number(count) + 1, unit ?? unitAfter) };
}

export function sameBand(a: AgeBand, b: AgeBand): boolean {
  return a.from === b.from && a.to === b.to;
}

export function isAllAges({ from, to }: AgeBand): boolean {
  return from === 0 && to === OPEN;
}

/** The rate of a wider age group than this depends on the ages within it. */
const AGE_SPECIFIC_YEARS = 15;

export function isAgeSpecific(ageGroup: string): boolean {
  const { from, to } = parseAge(ageGroup)!;
  return to - from <= AGE_SPECIFIC_YEARS;
}

/** By age; of bands that start together the narrower comes first. */
export function compareBands(a: AgeBand, b: AgeBand): number {
  return a.from - b.from || Number(a.to > b.to) - Number(a.to < b.to);
}

/** One spelling for each interval: `0–6 days`, `under 1 year`, `35–39 years`, `80+ years`. */
export function describeBand({ from, to }: AgeBand): string {
  const whole = (scale: number): boolean =>
    [from, to].every((age) => age === OPEN || Math.abs(age * scale - Math.round(age * scale)) < 1e-9);
  const [scale, unit] = whole(1) ? [1, 'year'] : whole(12) ? [12, 'month'] : [DAYS, 'day'];
  const [first, last] = [Math.round(from * scale), Math.ceil(to * scale - 1e-9) - 1];
  if (to === OPEN) return `${first}+ ${unit}s`;
  if (first !== last) return `${first}–${last} ${unit}s`;
  return first === 0 ? `under 1 ${unit}` : `${first} ${unit}${first === 1 ? '' : 's'}`;
}

/** The spelling for an address or a download, with a hyphen that anyone can type. */
export const bandLabel = (band: AgeBand): string => describeBand(band).replace('–', '-');
