// Statistical offices' own tables, unedited. The figures are those in the README of the shared data.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLUSTER_NAME } from '../../scripts/clickhouse/cluster.ts';
import { suiteCluster } from '../support/cluster.ts';
import { runCommand } from '../support/command.ts';
import { argumentsOf } from '../support/flags.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';

const inYear = (year, deaths, params = {}) => ['/oneAnalysis', params, { year, deaths }];
const inWeek = (year, period, deaths, params) => [
  '/excess',
  { year_from: year, year_to: year, ...params },
  { year, period, deaths },
];
const together = (places, deaths) => ['sumOfPlaces', {}, { places, deaths }];

const DUTCH = [
  'sex:1100=Both',
  'sex:3000=Male',
  'sex:4000=Female',
  'age:10000=All ages',
  'age:41700=0-64',
  'age:53950=65-79',
  'age:21700=80+',
];
const HEART = 'Diseases of Heart (I00-I09, I11, I13, I20-I51)';
const inAdams = (cause, deaths) => inYear(2019, deaths, { country_code: '08001', cause });

const OFFICES = [
  ['switzerland-weekly.csv', '', [inYear(2019, 66_810)]],
  [
    'netherlands-weekly.csv',
    `--column age=LeeftijdOp31December --label ${DUTCH.join(' --label ')}`,
    [inYear(2019, 151_885)],
  ],
  [
    'canada-weekly.zip',
    '',
    [inWeek(2019, 2, 5950, { country_code: 'CAN', baseline_from: 2014, baseline_to: 2018 })],
  ],
  [
    'chile-daily.xlsx',
    '--measure deaths --sum-over COMUNA --absent zero',
    [together(16, 109_837), inYear(2019, 42_183, { country_code: 'Región Metropolitana de Santiago' })],
  ],
  ['ceara-monthly.csv', '--measure deaths --column year=2018 --absent zero', [together(185, 9386)]],
  ['eurostat-weekly-labels.csv', '--measure deaths', [inYear(2019, 936_772, { country_code: 'DEU' })]],
  [
    'us-states-weekly.csv',
    '--measure deaths',
    [inWeek(2020, 15, 4769, { country_code: 'New Jersey', baseline: 'mean' })],
  ],
  [
    'scotland-deprivation.csv',
    '--group SIMDQuintile',
    [['/oneAnalysis', { group: '1' }, { last_day: '2020-04-05', deaths: 458 }]],
  ],
  [
    'malaysia-ethnicity.csv',
    '--column deaths=abs --group ethnicity',
    [
      inYear(2020, 20_646, { country_code: 'Johor' }),
      inYear(2020, 6802, { country_code: 'Johor', group: 'chinese' }),
    ],
  ],
  ['wonder-race.txt', '--group Single Race 6', [inYear(2019, 2_183_844, { group: 'White' })]],
  [
    'new-york-causes.csv',
    '--group Race Ethnicity',
    [inYear(2014, 1230, { group: 'Hispanic', gender: 'Female', cause: HEART })],
  ],
  [
    'wonder-county-causes.txt',
    '',
    [
      inAdams('#Chronic lower respiratory diseases (J40-J47)', 195),
      inAdams('#Influenza and pneumonia (J09-J18)', 30),
    ],
  ],
  [
    'us-counties-2020.csv',
    '--column year=2020',
    [together(3138, 3_381_948), inYear(2020, 81_703, { country_code: '06037' })],
  ],
];

async function expectFigures(server, file, checks) {
  const dataset = file.split('.')[0];
  for (const [route, params, expected] of checks) {
    const answer = await server.json(route === 'sumOfPlaces' ? `/datasets/${dataset}` : route, {
      dataset,
      ...params,
    });
    expect(answer.error ?? (route === 'sumOfPlaces' ? [answer.sumOfPlaces] : answer.rows)).toContainEqual(
      expect.objectContaining(expected),
    );
  }
}

describeWith('real data', "an office's table", () => {
  test.each(OFFICES)(
    '%s reaches its figure by one command, and by its recipe',
    async (file, answers, checks) => {
      const [path, recipe] = [realFile(`offices/${file}`), join(scratchFolder(), 'recipe.json')];
      await expectFigures(await startSite(['--data', path, ...argumentsOf(answers)]), file, checks);
      expect((await runCommand(['recipe', path, ...argumentsOf(answers), '--out', recipe])).code).toBe(0);
      await expectFigures(await startSite(['--recipe', recipe]), file, checks);
    },
  );
});

describeWith(['real data', 'ClickHouse'], "an office's table in ClickHouse", () => {
  const cluster = suiteCluster();

  test.each(OFFICES)('%s reaches its figure', async (file, answers, checks) => {
    const [path, engine, recipe] = [
      realFile(`offices/${file}`),
      ['--engine', cluster.url],
      join(scratchFolder(), 'recipe.json'),
    ];
    // Those with groups come by their recipe, and the others by their flags.
    const byRecipe = answers.includes('--group');
    if (byRecipe) await runCommand(['recipe', path, ...argumentsOf(answers), '--out', recipe]);
    const given = byRecipe ? ['--recipe', recipe] : [path, ...argumentsOf(answers)];
    const { code, stderr } = await runCommand(['import', ...given, ...engine, '--cluster', CLUSTER_NAME]);
    expect([code, stderr]).toEqual([0, expect.stringContaining('for the dashboard')]);
    await expectFigures(await startSite(engine), file, checks);
  });
});
