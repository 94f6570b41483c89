// The units of a table's deaths, rates and population, from whatever the user, its headers or its notes say.
import { advice, setting } from '../../advice.ts';
import { PER } from '../../demography/schedule.ts';
import { formatNumber, quoted } from '../../format.ts';
import { ALL_AGES } from '../../mortality/age.ts';
import { type Column, findColumn } from '../../table/table.ts';
import type { Notes } from '../import-state.ts';
import type { Labels } from '../layout.ts';
import { FIGURE_ROLES, type FigureRole } from '../recipe/roles.ts';
import { multipleInWords } from '../recipe/settings.ts';
import type { Series } from '../recipe/stack.ts';
import type { Evidence } from './evidence.ts';
import {
  type Count,
  footnotedMultiple,
  footnotedRateUnit,
  noteStandardized,
  noteUnreadMultiple,
} from './prose.ts';
import { ownMultiple, type RatesByAge, requireUsualUnit, statedMultiple, statedRateUnit } from './units.ts';

type Given = Partial<Record<FigureRole, Column>> & { age: Labels };

function multipleOfCounts(
  file: Evidence,
  countsIn: number | undefined,
  given: Given,
  role: Count,
  { remarks, caveats }: Notes,
): number | undefined {
  const counts = given[role];
  if (counts?.type !== 'number') return undefined;
  // The other kind of count may share a stated unit, unless its own header has one.
  const other = role === 'deaths' ? 'population' : 'deaths';
  const sharer = ownMultiple(file.report, given[other]) ? undefined : other;
  const stated =
    ownMultiple(file.report, counts) ??
    countsIn ??
    file.said.details?.units?.[role] ??
    statedMultiple(file, role, sharer);
  const footnoted = stated ? undefined : footnotedMultiple(file.report, role, sharer);
  const multiple = stated ?? footnoted?.unit ?? 1;
  if (multiple === 1) return undefined;
  const said = `The ${role === 'deaths' ? 'deaths are' : 'population is'} in ${multipleInWords(multiple)}, and multiplied out`;
  if (footnoted) caveats.set(role, `${said}, since the file says ${quoted(footnoted.sentence)}.`);
  else remarks.set(role, `${said}.`);
  return multiple;
}

/** Assumes a unit for rates whose header and title give none. The assumption is noted under every figure. */
function assumedRateUnit(
  file: Evidence,
  rate: Column,
  judged: RatesByAge[],
  { remarks, caveats }: Notes,
): number {
  const footnoted = footnotedRateUnit(file.report);
  if (footnoted) {
    const note = `The column "${rate.name}" is taken as deaths per ${formatNumber(footnoted.unit)}, since the file says ${quoted(footnoted.sentence)}.`;
    const remedy = advice`${setting('rate-per')} sets another unit.`;
    if (footnoted.unit === PER) remarks.set('unit', advice`${note} ${remedy}`);
    else caveats.set('unit', { note, remedy });
    return footnoted.unit;
  }
  requireUsualUnit(file, judged);
  caveats.set('unit', {
    note: `The file's column "${rate.name}" states no unit, and is taken as deaths per 100,000.`,
    remedy: advice`${setting('rate-per')} sets another.`,
  });
  return PER;
}

/** Gives each series its units. It loses a rate that has none, where deaths and population can stand in. */
export function withUnits(
  file: Evidence,
  all: Omit<Series, 'units'>[],
  {
    ages,
    isByCause,
    unused,
    countsIn,
  }: { ages?: Column; isByCause: boolean; unused: Column[]; countsIn?: number },
  notes: Notes,
): Series[] {
  const { mapping, details } = file.said;
  const series = all.map(
    ({ labels, columns }): Given => ({
      age: ages ?? labels.age ?? ALL_AGES,
      ...Object.fromEntries(
        FIGURE_ROLES.map((role) => [
          role,
          columns[role] === undefined ? undefined : findColumn(file.table, columns[role]),
        ]),
      ),
    }),
  );
  const statedUnit = (rate: Column, role: 'rate' | 'standardized'): number | undefined =>
    mapping.ratePer ?? details?.units?.[role] ?? statedRateUnit(file, rate);
  const numeric = (figure: 'rate' | 'standardized'): RatesByAge[] =>
    series.flatMap(({ [figure]: rate, age }) => (rate?.type === 'number' ? [{ rate, age, isByCause }] : []));
  let assumed: number | undefined;
  const unitOf = (rate: Column, role: 'rate' | 'standardized', judged: () => RatesByAge[]): number => {
    const stated = statedUnit(rate, role) ?? (rate.type === 'number' ? undefined : PER);
    if (!stated) assumed ??= assumedRateUnit(file, rate, judged(), notes);
    return stated ?? assumed!;
  };
  return series.map((given, at) => {
    const [deaths, population] = (['deaths', 'population'] as const).map((role) =>
      multipleOfCounts(file, countsIn, given, role, notes),
    );
    if ((given.deaths || given.population) && !deaths && !population && !countsIn)
      noteUnreadMultiple(file.report, unused, notes);
    const isWorkedOut = given.rate && !statedUnit(given.rate, 'rate') && given.deaths && given.population;
    if (isWorkedOut)
      notes.remarks.set(
        'unit',
        `The column "${given.rate!.name}" does not state its unit, so rates are worked out from deaths and population.`,
      );
    const rates = isWorkedOut ? undefined : given.rate;
    if (rates && !given.standardized) noteStandardized(file.report, rates, notes);
    const rate = rates && unitOf(rates, 'rate', () => numeric('rate'));
    // Beside deaths, a low standardized rate may be that of a rare cause, and does not stop the load.
    const standardized =
      given.standardized &&
      (statedUnit(given.standardized, 'standardized') ??
        rate ??
        unitOf(given.standardized, 'standardized', () => (given.deaths ? [] : numeric('standardized'))));
    return {
      labels: all[at]!.labels,
      columns: { ...all[at]!.columns, rate: rates?.name },
      units: { deaths, rate, population, standardized },
    };
  });
}
