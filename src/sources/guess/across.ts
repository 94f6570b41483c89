import { greatest, groups } from 'd3-array';
import type { ColumnReport } from '../../ingest/report.ts';
import { ALL_AGES, parseAge } from '../../mortality/age.ts';
import { countryCodeOf } from '../../mortality/countries.ts';
import { parseGender } from '../../mortality/gender.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { inUsualWords } from '../../vocabulary/further-labels.ts';
import { isNameOf } from '../../vocabulary/headers.ts';
import { isOtherSex, isTotal, isUnknown } from '../../vocabulary/labels.ts';
import { monthNamed } from '../../vocabulary/months.ts';
import { readYears } from '../canonical/years.ts';
import { dateReadings } from '../recipe/dates.ts';
import { readLabel } from '../recipe/period-labels.ts';
import { type AcrossRole, FIGURE_ROLES, type FigureRole } from '../recipe/roles.ts';
import { headerKey, mayHoldFigures } from './evidence.ts';
import { measuresMeantBy } from './own-words.ts';
import { namesAPeriod } from './period-columns.ts';
import { NAMES_A_CAUSE, withoutMultiple } from './prose.ts';

/** A heading holds what a column's name says of all its values: `Males mx` is the rate of one sex. */
export interface ValueHeading {
  name: string;
  labels: Partial<Record<AcrossRole, string>>;
  figure?: FigureRole;
}

type HeadingPart = 'year' | 'age' | 'sex' | 'figure' | 'total' | 'filler';
type Parsed = Partial<Record<HeadingPart, string>> & { name: string; rest: string };

const MAX_WORDS = 12;
const MARKED_YEAR = /^(1[5-9]|2[01])\d\d ?(\([a-z][a-z ,]*\)|\*+|[pre])$/i;
const ICD_CODE = /\b[A-Z]\d\d ?[-–] ?[A-Z]\d\d\b/;

type Readers = Record<HeadingPart, (phrase: string) => string | undefined>;

const USUAL_READERS: Readers = {
  figure: (phrase) => FIGURE_ROLES.find((figure) => isNameOf(figure, headerKey(phrase))),
  year: (phrase) => /^(?:x|yr?)?((?:1[5-9]|2[01])\d\d)$/i.exec(phrase)?.[1],
  age: (phrase) => (isUnknown(phrase) || (!isTotal(phrase) && parseAge(phrase)) ? phrase : undefined),
  sex: (phrase) => (isUnknown(phrase) || (!isTotal(phrase) && parseGender(phrase)) ? phrase : undefined),
  total: (phrase) => (isTotal(phrase) ? phrase : undefined),
  filler: (phrase) => (/^(of|in|for|from|due to|sex|year)$/i.test(phrase) ? '' : undefined),
};

const isSex = (label: string): boolean =>
  Boolean(parseGender(label)) || isUnknown(label) || (isOtherSex(label) && label.length > 1);

/** These also know the further spellings, and give the phrase as it is written. */
const READERS: Readers = {
  ...USUAL_READERS,
  year: (phrase) =>
    USUAL_READERS.year(phrase) ??
    (/^\d{4} ?[-–] ?\d{4}$/.test(phrase) && readYears(phrase) ? phrase : undefined),
  age: (phrase) => USUAL_READERS.age(inUsualWords('age', phrase)) && phrase,
  sex: (phrase) => (!isTotal(phrase) && isSex(inUsualWords('sex', phrase)) ? phrase : undefined),
};

/** Takes the longest phrase that is one of `parts` off either end of a name, until none is left. */
function parse(name: string, parts: HeadingPart[], readers = READERS): Parsed {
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
      const value = !found[part] ? readers[part](words.join(' ')) : undefined;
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
    return ['Male', 'Female'].every((sex) =>
      labels.some((label) => parseGender(inUsualWords('sex', label)) === sex),
    );
  if (dimension !== 'age') return labels.length > 0;
  // Numbers that start at 1 may be weeks and not ages. The mortality of children alone is given per birth.
  const starts = labels.flatMap((label) => parseAge(inUsualWords('age', label))?.from ?? []);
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
export function headingsAcross(
  columns: ColumnReport[],
  open: HeadingPart[],
  usesNewerRules: boolean,
): ValueHeading[] {
  const whole = (dimensions: HeadingPart[], readers?: Readers): Parsed[] =>
    columns
      .map(({ name }) => parse(name, ['figure', ...dimensions, 'total'], readers))
      .filter(({ rest }) => !rest);
  // Once sexes or ages are known to run across, leaving out one of them would make the totals wrong.
  const loose = open.length > 0 ? whole(open, usesNewerRules ? READERS : USUAL_READERS) : [];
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

/** The heading of a column that the user says is a year, an age or the like. Its name may also say what its values are. */
export function headingAs(name: string, role: AcrossRole): ValueHeading {
  const parsed =
    role === 'year' || role === 'age' || role === 'sex' ? parse(name, ['figure', role]) : undefined;
  const label = parsed && !parsed.rest && parsed[role as HeadingPart];
  return {
    name,
    labels: { [role]: label || name },
    figure: label ? (parsed.figure as FigureRole) : undefined,
  };
}

/** The columns that are weeks, months, quarters or dates. Bare numbers are so only if they count a whole year from 1. */
export function periodsAcross(columns: ColumnReport[]): ValueHeading[] {
  const names = columns.map(({ name }) => name);
  const numbered = names.filter((name) => /^\d\d?$/.test(name));
  const counts =
    numbered.every((name, at) => Number(name) === at + 1) &&
    { 12: 'month', 52: 'week', 53: 'week' }[numbered.length];
  const roleOf = (name: string): AcrossRole | undefined => {
    if (dateReadings([name]).length > 0) return 'date';
    const [dated, mark] = [readLabel(name), /^(w|wk|week|q) ?\d\d?$/i.exec(name)?.[1]];
    if (dated)
      return dated.unit === 'year' ? undefined : (dated.unit ?? (dated.period <= 12 ? 'month' : undefined));
    if (mark) return mark.toLowerCase() === 'q' ? 'quarter' : 'week';
    if (numbered.includes(name)) return (counts as AcrossRole | false) || undefined;
    return /^\p{L}+\.?$/u.test(name) && monthNamed(name) ? 'month' : undefined;
  };
  const found = greatest(
    groups(names, roleOf).filter(([role]) => role),
    ([, own]) => own.length,
  );
  const figures = columns.filter((column) => mayHoldFigures(column) && found?.[1].includes(column.name));
  return figures.length > 1 ? found![1].map((name) => headingAs(name, found![0]!)) : [];
}

/** Whether some headings are clearly causes. Among ages that each stand once, one with further words is just another age. */
export function nameCauses(headings: ValueHeading[]): boolean {
  const others = headings.map(({ labels: { cause, ...labels }, figure }) => JSON.stringify([labels, figure]));
  const shareLabels = new Set(others).size < others.length;
  return headings.some(
    ({ labels: { cause = '' } }) =>
      NAMES_A_CAUSE.test(cause.replaceAll('_', ' ')) ||
      ICD_CODE.test(cause) ||
      (shareLabels && /^all.causes$/i.test(cause)),
  );
}

/** The columns of numbers as causes, each named by what is left of its header. */
export function headingsAsCauses(columns: ColumnReport[], open: HeadingPart[]): ValueHeading[] {
  const names = columns
    .filter(mayHoldFigures)
    .map(({ name }) => name)
    .filter((name) => !/(^|[ _])(id|code)$|^column_\d+$/i.test(name))
    .filter((name) => measuresMeantBy(name.replaceAll('_', ' '))?.includes('rate') ?? true);
  const parts: HeadingPart[] = ['figure', ...open];
  const loose = names.map((name) => parse(name, parts, USUAL_READERS));
  // A part that only a few names have belongs to their cause, as in `Diabetes type 2`.
  const shared = parts.filter((part) => loose.filter((parsed) => parsed[part]).length > names.length / 2);
  const causes = names
    .map((name) => parse(name, shared, USUAL_READERS))
    .filter((parsed) => shared.every((part) => parsed[part]));
  const areOthers = causes.some(({ rest }) => namesAPeriod(rest) || countryCodeOf(rest));
  if (areOthers || new Set(causes.map(({ rest }) => rest)).size < 2) return [];
  return causes.map((parsed) => headingOf(parsed, shared, parsed.rest || ALL_CAUSES));
}
