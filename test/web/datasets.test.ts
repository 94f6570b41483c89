import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { AS_ADMIN, post, TOKEN, uniformFile, upload, WITH_TOKEN } from '../support/admin.ts';
import { scratchFile } from '../support/scratch.ts';
import { column, startServer } from '../support/server.ts';
import { suiteSite } from '../support/site.ts';

const server = suiteSite(
  ['--data', scratchFile('given.csv', uniformFile(1)), '--max-upload-mb', '8'],
  WITH_TOKEN,
);
const idsOn = async (target) => (await target.json('/datasets')).datasets.map(({ id }) => id);

describe('who may change things', () => {
  const json = { Accept: 'application/json' };
  test.each([
    ['no token', json],
    ['a wrong token', { ...json, Authorization: 'Bearer a-test-toke' }],
    ['the token as a cookie', { ...json, Cookie: `graunt_admin=${TOKEN}` }],
    ['another site', { ...AS_ADMIN, 'Sec-Fetch-Site': 'cross-site' }],
    ['another origin', { ...AS_ADMIN, Origin: 'http://127.0.0.1:1' }],
  ])('%s may not', async (_, headers) => {
    for (const path of [
      '/stop',
      '/datasets/given/delete',
      '/datasets/given/settings',
      '/datasets/given/replace',
    ])
      expect((await post(server, path, undefined, headers)).status).toBe(403);
    expect((await upload(server, { 'x.csv': 'a\n1' }, {}, '/datasets', headers)).status).toBe(403);
    expect(await idsOn(server)).not.toContain('x');
    expect((await server.get('/stop')).status).toBe(404);
  });

  test('the printed link signs in, stays out of the log, and lets the server be stopped', async () => {
    const own = await startServer(['--data', scratchFile('small.csv', uniformFile(1))]);
    const link = /http\S+signin\S+/.exec(own.output.stderr)[0];
    const cookie = (await fetch(link, { redirect: 'manual' })).headers.get('set-cookie');
    expect(cookie).toMatch(/HttpOnly; SameSite=Lax/);
    expect(await own.text('/datasets')).not.toContain('Stop server');
    expect(
      (await own.get('/stop', undefined, { method: 'POST', headers: { Cookie: cookie.split(';')[0] } }))
        .status,
    ).toBe(200);
    const { code, stdout } = await own.done;
    expect([code, stdout.includes('/signin'), stdout.includes(link.split('=')[1])]).toEqual([0, true, false]);
  });
});

test('an upload can be read on every page, in links and downloads too, until it is deleted', async () => {
  expect(await upload(server, { 'a.csv': uniformFile(40) }, { name: 'Nöw 2' })).toEqual({
    status: 200,
    ids: ['now-2'],
  });
  expect(column(await server.json('/oneAnalysis', { dataset: 'now-2' }), 'deaths')).toEqual([40, 40]);
  const html = await server.text('/allAnalysis', { dataset: 'now-2' });
  expect(
    [...html.matchAll(/(?:href|srcset)="(\/(?!static)[^"]*)"/g)].filter(
      ([, link]) => !link.includes('dataset=now-2'),
    ),
  ).toEqual([]);
  await post(server, '/datasets/now-2/delete');
  expect((await server.get('/allAnalysis', { dataset: 'now-2' })).status).toBe(400);
});

test('an unclear file is refused with the setting that settles it', async () => {
  const files = { 'unclear.csv': 'a;b\nx;1,234\n' };
  expect(await upload(server, files)).toEqual({
    status: 422,
    error: expect.stringMatching(/unclear\.csv, line 2.*--decimal/),
  });
  await upload(server, files, { decimal: 'comma' });
  expect((await server.json('/explore', { dataset: 'unclear' })).rows).toEqual([{ a: 'x', b: 1.234 }]);
});

test('columns can be mapped after the upload, and broken rows are shown', async () => {
  await upload(server, {
    'odd.csv':
      'Wo,Year,Age,Sex,Deaths\nPe,2020,All,Both,5\nKorea, South,2020,All,Both,6\nCh,2020,All,Both,7\n',
  });
  expect(await server.text('/datasets/odd')).toMatch(/plain table.*Left out 1 broken row.*Korea, South/s);
  expect((await server.json('/map', { dataset: 'odd' })).error).toContain('was not read as mortality data');
  expect(
    (await post(server, '/datasets/odd/settings', new URLSearchParams({ column_place: 'Wo' }))).status,
  ).toBe(200);
  expect(column(await server.json('/allAnalysis', { dataset: 'odd' }), 'country_code')).toEqual(['Ch', 'Pe']);
});

test('uploads that are too large, empty or malformed are refused', async () => {
  const before = await idsOn(server);
  expect(await upload(server, { 'big.csv': Buffer.alloc(9 * 2 ** 20, '1\n') })).toEqual({
    status: 413,
    error: expect.stringContaining('8 MB'),
  });
  expect((await upload(server, {})).error).toContain('Choose a file');
  const cut = '--x\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\na,b\n1,';
  expect(
    (await post(server, '/datasets', cut, { ...AS_ADMIN, 'Content-Type': 'multipart/form-data; boundary=x' }))
      .status,
  ).toBe(400);
  expect(await idsOn(server)).toEqual(before);
});

test("a user's markup, quotes and formulas stay text", async () => {
  const nasty = `<img src=x onerror='1'>&`;
  const {
    ids: [dataset],
  } = await upload(server, { [`${nasty}.csv`]: `${nasty},=n\n=1+1,-5\n</text><script>,2\n` });
  const params = { dataset, kind: 'bar' };
  for (const body of await Promise.all([
    server.text('/explore', params),
    server.text('/explore.svg', params),
    server.text('/datasets'),
    server.text(`/datasets/${dataset}`),
  ])) {
    expect(body).toMatch(/&(lt|#60);img/);
    expect(body).not.toMatch(/<img src=x|<script>/);
  }
  const csv = await server.get('/explore.csv', params);
  expect(csv.headers.get('content-disposition')).toMatch(/^attachment; filename="[a-z0-9-]+\.csv"$/);
  expect(parse(await csv.text())).toEqual([
    [nasty, "'=n"],
    ["'=1+1", '-5'],
    ['</text><script>', '2'],
  ]);
});

test('a data set replaced under load gives the old answer or the new, then only the new', async () => {
  await upload(server, { 'live.csv': uniformFile(1, 50) });
  const seen = async (turn) => [
    ...new Set(
      column(await server.json('/allAnalysis', { dataset: 'live', top: 1 + (turn % 50) }), 'deaths'),
    ),
  ];
  let replacing = true;
  const reader = async () => {
    for (let turn = 0; replacing; turn++) expect(await seen(turn)).toHaveLength(1);
  };
  const readers = Promise.all([reader(), reader(), reader()]);
  for (let deaths = 2; deaths <= 6; deaths++) {
    await upload(server, { 'live.csv': uniformFile(deaths, 50) }, {}, '/datasets/live/replace');
    expect(await seen(49)).toEqual([deaths]);
    expect(await server.text('/oneAnalysis', { dataset: 'live' })).toContain(`2010: ${deaths} deaths`);
  }
  replacing = false;
  await readers;
});
