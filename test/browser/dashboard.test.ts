import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { seriousViolations, suiteBrowser } from '../support/browser.ts';
import { describeWith } from '../support/needs.ts';
import { suiteServer } from '../support/server.ts';

const ROUTES = [
  '/',
  '/oneAnalysis',
  '/allAnalysis',
  '/allAnalysis?top=10',
  '/compareCountries',
  '/map',
  '/ages',
  '/lifeTable',
  '/gap',
  '/funnel',
  '/groups',
  '/trend',
  '/surface',
  '/forecast',
  '/excess',
  '/excessMap',
  '/forecast?dataset=demo',
  '/compareCountries?dataset=demo_yearly&metric=Age-Standardized+Rate&country1=ISL&country2=MLT',
  '/methods',
  '/explore',
  '/explore?group1=species&kind=pie',
  '/reports',
  '/reports?report=iris',
  '/datasets',
  '/datasets/demo',
  '/oneAnalysis?gender=x',
  '/nowhere',
];

describeWith('Chromium', 'the dashboard in a browser', () => {
  const server = suiteServer([]);
  const open = suiteBrowser();

  test.each([true, false])('choose, submit and download (scripts: %s)', async (javaScriptEnabled) => {
    const page = await open(`${server.url}/oneAnalysis`, { javaScriptEnabled });
    const country = page.getByRole('combobox', { name: 'Country' });
    await (javaScriptEnabled
      ? country.fill('aus').then(() => country.press('Enter'))
      : country.selectOption('AUS'));
    await page.getByLabel('Age group', { exact: true }).selectOption('35-39 years');
    await page.getByLabel('Sex', { exact: true }).selectOption('Male');
    if (!javaScriptEnabled) await page.getByRole('button', { name: 'Show' }).click();
    await page.waitForURL(/country_code=AUS&age_group=35-39\+years&gender=Male/);
    expect(await country.inputValue()).toBe(javaScriptEnabled ? 'Australia' : 'AUS');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'PNG' }).first().click(),
    ]);
    expect(download.suggestedFilename()).toBe(
      'synthetic-deaths-in-australia-males-aged-35-39-years-1970-2010.png',
    );
    const { width, data } = PNG.sync.read(readFileSync(await download.path()));
    expect(width).toBe(1200);
    expect(new Set(data).size).toBeGreaterThan(50);
  });

  test('by keyboard, a changed control redraws and keeps the focus, and Back returns', async () => {
    const page = await open(`${server.url}/oneAnalysis`);
    await page.getByLabel('Sex', { exact: true }).focus();
    await page.keyboard.press('ArrowDown');
    await page.getByAltText(/Deaths in .*: females/).waitFor();
    expect(await page.evaluate(() => document.activeElement.name)).toBe('gender');
    await page.goBack();
    await page.getByAltText(/Deaths in .*: both sexes/).waitFor();
    await expect.poll(() => page.getByLabel('Sex', { exact: true }).inputValue()).toBe('Both');
  });

  test.each([1280, 760, 360])(
    'at %i px with scripts off, a country on the map names itself and opens',
    async (width) => {
      const page = await open(`${server.url}/map?year=1990&gender=Male`, {
        javaScriptEnabled: false,
        viewport: { width, height: 1400 },
      });
      // Central Brazil, measured on a picture of the map from its lower left corner.
      const box = await page.locator('img').boundingBox();
      const [x, y] = [
        box.x + 0.315 * box.width,
        box.y + box.height - (width === 360 ? 0.265 : 0.175) * box.width,
      ];
      await page.mouse.move(x, y);
      expect(await page.locator('.hotspots a:hover title').textContent()).toMatch(/^Brazil: \d\d\.\d years$/);
      await page.mouse.click(x, y);
      await page.waitForURL(/\/country\?.*country_code=BRA/);
      await page.locator('.tabs').getByRole('link', { name: 'Life table' }).click();
      await page.getByRole('heading', { name: 'Life table for Brazil: males, 1990' }).waitFor();
    },
  );

  test('pointing at a bar shows its name and value', async () => {
    const { rows } = await server.json('/allAnalysis', { top: 10 });
    const page = await open(`${server.url}/allAnalysis?top=10`);
    await page.locator('.hotspots.regular a').nth(2).hover();
    expect(await page.locator('.tip').textContent()).toBe(
      `${rows[2].country_name}: ${rows[2].deaths.toLocaleString('en-US')} deaths`,
    );
  });

  test.each([
    [1280, 1232, true],
    [800, 600, false],
    [360, 344, false],
  ])(
    'at %i px every country is drawn %i px wide, unshrunk and with no scrolling',
    async (width, drawn, hasLinks) => {
      const page = await open(`${server.url}/allAnalysis?country_code=JPN`, {
        viewport: { width, height: 800 },
      });
      const widths = await page
        .locator('.picture img')
        .evaluateAll((images) => images.map((image) => [image.naturalWidth, image.clientWidth]));
      expect(widths).toEqual([
        [drawn, drawn],
        [drawn, drawn],
      ]);
      expect(await page.locator('.scrolls').count()).toBe(0);
      // The shapes are those of the widest layout, and in another would lead to the wrong country.
      expect(await page.locator('.hotspots').first().isVisible()).toBe(hasLinks);
    },
  );

  test('folded notes are hidden on the screen and printed on paper', async () => {
    const page = await open(`${server.url}/forecast`);
    const note = page.locator('.about li').first();
    const isShown = () => note.evaluate((one) => one.checkVisibility());
    expect(await isShown()).toBe(false);
    await page.emulateMedia({ media: 'print' });
    await expect.poll(isShown).toBe(true);
  });

  test('a dense screen takes the doubled picture', async () => {
    const page = await open(`${server.url}/oneAnalysis`, { deviceScaleFactor: 2 });
    expect(
      await page
        .locator('img')
        .first()
        .evaluate((image) => image.currentSrc),
    ).toContain('scale=2');
  });

  test.each(
    ROUTES.flatMap((route) => [
      [route, 'light', 1280],
      [route, 'dark', 360],
    ]),
  )('%s in %s at %i px fits, passes axe and asks only its own server', async (route, colorScheme, width) => {
    const page = await open(server.url + route, { colorScheme, viewport: { width, height: 800 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    expect(await page.evaluate(() => [...document.images].every((image) => image.naturalWidth > 0))).toBe(
      true,
    );
    expect(page.faults).toEqual([]);
    expect(await seriousViolations(page)).toEqual([]);
    expect(page.requests.filter((url) => !url.startsWith(server.url) && !url.startsWith('data:'))).toEqual(
      [],
    );
  });
});
