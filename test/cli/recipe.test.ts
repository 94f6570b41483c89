import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';

const BY_RACE = 'year,race,sex,n\n2020,a,1,4\n2020,a,2,3\n2020,b,1,6\n2020,b,2,1\n';
const ANSWERS = [
  '--column',
  'deaths=n',
  '--group',
  'race',
  '--label',
  'sex:1=Male',
  '--label',
  'sex:2=Female',
];

async function written(files, args) {
  const folder = join(scratchFolder(), 'first');
  mkdirSync(join(folder, 'data'), { recursive: true });
  const paths = Object.entries(files).map(([name, content]) => {
    writeFileSync(join(folder, 'data', name), content);
    return join(folder, 'data', name);
  });
  const run = await runCommand(['recipe', ...paths, ...args, '--out', join(folder, 'r.json')]);
  return { ...run, folder, recipe: join(folder, 'r.json') };
}

test('a recipe has what was said and guessed, and moves with its files', async () => {
  const { code, stderr, folder, recipe } = await written({ 'race.csv': BY_RACE }, ANSWERS);
  expect([code, stderr]).toEqual([0, expect.stringContaining('2020, All ages, Both: 14 deaths')]);
  expect(JSON.parse(readFileSync(recipe, 'utf8'))).toMatchObject({
    version: 1,
    files: [
      {
        path: 'data/race.csv',
        columns: { year: 'year', sex: 'sex', deaths: 'n' },
        groups: ['race'],
        labels: { sex: { 1: 'Male', 2: 'Female' } },
      },
    ],
  });
  renameSync(folder, `${folder}-moved`);
  const server = await startSite(['--recipe', join(`${folder}-moved`, 'r.json')]);
  expect((await server.json('/oneAnalysis', { group: 'b', gender: 'Male' })).rows[0].deaths).toBe(6);
});

test('a recipe makes one data set of files with different headers, and each recipe is one', async () => {
  const both = await written({ 'a.csv': 'year,deaths\n2019,5\n', 'b.csv': 'Jahr,Gestorbene\n2020,7\n' }, [
    '--name',
    'Both years',
  ]);
  const other = await written({ 'race.csv': BY_RACE }, ANSWERS);
  const server = await startSite(['--recipe', both.recipe, '--recipe', other.recipe]);
  expect(
    (await server.json('/oneAnalysis', { dataset: 'both-years' })).rows.map(({ deaths }) => deaths),
  ).toEqual([5, 7]);
  expect((await server.json('/oneAnalysis', { dataset: 'race' })).rows[0].deaths).toBe(14);
});

test('no recipe is written while a question is open', async () => {
  const { code, stderr, recipe } = await written({ 'race.csv': BY_RACE }, ['--column', 'deaths=n']);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/--label sex:1=.*--group race/s)]);
  expect(() => readFileSync(recipe)).toThrow('ENOENT');
});

test.each([
  [{ path: 'absent.csv' }, [], 'there is no file "absent.csv"'],
  [{ path: scratchFile('t.csv', BY_RACE), columns: { year: 'year', deaths: 'N2' } }, [], 'no column "N2"'],
  [{ path: scratchFile('t.csv', BY_RACE) }, ['--group', 'race'], 'takes no such flags'],
])('export refuses the recipe of %j', async (file, args, message) => {
  const recipe = scratchFile('r.json', JSON.stringify({ version: 1, files: [file] }));
  const { code, stderr } = await runCommand([
    'export',
    '/oneAnalysis',
    '--recipe',
    recipe,
    ...args,
    '--out',
    join(scratchFolder(), 'x.csv'),
  ]);
  expect([code > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
});
