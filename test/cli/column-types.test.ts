import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { post, upload, WITH_TOKEN } from '../support/admin.ts';
import { suiteCluster } from '../support/cluster.ts';
import { runCommand } from '../support/command.ts';
import { describeWith } from '../support/needs.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { graunt } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const caseFile = (name) => resolve(import.meta.dirname, '../cases', name);
const query = (...args) => runCommand(['query', ...args]);
const answer = async (...args) => JSON.parse((await query(...args)).stdout);
const cells = ({ rows }) => rows.map(Object.values);

const CAUSES = readFileSync(caseFile('codes-like-decimals.csv'), 'utf8').replace('icd9', 'cause');
const causes = scratchFile('causes.csv', CAUSES);
const FOUR_GROUPS = [
  ['250.0', 1],
  ['250.00', 2],
  ['410.1', 4],
  ['410.10', 8],
];
const MERGED = [expect.stringMatching(/250\.0 and 250\.00 .* --type "cause=text"/)];

test('codes make four groups, by their name or by --type', async () => {
  const sums = ['--agg', 'sum(deaths)', '--group-by'];
  expect(cells(await answer(caseFile('codes-like-decimals.csv'), ...sums, 'icd9'))).toEqual(FOUR_GROUPS);
  expect(cells(await answer(causes, ...sums, 'cause', '--type', 'cause=text'))).toEqual(FOUR_GROUPS);
});

test.each([
  [['--group-by', 'cause'], MERGED],
  [['--select', 'cause', '--distinct'], MERGED],
  [['--agg', 'distinct(cause)'], MERGED],
  [['--agg', 'sum(deaths)'], []],
])('the notes on %j say whether spellings fell together', async (args, notes) => {
  expect((await answer(causes, ...args)).notes).toEqual(notes);
});

test('so do those on a joined column', async () => {
  const left = scratchFile('left.csv', 'deaths,cause\n1,5\n2,6\n');
  const { notes } = await answer(left, '--join', causes, '--on', 'deaths', '--group-by', 'cause_2');
  expect(notes).toEqual(MERGED);
});

test('--time-zone keep counts by the year as written', async () => {
  const args = ['--time-zone', 'keep', '--derive', 'y=year(d)', '--group-by', 'y', '--agg', 'sum(v)'];
  expect(cells(await answer(caseFile('time-zones.csv'), ...args))).toEqual([
    [2020, 3],
    [2021, 4],
  ]);
});

test.each([
  [['--type', 'cuase=text'], /no column "cuase"\. Did you mean "cause"\?/],
  [['--type', 'cause=integer'], /COLUMN=text/],
  [['--type', 'cause=text', '--type', 'Cause=number'], /both text and number/],
])('%j is refused', async (args, message) => {
  expect(await query(causes, ...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test('neither a query nor the dashboard advises dropping a value', async () => {
  const file = scratchFile(
    'm.csv',
    'Country,Year,Age,Sex,Deaths\nPeru,2020,0,Both,5\nPeru,2020,1,Both,100+\n',
  );
  const refusals = [
    await query(caseFile('bracketed-negatives.csv'), '--agg', 'sum(change)'),
    await graunt(['serve', '--port', '0', '--workers', '1', '--data', file]).done,
  ];
  for (const { stderr } of refusals) {
    expect(stderr).toMatch(/graunt: .*holds "(\(42\.1\)|100\+)"/);
    expect(stderr).not.toContain('--missing');
  }
});

test('the forms set types and time zones, which outlast a restart', async () => {
  const store = scratchFolder();
  const start = () => startSite(['--store', store], WITH_TOKEN);
  const optionsOf = (id) =>
    JSON.parse(readFileSync(join(store, 'datasets', id, 'manifest.json'), 'utf8')).options;
  let server = await start();
  const grouped = () => server.json('/explore', { dataset: 'causes', group1: 'cause' });
  const files = { 'causes.csv': CAUSES, 'times.csv': readFileSync(caseFile('time-zones.csv')) };
  expect(JSON.stringify(await upload(server, files, { type_text: 'caus' }))).toContain('Did you mean');
  await upload(server, files, { type_text: 'v; deaths', time_zone: 'keep' });
  expect((await grouped()).notes).toEqual(MERGED);

  await post(
    server,
    '/datasets/causes/settings',
    new URLSearchParams({ type_text: 'cause', time_zone: 'utc' }),
  );
  expect(optionsOf('causes')).toEqual({ types: [{ column: 'cause', type: 'text' }] });
  expect(optionsOf('times')).toEqual({ timeZone: 'keep', types: [{ column: 'v', type: 'text' }] });
  await server.stop();

  server = await start();
  expect((await grouped()).rows.map(({ cause }) => cause)).toEqual(['250.0', '250.00', '410.1', '410.10']);
  expect(cells(await server.json('/explore', { dataset: 'times' }))[0]).toEqual(['2020-01-01', '1']);
  await server.stop();
});

test('the column cache tells the settings apart', async () => {
  const store = scratchFolder();
  const firstRow = async (...flags) => {
    const server = await startSite(['--store', store, '--data', caseFile('time-zones.csv'), ...flags]);
    const [row] = cells(await server.json('/explore', { dataset: 'time-zones' }));
    await server.stop();
    return row;
  };
  expect(await firstRow()).toEqual(['2019-12-31 17:00:00', 1]);
  expect(await firstRow('--time-zone', 'keep')).toEqual(['2020-01-01', 1]);
  expect(await firstRow('--type', 'v=text')).toEqual(['2019-12-31 17:00:00', '1']);
});

describeWith('ClickHouse', 'an import', () => {
  const cluster = suiteCluster();
  const load = (...args) => graunt(['import', ...args, '--workers', '1', '--engine', cluster.url]).done;
  const grouped = () =>
    answer('causes', '--engine', cluster.url, '--group-by', 'cause', '--agg', 'sum(deaths)');

  test('keeps the warning, and takes --type', async () => {
    await load(causes);
    expect((await grouped()).notes).toEqual(MERGED);
    expect((await load(causes, '--type', 'cuase=text')).stderr).toContain('Did you mean "cause"?');
    await load(causes, '--type', 'cause=text');
    expect(cells(await grouped())).toEqual(FOUR_GROUPS);
  });

  test('takes --time-zone', async () => {
    await load(caseFile('time-zones.csv'), '--time-zone', 'keep');
    const first = await answer('time-zones', '--engine', cluster.url, '--agg', 'min(d)');
    expect(cells(first)).toEqual([['2020-01-01']]);
  });
});
