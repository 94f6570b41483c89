import { expect, test } from 'vitest';
import { TOKEN, uniformFile } from '../support/admin.ts';
import { ask } from '../support/routes.ts';
import { scratchFile } from '../support/scratch.ts';
import { suiteSite } from '../support/site.ts';

const data = () => ['--data', scratchFile('a.csv', uniformFile(7))];
const [NAMED, OTHER] = ['https://news.example', 'https://news.example.other.example'];
const plain = suiteSite(data);
const server = suiteSite(data, {
  env: { GRAUNT_ADMIN_TOKEN: TOKEN, GRAUNT_ALLOW_ORIGIN: `http://127.0.0.1:81, ${NAMED}/` },
});

const from = (Origin, path, { headers, ...options } = {}, site = server) =>
  ask(site, path, { ...options, headers: { ...(Origin && { Origin }), ...headers } });
const allowed = ({ headers }) => headers['access-control-allow-origin'];

test('by default no site may read anything', async () => {
  for (const method of ['GET', 'OPTIONS'])
    expect(allowed(await from(NAMED, '/map.csv', { method }, plain))).toBeUndefined();
});

test('a named site reads downloads and their errors, and caches keep each origin apart', async () => {
  for (const path of [
    '/oneAnalysis.csv',
    '/oneAnalysis.png',
    '/openapi.json',
    '/oneAnalysis.json?gender=x',
    '/map.csv?dataset=x',
  ])
    for (const origin of [NAMED, OTHER, 'null', undefined]) {
      const reply = await from(origin, path);
      expect([
        path,
        allowed(reply),
        reply.headers.vary,
        reply.headers['access-control-allow-credentials'],
      ]).toEqual([path, origin === NAMED ? NAMED : undefined, 'Origin, Accept-Encoding', undefined]);
    }
  const headers = { 'If-None-Match': (await from(OTHER, '/oneAnalysis.csv')).headers.etag };
  const again = await from(NAMED, '/oneAnalysis.csv', { headers });
  expect([again.status, allowed(again), again.headers.vary]).toEqual([304, NAMED, 'Origin, Accept-Encoding']);
});

test('it reads no page and changes nothing, even with the admin token', async () => {
  for (const path of ['/', '/map', '/datasets.json', '/sources.json', '/metrics', '/signin', '/stop'])
    for (const method of ['GET', 'OPTIONS'])
      expect(allowed(await from(NAMED, path, { method })), path).toBeUndefined();
  const change = await from(NAMED, '/stop', {
    method: 'POST',
    headers: { Authorization: `Bearer ${TOKEN}` },
  });
  expect([change.status, allowed(change)]).toEqual([403, undefined]);
});

test("one visitor's Host never reaches another, and a malformed one reaches nobody", async () => {
  const originFor = async (headers) =>
    JSON.parse((await ask(plain, '/openapi.json', { headers })).body).servers[0].url;
  expect(await originFor({ Host: 'A.example:8080', 'X-Forwarded-Proto': 'https' })).toBe(
    'https://a.example:8080',
  );
  expect(await originFor({ 'X-Forwarded-Host': 'b.example' })).toBe(plain.url);
  expect(await originFor({ Host: 'a.example/"><b>' })).toBe(plain.url.replace('127.0.0.1', 'localhost'));
});

test('a cached page holds the address of the visitor who asks', async () => {
  const pageFor = async (Host) => (await ask(plain, '/oneAnalysis', { headers: { Host } })).body;
  expect(await pageFor('first.example')).toContain('http://first.example/');
  expect(await pageFor('second.example')).not.toContain('first.example');
});

test('only an embed may be framed, also from the cache and when unchanged', async () => {
  const framing = ({ status, headers }) => [
    status,
    headers['x-frame-options'],
    /frame-ancestors/.test(headers['content-security-policy']),
  ];
  const embed = '/oneAnalysis?embed=1';
  const first = await ask(plain, embed);
  const unchanged = { headers: { 'If-None-Match': first.headers.etag } };
  const replies = [
    first,
    await ask(plain, embed),
    await ask(plain, embed, unchanged),
    await ask(plain, '/oneAnalysis'),
  ];
  expect(replies.map(framing)).toEqual([
    [200, undefined, false],
    [200, undefined, false],
    [304, undefined, false],
    [200, 'DENY', true],
  ]);
});
