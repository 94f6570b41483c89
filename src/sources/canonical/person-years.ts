// A cell's population is its person-years, which differ from its people where the cell is not one calendar year.
import { advice, setting } from '../../advice.ts';
import { FIGURE_NAMES, type FigureName } from '../../mortality/observation.ts';
import { lengthOfWeeks } from '../../mortality/period.ts';
import { cellReader } from '../../table/read.ts';
import { type Column, findColumn } from '../../table/table.ts';
import type { ImportState } from '../import-state.ts';
import { mapNumbers, numbersIn } from './columns.ts';
import type { CanonicalPart } from './part.ts';
import { placesByYear } from './places.ts';

export function withFigures(
  part: CanonicalPart,
  names: FigureName[],
  change: (value: number, row: number) => number,
): CanonicalPart {
  const changed = (column: Column): Column =>
    names.includes(column.name as FigureName) && column.missing < part.table.rowCount
      ? mapNumbers(column, change)
      : column;
  return { ...part, table: { ...part.table, columns: part.table.columns.map(changed) } };
}

const hasPeople = ({ table }: CanonicalPart): boolean =>
  findColumn(table, 'population')!.missing < table.rowCount;

/** Nothing in a table says whether the population of several years is their sum or their mean. */
export function withPooledPeople(part: CanonicalPart, { caveats }: ImportState): CanonicalPart {
  const { lengths, extract } = part;
  if (!lengths || !hasPeople(part)) return part;
  if (extract.pooledPopulation === 'mean')
    return withFigures(part, ['population'], (people, row) => people * lengths[row]!);
  if (!extract.pooledPopulation)
    caveats.set('pooled population', {
      note: "The population of a period of several years is taken as the sum of its years. If it is one year's, the rates are that many times too high.",
      remedy: advice`Say which with ${setting('pooled-population', 'sum')} or ${setting('pooled-population', 'mean')}.`,
    });
  return part;
}

/** The weeks of a year last 364 or 371 days. */
export function withPeopleOfWeeks(part: CanonicalPart, { facts }: ImportState): CanonicalPart {
  const { table, fromWeeks } = part;
  if (!fromWeeks?.includes(1) || !hasPeople(part) || part.extract.hasPersonYears) return part;
  const years = numbersIn(table, 'year');
  const rows = [...fromWeeks.keys()].filter((row) => fromWeeks[row]);
  facts.hasPersonYears = true;
  facts.periods!.yearsOfWeeks = placesByYear(table, rows, facts.periods!.yearsOfWeeks);
  return withFigures(part, ['population'], (people, row) =>
    fromWeeks[row] ? people * lengthOfWeeks(years[row]!) : people,
  );
}

/** The deaths of a part of a year, over a whole year's people, are no rate. */
export function withoutPartialRates(
  part: CanonicalPart,
  { facts: { markedPartial } }: ImportState,
): CanonicalPart {
  if (!markedPartial) return part;
  const [years, placeAt] = [
    numbersIn(part.table, 'year'),
    cellReader(findColumn(part.table, 'country_code')!),
  ];
  const marked = new Map(
    Object.entries(markedPartial).map(([year, places]) => [Number(year), new Set(places)]),
  );
  return withFigures(
    part,
    FIGURE_NAMES.filter((name) => !name.startsWith('deaths')),
    (value, row) => (marked.get(years[row]!)?.has(placeAt(row) as string) ? Number.NaN : value),
  );
}
