import { expect, test } from 'vitest';
import { pageExamples } from '../../scripts/doc-examples.ts';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { suiteSite } from '../support/site.ts';

const site = suiteSite();
const examples = pageExamples();

test('each page has a question, an address and a picture under its own name', () => {
  expect(examples.map(({ name, address }) => [name, address.split('?')[0]])).toEqual(
    DASHBOARD_PAGES.map(({ name, route }) => [name, route]),
  );
});

test.each(examples)('$address gives a figure on a new installation', async ({ address }) => {
  const response = await fetch(site.url + address);
  expect(response.status).toBe(200);
  expect(await response.text()).toContain('id="figure-');
});
