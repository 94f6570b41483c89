import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scripts } from '../../package.json';
import { blocksOf } from '../support/markdown.ts';

const read = (path) => readFileSync(path, 'utf8');
const page = read('docs/contributing.md');
const unindented = (code) => code.replace(/^ +/gm, '').trim();

/** The first line of each names its file, and `// …` stands for lines that are left out. */
const excerpts = blocksOf(page)
  .filter(({ language }) => language === 'ts')
  .map(({ text }) => /^\/\/ (\S+)\n(.*)$/s.exec(text).slice(1));

test('there are excerpts of a source, a metric and a page', () => {
  expect(excerpts.map(([path]) => path.split('/')[1])).toEqual(
    expect.arrayContaining(['sources', 'mortality', 'dashboard']),
  );
});

test.each(excerpts)('the excerpt of %s is in that file', (path, excerpt) => {
  let rest = unindented(read(path));
  for (const piece of excerpt.split('// …').map(unindented)) {
    expect(rest).toContain(piece);
    rest = rest.slice(rest.indexOf(piece) + piece.length);
  }
});

test('the files and npm scripts that it names exist', () => {
  const paths = page.match(/\b(src|test|views|scripts)\/[\w/.-]+\w/g);
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining(page.match(/(?<=npm run )[\w-]+/g)));
});

test('each name is in the file where it is said to be', () => {
  const named = [...page.matchAll(/`(\w+)`\s+(?:in|from)\s+`([\w/.-]+\.ts)`/g)];
  expect(named).not.toEqual([]);
  for (const [, name, path] of named)
    expect(read(path)).toMatch(new RegExp(`(const|type|function) ${name}\\b`));
});
