import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BUILT_IN } from '../support/built-in.ts';
import { runCommand } from '../support/command.ts';
import { describeWith, MAIN_FILE, realFile } from '../support/needs.ts';
import {
  DEATHS,
  deathsOn,
  listening,
  loopback,
  mirrorOf,
  POPULATION,
  UN_DEATHS,
  unFile,
  unFiles,
} from '../support/publisher.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { graunt } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const wppArgs = (url, store) => ['fetch-data', 'wpp', '--url', url, '--store', store, '--workers', '1'];
const fetchWpp = (url, store, options) => runCommand(wppArgs(url, store), options);

const serverOn = (store) => startSite(['--store', store]);

test('--list shows each source with its size, licence and addresses', async () => {
  const { code, stdout } = await graunt(['fetch-data', '--list', '--mirror', (await mirrorOf()).url]).done;
  expect(code).toBe(0);
  expect(stdout).toMatch(/^ihme: .*3 MB.*\nwpp: .*107 MB.*CC BY 3\.0 IGO.*CSV_FILES\/WPP2024_Deaths/s);
});

test.each([[['fetch-data', 'un']], [['serve', '--fetch', 'un']]])('%j names the sources', async (args) => {
  const { code, stderr } = await graunt([...args, '--mirror', (await mirrorOf()).url]).done;
  expect([code, stderr]).toEqual([2, expect.stringMatching(/no source "un".*ihme.*wpp/)]);
});

test('a running server opens what the command stores, and what it stores again', async () => {
  const [store, mirror] = [scratchFolder(), await mirrorOf()];
  const server = await serverOn(store);
  const { code, stderr } = await graunt(wppArgs(`${mirror.url}/`, store)).done;
  expect([code, mirror.asked]).toEqual([0, [`/folder/${DEATHS}`, `/folder/${POPULATION}`]]);
  expect(stderr).toMatch(/CC BY 3\.0 IGO.*Warning: WPP2024_Deaths\S+ has another checksum.*"wpp"/s);
  expect(JSON.parse(readFileSync(join(store, 'datasets/wpp/manifest.json')))).toMatchObject({
    version: 2,
    fetched: 'wpp',
    files: [{ name: DEATHS }, { name: POPULATION }],
  });
  await expect.poll(() => deathsOn(server)).toBe(UN_DEATHS);

  mirror.files[DEATHS] = unFile('Death', 0.5);
  await fetchWpp(mirror.url, store);
  await expect.poll(() => deathsOn(server)).toBe(2 * UN_DEATHS);

  delete mirror.files[POPULATION];
  const before = readdirSync(join(store, 'datasets'), { recursive: true });
  expect((await fetchWpp(mirror.url, store)).code).toBe(1);
  expect(readdirSync(join(store, 'datasets'), { recursive: true })).toEqual(before);
  expect(before).toHaveLength(4);
});

test.each([
  ['is missing', undefined, 'answered 404'],
  ['is a web page', '<!doctype html><title>Moved</title>', 'a web page'],
  ['is another table', gzipSync('a,b\n1,2\n'), POPULATION],
  ['holds deaths', unFile('Death', 0.25), POPULATION],
  ['is cut short', unFile('Pop', 12.5).subarray(0, -20), POPULATION],
  ['has a broken row', unFile('Pop', 12.5, '81,516,,NAM\n'), 'line 103'],
  ['has only a header', `${String(gunzipSync(unFile('Pop', 1))).split('\n')[0]}\n`, POPULATION],
])('when the second file %s, nothing is stored and the manual way is given', async (_, content, reason) => {
  const store = scratchFolder();
  const { code, stderr } = await fetchWpp(
    (await mirrorOf({ ...unFiles(), [POPULATION]: content })).url,
    store,
  );
  const [cause, advice] = stderr.split('graunt: ')[1].split('Nothing was saved.');
  expect([code, cause, readdirSync(store)]).toEqual([1, expect.stringContaining(reason), []]);
  expect(advice).toContain(`--data ${DEATHS} --data ${POPULATION}`);
});

test('Ctrl-C leaves nothing', async () => {
  const store = scratchFolder();
  const mirror = await mirrorOf({ ...unFiles(), [POPULATION]: () => run.child.kill('SIGINT') });
  const run = graunt(wppArgs(mirror.url, store));
  expect(await run.done).toMatchObject({ code: 1, stderr: expect.stringContaining('interrupted') });
  expect(readdirSync(store)).toEqual([]);
});

test('a store that cannot be written is named before anything is downloaded', async () => {
  const [store, mirror] = [scratchFile('a-file', ''), await mirrorOf()];
  const { code, stderr } = await fetchWpp(mirror.url, store);
  expect([code, stderr, mirror.asked]).toEqual([1, expect.stringContaining(`Cannot write to ${store}`), []]);
});

test('an https address goes through HTTPS_PROXY', async () => {
  const [{ host }, tunnels] = [new URL(await loopback(() => {})), new Set()];
  const proxy = createServer().on('connect', ({ url }, client) => {
    tunnels.add(url);
    client.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  const env = { HTTPS_PROXY: await listening(proxy) };
  const { code, stderr } = await fetchWpp(`https://${host}`, scratchFolder(), { env });
  expect([code, stderr, [...tunnels]]).toEqual([1, expect.stringMatching(/graunt: .*proxy.*403/), [host]]);
});

describeWith('real data', "the publishers' own rows", () => {
  test("South Africa has the UN's deaths, and IHME's data set opens before the UN's", async () => {
    const packed = (name) => gzipSync(readFileSync(realFile(`wpp/${name}-south-africa.csv`)));
    const files = {
      [DEATHS]: packed('deaths'),
      [POPULATION]: packed('population'),
      'a.csv': readFileSync(MAIN_FILE),
    };
    const [store, { url }] = [scratchFolder(), await mirrorOf(files)];
    await fetchWpp(url, store);
    await graunt(['fetch-data', 'ihme', '--url', `${url}/a.csv`, '--store', store]).done;
    const server = await serverOn(store);
    const ids = async () => (await server.json('/datasets')).datasets.map(({ id }) => id);
    await expect.poll(ids).toEqual(['ihme', 'wpp', ...BUILT_IN]);
    // Each of the 101 counts is rounded to a whole person.
    expect(
      Math.abs((await deathsOn(server, { dataset: 'wpp', country_code: 'ZAF' })) - 584_018),
    ).toBeLessThan(10);
  });
});
