import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { graunt, startServer } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const HEADER = 'Country Code,Country Name,Year,Age Group,Sex,Number of Deaths,"Death Rate Per 100,000"\n';
const ROW = 'AUS,Australia,2010,All ages,Both,"1,200",400.5\n';
/** A server starts much sooner on this than on the synthetic data. */
const SMALL = ['--data', scratchFile('small.csv', HEADER + ROW)];

test.each([
  [
    'a missing column',
    'Country Code,Country Name,Age Group,Sex,Number of Deaths\nAUS,Australia,All ages,Both,5\n',
    /bad\.csv, line 1: .*Year/,
  ],
  [
    'an unreadable number',
    `${HEADER}${ROW}\nNZL,New Zealand,2010,All ages,Both,12x,3\n`,
    /bad\.csv, line 4: .*"Number of Deaths" holds "12x"/,
  ],
  ['a negative number', `${HEADER}${ROW}NZL,New Zealand,2010,All ages,Both,5,-3\n`, /line 3: .*holds "-3"/],
  ['an unknown sex', `${HEADER}${ROW}NZL,New Zealand,2010,All ages,Mal,5,3\n`, /line 3: .*"Sex" holds "Mal"/],
  ['an empty year', `${HEADER}${ROW}NZL,New Zealand,,All ages,Both,5,3\n`, /line 3: .*"Year" is empty/],
  [
    'a repeated row',
    `${HEADER}${ROW}NZL,New Zealand,2010,All ages,Both,5,3\n${ROW}`,
    /bad\.csv, line 4: a second row for AUS, 2010, All ages, Both.*line 2/,
  ],
])('%s exits with 1 and names the file, line and cause', async (_, content, message) => {
  const { code, stderr } = await runCommand(['--port', '0', '--data', scratchFile('bad.csv', content)]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(code).toBe(1);
});

test('a bad file ends the process itself, with no listener or worker left to hold it', async () => {
  const { code } = await graunt(['--port', '0', '--data', scratchFile('bad.csv', HEADER + ROW + ROW)]).done;
  expect(code).toBe(1);
});

test.each([
  [['--port', 'x'], {}, '--port must be a whole number'],
  [[], { GRAUNT_WORKERS: '0' }, 'GRAUNT_WORKERS must be a whole number'],
  [[], { PORT: '70000' }, 'PORT must be'],
  [['--prot', '1'], {}, "unknown option '--prot'"],
])('%j with %j is bad usage', async (args, env, message) => {
  expect(await graunt(args, { env }).done).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test('--help lists the commands and the flags of serve', async () => {
  expect(await graunt(['--help']).done).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/fetch-data.*--cache-mb/s),
  });
});

test('a taken port gets a clear message', async () => {
  const first = await startSite(SMALL);
  const { port } = new URL(first.url);
  const second = await graunt(['--port', port, ...SMALL]).done;
  await first.stop();
  expect(second).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`Port ${port} is already in use`),
  });
});

test('with no --data, data/mortality_age.csv comes before the copy in the store', async () => {
  const [cwd, store] = [scratchFolder(), scratchFolder()];
  const deathsServed = async () => {
    const server = await startServer(['--store', store], { cwd });
    const { rows } = await server.json('/oneAnalysis');
    await server.stop();
    return rows[0].deaths;
  };
  writeFileSync(join(store, 'mortality_age.csv'), HEADER + ROW);
  expect(await deathsServed()).toBe(1200);
  mkdirSync(join(cwd, 'data'));
  writeFileSync(join(cwd, 'data/mortality_age.csv'), HEADER + ROW.replace('1,200', '7'));
  expect(await deathsServed()).toBe(7);
});

test.each(['SIGTERM', 'SIGINT', 'SIGHUP'])('%s lets an open request finish', async (signal) => {
  const server = await startServer(SMALL);
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  const body = 'country_code=AUS';
  socket.write(
    `POST /oneAnalysis HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: ${body.length}\r\n\r\n`,
  );
  await once(socket, 'readable');
  const stopped = server.stop(signal);
  while (!server.output.stdout.includes('stopping')) await sleep(10);
  socket.write(body);
  expect(Buffer.concat(await socket.toArray()).toString()).toMatch(/200 OK.*data:image\/png.*<\/html>/s);
  const { code, stdout } = await stopped;
  expect(code).toBe(0);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(expect.objectContaining({ path: '/oneAnalysis', status: 200 }));
});

test('an idle connection is kept for longer than the two minutes of Caddy', async () => {
  const { headers } = await (await startServer([])).get('/healthz');
  expect(Number(/timeout=(\d+)/.exec(headers.get('keep-alive'))[1])).toBeGreaterThan(120);
});
