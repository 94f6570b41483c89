// The committed recording: which data sets it loads, what it asks of each, and where the answers are.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { packagePath } from '../../src/paths.ts';
import { DASHBOARD } from './answers.ts';
import { inventedInputs, upload } from './inputs.ts';
import type { Summary } from './summary.ts';

export const RECORDING = packagePath('test/releases/recording');

const each = (start: string, values: (string | number)[]): string[] => values.map((value) => start + value);

const RATES = [
  'Death+Rate',
  'Age-Standardized+Rate',
  'Under-5+Mortality',
  'Adult+Mortality',
  'Years+of+Life+Lost',
];
export const METRICS = ['Total+Deaths', ...RATES, 'Life+Expectancy', 'Mortality+Ratio'];
const MAPS = each('/map.json?metric=', METRICS);
const COMPARISONS = each('/compareCountries.json?metric=', METRICS);
const TRENDS = each('/trend.json?metric=', RATES);
const SURFACES = each('/surface.json?show=', ['change', 'sex_ratio']);
const BASELINES = each('/excess.json?baseline=', ['held', 'mean']);
const EXCESS_MAPS = each('/excessMap.json?show=', ['excess', 'excess_rate']);
const DOWNLOADS = DASHBOARD.map((route) => `${route}.csv`);

/**
 * What is asked of each data set, besides every figure of every dashboard page with its defaults. An address of JSON
 * that names no `chart` stands for all its figures.
 */
export const CHOICES: Record<string, string[]> = {
  demo: [
    ...MAPS,
    ...DASHBOARD,
    '/oneAnalysis.json?country_code=japan&age_group=0-4+years&gender=f&year_from=1980&year_to=2000',
    '/oneAnalysis.json?country_code=WORLD',
    '/allAnalysis.json?sort=name&top=10&year=1990&age_group=80%2B',
    '/compareCountries.json?country1=PER&country2=KEN&add=FRA&remove=KEN',
    '/compareCountries.json?country1=PER&add_largest=WORLD',
    '/gap.json?country1=JPN&year1=1970&country2=JPN&year2=2010&gender=Male',
    ...each('/oneAnalysis.json?', [
      'country_code=ZZZ',
      'age_group=3-17',
      'gender=Neither',
      'year_from=2050',
      'chart=none',
    ]),
    ...each('/map.json?', ['year=1066', 'metric=Happiness', 'standard=none']),
    ...['/oneAnalysis?country_code=ZZZ', '/oneAnalysis?embed=1', '/oneAnalysis.png', '/oneAnalysis.svg'],
  ],
  demo_yearly: ['/trend', '/surface', '/forecast', '/forecast.json?skip_pandemic=0'],
  demo_weekly: ['/excess', '/excessMap', '/excess.json?gender=Female'],
  demo_causes: ['/causes', '/causes.json?country_code=WORLD&year=1998&gender=Male&age_group=65%2B'],
  counted: [
    ...MAPS,
    ...COMPARISONS,
    ...TRENDS,
    ...SURFACES,
    ...DOWNLOADS,
    ...each('/map.json?metric=Age-Standardized+Rate&standard=', ['ESP2013', 'ESP1976', 'US2000']),
    '/map.json?metric=Age-Standardized+Rate&age_group=0-74',
    '/map.json?metric=Mortality+Ratio&reference=FRA',
    ...each('/trend.json?joins=', [0, 1, 2, 3, 4, 9]),
    '/trend.json?country_code=ISL&age_group=5-9&gender=Female',
    '/trend.json?standard=ESP2013&year_from=2005&year_to=2019',
    '/surface.json?gender=Male&year_from=2010',
    ...each('/forecast.json?', [
      'horizon=10&gender=Female',
      'skip_pandemic=0',
      'skip_pandemic=1',
      'year_to=2019',
      'horizon=999',
    ]),
    '/lifeTable.json?country_code=ISL&year=2000&gender=Male',
  ],
  un: [
    ...MAPS,
    ...each('/', ['country', 'oneAnalysis', 'lifeTable', 'trend', 'forecast']).map(
      (route) => `${route}.json?country_code=TUV`,
    ),
  ],
  'un-projected': [
    '/map.json?year=2028',
    '/lifeTable.json?year=2028',
    '/trend.json?year_from=2025',
    '/gap.json?year1=2020&year2=2028',
  ],
  'rows-apart': MAPS,
  'gbd-causes': [
    '/causes.json?level=2',
    '/gap.json?level=2',
    '/map.json?cause=Tumours&metric=Age-Standardized+Rate',
  ],
  'gbd-standardized': ['/compareCountries.json?cause=Fevers', '/map.json?metric=Life+Expectancy'],
  'rates-only': MAPS,
  'counts-only': ['/map.json?metric=Death+Rate', '/oneAnalysis.json?age_group=15-64'],
  causes: [
    '/oneAnalysis.json?cause=Cancer',
    '/ages.json?cause=Injuries',
    '/map.json?cause=Cancer&metric=Years+of+Life+Lost',
  ],
  'no-all-causes': ['/'],
  'complete-causes': [],
  weeks: [
    ...BASELINES,
    ...EXCESS_MAPS,
    '/excess.json?country_code=MLT&age_group=65%2B',
    '/excess.json?country_code=PER',
    '/excess.json?from=2020-03-01&to=2021-01-03&baseline_from=2016&baseline_to=2019',
    '/excessMap.json?baseline=mean&from=2021-01-01&to=2022-12-31',
    ...each('/excess.json?', ['from=2021-01-01&to=2020-01-01', 'from=soon', 'baseline=none']),
  ],
  months: [...BASELINES, ...EXCESS_MAPS],
  wmd: [],
  stmf: [],
  'no-place': ['/'],
  districts: ['/map.json?metric=Mortality+Ratio', '/country.json?country_code=Dent'],
  'some-totals': ['/map.json?metric=Life+Expectancy&gender=Female'],
  unknowns: ['/map.json?metric=Age-Standardized+Rate'],
  'gbd-levels': [],
  'plain-table': [
    ...['/', '/explore', '/explore.csv', '/datasets/plain-table'],
    '/explore.json?group1=Country&agg1=mean&agg1_column=Deaths&agg2=median&agg2_column=Population',
    '/explore.json?where1=Year&where1_op=%3E%3D&where1_value=2001&sort1=Deaths&sort1_order=desc&limit=5',
    '/explore.json?new1=/&new1_column=Deaths&new1_other=Population&new1_name=Share&complete=1',
    '/explore.json?group1=Nothing',
  ],
  iris: ['/explore.json?group1=species&agg1=corr&agg1_column=sepal_length&agg1_other=petal_length'],
};

/** Each figure of the profile builds the whole page, the dearest of all. So the other data sets give only its headlines. */
export const PROFILED = [
  'demo',
  'counted',
  'un',
  'gbd-causes',
  'rates-only',
  'counts-only',
  'weeks',
  'districts',
];

/** What is asked with no data set named. */
export const SITE = [
  ...['/', '/methods', '/reports', '/reports?report=iris', '/datasets', '/healthz', '/nowhere'],
  ...['/datasets.json', '/datasets/nothing.json', '/map.json?dataset=nothing', '/methods.json'],
  ...each('/reports.json?report=', ['iris', 'census', 'nothing']),
  ...each('/', ['oneAnalysis.json', 'causes.json', 'forecast.json', 'excess.json']),
];

/** One at a time, since their order decides which of them a page opens on or also reads. */
export async function uploadRecorded(url: string, token: string, folder: string): Promise<void> {
  for (const input of await inventedInputs(folder)) if (input.id in CHOICES) await upload(url, token, input);
}

/** The answers of each file, by its name. */
export function readRecording(): [name: string, answers: Summary[]][] {
  return readdirSync(RECORDING).map((file) => {
    const lines = readFileSync(join(RECORDING, file), 'utf8').trim().split('\n');
    return [basename(file, '.jsonl'), lines.map((line) => JSON.parse(line))];
  });
}
