import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram } from '../src/cli/program.ts';
import { SETTINGS } from '../src/cli/settings.ts';
import { AGGREGATES } from '../src/engine/aggregates.ts';
import { DERIVATIONS } from '../src/engine/derivations.ts';
import { FILTERS } from '../src/engine/filters.ts';
import * as engineLimits from '../src/engine/limits.ts';
import { MAX_WEB_CELLS } from '../src/explore/excerpt.ts';
import { MAX_BARS, MAX_POINTS } from '../src/explore/plot.ts';
import { MAX_COLUMNS } from '../src/ingest/limits.ts';
import { MAX_FIGURE_ROWS } from '../src/mortality/limits.ts';
import { ALL_PAGES } from '../src/web/pages.ts';

const pages = readdirSync('docs').filter((name) => name.endsWith('.md'));
const docs = pages.map((name) => readFileSync(join('docs', name), 'utf8')).join('\n');

test('the docs name every command, flag, variable, route, operator and limit', () => {
  const { commands } = createProgram();
  const limits = [
    ...Object.values(engineLimits).filter(Number.isInteger),
    MAX_BARS,
    MAX_POINTS,
    MAX_WEB_CELLS,
    MAX_COLUMNS,
    MAX_FIGURE_ROWS,
  ];
  const wanted = [
    ...commands.flatMap((command) => [
      `graunt ${command.name()}`,
      ...command.options.map(({ long }) => `\`${long}`),
    ]),
    ...Object.values(SETTINGS).flatMap(({ variables }) => variables),
    ...[
      ...ALL_PAGES.map(({ route }) => route),
      ...Object.keys({ ...FILTERS, ...AGGREGATES, ...DERIVATIONS }),
    ].map((name) => `\`${name}\``),
    ...limits.map((limit) => limit.toLocaleString('en-US')),
  ];
  expect(wanted.filter((text) => !docs.includes(text))).toEqual([]);
});

test('the README links every page of the docs', () => {
  expect(pages.filter((name) => !readFileSync('README.md', 'utf8').includes(`(docs/${name})`))).toEqual([]);
});

/** What each source file imports from the others, types too. */
const IMPORTS = new Map(
  readdirSync('src', { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => [
      file,
      [...readFileSync(join('src', file), 'utf8').matchAll(/(?:from |import[ (])'(\.[^']+)'/g)].map(
        ([, target]) => join(dirname(file), target),
      ),
    ]),
);

const importsWhere = (chosen) =>
  [...IMPORTS].flatMap(([file, targets]) =>
    targets.filter((target) => chosen(file, target)).map((target) => `${file} imports ${target}`),
  );

function circlesIn(imports) {
  const [seen, circles] = [new Set(), []];
  const follow = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const target of imports.get(file) ?? []) follow(target, [...trail, file]);
  };
  for (const file of imports.keys()) follow(file, []);
  return circles;
}

test('the architecture page lists the folders, and imports run down its list', () => {
  const folders = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| `src\/(\w+)\/`/gm)].map(
    ([, folder]) => folder,
  );
  expect(folders.toSorted()).toEqual(readdirSync('src').filter((name) => !name.endsWith('.ts')));
  // The other files at the top are helpers for every folder.
  const order = ['worker.ts', ...folders];
  const rank = (path) =>
    order.includes(path.split('/')[0]) ? order.indexOf(path.split('/')[0]) : order.length;
  expect(importsWhere((file, target) => rank(target) < rank(file))).toEqual([]);
});

test('demography can be read alone', () => {
  const inside = (path) => path.startsWith('demography/');
  expect(importsWhere((file, target) => inside(file) && !inside(target))).toEqual([]);
});

test('no files import each other in a circle', () => {
  const example = new Map(Object.entries({ a: ['b', 'd'], b: ['c', 'd'], c: ['b'] }));
  expect(circlesIn(example)).toEqual(['b → c → b']);
  expect(IMPORTS.get('worker.ts')).toContain('engine/tasks.ts');
  expect(circlesIn(IMPORTS)).toEqual([]);
});
