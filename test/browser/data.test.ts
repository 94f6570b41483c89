import { expect, test } from 'vitest';
import { TOKEN, uniformFile, WITH_TOKEN } from '../support/admin.ts';
import { seriousViolations, suiteBrowser } from '../support/browser.ts';
import { describeWith } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';
import { suiteServer } from '../support/server.ts';

describeWith('Chromium', 'data sets and Explore in a browser', () => {
  const server = suiteServer([], WITH_TOKEN);
  const open = suiteBrowser();

  test.each([true, false])('sign in, upload, switch and delete (scripts: %s)', async (javaScriptEnabled) => {
    const page = await open(`${server.url}/datasets`, { javaScriptEnabled });
    page.on('dialog', (dialog) => dialog.accept());
    await page.getByLabel('Admin token').fill(TOKEN);
    await page.getByRole('button', { name: 'Sign in' }).click();
    const send = async (content) => {
      await page.getByLabel('Files').setInputFiles(scratchFile('mine.csv', content));
      await page.getByRole('button', { name: 'Upload' }).click();
    };
    await send('');
    await page.getByText('mine.csv: the file is empty.').waitFor();
    if (javaScriptEnabled) expect(await seriousViolations(page)).toEqual([]);
    await send(uniformFile(42));
    await page.waitForURL('**/datasets/mine');
    if (javaScriptEnabled) expect(await seriousViolations(page)).toEqual([]);

    await page.goto(`${server.url}/oneAnalysis?dataset=demo`);
    await page.getByLabel('Data set').selectOption('mine');
    if (!javaScriptEnabled) await page.getByRole('button', { name: 'Switch' }).click();
    await page.getByAltText(/2010: 42 deaths/).waitFor();

    await page.goto(`${server.url}/datasets/mine`);
    await page.getByRole('button', { name: 'Delete' }).click();
    await page.waitForURL('**/datasets');
    expect([await page.getByRole('link', { name: 'mine.csv' }).count(), page.faults]).toEqual([0, []]);
  });

  test.each([true, false])('build a query with the form (scripts: %s)', async (javaScriptEnabled) => {
    const page = await open(`${server.url}/explore`, { javaScriptEnabled });
    await page.getByLabel('Group by').selectOption('species');
    await page.getByLabel('Aggregate', { exact: true }).selectOption('mean');
    await page.getByLabel('Of', { exact: true }).selectOption('sepal_length');
    await page.getByRole('button', { name: 'Run' }).click();
    await page.getByAltText(/Mean of sepal_length by species/).waitFor();
    expect(await page.getByRole('row', { name: 'setosa' }).innerText()).toContain('5.006');
  });

  test.each([true, false])('two files are joined by answering on the page (scripts: %s)', async (scripts) => {
    const page = await open(`${server.url}/signin?token=${TOKEN}`, { javaScriptEnabled: scripts });
    const tsv = (name, values) =>
      scratchFile(
        `${name}-${scripts}.tsv`,
        `unit,sex,age,geo\\time\t2020\t2021\nNR,T,TOTAL,${scripts ? 'AT' : 'BE'}\t${values}\n`,
      );
    await page.getByLabel('Files').setInputFiles([tsv('died', '50\t:'), tsv('alive', '10000\t10000')]);
    await page.getByRole('button', { name: 'Upload' }).click();
    await page.waitForURL(`**/datasets/died-${scripts}`);
    if (scripts) expect(await seriousViolations(page)).toEqual([]);
    await page.getByLabel('The values are').selectOption('deaths');
    await page.getByLabel('Read it together with').selectOption(`alive-${scripts}`);
    await page.getByLabel('Whose values are').selectOption('population');
    await page.getByRole('button', { name: 'Save' }).click();
    await page.getByText('50 deaths, 10,000 people, 500 per 100,000').waitFor();
    if (scripts) expect(await seriousViolations(page)).toEqual([]);
  });
});
