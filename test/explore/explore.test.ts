import { expect, test } from 'vitest';
import { scratchFile } from '../support/scratch.ts';
import { column, embeddedPngs } from '../support/server.ts';
import { suiteSite } from '../support/site.ts';

const days = Array.from(
  { length: 120 },
  (_, row) =>
    `2020-01-${String(1 + (row % 30)).padStart(2, '0')},s${Math.floor(row / 30)},k${row % 12},${row || ''}`,
);
const server = suiteSite([
  '--data',
  scratchFile('days.csv', `day,site,kind,cases\n${days.join('\n')}`),
  '--data',
  scratchFile('sites.csv', 'site,size\ns0,10\ns1,20\n'),
  '--data',
  scratchFile('sexes.csv', 'SEX,first_year,n\nmale,1990,1.123456789\nfemale,2005,2\ntotal,2010,3\n'),
]);
const bySite = { group1: 'site', agg1: 'sum', agg1_column: 'cases' };
const altOf = async (params) => /alt="([^"]*)"/.exec(await server.text('/explore', params))?.[1];

test('it shows columns, types and missing counts, and pages through the rows', async () => {
  const html = await server.text('/explore', { page: 3 });
  expect(html).toContain('<td>cases</td><td>number</td><td class="n">1</td>');
  expect(html).toMatch(/Rows 101 to 120 of 120.*page=2#rows/s);
  expect((await server.json('/explore', { page: 3 })).rows).toHaveLength(120);
});

test('the address holds the whole query, and all five formats follow it', async () => {
  const params = {
    ...bySite,
    where1: 'site',
    where1_op: 'in',
    where1_value: 's0, s1, s2',
    having1: 'sum(cases)',
    having1_op: '>',
    having1_value: '500',
    top: 5,
  };
  expect((await server.json('/explore', params)).rows).toEqual([
    { site: 's2', 'sum(cases)': 2235 },
    { site: 's1', 'sum(cases)': 1335 },
  ]);
  const html = await server.text('/explore', params);
  expect(html).toContain('value="s0, s1, s2"');
  const link = (format) =>
    new RegExp(`href="(/explore\\.${format}[^"]+)"`).exec(html)[1].replaceAll('&amp;', '&');
  expect(await server.text(link('csv'))).toBe('site,sum(cases)\ns2,2235\ns1,1335\n');
  expect(await server.text(link('svg'))).toContain('where site is one of s0, s1, s2');
  expect((await server.get(link('png'))).headers.get('content-type')).toBe('image/png');
});

test('joins and new columns', async () => {
  const params = {
    join: 'sites',
    on1: 'site',
    new1: '/',
    new1_column: 'cases',
    new1_other: 'size',
    new1_name: 'share',
    group1: 'site',
    agg1: 'max',
    agg1_column: 'share',
  };
  expect(column(await server.json('/explore', params), 'max(share)')).toEqual([2.9, 2.95]);
});

test.each([
  [bySite, 'Bar chart. Sum of cases by site'],
  [{ ...bySite, kind: 'pie' }, 'Pie chart'],
  [{ ...bySite, group2: 'day', log: 1 }, 'Line chart. Sum of cases by day and site'],
  [{ ...bySite, group1: 'day', top: 3 }, 'Bar chart. Sum of cases by day'],
  [{ dataset: 'iris' }, 'Scatter plot. sepal_width against sepal_length, by species'],
])('%j is drawn as a %s', async (params, start) => expect(await altOf(params)).toContain(start));

test.each([
  [{ kind: 'bar', x: 'kind', series: 'site' }, 'Several rows have'],
  [{ ...bySite, group2: 'kind', x: 'site', series: 'kind' }, '12 series, and the limit is 8'],
  [{ group1: 'kind', kind: 'pie' }, '12 slices'],
])('%j keeps its table and says why it has no chart', async (params, reason) => {
  const html = await server.text('/explore', params);
  expect([embeddedPngs(html), html.includes(reason), html.includes('id="rows"')]).toEqual([[], true, true]);
  expect((await (await server.get('/explore.png', params)).json()).error).toContain(reason);
});

test.each([
  [{ group1: 'stie' }, 'group1: There is no column "stie".'],
  [{ group1: 'sitee' }, 'Did you mean site?'],
  [{ agg1: 'sum', agg1_column: 'site' }, 'agg1: sum() needs a number column'],
  [{ where1: 'cases', where1_value: 'many' }, 'where1: "cases" is a number column'],
  [{ having1: 'cases', having1_op: '>', having1_value: '5' }, 'having1:'],
  [{ where14: 'cases', where14_value: '5' }, 'where: The limit is 12'],
  [{ limit: '-1' }, 'limit: Give a whole number'],
  [{ dataset: 'dayz' }, 'Did you mean "days"?'],
])('%j gets 400', async (params, message) => {
  expect((await server.get('/explore', params)).status).toBe(400);
  expect((await server.json('/explore', params)).error).toContain(message);
});

test('the dashboard says that plain tables are not for it', async () => {
  expect(await server.text('/')).toMatch(/days\.csv was not read as mortality data.*Open it in Explore/s);
});

test('/reports says what each report needs, and runs those that have it', async () => {
  expect(await server.text('/reports')).toContain(
    'Needed, not loaded: trends.csv, with the columns time, trend and volume',
  );
  expect(embeddedPngs(await server.text('/reports', { report: 'iris' }))).toHaveLength(2);
  expect(
    column(await server.json('/reports', { report: 'iris', chart: 'averages' }), 'sepal_length'),
  ).toEqual([5.006, 5.936, 6.588]);
});

test('a pie says when one of its slices is the total', async () => {
  const pie = { dataset: 'sexes', kind: 'pie', x: 'SEX', y: 'n' };
  expect(await server.text('/explore.svg', pie)).toMatch(/Shares count \S+total\S+ together with its parts/);
  const parts = { ...pie, where1: 'SEX', where1_op: '!=', where1_value: 'total' };
  expect(await server.text('/explore.svg', parts)).not.toContain('Shares count');
});

test('years that are plotted as values take no thousands separator', async () => {
  const svg = await server.text('/explore.svg', { dataset: 'sexes', kind: 'bar', x: 'SEX', y: 'first_year' });
  expect([svg.includes('>2005<'), /\d,\d{3}/.test(svg.replace(/<[^>]*>/g, ' '))]).toEqual([true, false]);
});
