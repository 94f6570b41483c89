import { expect, test } from 'vitest';
import { post, upload, WITH_TOKEN } from '../support/admin.ts';
import { suiteSite } from '../support/site.ts';

const server = suiteSite([], WITH_TOKEN);
const tsv = (values) => `freq,unit,sex,age,geo\\TIME_PERIOD\t2019 \t2020 \nA,NR,T,TOTAL,AT\t${values}\n`;

test('a join that fails gives its cause first', async () => {
  await upload(server, { 'died.tsv': tsv('50 \t60'), 'alive.tsv': tsv('9000 \t9000') });
  const answer = await post(
    server,
    '/datasets/died/settings',
    new URLSearchParams({ measure: 'deaths', join: 'alive' }),
  );
  expect(answer.error).toMatch(/^alive\.tsv: it does not say what its values are\..* nothing was changed\.$/);
});

test("the page of several files gives their rows, as Home does, beside Explore's", async () => {
  const wide = (series) =>
    `Entity,Code,Year,${['0-4', '5+'].map((age) => `${series} - Sex: all - Age: ${age} - Variant: estimates`)}\n`;
  await upload(server, {
    'd.csv': `${wide('Deaths')}Peru,PER,2020,1,2\nPeru,PER,2021,1,2\n`,
    'p.csv': `${wide('Population')}Peru,PER,2020,100,200\n`,
  });
  const textOf = async (path) => (await fetch(`${server.url}${path}`)).text();
  expect(await textOf('/?dataset=d')).toContain('with 3 rows');
  expect(await textOf('/datasets/d')).toContain("The files' 3 rows give 4 rows in");
});
