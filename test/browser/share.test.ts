import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { seriousViolations, suiteBrowser } from '../support/browser.ts';
import { describeWith } from '../support/needs.ts';
import { suiteServer } from '../support/server.ts';
import { FIGURE_PAGES, sharesIn } from '../support/sharing.ts';

describeWith('Chromium', 'sharing in a browser', () => {
  const server = suiteServer();
  const open = suiteBrowser();

  // Another site, on a port of its own.
  let article;
  const other = createServer((_, response) =>
    response.setHeader('Content-Type', 'text/html; charset=utf-8').end(`<body style="margin:0">${article}`),
  );
  beforeAll(() => once(other.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => other.close().closeAllConnections());
  async function publish(html, options) {
    article = html.replaceAll(' loading="lazy"', '');
    const page = await open(`http://127.0.0.1:${other.address().port}`, options);
    return [page, ...page.frames().slice(1)];
  }
  const frameOf = (path) => `<iframe src="${server.url}${path}" width="600" height="600"></iframe>`;

  test('another site can show an embed and its failure, and no ordinary page', async () => {
    const paths = ['/map?embed=1&chart=map', '/map?embed=1&year=1066', '/map', '/datasets?embed=1'];
    const [page, embed, failure, ...refused] = await publish(paths.map(frameOf).join(''));
    expect(await embed.locator('img').evaluate((image) => image.naturalWidth)).toBe(600);
    expect(await failure.locator('main').innerText()).toContain('There is no year "1066"');
    expect(refused.map((frame) => frame.url())).toEqual(Array(2).fill('chrome-error://chromewebdata/'));
    expect(await seriousViolations(embed)).toEqual([]);

    for (const link of ['footer a', '.hotspots.regular a[href*="=BRA"]']) {
      const [opened] = await Promise.all([page.context().waitForEvent('page'), embed.click(link)]);
      await opened.waitForSelector('.masthead');
      await opened.close();
    }
    expect(embed.url()).toBe(server.url + paths[0]);
  });

  test.each(FIGURE_PAGES)('the snippets of %s fit their figures, from 320 px up', async (path) => {
    const snippets = sharesIn(await server.text(path)).map(({ snippet }) => snippet);
    for (const width of [320, 800]) {
      const [, ...frames] = await publish(snippets.join(''), { viewport: { width, height: 900 } });
      expect(frames).toHaveLength(snippets.length);
      for (const frame of frames) {
        const overflow = await frame.evaluate(async () => {
          await document.fonts.ready;
          const { scrollWidth, scrollHeight } = document.documentElement;
          return [scrollWidth - innerWidth, scrollHeight - innerHeight];
        });
        expect(overflow, `${frame.url()} at ${width}`).toEqual([0, 0]);
        const [shown, whole] = await frame.$eval('img, .table', (it) => [it.clientHeight, it.scrollHeight]);
        expect(whole).toBeGreaterThan(0);
        expect(shown).toBeGreaterThanOrEqual(Math.min(whole, 200));
      }
    }
  });

  test.each([
    ['light', 'dark'],
    ['dark', 'light'],
  ])(
    'a frame held to %s has the colours of that theme for a reader who prefers %s',
    async (theme, opposite) => {
      const coloursAt = async (query, colorScheme) =>
        (await open(`${server.url}/lifeTable?embed=1${query}`, { colorScheme })).$$eval(
          'body, body *',
          (all) =>
            all.map((element) => {
              const { color, backgroundColor, borderBottomColor } = getComputedStyle(element);
              return [color, backgroundColor, borderBottomColor];
            }),
        );
      const held = await coloursAt(`&theme=${theme}`, opposite);
      expect(held).toEqual(await coloursAt('', theme));
      expect(held).not.toEqual(await coloursAt('', opposite));
    },
  );

  test('Share opens with scripts off', async () => {
    const page = await open(`${server.url}/map`, { javaScriptEnabled: false });
    await page.click('.share summary');
    expect(await page.getByRole('textbox', { name: 'Citation' }).isVisible()).toBe(true);
    expect(await page.locator('.share button').count()).toBe(0);
  });

  test('a button copies the address, after a redraw too', async () => {
    const page = await open(`${server.url}/map`, { permissions: ['clipboard-read', 'clipboard-write'] });
    await page.click('.share summary');
    await page.selectOption('#controls [name=gender]', 'Male');
    await page.waitForURL(/gender=Male/);
    await page.locator('.share button').first().click();
    await page.getByRole('button', { name: 'Copied' }).waitFor();
    const [{ address }] = sharesIn(await server.text('/map?gender=Male'));
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(address);
    expect([await seriousViolations(page), page.faults]).toEqual([[], []]);
  });
});
