import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { basename, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { clearAbandoned, makeScratchFolder } from '../../src/scratch.ts';
import { AS_ADMIN, uniformFile, upload, WITH_TOKEN } from '../support/admin.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { startServer } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const DATA = scratchFile('given.csv', uniformFile(1));
const everythingIn = (folder) => readdirSync(folder, { recursive: true }).sort();

/** A store with one data set, and a temporary folder with what a user might keep there. */
async function installation() {
  const [store, temporary] = [scratchFolder(), scratchFolder()];
  const args = ['--store', store, '--data', DATA];
  vi.stubEnv('TMPDIR', temporary);
  const start = () => startServer(args, { env: { ...WITH_TOKEN.env, TMPDIR: temporary } });
  const server = await startSite(args, WITH_TOKEN);
  await upload(server, { 'kept.csv': uniformFile(2) });
  await server.stop();
  for (const folder of [temporary, store]) {
    mkdirSync(join(folder, 'graunt-backup'));
    writeFileSync(join(folder, 'graunt-backup/mine.csv'), 'a\n1');
    utimesSync(join(folder, 'graunt-backup'), 0, 0);
  }
  const restart = async () => (await startSite(args)).stop();
  return {
    store,
    temporary,
    start,
    restart,
    files: () => [everythingIn(temporary), everythingIn(store).filter((name) => name !== 'incoming')],
  };
}

/** Sends all of an upload but its end, and waits until it is arriving in the store. */
async function beginUpload(server, store) {
  const headers = { ...AS_ADMIN, 'Content-Type': 'multipart/form-data; boundary=border' };
  const sending = request(`${server.url}/datasets`, { method: 'POST', headers }).on('error', () => {});
  sending.write(
    `--border\r\nContent-Disposition: form-data; name="file"; filename="new.csv"\r\n\r\n${uniformFile(8, 50)}`,
  );
  await expect.poll(() => everythingIn(store).join()).toContain('part-');
  return async () => json((await once(sending.end('\r\n--border--\r\n'), 'response'))[0]);
}

test('a restart clears an upload that was killed as it arrived', async () => {
  const { store, start, restart, files } = await installation();
  const [before, server] = [files(), await start()];
  await beginUpload(server, store);
  await server.stop('SIGKILL');
  expect(files()).not.toEqual(before);
  await restart();
  expect(files()).toEqual(before);
});

test('a restart clears an upload that was killed as it was unpacked, but not while its server lives', async () => {
  const { store, temporary, start, restart, files } = await installation();
  const [before, server] = [files(), await start()];
  // A pipe in place of the received file holds the load in its temporary folder, however fast the machine is.
  const finish = await beginUpload(server, store);
  const part = join(
    store,
    everythingIn(store).find((name) => name.includes('part-')),
  );
  const pipe = join(scratchFolder(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  renameSync(pipe, part);
  finish().catch(() => {});
  await expect.poll(() => everythingIn(temporary).join()).toContain('piped');

  const during = files();
  await restart();
  expect(files()).toEqual(during);
  await server.stop('SIGKILL');
  await restart();
  expect(files()).toEqual(before);
});

test("a start leaves another server's upload to finish", async () => {
  const { store, start, restart } = await installation();
  const server = await start();
  const finish = await beginUpload(server, store);
  await restart();
  expect(await finish()).toEqual({ ids: ['new'] });
  await server.stop();
});

test('a restart clears what a killed process left in the cache, of a download and of a replacement', async () => {
  const { store, restart, files } = await installation();
  writeFileSync(join(store, 'datasets/kept/notes.txt'), 'mine');
  const before = files();
  const program = `import { makeScratchFolder } from './src/scratch.ts';
    for (const parent of process.argv.slice(1)) await makeScratchFolder(parent);`;
  execFileSync(
    process.execPath,
    ['--import', 'tsx', '--input-type=module', '-e', program, store, join(store, 'cache')],
    { env: { ...process.env, TMPDIR: scratchFolder() } },
  );
  writeFileSync(join(store, 'datasets/kept', 'a'.repeat(64)), uniformFile(3));
  expect(files()[1]).toHaveLength(before[1].length + 3);
  await restart();
  expect(files()).toEqual(before);
});

test('a data set whose manifest cannot be read keeps its files', async () => {
  const { store, restart, files } = await installation();
  writeFileSync(join(store, 'datasets/kept/manifest.json'), '{"version":2}');
  const before = files();
  await restart();
  expect(files()).toEqual(before);
});

test('a folder goes at once if its process is known to have ended, and otherwise when long untouched', async () => {
  const parent = scratchFolder();
  const own = basename(await makeScratchFolder(parent));
  const [, , scope, pid, run] = own.split('-');
  const nameOf = (...owner) => `graunt-scratch-${owner.join('-')}-0123456789ab`;
  const ELSEWHERE = 'f'.repeat(12);
  const cases = [
    { name: nameOf(scope, pid, run), idleMinutes: 60, kept: true },
    { name: nameOf(scope, process.ppid, '00000000'), idleMinutes: 60, kept: true },
    // An earlier process with this one's id.
    { name: nameOf(scope, pid, '00000000'), idleMinutes: 0, kept: false },
    { name: nameOf(ELSEWHERE, pid, '00000001'), idleMinutes: 0, kept: true },
    { name: nameOf(ELSEWHERE, pid, '00000002'), idleMinutes: 60, kept: false },
    { name: 'new-aaaaaa', idleMinutes: 0, kept: true },
    { name: 'new-bbbbbb', idleMinutes: 60, kept: false },
    { name: 'graunt-scratch-notes', idleMinutes: 60, kept: true },
  ];
  for (const { name, idleMinutes } of cases) {
    const touched = new Date(Date.now() - idleMinutes * 60_000);
    mkdirSync(join(parent, name));
    utimesSync(join(parent, name), touched, touched);
  }
  await clearAbandoned(parent, /^new-/);
  expect(everythingIn(parent)).toEqual(
    [own, ...cases.filter(({ kept }) => kept).map(({ name }) => name)].sort(),
  );
});
