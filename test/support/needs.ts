import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { describe } from 'vitest';
import { CLICKHOUSE } from '../../scripts/clickhouse/cluster.ts';

const sharedData = resolve(import.meta.dirname, '../../../shared/data');

export const realFile = (path) => join(sharedData, path);
export const MAIN_FILE = realFile('mortality/mortality_age.csv');

const onPath = (...names) =>
  names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

export const CHROMIUM = process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');

export const CADDY = onPath('caddy');
export const COMPOSE = onPath('docker-compose');

/** What a suite may need: whether it is here, and how to supply it. */
const NEEDS = {
  'real data': [
    existsSync(sharedData),
    `put the publishers' files in ${sharedData} (see docs/contributing.md)`,
  ],
  Chromium: [CHROMIUM, 'apt-get install chromium, or set CHROMIUM to the path of Chrome'],
  ClickHouse: [CLICKHOUSE, 'apt-get install clickhouse-server'],
  chdb: [
    existsSync(resolve(import.meta.dirname, '../../node_modules/chdb')),
    'npm install --no-save --ignore-scripts chdb@3',
  ],
  Compose: [COMPOSE, 'apt-get install docker-compose'],
  Caddy: [CADDY, 'apt-get install caddy'],
  script: [
    /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout),
    'apt-get install bsdutils',
  ],
};

/** A long suite that is skipped when something it needs is absent. Its name then says what, and how to supply it. */
export function describeWith(needs, name, suite) {
  const absent = [needs].flat().filter((need) => !NEEDS[need][0]);
  const options = { tags: 'long' };
  const advice = absent.map((need) => `needs ${need}: ${NEEDS[need][1]}`).join('; ');
  if (absent.length === 0) describe(name, options, suite);
  else describe.skip(`${name} [${advice}]`, options, suite);
}
