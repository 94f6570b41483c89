import { range } from 'd3-array';
import { beforeAll, expect, test } from 'vitest';
import { upload, WITH_TOKEN } from '../support/admin.ts';
import { seriousViolations, suiteBrowser } from '../support/browser.ts';
import { describeWith } from '../support/needs.ts';
import { suiteSite } from '../support/site.ts';

const file = (header, rows) => Buffer.from([header, ...rows].join('\n'));
const AGES = range(0, 100, 5).map((from) => (from === 95 ? '95+' : `${from}-${from + 4}`));
const PEOPLE = file(
  'Country,Year,Age,Sex,Deaths,Population',
  ['Norway', 'Chad'].flatMap((place) =>
    [2010, 2020].flatMap((year) => AGES.map((age) => `${place},${year},${age},Both,300,10000`)),
  ),
);
const MONTHS = file(
  'Country,Year,Month,Age,Sex,Deaths',
  ['Norway', 'Sweden'].flatMap((place) =>
    range(72).map(
      (at) => `${place},${2015 + Math.floor(at / 12)},${(at % 12) + 1},All,Both,${at < 60 ? 100 : 110}`,
    ),
  ),
);

const server = suiteSite([], WITH_TOKEN);
beforeAll(async () => {
  await upload(server, { 'months.csv': MONTHS });
  await upload(server, { 'people.csv': PEOPLE });
});

test('it opens on life tables, and reads the months under their own source', async () => {
  const sourceOf = async (chart) => (await server.json('/country', { country_code: 'NOR', chart })).source;
  expect([await sourceOf(''), await sourceOf('excess')]).toEqual(['people.csv', 'months.csv']);
  expect((await server.json('/country', { country_code: 'TCD', chart: 'excess' })).error).toMatch(
    /No loaded data set/,
  );
});

test('real and synthetic figures never share it', async () => {
  expect(await server.text('/country', { country_code: 'NOR' })).not.toContain('figure-causes');
  expect(await server.text('/country', { country_code: 'NOR', dataset: 'demo' })).not.toContain(
    'figure-excess',
  );
});

test('the excess map leads to the fullest profile of each country', async () => {
  const html = (await server.text('/excessMap')).replaceAll('&amp;', '&');
  expect(html).toContain('href="/country?dataset=people&country_code=NOR');
  expect(html).toContain('href="/country?country_code=SWE');
});

test.each(['png', 'svg', 'csv', 'json'])('a borrowed figure downloads as %s', async (format) => {
  const params = { country_code: 'NOR', chart: 'excess', theme: 'dark', layout: 'narrow' };
  const { status, headers } = await server.get(`/country.${format}`, params);
  expect([status, headers.get('content-type')]).toEqual([200, expect.stringContaining(format)]);
});

describeWith('Chromium', 'the profile in a browser', () => {
  const open = suiteBrowser();
  /** Those of the PDF's pictures, which tell them from the ones on the screen. */
  const widthsPrinted = async (page) => {
    const pdf = (await page.pdf({ format: 'A4' })).toString('latin1');
    return [...new Set(pdf.match(/(?<=\/Width )\d+/g))].map(Number);
  };

  test('a dark phone has the headlines in its top half, and prints light pictures with no controls', async () => {
    const viewport = { width: 360, height: 640 };
    const page = await open(`${server.url}/country?country_code=NOR`, { viewport, colorScheme: 'dark' });
    expect((await page.locator('.headlines b').first().boundingBox()).y).toBeLessThan(320);
    expect(await seriousViolations(page)).toEqual([]);
    expect(await widthsPrinted(page)).toEqual([600, 1232]);
    await page.emulateMedia({ media: 'print' });
    expect(await page.locator('form:visible, .downloads:visible, nav:visible').count()).toBe(0);
  });

  test('it prints them without scripts too, at twice the size', async () => {
    const page = await open(`${server.url}/country?country_code=NOR`, {
      javaScriptEnabled: false,
      colorScheme: 'dark',
    });
    expect(await widthsPrinted(page)).toEqual([1200, 2464]);
  });
});
