import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readTable } from '../../src/ingest/read-table.ts';
import { testPool } from '../support/pool.ts';
import { readContent } from '../support/read.ts';
import { scratchFile } from '../support/scratch.ts';

const workers = testPool();

describe.each([true, false])('with the fast path set to %s', (scan) => {
  test.each([
    [[''], {}],
    [['-', '–', '—'], { hasDashes: true }],
    [['Suppressed'], { hasWithheld: true }],
    [['..', ''], { hasWithheld: true }],
    [['-', '*'], { hasWithheld: true, hasDashes: true }],
    [['<5'], { hasWithheld: true }, ['<5']],
    [['-999'], { hasWithheld: true }, ['-999']],
    [['-', '*', 'words'], {}],
  ])('a column that ends in %j has %j', async (cells, expected, missing = undefined) => {
    const rows = [...Array(200).fill('-7'), ...cells].map((cell) => `2020,${cell}\n`);
    const path = scratchFile('t.csv', `year,n\n${rows.join('')}`);
    const file = { path, name: 't.csv', options: { missing }, scan, chunkBytes: 600 };
    const { report } = await readTable(file, { workers });
    const marks = Object.entries(report.columns[1]).filter(([key]) => key.startsWith('has'));
    expect(marks).toEqual(Object.entries(expected));
  });
});

test("Eurostat's flags of confidentiality are dropped like its others", async () => {
  const { rows } = await readContent(
    workers,
    'sex,geo\\time\t2020\t2021\nF,AT\t5 @N\t6 ep@N\nF,LI\t: @C\t7 p\n',
  );
  expect(rows).toEqual([
    ['F', 'AT', 5, 6],
    ['F', 'LI', null, 7],
  ]);
  const { report } = await readContent(
    workers,
    readFileSync(new URL('../cases/eurostat-confidential.tsv', import.meta.url)),
  );
  expect(report.columns.at(-1)).toMatchObject({ name: '2021', type: 'number', hasWithheld: true });
});
