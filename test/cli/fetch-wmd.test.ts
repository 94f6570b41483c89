import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { sizeWarnings } from '../../src/datasets/fetch/checks.ts';
import { wmd } from '../../src/sources/downloads/wmd.ts';
import { wpp } from '../../src/sources/downloads/wpp.ts';
import { post, WITH_TOKEN } from '../support/admin.ts';
import { runCommand } from '../support/command.ts';
import { DEATHS, dataPageOf, deathsOn, mirrorOf, UN_DEATHS, unFiles } from '../support/publisher.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startServer } from '../support/server.ts';
import { startSite } from '../support/site.ts';
import { STMF_COUNTRY, WMD } from '../support/weekly-files.ts';

const FILE = 'world_mortality.csv';

const fetchWmd = (mirror, store) =>
  runCommand(['fetch-data', 'wmd', '--mirror', mirror.url, '--store', store]);

async function serverWith(mirror, args = []) {
  const server = await startServer(['--mirror', mirror.url, ...args], WITH_TOKEN);
  onTestFinished(() => server.stop());
  return server;
}

test('it follows a redirect to another origin, needs no checksum, and opens after the UN', async () => {
  const [store, raw] = [scratchFolder(), await mirrorOf({ [FILE]: WMD })];
  const redirect = (_, response) => response.writeHead(302, { Location: `${raw.url}/${FILE}` }).end();
  const mirror = await mirrorOf({ ...unFiles(), [FILE]: redirect });
  const { code, stderr } = await fetchWmd(mirror, store);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/Karlinsky.*MIT.*data set "wmd"/s)]);
  expect(stderr).not.toContain('checksum');

  const server = await serverWith(mirror, ['--store', store, '--fetch', 'wmd', '--fetch', 'wpp']);
  await expect.poll(() => deathsOn(server)).toBe(UN_DEATHS);
  expect(await deathsOn(server, { dataset: 'wmd' })).toBe(530);
  expect(raw.asked).toHaveLength(1);
});

test("its button stores it, and the UN's stays on offer", async () => {
  const server = await startSite(['--mirror', (await mirrorOf({ [FILE]: WMD })).url], WITH_TOKEN);
  const offered = async () =>
    [...(await dataPageOf(server)).matchAll(/action="\/datasets\/(\w+)\/fetch"/g)].map(([, id]) => id);
  expect(await offered()).toEqual(['wpp', 'wmd', 'ihme']);
  await post(server, '/datasets/wmd/fetch');
  await expect.poll(offered).toEqual(['wpp', 'ihme']);
  expect(await deathsOn(server)).toBe(530);
  expect(await server.text('/oneAnalysis')).not.toContain('are synthetic');
});

test('a file that is far too small is kept with a warning, in the terminal and on a later page', async () => {
  const WARNING = /world_mortality\.csv has [\d.]+ kB, where about 1\.1 MB was expected/;
  const store = scratchFolder();
  const { code, stderr } = await fetchWmd(await mirrorOf({ [FILE]: WMD }), store);
  expect([code, stderr]).toEqual([0, expect.stringMatching(WARNING)]);
  const server = await startSite(['--store', store], WITH_TOKEN);
  expect(await dataPageOf(server)).toMatch(WARNING);
  expect(await server.text('/datasets')).not.toMatch(WARNING);
});

// The publisher's file has 1,125,760 bytes.
test.each([
  [FILE, 562_879, 1, wmd],
  [FILE, 562_880, 0, wmd],
  ['a-replacement.csv', 1, 0, wmd],
  [DEATHS, 1, 0, wpp],
])('%s with %i bytes gets %i warnings of its size', (name, bytes, count, source) => {
  expect(sizeWarnings(source, [{ name, bytes, sha256: '' }])).toHaveLength(count);
});

test.each([
  ['has another layout', STMF_COUNTRY, 'not in the layout'],
  ['is cut short', `${WMD}UZB,Uzbek`, 'line 104'],
  ['has an unknown unit', WMD.replace('monthly', 'daily'), '"daily"'],
])('a file that %s is not stored', async (_, content, reason) => {
  const store = scratchFolder();
  const { code, stderr } = await fetchWmd(await mirrorOf({ [FILE]: content }), store);
  expect([code, stderr, readdirSync(store)]).toEqual([1, expect.stringContaining(reason), []]);
  expect(stderr).toContain(`--data ${FILE}`);
});
