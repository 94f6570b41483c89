import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Site } from './site.ts';

export interface Metrics {
  registry: Registry;
  observe(route: string, status: number, seconds: number): void;
}

type Values = () => number | Record<string, number>;

export function createMetrics({ pool, cache, gate, uploads }: Site): Metrics {
  const registry = new Registry();
  const registers = [registry];
  /** Adds a metric that is read only when /metrics is asked for, so that other requests do not pay for it. */
  const sampled = (
    Kind: typeof Gauge | typeof Counter,
    name: string,
    help: string,
    read: Values,
    label?: string,
  ): void => {
    const metric: Gauge | Counter = new Kind({
      name,
      help,
      registers,
      labelNames: label ? [label] : [],
      collect() {
        const values = read();
        metric.reset();
        if (typeof values === 'number') metric.inc(values);
        else for (const [key, value] of Object.entries(values)) metric.inc({ [label!]: key }, value);
      },
    });
  };
  sampled(Gauge, 'graunt_pool_workers', 'Threads in the pool.', () => pool.size);
  sampled(Gauge, 'graunt_pool_running_jobs', 'Jobs on a worker.', () => pool.load.running);
  sampled(Gauge, 'graunt_pool_queue_depth', 'Jobs waiting for a worker.', () => pool.load.waiting);
  sampled(
    Gauge,
    'graunt_requests_in_progress',
    'Uncached requests being answered.',
    () => gate.admitted,
    'lane',
  );
  sampled(
    Counter,
    'graunt_requests_refused_total',
    'Requests refused because the queue was full.',
    () => gate.refused,
  );
  sampled(
    Counter,
    'graunt_cache_lookups_total',
    'Look-ups that hit, missed, or shared work in flight.',
    () => cache.counts,
    'outcome',
  );
  sampled(Gauge, 'graunt_cache_bytes', 'Size of the cached results, charts and pages.', () => cache.bytes);
  sampled(Gauge, 'graunt_table_bytes', 'Size of the loaded tables.', () => uploads?.usedBytes ?? 0);
  sampled(Gauge, 'process_resident_memory_bytes', 'Resident memory of the process.', () =>
    process.memoryUsage.rss(),
  );
  const durations = new Histogram({
    name: 'graunt_request_duration_seconds',
    help: 'Time from a request to the end of its answer.',
    labelNames: ['route', 'status'],
    buckets: [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 5, 30],
    registers,
  });
  return { registry, observe: (route, status, seconds) => durations.observe({ route, status }, seconds) };
}
