// What a table's header leaves open.

import { type Advice, advice, joined, type Message, setting } from '../../advice.ts';
import { listed, quoted, quotedNames } from '../../format.ts';
import type { NamedRole } from '../../vocabulary/headers.ts';
import { MORTALITY_ROLES, roleSetting } from '../recipe/roles.ts';
import { STATED_MEASURES } from '../recipe/settings.ts';
import { holds, periodIn } from '../recipe/stack.ts';
import { type Evidence, mayHoldFigures } from './evidence.ts';
import { candidates, NAMED_ROLES, roleByLabel } from './find-roles.ts';
import { contradiction, measuresMeantBy, statementsOf } from './own-words.ts';
import { holdsDeaths, isOfPeriod, type Plan, periodHoldsYears } from './plan.ts';
import { footnotedRateUnit, rateUnitInTitle } from './prose.ts';
import { ownRateUnit, unitColumn } from './units.ts';

const firstNames = (names: string[]): string => listed(names.map(quoted), 4);

function unusedNumberColumns({ unused }: Plan, { said }: Evidence): string[] {
  return unused
    .filter(mayHoldFigures)
    .map(({ name }) => name)
    .filter((name) => !/(code|id)$/i.test(name) && !said.uses.has(name));
}

function rivalColumnQuestions(file: Evidence, plan: Plan): Map<NamedRole, Advice> {
  const unused = new Set(plan.unused.map(({ name }) => name));
  const hasFigures = holds(plan.series, 'deaths') || holds(plan.series, 'rate');
  const questions = new Map<NamedRole, Advice>();
  for (const role of NAMED_ROLES) {
    if (file.said.columns[role] !== undefined || (role === 'standardized' && hasFigures)) continue;
    const rivals = candidates(file, role, plan.period).filter((name) => unused.has(name));
    if (rivals.length > 1)
      questions.set(
        role,
        advice`${firstNames(rivals)} could each be the ${role} column. Choose one with ${roleSetting(role)}.`,
      );
  }
  return questions;
}

/** Says why no answer from the user could make the table mortality data. */
function whyNeverMortality(file: Evidence, plan: Plan): string | undefined {
  const other = statementsOf(file).find(({ measures }) => measures.length === 0);
  if (other) return contradiction(other);
  const numbers = unusedNumberColumns(plan, file);
  if (plan.unnamed.length > 0 || holds(plan.series, 'population') || file.said.mapping.uses) return undefined;
  if (numbers.length === 0) return 'it has no column of numbers that could be deaths or a death rate.';
  return numbers.every((name) => measuresMeantBy(name.replaceAll('_', ' '))?.length === 0)
    ? `its numbers are called ${firstNames(numbers)}, and not deaths or a death rate.`
    : undefined;
}

const NAME_FIGURES = advice`${roleSetting('deaths')} or ${roleSetting('rate')}`;

const RUN_ACROSS = advice`If each column is a year, an age, a sex or a group, say so with ${setting('across', 'ROLE:FIRST..LAST')}.`;

function measureQuestion(file: Evidence, { unnamed, period }: Plan): Advice {
  const statements = statementsOf(file);
  const possible = STATED_MEASURES.filter((measure) =>
    statements.every(({ measures }) => measures.includes(measure)),
  );
  const { labels } = unnamed[0]!;
  // The rates of periods cannot be added up.
  const useful = possible.filter((measure) => measure !== 'rate' || !(period ?? periodIn(labels)));
  const [names, measure] = [quotedNames(unnamed, 4), setting('measure', useful.join('|'))];
  return labels.cause && file.said.uses.size === 0
    ? advice`No column is named as deaths or a rate. If one of ${names} holds them, name it with ${NAME_FIGURES}. If each is a cause of death, say what they hold with ${measure}. ${RUN_ACROSS}`
    : advice`The header does not say what the values under ${names} are. Say which with ${measure}.`;
}

/** Asks now what would stop the load next, once the table's values are seen. */
function unitQuestion(file: Evidence, { series, measure, period }: Plan): Advice | false {
  const { report, said } = file;
  const rate = report.columns.find(({ name }) => series.some(({ columns }) => columns.rate === name));
  const hasUnit =
    said.mapping.ratePer ??
    (rate && ownRateUnit(report, rate)) ??
    unitColumn(file) ??
    rateUnitInTitle(report) ??
    footnotedRateUnit(report);
  const needsUnit = rate
    ? !(holds(series, 'deaths') && holds(series, 'population'))
    : !holds(series, 'deaths') &&
      !holds(series, 'standardized') &&
      !measure &&
      !period &&
      !series[0]!.labels.month &&
      !series[0]!.labels.week;
  return (
    needsUnit &&
    !hasUnit &&
    advice`If it holds rates that are not per 100,000, give their unit with ${setting('rate-per', 'N')}.`
  );
}

export function hasYear({ roles, series, period }: Plan, { said }: Evidence): boolean {
  const { year, date, ...others } = series[0]!.labels;
  const inPeriods = [others.week, others.month, others.quarter].some(
    (label) => label && /\d{4}|\p{L}\W\d\d$/u.test(label) && !/^w\w*\W\d\d$/i.test(label),
  );
  return Boolean(roles.year ?? year ?? date ?? said.every.year) || inPeriods || periodHoldsYears(period);
}

/** Whether 69166bf asked before it took the table as one place, all ages or both sexes. */
export function onceAskedOfTotals(file: Evidence, plan: Plan): boolean {
  const { roles, series, period, unnamed, unused, measure, runsAcross } = plan;
  const { columns, mapping } = file.said;
  const absent = (['place', 'age', 'sex'] as const).filter(
    (role) =>
      !(role === 'place' ? (roles.place ?? roles.code) : (roles[role] ?? series[0]!.labels[role])) &&
      columns[role] !== '',
  );
  const isTold =
    unnamed.length > 0 ||
    mapping.causes !== undefined ||
    (measure !== undefined && holds(series, measure)) ||
    (runsAcross && Object.keys(columns).length > 0);
  const isEvident =
    (runsAcross || Boolean((roles.standardized || period) && roles.deaths)) &&
    unused.every(
      ({ name }) => /cause|code/i.test(name) || (period && (name === 'Notes' || isOfPeriod(period, name))),
    );
  const seemsPresent = unused.some((column) => absent.some((role) => role === roleByLabel(column)));
  return absent.length > 0 && (!(isTold || isEvident) || seemsPresent);
}

export interface Unsettled {
  questions: Message[];
  /** This is absent where the table shows no sign of deaths or rates. */
  awaits?: 'measure' | 'columns';
  /** No answer could make the table mortality data. */
  isFinal?: boolean;
}

/** Says why a table's header does not let it be read as mortality data, or gives nothing when it does. */
export function unsettled(file: Evidence, plan: Plan): Unsettled | undefined {
  const { series, unnamed, measure } = plan;
  const rivals = rivalColumnQuestions(file, plan);
  const isPopulation =
    holds(series, 'population') && (measure === 'population' || unusedNumberColumns(plan, file).length === 0);
  const hasFigures =
    holdsDeaths(plan) || MORTALITY_ROLES.some((figure) => rivals.has(figure)) || isPopulation;
  const awaitsMeasure = unnamed.length > 0 && !measure;
  const end = hasFigures ? undefined : whyNeverMortality(file, plan);
  if (end) return { questions: [end], isFinal: true };

  const questions = [
    awaitsMeasure && measureQuestion(file, plan),
    ...rivals.values(),
    !hasYear(plan, file) &&
      !rivals.has('year') &&
      joined([
        'The header has no column for the year ("Year").',
        plan.unused.length > 0 ? advice`Name it with ${roleSetting('year')}, or for` : 'For',
        advice`a table of one year give that, as with ${{ ...setting('column', 'year=2020'), field: 'every:year' }}.`,
      ]),
    !hasFigures &&
      !awaitsMeasure &&
      advice`The header has no column for deaths or a rate ("Number of Deaths"). Name it with ${NAME_FIGURES}.${unusedNumberColumns(plan, file).length > 1 ? advice` ${RUN_ACROSS}` : ''}`,
  ].filter((question) => question !== false);
  if (questions.length === 0) return undefined;
  return {
    questions: [...questions, unitQuestion(file, plan)].filter((question) => question !== false),
    awaits: awaitsMeasure ? 'measure' : hasFigures ? 'columns' : undefined,
  };
}
