import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { uniformFile, upload, WITH_TOKEN } from '../support/admin.ts';
import { suiteSite } from '../support/site.ts';

const server = suiteSite([], WITH_TOKEN);
const YEARLY = { dataset: 'demo_yearly' };
const shownOn = async (path, params) =>
  /<option value="([\w-]+)" selected/.exec(await server.text(path, params))[1];
const linksOf = (html) => [
  ...new Set(
    [...html.matchAll(/<a [^>]*href="(\/[^"]*)"/g)].map(([, href]) => href.replaceAll('&amp;', '&')),
  ),
];

describe('the yearly synthetic set', () => {
  test.each(DASHBOARD_PAGES.map(({ route }) => route))(
    'on %s is synthetic, and never counted',
    async (route) => {
      const dataset = { '/causes': 'demo_causes', '/groups': 'demo_districts' }[route];
      const params = dataset ? { dataset } : YEARLY;
      const [html, json] = [await server.text(route, params), await server.json(route, params)];
      expect(html).toContain('These figures are synthetic');
      expect(html).not.toMatch(/\b(counted|registered)\b/i);
      expect(json.rows.length).toBeGreaterThan(0);
      for (const row of json.rows)
        expect([row.figure_kind, row.warning]).toEqual([
          expect.stringMatching(/synthetic|projected/),
          expect.stringMatching(/^Synthetic/),
        ]);
    },
  );

  test('is synthetic on its own page too', async () => {
    expect((await server.json('/datasets/demo_yearly')).kind).toBe('synthetic');
    expect(await server.text('/datasets/demo_yearly')).not.toMatch(/\b(counted|registered)\b/i);
  });

  test('has intervals', async () => {
    const [row] = (await server.json('/oneAnalysis', { ...YEARLY, country_code: 'ISL' })).rows;
    expect((row.rate_upper - row.rate_lower) / row.rate).toBeCloseTo((2 * 1.96) / Math.sqrt(row.deaths), 2);
  });
});

describe('with no data set named', () => {
  test('a page opens on the first that suits it', async () => {
    expect(await shownOn('/oneAnalysis')).toBe('demo');
    for (const route of ['/trend', '/surface', '/forecast']) expect(await shownOn(route)).toBe('demo_yearly');
  });

  test('the links of such a page keep its data set, and work', async () => {
    const links = linksOf(await server.text('/forecast', { country_code: 'NOR', year: 2023 }));
    expect(links).toContain('/allAnalysis?dataset=demo_yearly&country_code=NOR&year=2023');
    for (const link of links) expect([link, (await server.get(link)).status]).toEqual([link, 200]);
  });

  test('a country that only the default has keeps the page there, with a way on', async () => {
    const response = await server.get('/forecast', { country_code: 'TCD' });
    expect(response.status).toBe(200);
    expect(await response.text()).toMatch(/This data set has .*href="\/forecast\?dataset=demo_yearly"/s);
  });

  test('real figures give way to other real ones, and never to synthetic ones', async () => {
    await upload(server, { 'short.csv': uniformFile(5) });
    expect(await shownOn('/forecast')).toBe('short');
    expect((await server.json('/forecast')).error).toMatch(/^This data set has /);

    const ages = ['0', '1-4', ...range(5, 85, 5).map((age) => `${age}-${age + 4}`), '85+'];
    const lines = range(1990, 2020).flatMap((year) =>
      ages.map((age, at) => `Peru,${year},${age},Both,${Math.round(1.4 ** at * (2060 - year))},200000`),
    );
    const file = `Country,Year,Age,Sex,Deaths,Population\n${lines.join('\n')}`;
    // No upload can take a synthetic set's id, or lose its own to one.
    expect((await upload(server, { 'demo_yearly.csv': file })).ids).toEqual(['demo-yearly']);
    expect([await shownOn('/forecast'), await shownOn('/oneAnalysis')]).toEqual(['demo-yearly', 'short']);
    expect(await shownOn('/forecast', { dataset: 'short' })).toBe('short');
  });
});
