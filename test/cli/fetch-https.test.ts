// Node reads NODE_EXTRA_CA_CERTS only as it starts, so each download here has a process of its own.
import { createServer as createProxy } from 'node:http';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { selfSigned } from '../support/certificate.ts';
import { listening, loopback, mirrorOf } from '../support/publisher.ts';
import { scratchFile } from '../support/scratch.ts';
import { graunt } from '../support/server.ts';
import { WMD } from '../support/weekly-files.ts';

const SOUND = selfSigned();

const secure = (listener, certificate = SOUND) => listening(createServer(certificate, listener), 'https');
const sendFile = (_, response) => response.end(WMD);
const redirectTo = (Location) => (_, response) => response.writeHead(302, { Location }).end();
const trusting = ({ cert }) => ({ NODE_EXTRA_CA_CERTS: scratchFile('authority.pem', cert) });
const fetchFrom = (url, env = trusting(SOUND)) =>
  graunt(['fetch-data', 'wmd', '--url', url, '--workers', '1'], { env }).done;

test.each([
  ['at once', (plain) => secure(redirectTo(plain))],
  ['at a later hop', async (plain) => secure(redirectTo(await secure(redirectTo(plain))))],
  ['after a start on HTTP', async (plain) => loopback(redirectTo(await secure(redirectTo(plain))))],
])('a redirect from HTTPS to HTTP %s is refused before anything is asked there', async (_, chainTo) => {
  const plain = await mirrorOf({ 'a.csv': WMD });
  const { code, stderr } = await fetchFrom(await chainTo(`${plain.url}/a.csv`));
  expect([code, plain.asked]).toEqual([1, []]);
  expect(stderr).toContain(`redirects from HTTPS to ${new URL(plain.url).origin}, which is not encrypted`);
  expect(stderr).not.toContain('Trying again');
});

test('redirects up to HTTPS and within it are followed, and again on a second try', async () => {
  const answers = [(_, response) => response.writeHead(503).end(), sendFile];
  const last = await secure((request, response) => answers.shift()(request, response));
  const { code } = await fetchFrom(await loopback(redirectTo(await secure(redirectTo(last)))));
  expect([code, answers]).toEqual([0, []]);
});

test.each([
  ['has an unknown signer', SOUND, () => ({}), /self.signed/],
  ['has expired', selfSigned({ lastYear: 2001 }), trusting, /expired/],
  ['is for another host', selfSigned({ address: '127.0.0.2' }), trusting, /does not match/],
])('a certificate that %s is tried once', async (_, certificate, variablesFor, reason) => {
  let connections = 0;
  const server = createServer(certificate, sendFile).on('connection', () => connections++);
  const { code, stderr } = await fetchFrom(await listening(server, 'https'), variablesFor(certificate));
  expect([code, connections, stderr]).toEqual([1, 1, expect.stringMatching(reason)]);
  expect(stderr).toContain('NODE_EXTRA_CA_CERTS');
});

test('a certificate that is met through a proxy is tried once too', async () => {
  const url = await secure(sendFile);
  let tunnels = 0;
  const proxy = createProxy().on('connect', (_, client) => {
    tunnels++;
    const onward = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
    client.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(onward).pipe(client);
  });
  const { code, stderr } = await fetchFrom(url, { HTTPS_PROXY: await listening(proxy) });
  expect([code, tunnels, stderr]).toEqual([1, 1, expect.stringMatching(/proxy.*NODE_EXTRA_CA_CERTS/)]);
});
