import { quoted } from '../../format.ts';
import type { ColumnReport } from '../../ingest/report.ts';
import type { Header } from '../layout.ts';
import { type Mapping, statedMeasure } from '../mapping.ts';
import {
  FIGURE_ROLES,
  type FigureRole,
  headingsAcross,
  headingsAsCauses,
  namesACause,
  type ValueHeading,
} from './across.ts';
import { candidates, findRoles, type RoleColumns, statedYear } from './find-roles.ts';
import { requireAgreement, type StatedMeasure, statement, statementsOf } from './own-words.ts';
import { isWeekYearName, type PeriodColumn, periodColumn } from './period-columns.ts';
import type { Role } from './role-names.ts';
import { unitColumn } from './units.ts';
import { headerKey, isNameOf, UNNAMED_VALUES } from './usual-names.ts';

/** The columns that hold the figures of one year, age, sex or cause. A table with none of these across has one series. */
interface SeriesColumns {
  labels: ValueHeading['labels'];
  columns: Partial<Record<FigureRole, string>>;
}

/** A plan says how a table is read. It rests on the header and the report alone, so it is the same for every chunk of a file. */
export interface TidyPlan {
  roles: RoleColumns;
  series: SeriesColumns[];
  period?: PeriodColumn;
  /** The columns whose names do not say what their values are, and what the user says they are. */
  unnamed: ValueHeading[];
  measure?: StatedMeasure;
  /** Whether a table with no place, age or sex is taken as one of totals without asking. */
  assumesTotals: boolean;
  unused: ColumnReport[];
}

const LABEL_ROLES: Role[] = ['place', 'code', 'year', 'age', 'sex', 'cause'];
const HAS_YEAR = /(1[5-9]|2[01])\d\d/;

export const periodHoldsYears = (period?: PeriodColumn): boolean =>
  period !== undefined && period.holds !== 'numbers';

export const isOfPeriod = (period: PeriodColumn, name: string): boolean =>
  period.related.includes(name) || isWeekYearName(name);

/** The columns that stand for years, ages, sexes or causes, or else one such as `Value`. */
function valueHeadings(
  file: Header,
  mapping: Mapping,
  roles: RoleColumns,
  period?: PeriodColumn,
): ValueHeading[] {
  const { columns: mapped = {} } = mapping;
  if (mapped.deaths || mapped.rate || mapped.standardized) return [];
  const isOpen = (role: Role): boolean =>
    mapped[role] === undefined && candidates(file, role, mapping).length === 0;
  const taken = [
    ...LABEL_ROLES.flatMap((role) => roles[role] ?? candidates(file, role, mapping)),
    ...(period?.related ?? []),
  ];
  const free = file.report.columns.filter(({ name }) => !taken.includes(name));
  const open = (['year', 'age', 'sex'] as const).filter(
    (role) => isOpen(role) && !(role === 'year' && periodHoldsYears(period)),
  );
  const lacksYear = open.includes('year') && !free.some(({ name }) => HAS_YEAR.test(name));
  const byAgeOrSex = Boolean(roles.age ?? roles.sex);
  if (lacksYear && !byAgeOrSex) return [];

  const across = headingsAcross(free, open);
  if (!(['deaths', 'rate', 'standardized'] as const).every(isOpen)) return across;
  const causes = isOpen('cause') ? headingsAsCauses(free, open) : [];
  if (causes.some(namesACause)) return causes;
  if (across.length > 0) return across;
  const values = free.filter(
    ({ name, type, flaw }) => (type === 'number' || flaw) && UNNAMED_VALUES.test(headerKey(name)),
  );
  // `Total` beside other columns is their sum.
  if (values.length === 1 && (causes.length === 0 || headerKey(values[0]!.name) !== 'total'))
    return [{ name: values[0]!.name, labels: {} }];
  return byAgeOrSex ? causes : [];
}

function seriesOf(
  headings: ValueHeading[],
  roles: RoleColumns,
  measure: StatedMeasure | undefined,
): SeriesColumns[] {
  if (headings.length === 0)
    return [
      { labels: {}, columns: Object.fromEntries(FIGURE_ROLES.map((figure) => [figure, roles[figure]])) },
    ];
  const series = new Map<string, SeriesColumns>();
  for (const { name, labels, figure = measure } of headings) {
    const key = JSON.stringify(labels);
    if (!series.has(key)) series.set(key, { labels, columns: {} });
    if (figure) series.get(key)!.columns[figure] ??= name;
  }
  // One population serves every cause.
  for (const { labels, columns } of series.values())
    if (!labels.year && !labels.age && !labels.sex) columns.population ??= roles.population;
  return [...series.values()];
}

export const holds = ({ series }: Pick<TidyPlan, 'series'>, figure: FigureRole): boolean =>
  series.some(({ columns }) => columns[figure] !== undefined);

/** The user's word for what a column holds does not overrule the file's. */
export function checkMeasures(file: Header, plan: TidyPlan, labelsOf?: (column: string) => string[]): void {
  const claims = new Set(plan.unnamed.length > 0 && plan.measure ? [plan.measure] : []);
  for (const role of ['deaths', 'rate', 'population'] as const) {
    const name = plan.roles[role];
    if (name && UNNAMED_VALUES.test(headerKey(name))) claims.add(role);
    // Deaths are often called cases.
    else if (name && role !== 'population' && !isNameOf(role, headerKey(name)) && !/cases/i.test(name)) {
      const said = statement(name, `the header ${quoted(name)}`, name.replaceAll('_', ' '));
      requireAgreement(
        file,
        said.filter(({ measures }) => !measures.includes('rate')),
        role,
      );
    }
  }
  if (claims.size === 1) requireAgreement(file, statementsOf(file, labelsOf), [...claims][0]!);
}

export function planOf(file: Header, mapping: Mapping): TidyPlan {
  const [roles, period] = [findRoles(file, mapping), periodColumn(file, mapping)];
  if (roles.year === period?.name) roles.year = undefined;
  const measure = statedMeasure(mapping, file.report.file);
  const headings = valueHeadings(file, mapping, roles, period);
  const year = statedYear(file, mapping);
  const series = seriesOf(headings, roles, measure).map(({ labels, columns }) => ({
    labels: { ...labels, year: labels.year ?? year },
    columns,
  }));
  const used = new Set([
    ...LABEL_ROLES.map((role) => roles[role]),
    ...series.flatMap(({ columns }) => Object.values(columns)),
    ...headings.flatMap(({ name, figure }) => (figure || measure ? [] : name)),
    ...[undefined, 'deaths', 'population'].map((of) => unitColumn(file, of)?.name),
  ]);
  const unused = file.report.columns.filter(({ name }) => !used.has(name));
  const unnamed = headings.filter(({ figure }) => !figure);
  const isTold =
    unnamed.length > 0 ||
    mapping.causes !== undefined ||
    (measure !== undefined && holds({ series }, measure)) ||
    (headings.length > 0 && Object.keys(mapping.columns ?? {}).length > 0);
  // Any other column might divide the rows, and a table that is not meant for the dashboard must not fail on that.
  const isEvident =
    (headings.length > 0 || Boolean((roles.standardized || period) && roles.deaths)) &&
    unused.every(
      ({ name }) => /cause|code/i.test(name) || (period && (name === 'Notes' || isOfPeriod(period, name))),
    );
  return { roles, series, period, unnamed, measure, assumesTotals: isTold || isEvident, unused };
}

/** Whether a column each gives the place, the year, the age and the sex. */
export function hasEveryKey(file: Header, mapping: Mapping): boolean {
  const { place, code, year, age, sex } = findRoles(file, mapping);
  return Boolean((place ?? code) && year && age && sex);
}
