// The data sets that two builds are compared on. Those of one site are loaded together, in this order, so a page
// may borrow from the others or open on one of them.
import { packagePath } from '../../src/paths.ts';
import { type Input, inventedInputs } from './inputs.ts';
import { CHOICES } from './recording.ts';

const published = (id: string, files: string[], settings?: Input['settings']): Input => ({
  id,
  files: files.map((file) => packagePath(`../shared/data/${file}`)),
  settings,
});

const PUBLISHED: Record<string, Input[]> = {
  world: [
    published('main', ['mortality/mortality_age.csv']),
    published('owid', ['owid/deaths-by-age.csv', 'owid/population-by-age.csv']),
    published('world-mortality', ['weekly/world_mortality.csv']),
    published('gbd-names', ['exports/gbd-2016-names.csv']),
    published('us-rates', ['causes/us-rates-by-cause.csv'], { causes: 'complete' }),
    published('nchs', ['causes/nchs-leading-causes.csv']),
  ],
  nations: [
    published('owid-projections', ['owid/deaths-with-projections.csv']),
    published('wpp-south-africa', ['wpp/deaths-south-africa.csv', 'wpp/population-south-africa.csv']),
    published('wpp-life-table', ['wpp/life-table-abridged.csv.gz', 'wpp/population-three-places.csv.gz']),
    published('wpp-indicators', ['wpp/indicators-excerpt.csv']),
    published('who', ['exports/who-gbr-males.csv', 'exports/who-gbr-females.csv']),
    published('who-males', ['exports/who-gbr-males.csv']),
    published('hmd-canada', ['exports/hmd-canada-Deaths_5x1.txt', 'exports/hmd-canada-Mx_5x1.txt']),
    published('hmd-norway', [
      'hmd/norway-Deaths_1x1.txt',
      'hmd/norway-Mx_1x1.txt',
      'hmd/norway-Population.txt',
    ]),
    published('hmd-life-table', ['reference/hmd-usa-fltper_5x1.txt']),
    published('eurostat', ['eurostat/demo_magec-excerpt.tsv', 'eurostat/demo_pjan-excerpt.tsv'], {
      'measure:demo_magec-excerpt.tsv': 'deaths',
      'measure:demo_pjan-excerpt.tsv': 'population',
    }),
    published('destatis', ['national/destatis-deaths.csv'], { measure: 'deaths' }),
    published('us-deaths', ['national/us-deaths-by-age.csv'], {
      column_deaths: 'total_d',
      column_place: 'race',
    }),
    published('wonder', ['exports/cdc-wonder.txt'], {
      column_place: '2013 Urbanization',
      column_age: 'Five-Year Age Groups',
    }),
  ],
  periods: [
    published('stmf-australia', ['weekly/stmf-output-australia.csv']),
    published('stmf-usa', ['weekly/stmf-input-usa.csv']),
    published('world-mortality-2021', ['weekly/world-mortality-2021-07.csv']),
    published('eurostat-weekly', ['weekly/eurostat-demo_r_mwk_ts.tsv'], { measure: 'deaths' }),
    published('wonder-monthly', ['weekly/wonder-monthly.csv']),
    published('gbd-hierarchy', ['causes/gbd-2019-hierarchy.xlsx']),
    published('gbd-england', ['causes/gbd-2019-england.csv']),
    published('gbd-ids', ['exports/gbd-2019-ids.csv']),
    published('gbd-names-levelled', ['exports/gbd-2016-names.csv']),
    published('us-rates-partial', ['causes/us-rates-by-cause.csv'], { measure: 'rate' }),
  ],
  tables: [
    published('plain', ['exports/world-bank-life-expectancy.csv'], { plain: 'true' }),
    published('workbook', ['national/ons-life-tables.xlsx']),
    published('eurostat-population', ['eurostat/demo_pjangroup-cut.csv']),
    published('covid', ['covid/covid19.csv']),
    ...['trends', 'audience', 'retweets'].map((name) => published(name, [`twitter/${name}.csv`])),
    published('census-fertility', ['census/age_specific_fertility_rates.csv']),
    published('census-growth', ['census/birth_death_growth_rates.csv']),
    published('census-mortality', ['census/mortality_life_expectancy.csv']),
  ],
};

/** Small files that each lead a page into a rare branch. */
const CASES = [
  'ageing.csv',
  'zeros.csv',
  'gap-years.csv',
  'no-week-53.csv',
  'five-months.csv',
  'from-age-20.csv',
  'no-population-over-85.csv',
  'smr-total-only.csv',
  'rate-53-weeks.csv',
  'total-as-cause.csv',
  'eurostat-nuts.csv',
  'gbd-formal-names.csv',
];

/** These lack a place, an age or a sex, and so need to be told that they hold deaths. */
const CASES_OF_TOTALS = ['equal-districts.csv', 'partial-year.txt', 'nested-causes.csv'];

const caseOf = (file: string, settings?: Input['settings']): Input => ({
  id: file.split('.')[0]!,
  files: [packagePath(`../shared/cases/${file}`)],
  settings,
});

/** By the site's name. The site `synthetic` has only what is built in. */
export async function sitesIn(folder: string): Promise<Record<string, Input[]>> {
  const invented = await inventedInputs(folder);
  return {
    synthetic: [],
    ...PUBLISHED,
    invented: invented.filter(({ id }) => id in CHOICES),
    awkward: invented.filter(({ id }) => !(id in CHOICES)),
    cases: [
      ...CASES.map((file) => caseOf(file)),
      ...CASES_OF_TOTALS.map((file) => caseOf(file, { measure: 'deaths' })),
      caseOf('cause-absent-at-one-age.txt', { measure: 'deaths', one_year: '2020' }),
    ],
  };
}

export const BUILT_IN = ['demo', 'demo_yearly', 'demo_weekly', 'demo_causes', 'demo_districts', 'iris'];

/** An import takes seconds, so ClickHouse gets one data set of each kind. */
export const IMPORTED = [
  'main',
  'world-mortality',
  'nchs',
  'wpp-south-africa',
  'hmd-canada',
  'eurostat',
  'stmf-australia',
  'plain',
  'counted',
  'un',
  'un-projected',
  'gbd-causes',
  'gbd-levels',
  'gbd-standardized',
  'complete-causes',
  'no-all-causes',
  'weeks',
  'districts',
  'rates-only',
  'counts-only',
  'some-totals',
  'unknowns',
  'rows-apart',
  'mapped',
];

/** These are also given with `--data`. */
export const GIVEN = ['main', 'hmd-canada', 'mapped'];
