import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { runPages } from '../../scripts/doc-pages.ts';
import { PAGES_WITH_TABLES, withTables } from '../../scripts/doc-tables.ts';
import { testPool } from '../support/pool.ts';

const stale = (name) => `<!-- npm run docs: ${name} -->\nold\n<!-- end -->`;

let runs;
beforeAll(async () => {
  runs = await runPages(testPool());
});

test.each(PAGES_WITH_TABLES)('the tables in %s are those of the code', (path) => {
  const page = readFileSync(path, 'utf8');
  expect(page).toContain('<!-- npm run docs: ');
  expect(page, 'Run `npm run docs`').toBe(withTables(page, runs));
});

test('a table that has fallen behind is written again', () => {
  expect(withTables(stale('metrics'), runs)).toMatch(/\| `Total Deaths` +\| `deaths`/);
});

test('a new parameter must be described', () => {
  expect(() => withTables(stale('parameters'), [{ ...runs[0], fields: { colour: {} } }])).toThrow('"colour"');
});

test('the reference names every variable of Graunt, with a flag or without', () => {
  const reference = readFileSync('docs/reference.md', 'utf8');
  const variables = readdirSync('src', { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => readFileSync(join('src', file), 'utf8').match(/\bGRAUNT_[A-Z_]+/g) ?? []);
  expect(variables).toContain('GRAUNT_ADMIN_TOKEN');
  expect(variables.filter((name) => !reference.includes(`\`${name}\``))).toEqual([]);
});
