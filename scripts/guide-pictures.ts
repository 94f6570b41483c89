// Redraws the manual's pictures. The README's and the guide's show the UN's figures from Our World in Data, and the rest synthetic ones.
import { readFileSync, writeFileSync } from 'node:fs';
import { createCanvas, loadImage } from 'canvas';
import { groups, rollups, sort } from 'd3-array';
import { chromium, type Page } from 'playwright-core';
import { Palette } from '../src/charts/draw/palette.ts';
import { encodePng } from '../src/charts/draw/png.ts';
import { packagePath } from '../src/paths.ts';
import { ADMIN_TOKEN, startGraunt, using } from './bench/servers.ts';
import { pageExamples } from './doc-examples.ts';

const FILES = ['deaths', 'population'].map((name) => packagePath(`../shared/data/owid/${name}-by-age.csv`));
const COMPARISON = '/compareCountries?country1=JPN&country2=KOR&metric=Life+Expectancy';
/** For the last element's outline. */
const MARGIN = 2;

/** In at most 256 colours, which takes under half the bytes. Of colours that are nearly alike, the commonest stands for all. */
async function smaller(screenshot: Buffer): Promise<Buffer> {
  const image = await loadImage(screenshot);
  const { width, height } = image;
  const context = createCanvas(width, height).getContext('2d');
  context.drawImage(image, 0, 0);
  const rgba = new Uint8Array(context.getImageData(0, 0, width, height).data);
  const counts = rollups(
    new Uint32Array(rgba.buffer),
    (pixels) => pixels.length,
    (pixel) => pixel,
  );
  const alike = groups(
    sort(counts, ([, count]) => -count),
    ([pixel]) => pixel & 0xf8f8f8,
  );
  const colors = alike.slice(0, 256).map(([, [commonest]]) => {
    const hex = `#${Buffer.from(Uint32Array.of(commonest![0]).buffer).toString('hex', 0, 3)}`;
    return [hex, hex] as [string, string];
  });
  return encodePng(rgba, width, height, new Palette(colors));
}

/** As wide as one element, from its top to the foot of another. */
async function save(page: Page, name: string, from: string, to: string): Promise<void> {
  await page.evaluate(() => document.fonts.ready);
  const [first, last] = await Promise.all([from, to].map((part) => page.locator(part).first().boundingBox()));
  const { x, y, width } = first!;
  const clip = { x, y, width, height: last!.y + last!.height + MARGIN - y };
  writeFileSync(packagePath(`docs/pictures/${name}.png`), await smaller(await page.screenshot({ clip })));
}

async function drawGuide(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await save(page, 'overview', 'header', '#figure-map img');
  await page.goto(`${url}/country?country_code=Japan`);
  await save(page, 'profile', 'header', '.panel .offers');
  await page.goto(url + COMPARISON);
  await save(page, 'compare', 'header', '.panel');
  await page.getByText('Share', { exact: true }).click();
  await page.getByRole('button', { name: 'Copy' }).first().waitFor();
  await save(page, 'share', '.offers', '.offers');
}

/** Each picture is the server's own download of the address above it. The life table has none, so it is photographed. */
async function drawPages(page: Page, url: string): Promise<void> {
  for (const { address, picture } of pageExamples()) {
    const { pathname, search } = new URL(address, url);
    if (pathname === '/lifeTable') {
      await page.goto(url + address);
      await save(page, 'page-lifeTable', '.panel', '.panel tbody tr:nth-child(6)');
      continue;
    }
    const response = await fetch(`${url}${pathname}.png${search || '?'}&layout=column`);
    if (!response.ok) throw new Error(`${address}: ${await response.text()}`);
    writeFileSync(packagePath(`docs/${picture}`), Buffer.from(await response.arrayBuffer()));
  }
}

async function drawUpload(page: Page, url: string): Promise<void> {
  const [, csv] = /```csv\n(.*?)```/s.exec(readFileSync(packagePath('docs/files.md'), 'utf8'))!;
  await page.setExtraHTTPHeaders({ Authorization: `Bearer ${ADMIN_TOKEN}` });
  await page.goto(`${url}/datasets`);
  await page.setInputFiles('input[type=file]', {
    name: 'office.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(csv!),
  });
  await page.getByRole('button', { name: 'Upload' }).click();
  await page.waitForURL('**/datasets/office*');
  await save(page, 'data-set', 'form[action$="/settings"]', 'button:text("Save and read it again")');
}

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
  args: ['--disable-lcd-text'],
});
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 2000 } });
  await using(startGraunt({ data: FILES, 'public-url': 'https://graunt.example.org' }), ({ url }) =>
    drawGuide(page, url),
  );
  await page.setViewportSize({ width: 900, height: 2000 });
  await using(startGraunt({ data: [] }), async ({ url }) => {
    await drawPages(page, url);
    await drawUpload(page, url);
  });
} finally {
  await browser.close();
}
