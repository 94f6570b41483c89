// The steps of a recipe that leave rows out.

import { advice, setting } from '../../advice.ts';
import { parseFilter } from '../../engine/filter-syntax.ts';
import { closeShare, openShare, queryBudget } from '../../engine/local/budget.ts';
import { answerAsTable } from '../../engine/local/tasks.ts';
import { planQuery } from '../../engine/plan.ts';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import { isMissingMarker, readNumber } from '../../ingest/numbers.ts';
import { type ColumnReport, type LineMap, type LoadedTable, lineOfRow } from '../../ingest/report.ts';
import { cellReader, numbersOf, textsOf } from '../../table/read.ts';
import { mapTexts, takeRows } from '../../table/reshape.ts';
import type { Column, Table, TextColumn } from '../../table/table.ts';
import { columnOfNumbers } from '../canonical/columns.ts';

/** `rows` may go back to an earlier row, as they do in a table whose columns are stacked. */
export function linesOf(lines: LineMap, rows: Int32Array): LineMap {
  const own: number[] = [];
  let [at, lastLine] = [0, Number.NaN];
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index]!;
    if (row < lines[at]!) at = 0;
    while (at + 2 < lines.length && lines[at + 2]! <= row) at += 2;
    const line = lines[at + 1]! + row - lines[at]!;
    if (line !== lastLine + 1) own.push(index, line);
    lastLine = line;
  }
  return Float64Array.from(own);
}

function withOwnTexts(column: TextColumn): TextColumn {
  const [texts, used] = [textsOf(column), new Set(column.data)];
  const kept = new Set(texts.filter((_, index) => used.has(index + 1)));
  return kept.size === texts.length ? column : mapTexts(column, (text) => (kept.has(text) ? text : null));
}

/** A column may have been text only for the rows that are gone. `1,234` could be read in two ways, and so stays text. */
function asNumbers(column: TextColumn): Column | undefined {
  const texts = textsOf(column);
  const readings = (['point', 'comma'] as const)
    .map((mark) => texts.map((text) => readNumber(text, mark)))
    .filter((values) => values.every((value, at) => !Number.isNaN(value) || isMissingMarker(texts[at]!)));
  const [values] = readings;
  if (!values || readings.some((other) => other.some((value, at) => !Object.is(value, values[at]))))
    return undefined;
  return columnOfNumbers(
    column.name,
    Float64Array.from(column.data, (code) => values[code - 1] ?? Number.NaN),
  );
}

function described(column: Column, was: ColumnReport, lines: LineMap): ColumnReport {
  const { missing, type } = column;
  if (was.type !== 'text') return { ...was, missing };
  if (type !== 'text') return { name: was.name, type, missing, unit: was.unit, hasWithheld: true };
  const isLabel = textsOf(column).map(
    (text) => !isMissingMarker(text) && Number.isNaN(readNumber(text, 'point')),
  );
  const row = Math.max(
    0,
    column.data.findIndex((code) => isLabel[code - 1] === true),
  );
  const value = String(cellReader(column)(row) ?? '');
  const isSame = value === was.firstNonNumber?.value;
  return {
    ...was,
    missing,
    firstNonNumber: isSame ? was.firstNonNumber : { line: lineOfRow(lines, row), value },
  };
}

/** The file as it would be with only these rows, each on its own line as before. */
export function withRows(file: LoadedTable, rows: Int32Array | undefined): LoadedTable {
  if (!rows) return file;
  const lines = linesOf(file.lines, rows);
  const columns = file.table.columns.map((whole) => {
    const column = takeRows(whole, rows);
    if (column.encoding !== 'dictionary') return column;
    const own = withOwnTexts(column);
    return (own !== column && own.maxCode > 0 && asNumbers(own)) || own;
  });
  const reports = columns.map((column, at) => described(column, file.report.columns[at]!, lines));
  return {
    ...file,
    table: { rowCount: rows.length, columns },
    report: { ...file.report, columns: reports },
    lines,
  };
}

/** No column of a file can have this name, since control characters are taken out of headers. */
const ROW = '\nrow';

export function passingRows({ rowCount, columns }: Table, filters: string[]): Int32Array {
  const positions = columnOfNumbers(
    ROW,
    new Float64Array(rowCount).map((_, row) => row),
  );
  const tables = { file: { rowCount, columns: [...columns, positions] } };
  const where = filters.map((filter) => parseFilter(filter, columns));
  // A wrong name is looked for among the file's own columns, so that the message lists no other.
  planQuery({ from: 'file', where }, { file: { columns } });
  const plan = planQuery({ from: 'file', where, select: [ROW] }, tables);
  const share = openShare(queryBudget(Number.POSITIVE_INFINITY));
  const { value } = answerAsTable({ plan, tables, share, maxCells: Number.POSITIVE_INFINITY });
  closeShare(share);
  return Int32Array.from(numbersOf(value.columns[0]!));
}

export function keepRows(file: LoadedTable, filters: string[] = []): LoadedTable {
  if (filters.length === 0) return file;
  try {
    return withRows(file, passingRows(file.table, filters));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new Fault('data', advice`${file.report.file}: ${setting('where')}: ${error.wording}`);
  }
}

export function requireRows({ table, report }: LoadedTable, filters: string[] = []): void {
  if (table.rowCount === 0 && filters.length > 0)
    throw new Fault(
      'data',
      advice`${report.file}: no row has ${filters.map(quoted).join(' and ')}. Change ${setting('where')}.`,
    );
}
