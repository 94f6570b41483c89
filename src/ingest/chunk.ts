import { advice, type Message, setting } from '../advice.ts';
import { counted, formatBytes } from '../format.ts';
import { Transferred } from '../pool/transfer.ts';
import { tableBytes } from '../table/read.ts';
import { borrowBytes, nextLine, skipLines } from './bytes.ts';
import { type ColumnReading, type ColumnRules, type ReadColumn, readColumn } from './column-readings.ts';
import { unpackRow } from './eurostat.ts';
import { MAX_FIELD_BYTES, MAX_ROW_BYTES } from './limits.ts';
import { cellOf, parseRecords, type Records } from './records.ts';
import { MAX_LISTED_ROWS, type SkippedRow } from './report.ts';
import { scanColumn } from './scan-column.ts';
import { scanRows } from './scan-fields.ts';
import type { Dialect } from './survey.ts';
import { type Sent, toSend } from './wide-chunks.ts';

export interface ChunkRequest {
  path: string;
  dialect: Dialect;
  start: number;
  end: number;
  /** No more rows follow, so an open quote will never close. */
  last: boolean;
  /** Each column has its own rules. */
  rules: ColumnRules[];
  readings?: ColumnReading[];
  /** Whether to try the fast path before csv-parse. */
  scan: boolean;
}

/** A chunk counts its lines from 0. */
export interface Chunk {
  request: ChunkRequest;
  /** The chunk's columns take this much memory. */
  byteCount: number;
  /** The chunk ends before the requested end when that lies inside a quoted field. */
  end: number;
  lineCount: number;
  rowCount: number;
  columns: ReadColumn[];
  /** These are pairs of a row and its line, as in a LineMap. */
  lines: number[];
  skipped: { count: number; rows: SkippedRow[] };
  emptyRows: number;
  /** The fast path read this chunk. */
  scanned: boolean;
  /** A failure is reported and not thrown, since a chunk that began inside a quoted field is read again. */
  failure?: { line: number; message: Message };
}

type Contents = Omit<Chunk, 'request' | 'byteCount'>;

const MAX_STRAY_QUOTES = 50;
const isBlank = (field: string): boolean => field.trim() === '';

/** Says why a record is no row of the table. Fields are never shifted into place. */
function flawOf(record: string[], { width, columnCount, header }: Dialect): string | undefined {
  const whole =
    record.length === width
      ? width === columnCount || record.slice(columnCount).every(isBlank)
      : record.length === columnCount && !isBlank(record[columnCount - 1]!);
  if (!whole) return `it has ${counted(record.length, 'field')}, and the header has ${columnCount}`;
  const repeats =
    header.length > 1 &&
    record[1] === header[1] &&
    header.every((name, index) => name === cellOf(record[index]!));
  return repeats ? 'it repeats the header' : undefined;
}

/** Sorts records into the cells of rows, empty rows and broken rows. */
class RecordSorter {
  readonly cells: string[][];
  readonly lines: number[] = [];
  readonly skipped: Chunk['skipped'] = { count: 0, rows: [] };
  emptyRows = 0;
  failure: Chunk['failure'];

  constructor(private readonly dialect: Dialect) {
    this.cells = dialect.names.map(() => []);
  }

  addAll({ records, lines }: Records, firstLine: number): void {
    for (let index = 0; index < records.length; index++) this.add(records[index]!, firstLine + lines[index]!);
  }

  private add(record: string[], line: number): void {
    const { dialect, cells } = this;
    if (record.every(isBlank)) return void this.emptyRows++;
    const fields = dialect.packed ? unpackRow(record) : record;
    const flaw =
      flawOf(record, dialect) ??
      (fields.length - record.length === cells.length - dialect.columnCount
        ? undefined
        : 'its first field has the wrong number of keys');
    if (flaw) return void this.skip(line, flaw, record.join(dialect.separator));
    for (let column = 0; column < cells.length; column++) {
      if (fields[column]!.length > MAX_FIELD_BYTES)
        this.failure ??= {
          line,
          message: `a field is longer than ${formatBytes(MAX_FIELD_BYTES)}, which is the limit.`,
        };
      cells[column]!.push(cellOf(fields[column]!));
    }
    this.lines.push(line);
  }

  skip(line: number, reason: string, text: string): void {
    if (this.skipped.count++ < MAX_LISTED_ROWS)
      this.skipped.rows.push({ line, reason, text: text.slice(0, 200).trim().toWellFormed() });
  }
}

function jumpsIn(lines: Int32Array): number[] {
  const jumps: number[] = [];
  for (let row = 0; row < lines.length; row++)
    if (row === 0 || lines[row] !== lines[row - 1]! + 1) jumps.push(row, lines[row]!);
  return jumps;
}

type Wanted = (name: string) => boolean;

function parseChunk(request: ChunkRequest, bytes: Buffer, isWanted: Wanted): Contents {
  const { dialect, rules, readings } = request;
  const sorter = new RecordSorter(dialect);
  let rest = bytes;
  let line = 0;
  for (let strays = 0; rest.length > 0; strays++) {
    const parsed = parseRecords(rest, dialect, dialect.width);
    const { lines, stop } = parsed;
    sorter.addAll(parsed, line);
    line += lines.at(-1)!;
    rest = rest.subarray(stop ? skipLines(rest, lines.at(-1)!) : rest.length);
    if (!stop || (stop === 'open quote' && !request.last && rest.length <= MAX_ROW_BYTES)) break;
    if (strays === MAX_STRAY_QUOTES) {
      sorter.failure ??= {
        line,
        message: advice`many quotes open and are never closed. If quotes are plain text in this file, set ${setting('quotes', 'none')}.`,
      };
      break;
    }
    const next = nextLine(rest, 0);
    sorter.skip(line++, 'a quote opens and is never closed', rest.toString('utf8', 0, next));
    rest = rest.subarray(next);
  }

  const { cells, lines, skipped, emptyRows, failure } = sorter;
  const columns = dialect.names.flatMap((name, index) =>
    isWanted(name) ? readColumn(name, cells[index]!, lines, rules[index]!, readings?.[index]) : [],
  );
  return {
    end: request.end - rest.length,
    lineCount: line,
    rowCount: lines.length,
    columns,
    lines: jumpsIn(Int32Array.from(lines)),
    skipped,
    emptyRows,
    scanned: false,
    failure,
  };
}

function scanChunk(request: ChunkRequest, bytes: Buffer, isWanted: Wanted): Contents | undefined {
  const { dialect, rules, readings } = request;
  const rows = scanRows(bytes, dialect);
  if (!rows) return undefined;
  return {
    end: request.end,
    lineCount: rows.lineCount,
    rowCount: rows.lines.length,
    columns: dialect.names.flatMap((name, index) =>
      isWanted(name) ? scanColumn(name, rows.columns[index]!, rules[index]!, readings?.[index]) : [],
    ),
    lines: jumpsIn(rows.lines),
    skipped: { count: 0, rows: [] },
    emptyRows: 0,
    scanned: true,
  };
}

export function contentsOf(request: ChunkRequest, isWanted: Wanted = () => true): Contents {
  const bytes = borrowBytes(request.path, request.start, request.end);
  return (request.scan && scanChunk(request, bytes, isWanted)) || parseChunk(request, bytes, isWanted);
}

export function readChunk(request: ChunkRequest): Transferred<Sent<Chunk>> {
  const contents = contentsOf(request);
  const byteCount = tableBytes({ ...contents, columns: contents.columns.map(({ column }) => column) });
  return new Transferred(toSend({ ...contents, request, byteCount }));
}
