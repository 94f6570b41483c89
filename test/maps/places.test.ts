import { resolve } from 'node:path';
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { openAtlas } from '../../src/charts/atlas/atlas.ts';
import { flags } from '../support/flags.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

/** Each place has fewer deaths than the one before it. */
const table = (header, places) =>
  made(
    `${header},Year,Age,Sex,Deaths,Population\n${places.map((place, at) => `${place},2020,All ages,Both,${9000 - 100 * at},1000000\n`).join('')}`,
  );
const mapOf = async (set, params) => (await set.figures('/map', { metric: 'Total Deaths', ...params }))[0];
const shapesOf = ({ rows }) => Object.fromEntries(rows.map((row) => [row.country_name, row.shape]));
const ranked = ({ ranking }) => ranking.entries.map(({ label }) => label);

test.each([
  ['State', ['Georgia', 'Ohio', 'Utah']],
  ['Location', ['Georgia', 'Ohio', 'Utah', 'United States']],
  ['geo', ['GA', 'OH', 'UT']],
])('Georgia is a state under the header %s', async (header, places) => {
  const map = await mapOf(await table(header, places));
  expect(map.chart.atlas).toBe('us-states');
  expect(map.chart.points.map(({ x }) => x)).toEqual(['13', '39', '49']);
  expect(ranked(map)).toEqual(['Georgia', 'Ohio', 'Utah']);
});

test('Georgia among countries stays in the Caucasus', async () => {
  const map = await mapOf(await table('Country', ['Georgia', 'Armenia', 'World']));
  expect(shapesOf(map)).toEqual({ Armenia: 'ARM', Georgia: 'GEO', World: null });
  expect(map.columns.at(-1).key).toBe('shape');
});

test('counties are found by their names and states, and a city apart from its county', async () => {
  const set = await table('County', [
    '"Baltimore County, MD"',
    '"Baltimore city, Maryland"',
    '"Dona Ana County, NM"',
    '"Baltimor County, MD"',
  ]);
  expect(shapesOf(await mapOf(set))).toEqual({
    'Baltimore County, MD': '24005',
    'Baltimore city, Maryland': '24510',
    'Dona Ana County, NM': '35013',
    'Baltimor County, MD': null,
  });
});

test.each([
  ['District,District code', ['Flensburg,01001', 'Lübeck,01003', 'Neumünster,01005']],
  ['State', ['AL', 'MA', 'PA', 'SP', 'RJ', 'BA']],
  ['Province', ['Montana', 'Sofia', 'Varna']],
])(
  'places that only share codes or names with the United States are not mapped: %s',
  async (header, places) => {
    const map = await mapOf(await table(header, places));
    expect(map.chart.points).toEqual([]);
    expect(ranked(map)).toHaveLength(places.length);
  },
);

test('states and counties are ranked apart, and pages call them so', async () => {
  const set = await table('Place', [
    'United States',
    'Ohio',
    'Utah',
    '"Adams, OH"',
    '"Allen, OH"',
    '"Lake, OH"',
  ]);
  const counties = await mapOf(set);
  expect([counties.chart.atlas, ranked(counties).length]).toEqual(['us-counties:39', 3]);
  expect(openAtlas('us-counties').borders.length).toBeGreaterThan(1000);
  expect(counties.columns.find(({ key }) => key === 'country_name').label).toBe('County');
  expect(ranked(await mapOf(set, { place_level: 'state' }))).toEqual(['Ohio', 'Utah']);
  const all = await set.build('/allAnalysis');
  expect([all.name, all.figures[0].title]).toEqual([
    'All counties',
    expect.stringMatching(/^Deaths by county/),
  ]);
  expect((await set.figures('/'))[0].chart.atlas).toBe('us-counties:39');
});

test('NUTS regions are ranked by level', async () => {
  const set = await open([resolve(import.meta.dirname, '../cases/eurostat-nuts.csv')]);
  const codes = async (params) => ranked(await mapOf(set, params)).sort();
  expect(await codes()).toEqual(['Austria', 'Belgium']);
  expect(await codes({ place_level: 'nuts1' })).toEqual(['AT1', 'AT2', 'BE1']);
  expect(await codes({ place_level: 'nuts2' })).toEqual(['AT11', 'AT12', 'AT21']);
});

test('England is ranked apart from its regions', async () => {
  const set = await table('Area', ['England and Wales', 'England', 'London', 'North East', 'Wales']);
  expect(ranked(await mapOf(set))).toEqual(['London', 'North East', 'Wales']);
});

describeWith('real data', 'the United States', () => {
  test('every county has a shape, and the download every row', async () => {
    const set = await open([realFile('offices/us-counties-2020.csv')], flags('--column year=2020'));
    const map = await mapOf(set);
    expect(map.rows.filter((row) => row.shape === row.country_code)).toHaveLength(3138);
    expect(map.ranking.entries[0]).toMatchObject({ label: 'Los Angeles County, CA', value: '81,703' });
  });

  test('the excess map has the states and DC, and says that New York City is apart', async () => {
    const set = await open([realFile('offices/us-states-weekly.csv')], flags('--measure deaths'));
    const [map] = await set.figures('/excessMap', { baseline: 'mean' });
    expect(map.chart.points.filter(({ unreliable }) => !unreliable)).toHaveLength(51);
    expect([map.ranking.entries, map.caution]).toEqual([
      [],
      expect.stringContaining('too short for a ranking'),
    ]);
    expect((await set.build('/excessMap')).lead.link.href).toContain('baseline=mean');
    expect(map.notes.join(' ')).toContain('New York City is listed apart');
  });
});

async function withheldAmong(rows) {
  const lines = Object.entries(rows).map(([name, deaths]) => `"${name}",2020,${deaths}\n`);
  const set = await made(`area,year,deaths\n${lines.join('')}`, flags('--min-count 10'));
  const [map] = await set.figures('/map');
  return map.rows.flatMap((row) => (row.deaths === null ? row.country_name : []));
}

test('a state is withheld where it would give back one of its counties', async () => {
  const rows = {
    Texas: 22,
    'Harris County, Texas': 16,
    'Travis County, Texas': 6,
    Ohio: 50,
    'Adams County, Ohio': 20,
    'Allen County, Ohio': 30,
  };
  const hidden = await withheldAmong(rows);
  expect(hidden.sort()).toEqual(['Texas', 'Travis County, Texas']);
});

test('a country is withheld where its states leave a few deaths over, though its counties stand beside them', async () => {
  const hiddenWith = async (total) => {
    const rows = {
      'United States': total,
      Texas: 40,
      'Harris County, Texas': 25,
      'Travis County, Texas': 15,
      Ohio: 50,
      'Adams County, Ohio': 20,
      'Allen County, Ohio': 30,
    };
    return withheldAmong(rows);
  };
  expect(await hiddenWith(93)).toEqual(['United States']);
  expect(await hiddenWith(90)).toEqual([]);
});

test("one country's districts get colours of their own, where countries share fixed ones", async () => {
  const breaksOf = async (names) => {
    const rows = names.flatMap((name, at) =>
      range(0, 100, 5).map((age) => {
        const deaths = Math.round(2 * 1.55 ** (age / 5) * (1 + at / 8));
        return `${name},2020,${age === 95 ? '95+' : `${age}-${age + 4}`},${deaths},50000\n`;
      }),
    );
    const set = await made(`place,year,age,deaths,population\n${rows.join('')}`);
    return (await set.figures('/map'))[0].chart.breaks;
  };
  expect(await breaksOf(['France', 'Spain', 'Italy'])).toContain(50);
  expect(Math.min(...(await breaksOf(['Texas', 'Ohio', 'Utah', 'Iowa'])))).toBeGreaterThan(80);
});
