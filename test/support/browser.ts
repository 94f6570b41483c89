import { afterAll, afterEach, beforeAll } from 'vitest';
import { CHROMIUM } from './needs.ts';

/** Gives a function that opens an address in a fresh browser context. The page lists its `requests` and `faults`. */
export function suiteBrowser() {
  let browser;
  beforeAll(async () => {
    // It is slow to load, and the quick tests have no use for it.
    const { chromium } = await import('playwright-core');
    browser = await chromium.launch({ executablePath: CHROMIUM });
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser?.close());
  return async (url, options = {}) => {
    const page = await (
      await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options })
    ).newPage();
    const seen = { requests: [], faults: [] };
    page.on('request', (request) => seen.requests.push(request.url()));
    page.on('pageerror', (error) => seen.faults.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && seen.faults.push(message.text()),
    );
    await page.goto(url);
    return Object.assign(page, seen);
  };
}

export async function seriousViolations(page) {
  const { default: axe } = await import('axe-core');
  await page.evaluate(axe.source);
  // Every rule still runs. It only spares describing each element that passes.
  const options = { preload: false, resultTypes: ['violations'] };
  const { violations } = await page.evaluate((given) => globalThis.axe.run(given), options);
  return violations
    .filter(({ impact }) => ['serious', 'critical'].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
}
