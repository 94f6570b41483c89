import { createCanvas } from 'canvas';
import { max, pairs, range, sum } from 'd3-array';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { paletteFor } from '../../src/charts/draw/palette.ts';
import { encodePng } from '../../src/charts/draw/png.ts';
import { stampLabels } from '../../src/charts/draw/stamps.ts';
import { font, write } from '../../src/charts/draw/text.ts';
import { pictureOf } from '../../src/charts/figure.ts';
import { flags } from '../support/flags.ts';
import { made } from '../support/mortality.ts';
import { testPool } from '../support/pool.ts';

const pool = testPool(1);
const table = (rows, more = '') =>
  made(
    `place,year,deaths,population\n${rows.map(([name, deaths, people]) => `"${name}",2020,${deaths},${people}\n`).join('')}`,
    flags(`--figures counted ${more}`.trim()),
  );
const FEW = [
  ['France', 6000, 600_000],
  ['Japan', 9000, 600_000],
  ['Peru', 3000, 600_000],
  ['Tuvalu', 5, 1000],
];

describe('a chosen country', () => {
  test('is marked in both charts and placed in a sentence, and the rows stay as they are', async () => {
    const set = await table(FEW);
    const [plain, chosen] = await Promise.all([
      set.build('/allAnalysis'),
      set.build('/allAnalysis', { country_code: 'FRA' }),
    ]);
    const marked = ({ chart }) => chart.points.filter((point) => point.marked).map(({ x }) => x);
    expect([plain, chosen].map(({ figures }) => figures.flatMap(marked))).toEqual([[], ['France', 'France']]);
    expect(chosen.figures.map(({ rows }) => rows)).toEqual(plain.figures.map(({ rows }) => rows));
    expect(plain.lead).toBeUndefined();
    expect(chosen.lead.text).toBe(
      'There were 6,000 deaths in France, the 2nd highest of 4 countries. ' +
        'The crude death rate in France was 1,000.0 per 100,000, the 2nd highest of 3 countries.',
    );
  });

  test('gets no rate in the sentence where its chart leaves it out', async () => {
    const { lead } = await (await table(FEW)).build('/allAnalysis', { country_code: 'TUV' });
    expect(lead.text).toMatch(/The crude death rate in Tuvalu rests on too few deaths to rely on\.$/);
  });

  test('is not given away by the sentence where it is withheld', async () => {
    const { lead } = await (await table(FEW, '--min-count 10')).build('/allAnalysis', {
      country_code: 'TUV',
    });
    expect(lead.text).not.toMatch(/\d/);
    expect(lead.text).toContain('Deaths cannot be given for Tuvalu: too few deaths to show.');
  });

  test('that the data set lacks is passed over, as it was before the page took one', async () => {
    const { lead, figures } = await (await table(FEW)).build('/allAnalysis', { country_code: 'Atlantis' });
    expect([lead, figures.length]).toEqual([undefined, 2]);
  });
});

describe('bars in columns', () => {
  const rows = range(100).map((at) => [`District ${at + 1}`, 10_000 - 90 * at, 1e6]);
  const picture = async () => pictureOf((await (await table(rows)).figures('/allAnalysis'))[0]);

  test.each([
    [false, 1232],
    [true, 344],
  ])('name every place whole, level and with its value (narrow: %s)', async (narrow, width) => {
    const svg = Buffer.from(
      await pool.run('charts', 'drawSvg', { picture: await picture(), narrow }),
    ).toString();
    const texts = [...svg.matchAll(/<text transform="(.*?)" x="(.*?)" y="(.*?)".*?>(.*?)</g)].map(
      ([, transform, x, y, text]) => ({ transform, x: Number(x), y, text }),
    );
    expect(svg).toContain(`width="${width}"`);
    expect(new Set(texts.map(({ transform }) => transform))).toEqual(new Set(['matrix(1 0 0 1 0 0)']));
    const read = rows.map(([name]) => {
      const label = texts.find(({ text }) => text === name);
      return texts.find(({ x, y }) => y === label.y && x < label.x && x > label.x - 20).text;
    });
    expect(read).toEqual(rows.map(([, deaths]) => deaths.toLocaleString('en')));
  });

  test.each([1, 2])('have in a PNG the letters that the canvas would draw (scale %i)', (scale) => {
    const style = { face: font(13), color: '#000000', align: 'right' };
    const labels = ['Côte d’Ivoire', '1,207.5'].map((text, row) => ({
      text,
      x: 110,
      y: 14 + 20 * row,
      style,
    }));
    const [width, height] = [120 * scale, 50 * scale];
    const canvas = createCanvas(width, height);
    const pen = canvas.getContext('2d');
    pen.scale(scale, scale);
    pen.fillStyle = '#ffffff';
    pen.fillRect(0, 0, 120, 50);
    const palette = paletteFor('#ffffff', ['#000000']);
    const stamped = PNG.sync.read(
      encodePng(canvas.data(), width, height, palette, (lines) =>
        stampLabels(labels, scale, lines, width, palette),
      ),
    ).data;
    for (const { text, x, y } of labels) write(pen, text, x, y, style);
    const drawn = canvas.data();
    const [ink, difference] = [
      sum(drawn, (level) => 255 - level),
      sum(drawn, (level, at) => Math.abs(level - stamped[at])),
    ];
    // Letters that were one pixel off would differ by about all their ink.
    expect(difference / ink).toBeLessThan(0.25);
  });

  test('give a long name further lines, which no other row shares', async () => {
    const long = 'The Very Long Named District of the Upper Valley';
    const { figures } = await table(rows.with(16, [long, 8560, 1e6]));
    const own = pictureOf((await figures('/allAnalysis'))[0]);
    const svg = Buffer.from(await pool.run('charts', 'drawSvg', { picture: own })).toString();
    expect([...svg.matchAll(/<text .*?>(.*?)</g)].map(([, text]) => text).join(' ')).toContain(
      `8,560 ${long} 8,470`,
    );
    const boxes = (await pool.run('charts', 'drawEmbedded', own)).shapes.map(({ box }) => box);
    expect(boxes[16].height).toBeGreaterThan(1.9 * boxes[0].height);
    for (const [above, below] of pairs(boxes))
      expect(below.x > above.x || below.y >= above.y + above.height - 1e-9).toBe(true);
    expect(max(boxes, ({ y, height }) => y + height)).toBeCloseTo(1);
  });

  test('share one scale from zero, and lie where their shapes say', async () => {
    const own = await picture();
    const { base64, regular, shapes } = await pool.run('charts', 'drawEmbedded', own);
    const { data, width } = PNG.sync.read(Buffer.from(base64, 'base64'));
    const { plot } = regular;
    // A bar's last line lies under its letters, and starts with the column's rule. A comma may stand apart from it.
    const lengths = shapes.map(({ box }) => {
      const y = Math.round(plot.y + box.y * plot.height) + 14;
      const across = range(Math.round(box.width * plot.width)).map(
        (x) => x + Math.round(plot.x + box.x * plot.width),
      );
      const inked = across.map((x) => (data[4 * (y * width + x)] < 220 ? '#' : ' ')).join('');
      return max(inked.split(' '), (run) => run.length) - 1;
    });
    expect(new Set(shapes.map(({ box }) => box.x)).size).toBe(6);
    // Both a bar and the first one are measured in whole pixels.
    const perDeath = lengths[0] / 10_000;
    for (const [at, [, deaths]] of rows.entries())
      expect(Math.abs(lengths[at] - deaths * perDeath)).toBeLessThan(1.5);
  });
});

test('places that share a name each keep a bar', async () => {
  const set = await made('code,place,year,deaths\nA1,Newton,2020,30\nA2,Newton,2020,20\nA3,Alton,2020,10\n');
  const [{ chart }] = await set.figures('/allAnalysis');
  expect(new Set(chart.points.map(({ x }) => x)).size).toBe(3);
});
