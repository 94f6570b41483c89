export interface Suite {
  /** One or two sentences on what it measures, which stand above its tables. */
  about: string;
  /** Gives its figures to `recordTable`. */
  measure(): Promise<void>;
}

/** Each is imported only when it runs, so that no suite's memory includes the modules of another. */
export const SUITES: Record<string, () => Promise<Suite>> = {
  pages: async () => (await import('./pages.ts')).pages,
  large: async () => (await import('./large.ts')).large,
  trend: async () => (await import('./trend.ts')).trend,
  maps: async () => (await import('./maps.ts')).maps,
  excess: async () => (await import('./excess.ts')).excess,
  cached: async () => (await import('./cached.ts')).cached,
  memory: async () => (await import('./memory.ts')).memory,
  load: async () => (await import('./load.ts')).load,
  records: async () => (await import('./records.ts')).records,
  wpp: async () => (await import('./wpp.ts')).wpp,
  queries: async () => (await import('./queries.ts')).queries,
  workers: async () => (await import('./workers.ts')).workers,
  limits: async () => (await import('./limits.ts')).limits,
  release: async () => (await import('./release.ts')).release,
  greedy: async () => (await import('./greedy.ts')).greedy,
  soak: async () => (await import('./memory.ts')).soak,
  earlier: async () => (await import('./earlier.ts')).earlier,
  'earlier-load': async () => (await import('./earlier.ts')).earlierLoad,
  clickhouse: async () => (await import('./clickhouse.ts')).clickhouse,
};

/** These run only when named, or as part of `all`. */
export const LONG_SUITES = [
  'workers',
  'limits',
  'release',
  'greedy',
  'soak',
  'earlier',
  'earlier-load',
  'clickhouse',
];
