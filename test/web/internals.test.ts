import { once } from 'node:events';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CLUSTER_NAME } from '../../scripts/clickhouse/cluster.ts';
import { ALL_PAGES } from '../../src/web/pages.ts';
import { uniformFile, upload, WITH_TOKEN } from '../support/admin.ts';
import { suiteCluster } from '../support/cluster.ts';
import { describeWith } from '../support/needs.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { graunt, startServer } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const PATHS = ['/healthz', ...ALL_PAGES.flatMap(({ route }) => [route, `${route}.json`])];

/** All that a visitor can read on these paths, headers too. */
async function publicText(server, paths) {
  const texts = [];
  for (const path of paths) {
    const response = await server.get(path);
    texts.push(JSON.stringify([...response.headers]), await response.text());
  }
  return texts.join('\n');
}

describe('a ClickHouse that fails', { tags: 'long' }, () => {
  const WORDS = 'Received from shard7.internal:9000 for analyst in /var/lib/clickhouse: SELECT c0';
  const INTERNALS = /shard7|analyst|\/var\/lib|SELECT|127\.0\.0\.1/;
  let code = 0;
  const failing = createServer((_, response) =>
    response.writeHead(500).end(`Code: ${code}. DB::Exception: ${WORDS}`),
  );
  const engine = () => ['--engine', `http://analyst@127.0.0.1:${failing.address().port}`];
  beforeAll(() => once(failing.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => void failing.close());

  test.each([
    [279, 'A shard of the ClickHouse cluster cannot be reached'],
    [241, 'its limit on memory'],
    [62, 'cannot run the query'],
    [164, 'refused this user'],
    [516, 'could not answer'],
  ])('with code %i tells visitors "%s", and only the operator its own words', async (given, told) => {
    code = given;
    const server = await startServer(engine());
    const shown = await publicText(server, PATHS);
    const { stdout, stderr } = await server.stop();
    expect(shown).toContain(told);
    expect(shown).not.toMatch(INTERNALS);
    const command = await graunt(['query', 'any', ...engine()]).done;
    for (const output of [stdout, stderr, command.stderr]) expect(output).toContain(WORDS);
  });
});

describeWith('ClickHouse', 'a real cluster', () => {
  const cluster = suiteCluster();

  test('with one shard down and then both, addresses are in the log and on no page', async () => {
    const file = scratchFile('live.csv', uniformFile(5, 10));
    await graunt(['import', file, '--engine', cluster.url, '--cluster', CLUSTER_NAME]).done;
    // Pages state their own address, which would otherwise be a loopback one too.
    const server = await startServer(['--engine', cluster.url, '--public-url', 'https://example.org']);
    for (const [shard, told, address] of [
      [1, 'A shard of the ClickHouse cluster cannot be reached', '127.0.0.2'],
      [0, 'ClickHouse could not answer', 'ECONNREFUSED 127.0.0.1'],
    ]) {
      await cluster.stop(shard);
      const shown = await publicText(server, PATHS);
      expect(shown).toContain(told);
      expect(shown).not.toMatch(/127\.0\.0\.|graunt_|ECONN/);
      await expect.poll(() => server.output.stdout).toContain(address);
    }
    await server.stop();
  });
});

test('no page shows a path of the server, even when files cannot be read', async () => {
  const [store, given] = [scratchFolder(), scratchFile('given.csv', uniformFile(1))];
  const args = ['--store', store, '--data', given];
  const first = await startSite(args, WITH_TOKEN);
  for (const name of ['sound.csv', 'lost.csv']) await upload(first, { [name]: uniformFile(2) });
  await first.stop();
  const folder = join(store, 'datasets/lost');
  const original = join(
    folder,
    readdirSync(folder).find((name) => name !== 'manifest.json'),
  );
  for (const path of [original, join(store, 'cache')]) rmSync(path, { recursive: true });
  mkdirSync(original);

  const server = await startSite(args, WITH_TOKEN);
  const own = ['given', 'sound', 'lost'].flatMap((id) => [
    `/datasets/${id}`,
    `/datasets/${id}.json`,
    `/?dataset=${id}`,
  ]);
  const shown = await publicText(server, [...PATHS, ...own, '/static/absent.css', '/datasets/%ff']);
  await server.stop();
  expect(shown).toContain('cannot be opened');
  for (const path of [dirname(store), process.cwd()]) expect(shown).not.toContain(path);
});
