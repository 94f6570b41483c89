// Every metric, as one entry each. Its controls, titles, columns, notes, Methods text and line in the docs follow from it.

import { lifespanDisparity } from '../demography/lifespan-disparity.ts';
import { STANDARD_NAMES } from '../demography/standard-populations.ts';
import { isAgeSpecific } from './age.ts';
import { type Catalog, hasPublishedStandard } from './catalog.ts';
import { isFlag } from './flags.ts';
import { chanceOfDying } from './measures/chance-of-dying.ts';
import { readDeaths, readRate } from './measures/deaths-and-rate.ts';
import { lifeExpectancy } from './measures/life-expectancy.ts';
import { lifeTableOf } from './measures/life-table.ts';
import { ratioToReference } from './measures/mortality-ratio.ts';
import { canStandardize, flagEarlyOpenGroups, standardize } from './measures/standardized-rate.ts';
import { PREMATURE, yearsLost } from './measures/years-lost.ts';
import { isOffered, type Metric } from './metric.ts';
import * as need from './needs.ts';
import { timeNoun } from './spans.ts';
import { finestTiling } from './tiling.ts';

/** An explanation that speaks of a cell's year, which in some data sets is a period of several. */
const explainedFor = (words: (time: string) => string): Pick<Metric, 'explanation' | 'wordingFor'> => ({
  explanation: words('year'),
  wordingFor: (_, catalog) => ({ explanation: words(timeNoun(catalog)) }),
});

export const DEATHS: Metric = {
  key: 'deaths',
  name: 'Total Deaths',
  noun: 'Deaths',
  ...explainedFor((time) => `Number of deaths in the ${time}`),
  unit: 'deaths',
  heading: 'Deaths',
  summary: 'The number of deaths',
  quantity: 'count',
  better: 'lower',
  color: 0,
  needs: [need.COUNTS],
  isNeverRefused: true,
  ages: 'chosen',
  read: readDeaths,
};

export const RATE: Metric = {
  key: 'rate',
  name: 'Death Rate',
  noun: 'Death rate',
  takesArticle: true,
  explanation: 'Deaths per 100,000 person-years',
  unit: 'per 100,000',
  heading: 'Rate per 100,000',
  summary: 'Deaths per 100,000 person-years',
  wordingFor({ age_group }, { kind, figures }) {
    // The bare rates of an unknown file may have been standardized.
    const isCrude = (kind !== 'unknown' || figures.includes('population')) && !isAgeSpecific(age_group);
    return isCrude ? { noun: 'Crude death rate' } : {};
  },
  quantity: 'rate',
  better: 'lower',
  decimals: 1,
  color: 1,
  needs: [need.RATES],
  isNeverRefused: true,
  ages: 'chosen',
  interval: {},
  read: readRate,
};

export const STANDARDIZED_RATE: Metric = {
  key: 'standardized_rate',
  name: 'Age-Standardized Rate',
  noun: 'Age-standardized death rate',
  takesArticle: true,
  explanation: `${RATE.explanation}, at the ages of a standard population`,
  unit: 'per 100,000',
  heading: 'Standardized rate per 100,000',
  summary: 'The same, at the ages of a standard population',
  wordingFor({ standard = 'WHO' }, catalog) {
    const name = hasPublishedStandard(catalog)
      ? "publisher's own standard"
      : `${STANDARD_NAMES[standard]} Standard`;
    return { explanation: `${RATE.explanation}, at the ages of the ${name} population` };
  },
  quantity: 'rate',
  better: 'lower',
  decimals: 1,
  color: 1,
  needs: [need.RATES_BY_AGE_OR_STANDARDIZED],
  isNeverRefused: true,
  ages: 'chosen',
  takesAgeGroup: canStandardize,
  against: 'standard',
  interval: {},
  isStored: true,
  compute: standardize,
  flagTogether: flagEarlyOpenGroups,
};

export const LIFE_EXPECTANCY: Metric = {
  key: 'life_expectancy',
  name: 'Life Expectancy',
  noun: 'Life expectancy',
  ...explainedFor((time) => `Years left to live, on average, if that ${time}'s death rates held for life`),
  unit: 'years',
  heading: 'Life expectancy',
  summary: "Years left to live, at that year's death rates",
  caveat: ({ kind }) =>
    kind === 'estimated'
      ? "Graunt works life expectancy out from the rates by age, so it can differ a little from the publisher's own."
      : undefined,
  quantity: 'years',
  better: 'higher',
  decimals: 1,
  color: 2,
  breaks: [50, 60, 65, 70, 75, 80],
  needs: need.LIFE_TABLES,
  isNeverRefused: true,
  ages: 'from chosen',
  usesLifeTable: true,
  interval: {},
  isStored: true,
  compute: lifeExpectancy,
};

export const UNDER_FIVE_MORTALITY: Metric = {
  key: 'under5_mortality',
  name: 'Under-5 Mortality',
  noun: 'Under-5 mortality',
  ...explainedFor(
    (time) => `Of 1,000 newborns, how many would die before age 5 at that ${time}'s death rates`,
  ),
  unit: 'per 1,000',
  heading: 'Under-5 deaths per 1,000',
  summary: 'Deaths before 5, per 1,000 newborns',
  method: {
    formula: '1,000 × (1 − l(5) ÷ l(0))',
    text: "This is how many of the life table's newborns do not reach age 5.",
  },
  quantity: 'rate',
  better: 'lower',
  decimals: 1,
  color: 1,
  breaks: [5, 10, 25, 50, 100, 200],
  needs: [...need.LIFE_TABLES, need.groupsStartingAt(5)],
  ages: { from: 0, to: 5 },
  usesLifeTable: true,
  isStored: true,
  compute: chanceOfDying(0, 5),
};

export const ADULT_MORTALITY: Metric = {
  key: 'adult_mortality',
  name: 'Adult Mortality',
  noun: 'Adult mortality',
  ...explainedFor(
    (time) => `Of 1,000 people aged 15, how many would die before age 60 at that ${time}'s death rates`,
  ),
  unit: 'per 1,000',
  heading: 'Deaths from 15 to 60 per 1,000',
  summary: 'Deaths before 60, per 1,000 people aged 15',
  method: {
    formula: '1,000 × (1 − l(60) ÷ l(15))',
    text: "This is how many of the life table's 15-year-olds do not reach age 60.",
  },
  quantity: 'rate',
  better: 'lower',
  decimals: 1,
  color: 1,
  breaks: [75, 100, 150, 200, 300, 400],
  needs: [...need.LIFE_TABLES, need.groupsStartingAt(15, 60)],
  ages: { from: 15, to: 60 },
  usesLifeTable: true,
  isStored: true,
  compute: chanceOfDying(15, 60),
};

const YEARS_LOST: Metric = {
  key: 'years_lost',
  name: 'Years of Life Lost',
  noun: 'Years of life lost',
  explanation: 'Years lost by dying before age 75, per 100,000 people under 75, not age-standardized',
  unit: 'years per 100,000',
  heading: 'Years lost per 100,000',
  summary: 'Years lost before 75, per 100,000 people under 75',
  method: {
    formula: 'Σ deaths × (75 − mean age at death) ÷ people under 75 × 100,000',
    text: 'Years of life lost are not standardized for age, and were checked against no published figure.',
  },
  quantity: 'rate',
  better: 'lower',
  decimals: 0,
  color: 1,
  needs: [need.COUNTS, need.RATES, need.groupsCovering(PREMATURE)],
  ages: PREMATURE,
  compute: yearsLost,
};

export const MORTALITY_RATIO: Metric = {
  key: 'mortality_ratio',
  name: 'Mortality Ratio',
  noun: 'Standardized mortality ratio',
  takesArticle: true,
  explanation: "Deaths ÷ those expected at the reference's rates by age",
  unit: 'times the expected deaths',
  heading: 'Mortality ratio',
  summary: "Deaths ÷ those expected at another place's rates",
  method: {
    formula: "deaths ÷ Σ population × the reference's rate",
    text: "The ratio's reference is the same year, sex and cause, by default in all places combined, and its rates are taken as exact. A place needs its population by age, and only its total of deaths. Ratios compare each place with the reference, and only roughly with each other.",
  },
  wordingFor: ({ referenceName = 'all places combined' }, catalog) => ({
    explanation: `Deaths ÷ those expected at that ${timeNoun(catalog)}'s rates by age in ${referenceName}`,
  }),
  quantity: 'ratio',
  better: 'lower',
  decimals: 2,
  color: 1,
  breaks: [0.67, 0.8, 0.95, 1.05, 1.25, 1.5],
  needs: [need.COUNTS, need.RATES_BY_AGE, need.SECOND_PLACE],
  ages: 'chosen',
  against: 'reference',
  interval: { caveat: "They take the reference's rates as exact." },
  terms: ['observed', 'expected'],
  compute: ratioToReference,
};

/** An open age group from this age or later hardly raises lifespan disparity. */
const FINE_OPEN_AGE = 100;

/** Where a data set's open age group starts, if that is earlier. */
const earlyOpenAge = ({ ages }: Catalog): number | undefined =>
  finestTiling(ages).find(({ from, to }) => !Number.isFinite(to) && from < FINE_OPEN_AGE)?.from;

const disparityIn = (time: string): string =>
  `Years of life expectancy left at death, on average, at that ${time}'s death rates`;

const LIFESPAN_DISPARITY: Metric = {
  key: 'lifespan_disparity',
  name: 'Lifespan Disparity',
  noun: 'Lifespan disparity',
  explanation: disparityIn('year'),
  unit: 'years',
  heading: 'Lifespan disparity',
  summary: 'Years of life expectancy left at death, on average',
  method: {
    formula: 'Σ d × (e + a ÷ n × (the next e − e)) ÷ l(0)',
    text: 'This is e† (Vaupel and Canudas-Romo, 2003). It is small where nearly all die at about the same age, and large where many die young. Those who die in the open age group count with the expectancy at its start, which is more than they have left. For Canadian females in 2016, e† is 10.0 years on single ages, but 10.7 with an open group from 90, 11.8 from 85 and 13.8 from 80. So compare it only between tables that end at the same age.',
  },
  wordingFor(_, catalog) {
    const age = earlyOpenAge(catalog);
    const bias = age ? `. It runs high, as ages ${age}+ are one group` : '';
    return { explanation: disparityIn(timeNoun(catalog)) + bias };
  },
  warning: (catalog) =>
    earlyOpenAge(catalog)
      ? 'An open age group before 100 raises lifespan disparity, and most where many reach it. For Canadian females, one from 80 added 3.8 years and one from 90 added 0.7. Do not set these figures beside published ones.'
      : undefined,
  quantity: 'years',
  better: 'lower',
  decimals: 1,
  color: 3,
  needs: need.LIFE_TABLES,
  ages: { from: 0, to: Number.POSITIVE_INFINITY },
  usesLifeTable: true,
  compute(byAge) {
    const { table, flags } = lifeTableOf(byAge);
    if (isFlag(table)) return table;
    const age = table.ages.at(-1)!;
    const endsEarly = age < (earlyOpenAge(byAge.cells.catalog) ?? FINE_OPEN_AGE);
    return {
      value: lifespanDisparity(table),
      flags: endsEarly ? [...flags, { code: 'coarse-oldest-ages', age }] : flags,
    };
  },
};

/** In the order of the controls. */
export const METRICS: Metric[] = [
  DEATHS,
  RATE,
  STANDARDIZED_RATE,
  LIFE_EXPECTANCY,
  UNDER_FIVE_MORTALITY,
  ADULT_MORTALITY,
  YEARS_LOST,
  MORTALITY_RATIO,
  LIFESPAN_DISPARITY,
];

export const metricNamed = (name: string): Metric => METRICS.find((metric) => metric.name === name)!;
export const metricWithKey = (key: string): Metric => METRICS.find((metric) => metric.key === key)!;

/** The keys of the metrics that a data set's summaries hold. */
export const storedMetrics = (catalog: Catalog): string[] =>
  METRICS.filter((metric) => metric.isStored && isOffered(metric, catalog)).map(({ key }) => key);
