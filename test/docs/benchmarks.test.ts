import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { markdownTable, sectionsOf, tablesIn, withSection } from '../../scripts/bench/markdown.ts';
import { missesIn, sectionText, verdict } from '../../scripts/bench/results.ts';
import { SUITES } from '../../scripts/bench/suites.ts';
import { NO_FIGURE, withSummary } from '../../scripts/bench/summary.ts';

const [performance, benchmarks] = ['performance', 'benchmarks'].map((name) =>
  readFileSync(`docs/${name}.md`, 'utf8'),
);

const TIMES = [
  ['Work', 'ms', 'Target'],
  ['Home', '8 (7–9)', verdict('10×', true)],
  ['Map', '', verdict('25×', false)],
];

test('a section says what was measured and where, around tables that are padded as Biome pads them', () => {
  const results = { about: 'Two pages.', tables: [TIMES], conditions: 'It took 3 s.' };
  expect(sectionText(results, 'Measured here.').split('\n')).toEqual([
    'Two pages.',
    '',
    '| Work | ms      | Target          |',
    '| ---- | ------- | --------------- |',
    '| Home | 8 (7–9) | 10×, met        |',
    '| Map  |         | 25×, **missed** |',
    '',
    'Measured here. It took 3 s.',
  ]);
});

test('a column is at least three characters wide', () => {
  expect(markdownTable([['s'], ['1']])).toBe('| s   |\n| --- |\n| 1   |');
});

test('tables are read back as they were written', () => {
  expect(tablesIn(`Words.\n\n${markdownTable(TIMES)}\n\n${markdownTable(TIMES)}\n`)).toEqual([TIMES, TIMES]);
});

test('a suite replaces its own section alone, and a new suite comes last', () => {
  const page = '# Title\n\nWords.\n\n## load-more\n\nOne.\n\n## load\n\nTwo.\n\nThree.\n\n## maps\n\nFour.\n';
  expect(withSection(page, 'load', 'New $&.')).toBe(page.split('Two.\n\nThree.').join('New $&.'));
  expect(withSection(page, 'soak', 'New.')).toBe(`${page}\n## soak\n\nNew.\n`);
});

test('each missed verdict is found, and names its table where two have the row', () => {
  const sizes = [
    ['Size', 'Target', 'Target'],
    ['Map', verdict('a', true), verdict('b', false)],
    ['Gap', [verdict('c', false), verdict('d', true), verdict('e', false)].join('; '), ''],
  ];
  expect(missesIn([TIMES, sizes].map(markdownTable).join('\n\n'))).toEqual([
    { work: 'Work: Map', target: '25×' },
    { work: 'Size: Map', target: 'b' },
    { work: 'Gap', target: 'c' },
    { work: 'Gap', target: 'e' },
  ]);
});

test('the list of missed targets follows the tables, and gives a cause only with its miss', () => {
  const listWhere = (met) => {
    const table = markdownTable([
      ['File', 'Target'],
      ['Many distinct texts', verdict('at most 2', met)],
      ['Tidy', verdict('at most 3', met)],
    ]);
    const page = '<!-- npm run bench: missedTargets -->\nold\n<!-- end -->';
    return withSummary(page, `## load\n\n${table}`).split('\n').slice(2, -2);
  };
  expect(listWhere(false)).toEqual([
    expect.stringMatching(
      /^- \[`load`\]\(benchmarks.md#load\): Many distinct texts \(at most 2\)\. .*dictionary/,
    ),
    '- [`load`](benchmarks.md#load): Tidy (at most 3). The cause is not known.',
  ]);
  expect(listWhere(true)).toEqual(['No target is missed.']);
});

test('a headline gives the median of its cell, or says that there is none', () => {
  const table = markdownTable([
    ['Records', 'First chart s'],
    ['1,000,000', '3 (2–4)'],
    ['10,000,000', '13 (12–14)'],
  ]);
  expect(withSummary('<!-- npm run bench: headlines --><!-- end -->', `## records\n\n${table}`)).toContain(
    `first chart in 13 s, ${NO_FIGURE} of`,
  );
});

test('every suite has a section in the docs', () => {
  expect([...sectionsOf(benchmarks).keys()].toSorted()).toEqual(Object.keys(SUITES).toSorted());
});

test('the headlines and missed targets in the docs are those of the tables', () => {
  expect(performance.match(/(?<=<!-- npm run bench: )\w+/g)).toEqual(['headlines', 'missedTargets']);
  expect(performance, 'Run `npm run bench -- summary`').toBe(withSummary(performance, benchmarks));
  expect(performance).not.toContain(NO_FIGURE);
});
