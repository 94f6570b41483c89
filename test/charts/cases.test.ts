import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { distinctLabels } from '../../src/charts/draw/distinct-labels.ts';
import { runCommand } from '../support/command.ts';
import { testPool } from '../support/pool.ts';
import { scratchFolder } from '../support/scratch.ts';
import { suiteSite } from '../support/site.ts';

const caseFile = (name) => resolve(import.meta.dirname, `../cases/${name}.csv`);
const textsIn = (svg) => [...svg.matchAll(/<text [^>]*>([^<]*)/g)].map(([, text]) => text).join('|');

const CASES = [
  ['year-by-another-name', 'Line chart', /\|2001\|2002\|2003\|/, {}],
  ['year-month', 'Line chart', /2015-01 to 2021-12.*\|2016\|2017\|/, {}],
  ['month-names', 'Bar chart', /January\|February\|March\|April\|May\|June/, { sort: 'month' }],
  ['long-labels', 'Bar chart', /Malignant[^|]* males\|Malignant[^|]* females/, {}],
  ['all-zero', 'Pie chart', /The values add up to zero/, { kind: 'pie' }],
  ['many-scripts', 'Bar chart', /北京\|القاهرة\|दिल्ली/, {}],
];

describe.each(CASES)('%s', (name, kind, texts, options) => {
  const check = (svg) => {
    expect(svg).toContain(`<desc>${kind}`);
    expect(textsIn(svg)).toMatch(texts);
  };

  test('on the command line', async () => {
    const file = join(scratchFolder(), 'chart.svg');
    const flags = Object.entries(options).flatMap(([flag, value]) => [`--${flag}`, value]);
    await runCommand(['query', caseFile(name), '--chart', file, ...flags]);
    check(readFileSync(file, 'utf8'));
  });

  test('in Explore', async () => {
    const { sort, ...params } = options;
    check(await server.text('/explore.svg', { dataset: name, ...params, ...(sort && { sort1: sort }) }));
  });
});

const server = suiteSite(CASES.flatMap(([name]) => ['--data', caseFile(name)]));
const pool = testPool(1);

describe('long labels', () => {
  const filler = 'of other and unspecified parts of the digestive system '.repeat(4);
  const cut = (text) => [text.length > 40 ? `${text.slice(0, 39)}…` : text];

  test('keep every word that tells them apart', () => {
    const texts = ['men', 'women'].flatMap((sex) =>
      ['urban', 'rural'].map((place) => `Cancer ${filler}${sex} ${filler}${place}`),
    );
    expect(distinctLabels(texts, cut).flat()).toEqual([
      'Cancer of other and … men … urban',
      'Cancer of other and … men … rural',
      'Cancer of other and … women … urban',
      'Cancer of other and … women … rural',
    ]);
  });

  test.each([
    ['without spaces', ['a', 'b'].map((end) => 'x'.repeat(900) + end)],
    ['with the same words', [`${filler}men women`, `${filler}women men`]],
    ['too long to compare', ['a', 'b'].map((end) => 'x'.repeat(9000) + end)],
  ])('differ %s', (_, texts) => {
    expect(new Set(distinctLabels(texts, cut).flat()).size).toBe(2);
  });

  const names = ['men', 'women'].map((sex) => `Cancer ${filler}${sex}`);
  const categories = names.map((x) => ({ x, y: 5 }));
  const series = names.map((name, y) => ({ x: 2000, y, series: name }));
  test.each([
    { kind: 'bar', points: categories },
    { kind: 'bar', points: categories, horizontal: true },
    { kind: 'pie', points: categories },
    { kind: 'bar', points: series },
    { kind: 'line', xScale: 'year', points: series },
  ])('differ in a $kind chart (%#), wide and narrow', async (chart) => {
    for (const narrow of [false, true]) {
      const picture = { title: '', subtitle: '', source: '', chart: { size: 'half', ...chart } };
      const svg = Buffer.from(await pool.run('charts', 'drawSvg', { picture, narrow })).toString();
      expect(textsIn(svg)).toMatch(/\bmen/);
      expect(textsIn(svg)).toMatch(chart.kind === 'pie' ? /women: 5 \(50.0%\)/ : /women/);
    }
  });
});
