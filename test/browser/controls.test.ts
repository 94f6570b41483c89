import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { seriousViolations, suiteBrowser } from '../support/browser.ts';
import { describeWith } from '../support/needs.ts';
import { scratchFile } from '../support/scratch.ts';
import { suiteServer } from '../support/server.ts';

const PHONE = { viewport: { width: 360, height: 640 } };

const box = (page, name) => page.getByRole('combobox', { name, exact: true });
const chart = (page, alt) => page.getByAltText(alt).first().waitFor();
const chips = async (page) =>
  (await page.locator('.chips li').allTextContents()).join(' ').replaceAll('×', '');

describeWith('Chromium', 'the controls', () => {
  const server = suiteServer([]);
  const open = suiteBrowser();

  test('a country is typed, and the box follows redraws, Escape, Tab and Back', async () => {
    const page = await open(`${server.url}/oneAnalysis?country_code=JPN`);
    const country = box(page, 'Country');
    expect(await country.getAttribute('aria-expanded')).toBe('false');
    await country.click();
    await page.keyboard.type('britain');
    await page.getByRole('option', { name: 'United Kingdom Britain' }).waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    await page.keyboard.press('Enter');
    await chart(page, /Deaths in the United Kingdom/);

    await page.keyboard.type('aus');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Escape');
    await expect.poll(() => page.locator(':focus').inputValue()).toBe('United Kingdom');
    await page.keyboard.type('de');
    await page.keyboard.press('Tab');
    await chart(page, /Deaths in Germany/);
    expect(await page.evaluate(() => document.activeElement.name)).toBe('age_group');
    await country.fill('half a na');
    await page.keyboard.press('Tab');
    expect(await country.inputValue()).toBe('Germany');

    await page.goBack();
    await chart(page, /Deaths in the United Kingdom/);
    await expect.poll(() => country.inputValue()).toBe('United Kingdom');
    await country.click();
    await page.getByRole('option', { name: 'Brazil' }).click();
    await chart(page, /Deaths in Brazil/);
    expect(await country.getAttribute('aria-expanded')).toBe('false');
    expect(page.faults).toEqual([]);
  });

  test.each([true, false])('chips are added and removed (scripts: %s)', async (javaScriptEnabled) => {
    const page = await open(`${server.url}/compareCountries?gender=Male`, { javaScriptEnabled });
    const show = () => javaScriptEnabled || page.getByRole('button', { name: 'Show' }).click();
    await page.getByRole('link', { name: 'Remove United States' }).click();
    await chart(page, /in Japan: males/);
    if (javaScriptEnabled) {
      await box(page, 'Add a country').pressSequentially('BR');
      await page.keyboard.press('Enter');
    } else await box(page, 'Add a country').selectOption('BRA');
    await show();
    await chart(page, /in Japan and Brazil: males/);
    expect(await chips(page)).toBe('Japan Brazil');
    expect(await box(page, 'Add a country').inputValue()).toBe('');
    if (javaScriptEnabled) expect(page.url()).toContain('?country1=JPN&country2=BRA&metric');

    await box(page, 'Add the largest of').selectOption({ label: 'World' });
    await show();
    await page.getByText('The limit is 8 places').waitFor();
    expect(await chips(page)).toMatch(/^Japan Brazil (China India|India China) /);
    const shared = await page.locator('.share textarea').first().inputValue();
    expect((await fetch(shared)).status).toBe(200);
    await page.getByRole('link', { name: 'Remove India' }).press('Enter');
    await chart(page, /in 7 countries: males/);
    expect(await chips(page)).not.toContain('India');
    if (javaScriptEnabled) expect(await page.locator('.chips :focus').count()).toBe(1);
    expect(page.faults).toEqual([]);
  });

  test('the slider goes by keyboard, and names its year', async () => {
    const page = await open(`${server.url}/allAnalysis?year=1990&top=10`);
    await page.getByRole('slider').press('ArrowLeft');
    await chart(page, /1980/);
    expect(await page.locator(':focus').getAttribute('aria-valuetext')).toBe('1980');
    await box(page, 'Year').selectOption('2010');
    await chart(page, /2010/);
    expect(await page.getByRole('slider').getAttribute('aria-valuetext')).toBe('2010');
  });

  test('play shows each year in turn with its picture ready, stops, and is one step of the history', async () => {
    const page = await open(`${server.url}/map`, { colorScheme: 'dark' });
    const entries = await page.evaluate(() => {
      globalThis.frameLog = [];
      document.addEventListener('redrawn', () => {
        const { alt, complete, currentSrc } = document.querySelector('#results img');
        frameLog.push([/\d{4}/.exec(alt)[0], complete && currentSrc.includes('theme=dark')]);
      });
      return history.length;
    });
    await page.getByRole('button', { name: 'Play' }).press('Enter');
    await page.getByRole('button', { name: 'Play' }).waitFor();
    const years = ['1970', '1980', '1990', '2000', '2010'];
    expect(await page.evaluate(() => frameLog)).toEqual(years.map((year) => [year, true]));
    expect(page.requests.filter((url) => url.includes('/map?'))).toHaveLength(years.length);
    expect(await page.evaluate(() => history.length)).toBe(entries + 1);
  });

  test('a country in the ranking leads to its profile', async () => {
    const page = await open(`${server.url}/map?year=1990&gender=Male`);
    const href = await page.locator('.ranking').getByRole('link', { name: 'Japan' }).getAttribute('href');
    expect(Object.fromEntries(new URL(href, server.url).searchParams)).toEqual({
      country_code: 'JPN',
      year: '1990',
      gender: 'Male',
    });
    expect(href).toMatch(/^\/country\?/);
  });

  test.each([true, false])(
    'on a phone they take two lines until opened (scripts: %s)',
    async (javaScriptEnabled) => {
      const page = await open(`${server.url}/oneAnalysis?gender=x`, { ...PHONE, javaScriptEnabled });
      expect(await box(page, 'Sex').isVisible()).toBe(true);
      for (const { route } of DASHBOARD_PAGES.filter(({ route }) => route !== '/')) {
        await page.goto(server.url + route);
        expect((await page.locator('#controls').boundingBox()).height, route).toBeLessThanOrEqual(110);
      }
      await page.goto(`${server.url}/oneAnalysis`);
      expect(await box(page, 'Sex').isVisible()).toBe(false);
      await page.getByText('All ages · Sex: Both · 1970 to 2010').click();
      await box(page, 'Sex').selectOption('Male');
      if (!javaScriptEnabled) await page.getByRole('button', { name: 'Show' }).click();
      await page.getByText('Sex: Male').waitFor();
      expect(await box(page, 'Sex').isVisible()).toBe(javaScriptEnabled);
    },
  );
});

describeWith('Chromium', 'the box for a place among thousands', () => {
  const rows = [...range(3000).map((index) => `Ward ${index}`), '<b>Bold</b> & Co'].map(
    (name) => `${name},2020,All ages,Both,50`,
  );
  const server = suiteServer(() => [
    '--data',
    scratchFile('wards.csv', `Location,Year,Age,Sex,Deaths\n${rows.join('\n')}`),
  ]);
  const open = suiteBrowser();

  test('lists a few hundred, finds any, and keeps a name as text', async () => {
    const page = await open(`${server.url}/oneAnalysis`);
    const listed = page.locator('.picker').getByRole('option');
    await box(page, 'Place').click();
    await expect.poll(() => listed.count()).toBe(320);
    await box(page, 'Place').fill('bold');
    await expect.poll(() => listed.allTextContents()).toEqual(['<b>Bold</b> & Co']);
    await box(page, 'Place').fill('ward 2999');
    await page.keyboard.press('Enter');
    await chart(page, /Deaths in Ward 2999/);
  });
});
