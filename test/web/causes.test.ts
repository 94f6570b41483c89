import { expect, test } from 'vitest';
import { suiteSite } from '../support/site.ts';

const server = suiteSite([]);

test('with no data set named, /causes opens on one that has causes', async () => {
  const html = await server.text('/causes');
  expect(html).toContain('dataset=demo_causes');
  expect(html.match(/<summary>Data table/g)).toHaveLength(3);
});

test.each([
  ['/causes', 'causes'],
  ['/causes', 'ages'],
  ['/causes', 'ranks'],
  ['/gap', 'causes'],
  ['/gap', 'causes_by_age'],
])('%s downloads %s in four formats, each marked synthetic', async (route, chart) => {
  const get = (format) => server.get(`${route}.${format}`, { dataset: 'demo_causes', chart });
  for (const format of ['csv', 'json', 'svg']) expect(await (await get(format)).text()).toMatch(/synthetic/i);
  expect((await get('png')).headers.get('content-type')).toBe('image/png');
});

test('a gap by cause on a data set with no causes says what is lacking', async () => {
  const response = await server.get('/gap.json', { dataset: 'demo', chart: 'causes' });
  expect([response.status, (await response.json()).error]).toEqual([
    400,
    expect.stringMatching(/no causes.*GBD/),
  ]);
});
