import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FILES, FOLDER } from '../../scripts/compare/upgrade.ts';
import { post, uniformFile, upload, WITH_TOKEN } from '../support/admin.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { startServer } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const RECORDED = join(import.meta.dirname, 'upgrade');
const ANSWERS = JSON.parse(readFileSync(join(RECORDED, 'answers.json'), 'utf8'));
const sample = (name) => join(import.meta.dirname, '../cases', name);

function copyOfStore(release) {
  const store = scratchFolder();
  cpSync(join(RECORDED, release), store, { recursive: true });
  return store;
}

const manifestsIn = (store) =>
  readdirSync(join(store, 'datasets')).map((id) =>
    JSON.parse(readFileSync(join(store, 'datasets', id, 'manifest.json'), 'utf8')),
  );

async function expectAnswers(server, recorded) {
  await server.site?.uploads.loaded();
  for (const [path, rows] of Object.entries(recorded)) {
    const answer = await (await server.get(path)).json();
    expect([path, answer.rows ?? null]).toMatchObject([path, rows]);
  }
}

describe.each(['9fbd67a', '69166bf'])('a store of %s', (release) => {
  test('gives the answers of 69166bf, before and after it has its recipes', async () => {
    const store = copyOfStore(release);
    const server = await startSite(['--store', store]);
    await expectAnswers(server, ANSWERS[release]);
    await server.stop();
    const manifests = manifestsIn(store);
    expect(manifests.map(({ version }) => version)).toEqual(manifests.map(() => 2));
    expect(manifests.find(({ files }) => files[0].name === 'b-peru.csv').recipe.files).toHaveLength(2);

    // A copy has no cache, so its files are read by their recipes.
    const copy = scratchFolder();
    cpSync(join(store, 'datasets'), join(copy, 'datasets'), { recursive: true });
    await expectAnswers(await startSite(['--store', copy]), ANSWERS[release]);
  });

  test('gives them where it is read-only', { tags: 'long' }, async () => {
    const store = copyOfStore(release);
    const folders = [
      store,
      join(store, 'datasets'),
      ...readdirSync(join(store, 'datasets')).map((id) => join(store, 'datasets', id)),
    ];
    for (const folder of folders) chmodSync(folder, 0o555);
    // Root may write anywhere, unless it gives that up.
    const wrapper = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
    const server = await startServer(['--store', store], { wrapper });
    await expect.poll(async () => (await server.json('/datasets')).unready).toEqual([]);
    await expectAnswers(server, ANSWERS[release]);
    await server.stop();
    for (const folder of folders) chmodSync(folder, 0o755);
    expect(manifestsIn(store)).toEqual(manifestsIn(join(RECORDED, release)));
  });
});

test('a migration that was cut short, with some data sets done and one half written, loses nothing', async () => {
  const [done, store] = [copyOfStore('69166bf'), copyOfStore('69166bf')];
  const first = await startSite(['--store', done]);
  await first.site.uploads.loaded();
  await first.stop();
  cpSync(join(done, 'datasets/wide'), join(store, 'datasets/wide'), { recursive: true });
  mkdirSync(join(store, 'incoming/new-abc123'), { recursive: true });
  writeFileSync(join(store, 'incoming/new-abc123/manifest.json'), '{"version": 2, "na');
  await expectAnswers(await startSite(['--store', store]), ANSWERS['69166bf']);
});

test('an upload that was a plain table goes on the dashboard once its page is saved', async () => {
  const server = await startSite(['--store', copyOfStore('69166bf')], WITH_TOKEN);
  await server.site.uploads.loaded();
  expect((await server.json('/datasets/a-totals')).layout).toBeNull();
  await post(server, '/datasets/a-totals/settings', new URLSearchParams({ 'use:deaths': 'deaths' }));
  expect((await server.json('/datasets/a-totals')).total).toMatchObject({ year: 2021, deaths: 910 });
});

test('a stored recipe is followed where a guess would differ', async () => {
  const store = scratchFolder();
  const args = ['--store', store, '--data', scratchFile('given.csv', uniformFile(1))];
  const first = await startSite(args, WITH_TOKEN);
  await upload(first, { 'two.csv': 'Country,Year,Age,Sex,Deaths,Other\nPeru,2020,All,Both,5,8\n' });
  await first.stop();
  const [manifest] = manifestsIn(store);
  manifest.recipe.files[0].columns.deaths = 'Other';
  writeFileSync(join(store, 'datasets/two/manifest.json'), JSON.stringify(manifest));
  expect((await (await startSite(args)).json('/datasets/two')).total.deaths).toBe(8);
});

describe('files that are given together', () => {
  const folderOf = (names) => {
    const folder = scratchFolder();
    for (const name of names) writeFileSync(join(folder, name), FILES[name]);
    return folder;
  };

  test('give the answers of 69166bf, though one more of them is now understood', async () => {
    const server = await startSite(['--data', folderOf(FOLDER)]);
    const kept = Object.entries(ANSWERS.folder).filter(([, rows]) => rows);
    await expectAnswers(server, Object.fromEntries(kept));
    expect((await server.json('/oneAnalysis', { dataset: 'a-totals' })).rows[0].deaths).toBe(900);
  });

  test('each answer under their own id in Explore', async () => {
    const server = await startSite(['--data', folderOf(['alive.csv', 'died.csv'])]);
    expect((await server.json('/explore', { dataset: 'died' })).rows[0]).toEqual({
      Country: 'Mali',
      Year: 2018,
      Age: 0,
      Sex: 'Both',
      Deaths: 3,
    });
    expect((await server.json('/oneAnalysis', { dataset: 'alive', age_group: '<1' })).rows[0].rate).toBe(300);
    expect(await server.text('/datasets/died')).toContain('as part of <a href="/datasets/alive">');
  });

  test("keep GBD's newly understood table apart from its exports", async () => {
    const server = await startSite([
      '--data',
      sample('gbd-table.csv'),
      '--data',
      sample('gbd-formal-names.csv'),
    ]);
    const { rows } = await server.json('/allAnalysis');
    expect(rows.map(({ country_code }) => country_code).sort()).toEqual(['DEU', 'FRA', 'IND']);
    expect((await server.json('/oneAnalysis', { dataset: 'gbd-table' })).rows[0].deaths).toBe(1200.5);
  });

  test('leave a population with the deaths that have its header', async () => {
    const other = scratchFile('other.csv', 'Country,Year,Age,Sex,Deaths,Note\nPeru,2018,0,Both,5,\n');
    const server = await startSite(['--data', folderOf(['alive.csv', 'died.csv']), '--data', other]);
    expect((await server.json('/oneAnalysis', { dataset: 'alive', age_group: '<1' })).rows[0].rate).toBe(300);
  });

  test('stay apart if their headers differ, and a page opens on the first that has its place and year', async () => {
    const estimates = scratchFile(
      'first.csv',
      'Country,Year,Age,Sex,Deaths\nAustria,2010,All,Both,70.5\nPeru,2010,All,Both,9.5\n',
    );
    const server = await startSite(['--data', estimates, '--data', sample('upgrade-wide.csv')]);
    const deathsAt = async (route, params) => (await server.json(route, params)).rows[0].deaths;
    expect((await server.json('/datasets')).datasets.slice(0, 2).map(({ id }) => id)).toEqual([
      'first',
      'upgrade-wide',
    ]);
    expect(await deathsAt('/oneAnalysis', { country_code: 'AUT' })).toBe(70.5);
    expect(await deathsAt('/oneAnalysis', { country_code: 'NOR' })).toBe(6288 + 6836 + 32_647 + 32_340);
    expect(await deathsAt('/allAnalysis', { year: 2020 })).toBe(6288 + 6836 + 32_647 + 32_340);
  });
});
