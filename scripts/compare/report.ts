// Differences by kind, so that one change which shows in a thousand answers is read once.
import { groups } from 'd3-array';
import type { Difference } from './differences.ts';

export interface Found extends Difference {
  path: string;
  /** How the build came by its data. */
  way: string;
}

const MAX_PATTERNS = 6;
const MAX_LETTERS = 300;

const routeOf = (path: string): string => path.split(/[?.]|(?<=datasets)\//)[0]!;

/** Such as `json notes` or `page figures.picture`, whatever the route, figure and row. */
export function kindOf(path: string, { at }: Difference): string {
  const format = /^[^?]*\.(\w+)(\?|$)/.exec(path)?.[1] ?? 'page';
  const part = at.replace(/^\.(body\.?)?|\[\d+\]/g, '').replace(/^figures\.[^.\s]+/, 'figures');
  return `${format} ${part.trim()}`;
}

const wordsOf = (value: unknown): string[] => String(JSON.stringify(value)).split(/(?=[ ,&"])/);

/** The words that changed, without the start and end that both sides share. */
function changedWords({ was, is }: Difference): string[] {
  const [old, now] = [wordsOf(was), wordsOf(is)];
  while (old.length > 0 && old[0] === now[0]) [old.shift(), now.shift()];
  while (old.length > 0 && old.at(-1) === now.at(-1)) [old.pop(), now.pop()];
  return [old.join(''), now.join('')];
}

/** Numbers and digests aside, so that the same change of words in many answers is one pattern. */
const patternOf = (found: Found): string =>
  changedWords(found)
    .join(' → ')
    .replace(/[\da-f]{16}|\d[\d,.]*/g, '#');

/** Both sides of a long text, from shortly before they part. */
function excerpts({ was, is }: Difference): string[] {
  const [old, now] = [String(JSON.stringify(was)), String(JSON.stringify(is))];
  let shared = 0;
  while (shared < old.length && old[shared] === now[shared]) shared++;
  const start = Math.max(0, shared - MAX_LETTERS / 3);
  return [old, now].map((text) => (start > 0 ? '…' : '') + text.slice(start, start + MAX_LETTERS));
}

const commonestFirst = <T>(items: T[], keyOf: (item: T) => string): [string, T[]][] =>
  groups(items, keyOf).sort(([, a], [, b]) => b.length - a.length);

export function* reportOf(found: Found[]): Generator<string> {
  for (const [kind, all] of commonestFirst(found, (one) => kindOf(one.path, one))) {
    const routes = commonestFirst(all, ({ path }) => routeOf(path));
    yield `\n== ${kind}: ${routes.map(([route, own]) => `${route} ${own.length}`).join(', ')}`;
    const patterns = commonestFirst(all, patternOf);
    for (const [, alike] of patterns.slice(0, MAX_PATTERNS)) {
      const { path, at, way } = alike[0]!;
      const [was, is] = excerpts(alike[0]!);
      yield `  ${alike.length} × as in ${path}\n    at  ${at} (${way})\n    was ${was}\n    is  ${is}`;
    }
    if (patterns.length > MAX_PATTERNS) yield `  and ${patterns.length - MAX_PATTERNS} more patterns`;
  }
}
