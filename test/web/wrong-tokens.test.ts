import { createHmac } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { request } from 'node:http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { warnOfShortToken } from '../../src/web/access/short-token.ts';
import { WrongTokens } from '../../src/web/access/wrong-tokens.ts';
import { TOKEN } from '../support/admin.ts';
import { ask } from '../support/routes.ts';
import { startServer } from '../support/server.ts';
import { suiteSite } from '../support/site.ts';

const READ_TOKEN = 'for-readers';
const env = { GRAUNT_ADMIN_TOKEN: TOKEN, GRAUNT_READ_TOKEN: READ_TOKEN };

const bearer = (token) => ({ Authorization: `Bearer ${token}` });
const cookie = (role, token) => ({
  Cookie: `graunt_${role}=${createHmac('sha256', token).update('session').digest('base64url')}`,
});
const form = (token) => ({
  method: 'POST',
  headers: { 'Content-Type': 'application/x-www-form-urlencoded' },
  body: `token=${token}`,
});

/** Gives the site waits that end only when the test says so. */
function holdWaits({ site }) {
  const [ends, events] = [[], new EventEmitter()];
  site.wrongTokens = new WrongTokens(
    () =>
      new Promise((end) => {
        ends.push(end);
        events.emit('wait');
      }),
  );
  const release = () => {
    for (const end of ends) end();
  };
  onTestFinished(release);
  const begun = async (count) => {
    while (ends.length < count) await once(events, 'wait');
  };
  return { ends, begun, release };
}

async function expectDelayed(server, path, options, status) {
  const waits = holdWaits(server);
  const answered = vi.fn((reply) => reply.status);
  const reply = ask(server, path, options).then(answered);
  await Promise.race([waits.begun(1), reply]);
  await ask(server, '/healthz');
  expect(answered).not.toHaveBeenCalled();
  waits.release();
  expect(await reply).toBe(status);
}

describe('the wait', () => {
  function fakeClock() {
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const [tokens, ended] = [new WrongTokens(), []];
    return { ended, send: (token) => void tokens.delay(token).then(() => ended.push(token)) };
  }

  test('is a second from the first time that a token is seen', async () => {
    const { ended, send } = fakeClock();
    send('a');
    await vi.advanceTimersByTimeAsync(999);
    send('a');
    send('b');
    await vi.advanceTimersByTimeAsync(0);
    expect(ended).toEqual([]);
    await vi.advanceTimersByTimeAsync(1);
    expect(ended).toEqual(['a', 'a']);
    await vi.advanceTimersByTimeAsync(999);
    expect(ended).toEqual(['a', 'a', 'b']);
  });

  test('is spared for the last thousand tokens, and no more are kept', async () => {
    const { ended, send } = fakeClock();
    for (let guess = 0; guess <= 1000; guess++) send(String(guess));
    await vi.advanceTimersByTimeAsync(1000);
    send('1');
    send('0');
    await vi.advanceTimersByTimeAsync(0);
    expect(ended.slice(1001)).toEqual(['1']);
  });
});

describe('a private site', () => {
  const server = suiteSite(['--private'], { env });

  test.each([
    ['in the form', '/signin', form('wrong'), 401],
    ['in a link', '/signin?token=wrong', {}, 401],
    ['in a header', '/map.csv', { headers: bearer('wrong') }, 401],
    ['in a header, at the form', '/signin', { headers: bearer('wrong') }, 200],
    ["as a reader's cookie", '/map.csv', { headers: cookie('reader', 'wrong') }, 401],
    ["as the admin's cookie", '/map.csv', { headers: cookie('admin', 'wrong') }, 401],
    [
      "beside a reader's cookie",
      '/sources.json',
      { headers: { ...cookie('reader', READ_TOKEN), ...bearer('wrong') } },
      403,
    ],
    [
      "beside a reader's header",
      '/sources.json',
      { headers: { ...bearer(READ_TOKEN), ...cookie('admin', 'wrong') } },
      403,
    ],
  ])('delays a wrong token %s', (_, path, options, status) => expectDelayed(server, path, options, status));

  test('answers right tokens, and strangers with none, while guesses from the same address wait', async () => {
    const waits = holdWaits(server);
    const guesses = Array.from({ length: 50 }, (_, guess) => ask(server, '/signin', form(`guess-${guess}`)));
    await waits.begun(50);
    const replies = [
      await ask(server, '/signin', form(TOKEN)),
      await ask(server, `/signin?token=${READ_TOKEN}`),
      await ask(server, '/sources.json', { headers: bearer(TOKEN) }),
      await ask(server, '/sources.json', { headers: cookie('admin', TOKEN) }),
      await ask(server, '/openapi.json', { headers: bearer(READ_TOKEN) }),
      await ask(server, '/openapi.json', { headers: cookie('reader', READ_TOKEN) }),
      await ask(server, '/openapi.json', { headers: { Cookie: 'other=1; graunt_admin=' } }),
    ];
    expect(replies.map(({ status }) => status)).toEqual([303, 303, 200, 200, 200, 200, 401]);
    expect(waits.ends).toHaveLength(50);
    waits.release();
    for (const { status } of await Promise.all(guesses)) expect(status).toBe(401);
  });
});

describe('a public site', () => {
  const server = suiteSite([], { env });

  test.each([
    ['in the form', '/signin', form('wrong'), 403],
    ['for a change', '/stop', { method: 'POST', headers: bearer('wrong') }, 403],
    ['for a page that anyone may read', '/datasets', { headers: bearer('wrong') }, 200],
  ])('delays a wrong token %s', (_, path, options, status) => expectDelayed(server, path, options, status));

  test('delays a browser with an outdated cookie only once', async () => {
    const options = { headers: cookie('admin', 'the-token-before-the-restart') };
    await expectDelayed(server, '/datasets', options, 200);
    expect((await ask(server, '/static/style.css', options)).status).toBe(200);
  });

  test('does no work for a client that left during the wait', async () => {
    const waits = holdWaits(server);
    const snapshot = vi.spyOn(server.site.library, 'snapshot');
    const info = vi.spyOn(server.site.log, 'info');
    onTestFinished(() => vi.restoreAllMocks());
    const client = request(`${server.url}/datasets`, { headers: bearer('wrong') }).on('error', () => {});
    client.end();
    await waits.begun(1);
    client.destroy();
    await expect.poll(() => info.mock.calls.some(([{ status }]) => status === 499)).toBe(true);
    waits.release();
    await ask(server, '/healthz');
    expect(snapshot).not.toHaveBeenCalled();
  });
});

describe('the warning of a short token', () => {
  test.each([
    ['', 0],
    ['123456789012345', 1],
    ['1234567890123456', 0],
  ])('is given for "%s" %i times', (token, times) => {
    const said = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => said.mockRestore());
    vi.stubEnv('GRAUNT_ADMIN_TOKEN', token);
    warnOfShortToken('GRAUNT_ADMIN_TOKEN');
    expect(said).toHaveBeenCalledTimes(times);
  });

  test('names each variable at the start, and not its value', async () => {
    const server = await startServer(['--private'], { env });
    const { stderr } = server.output;
    await server.stop();
    for (const [variable, token] of Object.entries(env)) {
      expect(stderr).toContain(`Warning: ${variable} has under 16 characters`);
      expect(stderr).not.toContain(token);
    }
  });
});
