import { expect, test } from 'vitest';
import { seriousViolations, suiteBrowser } from '../support/browser.ts';
import { describeWith } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';
import { suiteServer } from '../support/server.ts';

const FILE = `country,year,sex,age,deaths,population
Norway,2000,Male,0-39,2000,100000
Norway,2000,Male,40+,0,100000
Norway,2001,Male,0-39,1500,100000
Norway,2001,Male,40+,3,10000000
`;

describeWith('Chromium', 'the surface in a browser', () => {
  const server = suiteServer(() => ['--data', scratchFile('rates.csv', FILE)]);
  const open = suiteBrowser();

  /** At fractions of the plot, from its top left corner. */
  async function tipAt(page, x, y, act = (...at) => page.mouse.move(...at)) {
    const plot = page.locator('.cells rect:visible');
    await plot.scrollIntoViewIfNeeded();
    // A scroll hides the tip, and is reported with the next frame.
    await page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    const box = await plot.boundingBox();
    await act(box.x + x * box.width, box.y + y * box.height);
    return page.locator('.tip:visible').textContent();
  }

  test.each([1280, 800, 360])(
    'the pointer reads a cell, before and after a redraw, at %s px',
    async (width) => {
      const page = await open(`${server.url}/surface`, { viewport: { width, height: 900 } });
      expect(await tipAt(page, 0.48, 0.52)).toBe('2000, age 0–39 years: 2,000.0 per 100,000');
      expect(await tipAt(page, 0.48, 0.48)).toBe('2000, age 40+ years: rate of zero');
      expect(await tipAt(page, 0.52, 0.48)).toBe('2001, age 40+ years: 0.03 per 100,000');
      if (width === 360) await page.getByText('Options').click();
      await page.getByLabel('Measure').selectOption('change');
      await page.waitForURL(/show=change/);
      expect(await tipAt(page, 0.5, 0.9)).toBe('2000 to 2001, age 0–39 years: −25.0 per cent a year');
      await page.mouse.move(1, 1);
      expect(await page.locator('.tip').isHidden()).toBe(true);
      expect(page.faults).toEqual([]);
    },
  );

  test('a tap reads a cell, and the page is accessible', async () => {
    const page = await open(`${server.url}/surface`, {
      viewport: { width: 360, height: 900 },
      hasTouch: true,
    });
    expect(await tipAt(page, 0.9, 0.9, (...at) => page.touchscreen.tap(...at))).toContain('1,500.0');
    expect(await seriousViolations(page)).toEqual([]);
  });

  test('with scripts off, the form, picture and table work', async () => {
    const page = await open(`${server.url}/surface`, { javaScriptEnabled: false });
    await page.getByLabel('Measure').selectOption('change');
    await page.getByRole('button', { name: 'Show' }).click();
    await page.waitForURL(/show=change/);
    expect(await page.locator('.picture img').getAttribute('alt')).toContain('Yearly change');
    await page.getByText('Data table', { exact: true }).click();
    expect(await page.locator('tbody td').nth(1).innerText()).toBe('−25.0');
  });
});
