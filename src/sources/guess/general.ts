import { advice, joined, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { listed, quoted, quotedNames } from '../../format.ts';
import { type Column, findColumn } from '../../table/table.ts';
import { hasWordIn } from '../../vocabulary/headers.ts';
import { folded } from '../../vocabulary/labels.ts';
import { LANGUAGES, monthsIn } from '../../vocabulary/months.ts';
import { readYears } from '../canonical/years.ts';
import { type Notes, newImportState, noteOf, withRemedy } from '../import-state.ts';
import { withoutAsides } from '../recipe/asides.ts';
import { unusedColumns } from '../recipe/columns.ts';
import { dividingChoice, dividingQuestion } from '../recipe/dividing-question.ts';
import { saysNothing, usesRecipeSettings } from '../recipe/mapping.ts';
import { ACROSS_ROLES, EVERY_ROLES, type EveryRole, FIGURE_ROLES, type Use } from '../recipe/roles.ts';
import { columnsUsedAs } from '../recipe/said.ts';
import { type FileRecipe, type Heading, meaningOf, withoutEmpty } from '../recipe/schema.ts';
import { holds, periodIn, type Series } from '../recipe/stack.ts';
import { mayBeInThousands, unConventionsOf } from '../wpp.ts';
import { dividingColumns, repeatedRows } from './dividing.ts';
import type { Draft, RowQuestion } from './draft.ts';
import { type Evidence, labelsOf } from './evidence.ts';
import { withUnits } from './figures.ts';
import { guessLabels, labelQuestions, labelsOfRole, openLabelsIfUsedAs } from './labels.ts';
import { populationDate, refuseOtherMeasures } from './own-words.ts';
import { isWeekYearName, kindOfWeeks, type PeriodColumn } from './period-columns.ts';
import { checkMeasures, hasEveryKey, isOfPeriod, type Plan } from './plan.ts';
import { NAMES_A_CAUSE, statedCause } from './prose.ts';
import { hasYear, type Unsettled } from './questions.ts';
import { guessSummedPopulation, limitsOf, noteStrayHeadings, noteUnused } from './scope.ts';

/** Nothing but its column of periods marks the table as one for the dashboard. */
const isByPeriodAlone = (file: Evidence, plan: Plan): boolean =>
  plan.period !== undefined && saysNothing(file.said.mapping) && !hasEveryKey(plan, file);

/** A table's figures, as columns with a role or as headings. */
function figuresIn(
  series: Series[],
  runsAcross: boolean,
  population?: string,
): Pick<FileRecipe, 'columns' | 'across' | 'units'> {
  const usual = Object.fromEntries(
    FIGURE_ROLES.map((role) => [role, series.find(({ columns }) => columns[role])?.units[role]]),
  );
  if (!runsAcross) return { columns: series[0]!.columns, units: withoutEmpty(usual) };
  const across = series.flatMap(({ labels, columns, units }) =>
    FIGURE_ROLES.flatMap((measure): Heading[] => {
      const [column, unit] = [
        columns[measure],
        units[measure] === usual[measure] ? undefined : (units[measure] ?? 1),
      ];
      return column === undefined || column === population
        ? []
        : [withoutEmpty({ column, measure, ...labels, unit })];
    }),
  );
  const isShared = series.some(({ columns }) => columns.population === population);
  return { columns: isShared ? { population } : {}, across, units: withoutEmpty(usual) };
}

/** Whether the table is read by its periods. With one period in each year, their column is like any other. */
function isReadByPeriod(file: Evidence, plan: Plan, yearly: FileRecipe): boolean {
  const { period, roles, series } = plan;
  if (!period) return false;
  const isAlone = period.unit && (file.usesNewerRules || isByPeriodAlone(file, plan));
  const mayBeYearly =
    Boolean(roles.year ?? series[0]!.labels.year ?? file.said.every.year) && !isAlone && !period.isStated;
  return (
    !mayBeYearly ||
    Boolean(period.beside?.period_unit) ||
    (file.labels
      ? labelsOf(file, period.name).length > 1 || period.holds === 'dates'
      : repeatedRows(file, yearly) > 0)
  );
}

function timeColumns(
  file: Evidence,
  { name, unit, holds: held, beside }: PeriodColumn,
  year?: string,
): FileRecipe['columns'] {
  // Around New Year, a week's own year is not the calendar's.
  const ofWeeks =
    unit === 'week'
      ? file.table.columns.find((one) => isWeekYearName(one.name) && file.said.uses.get(one.name) !== 'none')
      : undefined;
  return { year: held === 'dates' ? undefined : (ofWeeks?.name ?? year), [unit ?? 'date']: name, ...beside };
}

const MAX_TITLE_LINES = 6;

function noteReading(
  { said: { every }, report, usesNewerRules }: Evidence,
  { roles, series, unnamed, measure }: Plan,
  { remarks, caveats }: Notes,
): void {
  const across = ACROSS_ROLES.filter((role) => new Set(series.map(({ labels }) => labels[role])).size > 1);
  const sentences = [
    across.length > 0 && `The names of the columns give the ${listed(across)}.`,
    unnamed.length > 0 &&
      measure &&
      `The values under ${quotedNames(unnamed, 3)} are taken as ${measure === 'rate' ? 'death rates' : measure}.`,
    !roles.age && !series[0]!.labels.age && !every.age && 'Every row is taken as all ages.',
    !roles.sex && !series[0]!.labels.sex && !every.sex && 'Every row is taken as both sexes.',
  ];
  for (const sentence of sentences) if (sentence) remarks.set(sentence, sentence);
  // A title may confine the figures to one sex or cause in any words, so a reader must see it.
  const title = (usesNewerRules ? report.preamble : [])
    .filter((line) => /\p{L}{3}/u.test(line))
    .slice(0, MAX_TITLE_LINES)
    .map((line) => line.replace(/^[\s"]+|[\s",;]+$/g, ''))
    .map((line) => line.slice(0, 200).toWellFormed());
  if (title.length > 0)
    caveats.set('title', {
      note: `Above its table, the file says: ${title.join(' · ')}`,
      remedy: advice`(If that confines the figures to one place, age, sex or cause, say so with ${setting('every')}.)`,
    });
}

/** What the user says of every row holds for the files that have no column for it. */
function everyRow({ said }: Evidence, { roles, series }: Plan): FileRecipe['every'] {
  const has = (role: EveryRole): unknown =>
    roles[role] ?? (role === 'place' ? roles.code : series[0]!.labels[role]);
  return Object.fromEntries(
    EVERY_ROLES.flatMap((role) => (said.every[role] && !has(role) ? [[role, said.every[role]]] : [])),
  );
}

function causeOfTable(
  { report, said, usesNewerRules }: Evidence,
  { roles, series }: Plan,
  { remarks }: Notes,
): string | undefined {
  if (roles.cause || series[0]!.labels.cause || said.columns.cause === '') return undefined;
  if (said.every.cause) return said.every.cause;
  const header = roles.deaths ?? roles.rate ?? '';
  const isInHeader =
    (usesNewerRules || usesRecipeSettings(said.mapping)) && NAMES_A_CAUSE.test(header.replaceAll('_', ' '));
  const cause = isInHeader ? header : statedCause(report);
  const overrule = { ...setting('every', "'cause=All causes'"), field: 'every:cause' };
  if (cause)
    remarks.set(
      cause,
      advice`${isInHeader ? 'The header gives the' : 'The lines around the table give its'} cause as ${quoted(cause)}. ${overrule} can take it as all causes.`,
    );
  return cause;
}

/** The codes of US counties have five digits, and lose a leading zero when they are saved as numbers. */
function codeLengthOf(file: Evidence, name: string | undefined): number | undefined {
  if (!name || findColumn(file.table, name)!.type !== 'number' || !hasWordIn(name, ['county', 'fips']))
    return undefined;
  const lengths = new Set(labelsOf(file, name).map(({ length }) => length));
  return lengths.has(4) && [...lengths].every((length) => length === 4 || length === 5) ? 5 : undefined;
}

/** Release 69166bf knew the months of the first four languages. */
function hasNewerMonths(file: Evidence, recipe: FileRecipe): boolean {
  const words = labelsOfRole(file, recipe, 'month').flatMap(
    (label) => /\p{L}{3,}/u.exec(folded(label))?.[0] ?? [],
  );
  const startsAny = (word: string, languages: string[]): boolean =>
    languages.flatMap(monthsIn).some((name) => name.startsWith(word));
  return [...new Set(words)].some(
    (word) => !startsAny(word, LANGUAGES.slice(0, 4)) && startsAny(word, LANGUAGES),
  );
}

/** So few repeats are slips in an office's table. More of them mean that it is misread. */
const MAX_DUPLICATE_SHARE = 0.01;

function hasStrayDuplicates(file: Evidence, recipe: FileRecipe): boolean {
  const repeats = file.usesNewerRules && !file.labels ? repeatedRows(file, recipe) : 0;
  return repeats > 0 && repeats <= MAX_DUPLICATE_SHARE * file.table.rowCount;
}

/** `open` is what the header has left open. The draft then goes as far as it can, so that all is asked at once. */
export function generalDraft(
  whole: Evidence,
  plan: Plan,
  open: Unsettled | undefined,
  otherAges: string[],
): Omit<Draft, 'mustFit'> {
  const { said, report } = whole;
  const { mapping, details } = said;
  const { roles, period, runsAcross } = plan;
  const { place, code, year, age, sex, cause } = roles;
  const notes = newImportState();
  const faults: RowQuestion[] = [];
  const attempt = <T>(step: () => T): T | undefined => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return void faults.push({ located: error.wording });
    }
  };

  const unitless = plan.series.map((one): Series => ({ ...one, units: {} }));
  const unmeasured = plan.measure
    ? []
    : plan.unnamed.map(({ name, labels }): Heading => withoutEmpty({ column: name, ...labels }));
  const build = (keys: FileRecipe['columns'], series: Series[]): FileRecipe => {
    const { columns, across = [], units } = figuresIn(series, runsAcross, roles.population);
    return {
      path: report.file,
      where: mapping.where,
      columns: withoutEmpty({ ...keys, ...columns }),
      across: [...across, ...unmeasured],
      groups: columnsUsedAs(said, 'group'),
      sumOver: columnsUsedAs(said, 'sum'),
      labels: said.labels,
      units,
    };
  };
  const yearlyKeys = { place, code, year, age, sex, cause };
  const periodKeys = period && { ...yearlyKeys, ...timeColumns(whole, period, year) };
  const file = {
    ...whole,
    ...withoutAsides(whole, build(periodKeys ?? yearlyKeys, unitless), newImportState()),
  };
  const byPeriod = isReadByPeriod(file, plan, build(yearlyKeys, unitless));
  const keys = byPeriod ? periodKeys! : yearlyKeys;
  const hasPeriods = byPeriod || unitless.some(({ labels }) => periodIn(labels));

  if (!open) attempt(() => [checkMeasures(file, plan, true), refuseOtherMeasures(file)]);
  noteReading(file, plan, notes);
  const every = withoutEmpty({ ...everyRow(file, plan), cause: causeOfTable(file, plan, notes) });
  const unused = plan.unused
    .filter(({ name }) => !(byPeriod && isOfPeriod(period!, name)))
    .map(({ name }) => findColumn(file.table, name)!);
  // The exposure of a period may be its own or the year's, and its rate is not the year's.
  const counts = ({ columns: { deaths, population }, ...one }: Series): Series => ({
    ...one,
    columns: {
      deaths,
      population: /exposure|person.?years/i.test(population ?? '') ? undefined : population,
    },
  });
  const given = hasPeriods && holds(unitless, 'deaths') ? unitless.map(counts) : unitless;
  const un = unConventionsOf(file);
  const evidence = {
    ages: age ? findColumn(file.table, age) : undefined,
    isByCause: Boolean(cause ?? given[0]!.labels.cause),
    unused,
    countsIn: mapping.countsIn ?? un?.countsIn,
  };
  const series =
    (!open &&
      !(hasPeriods && !holds(given, 'deaths') && holds(given, 'rate')) &&
      attempt(() => withUnits(file, given, evidence, notes))) ||
    given;
  const draft = build(keys, series);
  if (
    !un &&
    !mapping.countsIn &&
    mayBeInThousands(file) &&
    series.some(({ columns, units }) => columns.deaths === 'Deaths' && !units.deaths)
  )
    faults.push({
      located: advice`${report.file}: it has some of the UN's columns, and the UN counts in thousands. Say what "Deaths" is in with ${setting('counts-in', '1000')} or ${setting('counts-in', '1')}.`,
    });

  const labels = guessLabels(
    file,
    draft,
    holds(series, 'deaths') || holds(series, 'population') || unmeasured.length > 0,
    otherAges,
    notes,
  );
  faults.push(...labelQuestions(file, draft, labels.open));
  const dividing = hasYear(plan, file) ? dividingColumns(file, draft) : [];
  for (const { name, values, role } of dividing)
    faults.push({
      located: joined([`${report.file}:`, dividingQuestion(name, values, role)]),
      beside: dividingChoice(name, values),
    });

  const limits = limitsOf(file, draft, unused, notes);
  const others: Column[] = unused.filter(({ name }) => !limits.columns.has(name));
  noteUnused(file, others, notes, place);
  noteStrayHeadings(file, draft, others, notes);
  const weeks = mapping.weeks ?? (byPeriod ? kindOfWeeks(file, period!, Boolean(keys.year)) : undefined);
  if (
    byPeriod &&
    !weeks &&
    period!.unit === 'week' &&
    period!.holds !== 'dates' &&
    /mmwr|epi/i.test(period!.name)
  )
    notes.caveats.set('MMWR', {
      note: `The weeks in ${quoted(period!.name)} are taken as ISO weeks. The US's MMWR weeks are numbered otherwise in some years.`,
      remedy: advice`If they are those, say so with ${setting('weeks', 'mmwr')}.`,
    });
  const people = series.flatMap(({ columns }) => columns.population ?? [])[0];
  const summedPopulation =
    mapping.summedPopulation ?? guessSummedPopulation(file, { ...draft, labels: labels.labels }, notes);
  const recipe = withoutEmpty({
    ...draft,
    only: limits.only,
    leaveOut: unusedColumns(file.table, draft).flatMap(({ name }) =>
      Object.hasOwn(limits.only, name) ? [] : name,
    ),
    labels: labels.labels,
    duplicates:
      mapping.duplicates ??
      (dividing.length === 0 && hasStrayDuplicates(file, draft) ? ('missing' as const) : undefined),
    weeks,
    summedPopulation,
    pooledPopulation: mapping.pooledPopulation ?? (un && people ? ('mean' as const) : undefined),
    every,
    populationOn:
      details?.populationOn ??
      populationDate(file, people === undefined ? undefined : findColumn(file.table, people)),
    codeLength: details?.codeLength ?? codeLengthOf(file, code),
    limitedTo: limits.limitedTo,
    notes: [...new Set([...(details?.notes ?? []), ...[...notes.caveats.values()].map(noteOf)])],
  });
  const years = [...labelsOfRole(file, recipe, 'year'), every.year ?? ''].map((label) =>
    readYears(meaningOf(label, recipe.labels?.year)),
  );
  const suggested = dividing.map(({ name, role }): [string, Use] => [
    name,
    role && !keys[role as keyof typeof keys] ? role : role === 'place' ? 'sum' : 'group',
  ]);
  return {
    recipe,
    ofAll: withoutEmpty({
      figures: un && ('estimated' as const),
      projectedFrom:
        un && years.some((span) => span && span.last >= un.projectedFrom) ? un.projectedFrom : undefined,
    }),
    remarks: [...notes.remarks.values(), ...[...notes.caveats.values()].map(withRemedy)],
    open: open?.questions ?? [],
    faults,
    awaits: open ? open.awaits : faults.length > 0 ? 'columns' : undefined,
    openLabels: [
      ...labels.open,
      ...dividing.flatMap(({ name, role }) => openLabelsIfUsedAs(file, name, role)),
    ],
    suggested,
    dividing: dividing.map(({ name }) => name),
    ages: labelsOfRole(file, draft, 'age'),
    standsAlone: isByPeriodAlone(file, plan),
    byNewerRules:
      file.usesNewerRules || labels.byNewerRules || weeks === 'cut' || hasNewerMonths(file, draft),
  };
}
