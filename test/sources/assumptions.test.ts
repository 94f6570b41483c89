import { join } from 'node:path';
import { expect, test } from 'vitest';
import { remarksOn, unitsInWords } from '../../src/datasets/understood.ts';
import { made, open } from '../support/mortality.ts';
import { scratchFile } from '../support/scratch.ts';

test("Our World in Data's death rate without a unit says what is assumed, and takes --rate-per", async () => {
  const file = 'Entity,Code,Year,Death rate - Sex: all - Age: all - Variant: estimates\nPeru,PER,2020,7.5\n';
  const peru = { country_code: 'PER', age_group: 'All ages', gender: 'Both' };
  const [assumed, stated] = [await made(file), await made(file, { ratePer: 10_000 })];
  expect([(await assumed.cell(peru, 2020)).rate, (await stated.cell(peru, 2020)).rate]).toEqual([750, 75]);
  expect((await assumed.figures('/oneAnalysis', peru)).at(-1).notes.join()).toContain(
    'taken as deaths per 1,000',
  );
  expect(stated.caveats).toEqual([]);
});

const UN_AGES = Array.from({ length: 100 }, (_, age) => `${age},${age},1`).concat('100+,100,-1');
const unFile = (name, column) =>
  scratchFile(
    name,
    `LocID,Location,Time,AgeGrp,AgeGrpStart,AgeGrpSpan,${column}\n${UN_AGES.map((age) => `604,Peru,2023,${age},1.5\n`).join('')}`,
  );

test("a UN file says what is assumed once it has lost the UN's name", async () => {
  const { remarks } = await open([
    unFile('WPP2024_Deaths.csv', 'DeathTotal'),
    unFile('people.csv', 'PopTotal'),
  ]);
  expect(remarks.filter((remark) => remark.includes('revision'))).toEqual([
    "Without the UN's name for it, people.csv is taken as of the 2024 revision, with estimates up to 2023, and as people at mid-year.",
  ]);
});

test("nobody is told to rewrite the UN's open age group", async () => {
  const { reports, samples } = await open([unFile('deaths.csv', 'DeathTotal')]);
  expect(reports[0].remarks.join()).toContain('100+');
  expect(remarksOn(reports[0], samples)).toEqual([]);
});

test('a quarter is shown beside its own deaths, and not those of its year', async () => {
  const { samples } = await open([join(import.meta.dirname, '../cases/quarters.csv')], { measure: 'deaths' });
  expect(samples[0].rows[0].cells[0]).toMatchObject({ year: 'Q1 2023', deaths: 1000 });
  expect(unitsInWords(samples[0])).toBe('deaths in persons');
});

test('a repeated cell is put down to the column of labels that divides it, not to other counts', async () => {
  const file =
    'Country,Year,Age,Sex,Deaths,drug_d,race\nPeru,2020,All,Both,9,1,a\nPeru,2020,All,Both,8,2,b\n';
  await expect(made(file)).rejects.toThrow('The column "race" divides the rows');
});

test.each(['2013 Urbanization', 'Single Race 6'])(
  "CDC WONDER's %s is named as dividing the rows",
  async (name) => {
    const { problem } = await made(`${name},Year,Age,Sex,Deaths\na,2020,All,Both,9\nb,2020,All,Both,8\n`);
    expect(problem).toContain(`The column "${name}" divides the rows`);
  },
);
