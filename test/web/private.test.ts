import { describe, expect, test } from 'vitest';
import { AS_ADMIN, TOKEN, uniformFile, upload } from '../support/admin.ts';
import { ask, routesOf } from '../support/routes.ts';
import { scratchFile } from '../support/scratch.ts';
import { graunt, startServer } from '../support/server.ts';
import { startSite, suiteSite } from '../support/site.ts';

const READ_TOKEN = 'a-token-for-readers';
const TOKENS = { GRAUNT_ADMIN_TOKEN: TOKEN, GRAUNT_READ_TOKEN: READ_TOKEN };
const AS_READER = { Authorization: `Bearer ${READ_TOKEN}` };
const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
/** All that a stranger may use. Anything added here must tell nothing of the data. */
const OPEN = {
  '/healthz': ['GET', 'HEAD'],
  '/signin': ['GET', 'HEAD', 'POST', 'OPTIONS'],
  '/signout': ['POST', 'OPTIONS'],
};
const TELLING = /hidden|synthetic|Place 0|graunt_pool/i;

const signIn = (server, fields, headers = {}) =>
  ask(server, '/signin', {
    method: 'POST',
    headers: { 'Content-Type': 'application/x-www-form-urlencoded', ...headers },
    body: String(new URLSearchParams(fields)),
  });
const cookieOf = ({ headers }) => ({ Cookie: headers['set-cookie'][0].split(';')[0] });

test('every route is closed to a stranger, read by a reader, and changed by the admin alone', {
  tags: 'long',
}, async () => {
  const server = await startSite(['--private'], { env: TOKENS });
  await upload(server, { 'hidden.csv': uniformFile(7) });
  const routes = routesOf(server.app).map(({ method, path }) => ({
    method,
    path: path.replace(':id', 'hidden'),
  }));
  const paths = new Set(routes.map(({ path }) => path));
  expect([...paths]).toEqual(
    expect.arrayContaining([
      '/',
      '/map.png',
      '/metrics',
      '/openapi.json',
      '/datasets/hidden/delete',
      '/signin',
    ]),
  );
  const changes = routes.filter(({ method, path }) => method !== 'get' && !OPEN[path]);
  const forAdmin = [
    ...changes.map(({ method, path }) => `${method} ${path}`),
    'get /sources.json',
    'head /sources.json',
    'get /samples/hidden',
    'head /samples/hidden',
  ];

  const wrong = [];
  for (const path of [...paths, '/absent', '/static/absent', '/datasets/absent'])
    for (const method of METHODS.filter((one) => !OPEN[path]?.includes(one))) {
      const needsAdmin = forAdmin.includes(`${method.toLowerCase()} ${path}`);
      const check = async (who, headers, isRight) => {
        const reply = await ask(server, path, { method, headers });
        if (!isRight(reply) || !reply.headers['cache-control']?.includes('no-store'))
          wrong.push(`${who} ${method} ${path}: ${reply.status} ${reply.headers['cache-control']}`);
      };
      const isLetIn = ({ status }) => ![401, 403, 500].includes(status);
      // The stranger comes last, when the answer is in the cache.
      await check('reader', AS_READER, needsAdmin ? ({ status }) => status === 403 : isLetIn);
      if (!needsAdmin) await check('admin', AS_ADMIN, isLetIn);
      await check(
        'stranger',
        {},
        ({ status, body }) => status === 401 && !TELLING.test(body.replace(/<input[^>]*>/g, '')),
      );
    }
  expect(wrong).toEqual([]);
  expect((await ask(server, '/datasets/hidden.json', { headers: AS_READER })).status).toBe(200);

  // No source is called "hidden", so nothing is downloaded.
  for (const { method, path } of changes) {
    const { status } = await ask(server, path, { method, headers: AS_ADMIN });
    expect([200, 400], path).toContain(status);
  }
  expect((await ask(server, '/datasets/hidden.json', { headers: AS_READER })).status).toBe(404);
});

describe('a private site', () => {
  const server = suiteSite(['--private'], { env: TOKENS });

  test('no cache serves a stranger, and no other site shows its pictures', async () => {
    for (const path of ['/oneAnalysis', '/oneAnalysis?embed=1', '/oneAnalysis.png', '/openapi.json']) {
      const { status, headers } = await ask(server, path, { headers: AS_READER });
      expect([status, headers['cache-control'], headers['cross-origin-resource-policy']]).toEqual([
        200,
        'private, no-store',
        'same-origin',
      ]);
      const known = { 'If-None-Match': headers.etag };
      const again = await ask(server, path, { headers: { ...AS_READER, ...known } });
      expect([again.status, again.headers['cache-control']]).toEqual([304, 'private, no-store']);
      for (const method of ['GET', 'HEAD']) {
        const refused = await ask(server, path, { method, headers: known });
        expect([refused.status, refused.headers.etag, refused.headers['x-frame-options']]).toEqual([
          401,
          undefined,
          'DENY',
        ]);
      }
    }
  });

  test('other spellings, wrong tokens and made-up cookies are refused', async () => {
    const spellings = [
      '/MAP',
      '/map/',
      '//map',
      '/METRICS/',
      '/static/../map.csv',
      '/signin/../map',
      '/healthz/x',
      '/%',
      `${server.url}/map`,
    ];
    for (const path of spellings) expect((await ask(server, path)).status, path).toBe(401);
    const pretences = [
      { Authorization: 'Bearer wrong' },
      { Authorization: 'Bearer ' },
      { Cookie: `graunt_reader=${READ_TOKEN}` },
      { Cookie: 'graunt_reader=; graunt_admin=' },
    ];
    for (const headers of pretences) expect((await ask(server, '/map', { headers })).status).toBe(401);
  });

  test('what stays open, and how it fails, tells nothing of the data', async () => {
    const replies = [
      await ask(server, '/healthz'),
      await ask(server, '/signin'),
      await signIn(server, { token: 'wrong' }),
      await ask(server, '/signin?token=wrong'),
      await signIn(server, { token: READ_TOKEN }, { Origin: 'https://other.example' }),
      await signIn(server, {}, { 'Content-Type': 'text/plain', 'Content-Length': '0' }),
      await signIn(server, { token: 'x' }, { 'Content-Type': 'text/plain' }),
    ];
    expect(replies.map(({ status }) => status)).toEqual([200, 200, 401, 401, 403, 401, 400]);
    for (const { body, headers } of replies) {
      expect(body).not.toMatch(/synthetic|demo|\/datasets/i);
      expect(headers['set-cookie']).toBeUndefined();
    }
    expect((await ask(server, '/static/style.css')).status).toBe(200);
  });

  test('a program is refused in JSON, and a person with the form', async () => {
    const { headers, body } = await ask(server, '/map.csv');
    expect(headers['www-authenticate']).toMatch(/^Bearer/);
    expect(JSON.parse(body).error).toContain('Authorization: Bearer');
    const followed = await ask(server, '/map.csv?year=2000&a="><b>', {
      headers: { Accept: 'text/html,*/*' },
    });
    expect(followed.body).toContain('name="next" value="/map.csv?year=2000&amp;a=%22%3E%3Cb%3E"');
  });

  test("a stranger's frame is told why it is empty, and is given no form", async () => {
    const framed = await ask(server, '/map?embed=1', { headers: { 'Sec-Fetch-Dest': 'iframe' } });
    expect([framed.status, framed.headers['x-frame-options']]).toEqual([401, undefined]);
    expect(framed.body).toContain('private site');
    expect(framed.body).not.toContain('<form');
  });

  test('signing in returns to the address asked for, if it is on this site', async () => {
    const leadsTo = async (next, token = READ_TOKEN) =>
      (await signIn(server, { token, next })).headers.location;
    expect(await leadsTo('/map?age_group=All+ages&year=2000')).toBe('/map?age_group=All+ages&year=2000');
    expect(await leadsTo('', TOKEN)).toBe('/datasets');
    const elsewhere = [
      'https://a.example',
      '//a.example',
      '/\\a.example',
      '/\t/a.example',
      '/.//a.example',
      'javascript:1',
      '//[',
    ];
    for (const next of elsewhere) expect(await leadsTo(next), next).toBe('/');
    expect((await signIn(server, { token: 'wrong', next: '/map' })).body).toContain(
      'name="next" value="/map"',
    );
  });

  test("a reader's cookie reads, changes nothing, and is cleared by signing out", async () => {
    const signedIn = await ask(server, `/signin?token=${READ_TOKEN}`);
    expect(signedIn.headers['set-cookie']).toEqual([
      expect.stringMatching(/^graunt_reader=.*HttpOnly; SameSite=Lax$/),
    ]);
    const headers = cookieOf(signedIn);
    expect((await ask(server, '/datasets', { headers })).status).toBe(200);
    const renamed = { Cookie: `${headers.Cookie}; ${headers.Cookie.replace('reader', 'admin')}` };
    expect((await ask(server, '/stop', { method: 'POST', headers: renamed })).status).toBe(403);
    const out = await ask(server, '/signout', { method: 'POST', headers });
    expect(out.headers.location).toBe('/signin');
    expect(out.headers['set-cookie'].map((one) => one.split(';')[0])).toEqual([
      'graunt_admin=',
      'graunt_reader=',
    ]);
  });
});

test('with no read token only the admin reads, by the link at the public address', async () => {
  const data = scratchFile('hidden.csv', uniformFile(7));
  const env = {
    GRAUNT_PRIVATE: '1',
    GRAUNT_READ_TOKEN: '',
    GRAUNT_PUBLIC_URL: 'https://Graunt.example:443/',
  };
  const server = await startServer(['--data', data], { env });
  expect(server.output.stderr).toContain('Only the admin can read');
  expect((await signIn(server, { token: '' })).status).toBe(401);
  const [, link] = /https:\/\/graunt\.example(\/signin\S+)/.exec(server.output.stderr);
  const signedIn = await ask(server, link, { headers: { Host: 'graunt.example' } });
  expect(signedIn.headers['set-cookie'][0]).toContain('; Secure');
  const { body } = await ask(server, '/openapi.json', { headers: cookieOf(signedIn) });
  expect(JSON.parse(body)).toMatchObject({
    servers: [{ url: 'https://graunt.example' }],
    security: [{ reader: [] }, { admin: [] }],
  });
  await server.stop();
});

test('a read token does nothing on a public site, which says so', async () => {
  const server = await startServer(['--data', scratchFile('a.csv', uniformFile(7))], { env: TOKENS });
  expect(server.output.stderr).toContain('anyone can read this site');
  expect((await signIn(server, { token: READ_TOKEN })).status).toBe(403);
  expect((await ask(server, '/')).headers['cache-control']).toBe('no-cache');
  await server.stop();
});

test.each([
  [
    ['--private'],
    { ...TOKENS, GRAUNT_READ_TOKEN: TOKEN },
    'GRAUNT_READ_TOKEN is the same as GRAUNT_ADMIN_TOKEN',
  ],
  [[], { GRAUNT_PRIVATE: 'ture' }, 'GRAUNT_PRIVATE must be 1 or 0'],
  [['--public-url', 'example.org'], {}, '--public-url must be the address of a whole site'],
  [['--public-url', 'https://example.org/graunt'], {}, 'with no path'],
  [['--allow-origin', '*'], {}, '--allow-origin must be the address of a whole site'],
  [[], { GRAUNT_ALLOW_ORIGIN: 'https://a.example,https://*.b.example' }, 'GRAUNT_ALLOW_ORIGIN must be'],
])('the server does not start with %j and %j', async (flags, env, message) => {
  const { code, stderr } = await graunt(['serve', '--port', '0', ...flags], { env }).done;
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
