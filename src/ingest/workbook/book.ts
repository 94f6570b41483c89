import { posix } from 'node:path';
import { Fault } from '../../errors.ts';
import type { Archive } from '../archive.ts';
import { builtInFormat, type CellFormat, formatOfCode } from './formats.ts';
import { readSharedStrings, type SharedStrings, unescaped } from './strings.ts';
import { type Attributes, localName, parsePart, type XmlHandler } from './xml.ts';

export interface Sheet {
  name: string;
  part: string;
  hidden: boolean;
}

/** The sheets of a workbook have these in common. */
export interface Book {
  archive: Archive;
  sheets: Sheet[];
  from1904: boolean;
  strings: SharedStrings;
  /** A cell's format is found by the number of its style. */
  formats: CellFormat[];
}

const MAX_LISTED_ITEMS = 2 ** 18;

/** Visits the elements of a part that lists things, of which `kept` are those that cost memory. */
function readList(
  archive: Archive,
  part: string,
  kept: string[],
  visit: NonNullable<XmlHandler['open']>,
): Promise<void> {
  let count = 0;
  return parsePart(archive, part, {
    open(name, attributes, parent) {
      if (!kept.includes(name)) return;
      if (++count > MAX_LISTED_ITEMS)
        throw new Fault('limit', 'the workbook has too many sheets or styles. Save it as CSV.');
      visit(name, attributes, parent);
    },
  });
}

async function readRelations(
  archive: Archive,
): Promise<Map<string | undefined, { kind: string; part: string }>> {
  const relations = new Map();
  await readList(
    archive,
    'xl/_rels/workbook.xml.rels',
    ['Relationship'],
    (_, { Id, Type = '', Target = '' }) =>
      relations.set(Id, { kind: posix.basename(Type), part: posix.resolve('/xl', Target).slice(1) }),
  );
  return relations;
}

async function readFormats(archive: Archive, part?: string): Promise<CellFormat[]> {
  if (!part) return [];
  const custom = new Map<number, CellFormat>();
  const ids: number[] = [];
  await readList(archive, part, ['numFmt', 'xf'], (_, { numFmtId, formatCode = '' }, parent) => {
    if (parent === 'numFmts') custom.set(Number(numFmtId), formatOfCode(formatCode));
    if (parent === 'cellXfs') ids.push(Number(numFmtId));
  });
  return ids.map((id) => custom.get(id) ?? builtInFormat(id));
}

const relationId = (attributes: Attributes): string | undefined =>
  Object.entries(attributes).find(([name]) => localName(name) === 'id')?.[1];

export async function readBook(archive: Archive): Promise<Book> {
  const relations = await readRelations(archive);
  // Some writers list a part that they had no need to write.
  const present = new Set(archive.entries.map(({ fileName }) => fileName.toLowerCase()));
  const partOf = (wanted: string): string | undefined =>
    [...relations.values()].find(({ kind, part }) => kind === wanted && present.has(part.toLowerCase()))
      ?.part;
  const sheets = new Map<string, Sheet>();
  let from1904 = false;
  await readList(archive, 'xl/workbook.xml', ['workbookPr', 'sheet'], (element, attributes) => {
    const { name = '', state = '', date1904 } = attributes;
    if (element === 'workbookPr') from1904 ||= date1904 === '1' || date1904 === 'true';
    const relation = element === 'sheet' ? relations.get(relationId(attributes)) : undefined;
    if (relation?.kind !== 'worksheet') return;
    const { part } = relation;
    sheets.set(part.toLowerCase(), { name: unescaped(name), part, hidden: /hidden/i.test(state) });
  });
  return {
    archive,
    sheets: [...sheets.values()],
    from1904,
    strings: await readSharedStrings(archive, partOf('sharedStrings')),
    formats: await readFormats(archive, partOf('styles')),
  };
}
