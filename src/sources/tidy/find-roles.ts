import { Fault } from '../../errors.ts';
import type { ColumnReport } from '../../ingest/report.ts';
import { isAllAges, parseAge } from '../../mortality/age.ts';
import { countryCodeOf } from '../../mortality/countries.ts';
import { parseGender } from '../../mortality/gender.ts';
import { didYouMean } from '../../suggest.ts';
import { columnNamed } from '../../table/table.ts';
import { isTotal } from '../../vocabulary/labels.ts';
import type { Header } from '../layout.ts';
import type { Mapping } from '../mapping.ts';
import { isWeekYearName, periodColumn } from './period-columns.ts';
import { ROLES, type Role } from './role-names.ts';
import { headerKey, LESSER_CAUSES, LESSER_PLACES, OTHER_NAMES, USUAL_NAMES } from './usual-names.ts';

export type RoleColumns = Partial<Record<Role, string>>;

/** Guesses a column's role from its first label. A total could be that of any role. */
export function roleByLabel({ firstNonNumber }: ColumnReport): Role | undefined {
  const label = firstNonNumber?.value;
  if (!label || isTotal(label)) return undefined;
  if (parseGender(label)) return 'sex';
  const band = parseAge(label);
  if (band && !isAllAges(band)) return 'age';
  return countryCodeOf(label) ? 'place' : undefined;
}

/** The columns whose names fit a role. */
export function candidates(file: Header, role: Role, mapping: Mapping): string[] {
  const taken = [...Object.values(mapping.columns ?? {}), ...(periodColumn(file, mapping)?.related ?? [])];
  const columns = file.report.columns.filter(({ name }) => !taken.includes(name));
  const fitting = (pattern: RegExp): ColumnReport[] =>
    columns.filter(({ name }) => pattern.test(headerKey(name)));
  const found = [
    fitting(USUAL_NAMES[role]),
    role === 'place' ? fitting(LESSER_PLACES) : role === 'cause' ? fitting(LESSER_CAUSES).slice(0, 1) : [],
    fitting(OTHER_NAMES[role]),
    role === 'year' ? columns.filter(({ name }) => isWeekYearName(name)) : [],
    columns.filter((column) => /^column_\d+$/.test(column.name) && roleByLabel(column) === role),
  ].find(({ length }) => length > 0);
  return (found ?? [])
    .filter(({ type }) => role !== 'standardized' || type === 'number')
    .map(({ name }) => name);
}

/** A table of one year may be given its year, as in `--column year=2020`. */
export function statedYear({ table }: Header, { columns: { year = '' } = {} }: Mapping): string | undefined {
  return /^\d{4}$/.test(year) && !columnNamed(table, year) ? year : undefined;
}

/** The column for each role that the user's mapping or a usual name settles. */
export function findRoles(file: Header, mapping: Mapping): RoleColumns {
  const roles: RoleColumns = {};
  for (const role of Object.keys(ROLES) as Role[]) {
    const chosen = mapping.columns?.[role];
    if (chosen === undefined) {
      const found = candidates(file, role, mapping);
      if (found.length === 1) roles[role] = found[0];
    } else if (chosen !== '' && !(role === 'year' && statedYear(file, mapping))) {
      const names = file.table.columns.map(({ name }) => name);
      roles[role] = columnNamed(file.table, chosen)?.name;
      if (!roles[role])
        throw new Fault(
          'data',
          `${file.report.file}: there is no column "${chosen}" to use as ${role}.${didYouMean(chosen, names)}`,
        );
    }
  }
  // If an age-standardized rate were taken as crude, it would give a false population.
  if (roles.rate && /age.?(adj|standardi[sz]ed)/i.test(roles.rate))
    return { ...roles, rate: undefined, standardized: roles.rate };
  return roles;
}
