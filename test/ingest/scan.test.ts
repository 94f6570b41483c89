import { isDeepStrictEqual } from 'node:util';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTable } from '../../src/ingest/read-table.ts';
import { rowsOf } from '../../src/table/read.ts';
import { testPool } from '../support/pool.ts';
import { scratchFile } from '../support/scratch.ts';
import { compareBothPaths, randomFile } from './both-paths.ts';

const pool = testPool();

/** Also lists the chunks that the workers read. */
async function read(content, settings = {}, beforeSurvey = async () => {}) {
  const chunks = [];
  const run = async (module, name, ...rest) => {
    if (name === 'surveyFile') await beforeSurvey(chunks);
    const output = await pool.run(module, name, ...rest);
    if (name === 'readChunk') chunks.push(output);
    return output;
  };
  const file = { path: scratchFile('t.csv', content), name: 't.csv', ...settings };
  return { ...(await readTable(file, { workers: { size: 2, run } })), chunks };
}

test('the fast path and csv-parse give the same chunks, table and report', { tags: 'long' }, async () => {
  const [path, counts] = [scratchFile('t.csv', ''), { scanned: 0, parsed: 0 }];
  await fc.assert(
    fc.asyncProperty(randomFile, (file) => compareBothPaths(file, path, counts)),
    { seed: 1662, numRuns: 120 },
  );
  expect(counts.parsed).toBeGreaterThan(30);
  expect(counts.scanned).toBeGreaterThan(2 * counts.parsed);
});

test("the main file's and the UN's ways of writing take the fast path", async () => {
  const lines = [
    '\ufeffcode,place,age,notes,deaths,rate',
    'NA,"Bonaire, Saba",99,,"1,234","318,292.90"',
    'CI,Côte d’Ivoire,100+,,NA,0.125',
    ',"The ""rest""\nof it",0,,-7,',
  ];
  const { table, chunks } = await read(lines.join('\r\n'), { scan: true });
  expect(chunks.map(({ scanned }) => scanned)).toEqual([true]);
  expect(rowsOf(table)).toEqual([
    ['NA', 'Bonaire, Saba', '99', null, 1234, 318292.9],
    ['CI', 'Côte d’Ivoire', '100+', null, null, 0.125],
    [null, 'The "rest"\nof it', '0', null, -7, null],
  ]);
});

test('a small file is left to csv-parse', async () => {
  expect((await read('a,b\n1,2\n')).chunks.map(({ scanned }) => scanned)).toEqual([false]);
});

test('a wide file comes through in groups of columns', async () => {
  const rows = [0, 1, 2].map((row) =>
    Array.from({ length: 600 }, (_, at) => (at % 2 ? at + row / 2 : `t${row}`)),
  );
  const content = [rows[0].map((_, at) => `c${at}`), ...rows].join('\n');
  expect(rowsOf((await read(content, { scan: true, chunkBytes: 1 })).table)).toEqual(rows);
});

const long = `name,n\n${Array.from({ length: 90_000 }, (_, row) => `${'x'.repeat(90)}${row % 7},${row}\n`).join('')}`;
const untilOneIsRead = (chunks) => expect.poll(() => chunks.length).toBeGreaterThan(0);

test.each([
  ['are used', 'last,1\n', 1],
  ['are dropped when its last row shows another encoding', 'caf\xe9,1\n', 2],
])('chunks that are read before a gzip file is surveyed %s', async (_, lastRow, readsOfFirst) => {
  const content = Buffer.from(long + lastRow, 'latin1');
  const packed = await read(gzipSync(content, { level: 1 }), {}, untilOneIsRead);
  const plain = await read(content);
  expect(packed.chunks.filter(({ request }) => request.start === 7)).toHaveLength(readsOfFirst);
  expect(packed.report).toEqual(plain.report);
  expect(isDeepStrictEqual(packed.table, plain.table)).toBe(true);
});

test('a large gzip file that is cut short is refused', async () => {
  await expect(read(gzipSync(long, { level: 1 }).subarray(0, -100))).rejects.toThrow('damaged or cut short');
});
