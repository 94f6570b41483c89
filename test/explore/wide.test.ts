import { expect, test } from 'vitest';
import { fromPieces, inPieces } from '../../src/engine/result-pieces.ts';
import { nextTurn } from '../../src/turns.ts';
import { scratchFile } from '../support/scratch.ts';
import { suiteSite } from '../support/site.ts';

const names = Array.from({ length: 320 }, (_, column) => `c${column}`);
const rows = Array.from({ length: 70 }, (_, row) => names.map((_, column) => 1000 * row + column));
const server = suiteSite([
  '--data',
  scratchFile('wide.csv', [names, ...rows].join('\n')),
  '--data',
  scratchFile('essay.csv', `id,text\n1,${'x'.repeat(3000)}\n2,short\n`),
]);

test('a page shows the first columns of a wide table, and a download has them all', async () => {
  for (const path of ['/explore?dataset=wide', '/datasets/wide']) {
    const html = await server.text(path);
    expect(html).toContain('the first 200 of 320 columns');
    expect(html).toMatch(/>c199(<\/a>)?<\/th><\/tr>/);
  }
  expect(await server.text('/explore.csv', { dataset: 'wide' })).toBe(`${[names, ...rows].join('\n')}\n`);
});

test('a column that is not on show can be sorted by and charted', async () => {
  const params = {
    dataset: 'wide',
    sort1: 'c319',
    sort1_order: 'desc',
    limit: 2,
    kind: 'scatter',
    x: 'c300',
    y: 'c319',
  };
  expect(await server.text('/explore', params)).toMatch(/alt="Scatter plot[^"]*69,319[^"]*68,319/);
});

test('the form lists many columns once, and still refuses a wrong one', async () => {
  const response = await server.get('/explore', { dataset: 'wide', group1: 'c319', sort1: 'cc319' });
  const html = await response.text();
  expect(response.status).toBe(400);
  expect(html).toContain('Did you mean c319?');
  expect(html).toContain('name="group1" value="c319" list="suggestions"');
  expect(html.match(/<option value="c318"/g)).toHaveLength(1);
});

test('a long text is cut on a page, and whole in a download', async () => {
  expect(await server.text('/explore', { dataset: 'essay' })).toContain(`<td>${'x'.repeat(1000)}…</td>`);
  expect((await server.json('/explore', { dataset: 'essay' })).rows[0].text).toHaveLength(3000);
});

test('a result comes out of its pieces as it went in', async () => {
  const result = { columns: [], total: 70, rows: rows.map((row) => [...row, null, '😀', 0.1]) };
  const pieced = inPieces(result);
  expect(pieced.laterRows).toHaveLength(2);
  expect(await fromPieces(pieced)).toEqual(result);
});

test('other work gets in between the turns of those who wait', async () => {
  const order = [];
  await Promise.all(
    ['a', 'b']
      .map(async (name) => {
        await nextTurn();
        order.push(name);
      })
      .concat(new Promise((done) => setImmediate(() => done(order.push('other'))))),
  );
  expect(order).toEqual(['a', 'other', 'b']);
});
