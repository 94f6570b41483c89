import { readFileSync } from 'node:fs';
import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { flags } from '../support/flags.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';

const sample = (name) => readFileSync(new URL(`../cases/${name}`, import.meta.url), 'utf8');

/** Each answer must be one that the first message offers, and together they must settle the table. */
async function answered(path, answers) {
  const { problem } = await open([path]);
  for (const answer of answers.split(/ (?=--)/)) {
    const [, flag, value] = /^(--column \w+=|--\S+ )(.*)$/.exec(answer);
    const offered = flag === '--measure ' ? `[\\w|]*${value}` : value ? '(NAME|N|2020)' : ' ';
    expect(problem).toMatch(new RegExp(flag + offered));
  }
  return open([path], flags(answers));
}

const cellsOf = async ({ cell }, year, ...choices) =>
  Promise.all(choices.map((choice) => cell(choice, year)));
const H = 'country,year,age,sex';

describe('following the advice', () => {
  test.each([
    ['years across', sample('years-across.csv'), '--measure deaths', 2023, { deaths: 81_160 }],
    [
      'ages across',
      'country,year,0,1-49,50+,Unknown\nPeru,2020,1,2,4,8\n',
      '--measure deaths',
      2020,
      { deaths: 15 },
    ],
    [
      'starts of ages across',
      'country,year,0,5,10,15+\nPeru,2020,1,2,4,8\n',
      '--measure deaths',
      2020,
      { deaths: 15 },
    ],
    [
      'sexes across',
      'Jahr,Alter,Männer,Frauen\n2020,0-49,1,2\n2020,50+,4,8\n',
      '--measure deaths',
      2020,
      { deaths: 15 },
    ],
    [
      'sexes above years',
      ',Males,,Females,\ncountry,2019,2020,2019,2020\nPeru,1,2,4,8\nChad,1,2,4,8\n',
      '--measure deaths',
      2020,
      { deaths: 10 },
    ],
    [
      'a column of values',
      `${H},value\nPeru,2020,All,Both,7\n`,
      '--measure rate --rate-per 1000',
      2020,
      { rate: 700 },
    ],
    [
      'causes that only the user knows',
      'Jahr,Geschlecht,Krebs,Unfall,Insgesamt\n2020,männlich,1,2,4\n2020,weiblich,1,2,8\n',
      '--measure deaths',
      2020,
      { deaths: 12, cause: 'All causes' },
    ],
    [
      'rivals, an unknown name and a unit, all at once',
      'country,location,year,kön,rate\nPeru,x,2020,Both,7\n',
      '--column place=country --rate-per 1000',
      2020,
      { rate: 700 },
    ],
    [
      'a rate under another name',
      `${H},quote\nPeru,2020,All,Both,7\n`,
      '--column rate=quote --rate-per 1000',
      2020,
      { rate: 700 },
    ],
    ['no year', 'age,sex,deaths\nAll,Both,5\n', '--column year=2017', 2017, { deaths: 5 }],
  ])('%s', async (_, content, answers, year, expected) => {
    const { cell } = await answered(scratchFile('t.csv', content), answers);
    expect(await cell({}, year)).toMatchObject(expected);
  });

  test.each([
    [sample('survivors-not-deaths.csv'), '"Survivors (lx)"'],
    ['country,year,life_expectancy\nPeru,2020,70\n', '"life_expectancy"'],
    ['name,colour\nAda,red\nBo,blue\n', 'no column of numbers'],
  ])('%j gets none', async (content, reason) => {
    const { problem } = await made(content);
    expect(problem).toContain(reason);
    expect(problem).not.toContain('--');
  });

  test('one sex under an unknown name is not taken as both', async () => {
    const { data } = await made(
      'country,age,xb,2020\nPeru,All,men,5\nChad,All,men,6\n',
      flags('--measure deaths'),
    );
    expect(data.catalog.genders).toEqual(['Male']);
  });

  test('offers only the measures that the file allows', async () => {
    const { problem } = await made('Population by sex\ncountry,sex,2020,2021\nPeru,M,5,6\nPeru,F,5,6\n');
    expect(problem).toContain('--measure population.');
  });
});

describe('with no flags', () => {
  test.each([
    [sample('age-phrases.csv'), 2023, { deaths: 1070 }],
    [sample('wonder-no-population.txt'), 2020, { deaths: 32, rate: null }],
    [sample('wonder-no-population.txt'), 2019, { deaths: 30, rate: 2000 }],
    [
      'country,year,deaths_male,deaths_female,pop_male,pop_female\nPeru,2020,10,20,1000,2000\n',
      2020,
      { deaths: 30, rate: 1000 },
    ],
    ['country,year,sex,deaths_0_49,deaths_50+\nPeru,2020,Both,1,2\n', 2020, { deaths: 3 }],
    [
      'Pays;Année;Âge;Sexe;Décès\nFrance;2020;Moins de 65 ans;Hommes;1\nFrance;2020;65 ans ou plus;Hommes;2\nFrance;2020;Tous âges;Femmes;4\nFrance;2020;Tous âges;Inconnu;8\n',
      2020,
      { deaths: 15 },
    ],
    [
      'Provincia,Año,Edad,Sexo,Causa de muerte,Defunciones\nSoria,2020,De 0 a 84 años,Ambos sexos,Todas las causas,1\nSoria,2020,Más de 85 años,Ambos sexos,Todas las causas,2\n',
      2020,
      { deaths: 3, cause: 'All causes' },
    ],
  ])('%j in %i', async (content, year, expected) =>
    expect(await (await made(content)).cell({}, year)).toMatchObject(expected),
  );

  test('causes across share one population', async () => {
    const loaded = await made(`${H},Cancer deaths,Stroke deaths,Population\nPeru,2020,All,Both,10,20,1000\n`);
    expect(await cellsOf(loaded, 2020, { cause: 'Cancer' }, { cause: 'Stroke' })).toMatchObject([
      { deaths: 10, rate: 1000 },
      { deaths: 20, rate: 2000 },
    ]);
  });

  test('a note that wraps stays a note', async () => {
    const { reports, figures } = await made(sample('wonder-wrapped-note.txt'));
    expect(reports[0].skipped.count).toBe(0);
    expect((await figures('/oneAnalysis'))[0].subtitle).toContain('Race: Asian');
    const quotedNote = await made(
      `${H},deaths\nPeru,2020,All,M,1\nPeru,2020,All,F,2\n___\n"One note,\n\non three lines"\nSource: x\n`,
    );
    expect(quotedNote.reports[0]).toMatchObject({ rowCount: 2, skipped: { count: 0 } });
  });

  test.each(['', '--column rate=Age-adjusted Death Rate'])(
    'nothing is derived from a standardized rate %s',
    async (given) => {
      const loaded = await made(sample('age-adjusted.csv'), flags(given));
      expect(loaded.data.catalog.figures).toEqual(['deaths', 'standardized']);
      expect(await cellsOf(loaded, 2017, { gender: 'Male' }, { gender: 'Both' })).toMatchObject([
        { standardized: 1000, population: null, rate: null },
        { deaths: 120_000, population: null, rate: null },
      ]);
    },
  );
});

test.each([
  [sample('survivors-not-deaths.csv'), '--column deaths=VALUE --column year=REF_DATE', '"Survivors (lx)"'],
  [sample('survivors-not-deaths.csv'), '--measure deaths', '"Survivors (lx)"'],
  [
    `STRUCTURE_NAME,${H},OBS_VALUE\nPopulation by age group,Peru,2020,All,T,9\n`,
    '--column deaths=OBS_VALUE',
    '"Population by age group"',
  ],
  [`${H},lx\nPeru,2020,0,T,100000\n`, '--column deaths=lx', '"lx"'],
  [
    `${H},series,value\nPeru,2020,All,M,Deaths,5\nPeru,2020,All,F,Births,9\n`,
    '--measure deaths',
    'Keep only the rows of deaths',
  ],
  ['country,year,0-4,5-79,80+\nPeru,2020,5,6,120\n', '--measure rate', '--rate-per'],
])('%j is refused with %s', (content, given, message) =>
  expect(made(content, flags(given))).rejects.toThrow(message),
);

test.each([
  ['5,1000', '', 'counted'],
  ['5.5,1000', '', 'unknown'],
  ['5,1000', '--figures estimated', 'estimated'],
  ['5,1000', '--counts-in 1000', 'unknown'],
])('deaths and population of %s with "%s" are %s', async (figures, given, kind) => {
  const { data } = await made(`${H},deaths,population\nPeru,2020,All,Both,${figures}\n`, flags(given));
  expect(data.catalog.kind).toBe(kind);
});

test('--counts-in leaves a column its own unit', async () => {
  const { cell } = await made(
    `${H},deaths,population (millions)\nPeru,2020,All,Both,1.5,0.2\n`,
    flags('--counts-in 1000'),
  );
  expect(await cell({}, 2020)).toMatchObject({ deaths: 1500, population: 200_000 });
});

test('--measure can differ for each file', async () => {
  const paths = [
    scratchFile('d.csv', 'country,2020\nPeru,5\nChad,5\n'),
    scratchFile('p.csv', 'country,2020\nPeru,1000\nChad,1000\n'),
  ];
  const { cell, data } = await open(paths, flags(`--measure deaths --measure ${paths[1]}=population`));
  expect(await cell({}, 2020)).toMatchObject({ deaths: 5, rate: 500 });
  expect(data.catalog.kind).toBe('counted');
  expect(() => flags('--measure births')).toThrow('deaths, rate or population');
});

test('a population of 1 January joins deaths as the mean of two years, and alone is a plain table', async () => {
  const people = scratchFile(
    'p.csv',
    `Population on 1 January\n${H},population\nPeru,2020,All,Both,900\nPeru,2021,All,Both,1100\n`,
  );
  const { cell } = await open([scratchFile('d.csv', `${H},deaths\nPeru,2020,All,Both,5\n`), people]);
  expect(await cell({}, 2020)).toMatchObject({ population: 1000, rate: 500 });
  expect((await open([people])).problem).toContain('a population and no deaths');
});

test('a crude and a standardized rate each keep their unit', async () => {
  const { cell } = await made(`${H},rate per 1000,age-adjusted rate per 10000\nPeru,2020,All,Both,7,60\n`);
  expect(await cell({}, 2020)).toMatchObject({ rate: 700, standardized: 600 });
});

describe('periods', () => {
  const table = (unit, years) =>
    `${H},${unit},deaths,population\n${Object.entries(years)
      .flatMap(([year, periods]) => periods.map((period) => `Peru,${year},All,Both,${period},10,1000\n`))
      .join('')}`;
  const months = 'janv. février mars avril mai juin juillet août sept. oct. nov. déc.'.split(' ');

  test.each([
    ['quarter', { 2019: ['Q1', 'Q2', 'Q3', 'Q4'], 2020: ['Q1', 'Q2', 'Q4'] }, 40],
    ['quarter', { 2019: [1, 2, 'Total'], 2020: [1] }, 10],
    ['mois', { 2019: months, 2020: months.slice(1) }, 120],
    ['week', { 2019: [...range(1, 53), 99], 2020: range(1, 53) }, 530],
  ])('by %s add up only to whole years', async (unit, years, deaths) => {
    const { cell } = await made(table(unit, years));
    expect(await cell({}, 2019)).toMatchObject({
      deaths,
      // The 52 weeks of 2019 are 364 days.
      population: expect.closeTo(unit === 'week' ? (1000 * 364) / 365.25 : 1000, 6),
    });
    expect((await cell({}, 2020))?.deaths ?? null).toBeNull();
  });

  test('are refused when repeated or unreadable', async () => {
    await expect(made(table('quarter', { 2019: [1, 2, 2] }))).rejects.toThrow('line 4: a second row');
    await expect(made(table('quarter', { 2019: [1, 5] }))).rejects.toThrow('holds "5", but needs a quarter');
  });
});

describeWith('real data', 'tables of other publishers', () => {
  test('Destatis has years across, and columns without names', async () => {
    const loaded = await answered(realFile('national/destatis-deaths.csv'), '--measure deaths');
    expect(loaded.reports[0].skipped.count).toBe(0);
    expect(await cellsOf(loaded, 2018, {}, { gender: 'Male', age_group: '<1' })).toMatchObject([
      { deaths: 954_874 },
      { deaths: 1399 },
    ]);
  });

  test("the ONS's life table has sexes above its columns", async () => {
    const path = realFile('national/ons-life-tables.xlsx');
    const { cell, data } = await answered(path, '--column year=2018');
    expect(data.catalog.figures).toEqual(['rate']);
    // Infant mortality in the United Kingdom fell from about 13 to about 4 per 1,000 over the sheets' years.
    expect((await cell({ gender: 'Male', age_group: '<1' }, 2018)).rate).toSatisfy(
      (rate) => rate > 400 && rate < 1400,
    );
  });

  test('NCHS has counts beside age-adjusted rates', async () => {
    const { cell, data } = await open([realFile('causes/nchs-leading-causes.csv')]);
    const { code } = data.catalog.places.find(({ name }) => name === 'United States');
    expect(await cell({ country_code: code }, 2017)).toMatchObject({
      deaths: 2_813_503,
      standardized: 731.9,
      population: null,
    });
  });

  test('US deaths by age need one race', async () => {
    const path = realFile('national/us-deaths-by-age.csv');
    expect((await open([path])).problem).toContain('"race"');
    const kept = readFileSync(path, 'utf8').replace(/^.*"(white|black)".*\n/gm, '');
    const { cell } = await answered(scratchFile('t.csv', kept), '--column deaths=total_d');
    expect(await cell({ age_group: '0-4' }, 1979)).toMatchObject({ deaths: 53_773, population: 16_062_882 });
  });

  test("the World Mortality Dataset's weeks add up", async () => {
    // Fiji has rows for a year 0, which are refused.
    const dated = readFileSync(realFile('weekly/world_mortality.csv'), 'utf8').replace(
      /^FJI,Fiji,0,.*\n/gm,
      '',
    );
    const { cell } = await made(dated);
    expect((await cell({ country_code: 'USA' }, 2020)).deaths).toBeCloseTo(3_433_842, 0);
  });

  test.each([
    'national/statcan-survivors.csv',
    'exports/world-bank-life-expectancy.csv',
    'census/age_specific_fertility_rates.csv',
    'census/birth_death_growth_rates.csv',
    'census/mortality_life_expectancy.csv',
    'covid/covid19.csv',
  ])('%s stays a plain table', async (name) => {
    const { data, problem } = await open([realFile(name)]);
    expect(data).toBeUndefined();
    expect(problem).not.toContain('--measure');
  });
});
