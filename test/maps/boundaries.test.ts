import { readFileSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PNG } from 'pngjs';
import { topology } from 'topojson-server';
import { expect, test } from 'vitest';
import { readBoundaries } from '../../src/charts/atlas/boundaries.ts';
import { post, upload, WITH_TOKEN } from '../support/admin.ts';
import { suiteCluster } from '../support/cluster.ts';
import { runCommand } from '../support/command.ts';
import { describeWith } from '../support/needs.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { column, graunt } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const ring = (x, y, size) => [
  [x, y],
  [x + size, y],
  [x + size, y + size],
  [x, y + size],
  [x, y],
];
const area = (properties, points) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Polygon', coordinates: [points] },
});
const collection = (features) => ({ type: 'FeatureCollection', features });
/** Squares from west to east. */
const inRow = (all) =>
  JSON.stringify(collection(all.map((properties, at) => area(properties, ring(at, 0, 1)))));
const named = (...names) => inRow(names.map((name) => ({ name })));
const read = (json) =>
  readBoundaries({
    name: 'b.json',
    path: scratchFile('b.json', typeof json === 'string' ? json : JSON.stringify(json)),
  });
const startOf = ({ drawn }) => /^M([\d.]+) ([\d.]+)/.exec(drawn).slice(1).map(Number);

const deathsOf = (header, places) =>
  `${header},Year,Age,Sex,Deaths\n${places.map((place, at) => `${place},2020,All ages,Both,${100 * (at + 1)}\n`).join('')}`;
const DEATHS = deathsOf('District', ['Elm', 'Sao Joao', 'Yew']);
const SHAPES = named('ELM', 'SãoJoão', 'Yew Tree');
const shapesOn = async (server, dataset = 'deaths') =>
  column(await server.json('/map', { dataset }), 'shape');
const served = (table, shapes, ...flags) =>
  startSite([
    '--data',
    scratchFile('deaths.csv', table),
    '--boundaries',
    scratchFile('b.geojson', shapes),
    '--store',
    scratchFolder(),
    ...flags,
  ]);

test.each([
  ['anticlockwise', ring(10, 0, 1), ring(11, 1, 1)],
  ['clockwise', ring(10, 0, 1).reverse(), ring(11, 1, 1).reverse()],
  ['across the date line', ring(179, 0, 1), ring(-180, 1, 1)],
  ['in metres', ring(400_000, 100_000, 5000), ring(405_000, 105_000, 5000)],
])('two squares that meet at a corner fill a square, north up: %s', (_, southWest, northEast) => {
  const shapes = collection([area({ name: 'a' }, southWest), area({ name: 'b' }, northEast)]);
  for (const json of [shapes, topology({ shapes })]) {
    const { width, height, shapes: outlines } = read(json);
    expect(Math.min(width, height)).toBeGreaterThan(995);
    const [[ax, ay], [bx, by]] = outlines.map(startOf);
    expect(Math.max(ax, 1000 - ay, 1000 - bx, by)).toBeLessThan(505);
  }
});

test.each([
  ['a,b\n1,2', 'this is not JSON'],
  ['null', 'not GeoJSON features or TopoJSON'],
  [
    collection([
      area({ name: 'a' }, [
        [0, 0],
        ['x', 1],
        [1, 1],
        [0, 0],
      ]),
    ]),
    'numbers for coordinates',
  ],
  [collection([{ type: 'Feature', geometry: { type: 'Point', coordinates: [0, 0] } }]), 'no polygons'],
  [collection([area({ name: 'a' }, ring(1, 1, 0))]), 'no area'],
  [inRow([{}, {}]), 'no name or code'],
])('a bad file is refused with its cause: %#', (json, cause) => {
  expect(() => read(json)).toThrow(cause);
});

test('a file past the limit is refused unread', () => {
  const path = scratchFile('big.geojson', '');
  truncateSync(path, 90e6);
  expect(() => readBoundaries({ path, name: 'big.geojson' })).toThrow(/at most/);
});

test('case, accents and spaces do not count, likeness does, and a label mends it', async () => {
  const server = await served(DEATHS, SHAPES);
  expect(await shapesOn(server)).toEqual(['ELM', 'SãoJoão', null]);
  expect((await server.json('/datasets/deaths')).boundaries).toEqual({
    file: 'b.geojson',
    property: 'name',
    matched: 2,
    unmatchedPlaces: ['Yew'],
    unmatchedShapes: ['Yew Tree'],
  });
  expect(await shapesOn(await served(DEATHS, SHAPES, '--label', 'place:Yew=Yew Tree'))).toContain('Yew Tree');
});

test('no shape is guessed', async () => {
  const twins = inRow([
    { name: 'Elm', n: 1 },
    { name: 'Elm', n: 2 },
    { name: 'Yew', n: 3 },
  ]);
  expect(await shapesOn(await served(DEATHS, twins))).toEqual([null, null, 'Yew']);
  const numbered = inRow([
    { row: 1, name: 'Oak' },
    { row: 2, name: 'Elm' },
    { row: 3, name: 'Yew Tree' },
  ]);
  const coded = deathsOf('District,District code', ['Elm,1', 'Oak,2', 'Yew,3']);
  expect(await shapesOn(await served(coded, numbered))).toEqual(['Elm', 'Oak', null]);
  const rivals = await served(
    deathsOf('District', ['A', 'B']),
    inRow([
      { x: 'A', y: 'B' },
      { x: 'B', y: 'A' },
    ]),
  );
  expect((await rivals.json('/datasets/deaths')).boundaries).toMatchObject({
    matched: 0,
    rivals: ['x', 'y'],
  });
});

test.each([2, 1200])('each of %i places is painted on its own shape', async (count) => {
  const names = Array.from({ length: count }, (_, at) => `Ward ${at}`);
  const isWest = (at) => at < count / 2;
  const rows = Math.ceil(Math.sqrt(count / 2));
  const shapes = collection(
    names.map((name, at) => area({ name }, ring(Math.floor(at / rows) / 10, (at % rows) / 10, 0.1))),
  );
  const table = `District,Year,Age,Sex,Deaths\n${names.map((name, at) => `${name},2020,All ages,Both,${isWest(at) ? 100 : 9000}\n`).join('')}`;
  const server = await served(table, JSON.stringify(shapes));
  const { data, width, height } = PNG.sync.read(
    Buffer.from(await (await server.get('/map.png')).arrayBuffer()),
  );
  const green = (share) => data[4 * (Math.round(height * 0.6) * width + Math.round(width * share)) + 1];
  expect((await server.text('/map.svg')).match(/<path /g).length).toBeGreaterThan(count);
  // More deaths are darker.
  expect(green(0.3) - green(0.7)).toBeGreaterThan(60);
  expect((await server.text('/map')).match(/<title>Ward \d+: /g).length).toBeGreaterThanOrEqual(count);
});

test("the file's text stays text", async () => {
  const server = await served(DEATHS, inRow([{ '<b>key': 'Elm' }, { '<b>key': '<script>x</script>' }]));
  const html = await server.text('/datasets/deaths');
  expect(html).toContain('&lt;script&gt;x');
  expect(html + (await server.text('/map')) + (await server.text('/map.svg'))).not.toMatch(
    /<script>x|<b>key/,
  );
});

test('an upload keeps its boundaries through new tables, new settings and a restart', async () => {
  const store = ['--store', scratchFolder()];
  const server = await startSite(store, WITH_TOKEN);
  expect(JSON.stringify(await upload(server, { 'b.geojson': SHAPES }))).toContain('together with a table');
  expect((await upload(server, { 'b.json': SHAPES, 'deaths.csv': DEATHS })).ids).toEqual(['deaths']);
  await upload(server, { 'newer.csv': DEATHS }, {}, '/datasets/deaths/replace');
  expect(
    await post(server, '/datasets/deaths/settings', new URLSearchParams({ 'label:place:Yew': 'Yew Tree' })),
  ).toEqual({ status: 200, ids: ['deaths'] });
  expect(await shapesOn(server)).toEqual(['ELM', 'SãoJoão', 'Yew Tree']);
  expect((await upload(server, { 'c.geojson': '{' }, {}, '/datasets/deaths/replace')).status).toBeGreaterThan(
    399,
  );
  await upload(server, { 'c.geojson': named('elm', 'yew tree') }, {}, '/datasets/deaths/replace');
  await server.stop();
  expect(await shapesOn(await startSite(store))).toEqual(['elm', null, 'yew tree']);
});

test('a recipe names its boundaries, from its own folder', async () => {
  const shapes = scratchFile('b.geojson', SHAPES);
  const out = join(dirname(shapes), 'recipe.json');
  const { stderr } = await runCommand([
    'recipe',
    scratchFile('deaths.csv', DEATHS),
    '--boundaries',
    shapes,
    '--out',
    out,
  ]);
  expect(stderr).toContain('Places with no shape of their own: "Yew".');
  expect(JSON.parse(readFileSync(out, 'utf8')).boundaries).toBe('b.geojson');
  expect(await shapesOn(await startSite(['--recipe', out, '--store', scratchFolder()]))).toEqual([
    'ELM',
    'SãoJoão',
    null,
  ]);
});

const RECORDS = `date_of_death,age,sex,district\n${['Elm', 'Sao Joao', 'Yew'].map((place) => `2020-01-01,80,M,${place}\n2020-12-31,70,F,${place}\n`.repeat(20)).join('')}`;

test('counted records are mapped, on the overview too, and their total is not', async () => {
  const server = await served(RECORDS, SHAPES, '--records');
  expect((await shapesOn(server)).filter(Boolean)).toEqual(['ELM', 'SãoJoão']);
  expect(await server.text('/')).toContain('<title>Elm: 40');
});

describeWith('ClickHouse', 'an import', () => {
  const cluster = suiteCluster();
  test.each([
    [DEATHS, []],
    [RECORDS, ['--records']],
  ])('keeps its boundaries: %#', async (table, flags) => {
    const files = [scratchFile('deaths.csv', table), '--boundaries', scratchFile('b.geojson', SHAPES)];
    expect(
      (await graunt(['import', ...files, ...flags, '--workers', '1', '--engine', cluster.url]).done).code,
    ).toBe(0);
    const server = await startSite(['--engine', cluster.url]);
    expect((await shapesOn(server)).filter(Boolean)).toEqual(['ELM', 'SãoJoão']);
    expect(await server.text('/map')).toContain('<title>Elm: ');
  });
});
