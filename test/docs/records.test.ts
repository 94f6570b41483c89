// Follows docs/records.md. Its commands and results are taken from the page.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { blocksOf } from '../support/markdown.ts';
import { scratchFolder } from '../support/scratch.ts';
import { graunt } from '../support/server.ts';

const page = readFileSync('docs/records.md', 'utf8');
const blocksIn = (wanted) =>
  blocksOf(page).flatMap(({ language, text }) => (language === wanted ? text : []));

test('the commands lead from the synthetic records to the leading causes that the page shows', async () => {
  const cwd = scratchFolder();
  let printed = '';
  for (const command of blocksIn('sh')) {
    const { code, stderr } = await graunt(command.replaceAll("'", '').trim().split(' ').slice(1), { cwd })
      .done;
    expect(code, stderr).toBe(0);
    printed += stderr;
  }
  const [records, causes] = ['synthetic-deaths.csv', 'leading-causes.csv'].map((name) =>
    readFileSync(join(cwd, 'demo', name), 'utf8'),
  );
  expect([records.startsWith(blocksIn('csv')[0]), printed.includes(blocksIn('text')[0])]).toEqual([
    true,
    true,
  ]);
  const shown = [...page.matchAll(/^\| (\d) +\| (.*?) +\| ([\d,]+)/gm)].map(([, rank, cause, deaths]) => ({
    rank,
    cause,
    deaths: deaths.replace(',', ''),
  }));
  expect(parse(causes, { columns: true, bom: true }).slice(0, 2)).toMatchObject(shown);
  expect(shown[1].deaths).toBe(String(records.match(/^\d+,2024-.*,C[\d.]+$/gm).length));
});
