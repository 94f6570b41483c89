import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { openAtlas } from '../../src/charts/atlas/atlas.ts';
import { codeOfM49, countryCodeOf } from '../../src/mortality/countries.ts';
import { describePlaces, rankedKind } from '../../src/mortality/places.ts';
import { REGIONS, regionNamed } from '../../src/mortality/regions.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

/** Each entry is a row's cells for the header, and has 10 deaths more than the one before. */
const load = async (header, entries) => {
  const rows = entries.map((entry, index) => `${entry},2020,All ages,Both,${10 * (index + 1)}\n`);
  return (await made(`${header},Year,Age,Sex,Deaths\n${rows.join('')}`)).data;
};
const byCode = ({ places }, key) =>
  Object.fromEntries(places.filter((place) => place[key]).map((place) => [place.code, place[key]]));

function described(names) {
  const named = names.map((name) => ({ name, code: countryCodeOf(name) ?? name }));
  return describePlaces(named, new Set(named.map(({ code }) => code)), {});
}

test.each([
  [392, 'JPN'],
  [4, 'AFG'],
  [158, 'TWN'],
  [412, 'XKX'],
  [1, 'WORLD'],
  [2, 'M49_002'],
  [57, 'M49_057'],
  [954, undefined],
])('M49 number %i is %s', (number, code) => {
  expect(codeOfM49(number)).toBe(code);
});

describe('the kind of a place', () => {
  test.each([
    [
      'group',
      'Global; High SDI; High-income Asia Pacific; Andean Latin America; North Africa and Middle East',
    ],
    [
      'group',
      'Central Europe, Eastern Europe, and Central Asia; Australasia; African Region; Western Pacific Region',
    ],
    ['group', 'EU27_2020; EA19; EFTA; European Union - 27 countries (from 2020); Africa (UN); Total'],
    ['part', 'Scotland; England and Wales; California; Metropolitan France'],
    ['unknown', 'USSR; Atlantis; Western Australia; Caribbean Coast; South East; Pacific; Europa; Idanha'],
    ['country', 'South Africa; Central African Republic; American Samoa; Micronesia; Kosovo'],
  ])('is %s for %s', (kind, list) => {
    const names = list.split('; ');
    const { places } = described([...names, 'Peru', 'Chad']);
    expect(places.slice(0, -2).map((place) => [place.name, place.kind])).toEqual(
      names.map((name) => [name, kind]),
    );
  });

  test('is what the file states, whatever its name', () => {
    const { places } = describePlaces([{ code: '7', name: 'Caribbean' }], new Set(), {
      placeKinds: { 7: 'part' },
    });
    expect(places).toEqual([{ code: '7', name: 'Caribbean', kind: 'part' }]);
  });

  test.each(['State', 'Location'])(
    'under %s, states are ranked and the United States is not',
    async (header) => {
      const { catalog } = await load(header, ['United States', 'Georgia', 'Texas', 'Ohio']);
      expect(catalog.places.map(({ name, kind }) => `${name} ${kind}`)).toEqual([
        'Georgia part',
        'Ohio part',
        'Texas part',
        'United States country',
      ]);
      expect(rankedKind(catalog.places)).toBe('part');
      expect(catalog.sums).toEqual([]);
    },
  );

  test('a column of provinces holds parts, but for its total and what may be their country', async () => {
    const { catalog } = await load('Province', ['Ontario', 'constructor', 'Canada', 'Total']);
    expect(byCode(catalog, 'kind')).toEqual({
      Ontario: 'part',
      constructor: 'part',
      Canada: 'unknown',
      Total: 'group',
    });
  });

  test("counties are ranked together, though one has a state's name", () => {
    const { places } = described(['Adams', 'Brown', 'Washington', 'United States']);
    expect(places.filter(({ kind }) => kind === rankedKind(places)).map(({ name }) => name)).toEqual([
      'Adams',
      'Brown',
      'Washington',
    ]);
  });

  test.each([
    ['Micronesia (Fed. States of)', ['Micronesia', 'FSM']],
    ['Polynesia', ['Micronesia', 'Polynesia']],
    ['Peru', ['FSM', 'PER']],
  ])('Micronesia beside %s', async (other, codes) => {
    expect(Object.keys(byCode((await load('Location', ['Micronesia', other])).catalog, 'kind'))).toEqual(
      codes,
    );
  });
});

test.each([
  [{ country: 204, part: 900, group: 30 }, 'country'],
  [{ country: 4, part: 3 }, 'country'],
  [{ country: 2, part: 51 }, 'part'],
  [{ country: 1, unknown: 3, group: 1 }, 'unknown'],
  [{ country: 1, group: 1 }, 'country'],
  [{ group: 6 }, 'group'],
  [{ part: 1 }, 'part'],
])('a ranking of %j compares %s', (counts, kind) => {
  expect(rankedKind(Object.entries(counts).flatMap(([kind, count]) => Array(count).fill({ kind })))).toBe(
    kind,
  );
});

describe('the world and its regions', () => {
  test("keep the file's codes, and answer to M49's", async () => {
    const { catalog } = await load('Entity,Code', [
      'World,OWID_WRL',
      'Africa,',
      'Africa (UN),',
      'Kosovo,OWID_KOS',
      'Chad,TCD',
      'Mali,MLI',
    ]);
    expect(byCode(catalog, 'alias')).toEqual({ OWID_WRL: 'WORLD', 'Africa (UN)': 'M49_002', XKX: 'XKK' });
    expect(catalog.sums.map(({ code }) => code)).toEqual(['M49_202']);
  });

  test.each([
    [['Global', 'Western Europe'], { Global: 'WORLD' }],
    [['Europe', 'Western Pacific'], {}],
    [['Europe', 'Asia'], { Europe: 'M49_150', Asia: 'M49_142' }],
    [['Western Europe', 'Middle Africa'], { 'Western Europe': 'M49_155', 'Middle Africa': 'M49_017' }],
  ])("among %j, M49's are %j", (names, aliases) => {
    expect(byCode(described(names), 'alias')).toEqual(aliases);
  });

  test('are otherwise sums of countries alone, which know how many they lack', async () => {
    const data = await load('Location', [
      'Australia',
      'New Zealand',
      'Fiji',
      'Peru',
      'Scotland',
      'High income',
    ]);
    expect(
      data.catalog.sums.map((sum) => `${sum.code} ${sum.members.length}/${sum.countriesInRegion}`),
    ).toEqual(['WORLD 4/237', 'M49_009 3/23', 'M49_053 2/2']);
    const rows = await data.observe({ places: ['WORLD', 'M49_009'], genders: ['Both'] }, 'All ages');
    expect(rows.map(({ deaths }) => deaths)).toEqual([100, 60]);
  });
});

test('territories lie on the map apart from their countries', () => {
  const { shapes } = openAtlas('world');
  const [x, y] = [0, 1].map((axis) => (code) => shapes.get(code).marker[axis]);
  expect(shapes.get('GUF').drawn).not.toBe('');
  expect(shapes.get('FRA').drawn).not.toContain(shapes.get('GUF').drawn);
  expect(['GIB', 'MYT', 'REU', 'MUS', 'TUV', 'TKL'].toSorted((a, b) => x(b) - x(a))).toEqual([
    'TKL',
    'TUV',
    'MUS',
    'REU',
    'MYT',
    'GIB',
  ]);
  expect(y('GLP')).toBeLessThan(y('MTQ'));
});

describeWith('real data', "publishers' lists of places", () => {
  const read = (path, options) =>
    parse(readFileSync(realFile(path)), { columns: true, bom: true, ...options });
  const locations = () => read('wpp/locations.txt', { delimiter: '\t' });
  const countries = () => locations().filter((row) => row.location_type === '4');

  test("the UN's 237 names and numbers give the same codes, and each is on the map", () => {
    const codes = countries().map((row) => codeOfM49(Number(row.country_code)));
    expect(new Set(codes).size).toBe(237);
    expect(countries().map(({ name }) => countryCodeOf(name))).toEqual(codes);
    expect(
      codes.filter(
        (code) =>
          !(openAtlas('world').shapes.get(code)?.drawn || openAtlas('world').shapes.get(code)?.marker),
      ),
    ).toEqual([]);
  });

  test("every region has the UN's countries", () => {
    const holds = (region, row) =>
      region.code === 'WORLD' ||
      (region.name === 'Americas' && /America/.test(row.area_name)) ||
      (region.name === 'Sub-Saharan Africa' && row.agcode_1834000 !== '-1') ||
      [row.reg_name, row.area_name].some((name) => regionNamed(name) === region);
    expect(REGIONS).toHaveLength(30);
    for (const region of REGIONS) {
      const expected = countries().filter((row) => holds(region, row));
      expect(region.countries.toSorted(), region.name).toEqual(
        expected.map(({ name }) => countryCodeOf(name)).sort(),
      );
    }
  });

  test("the UN's other locations are groups", () => {
    const others = locations().filter((row) => row.location_type !== '4');
    const { places } = describePlaces(
      others.map(({ name }) => ({ name, code: name })),
      new Set(),
      {},
    );
    expect(places.filter(({ kind }) => kind !== 'group')).toEqual([]);
  });

  test('the World Bank has 46 aggregates', () => {
    const rows = read('exports/world-bank-life-expectancy.csv', { from_line: 5 });
    const named = rows.map((row) => ({ code: row['Country Code'], name: row['Country Name'] }));
    const { places } = describePlaces(named, new Set(), {});
    expect(places.filter(({ kind }) => kind === 'group')).toHaveLength(46);
    expect(places.filter(({ kind }) => kind === 'unknown').map(({ code }) => code)).toEqual(['CHI', 'INX']);
  });
});

test.each([
  [
    'un-place-names.csv',
    ['TWN country', 'PRK country', 'XKX country', 'M49_057 group', 'FSM country', 'WLF country'],
  ],
  ['un-repeated-regions.csv', ['M49_419 group', 'M49_057 group', 'FSM country']],
])('in %s, the region Micronesia is not the country', async (file, expected) => {
  const { data, cell } = await open([resolve(import.meta.dirname, '../cases', file)]);
  expect(
    data.catalog.places.map(
      ({ code, alias, kind }) => `${kind === 'group' ? (alias ?? code) : code} ${kind}`,
    ),
  ).toEqual(expected);
  expect(await cell({ country_code: 'FSM' }, 2023)).toMatchObject({ deaths: 900 });
});
