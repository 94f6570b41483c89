import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AS_ADMIN, WITH_TOKEN } from '../support/admin.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';

const serverWith = (args) => startSite(args, WITH_TOKEN);

test('the banner offers the download that suits the page', async () => {
  const server = await serverWith([]);
  const headers = { Authorization: AS_ADMIN.Authorization };
  for (const [path, id] of [
    ['/excess', 'wmd'],
    ['/excessMap', 'wmd'],
    ['/lifeTable', 'wpp'],
  ]) {
    expect(await server.text(path)).toContain(`npm run data ${id}`);
    expect(await (await server.get(path, undefined, { headers })).text()).toContain(`/datasets/${id}/fetch`);
  }
});

test.each([
  [['a.csv'], ['World Mortality Dataset']],
  [
    ['a.csv', 'b.csv'],
    ['World Mortality Dataset: a.csv', 'World Mortality Dataset: b.csv'],
  ],
])("the switcher names %s after the files' publisher", async (files, names) => {
  const folder = scratchFolder();
  const months = Array.from({ length: 12 }, (_, month) => `Albania,2015,${month + 1},monthly,2000\n`);
  for (const file of files)
    writeFileSync(join(folder, file), `country_name,year,time,time_unit,deaths\n${months.join('')}`);
  writeFileSync(join(folder, 'own.csv'), 'country,year,age,sex,deaths\nFrance,2020,All,Both,5\n');
  const server = await serverWith([...files, 'own.csv'].flatMap((file) => ['--data', join(folder, file)]));
  const html = await server.text('/oneAnalysis');
  for (const name of [...names, 'own.csv']) expect(html).toContain(`>${name}</option>`);
});

test("an assumed unit stands under the chart, and the flag that sets it only on the data set's page", async () => {
  const file = join(scratchFolder(), 'own.csv');
  writeFileSync(file, 'country,year,age,sex,deaths,rate\nPeru,2020,All,Both,500,700\n');
  const server = await serverWith(['--data', file]);
  const html = await server.text('/oneAnalysis');
  expect(html).toContain('is taken as deaths per 100,000.</li>');
  expect(await server.text('/datasets/own')).toContain('--rate-per sets another');
});
