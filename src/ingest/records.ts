import { parse } from 'csv-parse/sync';
import { skipLines } from './bytes.ts';

export interface Syntax {
  /** One space stands for any run of spaces, and two for a run of at least two. */
  separator: string;
  quotes: boolean;
}

export interface Records {
  /** An empty line is a record too. Fields are not trimmed at their end. */
  records: string[][];
  /** The line on which each record starts, from 0, and then the line after the last. */
  lines: Int32Array;
  /** This says why the records stop before the bytes do. */
  stop?: 'open quote' | 'stray quote';
}

const LINE_BREAKS = /\r\n?|\n/g;
const GAPS: Record<string, RegExp> = { ' ': /("[^"\r\n]*")|[ \t]+/g, '  ': /("[^"\r\n]*")|[ \t]{2,}|\t/g };

/** csv-parse takes fixed separators, so the gaps between aligned columns become tabs. */
function gapsAsTabs(bytes: Buffer, gaps: RegExp): Buffer {
  const text = bytes.toString().replace(gaps, (_, inQuotes) => inQuotes ?? '\t');
  return Buffer.from(text.replace(/^[ \t]|[ \t]$/gm, ''));
}

function isWellQuoted(bytes: Buffer, delimiter: string): boolean {
  try {
    parse(bytes, { delimiter, ltrim: true, record_delimiter: ['\r\n', '\n', '\r'] });
    return true;
  } catch {
    return false;
  }
}

function breaksIn(record: string[]): number {
  let breaks = 0;
  for (const field of record)
    if (field.includes('\n') || field.includes('\r')) breaks += field.match(LINE_BREAKS)!.length;
  return breaks;
}

/** Fills in the lines of the records from `first` on. It stops after one that spans lines, and gives its index or else -1. */
function countLines(records: string[][], lines: Int32Array, first: number, mayHoldBreaks: boolean): number {
  for (let index = first; index < records.length; index++) {
    const breaks = mayHoldBreaks ? breaksIn(records[index]!) : 0;
    lines[index + 1] = lines[index]! + 1 + breaks;
    if (breaks > 0) return index;
  }
  return -1;
}

/** `width` is the usual number of fields: csv-parse builds an error for each record that differs from its first. */
export function parseRecords(source: Buffer, { separator, quotes }: Syntax, width = 1): Records {
  const gaps = GAPS[separator];
  const [bytes, delimiter] = gaps ? [gapsAsTabs(source, gaps), '\t'] : [source, separator];
  let stop: Records['stop'];
  const records: string[][] = parse(Buffer.concat([Buffer.from(`${delimiter.repeat(width - 1)}\n`), bytes]), {
    delimiter,
    record_delimiter: bytes.includes('\r') ? ['\r\n', '\n', '\r'] : '\n',
    quote: quotes ? '"' : false,
    from: 2,
    ltrim: quotes && bytes.includes(' "'),
    relax_quotes: true,
    relax_column_count: true,
    skip_records_with_error: true,
    on_skip() {
      stop = 'open quote';
    },
  });

  const lines = new Int32Array(records.length + 1);
  const mayHoldBreaks = quotes && bytes.includes('"');
  const nextSpanning = (first: number): number => countLines(records, lines, first, mayHoldBreaks);
  for (let index = nextSpanning(0); index >= 0; index = nextSpanning(index + 1)) {
    const suspect = records[index]!.some((field) => field.startsWith('"') && /[\r\n]/.test(field));
    // A quote that was never meant to open a field would swallow the rows up to the next quote.
    if (
      suspect &&
      !isWellQuoted(
        bytes.subarray(skipLines(bytes, lines[index]!), skipLines(bytes, lines[index + 1]!)),
        delimiter,
      )
    ) {
      return { records: records.slice(0, index), lines: lines.subarray(0, index + 1), stop: 'stray quote' };
    }
  }
  return { records, lines, stop };
}

/** Trims the space around a field. */
export function cellOf(field: string): string {
  const cell = field.trim();
  // Space after a closing quote makes csv-parse keep the quotes.
  return cell.length < field.length && /^".*"\s+$/s.test(field) ? cell.slice(1, -1).trim() : cell;
}
