import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { demoCsv } from '../../src/sources/demo/csv.ts';
import { runCommand } from '../support/command.ts';
import { describeWith, MAIN_FILE } from '../support/needs.ts';
import { loopback } from '../support/publisher.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { graunt } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const HEADER = 'Country Code,Country Name,Year,Age Group,Sex,Number of Deaths,"Death Rate Per 100,000"\n';

const publisher = async (listener) => `${await loopback(listener)}/file.csv`;

const sending =
  (body, headers = {}) =>
  (_, response) =>
    response.writeHead(200, { 'Content-Length': Buffer.byteLength(body), ...headers }).end(body);
const fetchData = (url, store) => runCommand(['fetch-data', '--url', url, '--store', store]);
const contents = (store) =>
  Object.fromEntries(readdirSync(store).map((name) => [name, readFileSync(join(store, name), 'utf8')]));

function storeWithEarlierCopy() {
  const store = scratchFolder();
  writeFileSync(join(store, 'mortality_age.csv'), 'earlier');
  return store;
}

describe('a failed fetch says why and leaves the store as it was', () => {
  test.each([
    ['404', (_, response) => response.writeHead(404).end('gone'), 'answered 404 Not Found'],
    ['a web page', sending('\n<!DOCTYPE html><title>Sign in</title>'), 'a web page, not a CSV'],
    ['an empty file', sending(''), 'mortality_age.csv'],
    ['another table', sending('a,b\n1,2\n'), 'no column for the year'],
    [
      'too few rows',
      sending(`${HEADER}AUS,Australia,2010,All ages,Both,5,1.5\n`),
      "1 row, but IHME's has 58,905",
    ],
    ['the right shape with other figures', sending([...demoCsv({})].join('')), '52,641,951'],
    ['a redirect loop', (_, response) => response.writeHead(302, { Location: '/again' }).end(), 'redirect'],
    ['a dropped connection', (request) => request.socket.destroy(), 'The download failed'],
    [
      'a cut transfer',
      (request, response) =>
        response.writeHead(200, { 'Content-Length': 1e6 }).write(HEADER, () => request.socket.end()),
      /broke off|download failed/,
    ],
    [
      'a file that unpacks past the cap',
      sending(gzipSync(Buffer.alloc(33e6)), { 'Content-Encoding': 'gzip' }),
      'larger than 32 MB',
    ],
  ])('%s', async (_, listener, reason) => {
    const store = storeWithEarlierCopy();
    const { code, stderr } = await fetchData(await publisher(listener), store);
    expect(stderr.split('graunt: ')[1]).toMatch(reason);
    expect(stderr).toContain('by hand');
    expect(code).toBe(1);
    expect(contents(store)).toEqual({ 'mortality_age.csv': 'earlier' });
  });

  test('Ctrl-C', async () => {
    const store = storeWithEarlierCopy();
    const url = await publisher((_, response) => response.write(HEADER, () => run.child.kill('SIGINT')));
    const run = graunt(['fetch-data', '--url', url, '--store', store]);
    expect(await run.done).toMatchObject({ code: 1, stderr: expect.stringContaining('interrupted') });
    expect(contents(store)).toEqual({ 'mortality_age.csv': 'earlier' });
  });
});

test('an address that is not HTTP is bad usage', async () => {
  const { code, stderr } = await fetchData('mortality_age.csv', scratchFolder());
  expect([code, stderr]).toEqual([2, expect.stringContaining('--url')]);
});

test('a store that cannot be written is named', async () => {
  const store = scratchFile('a-file', '');
  const { code, stderr } = await fetchData(await publisher(sending(HEADER)), store);
  expect([code, stderr]).toEqual([1, expect.stringContaining(`Cannot write to ${store}`)]);
});

describeWith('real data', "fetching IHME's file", () => {
  test('follows a redirect, names the terms, shows progress, and the server then starts on it', async () => {
    const real = readFileSync(MAIN_FILE, 'utf8');
    const url = await publisher((request, response) =>
      request.url === '/moved'
        ? sending(real)(request, response)
        : response.writeHead(302, { Location: '/moved' }).end(),
    );
    const store = join(scratchFolder(), 'new', 'store');
    const { code, stdout, stderr } = await fetchData(url, store);
    expect([code, stdout]).toEqual([0, '']);
    expect(stderr).toMatch(/IHME's terms[\s\S]+ (\d\.\d) of \1 MB\nChecked 58,905 rows/);
    expect(contents(store)).toEqual({ 'mortality_age.csv': real });

    const server = await startSite(['--store', store]);
    const { rows } = await server.json('/oneAnalysis', {
      country_code: 'AUS',
      age_group: '35-39 years',
      gender: 'Male',
    });
    expect(rows.map(({ deaths }) => deaths)).toEqual([881, 835, 966, 1053, 929]);
  });

  test('takes the other header spelling and an extra last column, and replaces an earlier copy', async () => {
    const variant = readFileSync(MAIN_FILE, 'utf8')
      .replace('Number of Deaths,"Death Rate Per 100,000"', 'Number of Death,"Rate Per 100,000"')
      .replaceAll('\r\n', ',extra\r\n');
    const store = storeWithEarlierCopy();
    expect((await fetchData(await publisher(sending(variant)), store)).code).toBe(0);
    expect(contents(store)).toEqual({ 'mortality_age.csv': variant });
  });
});
