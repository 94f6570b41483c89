import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { AS_ADMIN, post, TOKEN, uniformFile, upload, WITH_TOKEN } from '../support/admin.ts';
import { BUILT_IN } from '../support/built-in.ts';
import { describeWith } from '../support/needs.ts';
import { DEATHS, deathsOn, mirrorOf, POPULATION, UN_DEATHS, unFiles } from '../support/publisher.ts';
import { scratchFolder } from '../support/scratch.ts';
import { clientOf, startServer } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const BUTTON = 'action="/datasets/wpp/fetch"';

async function serverWith(mirror, args = [], { env, ...options } = {}) {
  const server = await startServer(['--mirror', mirror.url, ...args], {
    env: { GRAUNT_ADMIN_TOKEN: TOKEN, ...env },
    ...options,
  });
  onTestFinished(() => server.stop());
  return server;
}

const siteWith = (mirror, args = []) => startSite(['--mirror', mirror.url, ...args], WITH_TOKEN);

const adminPage = async (server, path) =>
  (await server.get(path, undefined, { headers: { Authorization: AS_ADMIN.Authorization } })).text();
const stateOn = async (server) =>
  JSON.parse(await adminPage(server, '/sources.json')).sources.find(({ id }) => id === 'wpp');
const idsOn = async (server) => (await server.json('/datasets')).datasets.map(({ id }) => id);

/** A mirror that keeps the second file back until `release` is called. */
async function heldMirror() {
  const waiting = [];
  const mirror = await mirrorOf({ ...unFiles(), [POPULATION]: (_, response) => waiting.push(response) });
  const reached = () => expect.poll(() => waiting.length).toBe(1);
  return { ...mirror, reached, release: () => waiting[0].end(unFiles()[POPULATION]) };
}

test('the banner of a dashboard page has the button for the admin alone', async () => {
  const server = await siteWith(await mirrorOf());
  for (const path of ['/lifeTable', '/explore', '/methods']) {
    expect(await adminPage(server, path)).toMatch(
      new RegExp(`synthetic.*${BUTTON}.*107 MB.*CC BY 3.0 IGO`, 's'),
    );
    expect(await server.text(path)).not.toContain(BUTTON);
  }
});

test('without a terminal nothing is asked, and only the admin can start a download', async () => {
  const mirror = await mirrorOf();
  const server = await serverWith(mirror, [], { input: 'y\n' });
  expect(await server.text('/datasets')).not.toContain(BUTTON);
  for (const headers of [{ Accept: 'application/json' }, { ...AS_ADMIN, 'Sec-Fetch-Site': 'cross-site' }])
    expect((await post(server, '/datasets/wpp/fetch', undefined, headers)).status).toBe(403);
  expect((await server.get('/sources.json')).status).toBe(403);
  expect((await post(server, '/datasets/other/fetch')).status).toBe(400);
  const { stderr } = await server.stop();
  expect([stderr.includes('fetch-data wpp'), stderr.includes('[y/N]'), mirror.asked]).toEqual([
    true,
    false,
    [],
  ]);
});

test('the button downloads once while the site serves, and gives an ordinary data set', async () => {
  const mirror = await heldMirror();
  const server = await siteWith(mirror);
  expect(await adminPage(server, '/datasets')).toContain(BUTTON);
  for (const _ of [1, 2]) expect((await post(server, '/datasets/wpp/fetch')).status).toBe(202);
  await mirror.reached();
  // 45 of 107 MB.
  expect(await adminPage(server, '/datasets')).toMatch(/http-equiv="refresh".*Downloading…\s42%/s);
  expect(await server.text('/lifeTable')).toContain('These figures are synthetic');

  mirror.release();
  await expect.poll(async () => (await stateOn(server)).warnings?.length).toBe(2);
  expect([await deathsOn(server), mirror.asked.length]).toEqual([UN_DEATHS, 2]);
  expect(await server.text('/lifeTable')).not.toContain('are synthetic');
  expect(await adminPage(server, '/datasets')).toContain('another checksum');

  await upload(server, { 'own.csv': uniformFile(5) });
  expect(await post(server, '/datasets/wpp/settings', new URLSearchParams())).toEqual({
    status: 200,
    ids: ['wpp'],
  });
  expect(await idsOn(server)).toEqual(['own', 'wpp', ...BUILT_IN]);
  await post(server, '/datasets/wpp/delete');
  expect(await idsOn(server)).toEqual(['own', ...BUILT_IN]);
  expect(await adminPage(server, '/datasets')).toContain(BUTTON);
});

test('--fetch downloads once, and never in place of an upload of that name', { tags: 'long' }, async () => {
  const [mirror, store] = [await mirrorOf(), ['--store', scratchFolder()]];
  const first = await siteWith(mirror, store);
  await upload(first, { 'wpp.csv': uniformFile(5) });
  await first.stop();
  for (const [args, env] of [[[], { GRAUNT_FETCH: 'wpp,wpp' }], [['--fetch', 'wpp']]]) {
    const server = await serverWith(mirror, [...store, ...args], { env });
    await expect.poll(() => idsOn(server)).toEqual(['wpp', 'wpp-2', ...BUILT_IN]);
    expect(await deathsOn(server, { dataset: 'wpp-2' })).toBe(UN_DEATHS);
    await server.stop();
  }
  expect(mirror.asked).toHaveLength(2);
});

test('a server that stops during a download stores nothing', async () => {
  const [mirror, store] = [await heldMirror(), scratchFolder()];
  const server = await serverWith(mirror, ['--fetch', 'wpp', '--store', store]);
  await mirror.reached();
  expect((await server.stop()).code).toBe(0);
  expect(readdirSync(store, { recursive: true })).toEqual(['incoming']);
});

test('with no connection it keeps serving, and both manual ways work', { tags: 'long' }, async () => {
  const mirror = await mirrorOf({ [DEATHS]: ({ socket }) => socket.destroy() });
  const server = await serverWith(mirror, ['--fetch', 'wpp']);
  await expect.poll(() => server.output.stderr).toMatch(/Could not get the UN's data.*by hand.*--data .*\n/s);
  expect(await adminPage(server, '/datasets')).toMatch(
    /The download failed.*by hand.*CSV_FILES\/WPP2024_Pop/s,
  );
  expect(await server.text('/datasets')).not.toContain('The download failed');
  expect(await server.text('/lifeTable')).toContain('These figures are synthetic');

  await upload(server, unFiles());
  expect(await deathsOn(server)).toBe(UN_DEATHS);
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(unFiles())) writeFileSync(join(cwd, name), content);
  const flags = /--data .*/.exec(server.output.stderr)[0].split(' ');
  expect(await deathsOn(await serverWith(mirror, flags, { cwd }))).toBe(UN_DEATHS);
});

describeWith('script', "on a terminal, made by util-linux's script", () => {
  async function onTerminal(mirror, shellLine = (command) => `exec ${command}`) {
    const command = `'${process.execPath}' '${resolve('dist/graunt.js')}' --port 0 --workers 1`;
    const env = {
      PATH: process.env.PATH,
      GRAUNT_STORE: scratchFolder(),
      GRAUNT_MIRROR: mirror.url,
      GRAUNT_ADMIN_TOKEN: TOKEN,
    };
    const child = spawn('script', ['-qec', shellLine(command), '/dev/null'], { cwd: scratchFolder(), env });
    const closed = once(child, 'close');
    let screen = '';
    child.stdout.on('data', (text) => {
      screen += text;
    });
    const shows = (pattern) => expect.poll(() => screen).toMatch(pattern);
    await shows(/ready at \S+\s/);
    const server = clientOf(/ready at (\S+)/.exec(screen)[1]);
    onTestFinished(
      () =>
        child.exitCode ??
        server.get('/stop', undefined, { method: 'POST', headers: AS_ADMIN }).then(() => closed),
    );
    return { server, shows, closed, type: (keys) => child.stdin.write(keys) };
  }
  const QUESTION = /Download the UN's data now \(107 MB, licence CC BY 3\.0 IGO\)\? \[y\/N\]/;

  test('it serves while it asks, and a yes downloads', async () => {
    const mirror = await mirrorOf();
    const { server, shows, type } = await onTerminal(mirror);
    await shows(QUESTION);
    expect([(await server.get('/lifeTable')).status, mirror.asked]).toEqual([200, []]);
    type('y\n');
    await shows(/The site now has/);
    expect(await deathsOn(server)).toBe(UN_DEATHS);
  });

  test.each([
    ['Enter', '\n'],
    ['Ctrl-D', '\x04'],
  ])('%s declines', async (_, keys) => {
    const mirror = await mirrorOf();
    const { server, shows, type } = await onTerminal(mirror);
    await shows(QUESTION);
    type(keys);
    await shows(/Nothing is downloaded/);
    expect([(await server.get('/lifeTable')).status, mirror.asked]).toEqual([200, []]);
  });

  test('Ctrl-C at the question stops the server', async () => {
    const { shows, type, closed } = await onTerminal(await mirrorOf());
    await shows(QUESTION);
    type('\x03');
    expect((await closed)[0]).toBe(0);
  });

  test('a job in the background is not asked', async () => {
    const { shows } = await onTerminal(await mirrorOf(), (command) => `set -m; ${command} & wait`);
    await shows(/synthetic\. The Data page/);
  });
});
