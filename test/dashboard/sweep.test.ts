import { cross, range } from 'd3-array';
import { beforeAll, describe, expect } from 'vitest';
import { altText } from '../../src/charts/describe.ts';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { METRICS } from '../../src/mortality/metrics.ts';
import { syntheticFile } from '../../src/sources/demo/generate.ts';
import { flags } from '../support/flags.ts';
import { open } from '../support/mortality.ts';
import { describeWith, MAIN_FILE, realFile } from '../support/needs.ts';
import { testInParts } from '../support/parts.ts';
import { scratchFile } from '../support/scratch.ts';
import { isSound } from '../support/sound.ts';

const MEASURES = [
  ...['Under-5 Mortality', 'Adult Mortality', 'Years of Life Lost', 'Mortality Ratio'].map((metric) => ({
    metric,
  })),
  ...['WHO', 'ESP2013', 'ESP1976', 'US2000'].map((standard, index) => ({
    metric: 'Age-Standardized Rate',
    standard,
    ...(index % 2 && { age_group: '0-74' }),
  })),
];

const CHOICES = {
  '/trend': [
    {},
    { metric: 'Death Rate', age_group: '5-9 years' },
    { metric: 'Age-Standardized Rate', joins: 2 },
  ],
  '/surface': [{ show: 'rate' }, { show: 'change' }],
  '/forecast': [{}, { horizon: 50 }],
};

/** Many places take the choices in turn, and a single one takes them all. */
function addressesFor({ places, sums, genders, years }) {
  const codes = [...places, ...sums].map(({ code }) => code);
  const ofPlaces = Object.entries(CHOICES).flatMap(([route, own]) => {
    const choices = genders.flatMap((gender) => own.map((choice) => ({ ...choice, gender })));
    if (route === '/surface' && genders.length > 1) choices.push({ show: 'sex_ratio' });
    return range(Math.max(codes.length, choices.length)).map((turn) => [
      route,
      { country_code: codes[turn % codes.length], ...choices[turn % choices.length] },
    ]);
  });
  const eights = range(0, codes.length, 8).map((start) =>
    Object.fromEntries(codes.slice(start, start + 8).map((code, index) => [`country${index + 1}`, code])),
  );
  const comparisons = range(Math.max(eights.length, MEASURES.length)).map((turn) => [
    '/compareCountries',
    { ...eights[turn % eights.length], ...MEASURES[turn % MEASURES.length] },
  ]);
  // A map holds every place.
  const maps = MEASURES.flatMap((measure) =>
    [years[0], years.at(-1)].map((year) => ['/map', { ...measure, year }]),
  );
  return [...ofPlaces, ...comparisons, ...maps];
}

describeWith('real data', 'every place', () => {
  describe.each([
    [
      'the UN',
      ['deaths', 'population'].map((name) => realFile(`owid/${name}-by-age.csv`)),
      /^There is no forecast for (Tokelau|Vatican)/,
    ],
    [
      'HMD',
      ['Deaths_1x1', 'Mx_1x1', 'Population'].map((name) => realFile(`hmd/norway-${name}.txt`)),
      /has no second place/,
    ],
    ['IHME', [MAIN_FILE], /^This data set has .* a forecast needs 20/],
  ])('of %s', (_, files, refusal) => {
    let opened;
    beforeAll(async () => {
      opened = await open(files);
    });

    testInParts(
      4,
      'has trends, surfaces, forecasts and measures with no NaN, Infinity or failure',
      async (share) => {
        const { data, build } = opened;
        const faults = [];
        for (const [route, params] of share(addressesFor(data.catalog))) {
          const address = `${route}?${new URLSearchParams(params)}`;
          const content = await (async () => build(route, params))().catch((error) => {
            throw new Error(address, { cause: error });
          });
          const { figures, lead } = content;
          if (!isSound([content, figures.filter(({ chart }) => chart).map(altText)]))
            faults.push(`${address} is not finite`);
          const isShown = figures[0]?.rows.length > 0;
          if (!isShown && !refusal.test(lead?.text)) faults.push(`${address} is empty: ${lead?.text}`);
        }
        expect(faults).toEqual([]);
      },
    );
  });
});

/** Each place takes the metrics, sexes, ages and reference groups in turn, and each pair of groups gets its gap. */
function groupAddresses({ places, genders, ages, groups: [{ values }] }) {
  const parts = values.filter((value) => !['All', 'Unknown'].includes(value));
  const inTurn = (list, turn) => list[turn % list.length];
  const choiceAt = (turn) => ({ gender: inTurn(genders, turn), reference_group: inTurn(parts, turn) });
  return [
    ...cross(places, METRICS).map(([{ code }, { name }], turn) => [
      '/groups',
      {
        country_code: code,
        metric: name,
        age_group: turn % 2 ? '' : inTurn(ages, turn).label,
        ...choiceAt(turn + Math.floor(turn / METRICS.length)),
      },
    ]),
    ...cross(values, values).map(([reference_group, group], turn) => [
      '/gap',
      { country1: inTurn(places, turn).code, reference_group, group },
    ]),
  ];
}

function sweepGroups(files, answers) {
  let opened;
  beforeAll(async () => {
    opened = await open(files(), flags(answers));
  });

  testInParts(2, 'have gaps with no NaN, Infinity or failure', async (share) => {
    for (const [route, params] of share(groupAddresses(opened.data.catalog))) {
      const content = await opened.build(route, params);
      const pictures = content.figures.filter(({ chart }) => chart).map(altText);
      expect(isSound([content, pictures]), `${route}?${new URLSearchParams(params)}`).toBe(true);
    }
  });
}

describe('the groups of synthetic records', { tags: 'long' }, () =>
  sweepGroups(
    () =>
      ['synthetic-deaths.csv', 'synthetic-population.csv'].map((name) =>
        scratchFile(name, syntheticFile(name)),
      ),
    '--records --group deprivation',
  ),
);

describeWith('real data', "an office's groups", () => {
  describe.each([
    ['scotland-deprivation.csv', '--group SIMDQuintile'],
    ['malaysia-ethnicity.csv', '--column deaths=abs --group ethnicity'],
    ['wonder-race.txt', '--group Single Race 6'],
  ])('in %s', (file, answers) => sweepGroups(() => [realFile(`offices/${file}`)], answers));
});

describe('small numbers', { tags: 'long' }, () => {
  let opened;
  beforeAll(async () => {
    const files = ['synthetic-deaths.csv', 'synthetic-population.csv'].map((name) =>
      scratchFile(name, syntheticFile(name)),
    );
    opened = await open(files, flags('--records --group deprivation'));
  });

  testInParts(2, 'have funnels and sums of years with no NaN, Infinity or failure', async (share) => {
    const { places, causes, ages, genders } = opened.data.catalog;
    const inTurn = (list, turn) => list[turn % list.length];
    const funnels = range(Math.max(places.length, causes.length, ages.length)).map((turn) => [
      '/funnel',
      {
        reference: turn % 2 ? '' : inTurn(places, turn).code,
        cause: inTurn(causes, turn),
        age_group: turn % 3 ? '' : inTurn(ages, turn).label,
        gender: inTurn(genders, turn),
        pool: inTurn(['', 3, 5, ''], turn),
      },
    ]);
    const sums = cross(DASHBOARD_PAGES, places.slice(-4)).map(([{ route }, { code }], turn) => [
      route,
      { country_code: code, country1: code, pool: turn % 2 ? 3 : 5 },
    ]);
    for (const [route, params] of share([...funnels, ...sums])) {
      const content = await opened.build(route, params);
      const pictures = content.figures.filter(({ chart }) => chart).map(altText);
      expect(isSound([content, pictures]), `${route}?${new URLSearchParams(params)}`).toBe(true);
    }
  });
});
