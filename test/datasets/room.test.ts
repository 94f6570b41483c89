import files from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { post, WITH_TOKEN } from '../support/admin.ts';
import { runCommand } from '../support/command.ts';
import {
  DEATHS,
  dataPageOf,
  deathsOn,
  mirrorOf,
  POPULATION,
  UN_DEATHS,
  unFiles,
} from '../support/publisher.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';
import { WMD } from '../support/weekly-files.ts';

/** Has Node describe another machine. With `temporaryMb`, its temporary folder is on a disk of its own. */
function onMachine({ memoryMb = 8192, containerMb = 0, diskMb = 9000, temporaryMb, statfs }) {
  const { stat } = files;
  const isApart = (path) => temporaryMb !== undefined && path === os.tmpdir();
  const disk = async (path) => ({
    bsize: 1000,
    blocks: 1e9,
    bavail: 1000 * (isApart(path) ? temporaryMb : diskMb),
  });
  const spies = [
    vi.spyOn(os, 'totalmem').mockReturnValue(memoryMb * 2 ** 20),
    vi.spyOn(process, 'constrainedMemory').mockReturnValue(containerMb * 2 ** 20),
    vi.spyOn(files, 'statfs').mockImplementation(statfs ?? disk),
    vi
      .spyOn(files, 'stat')
      .mockImplementation(async (path) => Object.assign(await stat(path), { dev: Number(isApart(path)) })),
  ];
  syncBuiltinESMExports();
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
  });
}

/** The default of --memory-mb follows the real machine, so it is always given. */
const fetchFrom = (mirror, source, ...flags) =>
  runCommand(['fetch-data', source, '--mirror', mirror.url, '--memory-mb', '440', ...flags]);

// The UN's files have 107 MB together, and the larger unpacks to 418 MB.
test.each([
  [{ memoryMb: 1024 }, [], /needs 1,350 MB of memory, .* has 1,024 MB.*--out FOLDER/],
  [{ containerMb: 1024 }, [], /needs 1,350 MB of memory, .* has 1,024 MB/],
  [
    {},
    ['--memory-mb', '341'],
    /needs 440 MB of the memory for tables, and 341 MB is left. Give --memory-mb 440/,
  ],
  [{ diskMb: 500 }, [], /needs 525 MB on the disk .* 500 MB is free/],
  [{ diskMb: 100, temporaryMb: 500 }, [], /needs 107 MB on the disk .* 100 MB is free\.\n/],
  [{ temporaryMb: 64 }, [], /needs 418 MB in the temporary folder.*TMPDIR.* 64 MB is free/],
  [{ memoryMb: 512, diskMb: 1 }, [], /has 512 MB.* 1 MB is free/],
])('on %j with %j, nothing is downloaded and the need is named', async (machine, flags, need) => {
  onMachine(machine);
  const [mirror, store] = [await mirrorOf(), scratchFolder()];
  const { code, stderr } = await fetchFrom(mirror, 'wpp', '--store', store, ...flags);
  expect([code, stderr, mirror.asked, await files.readdir(store)]).toEqual([
    1,
    expect.stringMatching(need),
    [],
    [],
  ]);
  expect(stderr).not.toContain('by hand');
});

test.each([
  ['has just enough', 'wpp', { containerMb: 1350, diskMb: 108, temporaryMb: 418 }],
  ['has a disk of no stated size', 'wpp', { statfs: async () => ({ bsize: 512, blocks: 0, bavail: 0 }) }],
  ['cannot measure its disk', 'wpp', { statfs: () => Promise.reject(new Error('ENOSYS')) }],
  ['is small', 'wmd', { memoryMb: 256, diskMb: 2 }],
])('a machine that %s gets %s', async (_, source, machine) => {
  onMachine(machine);
  const mirror = await mirrorOf({ ...unFiles(), 'world_mortality.csv': WMD });
  expect(await fetchFrom(mirror, source)).toMatchObject({ code: 0 });
});

test('the button counts the tables that are loaded, and the page says what is needed', async () => {
  onMachine({});
  const mirror = await mirrorOf();
  const server = await startSite(['--mirror', mirror.url, '--memory-mb', '440'], WITH_TOKEN);
  await post(server, '/datasets/wpp/fetch');
  const page = () => dataPageOf(server);
  await expect
    .poll(page)
    .toMatch(/Could not get .* needs 440 MB .* 43\d MB is left. Give --memory-mb 44[1-9]/);
  expect([(await page()).includes('by hand'), mirror.asked]).toEqual([false, []]);
});

test('with --out, a small machine saves the files for a larger one', async () => {
  onMachine({ memoryMb: 256, diskMb: 108 });
  const [out, store] = [join(scratchFolder(), 'new'), scratchFolder()];
  const { code, stderr } = await fetchFrom(await mirrorOf(), 'wpp', '--out', out, '--store', store);
  expect([code, await files.readdir(out), await files.readdir(store)]).toEqual([0, [DEATHS, POPULATION], []]);
  expect(stderr).toMatch(/another checksum.*Saved in/s);
  const server = await startSite([DEATHS, POPULATION].flatMap((name) => ['--data', join(out, name)]));
  expect(await deathsOn(server)).toBe(UN_DEATHS);
});

test.each([
  ['the disk is too small', { diskMb: 100 }, {}, 'needs 107 MB'],
  ['the second file is missing', {}, { [POPULATION]: undefined }, 'answered 404'],
])('--out saves nothing when %s', async (_, machine, changes, reason) => {
  onMachine(machine);
  const out = scratchFolder();
  const { code, stderr } = await fetchFrom(await mirrorOf({ ...unFiles(), ...changes }), 'wpp', '--out', out);
  expect([code, stderr, await files.readdir(out)]).toEqual([1, expect.stringContaining(reason), []]);
});

test('an --out that is no folder is named', async () => {
  const out = scratchFile('a-file', '');
  const { code, stderr } = await fetchFrom(await mirrorOf(), 'wpp', '--out', out);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/Cannot write to .*a-file.* with --out/)]);
});

test('--list says what each source needs', async () => {
  expect((await runCommand(['fetch-data', '--list'])).stdout.match(/(?<=Needs: ).*/g)).toEqual([
    '3 MB of disk',
    expect.stringMatching(/^1,350 MB of memory, 107 MB of disk,? and 418 MB in the temporary folder$/),
    '1 MB of disk',
  ]);
});
