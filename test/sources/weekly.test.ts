import { describe, expect, test } from 'vitest';
import { placeTitle } from '../../src/dashboard/words/naming.ts';
import { sourceFiles } from '../../src/datasets/inputs.ts';
import { loadDatasets } from '../../src/datasets/load.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { testPool } from '../support/pool.ts';
import { scratchFile } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';
import {
  EUROSTAT_WEEKS,
  repeated,
  STMF_COUNTRY,
  STMF_POOLED,
  stmfInput,
  WMD,
  WMD_WITHOUT_CODES,
} from '../support/weekly-files.ts';

const workers = testPool();
const DEATHS = { measure: 'deaths' };
const written = (files) => Object.entries(files).map(([name, content]) => scratchFile(name, content));
const loaded = (files, mapping) => loadDatasets(sourceFiles(written(files)), { workers }, mapping);
const kinds = ({ catalog }) => Object.fromEntries(catalog.places.map(({ code, kind }) => [code, kind]));

async function at(data, place, year, age = 'All ages') {
  return (await data.observe({ places: [place], years: [year], genders: ['Both'] }, age))[0];
}
const deathsAt = async (...args) => (await at(...args))?.deaths ?? null;

describe('the World Mortality Dataset', () => {
  test.each([
    ['with codes', WMD],
    ['without', WMD_WITHOUT_CODES],
  ])('%s, each place has its own unit, and year 0 is no year', async (_, content) => {
    const { data, source, remarks } = await made(content);
    expect(kinds(data)).toEqual({ BIH: 'country', NAM: 'country', TRA: 'part', XKX: 'country' });
    expect(await Promise.all(['BIH', 'NAM', 'TRA', 'XKX'].map((code) => deathsAt(data, code, 2020)))).toEqual(
      [1206, 530, 60, 120],
    );
    expect(await deathsAt(data, 'NAM', 2019)).toBeNull();
    expect([source, data.catalog.kind]).toEqual([expect.stringContaining('Karlinsky'), 'counted']);
    expect(remarks.join()).toMatch(/Year 0 .* Fiji/);
  });

  test('a number given to two periods in a row is noted, and any other repeat is refused', async () => {
    const week = 'NAM,Namibia,2020,20,weekly,';
    const { data, caveats } = await made(WMD.replace(`${week}10\n`, `${week}10\n${week}77\n`));
    expect([await deathsAt(data, 'NAM', 2020), caveats]).toEqual([
      530,
      [expect.stringContaining('20 of 2020 twice for Namibia')],
    ]);
    await expect(made(`${WMD}${week}77\n`)).rejects.toThrow(/a second row .*week 20 of 2020/);
  });

  test('a file with a further column is not taken for it', async () => {
    expect((await made(WMD.replace(/\n/g, ',x\n'))).layout).not.toBe('World Mortality Dataset');
  });

  test('two editions stay apart', async () => {
    const sets = await loaded({ 'new.csv': WMD, 'old.csv': WMD_WITHOUT_CODES });
    expect(sets.map(({ id, layout, table }) => [id, layout, table.columns[0].name])).toEqual([
      ['new', 'World Mortality Dataset', 'iso3c'],
      ['old', 'World Mortality Dataset', 'country_name'],
    ]);
  });

  test('it takes a population that no other deaths need', async () => {
    const files = {
      'w.csv': WMD,
      'p.csv': 'Country,Year,Age,Sex,Population\nNamibia,2020,All ages,Both,53000\n',
    };
    // The 53 weeks of 2020 are 371 days.
    expect((await at((await open(written(files))).data, 'NAM', 2020)).rate).toBeCloseTo(
      (1000 * 365.25) / 371,
      6,
    );
    const sets = await loaded({
      ...files,
      'd.csv': 'Country,Year,Age,Sex,Deaths\nNamibia,2020,All ages,Both,5\n',
    });
    expect(sets.map(({ reports }) => reports.map(({ file }) => file))).toEqual([
      ['w.csv'],
      ['p.csv', 'd.csv'],
    ]);
  });
});

describe("HMD's weekly series", () => {
  test.each([
    ['pooled', STMF_POOLED],
    ['by country', STMF_COUNTRY],
  ])('%s, a steady weekly rate is the yearly rate, also over 53 weeks', async (_, content) => {
    const { data } = await made(content);
    const close = (deaths, population, rate) => ({
      deaths,
      population: expect.closeTo(population),
      rate: expect.closeTo(rate),
    });
    expect(await at(data, 'DEU', 2019, '85+')).toMatchObject(close(2080, 52_000, 4000));
    expect(await at(data, 'DEU', 2020, '85+')).toMatchObject(close(2120, 53_000, 4000));
    expect(await at(data, 'DEU', 2019, '0-14')).toMatchObject(close(255, 52_000, 490.385));
    expect(await at(data, 'DEU', 2019)).toMatchObject(close(5455, 260_000, 2098.077));
  });

  test("a country's file with its columns in another order stays a plain table", async () => {
    const reversed = STMF_COUNTRY.replace(/.+/g, (line) => line.split(',').reverse().join());
    expect((await made(reversed)).problem).toContain("not in HMD's order");
  });

  test('its codes become places, and its flags notes', async () => {
    const { data, caveats } = await made(STMF_POOLED);
    expect(kinds(data)).toEqual({
      ...{ AUS: 'country', DEU: 'country', FRA: 'country', NZL: 'country' },
      ...{ GBRTENW: 'part', GBR_NIR: 'part', GBR_SCO: 'part' },
    });
    expect(caveats.join('\n')).toMatch(/^.*AUS2.*\nFor Australia, .*age.*\nFor Germany, .*forecast.*$/);
    expect((await made(STMF_COUNTRY)).caveats).toEqual([expect.stringMatching(/^For Germany, .*by sex/)]);
  });

  test('input files form one set, whose ages change, and unknown weeks and ages count', async () => {
    const { data } = await open(written({ 'a.csv': stmfInput('SWE'), 'b.csv': stmfInput('GBR_SCO') }));
    expect(kinds(data)).toEqual({ GBR_SCO: 'part', SWE: 'country' });
    const cells = [[2019], [2019, '65+'], [2019, '0-64'], [2020], [2020, '0'], [2020, '0-64'], [2021]];
    expect(await Promise.all(cells.map((cell) => deathsAt(data, 'SWE', ...cell)))).toEqual([
      524,
      420,
      104,
      639,
      53,
      159,
      null,
    ]);
  });

  test.each([
    [stmfInput('SWE').replace(',0,65,', ',0,.,'), /line 2: .*"Age" holds "0, with the interval/],
    [`${stmfInput('SWE')}SWE,2,2019,1,b,TOT,.,3,O,O\n`, /differ in the column "Area"/],
    [STMF_COUNTRY.replace('0.04', 'x'), /line 2: the column "85\+ \(2\)" holds "x"/],
    [STMF_COUNTRY.replace('2019,2,', '2019,54,'), /line 3: the column "Week" holds "54"/],
  ])('a fault names its line and cause (%#)', async (content, message) => {
    await expect(made(content)).rejects.toThrow(message);
  });
});

describe("Eurostat's weeks and months", () => {
  test('a TSV waits for its measure, counts week 99, and gives a year with a gap no total', async () => {
    expect(await made(EUROSTAT_WEEKS)).toMatchObject({ awaits: 'measure', data: undefined });
    const { data } = await made(EUROSTAT_WEEKS, DEATHS);
    expect(await Promise.all(['GRC', 'SWE', 'GBR'].map((code) => deathsAt(data, code, 2019)))).toEqual([
      520,
      1047,
      null,
    ]);
  });

  const sdmx = (id, keys, rows) =>
    `DATAFLOW,LAST UPDATE,freq,${keys},geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n${rows.map((row) => `ESTAT:${id}(1.0),01/02/21 23:00:00,${row.replace(/([WM])(\d)\b/, '$10$2')},p\n`).join('')}`;
  const weeks = repeated(52, 'W,Y_LT5,T,NR,AT,2019-W#,1', 'W,Y_GE5,T,NR,AT,2019-W#,9');
  const months = [...repeated(12, 'A,NR,M#,AT,2019,43'), 'A,NR,UNK,AT,2019,4'];

  test.each([
    ['weeks', sdmx('DEMO_R_MWK_05', 'age,sex,unit', weeks), 'week'],
    ['months', sdmx('DEMO_MMONTH', 'unit,month', months), 'month'],
  ])('SDMX-CSV of %s needs no flag', async (_, content, unit) => {
    const { data, source } = await made(content);
    expect([await deathsAt(data, 'AUT', 2019), source, data.catalog.periods.units]).toEqual([
      520,
      'Eurostat',
      [unit],
    ]);
  });
});

describeWith('real data', "the publishers' weekly files", () => {
  test('the whole folder is served, and each file keeps its id and has its totals', async () => {
    const server = await startSite(['--data', realFile('weekly'), '--measure', 'deaths']);
    const deaths = async (dataset, country_code, year) => {
      const params = { dataset, country_code, age_group: 'All ages', gender: 'Both' };
      return (
        (await server.json('/oneAnalysis', params)).rows.find((row) => row.year === year)?.deaths ?? null
      );
    };
    try {
      expect(await deaths('world-mortality', 'USA', 2020)).toBe(3_433_842);
      expect(await deaths('world-mortality', 'USA', 2015)).toBeNull();
      expect(await deaths('stmf-output-australia', 'AUS', 2020)).toBe(164_799);
      expect(await deaths('stmf-input-usa', 'USA', 2020)).toBe(3_432_644);
      expect(await deaths('eurostat-demo-r-mwk-ts', 'AUT', 2019)).toBe(81_557);
    } finally {
      await server.stop();
    }
  });

  test.each([
    ['world_mortality.csv', 126, ['TRA']],
    ['world-mortality-2021-07.csv', 82, []],
  ])('every place of %s is known, and its world is named as a few countries', async (file, count, others) => {
    const { catalog } = (await open([realFile(`weekly/${file}`)])).data;
    const codes = (isCountry) =>
      catalog.places.filter(({ kind }) => (kind === 'country') === isCountry).map(({ code }) => code);
    expect([codes(true).length, codes(false)]).toEqual([count, others]);
    expect(placeTitle(catalog, 'WORLD')).toMatch(/^World \(sum of \d+ of 2\d\d countries\)$/);
  });
});
