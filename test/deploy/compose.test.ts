import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { fetchedDataPath } from '../../src/cli/main-file.ts';
import { COMPOSE, describeWith } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';

const FILE = 'deploy/clickhouse-compose.yaml';
const { services } = parse(readFileSync(FILE, 'utf8'), { merge: true });
const mountsOf = (name) => services[name].volumes.map((volume) => volume.split(':'));
const SHARDS = [...readFileSync('deploy/clickhouse/cluster.xml', 'utf8').matchAll(/<host>(\w+)</g)].map(
  ([, host]) => host,
);

test('whatever uses ClickHouse waits until every shard of the cluster is healthy', () => {
  const users = Object.keys(services).filter((name) => services[name].environment?.GRAUNT_ENGINE);
  expect([users, SHARDS]).toEqual([
    ['graunt', 'import'],
    ['shard1', 'shard2'],
  ]);
  for (const shard of SHARDS) {
    expect(services[shard].healthcheck.test.join(' ')).toContain(':8123/ping');
    for (const user of users)
      expect(services[user].depends_on[shard]).toEqual({ condition: 'service_healthy' });
  }
});

test('each shard mounts both settings files from the checkout', () => {
  for (const shard of SHARDS) {
    const files = mountsOf(shard).filter(([source]) => source.endsWith('.xml'));
    expect(files.map(([source]) => existsSync(join('deploy', source)))).toEqual([true, true]);
  }
});

test('the import reads the file where fetch-data saves it', () => {
  const store = /GRAUNT_STORE=(\S+)/.exec(readFileSync('Dockerfile', 'utf8'))[1];
  expect(mountsOf('fetch-data')).toEqual([['store', store]]);
  expect(mountsOf('import')).toEqual([['store', store, 'ro']]);
  expect(services.import.command).toEqual([fetchedDataPath(store)]);
});

test('the instructions run only services that exist', () => {
  const run = [
    ...readFileSync('docs/clickhouse.md', 'utf8').matchAll(/^compose run --rm (?:-v \S+ )?(\S+)/gm),
  ];
  expect(Object.keys(services)).toEqual(expect.arrayContaining(run.map(([, name]) => name)));
  expect(run).not.toEqual([]);
});

describeWith('Compose', 'docker-compose config', () => {
  const config = (passwords) =>
    execFileSync(COMPOSE, ['--env-file', scratchFile('cluster.env', passwords), '-f', FILE, 'config'], {
      env: { PATH: process.env.PATH },
      stdio: 'pipe',
    }).toString();

  test('accepts the file, and gives Graunt only the password that reads', () => {
    const { shard2, graunt } = parse(
      config('WRITER_PASSWORD=writes\nREADER_PASSWORD=reads\nGRAUNT_PRIVATE=1\n'),
    ).services;
    expect(shard2.environment).toMatchObject({ CLICKHOUSE_PASSWORD: 'writes', READER_PASSWORD: 'reads' });
    expect(graunt.environment).toEqual({
      GRAUNT_ENGINE: 'http://reader@shard1:8123',
      GRAUNT_ENGINE_PASSWORD: 'reads',
      GRAUNT_PUBLIC_URL: '',
      GRAUNT_PRIVATE: '1',
      GRAUNT_READ_TOKEN: '',
      GRAUNT_ADMIN_TOKEN: '',
      GRAUNT_ALLOW_ORIGIN: '',
    });
  });

  test('refuses it without a password', () => {
    expect(() => config('WRITER_PASSWORD=writes\n')).toThrow('set it in the file given with --env-file');
  });
});
