import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { CAUSE_LISTS, causesOfCode } from '../../src/mortality/cause-lists.ts';
import { levelsByCodes } from '../../src/mortality/nested-causes.ts';
import { packagePath } from '../../src/paths.ts';
import { flags } from '../support/flags.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

const sample = (name, given = '') => open([packagePath(`test/cases/${name}`)], flags(given));
const ranking = async (set, params, key = 'deaths') =>
  (await set.figures('/causes', params))[0].rows.map((row) => [row.cause, row[key]]);

test.each([
  ['I21.9', 'Heart disease'],
  ['i219', 'Heart disease'],
  ['I10X', 'Hypertension and hypertensive kidney disease'],
  ['*U03.9', 'Suicide'],
  ['Y87.0', 'Suicide'],
  ['Y87.1', 'Homicide'],
  ['Y87', 'Other causes'],
  ['A04.72', 'Clostridium difficile enterocolitis'],
  ['C34.1 Upper lobe', 'Cancer'],
  ['410.1', undefined],
  ['I2', undefined],
])('%s is %s', (code, cause) => expect(causesOfCode(code, 'nchs')?.[0]).toBe(cause));

test('a table of counts by code is grouped', async () => {
  expect(await ranking(await sample('icd-codes.csv', '--cause-list nchs'))).toEqual([
    ['Heart disease', 70],
    ['Cancer', 50],
  ]);
});

test('the ill-defined causes are among the others, and are counted once', async () => {
  const set = await made(
    'year,icd10,deaths\n2022,I21,60\n2022,R99,5\n2022,r54,15\n2022,A09,17\n2022,none,3\n',
    flags('--cause-list nchs --causes complete'),
  );
  expect(await ranking(set, {}, 'share')).toEqual([
    ['Heart disease', 60],
    ['Other causes', 40],
  ]);
  expect((await set.build('/causes')).lead.text).toContain('(R00-R99) make up 20.0% of all deaths');
  expect(set.caveats.join()).toContain('no code of ICD-10: "none"');
});

test('a range is not grouped, since its codes may have rows too', () =>
  expect(
    made('year,icd10,deaths\n2022,C00-C97,60\n2022,C34,5\n', flags('--cause-list nchs')),
  ).rejects.toThrow('stands for several codes'));

test('a cause within another is a level below it', async () => {
  const wonder = await sample('nested-causes.csv');
  expect((await ranking(wonder)).map(([, deaths]) => deaths)).toEqual([50, 40]);
  expect((await ranking(wonder, { level: 2 })).map(([, deaths]) => deaths)).toEqual([45, 40]);
  expect(await ranking(await sample('eurostat-causes.csv', '--measure deaths'))).toEqual([
    ['I', 400],
    ['C', 250],
    ['Other causes', 350],
  ]);
});

test('a total is what the shares are of', async () => {
  const set = await sample('total-as-cause.csv');
  expect(await ranking(set, {}, 'share')).toEqual([
    ['C34 Lung', 70],
    ['C16 Stomach', 30],
  ]);
  expect((await set.build('/causes')).lead.text).toContain('largest of the listed causes');
});

test.each([
  [
    ['C00-D48', 'C', 'C_OTH', 'C33_C34', 'ACC', 'A_B', 'B180-B182'],
    { 'C00-D48': 1, C: 2, C_OTH: 3, C33_C34: 3, A_B: 1, 'B180-B182': 2 },
  ],
  [
    ['Cancer (C00-C97)', 'Rest (remainder of C00-C97)', 'Lung (C34)'],
    { 'Cancer (C00-C97)': 1, 'Rest (remainder of C00-C97)': 2, 'Lung (C34)': 2 },
  ],
  [['I21', 'I21.9', 'Vitamin B12 deficiency'], undefined],
])('the levels of %j', (causes, expected) => {
  const levels = levelsByCodes(causes);
  expect(
    levels && Object.fromEntries(Object.entries(levels).map(([cause, { level }]) => [cause, level])),
  ).toEqual(expected);
});

describeWith('real data', "the publishers' lists", () => {
  const rowsOf = (name) => parse(readFileSync(realFile(`reference/${name}`)), { columns: true });
  const codesOf = (list) => Object.values(CAUSE_LISTS[list].entries).sort();

  test('have the codes that Graunt holds', () => {
    expect(codesOf('icd10-chapters')).toEqual(
      rowsOf('icd10-chapters.csv')
        .map(({ first, last }) => `${first}-${last}`)
        .sort(),
    );
    const rankable = rowsOf('nchs-113-causes.csv').filter((row) => row.rankable === '1');
    expect(codesOf('nchs')).toEqual(rankable.map(({ icd10 }) => icd10.replaceAll('*', '')).sort());
  });

  test("WONDER's 113 causes give its own 15 leading ones", async () => {
    const set = await open([realFile('reference/wonder-113-deaths.csv')], flags('--every year=2022'));
    expect((await ranking(set)).slice(0, 15)).toEqual(
      rowsOf('wonder-15-leading-answer.csv').map(({ cause, deaths }) => [cause, Number(deaths)]),
    );
  });

  test("the CDC's weekly causes leave out their sum, and any mention", async () => {
    const set = await open([realFile('offices/us-states-weekly.csv')], flags('--measure deaths'));
    const causes = (await ranking(set, { country_code: 'California', year: 2020 })).map(([cause]) => cause);
    expect(causes[0]).toMatch(/^Diseases of heart/);
    expect(causes.filter((cause) => /Natural|Multiple|Underlying/.test(cause))).toEqual([
      'COVID-19 (U071, Underlying Cause of Death)',
    ]);
  });
});
