import { describe, expect, test } from 'vitest';
import { forPreview } from '../../src/charts/resize.ts';
import { sharingOf } from '../../src/web/figures/share.ts';
import { scratchFile } from '../support/scratch.ts';
import { embeddedPngs } from '../support/server.ts';
import { asDownload, FIGURE_PAGES, sharesIn, unescaped } from '../support/sharing.ts';
import { startSite, suiteSite } from '../support/site.ts';

const server = suiteSite();
const bytesAt = async (address) => Buffer.from(await (await fetch(address)).arrayBuffer());
const sizeOf = (png) => [png.readUInt32BE(16), png.readUInt32BE(20)];
const mayBeFramed = ({ headers }) =>
  headers.has('x-frame-options') === false &&
  !/frame-ancestors 'none'/.test(headers.get('content-security-policy'));
const previewIn = (html) =>
  Object.fromEntries(
    [...html.matchAll(/<meta (?:property|name)="((?:og|twitter):[^"]+)" content="([^"]*)">/g)].map(
      ([, name, content]) => [name, unescaped(content)],
    ),
  );

test.each(FIGURE_PAGES)(
  'each figure of %s has an address and an embed that give that figure',
  async (path) => {
    const page = await server.get(path);
    const html = await page.text();
    const ids = [...html.matchAll(/<section[^>]* id="figure-([^"]+)"/g)].map(([, id]) => id);
    const shares = sharesIn(html);
    expect(mayBeFramed(page)).toBe(false);
    expect(ids.length).toBeGreaterThan(0);
    expect(shares.map(({ address }) => new URL(address).hash)).toEqual(ids.map((id) => `#figure-${id}`));
    for (const [index, { address, citation, src }] of shares.entries()) {
      const own = `${asDownload(path, 'json')}${path.includes('?') ? '&' : '?'}chart=${ids[index]}`;
      const figure = await (await server.get(own)).json();
      expect(await (await fetch(asDownload(address, 'json'))).json()).toEqual(figure);
      for (const part of [figure.title, `Source: ${figure.source}`, address])
        expect(citation).toContain(part);

      const embed = await fetch(src);
      const alone = await embed.text();
      expect([embed.status, mayBeFramed(embed)]).toEqual([200, true]);
      expect(embeddedPngs(alone).length + Number(alone.includes('<table'))).toBe(1);
      expect(alone).not.toMatch(/<(form|button|nav)|<a (?!target="_blank")[^>]*href/);
      for (const text of [...figure.notes, address]) expect(unescaped(alone)).toContain(text);
    }
  },
);

test('an address names the data set and the choices that were left to their defaults', async () => {
  const paramsOf = async (path) =>
    Object.fromEntries(new URL(sharesIn(await server.text(path))[0].address).searchParams);
  expect(await paramsOf('/oneAnalysis')).toEqual({
    dataset: 'demo',
    country_code: 'USA',
    age_group: 'All ages',
    gender: 'Both',
    year_from: '1970',
    year_to: '2010',
    chart: 'deaths',
  });
  expect(await paramsOf('/excessMap')).toMatchObject({
    dataset: 'demo_weekly',
    to: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
  });
  expect(await paramsOf('/reports?report=iris')).toMatchObject({ input_iris: 'iris' });
});

test('synthetic figures say so in a citation and a preview', async () => {
  const html = await server.text('/map');
  const preview = previewIn(html);
  for (const text of [sharesIn(html)[0].citation, preview['og:description'], preview['og:image:alt']])
    expect(text).toContain('Synthetic data, not real figures.');
});

test.each([
  ['http://127.0.0.1:3000', true],
  ['http://localhost', true],
  ['http://[::1]:80', true],
  ['http://graunt.localhost:3000', true],
  ['http://127.example.org', false],
  ['https://localhost.example.org', false],
  ['http://192.168.1.5:3000', false],
])('whether only this computer can open %s', (origin, isLocal) => {
  const panel = { id: 'a', title: 'A', subtitle: '', source: 'B', notes: [], rows: [] };
  expect(sharingOf(panel, undefined, { origin, route: '/', params: {} }).isLocal).toBe(isLocal);
});

test("--public-url starts every address, and a file's text stays text", async () => {
  const name = '"><i>&amp;</textarea>';
  const data = scratchFile('odd.csv', `"${name.replace('"', '""')}",n\na,1\nb,2\n`);
  const own = await startSite(['--data', data, '--public-url', 'https://deaths.example']);
  const html = await own.text('/explore', { dataset: 'odd', group1: name });
  await own.stop();
  const [{ block, address, citation, snippet }] = sharesIn(html);
  expect(html).not.toContain('<i>');
  expect(new URL(address).searchParams.get('group1')).toBe(name);
  expect(citation).toContain(name);
  expect(unescaped(/^<iframe src="[^"<]*" title="([^"<]*)" width/.exec(snippet)[1])).toContain(name);
  expect(previewIn(html)['og:title']).toContain(name);
  for (const text of [address, previewIn(html)['og:url'], previewIn(html)['og:image']])
    expect(text).toMatch(/^https:\/\/deaths\.example\/explore/);
  expect(block).not.toContain('only on this computer');
  expect(sharesIn(await server.text('/map'))[0].block).toContain('only on this computer');
});

test('Share says that a site is private', async () => {
  const own = await startSite(['--private'], { env: { GRAUNT_READ_TOKEN: 'a-long-token-for-readers' } });
  const headers = { Authorization: 'Bearer a-long-token-for-readers' };
  const html = await (await own.get('/map', undefined, { headers })).text();
  await own.stop();
  expect(sharesIn(html)[0].block).toContain('This site is private');
  expect(await server.text('/map')).not.toContain('This site is private');
});

describe('an embed', () => {
  test.each([
    ['/map?chart=nope', 'There is no chart "nope"'],
    ['/map?year=1066', 'There is no year "1066"'],
    ['/map?dataset=gone', 'There is no data set "gone"'],
    ['/map?theme=pink', 'There is no theme "pink"'],
    ['/methods?chart=map', 'This page has no figure'],
  ])('of %s says what is wrong, in the frame', async (path, message) => {
    const response = await server.get(`${path}&embed=1`);
    const html = await response.text();
    expect([response.status, mayBeFramed(response)]).toEqual([400, true]);
    expect(unescaped(html)).toContain(message);
    expect(html).not.toMatch(/<(form|nav)/);
  });

  test.each(['/map?embed=0', '/map.svg?embed=1', '/datasets?embed=1&chart=map', '/signin?embed=1'])(
    'is not what %s gives, so that may not be framed',
    async (path) => expect(mayBeFramed(await server.get(path))).toBe(false),
  );

  test('that is held to a theme has the picture of that theme alone', async () => {
    const html = await server.text('/map?embed=1&theme=dark');
    expect(html).not.toContain('prefers-color-scheme');
    expect(embeddedPngs(html)).toEqual([await bytesAt(`${server.url}/map.png?theme=dark&layout=column`)]);
  });
});

describe('a link preview', () => {
  test.each(['/', '/allAnalysis?top=200', '/ages?chart=pyramid', '/surface'])(
    'of %s has a picture of the size that it states',
    async (path) => {
      const preview = previewIn(await server.text(path));
      expect(preview).toMatchObject({
        'og:image:width': '1200',
        'og:image:height': '630',
        'twitter:card': 'summary_large_image',
      });
      expect(sizeOf(await bytesAt(preview['og:image']))).toEqual([1200, 630]);
    },
  );

  test('is of the figure that was shared', async () => {
    const { address } = sharesIn(await server.text('/oneAnalysis'))[1];
    const preview = previewIn(await (await fetch(address)).text());
    expect(preview['og:title']).toBe((await server.json('/oneAnalysis', { chart: 'rate' })).title);
    expect(preview['og:url']).toBe(address.replace('#figure-rate', ''));
    expect(new URL(preview['og:image']).searchParams.get('chart')).toBe('rate');
  });

  test('of a table has no picture', async () => {
    const preview = previewIn(await server.text('/lifeTable'));
    expect([preview['twitter:card'], preview['og:image']]).toEqual(['summary', undefined]);
  });

  test('keeps the first rows of a long ranking and says so, and all of a pyramid', () => {
    const points = Array.from({ length: 40 }, (_, index) => ({ x: `row ${index}`, y: index }));
    const picture = { subtitle: 'Deaths', chart: { kind: 'bar', horizontal: true, points } };
    expect(forPreview(picture)).toMatchObject({
      subtitle: 'The first 15 of 40 rows. Deaths',
      chart: { points: points.slice(0, 15) },
    });
    expect(forPreview({ chart: { ...picture.chart, mirrored: true } }).chart.points).toHaveLength(40);
  });
});
