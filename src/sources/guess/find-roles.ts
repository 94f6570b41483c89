import type { ColumnReport } from '../../ingest/report.ts';
import { isAllAges, parseAge } from '../../mortality/age.ts';
import { countryCodeOf } from '../../mortality/countries.ts';
import { parseGender } from '../../mortality/gender.ts';
import { inUsualWords } from '../../vocabulary/further-labels.ts';
import {
  BOOKKEEPING_WORDS,
  FURTHER_NAMES,
  GROUP_WORDS,
  HEADER_WORDS,
  hasWordIn,
  isNameOf,
  LESSER_CAUSES,
  LESSER_PLACES,
  LOCAL_PLACES,
  type NamedRole,
  OTHER_NAMES,
  USUAL_NAMES,
} from '../../vocabulary/headers.ts';
import { isTotal } from '../../vocabulary/labels.ts';
import { isOpen } from '../recipe/said.ts';
import { type Evidence, headerKey, labelsOf } from './evidence.ts';
import { meaningsOf } from './labels.ts';
import { isWeekYearName, type PeriodColumn } from './period-columns.ts';

export type RoleColumns = Partial<Record<NamedRole, string>>;

export const NAMED_ROLES = Object.keys(USUAL_NAMES) as NamedRole[];

/** Guesses a column's role from its first label. A total could be that of any role. */
export function roleByLabel({ firstNonNumber }: ColumnReport): NamedRole | undefined {
  const label = firstNonNumber?.value;
  if (!label || isTotal(label)) return undefined;
  if (parseGender(label)) return 'sex';
  const band = parseAge(label);
  if (band && !isAllAges(band)) return 'age';
  return countryCodeOf(label) ? 'place' : undefined;
}

/** A column with more labels than this holds no ages or sexes, and is not searched for countries. */
const MAX_LABELS = 400;

/** Whether a column's labels are all sexes or all ages, or mostly countries. */
function holdsLabelsOf(role: NamedRole, file: Evidence, { name, type }: ColumnReport): boolean {
  if (type !== 'text' || hasWordIn(name, [...BOOKKEEPING_WORDS, ...GROUP_WORDS])) return false;
  if (role === 'cause') return hasWordIn(name, HEADER_WORDS.cause);
  const labels = ['place', 'age', 'sex'].includes(role) ? labelsOf(file, name) : [];
  if (labels.length === 0 || labels.length > MAX_LABELS) return false;
  if (role === 'place')
    return labels.filter((label) => countryCodeOf(inUsualWords(role, label))).length > labels.length / 2;
  const meanings = [...meaningsOf(role as 'age' | 'sex', labels).values()];
  if (meanings.includes(undefined)) return false;
  // A lone `M` or `1-4` could be anything.
  const telling = meanings.filter(
    (meaning) => (role === 'sex' ? parseGender(meaning!) : parseAge(meaning!)) && !isTotal(meaning!),
  );
  return telling.length > 1 || telling.some((meaning) => /\p{L}{3}/u.test(meaning!));
}

/** The columns whose names fit a role, or else whose labels do. */
export function candidates(file: Evidence, role: NamedRole, period?: PeriodColumn): string[] {
  const { said, usesNewerRules } = file;
  const columns = file.report.columns.filter(
    ({ name }) => isOpen(said, name) && !period?.related.includes(name),
  );
  const named = (fits: (key: string) => boolean): ColumnReport[] =>
    columns.filter(({ name }) => fits(headerKey(name)));
  const fitting = (pattern: RegExp): ColumnReport[] => named((key) => pattern.test(key));
  const searches = [
    () => (role === 'place' ? named((key) => LOCAL_PLACES.includes(key)) : []),
    () => fitting(USUAL_NAMES[role]),
    () =>
      role === 'place' ? fitting(LESSER_PLACES) : role === 'cause' ? fitting(LESSER_CAUSES).slice(0, 1) : [],
    () => fitting(OTHER_NAMES[role]),
    () => (role === 'year' ? columns.filter(({ name }) => isWeekYearName(name)) : []),
    () => columns.filter((column) => /^column_\d+$/.test(column.name) && roleByLabel(column) === role),
    // Statistics Netherlands numbers its columns of figures, as in `Overledenen_1`.
    () =>
      usesNewerRules
        ? named((key) => FURTHER_NAMES[role].some((word) => word === key || word === key.replace(/\d$/, '')))
        : [],
    () =>
      usesNewerRules
        ? columns
            .filter((column) => !hasUsualName(column.name) && holdsLabelsOf(role, file, column))
            .slice(0, 1)
        : [],
  ];
  for (const search of searches) {
    const found = search();
    if (found.length > 0)
      return found.filter(({ type }) => role !== 'standardized' || type === 'number').map(({ name }) => name);
  }
  return [];
}

const hasUsualName = (name: string): boolean =>
  LESSER_PLACES.test(headerKey(name)) || NAMED_ROLES.some((role) => isNameOf(role, headerKey(name)));

/** The column that has the place's own name before `code`, as `County Code` has beside `County`. */
function codeOfPlace({ report, said }: Evidence, place: string): string | undefined {
  const stem = headerKey(place).replace(/name$/, '');
  const keys = ['code', 'id', 'fips'].map((word) => stem + word);
  return report.columns.find(({ name }) => isOpen(said, name) && keys.includes(headerKey(name)))?.name;
}

/** The column for each role that the user or a usual name settles. */
export function findRoles(file: Evidence, period?: PeriodColumn): RoleColumns {
  const { said, usesNewerRules } = file;
  const roles: RoleColumns = {};
  for (const role of NAMED_ROLES) {
    const chosen = said.columns[role];
    const found = chosen === undefined ? candidates(file, role, period) : [chosen];
    if (found.length === 1 && found[0] && found[0] !== period?.name) roles[role] = found[0];
  }
  if (roles.place && said.columns.code === undefined) {
    // The code of the country would make one place of all its cities.
    if (LOCAL_PLACES.includes(headerKey(roles.place))) roles.code = undefined;
    else if (usesNewerRules) roles.code ??= codeOfPlace(file, roles.place);
  }
  // If an age-standardized rate were taken as crude, it would give a false population.
  if (roles.rate && /age.?(adj|standardi[sz]ed)/i.test(roles.rate))
    return { ...roles, rate: undefined, standardized: roles.rate };
  return roles;
}
