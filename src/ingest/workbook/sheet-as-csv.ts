import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { isDeepStrictEqual } from 'node:util';
import { stringify } from 'csv-stringify/sync';
import { greatest } from 'd3-array';
import { advice, type Message, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { formatBytes, formatNumber, listed, quoted } from '../../format.ts';
import { type Archive, unpackedSize } from '../archive.ts';
import { findHeading, SAMPLE_LINES } from '../header.ts';
import { MAX_COLUMNS, MAX_WORKBOOK_BYTES } from '../limits.ts';
import type { SizeCheck, StagedFile } from '../staged-file.ts';
import { withFound } from '../stated-options.ts';
import { type Book, readBook } from './book.ts';
import { emptyRowsBetween, fieldsOf, measureSheet, type SheetGrid } from './grid.ts';
import { MergeFiller } from './merges.ts';
import { type Notice, SheetReader } from './rows.ts';
import { requireShort } from './xml.ts';

/** A record of the text, and the sheet's row if it is not empty. */
interface SheetRecord {
  row?: number;
  fields: string[];
}

const NOTICES: Record<Notice, string> = {
  error: 'Cells that hold an error are missing',
  unsaved: 'Formulas with no saved value are missing until a spreadsheet program saves the workbook',
  percent: 'Percentages are read as fractions, so that 50% is 0.5',
  hours: 'Durations are read as numbers of hours',
  minutes: 'Durations are read as numbers of minutes',
  seconds: 'Durations are read as numbers of seconds',
};
const WRITTEN_AT_ONCE = 2 ** 16;

const namesOf = (sheets: { name: string }[]): string =>
  listed(
    sheets.map(({ name }) => quoted(name)),
    8,
  );

async function chooseSheet(book: Book, member?: string): Promise<{ grid: SheetGrid; remark: Message }> {
  const candidates = book.sheets.filter(({ name, hidden }) => (member ? name === member : !hidden));
  if (candidates.length === 0 && book.sheets.length > 0) {
    const lack = member
      ? `no sheet ${quoted(member)}`
      : advice`only hidden sheets, which ${setting('member')} can name`;
    throw new Fault('data', advice`the workbook has ${lack}. It has ${namesOf(book.sheets)}.`);
  }
  const filled: Book['sheets'] = [];
  let grid: SheetGrid | undefined;
  for (const sheet of candidates) {
    const next = await measureSheet(book, sheet);
    if (next.height === 0) continue;
    filled.push(sheet);
    grid = greatest([grid ?? next, next], ({ height, columns }) => height * columns.length);
  }
  if (!grid)
    throw new Fault('data', member ? `the sheet ${quoted(member)} is empty.` : 'the workbook is empty.');
  const choice =
    filled.length > 1 ? advice`, the largest of ${namesOf(filled)}. ${setting('member')} picks another` : '';
  return { grid, remark: advice`Read the sheet ${quoted(grid.sheet.name)}${choice}.` };
}

async function* recordsOf(book: Book, grid: SheetGrid): AsyncGenerator<SheetRecord> {
  const empty = { fields: fieldsOf(grid, []) };
  let lastRow = -1;
  for await (const rows of new SheetReader(book, grid.sheet).batches()) {
    for (const { index, cells } of rows) {
      for (let gap = emptyRowsBetween(lastRow, index); gap > 0; gap--) yield empty;
      yield { row: index, fields: fieldsOf(grid, cells) };
      lastRow = index;
    }
  }
}

const lengthOf = (fields: string[]): number => fields.reduce((sum, field) => sum + field.length + 1, 0);

async function firstRecords(
  records: AsyncIterable<SheetRecord>,
  count: number,
  checkSize: SizeCheck,
): Promise<SheetRecord[]> {
  const first: SheetRecord[] = [];
  let length = 0;
  for await (const record of records) {
    length += lengthOf(record.fields);
    checkSize(length);
    if (first.push(record) === count) break;
  }
  return first;
}

/** The top of a sheet decides how its merged ranges are filled. */
interface SheetTop {
  /** This is 0 where there is no header. */
  headerLine: number;
  above: SheetRecord[];
  valued: number[];
}

async function topOf(
  book: Book,
  grid: SheetGrid,
  headerLine: number | undefined,
  checkSize: SizeCheck,
): Promise<SheetTop> {
  const sample = await firstRecords(recordsOf(book, grid), SAMPLE_LINES + (headerLine ?? 0), checkSize);
  const told = headerLine === undefined ? undefined : Math.min(headerLine, sample.length) - 1;
  const {
    header = -1,
    firstRow,
    valued,
  } = findHeading(
    sample.map(({ fields }) => fields),
    told,
  );
  return { headerLine: header + 1, above: sample.slice(0, firstRow), valued };
}

/** One shared text can stand in every cell, so the text is metered as it is made. */
async function* csvOf(records: AsyncIterable<string[]>, checkSize: SizeCheck): AsyncGenerator<string> {
  const batch: string[][] = [];
  const flush = (): string => stringify(batch.splice(0), { quoted_match: /[\r\n]/ });
  let [total, written] = [0, 0];
  for await (const fields of records) {
    const length = lengthOf(fields);
    requireShort(length);
    total += length;
    checkSize(total);
    batch.push(fields);
    if (total - written < WRITTEN_AT_ONCE) continue;
    written = total;
    yield flush();
  }
  yield flush();
}

/** A sheet goes through CSV, so that titles, notes and types are found as in any other file. */
export async function sheetAsCsv(
  archive: Archive,
  stage: StagedFile,
  path: string,
  checkSize: SizeCheck,
): Promise<StagedFile> {
  const size = unpackedSize(archive.entries);
  checkSize(size);
  if (size > MAX_WORKBOOK_BYTES)
    throw new Fault(
      'limit',
      `the workbook unpacks to more than ${formatBytes(MAX_WORKBOOK_BYTES)}. Save it as CSV.`,
    );
  const { member, headerLine } = stage.options;
  const book = await readBook(archive);
  const { grid, remark } = await chooseSheet(book, member);
  if (grid.columns.length > MAX_COLUMNS)
    throw new Fault('limit', `it has more than ${formatNumber(MAX_COLUMNS)} columns, which is the limit.`);
  checkSize(grid.height * grid.columns.length);

  // Only the data is filled in: a merged title that was repeated across the table would pass for its header.
  const top = await topOf(book, grid, headerLine, checkSize);
  const { above, valued } = top;
  const names = grid.columns.map((_, field) =>
    above
      .slice(-2)
      .map(({ fields }) => fields[field])
      .join(' '),
  );
  const filler = new MergeFiller(grid, names, new Set(valued));
  async function* filled(): AsyncGenerator<string[]> {
    let position = 0;
    for await (const { row, fields } of recordsOf(book, grid))
      yield position++ < above.length || row === undefined ? fields : filler.fill(row, fields);
  }
  await pipeline(csvOf(filled(), checkSize), createWriteStream(path));

  let faithfulHeaderLines: number[] | undefined;
  if (headerLine === undefined && grid.merges.length > 0) {
    const named = await topOf(book, grid, top.headerLine, checkSize);
    faithfulHeaderLines = isDeepStrictEqual(named, top) ? [top.headerLine] : [];
  }

  const positions = new Map(above.map(({ row }, position) => [row, position]));
  const headerMerges = grid.merges.flatMap((range) => {
    const position = positions.get(range.top);
    return position === undefined
      ? []
      : [{ ...range, top: position, bottom: position + range.bottom - range.top }];
  });
  const remarks = [
    remark,
    grid.closesGaps &&
      'Wide gaps of empty rows or columns are closed, so later ones have lower numbers here.',
    filler.spreadLabels && 'A merged label is repeated in each row of its range.',
    filler.keptNumbers && 'A merged number counts once, in its first cell. The rest of its range is missing.',
    ...[...grid.notices].map(([kind, address]) => `${NOTICES[kind]}. The first is in ${address}.`),
  ].filter((sentence) => sentence !== false);
  return {
    ...stage,
    path,
    options: { decimal: 'point', ...stage.options, separator: 'comma', quotes: 'double' },
    remarks: [...stage.remarks, ...remarks],
    stated: withFound(stage.stated, { member: grid.sheet.name }),
    sheet: { headerMerges, faithfulHeaderLines },
  };
}
