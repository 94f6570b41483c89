import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Fault } from '../../src/errors.ts';
import { readTable } from '../../src/ingest/read-table.ts';
import { rowsOf } from '../../src/table/read.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { testPool } from '../support/pool.ts';
import { scratchFile } from '../support/scratch.ts';
import { randomFile } from './both-paths.ts';
import { workbookOf } from './workbook-xml.ts';

const workers = testPool();

/** Gives the options that a file was read by, once they have been shown to read it alike. */
async function optionsOf(path, given = undefined) {
  const read = async (options) => {
    const {
      table,
      lines,
      report,
      options: stated,
    } = await readTable({ path, name: 't', options }, { workers });
    const { remarks: _, advice: __, ...found } = report;
    return { options: stated, text: JSON.stringify([stated, found, [...lines], rowsOf(table)]) };
  };
  const first = await read(given);
  const again = await read(JSON.parse(JSON.stringify(first.options)));
  expect(again.text === first.text, `${path} with ${JSON.stringify(first.options)}`).toBe(true);
  return first.options;
}

const isReadable = (path, options = undefined) =>
  readTable({ path, name: 't', options }, { workers }).then(
    () => true,
    (error) => (error instanceof Fault ? false : Promise.reject(error)),
  );

const TEXT = { encoding: 'UTF-8', quotes: 'double' };
const HEADER = { headerLine: 1, headerRows: 1 };
const CSV = { ...TEXT, ...HEADER, separator: 'comma' };
const TABLE = 'year,deaths\n2020,5\n2021,6\n';
const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])));
const BOOK = workbookOf([
  ['year', 'deaths'],
  [2020, 5],
  [2021, 6],
]);

test.each([
  ['a plain file', TABLE, CSV],
  ['gzip', gzipSync(TABLE), CSV],
  [
    'a title, semicolons and Windows-1252',
    Buffer.from('Décès\n\nan;n\n2020;5\n2021;6\nSource: x\n', 'latin1'),
    { ...CSV, encoding: 'Windows-1252', separator: 'semicolon', headerLine: 3 },
  ],
  [
    'a header of two rows',
    ',Males,,Females,\nage,mx,qx,mx,qx\n0,1,2,3,4\n1,5,7,7,9\n',
    { ...CSV, headerRows: 2 },
  ],
  ['no header', 'a,5\nb,7\nc,2\n', { ...TEXT, separator: 'comma', headerLine: 0 }],
  ['no header, under a title', 'Deaths\na,5,1\nb,7,1\nc,2,1\n', { ...TEXT, separator: 'comma' }],
  ['an assumed decimal point', 'a,n\nx,"1,077"\n', { ...CSV, decimal: 'point' }],
  [
    'a comma that another column proves',
    'a;b\n1,077;2,5\n',
    { ...CSV, separator: 'semicolon', decimal: 'comma' },
  ],
  ['dates that another column settles', 'a,b\n01/02/2024,01/31/2024\n', { ...CSV, dateOrder: 'mdy' }],
  ['dates that settle themselves', 'a,n\n31/01/2024,5\n', CSV],
  ['a sep= line', 'sep=;\nyear;n\n2020;5\n', { ...TEXT, ...HEADER, headerLine: 2 }],
  ['aligned text', 'Year  Age  n\n2020  0    5\n2021  0    6\n', { ...TEXT, ...HEADER }],
  ['one column', 'n\n5\n6\n', { ...TEXT, ...HEADER }],
  ['a zip', zip({ 'd/a.csv': TABLE, 'readme.txt': 'x' }), { ...CSV, member: 'd/a.csv' }],
  ['a zip of parts', zip({ 'a-1.csv': TABLE, 'a-2.csv': TABLE }), CSV],
  ['a zip in which the name fits two files', zip({ 'a.csv': TABLE, 'metadata/a.csv': 'x' }), CSV],
  ['a workbook', BOOK, { ...HEADER, member: 'Data' }],
  [
    'a workbook in a zip, whose sheet has no option',
    zip({ 'a.xlsx': BOOK }),
    { ...HEADER, member: 'a.xlsx' },
  ],
])('the options of %s', async (_, content, expected) => {
  expect(await optionsOf(scratchFile('t', content))).toStrictEqual(expected);
});

test('options that were given stay as they were given', async () => {
  const given = { encoding: 'latin1', missing: ['x'], dateOrder: 'dmy', separator: undefined };
  expect(await optionsOf(scratchFile('t', TABLE), given)).toEqual({ ...CSV, ...given, separator: 'comma' });
});

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));

test('every case reads alike with its options', { tags: 'long' }, async () => {
  for (const path of filesIn(resolve(import.meta.dirname, '../cases')))
    if (await isReadable(path)) await optionsOf(path);
});

test('random files read alike with their options', { tags: 'long' }, async () => {
  const readsAlike = async ({ content, options }) => {
    const path = scratchFile('t', Buffer.from(content, 'latin1'));
    if (await isReadable(path, options)) await optionsOf(path, options);
  };
  await fc.assert(fc.asyncProperty(randomFile, readsAlike), { numRuns: 300 });
});

describeWith('real data', "publishers' files", () => {
  test('each table reads alike with its options', async () => {
    const tables = filesIn(realFile('')).filter((path) => !/\.(md|geojson)$/.test(path));
    for (const path of tables) await optionsOf(path);
  });
});
