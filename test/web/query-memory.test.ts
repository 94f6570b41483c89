import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { suiteSite } from '../support/site.ts';

const GREEDY = readFileSync(new URL('../cases/greedy-query.txt', import.meta.url), 'utf8').trim();

const server = suiteSite(['--query-memory-mb', '512', '--queue', '256']);

test('sixteen greedy requests each get 413, and other queries are answered', async () => {
  const replies = await Promise.all(
    Array.from({ length: 16 }, (_, index) => server.get(`${GREEDY}&limit=${index + 1}`)),
  );
  expect(replies.map(({ status }) => status)).toEqual(Array(16).fill(413));
  // Seven eighths of 512.
  expect(await replies[0].text()).toContain('more than 448 MB');
  expect(
    (await server.get('/explore.json', { dataset: 'demo', agg1: 'median', agg1_column: 'Year' })).status,
  ).toBe(200);
  expect((await server.get('/')).status).toBe(200);
});

test('the query and report commands keep to the budget', async () => {
  const folder = scratchFolder();
  const [file, report] = [join(folder, 'ones.csv'), join(folder, 'pairs.json')];
  writeFileSync(file, `key\n${'1\n'.repeat(1000)}`);
  const data = { from: 'ones', join: [{ table: 'ones', on: ['key'] }], aggregates: [{ op: 'count' }] };
  writeFileSync(
    report,
    JSON.stringify({
      title: 'Pairs',
      description: 'Every row with every row.',
      inputs: { ones: { columns: ['key'] } },
      tables: [{ name: 'pairs', title: 'Pairs', data }],
    }),
  );
  for (const args of [
    ['query', file, '--join', file, '--on', 'key', '--agg', 'count()'],
    ['report', report, file, '--out', join(folder, 'out')],
  ]) {
    const run = (megabytes) => runCommand([...args, '--query-memory-mb', megabytes]);
    expect(await run('4')).toMatchObject({ code: 1, stderr: expect.stringContaining('more than 4 MB') });
    expect((await run('32')).code).toBe(0);
  }
});
