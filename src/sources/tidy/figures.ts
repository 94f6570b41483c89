import { PER } from '../../demography/schedule.ts';
import { formatNumber, quoted } from '../../format.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { isAllAges, parseAge } from '../../mortality/age.ts';
import { numberColumn } from '../../table/build.ts';
import { cellReader, numbersOf } from '../../table/read.ts';
import type { Column } from '../../table/table.ts';
import type { Extract, ImportState, Labels } from '../layout.ts';
import type { Mapping } from '../mapping.ts';
import type { FigureRole } from './across.ts';
import {
  type Count,
  footnotedMultiple,
  footnotedRateUnit,
  noteStandardized,
  noteUnreadMultiple,
} from './prose.ts';
import {
  countSharingUnit,
  ownMultiple,
  type RatesByAge,
  requireUsualUnit,
  statedMultiple,
  statedRateUnit,
} from './units.ts';

/** The figures of one series as the file gives them, and their ages. */
export type Given = Partial<Record<FigureRole, Column>> & { age: Labels };

const MULTIPLES: Record<number, string> = { 1000: 'thousands', 1000000: 'millions' };

function scaled(column: Column, factor: number): Column {
  if (factor === 1 || column.type !== 'number') return column;
  return numberColumn(
    column,
    numbersOf(column).map((value) => Number((value * factor).toPrecision(14))),
  );
}

function countsOf(
  file: LoadedTable,
  { countsIn }: Mapping,
  given: Given,
  role: Count,
  { remarks, caveats }: ImportState,
): Column | undefined {
  const counts = given[role];
  if (counts?.type !== 'number') return counts;
  const column = (count: Count): Column | undefined => given[count];
  const stated = ownMultiple(file.report, counts) ?? countsIn ?? statedMultiple(file, role, column);
  const footnoted = stated
    ? undefined
    : footnotedMultiple(file.report, role, countSharingUnit(file.report, role, column));
  const multiple = stated ?? footnoted?.unit ?? 1;
  if (multiple === 1) return counts;
  const said = `The ${role === 'deaths' ? 'deaths are' : 'population is'} in ${MULTIPLES[multiple] ?? `units of ${formatNumber(multiple)}`}, and multiplied out`;
  if (footnoted) caveats.set(role, `${said}, since the file says ${quoted(footnoted.sentence)}.`);
  else remarks.set(role, `${said}.`);
  return scaled(counts, multiple);
}

/** Assumes a unit for rates whose header and title give none. The assumption is noted under every figure. */
function assumedRateUnit(file: LoadedTable, rate: Column, judged: RatesByAge[], state: ImportState): number {
  const footnoted = footnotedRateUnit(file.report);
  if (footnoted) {
    state[footnoted.unit === PER ? 'remarks' : 'caveats'].set(
      'unit',
      `The column "${rate.name}" is taken as deaths per ${formatNumber(footnoted.unit)}, since the file says ${quoted(footnoted.sentence)}. --rate-per sets another unit.`,
    );
    return footnoted.unit;
  }
  if (!state.usualUnit.has(file.report.file)) requireUsualUnit(file, judged);
  state.usualUnit.add(file.report.file);
  state.caveats.set(
    'unit',
    `The file's column "${rate.name}" states no unit, and is taken as deaths per 100,000. --rate-per sets another.`,
  );
  return PER;
}

/** CDC WONDER gives a population of 0, and a rate of 0, where it has none. At the oldest ages 0 can be true. */
function withoutFalseZeros(
  figures: Extract['figures'],
  age: Labels,
  { remarks }: ImportState,
): Extract['figures'] {
  const { deaths, population, rate } = figures;
  if (deaths?.type !== 'number' || population?.type !== 'number') return figures;
  const [counts, people] = [numbersOf(deaths), numbersOf(population)];
  const ageAt = typeof age === 'string' ? () => age : cellReader(age);
  const isFalse = (row: number): boolean => {
    const band = people[row] === 0 && counts[row]! > 0 && parseAge(String(ageAt(row)));
    return band ? isAllAges(band) || (counts[row]! >= 10 && band.from < 85) : false;
  };
  if (!counts.some((_, row) => isFalse(row))) return figures;
  remarks.set('no population', 'A population of 0 beside deaths is taken as missing, and gives no rate.');
  const blanked = (column: Column): Column =>
    numberColumn(
      column,
      numbersOf(column).map((value, row) => (value === 0 && isFalse(row) ? Number.NaN : value)),
    );
  return {
    ...figures,
    population: blanked(population),
    rate: rate?.type === 'number' ? blanked(rate) : rate,
  };
}

/** Whole deaths with a population are taken as counted. The kind of deaths that wait for another file's population stays open. */
function noteKind(
  { deaths, rate, standardized, population }: Given,
  counts: Column | undefined,
  { facts }: ImportState,
): void {
  const isWhole = deaths ? counts === deaths && deaths.encoding !== 'float' : !rate && !standardized;
  if (!isWhole && (facts.kind ?? 'counted') === 'counted') facts.kind = 'unknown';
  if (population) facts.kind ??= 'counted';
}

/** The deaths, rates and population of each series, in whatever units the table gives them. */
export function figuresOf(
  file: LoadedTable,
  mapping: Mapping,
  series: Given[],
  unused: Column[],
  state: ImportState,
): Pick<Extract, 'figures' | 'ratePer'>[] {
  const statedUnit = (rate: Column): number | undefined => mapping.ratePer ?? statedRateUnit(file, rate);
  const numeric = (figure: 'rate' | 'standardized'): RatesByAge[] =>
    series.flatMap(({ [figure]: rate, age }) => (rate?.type === 'number' ? [{ rate, age }] : []));
  let assumed: number | undefined;
  const unitOf = (rate: Column, judged: () => RatesByAge[]): number => {
    const stated = statedUnit(rate) ?? (rate.type === 'number' ? undefined : PER);
    if (!stated) assumed ??= assumedRateUnit(file, rate, judged(), state);
    return stated ?? assumed!;
  };
  return series.map((given) => {
    const deaths = countsOf(file, mapping, given, 'deaths', state);
    const population = countsOf(file, mapping, given, 'population', state);
    if (
      (deaths || population) &&
      deaths === given.deaths &&
      population === given.population &&
      !mapping.countsIn
    )
      noteUnreadMultiple(file.report, unused, state);
    noteKind(given, deaths, state);
    const isWorkedOut = given.rate && !statedUnit(given.rate) && deaths && population;
    if (isWorkedOut)
      state.remarks.set(
        'unit',
        `The column "${given.rate!.name}" does not state its unit, so rates are worked out from deaths and population.`,
      );
    const rate = isWorkedOut ? undefined : given.rate;
    if (rate && !given.standardized) noteStandardized(file.report, rate, state);
    const ratePer = rate && unitOf(rate, () => numeric('rate'));
    // Beside deaths, a low standardized rate may be that of a rare cause, and does not stop the load.
    const standardized =
      given.standardized &&
      scaled(
        given.standardized,
        PER /
          (statedUnit(given.standardized) ??
            ratePer ??
            unitOf(given.standardized, () => (deaths ? [] : numeric('standardized')))),
      );
    return {
      figures: withoutFalseZeros({ deaths, rate, population, standardized }, given.age, state),
      ratePer,
    };
  });
}
