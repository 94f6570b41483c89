import type { ReadOptions } from './options.ts';

/** Adds what was worked out to what is stated already, which wins. Keys are sorted, so that equal options are equal JSON. */
export function withFound(stated: ReadOptions, found: ReadOptions): ReadOptions {
  const entries = [found, stated].flatMap(Object.entries).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.sort(([one], [other]) => one.localeCompare(other, 'en')));
}
