import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { REAL_FILE } from './servers.ts';
import { reportingSteal } from './steal.ts';

const SUITES: Record<string, () => Promise<void>> = {
  pages: async () => (await import('./pages.ts')).pages(),
  large: async () => (await import('./large.ts')).large(),
  trend: async () => (await import('./trend.ts')).trend(),
  maps: async () => (await import('./maps.ts')).maps(),
  excess: async () => (await import('./excess.ts')).excess(),
  cached: async () => (await import('./cached.ts')).cached(),
  memory: async () => (await import('./memory.ts')).memory(),
  load: async () => (await import('./load.ts')).load(),
  records: async () => (await import('./records.ts')).records(),
  wpp: async () => (await import('./wpp.ts')).wpp(),
  queries: async () => (await import('./queries.ts')).queries(),
  workers: async () => (await import('./workers.ts')).workers(),
  limits: async () => (await import('./limits.ts')).limits(),
  release: async () => (await import('./release.ts')).release(),
  greedy: async () => (await import('./greedy.ts')).greedy(),
  soak: async () => (await import('./memory.ts')).soak(),
  earlier: async () => (await import('./earlier.ts')).earlier(),
  'earlier-load': async () => (await import('./earlier.ts')).earlierLoad(),
  clickhouse: async () => (await import('./clickhouse.ts')).clickhouse(),
};
/** These are long, and run only when named. */
const LONG = ['workers', 'limits', 'release', 'greedy', 'soak', 'earlier', 'earlier-load', 'clickhouse'];

const names =
  process.argv.length > 2
    ? process.argv.slice(2)
    : Object.keys(SUITES).filter((name) => !LONG.includes(name));
const unknown = names.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) {
  console.error(`There is no suite "${unknown}". Choose from: ${Object.keys(SUITES).join(', ')}.`);
  process.exit(2);
}
if (!existsSync(REAL_FILE)) {
  console.error(`The benchmarks need IHME's file at ${REAL_FILE}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of names) {
  console.log(`\n## ${name}\n`);
  await reportingSteal(SUITES[name]!);
}
