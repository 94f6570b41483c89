import type { ColumnReport } from '../../ingest/report.ts';
import { ALL_AGES, parseAge } from '../../mortality/age.ts';
import { countryCodeOf } from '../../mortality/countries.ts';
import { parseGender } from '../../mortality/gender.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { isTotal, isUnknown } from '../../vocabulary/labels.ts';
import { measuresMeantBy } from './own-words.ts';
import { namesAPeriod } from './period-columns.ts';
import { NAMES_A_CAUSE, withoutMultiple } from './prose.ts';
import { headerKey, isNameOf } from './usual-names.ts';

export const FIGURE_ROLES = ['deaths', 'rate', 'population', 'standardized'] as const;
export type FigureRole = (typeof FIGURE_ROLES)[number];

/** These dimensions may run across a table's columns. */
export type Dimension = 'year' | 'age' | 'sex' | 'cause';

/** A heading holds what a column's name says of all its values: `Males mx` is the rate of one sex. */
export interface ValueHeading {
  name: string;
  labels: Partial<Record<Dimension, string>>;
  figure?: FigureRole;
}

type HeadingPart = Exclude<Dimension, 'cause'> | 'figure' | 'total' | 'filler';
type Parsed = Partial<Record<HeadingPart, string>> & { name: string; rest: string };

const MAX_WORDS = 12;
const MARKED_YEAR = /^(1[5-9]|2[01])\d\d ?(\([a-z][a-z ,]*\)|\*+|[pre])$/i;
const ICD_CODE = /\b[A-Z]\d\d ?[-–] ?[A-Z]\d\d\b/;

const READERS: Record<HeadingPart, (phrase: string) => string | undefined> = {
  figure: (phrase) => FIGURE_ROLES.find((figure) => isNameOf(figure, headerKey(phrase))),
  year: (phrase) => /^(?:x|yr?)?((?:1[5-9]|2[01])\d\d)$/i.exec(phrase)?.[1],
  age: (phrase) => (isUnknown(phrase) || (!isTotal(phrase) && parseAge(phrase)) ? phrase : undefined),
  sex: (phrase) => (isUnknown(phrase) || (!isTotal(phrase) && parseGender(phrase)) ? phrase : undefined),
  total: (phrase) => (isTotal(phrase) ? phrase : undefined),
  filler: (phrase) => (/^(of|in|for|from|due to|sex|year)$/i.test(phrase) ? '' : undefined),
};

/** Takes the longest phrase that is one of `parts` off either end of a name, until none is left. */
function parse(name: string, parts: HeadingPart[]): Parsed {
  if (parts.includes('year') && MARKED_YEAR.test(name)) return { name, year: name, rest: '' };
  const found: Parsed = { name, rest: name };
  const all = withoutMultiple(name)
    .replace(/ \[YR\d{4}\]$/, '')
    .replace(/(?<!\d)(\d{1,3})_(\d{1,3})(?!\d)/, '$1-$2')
    .split(/(?<!\d) - |[\s_,:;/()[\]]+/)
    .filter(Boolean);
  if (all.length > MAX_WORDS) return found;
  const isTaken = (words: string[]): boolean =>
    [...parts, 'filler' as const].some((part) => {
      const value = !found[part] ? READERS[part](words.join(' ')) : undefined;
      if (value !== undefined) found[part] = value;
      return value !== undefined;
    });
  const restOf = (words: string[]): string[] => {
    for (let length = words.length; length > 0; length--) {
      if (isTaken(words.slice(0, length))) return restOf(words.slice(length));
      if (isTaken(words.slice(-length))) return restOf(words.slice(0, -length));
    }
    return words;
  };
  const rest = restOf(all);
  return { ...found, rest: rest.length < all.length ? rest.join(' ') : withoutMultiple(name) };
}

/** Whether the labels found are enough to be meant as years, ages or sexes. */
function runsAcross(dimension: HeadingPart, labels: string[]): boolean {
  if (dimension === 'sex')
    return ['Male', 'Female'].every((sex) => labels.some((label) => parseGender(label) === sex));
  if (dimension !== 'age') return labels.length > 0;
  // Numbers that start at 1 may be weeks and not ages. The mortality of children alone is given per birth.
  const starts = labels.flatMap((label) => parseAge(label)?.from ?? []);
  const areAges = starts.includes(0) || labels.some((label) => /\d\D|\D\d/.test(label));
  return areAges && new Set(starts).size > 1 && starts.some((start) => start >= 5);
}

function headingOf(
  { name, year, age, sex, figure }: Parsed,
  parts: HeadingPart[],
  cause?: string,
): ValueHeading {
  const total = (part: HeadingPart, label: string): string | undefined =>
    parts.includes(part) ? label : undefined;
  return {
    name,
    labels: { year, age: age ?? total('age', ALL_AGES), sex: sex ?? total('sex', 'Both'), cause },
    figure: figure as FigureRole | undefined,
  };
}

/** The columns whose names are wholly years, ages, sexes and figures. */
export function headingsAcross(columns: ColumnReport[], open: HeadingPart[]): ValueHeading[] {
  const whole = (dimensions: HeadingPart[]): Parsed[] =>
    columns.map(({ name }) => parse(name, ['figure', ...dimensions, 'total'])).filter(({ rest }) => !rest);
  const loose = open.length > 0 ? whole(open) : [];
  const across = open.filter((dimension) =>
    runsAcross(
      dimension,
      loose.flatMap((parsed) => parsed[dimension] ?? []),
    ),
  );
  if (across.length === 0) return [];
  return whole(across)
    .filter(({ year }) => year || !across.includes('year'))
    .map((parsed) => headingOf(parsed, across));
}

export const namesACause = ({ labels: { cause = '' } }: ValueHeading): boolean =>
  NAMES_A_CAUSE.test(cause.replaceAll('_', ' ')) || ICD_CODE.test(cause) || /^all.causes$/i.test(cause);

/** The columns of numbers as causes, each named by what is left of its header. */
export function headingsAsCauses(columns: ColumnReport[], open: HeadingPart[]): ValueHeading[] {
  const names = columns
    .filter(
      ({ name, type, flaw }) => (type === 'number' || flaw) && !/(^|[ _])(id|code)$|^column_\d+$/i.test(name),
    )
    .map(({ name }) => name)
    .filter((name) => measuresMeantBy(name.replaceAll('_', ' '))?.includes('rate') ?? true);
  const parts: HeadingPart[] = ['figure', ...open];
  const loose = names.map((name) => parse(name, parts));
  // A part that only a few names have belongs to their cause, as in `Diabetes type 2`.
  const shared = parts.filter((part) => loose.filter((parsed) => parsed[part]).length > names.length / 2);
  const causes = names
    .map((name) => parse(name, shared))
    .filter((parsed) => shared.every((part) => parsed[part]));
  const areOthers = causes.some(({ rest }) => namesAPeriod(rest) || countryCodeOf(rest));
  if (areOthers || new Set(causes.map(({ rest }) => rest)).size < 2) return [];
  return causes.map((parsed) => headingOf(parsed, shared, parsed.rest || ALL_CAUSES));
}
