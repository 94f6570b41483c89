import { expect, test } from 'vitest';
import { scratchFile } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';

const linksOn = async (server, path) => {
  const html = await server.text(path);
  return [...html.matchAll(/<a [^>]*href="(\/\w+)/g)].map(([, route]) => route);
};
const serving = (content, ...flags) => startSite(['--data', scratchFile('t.csv', content), ...flags]);

test('a page that no data set suits is not offered, and still answers', async () => {
  const server = await serving('country,year,deaths\nPeru,2020,50\nChad,2020,60\n');
  for (const path of ['/', '/compareCountries', '/oneAnalysis', '/datasets', '/nowhere']) {
    const links = await linksOn(server, path);
    expect(links, path).toEqual(
      expect.arrayContaining(['/oneAnalysis', '/allAnalysis', '/compareCountries']),
    );
    expect(
      links.filter((route) => ['/groups', '/causes', '/forecast'].includes(route)),
      path,
    ).toEqual([]);
  }
  expect(await server.text('/groups')).toMatch(/aria-current="page">Groups.*no groups to compare/s);
});

test('a data set with groups brings their page, which has no choice of one group', async () => {
  const server = await serving('year,band,deaths\n2020,A,50\n2020,B,60\n', '--group', 'band');
  expect(await linksOn(server, '/compareCountries')).toContain('/groups');
  const controls = [...(await server.text('/groups')).matchAll(/<select[^>]* name="(\w*group)"/g)];
  expect(controls.map(([, name]) => name)).toEqual(['age_group', 'reference_group']);
});

test('with no data of its own, Groups opens on all the synthetic districts together', async () => {
  const server = await startSite([]);
  expect(await server.text('/groups')).toMatch(
    /death rate was .* the relative gap has widened by more than chance/,
  );
  const { rows } = await server.json('/map', { dataset: 'demo_districts', metric: 'Total Deaths' });
  const [totals, districts] = [true, false].map((isTotal) =>
    rows.filter((row) => (row.place_kind === 'group') === isTotal),
  );
  expect(districts).toHaveLength(30);
  expect(totals.map(({ deaths }) => deaths)).toEqual([
    districts.reduce((all, { deaths }) => all + deaths, 0),
  ]);
});

test("the main pages are named after the data set's places", async () => {
  const server = await serving('state,year,deaths\nOhio,2020,50\nTexas,2020,60\n');
  expect(await server.text('/map')).toMatch(/href="\/oneAnalysis"[^>]*>One state<.*>All states</s);
});
