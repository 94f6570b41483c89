// A table's deaths, rates and population, in the dashboard's units.
import { PER } from '../../demography/schedule.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { isAllAges, parseAge } from '../../mortality/age.ts';
import { cellReader, numbersOf } from '../../table/read.ts';
import type { Column } from '../../table/table.ts';
import { mapNumbers } from '../canonical/columns.ts';
import { multiplied } from '../canonical/numbers.ts';
import type { ImportState } from '../import-state.ts';
import type { Extract, Labels } from '../layout.ts';
import type { FigureRole } from './roles.ts';

type Figures = Partial<Record<FigureRole, Column>>;

export const scaled = (column: Column, factor: number): Column =>
  factor === 1 || column.type !== 'number' ? column : multiplied(column, factor);

/** A dash is how tables of counts write "none". Where a column also withholds counts, the two cannot be told apart. */
export function withDashesAsZero(file: LoadedTable, names: string[]): LoadedTable {
  const columns = file.table.columns.map((column, at) => {
    const { hasDashes, hasWithheld } = file.report.columns[at]!;
    return names.includes(column.name) && hasDashes && !hasWithheld
      ? mapNumbers(column, (value) => value || 0)
      : column;
  });
  return { ...file, table: { ...file.table, columns } };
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
    mapNumbers(column, (value, row) => (value === 0 && isFalse(row) ? Number.NaN : value));
  return {
    ...figures,
    population: blanked(population),
    rate: rate?.type === 'number' ? blanked(rate) : rate,
  };
}

/** Whole deaths with a population are taken as counted. The kind of deaths that wait for another file's population stays open. */
function noteKind(
  { deaths, rate, standardized, population }: Figures,
  unit: number,
  { facts }: ImportState,
): void {
  const isWhole = deaths ? unit === 1 && deaths.encoding !== 'float' : !rate && !standardized;
  if (!isWhole && (facts.kind ?? 'counted') === 'counted') facts.kind = 'unknown';
  if (population) facts.kind ??= 'counted';
}

export function figuresOf(
  given: Figures,
  units: Partial<Record<FigureRole, number>>,
  age: Labels,
  state: ImportState,
): Pick<Extract, 'figures' | 'ratePer'> {
  const { deaths, population, rate, standardized } = given;
  noteKind(given, units.deaths ?? 1, state);
  const figures = {
    deaths: deaths && scaled(deaths, units.deaths ?? 1),
    rate,
    population: population && scaled(population, units.population ?? 1),
    standardized: standardized && scaled(standardized, PER / (units.standardized ?? PER)),
  };
  return { figures: withoutFalseZeros(figures, age, state), ratePer: units.rate };
}
