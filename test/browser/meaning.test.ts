import { expect, test } from 'vitest';
import { TOKEN, WITH_TOKEN } from '../support/admin.ts';
import { seriousViolations, suiteBrowser } from '../support/browser.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { suiteServer } from '../support/server.ts';

describeWith(['Chromium', 'real data'], "saying what an office's columns mean", () => {
  const server = suiteServer([], WITH_TOKEN);
  const open = suiteBrowser();

  async function uploaded(file, options) {
    const page = await open(`${server.url}/signin?token=${TOKEN}`, options);
    await page.getByLabel('Files').setInputFiles(realFile(`offices/${file}`));
    await page.getByRole('button', { name: 'Upload' }).click();
    await page.getByRole('heading', { name: 'What the dashboard needs to know' }).waitFor();
    return page;
  }
  const save = (page) => page.getByRole('button', { name: 'Save' }).click();

  test('codes get their meanings by keyboard alone, with scripts off', async () => {
    const page = await uploaded('netherlands-weekly.csv', { javaScriptEnabled: false });
    await page.getByLabel('Overledenen_1').focus();
    for (const typed of ['Both', 'Male', 'Female', 'All ages', '0-64', '65-79', '80+']) {
      await page.keyboard.press('Tab');
      await page.keyboard.type(typed);
    }
    await page.keyboard.press('Enter');
    await page.getByText('151,885 deaths').waitFor();
  });

  test('days are added up over communes, and absent ones are asked about', async () => {
    const page = await uploaded('chile-daily.xlsx', { javaScriptEnabled: false });
    expect(await page.getByLabel('COMUNA').first().inputValue()).toBe('sum');
    await page.getByLabel('The values are').selectOption('deaths');
    await save(page);
    await page.getByLabel('A cell with no row is').selectOption('zero');
    await save(page);
    await page.getByText('All 16 places together have 109,837 deaths.').waitFor();
  });

  test('a newer edition is asked about on the page, and then takes the place of the old', async () => {
    const csv = (rows) => ({
      name: 'coded.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(`Year,Sex,Deaths\n${rows}`),
    });
    const newer = csv('2023,M,60\n2023,F,40\n2023,9,3\n');
    const page = await open(`${server.url}/signin?token=${TOKEN}`);
    await page.getByLabel('Files').setInputFiles(csv('2023,M,60\n2023,F,40\n'));
    await page.getByRole('button', { name: 'Upload' }).click();
    await page.getByLabel('Newer files').setInputFiles(newer);
    await page.getByRole('button', { name: 'Replace' }).click();
    await page.getByLabel('Choose the newer files again').setInputFiles(newer);
    await page.getByLabel('9', { exact: true }).selectOption('Unknown');
    await page.getByRole('button', { name: 'Replace' }).first().click();
    await page.getByText('103 deaths').first().waitFor();
  });

  test.each([1280, 360])(
    'at %i px the page is accessible, does not scroll sideways, and draws its chart',
    async (width) => {
      const page = await uploaded('malaysia-ethnicity.csv', { viewport: { width, height: 900 } });
      expect(await seriousViolations(page)).toEqual([]);
      await page.getByLabel('abs', { exact: true }).selectOption('deaths');
      await save(page);
      await page.getByText('25,305 deaths').waitFor();
      await expect
        .poll(() => page.locator('.result img').evaluate((image) => image.naturalWidth))
        .toBeGreaterThan(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      expect([await seriousViolations(page), page.faults]).toEqual([[], []]);
    },
  );
});
