// The years of a table's rows: single ones, marked ones such as `2023 (provisional)`, and spans such as `2017-2019`.
import { advice, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import { numberColumn } from '../../table/build.ts';
import { numbersOf, textsOf } from '../../table/read.ts';
import { type Column, findColumn, type Table } from '../../table/table.ts';
import type { ImportState } from '../import-state.ts';
import type { CheckedRows } from './checked-rows.ts';
import { columnOfNumbers, distinctRows } from './columns.ts';
import { EXPECTED } from './labels.ts';
import { placesByYear } from './places.ts';

const MARKED_YEAR = /^(.+?\d) ?(\([a-z][a-z ,]*\)|\[[a-z][a-z\d ]*\]|\*+|[pre])?$/i;
const PARTIAL = /\b(partial|incomplete|ytd|year to date)\b/i;

export interface Years {
  first: number;
  last: number;
  mark?: string;
}

/** Reads `2019`, `2017-2019` or `2017 to 19`, with any mark after it. Both ends belong to a span. */
export function readYears(label: string): Years | undefined {
  const [, years = '', mark] = MARKED_YEAR.exec(label) ?? [];
  const [, start, end = start] = /^(\d{4})(?: ?(?:[-–—/]|to) ?(\d{4}|\d\d))?$/.exec(years) ?? [];
  if (!start) return undefined;
  const first = Number(start);
  const last = end!.length === 4 ? Number(end) : first + ((Number(end) - (first % 100) + 100) % 100);
  // Two digits that end a long span are more likely a month.
  return last >= first && (end!.length === 4 || last - first <= 10) ? { first, last, mark } : undefined;
}

export interface RowYears {
  /** A span stands under its last year. */
  year: Column;
  /** How many years each row is for, where some are for several. */
  lengths?: Float64Array;
  /** 1 for the rows whose year is marked as partial, where some are. */
  partial?: Uint8Array;
}

/** A mark moves from the year to the notes under each figure. */
export function yearsOf(rows: CheckedRows, given: Column, state: ImportState): RowYears {
  if (given.type !== 'text' || !textsOf(given).some(readYears))
    return { year: rows.wholeNumbers(given, 'a year', 9999) };
  const labels = rows.labels(given, EXPECTED.year, (label) => readYears(label) && label);
  const read = textsOf(labels).map((label) => {
    const { first, last, mark } = readYears(label)!;
    const meaning = mark && rows.file.report.footnotes?.find((line) => line.startsWith(`${mark} `));
    if (mark)
      state.caveats.set(
        label,
        `The file gives ${last} as ${quoted(label)}${meaning ? `, and says ${quoted(meaning)}` : ''}.`,
      );
    return { last, length: last - first + 1, isPartial: PARTIAL.test(`${mark} ${meaning}`) };
  });
  const hasSpans = read.some(({ length }) => length > 1);
  state.byNewerRules ||= hasSpans;
  return {
    year: columnOfNumbers(
      given.name,
      Float64Array.from(labels.data, (code) => read[code - 1]!.last),
    ),
    lengths: hasSpans ? Float64Array.from(labels.data, (code) => read[code - 1]!.length) : undefined,
    partial: read.some(({ isPartial }) => isPartial)
      ? Uint8Array.from(labels.data, (code) => Number(read[code - 1]!.isPartial))
      : undefined,
  };
}

export function noteMarkedPartial({ year, partial }: RowYears, places: Column, { facts }: ImportState): void {
  if (!partial) return;
  const columns = [
    { ...year, name: 'year' },
    { ...places, name: 'country_code' },
  ];
  const rows = [...partial.keys()].filter((row) => partial[row]);
  facts.markedPartial = placesByYear({ rowCount: partial.length, columns }, rows, facts.markedPartial);
}

interface PartWithYears {
  table: Table;
  lengths?: Float64Array;
  originOf(row: number): { line: string };
}

/** Notes the spans of all parts. A cell is known by its last year, so periods of two lengths cannot end together. */
export function noteSpans(parts: PartWithYears[], { facts }: ImportState): void {
  if (!parts.some(({ lengths }) => lengths)) return;
  const firstYears = new Map<number, number>();
  for (const { table, lengths, originOf } of parts) {
    const years = findColumn(table, 'year')!;
    const [lasts, ofLength] = [numbersOf(years), lengths && numberColumn(years, lengths)];
    for (const row of distinctRows(years, ofLength).firstRows) {
      const [last, first] = [lasts[row]!, lasts[row]! - (lengths?.[row] ?? 1) + 1];
      const known = firstYears.get(last) ?? first;
      const name = (start: number): string => (start === last ? String(last) : `${start}-${last}`);
      if (known !== first)
        throw new Fault(
          'data',
          advice`${originOf(row).line}: the periods ${name(known)} and ${name(first)} end in the same year, and a data set can have only one of them. Keep periods of one length with ${setting('where')}.`,
        );
      firstYears.set(last, first);
    }
  }
  facts.spans = Object.fromEntries([...firstYears].filter(([last, first]) => first < last));
}
