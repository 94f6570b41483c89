import { parse } from 'csv-parse/sync';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { scratchFile } from '../support/scratch.ts';
import { column, embeddedPngs } from '../support/server.ts';
import { suiteSite } from '../support/site.ts';

const HOSTILE = '=1+1 <b>"Bold"</b> & Co';
const FILE = `Country Code,Country Name,Year,Age Group,Sex,Number of Death,"Rate Per 100,000"
AUS,Australia,2000,All ages,Both,"1,000",500
AUS,Australia,2010,All ages,Both,"1,200",400
AUS,Australia,2010,80+ years,Male,12,"9,000.5"
NZL,"${HOSTILE.replaceAll('"', '""')}",2010,All ages,Both,600,600
`;

describe('pages on a small file', () => {
  const server = suiteSite(['--data', scratchFile('small.csv', FILE)]);

  test('JSON has the fixed shape, and CSV the same columns', async () => {
    const json = await server.json('/oneAnalysis', { country_code: 'AUS' });
    expect(Object.keys(json)).toEqual(['title', 'columns', 'rows', 'notes', 'source']);
    expect(json).toMatchObject({
      title: 'Deaths in Australia: both sexes, all ages, 2000–2010',
      source: 'small.csv',
    });
    expect(json.rows[1]).toMatchObject({
      country_code: 'AUS',
      year: 2010,
      age_group: 'All ages',
      gender: 'Both',
      deaths: 1200,
      rate: 400,
    });
    const [header, first] = parse(await server.text('/oneAnalysis.csv', { country_code: 'AUS' }));
    expect(header).toEqual(json.columns);
    expect(first.slice(0, 7)).toEqual(['AUS', 'Australia', '2000', 'All ages', 'Both', '1000', '500']);
  });

  test('a missing value is null with a note, never zero', async () => {
    const json = await server.json('/oneAnalysis', { country_code: 'NZL' });
    expect(column(json, 'deaths')).toEqual([null, 600]);
    expect(json.notes).toContain('No data for 2000.');
  });

  test('a choice with no data says so', async () => {
    const params = { country_code: 'NZL', age_group: '80+ years' };
    const html = await server.text('/oneAnalysis', params);
    expect(html).toContain('No data for this choice');
    expect(embeddedPngs(html)).toEqual([]);
    expect(await server.text('/oneAnalysis.svg', params)).toContain('No data for this choice');
  });

  test('POST gives the page that GET gives', async () => {
    const params = { country_code: 'AUS', age_group: '80+ years', gender: 'Male' };
    const posted = await server.get('/oneAnalysis', undefined, {
      method: 'POST',
      body: new URLSearchParams(params),
    });
    expect(await posted.text()).toBe(await server.text('/oneAnalysis', params));
  });

  test('the embedded picture is the download, and scale=2 doubles it', async () => {
    const png = async (params) =>
      Buffer.from(await (await server.get('/oneAnalysis.png', params)).arrayBuffer());
    expect(embeddedPngs(await server.text('/oneAnalysis'))).toEqual([
      await png({}),
      await png({ chart: 'rate' }),
    ]);
    const [single, double] = [PNG.sync.read(await png({})), PNG.sync.read(await png({ scale: 2 }))];
    expect([double.width, double.height]).toEqual([2 * single.width, 2 * single.height]);
    const response = await server.get('/oneAnalysis.png');
    expect(response.headers.get('content-disposition')).toBe(
      'attachment; filename="deaths-in-australia-both-sexes-all-ages-2000-2010.png"',
    );
  });

  test.each([
    ['/oneAnalysis', { country_code: 'AUST' }, 'country_code'],
    ['/oneAnalysis', { gender: 'x' }, 'gender'],
    ['/oneAnalysis', 'gender=Male&gender=Both', 'gender'],
    ['/oneAnalysis', { dataset: 'nope' }, 'dataset'],
    ['/allAnalysis', { year: '1999' }, 'year'],
    ['/allAnalysis', { top: '0' }, 'top'],
    ['/allAnalysis', { sort: '<script>' }, 'sort'],
    ['/compareCountries', { country8: 'ZZZ' }, 'country8'],
    ['/compareCountries', { metric: 'Births' }, 'metric'],
  ])('%s with %j is a 400 that names the parameter', async (route, params, name) => {
    const [page, json] = await Promise.all([server.get(route, params), server.get(`${route}.json`, params)]);
    expect([page.status, json.status]).toEqual([400, 400]);
    const html = await page.text();
    expect(html).toContain(`${name}: `);
    expect(html).not.toContain('<script>');
    expect(await json.json()).toEqual({ error: expect.stringContaining(`${name}: `) });
  });

  test.each([{ scale: 9 }, { chart: 'pie' }, { theme: 'pink' }])(
    'a picture with %j is a 400',
    async (params) => {
      expect((await server.get('/oneAnalysis.png', params)).status).toBe(400);
    },
  );

  test("a file's text stays text in pages, SVG, headers and CSV", async () => {
    const params = { country_code: 'NZL' };
    for (const path of ['/oneAnalysis', '/allAnalysis', '/compareCountries', '/oneAnalysis.svg']) {
      expect(await server.text(path, params)).not.toContain('<b>"Bold');
    }
    const csv = await server.get('/oneAnalysis.csv', params);
    expect(csv.headers.get('content-disposition')).toMatch(/^attachment; filename="[a-z0-9-]+\.csv"$/);
    expect(parse(await csv.text())[1][1]).toBe(`'${HOSTILE}`);
    expect((await server.json('/oneAnalysis', params)).rows[0].country_name).toBe(HOSTILE);
  });

  test.each([
    ['/nowhere', 404],
    ['/static/nowhere.css', 404],
    ['/static/%E0%A4%A', 404],
  ])('%s gets a proper page', async (path, status) => {
    const response = await server.get(path);
    expect(response.status).toBe(status);
    const html = await response.text();
    expect(html).toContain('<h1>');
    expect(html).not.toMatch(/node_modules|\.js:\d/);
  });

  test('replies carry an ETag and a strict CSP, and text is compressed', async () => {
    const { headers } = await server.get('/oneAnalysis', undefined, {
      headers: { 'accept-encoding': 'gzip' },
    });
    expect(headers.get('content-encoding')).toBe('gzip');
    expect(headers.get('content-security-policy')).toMatch(/^default-src 'none'/);
    expect(headers.get('content-security-policy')).not.toContain('unsafe');
    const again = await server.get('/oneAnalysis', undefined, {
      headers: { 'accept-encoding': 'gzip', 'if-none-match': headers.get('etag') },
    });
    expect(again.status).toBe(304);
    expect((await server.get('/oneAnalysis.png')).headers.get('content-encoding')).toBeNull();
  });
});

describe('the demonstration data', () => {
  const server = suiteSite([]);

  test.each(['/', '/oneAnalysis', '/allAnalysis', '/compareCountries', '/map', '/ages', '/gap'])(
    '%s says in every format that it is synthetic',
    async (route) => {
      expect(await server.text(route)).toMatch(/These figures are synthetic.*npm run data/s);
      expect(await server.text(`${route}.svg`)).toMatch(/<text[^>]*>Synthetic data/);
      const json = await server.json(route);
      expect(json.notes[0]).toMatch(/^Synthetic/);
      const rows = parse(await server.text(`${route}.csv`), { columns: true });
      expect(Object.keys(rows[0])).toEqual(json.columns);
      expect(rows.every(({ warning }) => warning.startsWith('Synthetic'))).toBe(true);
    },
  );

  test('a near miss gets a suggestion', async () => {
    expect((await server.json('/oneAnalysis', { country_code: 'AUST' })).error).toContain(
      'Did you mean Australia (AUS)?',
    );
  });

  test('eight countries can be compared', async () => {
    const codes = ['AUS', 'BRA', 'CHN', 'DEU', 'EGY', 'FRA', 'GBR', 'HTI'];
    const json = await server.json(
      '/compareCountries',
      Object.fromEntries(codes.map((code, index) => [`country${index + 1}`, code])),
    );
    expect([...new Set(column(json, 'country_code'))]).toEqual(codes);
  });
});
