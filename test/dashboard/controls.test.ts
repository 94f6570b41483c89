import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { placeFinder } from '../../public/scripts/find-places.js';
import { binsFor } from '../../src/charts/kinds/bins.ts';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { countryCodeOf } from '../../src/mortality/countries.ts';
import { REGIONS } from '../../src/mortality/regions.ts';
import { made } from '../support/mortality.ts';

const csv = (header, rows) => [`${header},Age,Sex`, ...rows.map((row) => `${row},All ages,Both`)].join('\n');
const read = ({ data }, route, params) =>
  DASHBOARD_PAGES.find((page) => page.route === route).read(data, new URLSearchParams(params), {});

/** Code, name, deaths and population. */
const PLACES = [
  ['GBR', 'United Kingdom', 600, 67_000],
  ['NLD', 'Netherlands', 150, 17_000],
  ['CIV', "Côte d'Ivoire", 200, 28_000],
  ['TUR', 'Türkiye', 500, 85_000],
  ['CZE', 'Czechia', 110, 10_000],
  ['MMR', 'Myanmar', 450, 54_000],
  ['DEU', 'Germany', 1000, 83_000],
  ['DNK', 'Denmark', 55, 6000],
  ['USA', 'United States', 3000, 335_000],
  ['UKR', 'Ukraine', 700, 38_000],
  ['AND', 'Andorra', 1, 80],
  ['FRA', 'France', 650, 66_000],
  ['ITA', 'Italy', 710, 59_000],
  ['JPN', 'Japan', 1500, 124_000],
  ['LCA', 'Saint Lucia', 2, 180],
];
const countries = (columns = 4) =>
  made(
    csv(
      ['Year', 'Country Code', 'Country Name', 'Deaths', 'Population'].slice(0, columns + 1).join(),
      PLACES.map((place) => [2020, ...place.slice(0, columns)].join()),
    ),
  );

describe('finding a country', () => {
  const NAMES = {
    UK: 'GBR',
    Britain: 'GBR',
    holland: 'NLD',
    'Ivory Coast': 'CIV',
    "Cote d'Ivoire": 'CIV',
    'CÔTE D’IVOIRE': 'CIV',
    Turkey: 'TUR',
    turkiye: 'TUR',
    'Czech Republic': 'CZE',
    Burma: 'MMR',
    DE: 'DEU',
    deu: 'DEU',
    US: 'USA',
    'U.S.': 'USA',
    AND: 'AND',
    'St. Lucia': 'LCA',
  };
  const find = placeFinder(PLACES.map(([code, name]) => ({ code, name })));
  const codesFor = (text) => find(text).map(({ code }) => code);

  test('an address and the search take the same names and codes', async () => {
    const set = await countries();
    for (const [name, code] of Object.entries(NAMES)) {
      expect(read(set, '/oneAnalysis', { country_code: name }), name).toMatchObject({
        problems: [],
        params: { country_code: code },
      });
      expect(find(name)[0], name).toMatchObject({ code, isExact: true });
    }
    for (const name of ['England', 'Peru', 'the', '?'])
      expect(read(set, '/oneAnalysis', { country_code: name }).problems, name).toHaveLength(1);
  });

  test('a whole name or code goes before a beginning, and a beginning before a middle', () => {
    expect(codesFor('uk')).toEqual(['GBR', 'UKR']);
    expect(codesFor('de').slice(0, 2)).toEqual(['DEU', 'DNK']);
    expect(codesFor('king')).toEqual(['GBR', 'NLD']);
    expect(codesFor('many')).toEqual(['DEU']);
    expect(codesFor('xyz')).toEqual([]);
  });

  test('a file is not read by everyday names', () => {
    expect(['Holland', 'America', 'DE', 'Congo', 'Kosovo'].map(countryCodeOf)).toEqual([
      undefined,
      undefined,
      undefined,
      'COG',
      'XKX',
    ]);
  });

  test.each([
    ['United States', ['Alabama', 'Alaska', 'Georgia', 'Texas', 'United States']],
    ['Total', ['Ashby', 'Bexley', 'Total']],
  ])('pages open on %s, and not on one of its parts', async (whole, names) => {
    const rows = names.map((name) => `2020,${name},100`);
    const set = await made(csv('Year,Location,Deaths', rows));
    expect((await set.figures('/oneAnalysis'))[0].rows[0].country_name).toBe(whole);
  });
});

describe('the places of Compare', () => {
  const drawn = async (set, params) =>
    (await set.figures('/compareCountries', params))[0].rows.map((row) => row.country_code).join(' ');
  const EIGHT = Object.fromEntries(PLACES.slice(0, 8).map(([code], index) => [`country${index + 1}`, code]));

  test.each([
    ['', 'USA JPN'],
    ['country1=DEU&country2=&country5=FRA', 'DEU USA FRA'],
    ['add=Holland', 'USA JPN NLD'],
    ['add=JPN', 'USA JPN'],
    ['remove=USA', 'JPN'],
    ['country1=DEU&country2=none', 'DEU'],
    ['country1=DEU&country2=none&remove=DEU', 'DEU'],
    ['country1=DEU&country2=none&add=FRA&remove=DEU', 'FRA'],
    ['add_largest=Europe', 'USA JPN DEU GBR FRA ITA UKR NLD'],
    ['country1=FRA&country2=none&add_largest=M49_155', 'FRA DEU NLD'],
  ])('?%s draws %s', async (params, codes) => {
    expect(await drawn(await countries(), params)).toBe(codes);
  });

  test('with no populations, the largest have the most deaths', async () => {
    const set = await countries(3);
    expect(await drawn(set, 'add_largest=Europe')).toBe('USA JPN DEU ITA UKR FRA GBR NLD');
    expect((await set.figures('/compareCountries', 'add_largest=Europe'))[0].notes.join()).toContain(
      'by deaths in 2020',
    );
  });

  test('a ninth is refused, unless one makes way', async () => {
    const set = await countries();
    for (const more of [{ add: 'JPN' }, { add_largest: 'Asia' }])
      expect(read(set, '/compareCountries', { ...EIGHT, ...more }).problems[0].message).toContain(
        'The limit is 8',
      );
    expect(await drawn(set, { ...EIGHT, add: 'JPN', remove: 'GBR' })).toBe('NLD CIV TUR CZE MMR DEU DNK JPN');
  });
});

describe("a map's bins", () => {
  const CODES = REGIONS[0].countries.slice(0, 100);
  const YEARS = range(1990, 2021);
  /** Rates run from 300 to 1,290 in 2020, and were three times that in 1990. */
  const rateOf = (index, year) => (300 + 10 * index) * (1 + (2020 - year) / 15);
  const binsByYear = async (rate, years) => {
    const rows = CODES.flatMap((code, index) =>
      YEARS.map((year) => `${code},${year},${Math.round(10 * rate(index, year))},1000000`),
    );
    const set = await made(csv('Country Code,Year,Deaths,Population', rows));
    const maps = await Promise.all(years.map((year) => set.figures('/map', { metric: 'Death Rate', year })));
    return maps.map(([{ chart }]) => chart.breaks);
  };
  const coloursIn2020 = (thresholds) =>
    new Set(CODES.map((_, index) => thresholds.filter((one) => one <= rateOf(index, 2020)).length)).size;

  test('are the same in every year, and tell the latest countries apart', async () => {
    const [first, ...others] = await binsByYear(rateOf, [1990, 2003, 2020]);
    expect(others).toEqual([first, first]);
    expect(coloursIn2020(first)).toBeGreaterThanOrEqual(4);
  });

  test.each([1990, 2000, 2019])('withstand a %i in which every rate is twentyfold', async (shock) => {
    const rate = (index, year) => rateOf(index, year) * (year === shock ? 20 : 1);
    expect(coloursIn2020((await binsByYear(rate, [shock]))[0])).toBeGreaterThanOrEqual(3);
  });

  test('equal values get one bin', () => {
    expect(binsFor([7, 7]).labels).toEqual(['7']);
    expect(binsFor([0, 0]).labels).toEqual(['0']);
  });
});
