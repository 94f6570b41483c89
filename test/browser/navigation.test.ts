import { expect, test } from 'vitest';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { seriousViolations, suiteBrowser } from '../support/browser.ts';
import { describeWith } from '../support/needs.ts';
import { testInParts } from '../support/parts.ts';
import { suiteServer } from '../support/server.ts';

const PHONE = { width: 360, height: 640 };

describeWith('Chromium', 'the navigation', () => {
  const [server, open] = [suiteServer(), suiteBrowser()];

  test.each([1280, 1024, 760, 360])(
    'at %i px with scripts off it takes one line, and Tab reaches the main pages first',
    async (width) => {
      const page = await open(`${server.url}/map`, {
        javaScriptEnabled: false,
        viewport: { width, height: 800 },
      });
      expect((await page.locator('.masthead').boundingBox()).height).toBeLessThan(60);
      const overflows = (element) => element.scrollWidth > element.clientWidth;
      for (const part of ['html', '.main-sections'])
        expect(await page.locator(part).evaluate(overflows)).toBe(false);
      await page.getByRole('link', { name: 'Graunt' }).focus();
      for (const name of ['One country', 'All countries', 'Compare countries']) {
        await page.keyboard.press('Tab');
        expect(await page.locator(':focus').textContent()).toBe(name);
      }
      await page.keyboard.press('Enter');
      await page.waitForURL(/compareCountries/);
    },
  );

  test('on a phone with scripts off, More holds the other sections and the data sets', async () => {
    const page = await open(`${server.url}/map`, { javaScriptEnabled: false, viewport: PHONE });
    const methods = page.getByRole('link', { name: 'Methods' });
    expect(await methods.isVisible()).toBe(false);
    await page.getByRole('button', { name: 'More' }).press('Enter');
    expect(await methods.isVisible()).toBe(true);
    await page.getByLabel('Data set').selectOption('demo_yearly');
    await page.getByRole('button', { name: 'Switch' }).click();
    await page.waitForURL(/dataset=demo_yearly/);
  });

  testInParts(3, 'on a phone, what each dashboard page shows begins in the top half', async (share) => {
    const page = await open(server.url, { javaScriptEnabled: false, viewport: PHONE });
    const tops = {};
    for (const { route } of share(DASHBOARD_PAGES)) {
      await page.goto(server.url + route);
      tops[route] = (await page.locator('.frame, .headlines, .panel h2').first().boundingBox()).y;
    }
    expect(Object.entries(tops).filter(([, top]) => top > PHONE.height / 2)).toEqual([]);
  });

  test.each(['light', 'dark'])('the open menu passes axe (%s)', async (colorScheme) => {
    const page = await open(`${server.url}/methods`, { viewport: PHONE, colorScheme });
    await page.getByRole('button', { name: 'More' }).click();
    expect(await seriousViolations(page)).toEqual([]);
  });
});
