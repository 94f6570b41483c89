import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { seriousViolations, suiteBrowser } from '../support/browser.ts';
import { describeWith } from '../support/needs.ts';
import { suiteServer } from '../support/server.ts';

const TOKEN = 'a-token-for-readers';

describeWith('Chromium', 'a private site in a browser', () => {
  const blanks = [];
  /** Another port of this host. It is another origin, but is sent the same cookies. */
  async function blankSite() {
    const blank = createServer((_, response) =>
      response.setHeader('Content-Type', 'text/html').end('<p>Blank'),
    );
    blanks.push(blank);
    await once(blank.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${blank.address().port}`;
  }
  const sites = {};
  const server = suiteServer(
    async () => {
      Object.assign(sites, { named: await blankSite(), other: await blankSite() });
      return ['--private', '--allow-origin', sites.named];
    },
    { env: { GRAUNT_READ_TOKEN: TOKEN } },
  );
  const open = suiteBrowser();
  afterAll(() => {
    for (const blank of blanks) blank.close();
  });

  const fetched = (page, path, init) =>
    page.evaluate(
      ([url, options]) =>
        fetch(url, options).then(
          async (reply) => `${reply.status} ${await reply.text()}`,
          () => 'blocked',
        ),
      [server.url + path, init],
    );

  test('a reader signs in with scripts off, lands where the link led, and signs out', async () => {
    const address = `${server.url}/oneAnalysis?gender=Male`;
    const page = await open(address, { javaScriptEnabled: false });
    for (const token of ['wrong', TOKEN]) {
      await page.getByLabel('Token').fill(token);
      await page.getByRole('button', { name: 'Sign in' }).click();
    }
    await page.waitForURL(address);
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.waitForURL(`${server.url}/signin`);
    expect((await page.goBack()).status()).toBe(401);
  });

  test('the form passes axe', async () => {
    const page = await open(`${server.url}/signin?token=wrong`);
    expect([await seriousViolations(page), page.faults]).toEqual([[], []]);
  });

  test('only a named site reads a download, by a token and never by the cookie', async () => {
    const page = await open(`${server.url}/signin?token=${TOKEN}`);
    const withToken = { headers: { Authorization: `Bearer ${TOKEN}` } };
    const showsPicture = () =>
      page.evaluate(
        (src) =>
          Object.assign(new Image(), { src })
            .decode()
            .then(
              () => true,
              () => false,
            ),
        `${server.url}/oneAnalysis.png`,
      );
    expect(await showsPicture()).toBe(true);

    await page.goto(sites.named);
    expect(await fetched(page, '/oneAnalysis.csv', withToken)).toMatch(/^200 .*year/);
    expect(await fetched(page, '/oneAnalysis.csv')).toMatch(/^401 /);
    expect(await fetched(page, '/oneAnalysis.csv', { credentials: 'include' })).toBe('blocked');
    expect(await fetched(page, '/oneAnalysis', withToken)).toBe('blocked');
    expect(await showsPicture()).toBe(false);

    await page.goto(sites.other);
    expect(await fetched(page, '/oneAnalysis.csv', withToken)).toBe('blocked');
  });
});
