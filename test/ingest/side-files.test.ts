import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { sourceFiles } from '../../src/datasets/inputs.ts';
import { testPool } from '../support/pool.ts';
import { readContent } from '../support/read.ts';
import { scratchFolder } from '../support/scratch.ts';

const pool = testPool(1);
const NAMES = ['a.csv', '~$a.xlsx', '.~lock.a.csv#', '._a.csv', '.#a.csv', '#a.csv#', 'a.csv~', 'a.csv.part'];

test('a folder stands for its tables, without lock files and folders', () => {
  const folder = scratchFolder();
  for (const name of NAMES) writeFileSync(join(folder, name), '');
  mkdirSync(join(folder, 'old.csv'));
  expect(sourceFiles([folder]).map(({ name }) => name)).toEqual(['a.csv']);
  expect(sourceFiles([join(folder, '~$a.xlsx')])).toHaveLength(1);
});

test('so does a zipped folder', async () => {
  const files = NAMES.map((name) => [`data/${name}`, Buffer.from(name === 'a.csv' ? 'n\n1\n' : 'lock')]);
  expect((await readContent(pool, zipSync(Object.fromEntries(files)))).rows).toEqual([[1]]);
});

test("a table's metadata is not a table to choose among, unless the zip has no other", async () => {
  const described = {
    '131_MetaData.csv': Buffer.from('Cube Title\nDeaths\n'),
    'readme.txt': Buffer.from('x'),
  };
  const zip = zipSync({ ...described, '131.csv': Buffer.from('n\n1\n') });
  expect((await readContent(pool, zip)).names).toEqual(['n']);
  expect((await readContent(pool, zip, { member: '131_MetaData.csv' })).names).toEqual(['Cube Title']);
  expect((await readContent(pool, zipSync(described))).names).toEqual(['Cube Title']);
});
