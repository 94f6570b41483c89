import { describe, expect, test } from 'vitest';
import { post, TOKEN, upload, WITH_TOKEN } from '../support/admin.ts';
import { suiteCluster } from '../support/cluster.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';
import { graunt, startServer } from '../support/server.ts';
import { suiteSite } from '../support/site.ts';

const file = (rows, figures = 'Deaths,Population') =>
  `Country,Year,Age,Sex,Cause,${figures}\n${rows.map((row) => `Peru,2020,${row}`).join('\n')}\n`;
const COUNTS = file([
  '0-49,Male,Cancer,10,1000',
  '0-49,Female,Cancer,20,1000',
  '0-49,Female,Childbirth,5,1000',
  '50+,Male,Cancer,100,500',
  '50+,Female,Cancer,65,500',
]);
const complete = { causes: 'complete' };
const total = (set, params) => set.cell({ cause: 'All causes', ...params }, 2020);

describe('causes with no row for all causes', () => {
  test('are not added up unless the user says so, and the report asks', async () => {
    const set = await made(COUNTS);
    expect(set.data.catalog.causes).toEqual(['Cancer', 'Childbirth']);
    expect(set.remarks.join()).toContain('--causes complete');
    expect((await made(COUNTS, { causes: 'partial' })).remarks.join()).not.toContain('--causes');
  });

  test('add up over one population, and a cause with no row in a cell had no deaths there', async () => {
    const set = await made(COUNTS, complete);
    expect(await total(set, { age_group: '0-49', gender: 'Female' })).toMatchObject({
      deaths: 25,
      rate: 2500,
    });
    expect(await total(set, { age_group: '0-49', gender: 'Male' })).toMatchObject({ deaths: 10 });
    expect(await total(set, { gender: 'Both' })).toMatchObject({ deaths: 200 });
    expect((await set.figures('/oneAnalysis'))[0].notes.join()).toContain('stated to be complete');
  });

  test('a total that only some causes have is made from the parts', async () => {
    const set = await made(`${COUNTS}Peru,2020,All ages,Both,Cancer,195,3000\n`, complete);
    expect(await total(set, { gender: 'Both' })).toMatchObject({ deaths: 200 });
  });

  test.each([
    ['an empty value', '50+,Male,Stroke,,500'],
    ['a cause that is known only for all ages', 'All ages,Male,Stroke,7,1500'],
  ])('%s leaves no total', async (_, row) => {
    const set = await made(`${COUNTS}Peru,2020,${row}\n`, complete);
    expect(await total(set, { age_group: '50+', gender: 'Male' })).toMatchObject({ deaths: null });
    expect(await total(set, { gender: 'Both' })).toMatchObject({ deaths: null });
    expect(await total(set, { gender: 'Female' })).toMatchObject({ deaths: 90 });
  });

  test('rates of different populations do not add up', async () => {
    const rows = ['All,Both,Cancer,10,1000,1000', 'All,Both,Childbirth,5,100,5000'];
    const set = await made(file(rows, 'Deaths,Population,Rate per 100k'), complete);
    expect(await total(set)).toMatchObject({ deaths: 15, rate: null });
  });

  test("a file's own row for all causes stands", async () => {
    const set = await made(
      file(['All,Both,A,1,90', 'All,Both,B,2,90', 'All,Both,All causes,9,90']),
      complete,
    );
    expect(await total(set)).toMatchObject({ deaths: 9 });
  });
});

describe('an upload', () => {
  const server = suiteSite([], WITH_TOKEN);
  const page = async () =>
    (await server.get('/datasets/t', undefined, { headers: { Authorization: `Bearer ${TOKEN}` } })).text();

  test("keeps Home's figures of its first cause as downloads, and off the page", async () => {
    await upload(server, { 'kept.csv': COUNTS });
    const { title, rows } = await server.json('/', { dataset: 'kept', chart: 'deaths' });
    expect([title, rows[0].deaths]).toEqual([expect.stringContaining('Cancer'), 195]);
    expect(await server.text('/', { dataset: 'kept' })).not.toContain('figure-deaths');
  });

  test('is asked whether its causes are complete, until it is answered', async () => {
    await upload(server, { 't.csv': COUNTS });
    expect(await page()).toMatch(
      /class="question">\s*<p>There are 2 causes.*?<\/p>\s*<div class="row">.{0,200}name="causes"/s,
    );
    await post(server, '/datasets/t/settings', new URLSearchParams(complete));
    expect(await page()).not.toContain('There are 2 causes');
    expect((await server.json('/oneAnalysis', { dataset: 't', gender: 'Both' })).rows).toMatchObject([
      { deaths: 200 },
    ]);
  });
});

describeWith('ClickHouse', 'complete causes in ClickHouse', () => {
  const cluster = suiteCluster();

  test('get their total, also from a file for each cause', async () => {
    const other = scratchFile('b.csv', file(['50+,Male,Stroke,7,500']));
    const engine = ['--engine', cluster.url];
    const files = [scratchFile('a.csv', COUNTS), other];
    expect(await graunt(['import', ...files, '--causes', 'complete', ...engine]).done).toMatchObject({
      code: 0,
    });
    const server = await startServer(engine);
    expect((await server.json('/oneAnalysis', { dataset: 'a', gender: 'Both' })).rows).toMatchObject([
      { deaths: 207, cause: 'All causes' },
    ]);
    await server.stop();
  });
});

describeWith('real data', 'US rates by cause', () => {
  test("give a life table whose fall in 2020 is HMD's", async () => {
    const set = await open([realFile('causes/us-rates-by-cause.csv')], complete);
    const atBirth = async (year) =>
      (await set.figures('/lifeTable', { year, gender: 'Male' }))[0].rows[0].life_expectancy;
    expect((await atBirth(2020)) - (await atBirth(2019))).toBeCloseTo(-2.12, 1);
  });
});
