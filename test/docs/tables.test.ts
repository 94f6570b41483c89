import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PAGES_WITH_TABLES, withTables } from '../../scripts/doc-tables.ts';

test.each(PAGES_WITH_TABLES)('the tables in %s are those of the code', (path) => {
  const page = readFileSync(path, 'utf8');
  expect(page).toContain('<!-- npm run docs: ');
  expect(page, 'Run `npm run docs`').toBe(withTables(page));
});

test('a table that has fallen behind is written again', () => {
  expect(withTables('<!-- npm run docs: metrics -->\nold\n<!-- end -->')).toMatch(
    /\| `Total Deaths` +\| `deaths`/,
  );
});
