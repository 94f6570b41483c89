import { max, median } from 'd3-array';
import { advice, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { listed, quoted } from '../../format.ts';
import type { LoadedTable, LoadReport } from '../../ingest/report.ts';
import { type AgeBand, isAllAges, parseAge } from '../../mortality/age.ts';
import { cellReader, numbersOf, textsOf } from '../../table/read.ts';
import { type Column, type ColumnInfo, columnNamed } from '../../table/table.ts';
import type { Header, Labels } from '../layout.ts';
import type { Evidence } from './evidence.ts';
import { type Count, multipleIn, multipleOf, peopleIn, rateUnitInTitle } from './prose.ts';

const unitOf = ({ columns }: LoadReport, { name }: ColumnInfo): string =>
  columns.find((column) => column.name === name)?.unit ?? '';

/** The column that holds the unit of one role, or else of all. */
export const unitColumn = <F extends Header>(
  { table }: F,
  role?: string,
): F['table']['columns'][number] | undefined =>
  role
    ? columnNamed(table, `${role} unit`, `${role} units`)
    : columnNamed(table, 'unit', 'units', 'unit of measure', 'unit measure');

/** What a column of units says of all rows. */
function unitOfRows(
  file: LoadedTable,
  read: (label: string) => number | undefined,
  role?: Count,
): number | undefined {
  const column = unitColumn(file, role);
  const labels = column ? textsOf(column) : [];
  if (new Set(labels.map(read)).size > 1)
    throw new Fault(
      'data',
      advice`${file.report.file}: the column "${column!.name}" mixes ${listed(labels.map(quoted), 4)}. Keep the rows of one unit, with ${setting('where')}.`,
    );
  return labels.map(read)[0];
}

export function ownRateUnit(report: LoadReport, rate: ColumnInfo): number | undefined {
  if (/(^|[ _])(n?mx([ _]|$)|per[ _]person([ _-]year)?\)?$)/i.test(rate.name)) return 1;
  return [rate.name, unitOf(report, rate)].map(peopleIn).find(Boolean);
}

/** How many people a rate is for, by its header, a row or column of units, or a title. */
export function statedRateUnit(file: LoadedTable, rate: Column): number | undefined {
  return ownRateUnit(file.report, rate) ?? unitOfRows(file, peopleIn) ?? rateUnitInTitle(file.report);
}

export function ownMultiple(report: LoadReport, counts: Column | undefined): number | undefined {
  return counts && [counts.name, unitOf(report, counts)].map(multipleIn).find(Boolean);
}

/** Gives 1,000 for counts in thousands, by a column of units or a title. `sharer` may be named along with `noun`. */
export function statedMultiple(file: LoadedTable, noun: Count, sharer?: Count): number | undefined {
  return (
    unitOfRows(file, multipleIn, noun) ??
    (sharer && unitOfRows(file, multipleIn)) ??
    file.report.preamble.map((line) => multipleOf(noun, sharer, line)).find(Boolean)
  );
}

/** No population's rate from all causes, per 100,000, lies under this at these ages. No rate per 1,000 reaches it. */
function lowestPlausible(band: AgeBand | undefined): number {
  if (!band || band.from < 60) return band && isAllAges(band) ? 50 : 2;
  return band.from >= 80 ? 2000 : 300;
}

export type RatesByAge = { rate: Column; age: Labels; isByCause?: boolean };

/** Rates with no stated unit are per 100,000 if they are high enough to be nothing else. */
export function requireUsualUnit({ report, usesNewerRules }: Evidence, rates: RatesByAge[]): void {
  const byAge = new Map<unknown, number[]>();
  for (const { rate, age } of rates) {
    const ageAt = typeof age === 'string' ? () => age : cellReader(age);
    numbersOf(rate).forEach((value, row) => {
      if (value > 0) (byAge.get(ageAt(row)) ?? byAge.set(ageAt(row), []).get(ageAt(row))!).push(value);
    });
  }
  // One famine can lift a rate per 1,000 over the floor, so the median tells better than the highest. But most causes
  // are rare.
  const typical: (values: number[]) => number | undefined =
    usesNewerRules && !rates[0]?.isByCause ? median : max;
  const floors = [...byAge].map(([label, values]) => ({
    value: typical(values)!,
    floor: lowestPlausible(parseAge(String(label))),
  }));
  const telling = Math.max(...floors.map(({ floor }) => floor));
  if (floors.length === 0 || floors.some(({ value, floor }) => floor === telling && value >= floor)) return;
  throw new Fault(
    'data',
    advice`${report.file}: the column "${rates[0]!.rate.name}" does not state its unit, and its values are low for rates per 100,000. Say how many people they are for with ${setting('rate-per')} (1, 1000 or 100000).`,
  );
}
