// The data set's page, as a browser without scripts sends it.
import { expect, test } from 'vitest';
import { post, TOKEN, uniformFile, upload, WITH_TOKEN } from '../support/admin.ts';
import { formOn } from '../support/page-form.ts';
import { scratchFile } from '../support/scratch.ts';
import { suiteSite } from '../support/site.ts';

const server = suiteSite(['--data', scratchFile('given.csv', uniformFile(1))], WITH_TOKEN);
const headers = { Authorization: `Bearer ${TOKEN}` };
const pageOf = async (id) => (await server.get(`/datasets/${id}`, undefined, { headers })).text();
const totalOf = async (id) => (await server.json(`/datasets/${id}`)).total;

/** Sends a page's form with some changes, and gives the page that follows. */
async function save(id, changes = {}, page = undefined) {
  const body = formOn(page ?? (await pageOf(id)));
  for (const [name, value] of Object.entries(changes)) {
    expect([...body.keys()]).toContain(name);
    body.set(name, value);
  }
  const response = await fetch(`${server.url}/datasets/${id}/settings`, { method: 'POST', body, headers });
  return { status: response.status, page: await response.text() };
}

const CODED = 'year,sex,race,deaths\n2020,1,a,4\n2020,2,a,3\n2020,1,b,6\n2020,2,b,1\n';
const SEXES = { 'label:sex:1': 'Male', 'label:sex:2': 'Female' };

test('the page is filled in with the guess, names no flag, and one save settles the table', async () => {
  await upload(server, { 'coded.csv': CODED });
  const page = await pageOf('coded');
  expect(Object.fromEntries(formOn(page))).toMatchObject({
    'use:year': 'year',
    'use:sex': 'sex',
    'use:race': 'group',
    'use:deaths': 'deaths',
    'label:sex:1': '',
  });
  expect(page).not.toMatch(/\s--[a-z]/);
  const saved = await save('coded', SEXES);
  expect([saved.status, saved.page]).toEqual([200, expect.stringContaining('<b>14 deaths</b>')]);
  const [, chart] = /<img src="(\/oneAnalysis[^"]+)"/.exec(saved.page);
  expect((await server.get(chart.replaceAll('&amp;', '&'))).headers.get('content-type')).toBe('image/png');
});

test('one value can be kept, and given up again', async () => {
  await upload(server, { 'kept.csv': CODED });
  const { page } = await save('kept', { ...SEXES, 'keep:race': 'b' });
  expect([(await totalOf('kept')).deaths, formOn(page).getAll('where')]).toEqual([7, ['race=b', '']]);
  await save('kept', { where: '', 'use:race': 'sum' });
  expect((await totalOf('kept')).deaths).toBe(14);
});

test('a change that fails keeps the data set, and shows the form as it was sent', async () => {
  await upload(server, { 'fails.csv': CODED });
  await save('fails', SEXES);
  const before = await server.json('/datasets/fails');
  for (const changes of [
    { 'use:race': 'none' },
    { 'use:race': 'year' },
    { 'use:deaths': 'none' },
    { where: 'nope=1' },
    { separator: 'tab' },
    { 'label:sex:1': '' },
  ]) {
    const { status, page } = await save('fails', changes);
    expect([changes, status]).toEqual([changes, 422]);
    expect(Object.fromEntries([...formOn(page)].reverse())).toMatchObject(changes);
    expect(page).not.toMatch(/\s--[a-z]/);
    expect(await server.json('/datasets/fails')).toEqual(before);
  }
});

test('a column that is chosen for the deaths takes the place of guessed headings', async () => {
  await upload(server, { 'two.csv': 'year,sex,abs,smoothed\n2020,Both,5,6\n' });
  await save('two', { 'use:abs': 'deaths' });
  expect(await totalOf('two')).toMatchObject({ cause: 'All causes', deaths: 5 });
});

test("a publisher's deaths keep their layout when the columns of their population are saved", async () => {
  const gbd = 'measure,location,sex,age,metric,year,val\nDeaths,Peru,Both,All ages,Number,2020,5\n';
  const weekly = `country_name,year,time,time_unit,deaths\n${[1, 2, 3, 4].map((quarter) => `Peru,2020,${quarter},quarterly,5\n`).join('')}`;
  await upload(server, {
    'wmd.csv': weekly,
    'people.csv': 'country,year,age,sex,population\nPeru,2020,All,Both,1000\n',
  });
  await upload(server, { 'gbd.csv': gbd });
  for (const id of ['wmd', 'gbd']) expect((await save(id)).status).toBe(200);
  expect(await server.json('/datasets/wmd')).toMatchObject({
    layout: 'World Mortality Dataset',
    total: { rate: 2000 },
  });
  expect((await server.json('/datasets/gbd')).layout).toBe('GBD Results');
});

test('a plain table can be read another way from its page', async () => {
  await upload(server, { 'colours.csv': 'name,size\nAda,7\nBo,8\n' });
  expect((await save('colours', { type_text: 'size' })).status).toBe(200);
  expect((await server.json('/explore', { dataset: 'colours' })).rows[0]).toEqual({ name: 'Ada', size: '7' });
});

test("a file's own words stay text", async () => {
  const hostile = '"><script>alert(1)</script>';
  const cell = `"${hostile.replaceAll('"', '""')}"`;
  await upload(server, {
    'words.csv': `year,sex,${cell},deaths\n2020,${cell},${cell},4\n2020,${cell},b,3\n`,
  });
  expect(await pageOf('words')).not.toContain('<script>alert');
  const { page } = await save('words', { [`label:sex:${hostile}`]: 'Both' });
  expect([(await totalOf('words')).deaths, page.includes('<script>alert')]).toEqual([7, false]);
});

test('a visitor sees the rows and their uses, and no form', async () => {
  const page = await server.text('/datasets/given');
  expect([page.includes('<b>Deaths</b>'), page.includes('/settings')]).toEqual([true, false]);
});

test('a recipe is downloaded, uploaded with its file, and can then be changed on the page', async () => {
  await upload(server, { 'first.csv': CODED });
  await save('first', SEXES);
  const recipe = await server.text('/datasets/first/recipe.json');
  const { ids } = await upload(server, { 'first.csv': CODED, 'r.json': recipe }, { name: 'Second' });
  expect([ids, (await totalOf('second')).deaths]).toEqual([['second'], 14]);
  await save('second', { where: 'race=a' });
  expect((await totalOf('second')).deaths).toBe(7);
});

test('an uploaded recipe reaches only the files that came with it', async () => {
  const secret = scratchFile('secret.csv', 'year,deaths\n2020,99\n');
  for (const path of [secret, `../../../../../..${secret}`]) {
    const recipe = JSON.stringify({
      version: 1,
      files: [{ path, columns: { year: 'year', deaths: 'deaths' } }],
    });
    expect(await upload(server, { 'own.csv': CODED, 'r.json': recipe })).toEqual({
      status: 422,
      error: expect.stringContaining('names "secret.csv", which was not uploaded with it'),
    });
  }
});

test('a program says the same with the fields of the flags', async () => {
  const body = new FormData();
  for (const field of [
    ['sum_over', 'race'],
    ['label', 'sex:1=Male'],
    ['label', 'sex:2=Female'],
    ['where', 'race=a'],
  ])
    body.append(...field);
  body.append('file', new Blob([CODED]), 'program.csv');
  await post(server, '/datasets', body);
  expect((await totalOf('program')).deaths).toBe(7);
  expect(
    (await post(server, '/datasets/program/settings', new URLSearchParams({ label: 'sex' }))).error,
  ).toContain('label: It must be ROLE:FROM=TO');
});

test.each([
  ['year', 'Country,2020,2021\nAustria,100,110\n', '2022', {}, { year: 2022, deaths: 30 }],
  ['cause', 'Year,Sex,Cancer,Stroke\n2020,Both,50,48\n', 'COVID-19', { causes: 'complete' }, { deaths: 128 }],
  ['sex', 'Year,Female,Male\n2020,50,48\n', 'Unknown', {}, { gender: 'Both', deaths: 128 }],
])('a newer edition of a saved table has its further %s read', async (id, csv, heading, changes, total) => {
  await upload(server, { [`${id}.csv`]: csv });
  expect((await save(id, { measure: 'deaths', ...changes })).status).toBe(200);
  const [header, row] = csv.split('\n');
  await upload(server, { 'new.csv': `${header},${heading}\n${row},30\n` }, {}, `/datasets/${id}/replace`);
  expect(await totalOf(id)).toMatchObject(total);
});

test('a newer edition with a new label is asked about, and keeps the earlier answers', async () => {
  await upload(server, { 'edition.csv': CODED });
  await save('edition', SEXES);
  const replace = (fields) => {
    const body = new FormData();
    for (const [name, value] of fields) body.append(name, value);
    body.append('file', new Blob([`${CODED}2020,9,a,2\n2020,9,b,3\n`]), 'new.csv');
    return fetch(`${server.url}/datasets/edition/replace`, { method: 'POST', body, headers });
  };
  const refused = await replace([]);
  const fields = formOn(await refused.text());
  expect([refused.status, fields.get('label:sex:1'), fields.get('label:sex:9')]).toEqual([422, 'Male', '']);
  expect((await totalOf('edition')).deaths).toBe(14);
  fields.set('label:sex:9', 'Unknown');
  expect([(await replace(fields)).status, (await totalOf('edition')).deaths]).toEqual([200, 19]);
});

test.each([
  ['a further column', 'Year,Race,Deaths,Town\n2020,White,9,Ely\n', {}, 'what to do with the column "Town"'],
  ['another value', 'Year,Race,Deaths\n2020,Black,9\n', {}, 'has only "White", and it has "Black"'],
  ['two uses of a column', undefined, { sumOver: ['Deaths'] }, 'under columns.deaths and under sumOver'],
  ['two years', undefined, { every: { year: '2019' } }, 'columns.year and every.year'],
])('a recipe that meets %s is refused', async (_, newer, edit, message) => {
  const csv = 'Year,Race,Deaths\n2020,White,90\n';
  const { ids } = await upload(server, { 'race.csv': csv });
  const recipe = await (await fetch(`${server.url}/datasets/${ids[0]}/recipe.json`, { headers })).json();
  Object.assign(recipe.files[0], edit);
  const { error } = await upload(server, { 'r.json': JSON.stringify(recipe), 'race.csv': newer ?? csv });
  expect(error).toContain(message);
});
