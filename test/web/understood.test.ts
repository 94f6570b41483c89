import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { advice, setting } from '../../src/advice.ts';
import { roleSetting } from '../../src/sources/recipe/roles.ts';
import { inFormWords, questionsOf } from '../../src/web/datasets/questions.ts';
import { SettingsForm } from '../../src/web/datasets/settings-form.ts';
import { post, TOKEN, upload, WITH_TOKEN } from '../support/admin.ts';
import { scratchFile } from '../support/scratch.ts';
import { suiteServer } from '../support/server.ts';

const THOUSANDS =
  'Country,Year,Age,Sex,Deaths,Population (thousands)\nPeru,2019,All,Both,,\nPeru,2020,All,Male,30,2\nPeru,2020,All,Female,10,3\n';
const server = suiteServer(['--data', scratchFile('given.csv', THOUSANDS)], WITH_TOKEN);

const pageOf = async (id) =>
  (await fetch(`${server.url}/datasets/${id}`, { headers: { Authorization: `Bearer ${TOKEN}` } })).text();
const answer = (id, fields) => post(server, `/datasets/${id}/settings`, new URLSearchParams(fields));
const tsv = (place, values) =>
  `freq,unit,sex,age,geo\\TIME_PERIOD\t2019 \t2020 \t2021 \nA,NR,T,TOTAL,${place}\t${values.join(' \t')}\n`;

test('the first rows that give figures stand beside their cells, with units and a total', async () => {
  const json = await server.json('/datasets/given');
  expect(Object.keys(json).slice(-7, -2)).toEqual(['preview', 'kind', 'projectedFrom', 'total', 'samples']);
  expect(json.total).toMatchObject({ year: 2020, gender: 'Both', deaths: 40, population: 5000, rate: 800 });
  expect(json.samples).toMatchObject([
    {
      factors: { deaths: 1, population: 1000 },
      rows: [
        { line: 3, values: ['Peru', 2020, 'All', 'Male', 30, 2], cells: [{ deaths: 30, population: 2000 }] },
        { line: 4, cells: [{ country_code: 'PER', gender: 'Female', deaths: 10, population: 3000 }] },
      ],
    },
  ]);
  for (const text of [await pageOf('given'), server.output.stderr]) {
    expect(text).toContain('deaths in persons and population in thousands');
    expect(text).toContain('40 deaths, 5,000 people, 800 per 100,000');
  }
});

test.each([
  [
    'weeks',
    `Country,Year,Week,Deaths,Population\n${range(1, 54)
      .map((week) => `Peru,2020,${week},10,36525\n`)
      .join('')}`,
    '530 deaths, 37,100 person-years',
  ],
  [
    'span',
    'Country,Year,Age,Sex,Deaths,Population\nPeru,2017-2019,All,Both,30,6000\n',
    '30 deaths, 6,000 person-years',
  ],
])('the total of a cell that is not one calendar year has person-years: %s', async (id, content, total) => {
  await upload(server, { [`${id}.csv`]: content });
  expect(await pageOf(id)).toContain(total);
});

test('a row that makes several cells shows each, and a column of labels gets no advice on numbers', async () => {
  const rows = Array.from({ length: 30 }, (_, age) => `2020  ${age === 29 ? '29+' : age}  0.01  0.03  0.02`);
  const title =
    'Norway, Death rates (period 1x1), Last modified: 1 May 2024\n\nYear  Age  Female  Male  Total';
  await upload(server, { 'mx.txt': `${title}\n${rows.join('\n')}\n` });
  const [sample] = (await server.json('/datasets/mx')).samples;
  expect(sample.rows[0].cells.map(({ gender, rate }) => `${gender} ${rate}`)).toEqual([
    'Female 1000',
    'Male 3000',
    'Both 2000',
  ]);
  const page = await pageOf('mx');
  expect(page).toContain('rates per person');
  expect(page).not.toContain('To use it as a number');
});

test('two files that wait for an answer become one dashboard, and keep their answers', async () => {
  const files = { 'died.tsv': tsv('AT', [':', 50, ':']), 'alive.tsv': tsv('AT', [10000, 10000, 10000]) };
  expect((await upload(server, files)).ids).toEqual(['died', 'alive']);
  const asking = await pageOf('died');
  expect(asking).toMatch(/class="question">.*name="measure".*name="join".*<details/s);
  expect(asking).not.toMatch(/--[a-z]/);

  await answer('died', {
    measure: 'deaths',
    join: 'alive',
    join_measure: 'population',
    figures: 'estimated',
  });
  expect(await server.json('/datasets/died')).toMatchObject({
    kind: 'estimated',
    total: { country_code: 'AUT', year: 2020, deaths: 50, rate: 500 },
    samples: [{ file: 'died.tsv' }, { file: 'alive.tsv' }],
  });
  expect(await pageOf('died')).toMatch(
    /name="measure:alive.tsv">[^/]*(\/option>[^/]*){3}" selected>population/,
  );
  expect((await server.json('/explore', { dataset: 'alive' })).rows).toHaveLength(1);
  expect((await answer('died', { join: 'absent' })).error).toBe('There is no upload "absent".');
});

test('an upload may say what each file is, also when the two have one name', async () => {
  const form = new FormData();
  for (const [name, value] of Object.entries({
    'measure:data.tsv': 'deaths',
    'measure:data (2).tsv': 'population',
    counts_in: '1000',
  }))
    form.append(name, value);
  for (const values of [
    [2, 2, ':'],
    [400, 400, 400],
  ])
    form.append('file', new Blob([tsv('BE', values)]), 'data.tsv');
  const { ids } = await post(server, '/datasets', form);
  expect((await server.json(`/datasets/${ids[0]}`)).total).toMatchObject({ deaths: 2000, rate: 500 });
});

describe("a message in the form's words", () => {
  const form = new SettingsForm(new URLSearchParams(), { files: ['a.csv'], uploads: [] });
  const names = ({ controls }) => controls.map(({ name }) => name);

  test.each([
    [setting('measure', 'deaths|rate'), '“The values are”', ['measure']],
    [setting('counts-in', '1000'), '“Counts are in: thousands”', ['counts_in']],
    [setting('decimal', 'comma'), '“Decimal mark: comma”', ['decimal']],
    [{ ...setting('type', 'a=text'), field: 'type_text' }, '“Text columns”', ['type_text']],
    [roleSetting('place'), '“Place” above a column', []],
    [setting('type'), '“Column types”', ['type_text', 'type_number', 'type_date']],
    [setting('memory-mb'), '--memory-mb', []],
    ['"x --plain"', '"x --plain"', []],
  ])('%j is %s', (part, text, fields) => {
    expect([inFormWords([part], form), names(questionsOf([[part]], form)[0])]).toEqual([text, fields]);
  });

  test('each field is shown once', () => {
    const [measure, unit] = [setting('measure'), setting('rate-per')];
    const questions = questionsOf([advice`Use ${measure}.`, advice`Use ${measure} or ${unit}.`], form);
    expect(questions.map(names)).toEqual([['measure'], ['rate_per']]);
  });
});
