import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { AS_ADMIN, post, WITH_TOKEN } from '../support/admin.ts';
import { runCommand } from '../support/command.ts';
import { deathsOn, mirrorOf, UN_DEATHS, unFiles } from '../support/publisher.ts';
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
  const offered = async () => {
    const page = await server.get('/datasets', undefined, {
      headers: { Authorization: AS_ADMIN.Authorization },
    });
    return [...(await page.text()).matchAll(/action="\/datasets\/(\w+)\/fetch"/g)].map(([, id]) => id);
  };
  expect(await offered()).toEqual(['wpp', 'wmd', 'ihme']);
  await post(server, '/datasets/wmd/fetch');
  await expect.poll(offered).toEqual(['wpp', 'ihme']);
  expect(await deathsOn(server)).toBe(530);
  expect(await server.text('/oneAnalysis')).not.toContain('are synthetic');
});

// The publisher's file has 1,125,760 bytes. Blank lines make up the size here.
test.each([
  [
    562_879,
    ['world_mortality.csv has 549.7 kB, where about 1.1 MB was expected, so it may lack places or years.'],
  ],
  [562_880, []],
])('a file of %i bytes has the warnings %j, in the terminal and on a later page', async (bytes, warnings) => {
  const store = scratchFolder();
  const { code, stderr } = await fetchWmd(await mirrorOf({ [FILE]: WMD.padEnd(bytes, '\n') }), store);
  expect([code, stderr.match(/(?<=Warning: ).*/g) ?? []]).toEqual([0, warnings]);
  const server = await startSite(['--store', store], WITH_TOKEN);
  const page = await server.get('/datasets', undefined, {
    headers: { Authorization: AS_ADMIN.Authorization },
  });
  expect((await page.text()).match(/(?<=<p class="warning">)[^<]*/g) ?? []).toEqual(warnings);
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
