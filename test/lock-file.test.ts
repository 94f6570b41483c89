import { readFileSync } from 'node:fs';
import { minVersion, satisfies } from 'semver';
import { expect, test } from 'vitest';

const { engines } = JSON.parse(readFileSync('package.json', 'utf8'));
const packages = Object.entries(JSON.parse(readFileSync('package-lock.json', 'utf8')).packages);
const OLDEST_NODES = engines.node.split('||').map((line) => minVersion(line).version);

/** These stand in for a native binary on a platform that has none, and npm passes over them without a warning. */
const isWasmFallback = (path, { optional }) => optional && path.includes('wasm');

test.each(OLDEST_NODES)('every locked package accepts Node %s', (version) => {
  const refusing = packages
    .filter(
      ([path, entry]) => !isWasmFallback(path, entry) && !satisfies(version, entry.engines?.node ?? '*'),
    )
    .map(([path, entry]) => `${path} needs ${entry.engines.node}`);
  expect(refusing).toEqual([]);
});

test('the lock file names no registry, so each machine installs from its own', () => {
  expect(packages.filter(([, { resolved }]) => resolved).map(([path]) => path)).toEqual([]);
});
