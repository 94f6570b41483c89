import { listed, quoted } from '../../format.ts';
import { squeezed } from '../../table/table.ts';
import type { Header } from '../layout.ts';
import { type Mapping, STATED_MEASURES } from '../mapping.ts';
import type { Dimension } from './across.ts';
import { candidates, roleByLabel } from './find-roles.ts';
import { contradiction, measuresMeantBy, statementsOf } from './own-words.ts';
import { namesAPeriod } from './period-columns.ts';
import { checkMeasures, holds, isOfPeriod, periodHoldsYears, planOf, type TidyPlan } from './plan.ts';
import { footnotedRateUnit, rateUnitInTitle } from './prose.ts';
import { ROLES, type Role } from './role-names.ts';
import { NARROWING } from './scope.ts';
import { ownRateUnit, unitColumn } from './units.ts';

const TOTALS = { place: 'one place', age: 'all ages', sex: 'both sexes' };
const USUAL_HEADERS = { place: 'Country Name', age: 'Age Group', sex: 'Sex' };

const firstNames = (names: string[]): string => listed(names.map(quoted), 4);

function unusedNumberColumns({ unused }: TidyPlan): string[] {
  return unused
    .filter(({ name, type, flaw }) => (type === 'number' || flaw) && !/(code|id)$/i.test(name))
    .map(({ name }) => name);
}

function rivalColumnQuestions(file: Header, mapping: Mapping, plan: TidyPlan): Map<Role, string> {
  const unused = new Set(plan.unused.map(({ name }) => name));
  const hasFigures = holds(plan, 'deaths') || holds(plan, 'rate');
  const questions = new Map<Role, string>();
  for (const role of Object.keys(ROLES) as Role[]) {
    if (mapping.columns?.[role] !== undefined || (role === 'standardized' && hasFigures)) continue;
    const rivals = candidates(file, role, mapping).filter((name) => unused.has(name));
    if (rivals.length > 1)
      questions.set(
        role,
        `${firstNames(rivals)} could each be the ${role} column. Choose one with --column ${role}=NAME.`,
      );
  }
  return questions;
}

/** Says why no answer from the user could make the table mortality data. */
function whyNeverMortality(file: Header, plan: TidyPlan): string | undefined {
  const other = statementsOf(file).find(({ measures }) => measures.length === 0);
  if (other) return contradiction(other);
  const numbers = unusedNumberColumns(plan);
  if (plan.unnamed.length > 0 || holds(plan, 'population')) return undefined;
  if (numbers.length === 0) return 'it has no column of numbers that could be deaths or a death rate.';
  if (numbers.every(namesAPeriod))
    return `its columns ${firstNames(numbers)} seem to be parts of years, which are added up only where each has a row.`;
  return numbers.every((name) => measuresMeantBy(name.replaceAll('_', ' '))?.length === 0)
    ? `its numbers are called ${firstNames(numbers)}, and not deaths or a death rate.`
    : undefined;
}

function measureQuestion(file: Header, { unnamed, period }: TidyPlan): string {
  const statements = statementsOf(file);
  const possible = STATED_MEASURES.filter((measure) =>
    statements.every(({ measures }) => measures.includes(measure)),
  );
  // The rates of periods cannot be added up.
  const useful = possible.filter((measure) => measure !== 'rate' || !period);
  const names = firstNames(unnamed.map(({ name }) => name));
  const flag = `--measure ${useful.join('|')}`;
  return unnamed[0]!.labels.cause
    ? `No column is named as deaths or a rate. If one of ${names} holds them, name it with --column deaths=NAME or --column rate=NAME. If each is a cause of death, say what they hold with ${flag}.`
    : `The header does not say what the values under ${names} are. Say which with ${flag}.`;
}

function totalsQuestion(
  roles: (keyof typeof TOTALS)[],
  { unused }: TidyPlan,
  assumesTotals: boolean,
): string {
  const flags = (name: string): string[] => roles.map((role) => `--column ${role}=${name}`);
  const totals = listed(roles.map((role) => TOTALS[role]));
  return [
    `The header has no column for ${listed(roles.map((role) => `the ${role} ("${USUAL_HEADERS[role]}")`))}.`,
    assumesTotals
      ? `The table is taken as ${totals}.`
      : `With ${flags('').join(' ')} the table is taken as ${totals}.`,
    ...(unused.length > 0 ? [`Or name a column with ${listed(flags('NAME'))}.`] : []),
  ].join(' ');
}

/** Asks now what would stop the load next, once the table's values are seen. */
function laterQuestions(file: Header, mapping: Mapping, plan: TidyPlan): string[] {
  const { report } = file;
  const rate = report.columns.find(({ name }) => plan.series.some(({ columns }) => columns.rate === name));
  const hasUnit =
    mapping.ratePer ??
    (rate && ownRateUnit(report, rate)) ??
    unitColumn(file) ??
    rateUnitInTitle(report) ??
    footnotedRateUnit(report);
  const needsUnit = rate
    ? !(holds(plan, 'deaths') && holds(plan, 'population'))
    : !holds(plan, 'deaths') && !holds(plan, 'standardized') && !plan.measure && !plan.period;
  const dividing = plan.unused
    .map(({ name }) => name)
    .filter(
      (name) =>
        NARROWING.test(squeezed(name)) &&
        !/(code|id)$/i.test(name) &&
        !(plan.period && isOfPeriod(plan.period, name)),
    );
  return [
    needsUnit && !hasUnit && 'If it holds rates that are not per 100,000, give their unit with --rate-per N.',
    dividing.length > 0 && `If ${firstNames(dividing)} divides the rows further, keep those of one value.`,
  ].filter((question) => question !== false);
}

interface Unsettled {
  /** Each open question has a line of the text. */
  text: string;
  /** This is absent where the table shows no sign of deaths or rates. */
  awaits?: 'measure' | 'columns';
}

/** Says why a table cannot be read as mortality data, or gives nothing when it can. */
export function unsettled(file: Header, mapping: Mapping): Unsettled | undefined {
  const plan = planOf(file, mapping);
  checkMeasures(file, plan);
  const { roles, series, unnamed, measure } = plan;
  const rivals = rivalColumnQuestions(file, mapping, plan);
  const isPopulation =
    holds(plan, 'population') && (measure === 'population' || unusedNumberColumns(plan).length === 0);
  const hasFigures =
    (['deaths', 'rate', 'standardized'] as const).some(
      (figure) => holds(plan, figure) || rivals.has(figure),
    ) || isPopulation;
  const awaitsMeasure = unnamed.length > 0 && !measure;
  const end = hasFigures ? undefined : whyNeverMortality(file, plan);
  if (end) return { text: end };

  const has = (role: Role): boolean =>
    Boolean(roles[role] ?? series[0]!.labels[role as Dimension]) ||
    rivals.has(role) ||
    (role === 'year' && periodHoldsYears(plan.period));
  const absent = (['place', 'age', 'sex'] as const).filter(
    (role) => !has(role) && mapping.columns?.[role] !== '' && !(role === 'place' && has('code')),
  );
  const seemsPresent = plan.unused.some((column) => absent.some((role) => role === roleByLabel(column)));
  // Naming one of the columns of causes as deaths does not settle the totals, as --measure would.
  const mayNameDeaths = awaitsMeasure && unnamed[0]!.labels.cause !== undefined;
  const asksTotals = absent.length > 0 && (!plan.assumesTotals || seemsPresent || mayNameDeaths);
  const questions = [
    awaitsMeasure && measureQuestion(file, plan),
    asksTotals && totalsQuestion(absent, plan, false),
    ...rivals.values(),
    !has('year') &&
      `The header has no column for the year ("Year"). ${plan.unused.length > 0 ? 'Name it with --column year=NAME, or for' : 'For'} a table of one year give that, as with --column year=2020.`,
    !hasFigures &&
      !awaitsMeasure &&
      'The header has no column for deaths or a rate ("Number of Deaths"). Name it with --column deaths=NAME or --column rate=NAME.',
  ].filter((question) => question !== false);
  if (questions.length === 0) return undefined;
  const mayBeNamed = absent.length > 0 && !asksTotals && plan.unused.some(({ type }) => type === 'text');
  const text = [
    ...questions,
    ...(mayBeNamed ? [totalsQuestion(absent, plan, true)] : []),
    ...laterQuestions(file, mapping, plan),
  ]
    .join('\n')
    .replace(/^[A-Z]/, (first) => first.toLowerCase());
  return { text, awaits: awaitsMeasure ? 'measure' : hasFigures ? 'columns' : undefined };
}
