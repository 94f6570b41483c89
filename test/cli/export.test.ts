import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { downloadOf } from '../../src/cli/export.ts';
import { openLibrary } from '../../src/cli/open-library.ts';
import { runCommand } from '../support/command.ts';
import { testPool } from '../support/pool.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { graunt } from '../support/server.ts';
import { asDownload, FIGURE_PAGES, sharesIn } from '../support/sharing.ts';
import { startSite, suiteSite } from '../support/site.ts';

/** Enough for every page, and much sooner loaded than the synthetic sets. */
function smallFile() {
  const lines = ['country_code,year,sex,age,cause,deaths,population'];
  for (const [index, place] of ['USA', 'JPN'].entries())
    for (let year = 1990; year <= 2021; year++)
      for (const sex of ['Male', 'Female'])
        for (let age = 0; age <= 85; age += 5) {
          const part = Math.round(Math.exp(3 + age / 14 - index / 3 - (year - 1990) / 70) + (year % 3));
          const group = age === 85 ? '85+' : `${age}-${age + 4}`;
          for (const [cause, parts] of Object.entries({ 'All causes': 3, Cancer: 2, Injury: 1 }))
            lines.push([place, year, sex, group, cause, parts * part, 200_000].join());
        }
  return scratchFile('small.csv', `${lines.join('\n')}\n`);
}

const FORMATS = ['png', 'svg', 'csv', 'json'];
const DATA = ['--data', smallFile(), '--store', scratchFolder()];
const server = suiteSite(DATA);
const downloaded = async (path) => Buffer.from(await (await server.get(path)).arrayBuffer());

async function exported(address, name, args = DATA, cwd = scratchFolder()) {
  const run = await runCommand(['export', address, '--out', name, ...args], { cwd });
  return { ...run, files: readdirSync(cwd), read: () => readFileSync(join(cwd, name)) };
}

describe('a figure has the bytes of its download', () => {
  const pool = testPool();
  let data;
  beforeAll(async () => {
    const settings = {
      data: [DATA[1]],
      store: scratchFolder(),
      memoryMb: 1024,
      queryMemoryMb: 256,
      timeout: 600,
    };
    data = await openLibrary(settings, {}, {}, pool);
  });
  afterAll(() => data.library.close());

  test('on /groups', async () => {
    const file = scratchFile('bands.csv', 'year,band,deaths,population\n2020,1,90,1000\n2020,2,40,1000\n');
    const args = ['--data', file, '--group', 'band'];
    const { read } = await exported('/groups?chart=slope', 'slope.csv', args);
    expect(String(read())).toBe(await (await startSite(args)).text('/groups.csv', { chart: 'slope' }));
  });

  const ungrouped = FIGURE_PAGES.filter((path) => !path.startsWith('/groups'));
  test.each(ungrouped.map((path) => path.replace(/\?dataset=demo_\w+/, '')))('on %s', async (path) => {
    for (const format of path === '/lifeTable' ? ['csv', 'json'] : FORMATS) {
      const { body } = await downloadOf(path, format).make(data);
      expect(Buffer.from(body).equals(await downloaded(asDownload(path, format))), format).toBe(true);
    }
  });

  test.each(FORMATS)('as the command writes a .%s', async (format) => {
    const out = join(scratchFolder(), `figure.${format}`);
    const { code, stderr } = await graunt(['export', '/country', '--out', out, '--workers', '1', ...DATA])
      .done;
    expect(code, stderr).toBe(0);
    expect(readFileSync(out).equals(await downloaded(asDownload('/country', format)))).toBe(true);
  });
});

test('it takes an address from Share, and tells the notes on standard error', async () => {
  const { address } = sharesIn(await server.text('/oneAnalysis'))[1];
  const { stdout, stderr, read } = await exported(address, 'new/folder/a.json');
  const { title, notes } = await server.json('/oneAnalysis', { chart: 'rate' });
  expect([stdout, JSON.parse(read()).title]).toEqual(['', title]);
  expect(notes.length).toBeGreaterThan(0);
  for (const note of notes) expect(stderr).toContain(note);
});

test('it warns of synthetic figures', async () => {
  expect((await exported('/map', 'a.png', [])).stderr).toContain(
    'Warning: Synthetic data, not real figures.',
  );
});

test("--out decides the format, whatever the route's ending", async () => {
  const { read } = await exported('map.csv?year=1990&scale=2&theme=dark', 'a.PNG');
  expect(read().equals(await downloaded('/map.png?year=1990&scale=2&theme=dark'))).toBe(true);
});

test('it reads --data with the reading flags, and what a server has stored', async () => {
  const csv = 'place;n\nPeru;1.500\n';
  const given = await exported('/explore?dataset=given', 'a.csv', [
    ...['--data', scratchFile('given.csv', csv), '--type', 'n=text'],
  ]);
  expect(String(given.read())).toBe('place,n\nPeru,1.500\n');
  expect(given.stderr).not.toContain('Synthetic');

  const store = ['--store', scratchFolder()];
  const own = await startSite(store, { env: { GRAUNT_ADMIN_TOKEN: 'a-long-token-for-the-admin' } });
  const body = new FormData();
  body.set('file', new Blob(['place,n\nChile,7\n']), 'stored.csv');
  const headers = { Authorization: 'Bearer a-long-token-for-the-admin' };
  await own.get('/datasets.json', undefined, { method: 'POST', body, headers });
  await own.stop();
  expect(String((await exported('/explore?dataset=stored', 'a.csv', store)).read())).toBe(
    'place,n\nChile,7\n',
  );
});

test.each([
  ['/map', 'a.pdf', [], 2, '--out must end in'],
  ['/mapp', 'a.png', [], 2, 'Did you mean'],
  ['/map?year=1066', 'a.png', DATA, 2, 'There is no year "1066"'],
  ['/lifeTable', 'a.png', DATA, 2, 'a table with no picture'],
  ['/explore?where1=tag&where1_value=#flu', 'a.csv', [], 2, '%23'],
  ['/map', 'a.png', ['--data', 'absent.csv'], 1, 'absent.csv'],
])('%s to %s fails and writes nothing', async (address, name, args, status, message) => {
  const { code, stderr, files } = await exported(address, name, args);
  expect([code, files]).toEqual([status, []]);
  expect(stderr).toContain(message);
});

test('it leaves nothing behind when the file cannot be put in place', async () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'a.csv'));
  const { code, stderr, files } = await exported('/map', 'a.csv', DATA, cwd);
  expect([code, files]).toEqual([1, ['a.csv']]);
  expect(stderr).toContain('Cannot write a.csv');
});

test('it does not write over its own data', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'a.csv'), 'n\n1\n');
  const { code, read } = await exported('/explore', './a.csv', ['--data', '.'], cwd);
  expect([code, String(read())]).toEqual([2, 'n\n1\n']);
});

test('it refuses --data with --engine, as serve does', async () => {
  const { code, stderr } = await exported('/map', 'a.png', [...DATA, '--engine', server.url]);
  expect([code, stderr]).toEqual([2, expect.stringContaining('do not go together')]);
});
