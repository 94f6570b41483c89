import { beforeAll, describe, expect, test } from 'vitest';
import { altText } from '../../src/charts/describe.ts';
import { country } from '../../src/dashboard/country/page.ts';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { testInParts } from '../support/parts.ts';
import { isSound } from '../support/sound.ts';

const UN = ['owid/deaths-by-age.csv', 'owid/population-by-age.csv'];
const opened = (files, mapping) => open(files.map(realFile), mapping);

describeWith('real data', 'the profile', () => {
  describe.each([
    [UN],
    [['Deaths_1x1', 'Mx_1x1', 'Population'].map((name) => `hmd/norway-${name}.txt`)],
    [['mortality/mortality_age.csv']],
    [['owid/deaths-with-projections.csv']],
    [['weekly/world_mortality.csv']],
    [['weekly/world-mortality-2021-07.csv']],
    [['weekly/stmf-input-usa.csv']],
    [['weekly/stmf-output-australia.csv']],
    [['weekly/eurostat-demo_r_mwk_ts.tsv'], { measure: 'deaths' }],
    [['weekly/wonder-monthly.csv']],
    [['causes/nchs-leading-causes.csv']],
    [['causes/us-rates-by-cause.csv'], { causes: 'complete' }],
    [['causes/us-rates-by-cause.csv'], { columns: { place: '' } }],
    [['causes/gbd-2019-england.csv']],
    [['exports/gbd-2016-names.csv']],
    [['exports/gbd-2019-ids.csv']],
  ])('of every place in %s', (files, mapping) => {
    let set;
    beforeAll(async () => {
      set = await opened(files, mapping);
    });

    testInParts(files === UN ? 4 : 1, 'is finite, and its links are taken by their pages', async (share) => {
      const { data, build } = set;
      const { places, sums, years, genders } = data.catalog;
      const faults = [];
      for (const [turn, { code }] of share([...[...places, ...sums].entries()])) {
        const year = turn % 2 ? { year: years[turn % years.length] } : {};
        const content = await build('/country', {
          country_code: code,
          gender: genders[turn % genders.length],
          ...year,
        });
        const { figures, headlines, chapters, lead } = content;
        if (!lead.text || !isSound([content, figures.filter(({ chart }) => chart).map(altText)]))
          faults.push(code);
        for (const { href } of [
          ...headlines,
          ...chapters.flatMap((one) => one.figures.flatMap(({ link }) => link ?? [])),
        ]) {
          const [route, query] = href.split('?');
          const page = DASHBOARD_PAGES.find((one) => one.route === route);
          if (query && page.read(data, new URLSearchParams(query), {}).problems.length > 0) faults.push(href);
        }
      }
      expect(faults).toEqual([]);
    });
  });

  test("has the map's rank, and the excess page's total", async () => {
    const [un, weekly] = [await opened(UN), await opened(['weekly/world_mortality.csv'])];
    const params = new URLSearchParams({ country_code: 'JPN' });
    const { headlines, chapters } = await country
      .read(un.data, params, {}, new Map([['wmd', weekly.data]]))
      .build();
    const [{ ranking }] = await un.figures('/map');
    expect(ranking.entries[3].label).toBe('Japan');
    expect(headlines[0].details[0]).toBe(`4th highest of ${ranking.entries.length} countries`);
    expect(headlines.at(-1).value).toBe('1.52 million');
    expect(chapters.at(-2).text).toContain((await weekly.build('/excess', params)).lead.text);
  });
});
