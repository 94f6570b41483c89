import { readdirSync, readFileSync } from 'node:fs';
import { sum } from 'd3-array';
import { expect, test } from 'vitest';
import { proseOf } from '../support/markdown.ts';

const GENERATED = /<!-- npm run .*?<!-- end -->/gs;

/** Code blocks, generated tables and the targets of links do not count. */
const wordsIn = (page) =>
  proseOf(page.replace(GENERATED, ''))
    .replace(/\]\([^)]*\)/g, '')
    .split(/\s+/)
    .filter((word) => /[\p{L}\p{N}]/u.test(word)).length;

const wordsOf = (paths) => sum(paths, (path) => wordsIn(readFileSync(path, 'utf8')));

const FOR_LOOKING_UP = ['docs/reference.md', 'docs/rules.md'];
const FOR_READING = [
  'README.md',
  'data/README.md',
  ...readdirSync('docs').map((name) => `docs/${name}`),
].filter((path) => path.endsWith('.md') && ![...FOR_LOOKING_UP, 'docs/benchmarks.md'].includes(path));

test('only written words are counted', () => {
  const table = '<!-- npm run docs: flags -->\nmade\n<!-- end -->';
  expect(wordsIn(`# One\n\n| [two](a.md) | three |\n\n\`\`\`sh\ncode\n\`\`\`\n\n${table}`)).toBe(3);
});

test('a newcomer reads the manual in about half an hour', () => {
  expect(wordsOf(FOR_READING)).toBeLessThan(8000);
});

test('the pages for looking things up stay short', () => {
  expect(wordsOf(FOR_LOOKING_UP)).toBeLessThan(5000);
});
