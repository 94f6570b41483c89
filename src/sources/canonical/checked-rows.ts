import { advice, joined } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import { type LoadedTable, lineOfRow } from '../../ingest/report.ts';
import { constantColumn, textColumn } from '../../table/build.ts';
import { cellReader, numbersOf } from '../../table/read.ts';
import { mapTexts, takeRows } from '../../table/reshape.ts';
import type { Column, OffsetColumn, TextColumn } from '../../table/table.ts';
import type { Labels } from '../layout.ts';
import { extremes, multiplied } from './numbers.ts';

/** Hands out the checked columns of some rows of a file. An error names the line. */
export class CheckedRows {
  readonly count: number;

  constructor(
    readonly file: LoadedTable,
    readonly rows?: Int32Array,
  ) {
    this.count = rows?.length ?? file.table.rowCount;
  }

  locate(row: number): string {
    return `${this.file.report.file}, line ${lineOfRow(this.file.lines, this.rows?.[row] ?? row)}`;
  }

  texts(labels: Labels): TextColumn {
    if (typeof labels === 'string') {
      const { data, zones } = constantColumn('title', 1, this.count) as OffsetColumn;
      return { ...textColumn('title', [labels]), data, zones };
    }
    const column = this.take(labels);
    if (column.encoding === 'dictionary') return column;
    const read = cellReader(column);
    return textColumn(
      column.name,
      Array.from(column.data, (_, row) => read(row)?.toString() ?? null),
    );
  }

  /** Every row must have a label that `standardize` understands. */
  labels(labels: Labels, expected: string, standardize?: (label: string) => string | undefined): TextColumn {
    const known = typeof labels === 'string' && standardize?.(labels);
    if (known) return this.texts(known);
    if (typeof labels === 'string' && standardize)
      throw new Fault('data', `${this.file.report.file}: ${quoted(labels)} is not ${expected}.`);
    const given = this.texts(labels);
    const standard = standardize ? mapTexts(given, (label) => standardize(label) ?? null) : given;
    if (standard.missing > 0) this.refuse(given, standard.data.indexOf(0), expected);
    return standard;
  }

  /** Every row must have a whole number from 1 to `most`. */
  wholeNumbers(whole: Column, expected: string, most: number): Column {
    const column = this.take(this.numbers(whole, expected));
    const [low, high] = extremes(column);
    if (column.encoding === 'offset' && column.missing === 0 && low >= 1 && high <= most) return column;
    const row = numbersOf(column).findIndex(
      (value) => !(Number.isInteger(value) && value >= 1 && value <= most),
    );
    return row < 0 ? column : this.refuse(column, row, expected);
  }

  amounts(whole: Column, mayBeNegative: boolean, factor = 1): Column {
    const expected = 'a number of 0 or more';
    const column = this.numbers(whole, expected);
    if (!mayBeNegative && extremes(column)[0] < 0) {
      const taken = this.take(column);
      const row = numbersOf(taken).findIndex((value) => value < 0);
      if (row >= 0) this.refuse(taken, row, expected);
    }
    return factor === 1 ? this.take(column) : multiplied(column, factor, this.rows);
  }

  /** Gives a column's numbers for all rows of the file, and not only for the chosen ones. */
  private numbers(whole: Column, expected: string): Column {
    const { report } = this.file;
    const first =
      whole.type === 'text' && report.columns.find(({ name }) => name === whole.name)?.firstNonNumber;
    if (first)
      throw new Fault(
        'data',
        joined([
          `${report.file}, line ${first.line}: the column "${whole.name}" holds "${first.value}", but needs ${expected}.`,
          first.advice && advice`${first.wording ?? first.advice}.`,
        ]),
      );
    if (whole.type === 'number') return whole;
    if (whole.type !== 'text') this.refuse(this.take(whole), 0, expected);
    // Text with no value that is not a number holds only markers of missing values.
    return constantColumn(whole.name, Number.NaN, whole.data.length);
  }

  absent(name: string): Column {
    return constantColumn(name, Number.NaN, this.count);
  }

  take(column: Column): Column {
    return this.rows ? takeRows(column, this.rows) : column;
  }

  refuse(column: Column, row: number, expected: string): never {
    throw new Fault('data', this.complaint(column, row, expected));
  }

  complaint(column: Column, row: number, expected: string): string {
    const cell = cellReader(column)(row);
    const hint = /^(\d+-[a-z]{3}|[a-z]{3}-\d+|\d{4}-\d\d-\d\d)$/i.test(String(cell))
      ? ' A spreadsheet may have turned it into a date.'
      : cell === null && row > 0
        ? ' If a label stands once for several rows, as in merged cells, repeat it in each.'
        : '';
    return `${this.locate(row)}: the column "${column.name}" ${cell === null ? 'is empty' : `holds "${cell}"`}, but needs ${expected}.${hint}`;
  }
}
