import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, test } from 'vitest';
import { AS_ADMIN, metric, post, upload } from '../support/admin.ts';
import { heldServer } from '../support/held-server.ts';
import { suiteSite } from '../support/site.ts';

const exchange = async ({ url }, text) => {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write(text);
  const [answer] = await once(socket, 'data');
  socket.destroy();
  return String(answer);
};

describe('past its capacity', () => {
  const CAPACITY = 8;
  const FLOOD = 5 * CAPACITY;

  test('the server refuses at once, answers rightly, stays reachable and recovers', async () => {
    const server = await heldServer(['--queue', String(CAPACITY)]);
    let serial = 0;
    const uncached = (top) => server.get('/allAnalysis', { top, fresh: serial++ });
    const expected = await (await uncached(7)).text();
    await server.text('/oneAnalysis');
    for (let wave = 0; wave < 3; wave++) {
      const release = server.hold();
      const answered = [];
      const flood = Array.from({ length: FLOOD }, async () => answered.push(await uncached(7)));
      await expect.poll(() => answered.length).toBe(FLOOD - CAPACITY);
      for (const { status, headers } of answered)
        expect([status, headers.get('retry-after')]).toEqual([503, '2']);
      for (const path of ['/healthz', '/oneAnalysis']) expect((await server.get(path)).status).toBe(200);
      expect(await metric(server, 'graunt_requests_in_progress{lane="dashboard"}')).toBe(CAPACITY);
      await Promise.all([release(), ...flood]);
      for (const response of answered.slice(-CAPACITY))
        expect((await response.text()) === expected).toBe(true);
      expect([server.site.gate.admitted.dashboard, server.site.pool.load.waiting]).toEqual([0, 0]);
    }
    expect((await uncached(9)).status).toBe(200);
  });

  test('identical requests share one job, and so take one place', async () => {
    const server = await heldServer(['--queue', String(CAPACITY)]);
    const release = server.hold();
    const flood = Array.from({ length: FLOOD }, () => server.get('/map', { year: 1980 }));
    await expect.poll(() => server.site.cache.counts.shared).toBe(FLOOD - 1);
    expect(server.site.gate.admitted.dashboard).toBe(1);
    await release();
    expect((await Promise.all(flood)).map(({ status }) => status)).toEqual(Array(FLOOD).fill(200));
    expect(await metric(server, 'graunt_request_duration_seconds_count{route="/map",status="200"}')).toBe(
      FLOOD,
    );
  });
});

describe('a request that breaks a limit', () => {
  const server = suiteSite([]);

  test.concurrent.each([
    ['a long address', `GET /?${'a'.repeat(20_000)} HTTP/1.1\r\n\r\n`, /^HTTP\/1.1 431.*16 kB/s],
    [
      'a large form',
      `POST /map.json HTTP/1.1\r\nHost: x\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: 70000\r\n\r\n${'a'.repeat(70_000)}`,
      /^HTTP\/1.1 413.*64 kB/s,
    ],
    ['headers that never end', 'GET / HTTP/1.1\r\nHost: x\r\n', /^HTTP\/1.1 408/],
    [
      'a form that never ends',
      'POST /map.json HTTP/1.1\r\nHost: x\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: 9\r\n\r\na',
      /^HTTP\/1.1 408/,
    ],
  ])('%s gets a clear answer', async (_, request, answer) =>
    expect(await exchange(server, request)).toMatch(answer),
  );
});

describe('while the workers for slow work are busy', () => {
  const COUNT = { dataset: 'iris', agg1: 'count' };

  test('the dashboard is served, and an Explore query ends when its client leaves', async () => {
    const server = await heldServer();
    const release = server.hold(server.site.pool.background);
    const control = new AbortController();
    const queries = [1, 2, 3].map((limit) =>
      server.get('/explore', { ...COUNT, limit }, { signal: control.signal }).catch(({ name }) => name),
    );
    const inProgress = () => metric(server, 'graunt_requests_in_progress{lane="explore"}');
    await expect.poll(inProgress).toBe(3);
    expect((await server.get('/oneAnalysis')).status).toBe(200);
    control.abort();
    expect(await Promise.all(queries)).toEqual(Array(3).fill('AbortError'));
    await expect.poll(inProgress).toBe(0);
    expect(await metric(server, 'graunt_pool_queue_depth')).toBe(0);
    await release();
    expect((await server.json('/explore', COUNT)).rows).toEqual([{ 'count()': 150 }]);
  });

  test('an Explore query is stopped at the time limit', async () => {
    const server = await heldServer(['--timeout', '1']);
    server.hold(server.site.pool.background);
    const response = await server.get('/explore', COUNT);
    expect([response.status, await response.text()]).toEqual([
      413,
      expect.stringMatching(/<form.*limit of 1 second/s),
    ]);
  });

  test('visitors are served during a load, and deleting releases the table', async () => {
    const server = await heldServer();
    const before = await metric(server, 'graunt_table_bytes');
    const release = server.hold(server.site.pool.background);
    const asAdmin = { ...AS_ADMIN, Authorization: `Bearer ${server.site.admin.token}` };
    const uploading = upload(
      server,
      { 'halves.csv': `a,b\n${'.5,.25\n'.repeat(50_000)}` },
      {},
      '/datasets',
      asAdmin,
    );
    await expect.poll(async () => (await server.json('/datasets')).loading).not.toBeNull();
    expect((await server.get('/oneAnalysis')).status).toBe(200);
    await release();
    expect((await uploading).ids).toEqual(['halves']);
    expect(await metric(server, 'graunt_table_bytes')).toBeGreaterThanOrEqual(before + 2 * 8 * 50_000);
    await post(server, '/datasets/halves/delete', undefined, asAdmin);
    expect(await metric(server, 'graunt_table_bytes')).toBe(before);
  });
});
