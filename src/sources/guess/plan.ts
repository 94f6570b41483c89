// A plan says which column of a table holds what. It rests on the header, and on the labels of a few columns.
import { quoted } from '../../format.ts';
import type { ColumnReport } from '../../ingest/report.ts';
import { findColumn } from '../../table/table.ts';
import {
  BOOKKEEPING_WORDS,
  FURTHER_VALUES,
  hasWordIn,
  isNameOf,
  type NamedRole,
  UNNAMED_VALUES,
} from '../../vocabulary/headers.ts';
import { FIGURE_ROLES, MORTALITY_ROLES } from '../recipe/roles.ts';
import { isOpen, roleAcross } from '../recipe/said.ts';
import type { Heading } from '../recipe/schema.ts';
import { holds, type Series, sharesPopulation } from '../recipe/stack.ts';
import {
  headingAs,
  headingsAcross,
  headingsAsCauses,
  nameCauses,
  periodsAcross,
  type ValueHeading,
} from './across.ts';
import { type Evidence, headerKey, labelsOf, mayHoldFigures } from './evidence.ts';
import { candidates, findRoles, type RoleColumns } from './find-roles.ts';
import {
  measuresMeantBy,
  requireAgreement,
  type StatedMeasure,
  statement,
  statementsOf,
} from './own-words.ts';
import { isWeekYearName, type PeriodColumn, periodColumn } from './period-columns.ts';
import { unitColumn } from './units.ts';

export interface Plan {
  roles: RoleColumns;
  series: Omit<Series, 'units'>[];
  /** Whether the series come from headings, and not from the columns of `roles`. */
  runsAcross: boolean;
  period?: PeriodColumn;
  /** The columns whose names do not say what their values are, and what those are taken to be. */
  unnamed: ValueHeading[];
  measure?: StatedMeasure;
  unused: ColumnReport[];
}

const KEY_ROLES: NamedRole[] = ['place', 'code', 'year', 'age', 'sex', 'cause'];
const HAS_YEAR = /(1[5-9]|2[01])\d\d/;

export const periodHoldsYears = (period?: PeriodColumn): boolean =>
  period !== undefined && period.holds !== 'numbers';

export const isOfPeriod = (period: PeriodColumn, name: string): boolean =>
  period.related.includes(name) || isWeekYearName(name);

/** The columns that stand for years, ages, sexes or causes, or else one such as `Value`. */
function guessedHeadings(
  file: Evidence,
  roles: RoleColumns,
  period: PeriodColumn | undefined,
  hasStated: boolean,
): ValueHeading[] {
  const { said, usesNewerRules } = file;
  const { columns: mapped } = said;
  const isFree = (role: NamedRole): boolean =>
    mapped[role] === undefined && candidates(file, role, period).length === 0;
  const taken = [
    ...KEY_ROLES.flatMap((role) => roles[role] ?? candidates(file, role, period)),
    ...(period?.related ?? []),
  ];
  // Beside headings that the user has named, only those that the page showed as such are more of them.
  const free = file.report.columns.filter(
    ({ name }) =>
      !taken.includes(name) && (hasStated ? said.uses.get(name) === 'heading' : isOpen(said, name)),
  );
  const ofPeriods = usesNewerRules && !period ? periodsAcross(free) : [];
  if (ofPeriods.length > 0) return ofPeriods;
  const open = (['year', 'age', 'sex'] as const).filter(
    (role) => isFree(role) && !(role === 'year' && periodHoldsYears(period)),
  );
  const lacksYear = open.includes('year') && !free.some(({ name }) => HAS_YEAR.test(name));
  const byAgeOrSex = Boolean(roles.age ?? roles.sex);
  if (lacksYear && !byAgeOrSex) return [];

  const across = headingsAcross(free, open, usesNewerRules);
  if (!MORTALITY_ROLES.every(isFree)) return across;
  const causes = isFree('cause') ? headingsAsCauses(free, open) : [];
  if (nameCauses(causes)) return causes;
  if (across.length > 0) return across;
  const values = free
    .filter(mayHoldFigures)
    .filter(
      ({ name }) =>
        UNNAMED_VALUES.test(headerKey(name)) || (usesNewerRules && FURTHER_VALUES.includes(headerKey(name))),
    );
  // `Total` beside other columns is their sum.
  if (values.length === 1 && (causes.length === 0 || headerKey(values[0]!.name) !== 'total'))
    return [{ name: values[0]!.name, labels: {} }];
  // `Value` beside `Count` are two figures, and no causes.
  return byAgeOrSex && values.length < 2 ? causes : [];
}

function valueHeadings(file: Evidence, roles: RoleColumns, period?: PeriodColumn): ValueHeading[] {
  const { uses, mapping, columns } = file.said;
  if (columns.deaths || columns.rate || columns.standardized) return [];
  const fromRecipe = ({ column, measure, unit, ...labels }: Heading): ValueHeading => ({
    name: column,
    labels,
    figure: measure,
  });
  const kept = (mapping.headings ?? [])
    .filter(({ column }) => findColumn(file.table, column) && isOpen(file.said, column))
    .map(fromRecipe);
  const stated = [...uses].flatMap(([name, use]) =>
    roleAcross(use) ? headingAs(name, roleAcross(use)!) : [],
  );
  const guessed = guessedHeadings(file, roles, period, stated.length > 0);
  return [...kept, ...stated, ...guessed.filter(({ name }) => !kept.some((one) => one.name === name))];
}

function seriesUnder(
  headings: ValueHeading[],
  roles: RoleColumns,
  measure: StatedMeasure | undefined,
): Plan['series'] {
  if (headings.length === 0)
    return [
      { labels: {}, columns: Object.fromEntries(FIGURE_ROLES.map((figure) => [figure, roles[figure]])) },
    ];
  const series = new Map<string, Plan['series'][number]>();
  for (const { name, labels, figure = measure } of headings) {
    const key = JSON.stringify(labels);
    if (!series.has(key)) series.set(key, { labels, columns: {} });
    if (figure) series.get(key)!.columns[figure] ??= name;
  }
  for (const { labels, columns } of series.values())
    if (sharesPopulation(labels)) columns.population ??= roles.population;
  return [...series.values()];
}

/** The user's word for what a column holds does not overrule the file's. */
export function checkMeasures(file: Evidence, plan: Plan, readsAllRows: boolean): void {
  const claims = new Set(plan.unnamed.length > 0 && plan.measure ? [plan.measure] : []);
  // What a file says of its values may be of either of two such columns.
  const valueColumns = file.report.columns.filter(({ name }) => UNNAMED_VALUES.test(headerKey(name)));
  for (const role of ['deaths', 'rate', 'population'] as const) {
    const name = plan.roles[role];
    if (name && UNNAMED_VALUES.test(headerKey(name))) {
      if (valueColumns.length === 1) claims.add(role);
    }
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
  const labels = readsAllRows ? (name: string): string[] => labelsOf(file, name) : undefined;
  if (claims.size === 1) requireAgreement(file, statementsOf(file, labels), [...claims][0]!);
}

/** Whole numbers by week or month, in a table whose own columns speak of deaths, can be nothing else. */
function areEvidentlyDeaths(file: Evidence, headings: ValueHeading[], period?: PeriodColumn): boolean {
  const speaksOfDeaths = (text: string): boolean => measuresMeantBy(text)?.includes('deaths') ?? false;
  const soleLabel = (name: string): string[] =>
    hasWordIn(name, BOOKKEEPING_WORDS) && labelsOf(file, name).length === 1 ? labelsOf(file, name) : [];
  const words = file.report.columns.flatMap(({ name, type }) =>
    type === 'text' ? [name, ...soleLabel(name)] : [],
  );
  const areWhole = headings.every(({ name }) => findColumn(file.table, name)!.encoding === 'offset');
  const isAgreed = statementsOf(file, (name) => labelsOf(file, name)).every(({ measures }) =>
    measures.includes('deaths'),
  );
  return period !== undefined && areWhole && isAgreed && words.some(speaksOfDeaths);
}

export function planOf(file: Evidence): Plan {
  const { said, usesNewerRules } = file;
  const period = periodColumn(file);
  const roles = findRoles(file, period);
  const headings = valueHeadings(file, roles, period);
  const unnamed = headings.filter(({ figure }) => !figure);
  const measure =
    said.measure ??
    (usesNewerRules && unnamed.length > 0 && areEvidentlyDeaths(file, unnamed, period)
      ? 'deaths'
      : undefined);
  const series = seriesUnder(headings, roles, measure);
  const used = new Set([
    ...KEY_ROLES.map((role) => roles[role]),
    ...series.flatMap(({ columns }) => Object.values(columns)),
    ...headings.flatMap(({ name, figure }) => (figure || measure ? [] : name)),
    ...[undefined, 'deaths', 'population'].map((of) => unitColumn(file, of)?.name),
    ...[...said.uses].flatMap(([name, use]) => (use === 'group' || use === 'sum' ? name : [])),
  ]);
  const unused = file.report.columns.filter(({ name }) => !used.has(name));
  return { roles, series, runsAcross: headings.length > 0, period, unnamed, measure, unused };
}

export const holdsDeaths = ({ series }: Plan): boolean =>
  MORTALITY_ROLES.some((figure) => holds(series, figure));

/** Whether a column each gives the place, the year, the age and the sex. */
export const hasEveryKey = (
  { roles: { place, code, year, age, sex }, period }: Plan,
  { said }: Evidence,
): boolean =>
  Boolean((place ?? code) && (year ?? (period && period.name === said.columns.year)) && age && sex);
