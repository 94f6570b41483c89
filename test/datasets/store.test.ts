import { createHash } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { post, uniformFile, upload, WITH_TOKEN } from '../support/admin.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { startServer } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const DATA = scratchFile('given.csv', uniformFile(1));
const start = (store) => startSite(['--store', store, '--data', DATA], WITH_TOKEN);
const startProcess = (store, options) =>
  startServer(['--store', store, '--data', DATA], { ...WITH_TOKEN, ...options });
const deathsIn = async (server, dataset) => (await server.json('/oneAnalysis', { dataset })).rows?.[0].deaths;

async function storeWith(files) {
  const store = scratchFolder();
  const server = await start(store);
  for (const [name, content] of Object.entries(files)) await upload(server, { [name]: content });
  await server.stop();
  return store;
}

test('the store keeps the original bytes beside a versioned manifest', async () => {
  const original = Buffer.from(`\ufeff${uniformFile(7)}`, 'utf16le');
  const folder = join(await storeWith({ 'a.csv': original }), 'datasets/a');
  const sha256 = createHash('sha256').update(original).digest('hex');
  expect(JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'))).toMatchObject({
    version: 2,
    files: [{ name: 'a.csv', sha256 }],
    recipe: { version: 1, files: [{ read: { encoding: 'UTF-16LE' }, columns: { deaths: 'Deaths' } }] },
  });
  expect(readFileSync(join(folder, sha256)).equals(original)).toBe(true);
});

test('a store of format version 1 opens with its settings', async () => {
  const store = scratchFolder();
  cpSync(join(import.meta.dirname, 'store-v1'), store, { recursive: true });
  const server = await start(store);
  expect((await server.json('/oneAnalysis', { dataset: 'atlantis' })).rows).toMatchObject([
    { country_name: 'Atlantis', year: 2020, deaths: 1234, rate: 850 },
  ]);
  await server.stop();
});

/** Tables that the release of format 1 could only show in Explore, with the columns and rows that it gave. */
const ONCE_PLAIN = {
  owid: {
    text: 'Entity,Code,Year,Deaths - Sex: all - Age: 0-4 - Variant: estimates,Deaths - Sex: all - Age: 5+ - Variant: estimates\nPeru,PER,2020,12,340\n',
    row: {
      Entity: 'Peru',
      Code: 'PER',
      Year: 2020,
      'Deaths - Sex: all - Age: 0-4 - Variant: estimates': 12,
      'Deaths - Sex: all - Age: 5+ - Variant: estimates': 340,
    },
  },
  un: {
    text: 'SortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,LocTypeID,LocTypeName,ParentID,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,DeathMale,DeathFemale,DeathTotal\n1,604,,PER,PE,604,4,Country/Area,931,Peru,2,Medium,2020,2020.5,0,0,1,0.25,0.5,0.75\n',
    row: { ISO3_code: 'PER', Time: 2020, AgeGrp: 0, DeathMale: 0.25, DeathFemale: 0.5, DeathTotal: 0.75 },
  },
  sdmx: {
    text: 'DATAFLOW,LAST UPDATE,freq,unit,sex,age,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\nESTAT:DEMO_MAGEC(1.0),today,A,NR,F,TOTAL,AT,2020,45,\n',
    row: { sex: 'F', age: 'TOTAL', geo: 'AT', TIME_PERIOD: 2020, OBS_VALUE: 45 },
  },
  tsv: {
    text: 'freq,unit,sex,age,geo\\TIME_PERIOD\t2019 \t2020 \nA,NR,F,TOTAL,AT\t: \t45 p\n',
    columns: ['freq', 'unit', 'sex', 'age', 'geo', '2019', '2020'],
    row: { geo: 'AT', 2019: null, 2020: 45 },
  },
};

test('an upload that format 1 stored as a plain table keeps its id and its columns in Explore', async () => {
  const store = scratchFolder();
  for (const [id, { text }] of Object.entries(ONCE_PLAIN)) {
    const [folder, sha256] = [join(store, 'datasets', id), createHash('sha256').update(text).digest('hex')];
    const files = [{ name: `${id}.csv`, sha256, bytes: text.length }];
    const manifest = { version: 1, name: id, added: '2026-01-01T00:00:00.000Z', files };
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, sha256), text);
    writeFileSync(join(folder, 'manifest.json'), JSON.stringify({ ...manifest, options: {}, mapping: {} }));
  }
  const server = await start(store);
  for (const [id, { text, row, columns = text.split('\n')[0].split(',') }] of Object.entries(ONCE_PLAIN)) {
    expect((await server.json(`/datasets/${id}`)).columns).toEqual(columns);
    expect((await server.json('/explore', { dataset: id })).rows).toMatchObject([row]);
  }
  expect(await deathsIn(server, 'owid')).toBe(352);
  await server.stop();
});

test('one damaged data set does not stop the others, and can be deleted', async () => {
  const store = await storeWith({
    'a.csv': uniformFile(2),
    'b.csv': uniformFile(3),
    'c.csv': uniformFile(4),
  });
  truncateSync(join(store, 'datasets/a/manifest.json'), 20);
  const original = readdirSync(join(store, 'datasets/b')).find((name) => name !== 'manifest.json');
  writeFileSync(join(store, 'datasets/b', original), uniformFile(9));
  const server = await start(store);
  expect(await deathsIn(server, 'c')).toBe(4);
  expect((await server.json('/oneAnalysis', { dataset: 'a' })).error).toContain(
    'manifest.json is missing or damaged',
  );
  expect((await server.json('/oneAnalysis', { dataset: 'b' })).error).toContain(
    'b.csv is missing or damaged',
  );
  expect((await post(server, '/datasets/a/delete')).status).toBe(200);
  await server.stop();
  expect(readdirSync(join(store, 'datasets'))).toEqual(['b', 'c']);
});

test('the column cache is used when sound, and rebuilt when damaged or stale', async () => {
  const [store, file] = [scratchFolder(), scratchFile('f.csv', uniformFile(5))];
  const served = async () => {
    const server = await startSite(['--store', store, '--data', file]);
    return deathsIn(server, 'f').finally(() => server.stop());
  };
  await served();
  const cached = join(store, 'cache', readdirSync(join(store, 'cache'))[0]);
  const [{ ino }, sound] = [statSync(cached), readFileSync(cached)];
  expect([await served(), statSync(cached).ino]).toEqual([5, ino]);
  for (const damaged of [sound.subarray(0, -9), Buffer.from(sound).fill(1, sound.length - 60)]) {
    writeFileSync(cached, damaged);
    expect([await served(), readFileSync(cached).equals(sound)]).toEqual([5, true]);
  }
  writeFileSync(file, uniformFile(6));
  expect(await served()).toBe(6);
});

test('killing the server during an upload loses nothing and leaves no half data set', {
  tags: 'long',
}, async () => {
  const store = await storeWith({ 'kept.csv': uniformFile(2) });
  for (const delay of [0, 15, 60, 150, 300, 600]) {
    const server = await startProcess(store);
    const uploads = Promise.allSettled([
      upload(server, { 'new.csv': uniformFile(8, 9000) }),
      upload(server, { 'kept.csv': uniformFile(2, 9000) }, {}, '/datasets/kept/replace'),
    ]);
    await sleep(delay);
    await Promise.all([server.stop('SIGKILL'), uploads]);
  }
  const server = await start(store);
  const { datasets, unready } = await server.json('/datasets');
  expect([unready, await deathsIn(server, 'kept'), existsSync(join(store, 'incoming'))]).toEqual([
    [],
    2,
    false,
  ]);
  for (const { rows } of datasets.filter(({ id }) => id.startsWith('new'))) expect(rows).toBe(18_000);
  await server.stop();
});

test('a disk that fills during an upload says so and loses nothing', async () => {
  const store = await storeWith({ 'kept.csv': uniformFile(2) });
  // A limit on the size of files fails a write half-way, as a full disk does.
  const server = await startProcess(store, {
    wrapper: ['sh', '-c', 'trap "" XFSZ; ulimit -f 64; exec "$@"', 'sh'],
  });
  expect(await upload(server, { 'kept.csv': uniformFile(8, 9000) }, {}, '/datasets/kept/replace')).toEqual({
    status: 507,
    error: expect.stringMatching(/disk.*nothing was changed/),
  });
  expect([await deathsIn(server, 'kept'), readdirSync(join(store, 'incoming'))]).toEqual([2, []]);
  expect((await upload(server, { 'small.csv': uniformFile(3) })).ids).toEqual(['small']);
  await server.stop();
});

test('a read-only store is served, and refuses changes', async () => {
  const store = await storeWith({ 'kept.csv': uniformFile(2) });
  mkdirSync(join(store, 'incoming'), { recursive: true });
  const modes = (mode) =>
    [store, ...['datasets', 'cache', 'incoming'].map((name) => join(store, name))].map((path) =>
      chmodSync(path, mode),
    );
  modes(0o555);
  // Root may write anywhere, unless it gives that up.
  const server = await startProcess(store, {
    wrapper: process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [],
  });
  const refusal = { status: 507, error: expect.stringContaining('read-only') };
  expect([
    await upload(server, { 'new.csv': uniformFile(3) }),
    await post(server, '/datasets/kept/delete'),
  ]).toEqual([refusal, refusal]);
  expect(await deathsIn(server, 'kept')).toBe(2);
  await server.stop();
  modes(0o755);
});

test('two servers that share a store keep both of two uploads with one name', async () => {
  const store = scratchFolder();
  const servers = await Promise.all([startProcess(store), start(store)]);
  for (const [index, server] of servers.entries()) await upload(server, { 'a.csv': uniformFile(2 + index) });
  await Promise.all(servers.map((server) => server.stop()));
  const server = await start(store);
  expect([await deathsIn(server, 'a'), await deathsIn(server, 'a-2')]).toEqual([2, 3]);
  await server.stop();
});
