import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sourceFiles } from '../../src/datasets/inputs.ts';
import { loadDatasets } from '../../src/datasets/load.ts';
import { prepare } from '../../src/datasets/prepare.ts';
import { withFacts } from '../../src/datasets/remote/remote-library.ts';
import { metricWithKey } from '../../src/mortality/metrics.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { testPool } from '../support/pool.ts';
import { scratchFile } from '../support/scratch.ts';

const workers = testPool();
const caseFile = (name) => join(import.meta.dirname, '../cases', name);
const written = (files) => Object.entries(files).map(([name, content]) => scratchFile(name, content));
const real = (paths, mapping) => open(paths.map(realFile), mapping);
const kinds = ({ catalog }) => Object.fromEntries(catalog.places.map(({ code, kind }) => [code, kind]));

async function at(data, place, year, { age = 'All ages', sex = 'Both', measure = 'deaths', cause } = {}) {
  return (
    await data.measure(metricWithKey(measure), { places: [place], years: [year], genders: [sex], cause }, age)
  )[0];
}

const hmdFile = (title, rows) =>
  `${title} Last modified: 01 Aug 2024\n\nYear  Age  Female  Male  Total\n${rows.map(([year, age, each]) => `${year}  ${age}  ${each}  ${each}  ${2 * each}\n`).join('')}`;

describe("the UN's files", () => {
  test('indicators are in thousands, end with 2100, and open on the last estimate', async () => {
    const { data, table } = await open([caseFile('wpp-indicators.csv')]);
    expect(data.catalog).toMatchObject({
      years: [2023, 2100],
      openingYear: 2023,
      projectedFrom: 2024,
      kind: 'estimated',
    });
    expect(await at(data, 'JPN', 2023)).toMatchObject({ deaths: 1_200_500, population: 1e8, rate: 1200.5 });
    expect(table.columns.map(({ name }) => name)).toContain('TPopulation1July');
  });

  test('a region is not its namesake, and is read once', async () => {
    const { data } = await open([caseFile('un-repeated-regions.csv')]);
    expect(kinds(data)).toEqual({ FSM: 'country', M49_057: 'group', M49_419: 'group' });
    expect([(await at(data, 'FSM', 2023)).deaths, (await at(data, 'M49_419', 2023)).deaths]).toEqual([
      900, 4e6,
    ]);
  });

  const H = 'LocID,Location,Variant,Time,AgeGrpStart,AgeGrpSpan';
  test('deaths meet population, other variants are passed over, and rounding may leave more deaths than people', async () => {
    const rows = (counts) =>
      ['900,World', '1503,Rich', '5555,Rich']
        .flatMap((place) => [
          `${place},Medium,2023,0,80,${counts[0]}`,
          `${place},Medium,2023,80,-1,${counts[1]}`,
          `${place},High,2023,0,80,9`,
        ])
        .join('\n');
    const { data, table } = await open(
      written({
        'd.csv': `${H},DeathTotal\n${rows([0.018, 0.012])}\n`,
        'p.csv': `${H},PopTotal\n${rows([2.989, 0.011])}\n900,World,Medium,2050,0,80,5\n604,Peru,Medium,2023,0,80,5\n`,
      }),
    );
    expect(data.catalog.places.map(({ code, name }) => `${code} ${name}`)).toEqual([
      'UN_1503 Rich',
      'UN_5555 Rich (5555)',
      'WORLD World',
    ]);
    expect([data.catalog.years, data.catalog.projectedFrom, table.rowCount]).toEqual([[2023], undefined, 6]);
    expect(await at(data, 'WORLD', 2023)).toMatchObject({ deaths: 30, population: 3000, rate: 1000 });
  });

  test.each([
    ['Location,Time,AgeGrp,DeathTotal\nPeru,2023,0+,1.5\n', {}],
    ['ISO3_code,Time,Deaths\nPER,2023,1.5\n', {}],
    ['loc_id,location,variant,time,deaths\n604,Peru,Medium,2023,1.5\n', {}],
    ['Location,Time,DeathMale\nPeru,2023,1.5\n', { columns: { deaths: 'DeathMale', age: '', sex: '' } }],
  ])('%j is in thousands', async (content, mapping) =>
    expect((await at((await made(content, mapping)).data, 'PER', 2023)).deaths).toBe(1500),
  );

  test.each([
    ['t.csv', 'Location,Time,DeathTotal\nPeru,2023,1.5\n', 'lacks "AgeGrp"'],
    ['WPP2022_Indicators.csv', 'LocID,Location,Time,Deaths\n604,Peru,2023,180.5\n', 'that of 2022'],
    ['t.csv', 'Location,Time,PopTotal\nPeru,2023,1.5\n', 'a population and no deaths'],
  ])('%s with %j stays a plain table', async (name, content, problem) =>
    expect(await open(written({ [name]: content }))).toMatchObject({
      data: undefined,
      problem: expect.stringContaining(problem),
    }),
  );

  test('fractions under too few of its columns are not taken as persons', () =>
    expect(
      made('Location,Time,Deaths\nPeru,2023,180.5\n', { columns: { age: '', sex: '' } }),
    ).rejects.toThrow('--counts-in'));
});

describe('Our World in Data', () => {
  test('marks projections, and the World is no country', async () => {
    const { data } = await open([caseFile('empty-future.csv')]);
    expect(data.catalog).toMatchObject({ openingYear: 2023, projectedFrom: 2100, kind: 'estimated' });
    expect(kinds(data)).toEqual({ JPN: 'country', PER: 'country', WORLD: 'group' });
    expect((await at(data, 'PER', 2100)).deaths).toBe(400_000);
  });

  test('keeps the cause and the standardizing of a series', async () => {
    const { data } = await open([caseFile('standardized-cancer.csv')]);
    expect(data.catalog).toMatchObject({ causes: ['Cancer'], figures: ['standardized'] });
    expect(await at(data, 'JPN', 2021)).toMatchObject({ standardized: 90.5, rate: null, population: null });
  });

  const series = (name) => made(`Entity,Code,Year,"${name}"\nPeru,PER,2020,7\n`);
  test.each([
    ['deaths__sex_female__age_all__variant_estimates', { deaths: 7, gender: 'Female' }],
    ['Death rate - Sex: all - Age: all - Variant: estimates', { rate: 700 }],
    ['Deaths - Malaria - Sex: Both - Age: Age-standardized (Rate)', { standardized: 7, cause: 'Malaria' }],
    [
      'Deaths that are from malaria per 100,000 people, in both sexes aged all ages',
      { rate: 7, cause: 'Malaria' },
    ],
    ['Number of deaths', { deaths: 7, cause: 'All causes' }],
  ])('reads %s', async (name, expected) =>
    expect(await at((await series(name)).data, 'PER', 2020, { sex: expected.gender })).toMatchObject(
      expected,
    ),
  );

  test.each([
    'Life expectancy - Sex: all - Age: 0 - Variant: estimates',
    'Excess deaths',
    'Child deaths',
    'Share of deaths from cancer',
    'Maternal deaths per 100,000 live births',
    'Deaths from malaria among children',
    'Death rate',
  ])('%s stays a plain table', async (name) => expect((await series(name)).data).toBeUndefined());
});

describe('Eurostat', () => {
  test('SDMX-CSV needs no flags', async () => {
    const { data } = await open([caseFile('eurostat-sdmx.csv')]);
    expect([
      (await at(data, 'AUT', 2023)).deaths,
      (await at(data, 'AUT', 2023, { age: '2+' })).deaths,
    ]).toEqual([1065, 1000]);
    expect(data.catalog.kind).toBe('counted');
  });

  test.each([
    'A:Annual,NR:Number,T:Total,Y5-9:From 5 to 9 years,EL:Greece',
    'Annual,Number,Total,From 5 to 9 years,Greece',
  ])('reads the labels %s', async (keys) => {
    const { data } = await made(
      `DATAFLOW,freq,unit,sex,age,geo,TIME_PERIOD,OBS_VALUE\nESTAT:DEMO_MAGEC(1.0),${keys},2023,7\n`,
    );
    expect((await at(data, 'GRC', 2023, { age: '5-9' })).deaths).toBe(7);
  });

  test.each([{ measure: 'deaths' }, { columns: { deaths: 'OBS_VALUE' } }])(
    'a population is not deaths with %j',
    (mapping) =>
      expect(open([caseFile('population-not-deaths.csv')], mapping)).rejects.toThrow(
        '"Population by age group"',
      ),
  );

  const TSV = {
    'd.tsv': `freq,unit,sex,age,geo\\TIME_PERIOD\t2020 \t2021 \t2022 \n${['EL', 'FX', 'EU27_2020'].map((geo) => `A,NR,T,Y_LT1,${geo}\t1 \t1 \t: \nA,NR,T,Y1,${geo}\t2 p\t: \t: \nA,NR,T,Y_OPEN,${geo}\t30 \t32 \t: \n`).join('')}`,
    'p.tsv':
      'freq,unit,age,sex,geo\\TIME_PERIOD\t2020 \t2021 \t2022 \nA,NR,Y_LT1,T,EL\t100 \t100 \t100 \nA,NR,Y1,T,EL\t100 \t100 \t100 \nA,NR,Y_OPEN,T,EL\t900 \t1100 \t1900 \n',
  };

  test('TSV asks for its measure', async () =>
    expect((await made(TSV['d.tsv'])).problem).toContain('--measure'));

  test('the open age starts where the other ages of its year stop', async () => {
    const { data } = await open(written(TSV), { measure: 'deaths', measures: { 'p.tsv': 'population' } });
    expect(data.catalog.years).toEqual([2020, 2021]);
    expect(kinds(data)).toEqual({ GRC: 'country', FX: 'part', EU27_2020: 'group' });
    expect(await at(data, 'GRC', 2020, { age: '2+' })).toMatchObject({ deaths: 30, population: 1000 });
    expect(await at(data, 'GRC', 2021, { age: '1+' })).toMatchObject({ deaths: 32, population: 1600 });
  });
});

describe('deaths and population in separate files', () => {
  const PEOPLE = hmdFile('Peru, Population size (abridged)', [
    ...[
      ['1958', 100],
      ['1959-', 200],
      ['1959+', 1000],
      ['1960', 2000],
    ].flatMap(([year, each]) => [
      [year, 0, each],
      [year, '1+', 4 * each],
    ]),
  ]);

  test("a national database's title is enough", async () =>
    expect((await at((await open([caseFile('hmd-short-title.txt')])).data, 'JPN', 2023)).deaths).toBe(
      16_300,
    ));

  test('1 January is averaged within one territory', async () => {
    const deaths = hmdFile(
      'Peru, Deaths (period 1x1),',
      [1958, 1959].flatMap((year) => [
        [year, 0, 3],
        [year, '1+', 6],
      ]),
    );
    const { data } = await open(written({ 'd.txt': deaths, 'p.txt': PEOPLE }));
    expect(data.catalog.years).toEqual([1958, 1959]);
    expect(await at(data, 'PER', 1958, { age: '0', sex: 'Male' })).toMatchObject({
      population: 150,
      rate: 2000,
    });
    expect(await at(data, 'PER', 1959)).toMatchObject({ deaths: 18, population: 15_000 });
  });

  test('a tidy table takes the population of another layout, for each cause and its own ages', async () => {
    const deaths =
      'country,year,age,sex,cause,deaths\nPeru,1959,All,Both,Malaria,30\nPeru,1960,All,Both,Malaria,30\n';
    const { data, source } = await open(written({ 'p.txt': PEOPLE, 'd.csv': deaths }));
    expect([data.catalog.causes, source]).toEqual([['Malaria'], 'd.csv; Human Mortality Database']);
    expect([(await at(data, 'PER', 1959)).rate, (await at(data, 'PER', 1960)).rate]).toEqual([200, null]);
  });

  test('a population given twice is refused', () =>
    expect(
      open(
        written({ 'd.txt': hmdFile('Peru, Deaths (1x1)', [[1958, 0, 1]]), 'p.txt': PEOPLE, 'q.txt': PEOPLE }),
      ),
    ).rejects.toThrow(/q.txt, line 4: a second row for PER, 1958, 0, Female. The first is in p.txt, line 4/));

  test('a table with rates of its own stays apart from a population', async () => {
    const files = written({
      'd.csv': 'country,year,age,sex,deaths,rate per 100000\nPeru,1959,All,Both,5,700\n',
      'p.txt': PEOPLE,
    });
    const datasets = await loadDatasets(sourceFiles(files), { workers });
    expect(datasets.map(({ layout }) => layout)).toEqual(['Tidy table', undefined]);
  });

  test('exposures that were stored as one data set stay one', async () => {
    const exposure = (place) => hmdFile(`${place}, Exposure to risk (period 1x1),`, [[1958, '0+', 5]]);
    const files = sourceFiles(written({ 'a.txt': exposure('Peru'), 'b.txt': exposure('Chad') }));
    expect(
      (await prepare(files, {}, { workers }, 'stored as one')).map(({ table }) => table.rowCount),
    ).toEqual([6]);
  });
});

test('an older import has the kind of its layout', () =>
  expect(
    ['GBD Results', 'Human Mortality Database', 'Tidy table'].map(
      (layout) => withFacts({ layout }).facts.kind,
    ),
  ).toEqual(['estimated', 'counted', undefined]));

describeWith('real data', "publishers' own totals", () => {
  const expectancy = async (data, place, year, sex) =>
    (await at(data, place, year, { sex, measure: 'life_expectancy' })).life_expectancy;

  test('South Africa', async () => {
    const { data } = await real(['wpp/deaths-south-africa.csv', 'wpp/population-south-africa.csv']);
    expect((await at(data, 'ZAF', 2023)).deaths).toBe(584_018);
    expect(await expectancy(data, 'ZAF', 2023, 'Both')).toBeCloseTo(66.14, 1);
    expect(await expectancy(data, 'ZAF', 2023, 'Male')).toBeCloseTo(62.61, 1);
  });

  test("the UN's life tables", async () => {
    const { data } = await real(['wpp/life-table-abridged.csv.gz']);
    for (const [place, years] of Object.entries({ WORLD: 73.17, JPN: 84.71, NGA: 54.46 }))
      expect.soft(await expectancy(data, place, 2023, 'Both'), place).toBeCloseTo(years, 1);
  });

  test("the UN's indicators", async () => {
    const { data } = await real(['wpp/indicators-excerpt.csv']);
    expect([(await at(data, 'WLF', 2023)).deaths, data.catalog.years.at(-1)]).toEqual([88, 2100]);
  });

  test('Our World in Data', async () => {
    const { data } = await real(['owid/deaths-by-age.csv', 'owid/population-by-age.csv']);
    expect(await at(data, 'JPN', 2023)).toMatchObject({ deaths: 1_524_431, population: 124_370_947 });
    expect((await at(data, 'WORLD', 2023)).deaths).toBe(61_651_608);
    expect(kinds(data)).toMatchObject({ XKX: 'country', M49_002: 'group', 'Low-income countries': 'group' });
    expect((await real(['owid/deaths-with-projections.csv'])).data.catalog).toMatchObject({
      openingYear: 2023,
      projectedFrom: 2024,
    });
    expect((await real(['exports/owid-life-expectancy.csv'])).data).toBeUndefined();
  });

  test('Eurostat', async () => {
    const { data } = await real(['eurostat/demo_magec-excerpt.tsv', 'eurostat/demo_pjan-excerpt.tsv'], {
      measures: { 'demo_magec-excerpt.tsv': 'deaths', 'demo_pjan-excerpt.tsv': 'population' },
    });
    expect(await at(data, 'AUT', 2020, { sex: 'Female' })).toMatchObject({
      deaths: 46_227,
      population: (4_522_292 + 4_535_712) / 2,
    });
    expect((await real(['eurostat/demo_pjangroup-cut.csv'])).problem).toContain('a population and no deaths');
    expect((await real(['exports/eurostat-demo_mlexpec.tsv'], { measure: 'deaths' })).problem).toContain(
      '"YR"',
    );
    const withLabels = await open([
      caseFile('eurostat-sdmx.csv'),
      realFile('eurostat/demo_pjangroup-cut.csv'),
    ]);
    expect((await at(withLabels.data, 'AUT', 2023)).population).toBeGreaterThan(9e6);
  });

  test("Norway's deaths with its population", async () => {
    const { data } = await real(['hmd/norway-Deaths_1x1.txt', 'hmd/norway-Population.txt']);
    const total = (year) =>
      readFileSync(realFile('hmd/norway-Population.txt'), 'utf8')
        .split('\n')
        .map((line) => line.trim().split(/\s+/))
        .filter(([own]) => own === String(year))
        .reduce((sum, fields) => sum + Number(fields[4]), 0);
    expect(data.catalog.years.at(-1)).toBe(2023);
    expect((await at(data, 'NOR', 2023)).population).toBeCloseTo((total(2023) + total(2024)) / 2);
  });

  test("GBD's standardized rates", async () => {
    const { data } = await real(['causes/gbd-2019-england.csv']);
    expect(data.catalog.kind).toBe('estimated');
    expect(await at(data, 'England', 2019, { measure: 'standardized_rate' })).toMatchObject({
      standardized_rate: expect.closeTo(455.04),
      rate: null,
    });
  });
});
