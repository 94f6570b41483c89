import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { scratchFile } from '../support/scratch.ts';
import { column } from '../support/server.ts';
import { suiteSite } from '../support/site.ts';

const MONTHS = resolve(import.meta.dirname, '../cases/padded-months.csv');
const serials = Array.from({ length: 3000 }, (_, row) => String(row).padStart(4, '0'));
const server = suiteSite(
  [
    MONTHS,
    scratchFile('wards.csv', 'ward,age,n\n01,5-9,1\n99,10-14,2\n100,15,3\n02,unknown,4\n'),
    scratchFile(
      'serials.csv',
      `serial,n\n${[...serials, '25000'].map((serial) => `${serial},1\n`).join('')}`,
    ),
  ].flatMap((file) => ['--data', file]),
);
const ask = (dataset, params) => server.json('/explore', { dataset, ...params });
const where = (where1, where1_op, where1_value) => ({ where1, where1_op, where1_value });

test('month<=6 keeps 01 and 02, still spelled so', async () => {
  const { stdout } = await runCommand(['query', MONTHS, '--where', 'month<=6', '--format', 'csv']);
  expect(stdout).toBe('year,month,v\n2020,01,1\n2020,02,2\n');
});

test('numbers of one width are compared and sorted without a caution', async () => {
  const answer = await ask('padded-months', {
    ...where('month', '>', '1'),
    sort1: 'month',
    sort1_order: 'desc',
  });
  expect([column(answer, 'month'), answer.notes]).toEqual([['10', '02'], []]);
});

test('equality goes by spelling, and suggests the padded one', async () => {
  const { rows, notes } = await ask('padded-months', where('month', '=', '1'));
  expect([rows, notes]).toEqual([[], ['No row has "1" in month. Did you mean "01"?']]);
});

test('texts that a comparison with a number leaves out are named', async () => {
  const having = { group1: 'age', having1: 'age', having1_op: '>=', having1_value: '5' };
  for (const params of [where('age', '>=', '5'), having]) {
    const answer = await ask('wards', params);
    expect(column(answer, 'age')).toEqual(['15']);
    expect(answer.notes.join()).toContain('left out, such as "10-14", "5-9" and "unknown"');
  }
});

test('a sort or a maximum says when the order of texts is not that of their numbers', async () => {
  for (const params of [{ sort1: 'ward' }, { agg1: 'max', agg1_column: 'ward' }])
    expect((await ask('wards', params)).notes.join()).toContain('"100" comes before "99"');
  const { notes } = await ask('serials', { agg1: 'max', agg1_column: 'serial' });
  expect(notes.join()).toContain('"25000" comes before "2999"');
});
