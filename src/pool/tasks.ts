import type { MessagePort } from 'node:worker_threads';
import type { Fault } from '../errors.ts';
import type { Transferred } from './transfer.ts';

/**
 * The modules of tasks by their names. The worker's entry declares them, so that the pool need import none.
 * @public
 */
// biome-ignore lint/suspicious/noEmptyInterface: src/worker.ts adds the members
export interface TaskModules {}

export type TaskModule = keyof TaskModules;
export type TaskName<M extends TaskModule> = keyof TaskModules[M] & string;
type Task<M extends TaskModule, N extends TaskName<M>> = Extract<
  TaskModules[M][N],
  (...input: never[]) => unknown
>;
type Received<T> = T extends Transferred<infer V> ? V : T;
export type TaskInput<M extends TaskModule, N extends TaskName<M>> = Parameters<Task<M, N>>[0];
export type TaskOutput<M extends TaskModule, N extends TaskName<M>> = Received<
  Awaited<ReturnType<Task<M, N>>>
>;

export interface Job {
  module: TaskModule;
  name: string;
  input: unknown;
  /** How many other workers were idle when the job started, and the port by which it can send them tasks. */
  idle?: { count: number; port: MessagePort };
}

/** An error loses its class between threads, so a Fault travels as a value. */
export type Outcome = { value: unknown } | { fault: Pick<Fault, 'kind' | 'wording' | 'detail'> };
