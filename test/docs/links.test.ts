import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { proseOf } from '../support/markdown.ts';

const read = (path) => readFileSync(path, 'utf8');
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

const PAGES = ['README.md', 'data/README.md', ...filesIn('docs').filter((path) => path.endsWith('.md'))];

/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );

/** Each as a path from the top of the checkout, with its anchor. */
const linksOf = (path) =>
  [...proseOf(read(path)).matchAll(/\]\((?!https?:)([^)#]*)(#[^)]*)?\)/g)].map(
    ([, file, anchor = '']) => (file ? join(dirname(path), file) : path) + anchor,
  );

function resolves(link) {
  const [file, anchor] = link.split('#');
  return existsSync(file) && (anchor === undefined || anchorsOf(read(file)).includes(anchor));
}

test('a link resolves only to a file that is there, and to one of its headings', () => {
  expect(anchorsOf("# Publishers' files\n```sh\n# a comment\n```\n## 1. Use `--data`")).toEqual([
    'publishers-files',
    '1-use---data',
  ]);
  expect(['README.md#limits', 'README.md#absent', 'absent.md'].map(resolves)).toEqual([true, false, false]);
  expect(linksOf('docs/guide.md')).toContain('data/README.md#by-hand');
});

test.each(PAGES)('the links of %s resolve', (path) => {
  expect(linksOf(path).filter((link) => !resolves(link))).toEqual([]);
});

test('every picture is shown on some page', () => {
  const linked = PAGES.flatMap(linksOf);
  expect(filesIn('docs').filter((path) => path.endsWith('.png') && !linked.includes(path))).toEqual([]);
});

test('the pages that the code points to exist', () => {
  const named = ['src', 'views', 'public', 'scripts', 'deploy', 'test/support']
    .flatMap(filesIn)
    .filter((path) => /\.\w+$/.test(path))
    .flatMap((path) => read(path).match(/\b(docs|data)\/[\w/]+\.md(#[\w-]+)?/g) ?? []);
  expect(named).toContain('docs/contributing.md');
  expect(named.filter((link) => !resolves(link))).toEqual([]);
});
