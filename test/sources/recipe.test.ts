import { cross, range, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseRecipe } from '../../src/sources/recipe/schema.ts';
import { flags } from '../support/flags.ts';
import { made, open } from '../support/mortality.ts';
import { scratchFile } from '../support/scratch.ts';

const csv = (header, rows) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;
const firstRow = async ({ figures }, params) => (await figures('/oneAnalysis', params))[0].rows[0];

test('a counted table gives the totals that adding up its rows does', async () => {
  const keys = cross(
    ['Ashby', 'Bexley'],
    ['0-64', '65+'],
    ['Female', 'Male'],
    ['a', 'b', 'c'],
    ['home', 'ward'],
  );
  const counts = fc.array(fc.nat(3), { minLength: keys.length, maxLength: keys.length });
  await fc.assert(
    fc.asyncProperty(counts, async (deaths) => {
      const rows = keys.map((key, at) => [2020, ...key, deaths[at]]).filter((row) => row.at(-1) > 0);
      fc.pre([1, 2, 3, 4].every((at) => new Set(rows.map((row) => row[at])).size === (at === 4 ? 3 : 2)));
      const set = await made(
        csv('year,place,age,sex,race,site,deaths', rows),
        flags('--group race --sum-over site --absent zero'),
      );
      for (const [place, age, sex, race] of cross(
        ['Ashby', 'Bexley'],
        ['All ages', '65+'],
        ['Both', 'Male'],
        ['All', 'b'],
      )) {
        const wanted = [place, age, sex, race];
        const own = rows.filter((row) =>
          wanted.every((value, at) => /^(All|Both)/.test(value) || row[at + 1] === value),
        );
        const row = await firstRow(set, { country_code: place, age_group: age, gender: sex, group: race });
        expect(row.deaths).toBe(sum(own, (one) => one.at(-1)));
      }
    }),
    { seed: 20, numRuns: 6 },
  );
});

describe('groups', () => {
  const table = (...rows) =>
    csv(
      'year,race,deaths,population',
      rows.map((row) => [2020, ...row]),
    );

  test("have the file's own total, where it is more than their sum", async () => {
    const set = await made(table(['Total', 12, 3000], ['a', 4, 1000], ['b', 6, 1000]), flags('--group race'));
    expect(await firstRow(set)).toMatchObject({
      group: 'All',
      deaths: 12,
      rate: 400,
      flags: expect.not.stringContaining('derived'),
    });
  });

  test('have no total where one of them is withheld, and Home says so', async () => {
    const set = await made(table(['a', 40, 1000], ['b', 'Suppressed', 1000]), flags('--group race'));
    expect((await firstRow(set)).deaths).toBeNull();
    expect((await set.build('/')).lead.text).toContain('Choose one of them.');
  });

  test('warn of a total under an unknown name', async () => {
    const { caveats } = await made(
      table(['T0', 10, 2000], ['a', 4, 1000], ['b', 6, 1000]),
      flags('--group race'),
    );
    expect(caveats.join()).toContain('"T0" has as many deaths as the others together');
  });

  test('may run across the columns', async () => {
    const set = await made(
      'year,Urban,Rural\n2020,7,4\n',
      flags('--across group:Urban..Rural --measure deaths'),
    );
    expect([(await firstRow(set)).deaths, (await firstRow(set, { group: 'Rural' })).deaths]).toEqual([11, 4]);
  });

  test("take their own people from another file, and never everyone's", async () => {
    const deaths = scratchFile('d.csv', 'year,race,deaths\n2020,a,4\n2020,b,6\n');
    const rateWith = async (people) => {
      const set = await open([deaths, scratchFile('p.csv', people)], flags('--group race'));
      return [(await firstRow(set)).rate, (await firstRow(set, { group: 'a' })).rate];
    };
    expect(await rateWith('year,race,population\n2020,a,1000\n2020,b,4000\n')).toEqual([200, 400]);
    expect(await rateWith('year,race,population\n2020,a,1000\n2020,b,4000\n2020,c,900\n')).toEqual([
      null,
      400,
    ]);
    expect(await rateWith('year,population\n2020,5000\n')).toEqual([200, null]);
  });

  test('are three at most', () =>
    expect(
      made('year,a,b,c,d,deaths\n2020,p,q,r,s,1\n', flags('--group a --group b --group c --group d')),
    ).rejects.toThrow('may have 3 groups'));
});

test('rates that are added up are total deaths over total people', async () => {
  const set = await made(
    'year,site,deaths,rate per 100000\n2020,x,10,1000\n2020,y,30,100\n',
    flags('--sum-over site'),
  );
  expect((await firstRow(set)).rate).toBeCloseTo((40 / 31_000) * 1e5, 8);
});

test('a value that is kept stands in the subtitle', async () => {
  const { figures } = await made(
    'year,site,deaths\n2020,home,10\n2020,ward,30\n',
    flags('--where site=home'),
  );
  expect((await figures('/oneAnalysis'))[0]).toMatchObject({
    subtitle: expect.stringContaining('site: home'),
    rows: [{ deaths: 10 }],
  });
});

test('only a small table has no deaths in a month for which it has no row at all', async () => {
  const months = (deaths) =>
    csv(
      'year,month,deaths',
      cross([2019, 2020], [1, 2, 12], (year, month) => [year, month, deaths]),
    );
  const totalOf = async (content, more = '') =>
    (await (await made(content, flags(`--absent zero${more}`))).cell({}, 2019)).deaths;
  expect(
    await Promise.all([totalOf(months(2)), totalOf(months(200)), totalOf(months(2), ' --where month!=2')]),
  ).toEqual([6, null, null]);
});

test('the total of two columns together is not added to its parts', async () => {
  const content =
    'year,kind,part,deaths\n2020,Total,Total,10\n2020,site,home,4\n2020,site,ward,6\n2020,shift,day,10\n';
  expect((await firstRow(await made(content, flags('--sum-over kind --sum-over part')))).deaths).toBe(10);
});

test('what every row is can be said, and is titled', async () => {
  const set = await made(
    'year,deaths\n2020,5\n',
    flags('--every place=Chile --every sex=Female --every age=65+ --every cause=Cancer'),
  );
  expect(await firstRow(set)).toMatchObject({
    country_code: 'CHL',
    gender: 'Female',
    age_group: '65+',
    deaths: 5,
  });
  expect((await set.figures('/oneAnalysis'))[0].title).toContain('Cancer');
});

test.each([
  ['year,state,COVID-19 deaths\n2020,Ohio,5\n', '--column deaths=COVID-19 deaths', 'COVID-19'],
  ['statistic,year,value\nInfant deaths,2020,5\n', '--measure deaths', 'Infant deaths'],
  ['Sexo: Fem\nAno,Obitos\n2019,4\n2020,5\n', '', 'Sexo: Fem'],
])('what confines %j is said with its figure', async (content, answers, words) => {
  const [{ title, subtitle, notes }] = await (await made(content, flags(answers))).figures('/oneAnalysis');
  expect([title, subtitle, ...notes].join()).toContain(words);
});

test.each([
  ['place,2020-01-05,2020-01-12\nA,1,2\nB,3,4\n', [1, 2]],
  ['place,20200126,20200202,20200209\nA,1,2,3\nB,3,4,5\n', [1, 2, 3]],
  ['date,value\n2020M01D01,7\n2020M02D01,8\n', [7, 8]],
  ['week,value\nKALW-202001,7\nKALW-202002,8\n', [7, 8]],
])('the periods of %j are read', async (content, deaths) => {
  const { data } = await made(content, flags('--measure deaths'));
  expect([...(await data.deathsByPeriod({ gender: 'Both', age_group: 'All ages' }))[0].deaths]).toEqual(
    deaths,
  );
});

test("the UN's older files are estimates in thousands, for five years each", async () => {
  const rows = ['2010-2015,700.5', '2015-2020,800.5'].map((row) => [`604,Peru,2,Medium,${row}`]);
  const { cell, data } = await made(csv('LocID,Location,VarID,Variant,Time,Deaths', rows));
  expect([await cell({}, 2019), data.catalog.spans[2019]]).toMatchObject([
    { deaths: 800_500, figure_kind: 'estimated' },
    2015,
  ]);
});

test.each([
  ['year,Jan,Feb,Mar\n2020,1,about 2,3\n', 'line 2: the column "Feb" holds "about 2"'],
  ['date,value\n20200105,1\n,2\n20200119,3\n', 'line 3: the column "date" is empty'],
])('a bad cell among the periods of %j is named', async (content, message) => {
  const said = await made(content, flags('--measure deaths')).then(
    ({ problem }) => problem,
    (error) => error.message,
  );
  expect(said).toContain(message);
});

test('periods that share an end stop before it', async () => {
  const { data } = await made('period,deaths\n1950-1955,50\n1955-1960,60\n');
  expect(data.catalog.spans).toEqual({ 1954: 1950, 1959: 1955 });
});

test('a few repeated rows leave their cell missing, and many are refused', async () => {
  const years = (count) => csv('year,deaths', [...range(count).map((at) => [1900 + at, 5]), [1901, 7]]);
  const { cell, caveats } = await made(years(120));
  expect([(await cell({}, 1900)).deaths, (await cell({}, 1901)).deaths]).toEqual([5, null]);
  expect(caveats.join()).toContain('Line 122 repeats 3');
  expect((await made(years(5))).problem).toMatch(/line 7: a second row.*--duplicates missing/);
  expect(
    (await (await made(years(5), flags('--duplicates missing --absent zero'))).cell({}, 1901)).deaths,
  ).toBeNull();
});

test("a cause has no deaths at the ages that GBD's file leaves out", async () => {
  const rows = [
    ['All causes', '0-14', 50],
    ['All causes', '15+', 900],
    ['Lung cancer', '15+', 40],
  ];
  const set = await made(
    csv(
      'cause,age,val,measure,metric,location,sex,year',
      rows.map((row) => [...row, 'Deaths,Number,Peru,Both,2020']),
    ),
  );
  expect(await firstRow(set, { cause: 'Lung cancer' })).toMatchObject({ age_group: 'All ages', deaths: 40 });
});

test.each([
  ['--group nope', 'no column "nope" to make a group'],
  ['--where race=c', 'no row has "race=c"'],
  ['--group race --sum-over race', 'given two uses'],
  ['--across month:Jan..Dec', 'there is no "Jan..Dec"'],
  ['--across age:race..race --column deaths=deaths', 'cannot be in both'],
])('%s is refused', (answers, message) =>
  expect(made('year,race,deaths\n2020,a,1\n2020,b,2\n', flags(answers))).rejects.toThrow(message),
);

test.each([
  [
    { version: 1, files: [{ path: 'a.csv', colums: {} }] },
    'no key "colums" in files[0]. Did you mean "columns"?',
  ],
  [
    { version: 1, files: [{ path: 'a.csv', columns: { deahts: 'n' } }] },
    'no key "deahts" in files[0].columns',
  ],
  [{ version: 1, fiels: [] }, 'no key "fiels"'],
  [{ version: 1, absent: 'nil', files: [{ path: 'a.csv' }] }, 'r.json: absent: '],
  [{ version: 2, files: [] }, 'needs a later Graunt'],
])('the recipe %j is refused', (recipe, message) =>
  expect(() => parseRecipe(JSON.stringify(recipe), 'r.json')).toThrow(message),
);
