import { expect, test } from 'vitest';
import { seriousViolations, suiteBrowser } from '../support/browser.ts';
import { describeWith } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';
import { suiteServer } from '../support/server.ts';

describeWith('Chromium', 'Explore in a browser', () => {
  const pets = 'pet,year,fed\n"<b>cat</b>, grey",2001,4\n"<b>cat</b>, grey",2002,9\ndog,2001,\n';
  const server = suiteServer(['--data', scratchFile('pets.csv', pets)]);
  const open = suiteBrowser();

  test.each([true, false])(
    'clicks chart, filter, sort and undo, with scripts %s',
    async (javaScriptEnabled) => {
      const page = await open(`${server.url}/explore?dataset=pets`, { javaScriptEnabled });
      const click = async (name) => {
        const before = page.url();
        await page.locator('.linked, .filters, .suggestions').getByRole('link', { name }).first().click();
        await page.waitForURL((url) => url.href !== before);
      };
      const fed = () => page.locator('.linked td:last-child').allTextContents();
      await click('Missing');
      expect(await fed()).toEqual(['']);
      await click('Remove the filter: fed is missing');
      await click(/^<b>cat/);
      await click(/^fed/);
      await click(/^fed/);
      expect(await fed()).toEqual(['9', '4']);
      expect(await page.locator('th[aria-sort=descending]').textContent()).toBe('fed');
      await page.goto(`${server.url}/explore?dataset=iris`);
      await click('Count of rows by species');
      expect(await page.locator('.picture img').getAttribute('alt')).toMatch(/setosa.*50/);
      expect(page.faults).toEqual([]);
    },
  );

  test.each(['light', 'dark'])('it fits a phone and passes axe, in %s', async (colorScheme) => {
    for (const query of ['', '&where1=year&where1_value=2001&sort1=fed']) {
      const viewport = { width: 360, height: 640 };
      const page = await open(`${server.url}/explore?dataset=pets${query}`, { viewport, colorScheme });
      expect(await seriousViolations(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
      expect((await page.locator('.suggestions, .panel').first().boundingBox()).y).toBeLessThan(320);
    }
  });

  test('the keyboard and crawlers pass over the values', async () => {
    const page = await open(`${server.url}/explore?dataset=iris`);
    expect(await page.locator('.linked td a[tabindex="-1"][rel=nofollow]').count()).toBe(250);
    expect(await page.locator('.linked a:not([tabindex])').count()).toBe(5);
  });
});
