import { expect, test } from 'vitest';
import { describeWith, MAIN_FILE } from '../support/needs.ts';
import { column, embeddedPngs } from '../support/server.ts';
import { suiteSite } from '../support/site.ts';

describeWith('real data', 'the dashboard on the main file', () => {
  const server = suiteSite(['--data', MAIN_FILE]);

  test('home combines countries by population, and does not average their rates', async () => {
    const html = await server.text('/');
    expect(html).toContain('52,641,951');
    expect(html).toContain('766.0');
    expect(html).not.toContain('799.4');
    expect(html).toContain('IHME, Global Burden of Disease Study 2010');
    expect(html).not.toMatch(/synthetic/i);
  });

  test('one country', async () => {
    const params = { country_code: 'AUS', age_group: '35-39 years', gender: 'Male' };
    const json = await server.json('/oneAnalysis', params);
    expect(column(json, 'deaths')).toEqual([881, 835, 966, 1053, 929]);
    expect(column(json, 'rate')).toEqual([230.7, 172.1, 147.2, 140.9, 121.1]);
    expect(embeddedPngs(await server.text('/oneAnalysis', params))).toHaveLength(2);
  });

  test('all countries, by value, by name and the top few', async () => {
    const params = { age_group: '15-19 years', gender: 'Female', year: 1990 };
    const json = await server.json('/allAnalysis', params);
    expect(json.rows).toHaveLength(187);
    expect(json.rows[0]).toMatchObject({ country_name: 'India', deaths: 119_259, rate: 280.9 });
    const named = await server.json('/allAnalysis', { ...params, sort: 'name' });
    expect(column(named, 'country_name').slice(0, 3)).toEqual(['Afghanistan', 'Albania', 'Algeria']);
    const top = await server.json('/allAnalysis', { ...params, top: 7, chart: 'rate' });
    expect(column(top, 'rate')).toEqual(
      column(json, 'rate')
        .sort((a, b) => b - a)
        .slice(0, 7),
    );
  });

  test('compare never adds totals to their parts, which gave 618,259 deaths and a rate of 92,577', async () => {
    for (const metric of ['Total Deaths', 'Death Rate']) {
      const { rows } = await server.json('/compareCountries', { country1: 'AUS', country2: 'NZL', metric });
      expect(rows.filter((row) => row.country_code === 'AUS' && row.year === 2010)).toMatchObject([
        { deaths: 154_565, rate: 717.5 },
      ]);
    }
  });

  test('ages are listed in age order and countries by name', async () => {
    const html = await server.text('/oneAnalysis');
    const options = (name) =>
      [...new RegExp(`name="${name}".*?</select>`, 's').exec(html)[0].matchAll(/>([^<]+)<\/option/g)].map(
        ([, label]) => label,
      );
    expect(options('age_group').slice(0, 7)).toEqual([
      'All ages',
      '0-6 days',
      '7-27 days',
      '28-364 days',
      '1-4 years',
      '5-9 years',
      '10-14 years',
    ]);
    expect(options('country_code').slice(0, 3)).toEqual([
      'Afghanistan (AFG)',
      'Albania (ALB)',
      'Algeria (DZA)',
    ]);
  });
});
