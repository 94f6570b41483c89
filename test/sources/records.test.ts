import { range, rollups, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sourceFiles } from '../../src/datasets/inputs.ts';
import { loadDatasets } from '../../src/datasets/load.ts';
import { packagePath } from '../../src/paths.ts';
import { readPartialDate } from '../../src/sources/records/dates.ts';
import { addedUp } from '../../src/table/add-up.ts';
import { tableFromRows } from '../../src/table/build.ts';
import { rowsOf } from '../../src/table/read.ts';
import { flags } from '../support/flags.ts';
import { open } from '../support/mortality.ts';
import { testPool } from '../support/pool.ts';
import { scratchFile } from '../support/scratch.ts';

const csv = (header, rows) => `${header}\n${rows.map((row) => `${[row].flat().join()}\n`).join('')}`;
const counted = (files, more = '') =>
  open(
    [files].flat().map((content, at) => scratchFile(at ? `people${at}.csv` : 'deaths.csv', content)),
    flags(`--records --min-count 1 ${more}`.trim()),
  );
const day = (start, days) => new Date(Date.parse(start) + days * 86_400_000).toISOString().slice(0, 10);
const deathsIn = async (set, year, params) => (await set.cell(params, year))?.deaths;
const byCause = async (set, params) =>
  Object.fromEntries(
    (await set.figures('/causes', params))[0].rows.map(({ cause, deaths }) => [cause, deaths]),
  );

test('three records give their ages and chapters', async () => {
  const set = await open([packagePath('test/cases/records.csv')], flags('--records --min-count 1'));
  const atAges = ['All ages', '70-74', '75-79', '80-84'].map((age_group) =>
    deathsIn(set, 2022, { age_group }),
  );
  expect(await Promise.all(atAges)).toEqual([3, 1, 0, 2]);
  expect(await byCause(set)).toEqual({ 'Circulatory diseases': 2, 'Cancers and other neoplasms': 1 });
});

test('records are a plain table unless the user says what they are', async () => {
  const set = await open([packagePath('test/cases/records.csv')]);
  expect([set.layout, set.exposesRecords, set.table.rowCount]).toEqual([undefined, true, 3]);
});

test.each([
  ['2022-03-05', 20220305],
  ['2022-03-05T23:30:00-05:00', 20220305],
  ['5 March 2022', 20220305],
  ['05/03/2022', 20220305],
  ['20220305', 20220305],
  ['05032022', 20220305],
  ['2022-03', 20220300],
  ['2022-03-XX', 20220300],
  ['00.03.2022', 20220300],
  ['03/2022', 20220300],
  ['2022-02-30', 20220200],
  ['2022-99-99', 20220000],
  ['2022', 20220000],
  ['9999-99-99', 0],
  ['soon', 0],
])('the date %s is %d', (text, date) => expect(readPartialDate(text, 'dmy')).toBe(date));

test.each([
  ['the day before a birthday', '1942-06-02', '75-79'],
  ['a birthday', '1942-06-01', '80-84'],
  ['a year that allows only one group', '1940', '80-84'],
  ['a year that allows two', '1942', undefined],
  ['a month that settles it', '1942-07', '75-79'],
  ['a birth after the death', '2022-06-02', undefined],
  ['a death on the day of birth', '2022-06-01', '0'],
  ['a short year of the last century', '13/05/40', '80-84'],
  ["a short year that may be a centenarian's", '13/05/20', undefined],
])('the age after %s', async (_, born, group) => {
  const set = await counted(csv('date of death,date of birth', [['2022-06-01', born]]));
  const [{ rows }] = await set.figures('/ages');
  expect([await deathsIn(set, 2022), set.reports[0].records.incomplete.length]).toEqual([1, group ? 0 : 1]);
  if (group) expect(await deathsIn(set, 2022, { age_group: group })).toBe(1);
  else expect(sum(rows, ({ deaths }) => deaths)).toBe(0);
});

test('the report accounts for every row by its line, and quotes none', async () => {
  const set = await counted(
    csv('name,date of death,age,sex,district,icd10,resident', [
      'Ada Quill,2022-01-05,80,F,North,I21.9,yes',
      'Bo Quill,2022-02,,M,North,c341,yes',
      'Cy Quill,2022-03-05,70,?,,Quill disease,yes',
      'Di Quill,,70,F,South,I21,yes',
      'Ed Quill,2022-04-05,70,M,South',
      'Flo Quill,2022-05-05,60,F,South,,yes',
      'Gus Quill,2022-06-05,60,M,South,J18,no',
    ]),
    '--where resident=yes',
  );
  const { read, counted: deaths, leftOut, incomplete } = set.reports[0].records;
  const lines = (some) => Object.fromEntries(some.map(({ reason, lines: own }) => [reason, own]));
  expect([read, deaths, lines(leftOut), lines(incomplete)]).toEqual([
    7,
    4,
    { broken: [6], filtered: [8], undated: [5] },
    { age: [3], sex: [4], place: [4], day: [3], uncoded: [7], miscoded: [4] },
  ]);
  expect(JSON.stringify([set.reports, set.remarks, set.outlines, set.facts])).not.toContain('Quill');
  expect(
    await Promise.all(
      ['All places', 'North', 'South'].map((country_code) => deathsIn(set, 2022, { country_code })),
    ),
  ).toEqual([4, 2, 1]);
  expect(await byCause(set)).toMatchObject({ 'Other causes': 2 });
});

describe('the days that records cover', () => {
  const daily = (start, days) => range(days).map((at) => day(start, at));
  const people = csv(
    'year,population',
    range(1922, 2024).map((year) => [year, 36_500]),
  );

  test('give a year that is covered in part no rate, and a mistyped year no century of zeros', async () => {
    const set = await counted([
      csv('date of death', ['1922-05-05', ...daily('2022-01-02', 364 + 181)]),
      people,
    ]);
    const [{ rows }] = await set.figures('/oneAnalysis');
    expect(rows.map(({ year, deaths, flags: own }) => [year, deaths, own])).toEqual([
      [1922, 1, 'partial'],
      [2022, 364, ''],
      [2023, 181, 'partial'],
    ]);
    expect([(await set.cell({}, 2022)).population, (await set.cell({}, 2023)).population]).toEqual([
      36_500,
      null,
    ]);
  });

  test('give whole weeks, with zero for one in which nobody died', async () => {
    const days = daily('2015-01-01', 365 * 5 + 1 + 60).filter(
      (one) => one < '2020-01-13' || one > '2020-01-19',
    );
    const [{ rows }] = await (await counted(csv('date of death', days))).figures('/excess', {
      year_from: 2020,
    });
    expect(rows.filter(({ year }) => year === 2020).map(({ period, deaths }) => [period, deaths])).toEqual(
      range(1, 9).map((week) => [week, week === 3 ? 0 : 7]),
    );
  });
});

test('ages in days and months are those of infants, and places are spelt in any case', async () => {
  const set = await counted(
    csv('year,age,age unit,county', [
      '2022,20,Days,Alton',
      '2022,14,months,ALTON',
      '2022,20,Y,Alton',
      '2022,20,,alton',
    ]),
  );
  const atAges = ['0', '1-4', '20-24', 'All ages'].map((age_group) =>
    deathsIn(set, 2022, { age_group, country_code: 'Alton' }),
  );
  expect(await Promise.all(atAges)).toEqual([1, 1, 1, 4]);
});

test('a year of late registrations is partial, and what is empty beyond chance is named', async () => {
  const days = [...range(0, 365, 12), ...range(365, 1095)]
    .map((at) => day('2021-01-01', at))
    .filter((one) => !one.startsWith('2023-06'));
  const set = await counted(
    csv(
      'date of death,county',
      days.map((one, at) => [one, one < '2023' && at % 2 ? 'Brook' : 'Alton']),
    ),
  );
  expect(Object.keys(set.facts.markedPartial)).toEqual(['2021']);
  expect(set.caveats.join()).toContain('no record from 1 June 2023 to 30 June 2023 and of Brook in 2023');
});

describe('with a population', () => {
  const records = csv('year,age,sex,district,fifth', [
    ...range(30).map(() => '2022,70,F,North,1'),
    ...range(20).map(() => '2022,30,M,South,2'),
    '2022,,,,',
  ]);
  const cells = (places) =>
    places.flatMap(([place, fifth, size]) =>
      ['F', 'M'].flatMap((sex) => ['0-64', '65+'].map((age) => [2022, place, fifth, sex, age, size])),
    );
  const people = (...more) =>
    csv('year,district,fifth,sex,age,population', cells([['North', 1, 1000], ['South', 2, 250], ...more]));
  const rateOf = async (set, params) => (await set.figures('/oneAnalysis', params))[1].rows[0].rate;

  test('take its age groups, and its sums over places and groups', async () => {
    const set = await counted([records, people()], '--group fifth');
    expect(set.data.catalog.ages.map(({ label }) => label)).toEqual(['All ages', '0-64', '65+']);
    expect(await rateOf(set)).toBeCloseTo(1020);
    expect(await rateOf(set, { group: '2' })).toBe(2000);
    expect(await rateOf(set, { country_code: 'North', age_group: '65+', gender: 'Female' })).toBe(3000);
    expect(await rateOf(set, { country_code: 'North', gender: 'Male' })).toBe(0);
  });

  test('a hamlet with no record had no deaths, and a city with none is not covered', async () => {
    const set = await counted([records, people(['Hamlet', 1, 25], ['City', 1, 1e5])], '--group fifth');
    expect(set.data.catalog.places.map(({ code }) => code)).toEqual([
      'All places',
      'Hamlet',
      'North',
      'South',
    ]);
    expect(await rateOf(set)).toBe(1000);
  });

  test('a place that it lacks leaves the total without a rate', async () => {
    const set = await counted([`${records}2022,50,M,Abroad,1\n`, people()], '--group fifth');
    expect([await rateOf(set), await rateOf(set, { country_code: 'North' })]).toEqual([null, 750]);
  });
});

test.each([
  ['name,age\nAda,80\n', 'does not say when each person died'],
  ['date of death,sex\n2022-01-01,1\n2022-01-02,2\n', 'what "1" and "2" in "sex" mean'],
  ['date of death,sex\n2022-01-01,H\n2022-01-02,M\n2022-01-02,M\n', 'what "H" and "M" in'],
  ['year,age,deaths\n2022,80,17\n', 'seems to hold figures'],
  ['date of death\n44389\n', 'does not hold dates'],
  ['date of death\n01/02/2022\n03/02/2022\n', 'the day or the month first'],
])('%j is refused, and never becomes a plain table', (content, words) =>
  expect(counted(content)).rejects.toThrow(words),
);

test('every cell and week is what a naive count gives, in chunks of any size', async () => {
  const record = fc.record({
    died: fc.integer({ min: 0, max: 729 }),
    age: fc.option(fc.integer({ min: 0, max: 99 })),
    sex: fc.constantFrom('F', 'M', ''),
    place: fc.constantFrom('North', 'South', ''),
    race: fc.constantFrom('A', 'B', ''),
    code: fc.constantFrom('I21.9', 'c50', 'R99', 'A09'),
  });
  const CAUSES = {
    'I21.9': ['Heart disease'],
    c50: ['Cancer'],
    R99: ['Other causes', 'Ill-defined causes'],
    A09: ['Other causes'],
  };
  const property = fc.asyncProperty(
    fc.array(record, { minLength: 300, maxLength: 400 }),
    fc.integer({ min: 200, max: 5000 }),
    async (all, chunkBytes) => {
      const rows = all.map(({ died, age, sex, place, race, code }) => [
        day('2021-01-01', died),
        age ?? '',
        sex,
        place,
        race,
        code,
      ]);
      const [file] = sourceFiles([
        scratchFile('deaths.csv', csv('date of death,age,sex,district,race,icd10', rows)),
      ]);
      const [set] = await loadDatasets(
        [{ ...file, chunkBytes }],
        { workers: testPool() },
        flags('--records --min-count 1 --group race --cause-list nchs'),
      );
      for (const group of ['All', 'B', 'Unknown']) {
        const data = (await set.mortality()).within({ group });
        for (const [cause, ages, inAges] of [
          ['All causes', 'All ages', () => true],
          ['Other causes', '85+', (age) => age >= 85],
          ['Ill-defined causes', '0-64 years', (age) => age !== null && age < 65],
        ]) {
          const cells = await data.observe({ genders: ['Both', 'Female'], cause }, ages);
          const naive = ({ country_code, year, gender }) =>
            all.filter(
              (one) =>
                (one.race || 'Unknown') === (group === 'All' ? one.race || 'Unknown' : group) &&
                [one.place, 'All places'].includes(country_code) &&
                2021 + Math.floor(one.died / 365) === year &&
                (gender === 'Both' || one.sex === 'F') &&
                inAges(one.age) &&
                ['All causes', ...CAUSES[one.code]].includes(cause),
            ).length;
          expect([cells.length, cells.map(({ deaths }) => deaths)]).toEqual([12, cells.map(naive)]);
        }
      }
      // Week 2 of 2022 starts on 10 January, which is day 374.
      const [series] = await (await set.mortality()).deathsByPeriod({
        places: ['North'],
        gender: 'Male',
        age_group: 'All ages',
      });
      const first = series.year.indexOf(2022) + 1;
      const inWeek = (at) =>
        all.filter(
          ({ died, place, sex }) => place === 'North' && sex === 'M' && Math.floor((died - 374) / 7) === at,
        ).length;
      expect(series.deaths.slice(first, first + 40)).toEqual(range(40).map(inWeek));
    },
  );
  await fc.assert(property, { seed: 22, numRuns: 4, endOnFailure: true });
});

test('rows with the same keys are added up', () => {
  const row = fc.tuple(
    fc.constantFrom('a', 'b', 'c'),
    fc.option(fc.integer({ min: 1990, max: 1995 })),
    fc.constantFrom('x', 'y'),
    fc.integer({ min: 1, max: 300 }),
  );
  const columns = Object.entries({ place: 'text', year: 'number', cause: 'text', deaths: 'number' }).map(
    ([name, type]) => ({ name, type }),
  );
  fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 200 }), (rows) => {
      const sums = rowsOf(
        addedUp(tableFromRows(columns, rows), ['place', 'year', 'cause'], 'deaths', 'private'),
      );
      const naive = rollups(
        rows,
        (own) => [...own[0].slice(0, 3), sum(own, (one) => one[3])],
        (one) => one.slice(0, 3).join(),
      );
      expect(sums.map(String).sort()).toEqual(naive.map(([, one]) => String(one)).sort());
    }),
    { seed: 22, numRuns: 100 },
  );
});

test('a label that is also the name of what every object has is only a label', async () => {
  const withLast = (row) =>
    counted(csv('year,age,sex', ['2022,70,1', '2022,71,1', row]), '--label sex:1=Male --label age:x=70');
  await expect(withLast('2022,70,constructor')).rejects.toThrow('say what "constructor" in "sex" means');
  const set = await withLast('2022,constructor,1');
  expect(await deathsIn(set, 2022, { age_group: '70-74', gender: 'Male' })).toBe(2);
});
