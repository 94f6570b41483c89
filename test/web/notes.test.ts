import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { placeNotes, saidAbove } from '../../src/web/figures/notes.ts';
import { renderPanel } from '../../src/web/figures/panels.ts';
import { flags } from '../support/flags.ts';
import { made } from '../support/mortality.ts';

const panel = (notes, graveNotes) => ({
  id: 'a',
  title: 'A',
  subtitle: '',
  source: '',
  columns: [],
  rows: [],
  notes,
  graveNotes,
});

test('two cautions stand under a figure, and the fold says that it holds another', async () => {
  const address = { route: '/', params: {}, origin: '' };
  const given = panel(['Note 1.', 'Note 2.', 'Note 3.', 'Note 4.'], ['Note 2.', 'Note 3.', 'Note 4.']);
  const html = await renderPanel(given, [], address, address);
  const parts = html.split('<summary>About these figures (1 more caution)</summary>');
  expect(parts.map((part) => part.match(/(?<=Note )\d/g))).toEqual([
    ['2', '3'],
    ['4', '1'],
  ]);
});

test('a caution that the sentence or a figure above has shown is folded', () => {
  const figures = [panel(['Led.', 'One.', 'Two.', 'Three.']), panel(['One.', 'Three.'])];
  const said = saidAbove({ lead: { text: 'It rose. Led.' }, figures });
  expect(figures.map((figure, at) => placeNotes(figure, said[at]))).toEqual([
    { shown: ['One.', 'Two.'], further: ['Three.'], others: ['Led.'] },
    { shown: ['Three.'], further: [], others: ['One.'] },
  ]);
});

test('a flaw is a caution where it is that of the figure, and a note where it is of one place in many', async () => {
  const rows = range(20).map((at) => `District ${at},2020,${at === 0 ? 5 : 100 + 50 * at},10000\n`);
  const set = await made(`place,year,deaths,population\n${rows.join('')}`, flags('--figures counted'));
  const [map] = await set.figures('/map', { metric: 'Death Rate' });
  const [, rate] = await set.figures('/oneAnalysis', { country_code: 'District 0' });
  const unstable = (notes) => notes.filter((note) => note.includes('are unstable')).length;
  expect([map, rate].map(({ notes, graveNotes }) => [unstable(notes), unstable(graveNotes)])).toEqual([
    [1, 0],
    [1, 1],
  ]);
  expect(rate.notes.join(' ')).toContain('95% confidence intervals');
  expect(rate.graveNotes.join(' ')).not.toContain('95% confidence intervals');
});

test('an empty figure shows why it is empty', async () => {
  const set = await made('Country,Year,Deaths\nPeru,2020,500\nPeru,2021,600\n');
  const [, rate] = await set.figures('/oneAnalysis');
  expect(placeNotes(rate).shown).toContain('This data set has counts only, and no rates or populations.');
});
