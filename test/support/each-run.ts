import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function prepareRun(project) {
  // Workers and the command line run from dist/, so it must match the source under test.
  execFileSync(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' });
  // The tests' servers are on loopback, where a proxy could not reach them.
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];
  const scratchRoot = mkdtempSync(join(tmpdir(), 'graunt-test-'));
  project.provide('scratchRoot', scratchRoot);
  return () => rmSync(scratchRoot, { recursive: true, force: true });
}
