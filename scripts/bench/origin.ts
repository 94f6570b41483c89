// Says which machine and which code a figure comes from.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../src/paths.ts';

/** Changes to the docs do not count, since a run makes some itself. */
export function commitOf(checkout: string): string | undefined {
  if (!existsSync(join(checkout, '.git'))) return undefined;
  const git = (...args: string[]): string =>
    execFileSync('git', args, { cwd: checkout, encoding: 'utf8' }).trim();
  const changed = git('status', '--porcelain', '--', '.', ':!docs');
  return git('rev-parse', '--short', 'HEAD') + (changed && ' with uncommitted changes');
}

export function originOfRun(): string {
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()} and ${Math.round(totalmem() / 2 ** 30)} GB`;
  return `Measured at commit ${commitOf(packagePath('.')) ?? 'unknown'}, on ${machine}, with Node ${process.versions.node}.`;
}
