import { createWriteStream } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { basename } from 'node:path/posix';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Entry } from 'yauzl';
import { advice, setting } from '../advice.ts';
import { Fault } from '../errors.ts';
import { listed, quoted } from '../format.ts';
import { type Archive, unpackedSize, withArchive } from './archive.ts';
import { nextLine } from './bytes.ts';
import { isSideFile } from './side-files.ts';
import type { SizeCheck, StagedFile } from './staged-file.ts';
import { withFound } from './stated-options.ts';

const TABLE = /\.(csv|tsv|tab|txt|dat|psv|xlsx)$/i;
const PAPERWORK = /(^|\/)(__MACOSX\/|\.|metadata|citation|readme|licen[cs]e|codebook|terms)/i;
/** Statistics Canada describes a table in a file of the same name with this ending. */
const DESCRIPTION = /[-_ ]metadata\.\w+$/i;

const namesOf = (entries: Entry[]): string =>
  listed(
    entries.map(({ fileName }) => quoted(fileName)),
    8,
  );

const entriesNamed = (entries: Entry[], member: string): Entry[] =>
  entries.filter(({ fileName }) => fileName === member || fileName.endsWith(`/${member}`));

/** Gives the name that chooses just these tables, if there is one. */
function memberFor(entries: Entry[], tables: Entry[]): string | undefined {
  const { fileName } = tables[0]!;
  return tables.length === 1 && entriesNamed(entries, fileName).length === 1 ? fileName : undefined;
}

async function firstLine(stream: Readable): Promise<string> {
  for await (const piece of stream) return piece.toString('latin1', 0, nextLine(piece, 0));
  return '';
}

/** Chooses one table, or the parts of one: IHME cuts a large export into files with the same header. */
async function chooseTables({ entries, open }: Archive, member: string | undefined): Promise<Entry[]> {
  const candidates = entries.filter(
    ({ fileName }) => TABLE.test(fileName) && !PAPERWORK.test(fileName) && !isSideFile(basename(fileName)),
  );
  const data = candidates.filter(({ fileName }) => !DESCRIPTION.test(fileName));
  const tables = data.length > 0 ? data : candidates;
  const chosen = member ? entriesNamed(entries, member) : entries.length === 1 ? entries : tables;
  if (chosen.length === 0) {
    throw new Fault(
      'data',
      `the zip holds no ${member ? quoted(member) : 'table'}. It holds ${namesOf(entries) || 'nothing'}.`,
    );
  }
  if (chosen.some((entry) => entry.isEncrypted()))
    throw new Fault('data', 'the zip needs a password. Unpack it first.');
  const headers = new Set<string>();
  for (const entry of chosen) headers.add(await firstLine(await open(entry)));
  const stems = new Set(chosen.map(({ fileName }) => fileName.replace(/\d+(\.\w+)$/, '$1')));
  if (headers.size > 1 || stems.size > 1) {
    throw new Fault(
      'data',
      advice`the zip holds several tables: ${namesOf(chosen)}. Choose one with ${setting('member')}, or unpack them.`,
    );
  }
  return chosen;
}

async function* withoutHeader(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let first = true;
  for await (const piece of pieces) {
    yield first ? piece.subarray(nextLine(piece, 0)) : piece;
    first = false;
  }
}

/** Writes the table of a zip or workbook to `path`. `checkSize` may refuse before anything is unpacked. */
export function unzip(stage: StagedFile, path: string, checkSize: SizeCheck): Promise<StagedFile> {
  return withArchive(stage.path, async (archive) => {
    const { entries, open } = archive;
    if (entries.some(({ fileName }) => fileName === 'xl/workbook.xml'))
      return (await import('./workbook/sheet-as-csv.ts')).sheetAsCsv(archive, stage, path, checkSize);
    const tables = await chooseTables(archive, stage.options.member);
    checkSize(unpackedSize(tables));
    await pipeline(await open(tables[0]!), createWriteStream(path));
    for (const part of tables.slice(1)) {
      await appendFile(path, '\n');
      await pipeline(await open(part), withoutHeader, createWriteStream(path, { flags: 'a' }));
    }
    const options = { ...stage.options, member: undefined };
    const stated = withFound(stage.stated, { member: memberFor(entries, tables) });
    return {
      ...stage,
      path,
      options,
      stated,
      remarks: [...stage.remarks, `Read ${namesOf(tables)} from the zip.`],
    };
  });
}
