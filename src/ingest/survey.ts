import { statSync } from 'node:fs';
import { advice, type Message, setting } from '../advice.ts';
import { Fault } from '../errors.ts';
import { counted, formatNumber, quoted } from '../format.ts';
import { lineAfter, nextLine, readBytes, skipLines } from './bytes.ts';
import { packedKeys } from './eurostat.ts';
import { findFooter } from './footer.ts';
import { distinctNames, filledCount, SAMPLE_LINES } from './header.ts';
import { withHeaderGroups } from './header-groups.ts';
import { LARGE_FILE_BYTES, MAX_COLUMNS } from './limits.ts';
import type { Syntax } from './records.ts';
import { type SampleRecords, sampleRecords } from './sample-records.ts';
import { SEPARATORS } from './separators.ts';
import type { StagedFile } from './staged-file.ts';

/** A dialect holds what a worker needs to read any chunk of a file. */
export interface Dialect extends Syntax {
  names: string[];
  /** A whole row has `width` fields, of which `columnCount` are columns. A trailing separator makes them differ. */
  width: number;
  columnCount: number;
  /** The header's own cells, if there is one. */
  header: string[];
  packed: boolean;
  units: string[];
  /** These cells mean a missing value, beside the usual markers. */
  markers: string[];
}

export interface Survey extends Pick<StagedFile, 'path' | 'options' | 'stated' | 'remarks'> {
  dialect: Dialect;
  preamble: string[];
  footnotes: string[];
  headerLine?: number;
  /** A header of two rows starts above `headerLine`. */
  headerStart?: number;
  /** The file names its separator in a `sep=` line, which overrules the option. */
  declaresSeparator: boolean;
  /** The line of the first row, counted from 1. */
  firstLine: number;
  /** Each chunk starts at a border, which is the start of a line. The last border is the end of the rows. */
  borders: number[];
  /** A chunk runs on to the next start of a line after so many bytes. */
  chunkBytes: number;
  scan: boolean;
}

const SAMPLE_BYTES = 2 ** 18;
const TAIL_BYTES = 2 ** 17;
const MAX_FOOTNOTES = 40;
/** Small chunks leave fewer strings for the garbage collector to move. Large ones repeat fewer texts among their dictionaries. */
const [SMALL_CHUNK_BYTES, LARGE_CHUNK_BYTES] = [2 ** 17, 2 ** 20];

function dialectOf({ records, heading, separator, quotes }: SampleRecords, markers: string[] = []): Dialect {
  const { width, columnCount } = heading;
  const header = heading.header === undefined ? [] : records[heading.header]!.slice(0, columnCount);
  const keys = packedKeys(header[0]);
  const cells = Array.from(
    { length: columnCount },
    (_, index) => (heading.groups?.names ?? header)[index] ?? '',
  );
  return {
    separator,
    quotes,
    width,
    columnCount,
    header,
    packed: Boolean(keys),
    units: heading.units === undefined ? [] : records[heading.units]!,
    markers,
    names: distinctNames(keys ? [...keys, ...cells.slice(1)] : cells),
  };
}

function remarksOn(
  { heading, lines, records, separator }: SampleRecords,
  dialect: Dialect,
  preamble: string[],
  notes: string[],
): Message[] {
  const name = Object.entries(SEPARATORS).find(([, mark]) => mark === separator[0])?.[0];
  const { header, units, groups } = heading;
  return [
    name && name !== 'comma' && `Fields are separated by ${name.replace(/s?$/, 's')}.`,
    header === undefined &&
      advice`There is no header, so the columns are numbered. ${setting('header-line')} names its line.`,
    preamble.length > 0 &&
      `Passed over ${counted(preamble.length, 'line')} above the table, from ${quoted(preamble[0]!.replaceAll('"', ''))}.`,
    groups &&
      advice`Lines ${lines[groups.row]! + 1} and ${lines[header!]! + 1} are one header, and their names are joined. ${setting('header-rows', '1')} reads one row.`,
    units !== undefined &&
      `Passed over line ${lines[units]! + 1} as a row of units: ${quoted(records[units]!.filter(Boolean).join(', '))}.`,
    dialect.packed &&
      "The keys in the first field are split into columns, and Eurostat's flags after values are dropped.",
    notes.length > 0 &&
      `Passed over ${counted(notes.length, 'line')} of notes or totals below the table, from ${quoted(notes[0]!)}.`,
  ].filter((remark) => remark !== false && remark !== undefined);
}

/** Works out how a file of UTF-8 text is written, from its first and last lines. */
export function surveyText(stage: StagedFile): Survey {
  const { path, options, stated, remarks, sheet } = stage;
  const { size } = statSync(path);
  const large = size >= LARGE_FILE_BYTES;
  const { scan = large, chunkBytes = large ? LARGE_CHUNK_BYTES : SMALL_CHUNK_BYTES } = stage;
  const start = readBytes(path, 0, 3).toString('hex') === 'efbbbf' ? 3 : 0;
  const head = readBytes(path, start, lineAfter(path, Math.min(size, start + SAMPLE_BYTES), size));
  const sample = head.subarray(0, skipLines(head, SAMPLE_LINES + (options.headerLine ?? 0)));
  const hint = /^"?sep=(.)"?[,;\t]*(?=[\r\n])/i.exec(sample.toString('latin1', 0, MAX_COLUMNS));
  const first = sample.toString('latin1', 0, nextLine(sample, 0));
  const tooWide = new Fault(
    'limit',
    `it has more than ${formatNumber(MAX_COLUMNS)} columns, which is the limit.`,
  );
  if (/[\t;|,]/.test(first) && first.split(/[\t;|,]/).length > 4 * MAX_COLUMNS) throw tooWide;

  const found = sampleRecords(hint ? sample.subarray(hint[0].length) : sample, options, hint?.[1]);
  const best = {
    ...found,
    heading: withHeaderGroups(found.records, found.heading, options, sheet?.headerMerges),
  };
  const { records, lines, heading } = best;
  if (!records.some((record) => filledCount(record) > 0))
    throw new Fault(
      'data',
      sample.includes('"') ? 'a quote opens and is never closed.' : 'the file is empty.',
    );
  if (options.headerLine && heading.header === undefined)
    throw new Fault('data', advice`${setting('header-line')}: no row starts on line ${options.headerLine}.`);
  if (heading.columnCount > MAX_COLUMNS) throw tooWide;

  const firstLine = lines[heading.firstRow]!;
  const dataStart = start + skipLines(sample, firstLine);
  const tailStart = size - TAIL_BYTES > dataStart ? lineAfter(path, size - TAIL_BYTES, size) : dataStart;
  const rows = records
    .slice(heading.firstRow)
    .filter((record) => record.length === heading.width && filledCount(record) > 1);
  const footer = findFooter(readBytes(path, tailStart, size), best, heading, rows);
  const end = tailStart + footer.start;
  const borders = [dataStart];
  do borders.push(lineAfter(path, Math.min(end, borders.at(-1)! + chunkBytes), end));
  while (borders.at(-1)! < end);

  const above = sample.toString(
    'utf8',
    hint?.[0].length,
    skipLines(sample, lines[heading.groups?.row ?? heading.header ?? heading.firstRow]!),
  );
  const preamble = above
    .split(/[\r\n]+/)
    .map((line) => line.slice(0, 500).replace(/[\s,;|]+$/, ''))
    .filter(Boolean);
  const dialect = dialectOf(best, options.missing);
  const headerLine = heading.header === undefined ? undefined : lines[heading.header]! + 1;
  return {
    path,
    options,
    stated,
    dialect,
    preamble,
    footnotes: footer.notes.slice(0, MAX_FOOTNOTES).map((line) => line.slice(0, 500)),
    headerLine,
    headerStart: heading.groups ? lines[heading.groups.row]! + 1 : headerLine,
    declaresSeparator: hint !== null,
    borders,
    chunkBytes,
    scan,
    firstLine: firstLine + 1,
    remarks: [...remarks, ...remarksOn(best, dialect, preamble, footer.notes)],
  };
}
