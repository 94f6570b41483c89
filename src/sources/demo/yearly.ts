import { range, sum } from 'd3-array';
import { randomLcg, randomNormal, randomPoisson, randomUniform } from 'd3-random';
import { cellReader } from '../../table/read.ts';
import type { Table } from '../../table/table.ts';
import { BOYS_PER_GIRL } from './blocks.ts';
import { inventHistory } from './history.ts';
import { LIFE_EXPECTANCY_YEAR, publishedLevel } from './levels.ts';
import { countryOf, type Place } from './places.ts';
import type { Band } from './shape.ts';
import { type Hazards, stablePopulation, stepsOf } from './siler.ts';

export const YEARLY_PLACES = `
  ARG AUS BRA CAN CHL CHN CRI DEU DZA EGY ESP EST FRA GBR IDN IND IRN ISL
  ITA JPN KOR LUX MAR MEX MLT NOR NZL PER POL PRT RUS SWE THA TUN TUR USA
`
  .trim()
  .split(/\s+/)
  .map(countryOf);

export const YEARS = range(1974, 2024);
export const SHOCK_YEAR = 2020;

const BANDS: Band[] = [
  { label: '<1 year', from: 0, to: 1 },
  { label: '1-4 years', from: 1, to: 5 },
  ...range(5, 90, 5).map((from) => ({ label: `${from}-${from + 4} years`, from, to: from + 5 })),
  { label: '90+ years', from: 90, to: 115 },
];
const STEPS = stepsOf(BANDS);

/** The rows of one place and year. */
export const YEARLY_KEYS = ['Male', 'Female'].flatMap((sex) =>
  BANDS.map(({ label }) => ({ sex, age: label })),
);

/** How strongly each hazard follows the trend: children gain the most. */
const RESPONSES: Hazards = { newborn: 2, childhood: 2.4, background: 1.3, hump: 0.7, senescence: 0.9 };

function shifted(hazards: Hazards, logChange: number): Hazards {
  const moved = { ...hazards };
  for (const name of Object.keys(RESPONSES) as (keyof Hazards)[])
    moved[name] *= Math.exp(RESPONSES[name] * logChange);
  return moved;
}

/** The log of a place's mortality in each year, against that of its published level. A quick fall slows, or a slow one quickens. */
function inventTrend(random: () => number): number[] {
  const between = (low: number, high: number): number => randomUniform.source(random)(low, high)();
  const wander = randomNormal.source(random)(0, 0.004);
  const turn = Math.round(between(1990, 2008));
  const [quick, slow] = [between(-0.026, -0.018), between(-0.007, 0)];
  const [before, after] = random() < 0.7 ? [quick, slow] : [slow, quick];
  let level = 0;
  const levels = YEARS.map((year) => {
    level += (year <= turn ? before : after) + wander();
    return level;
  });
  return levels.map((one) => one - levels[YEARS.indexOf(LIFE_EXPECTANCY_YEAR)]!);
}

/** Columns that run by place, then year, then `YEARLY_KEYS`. Deaths are Poisson draws. */
export function yearlyCounts(seed = 1662): Record<'years' | 'deaths' | 'populations', number[]> {
  const random = randomLcg(seed);
  const poisson = randomPoisson.source(random);
  const [years, deaths, populations]: [number[], number[], number[]] = [[], [], []];
  for (const { code } of YEARLY_PLACES) {
    const base = inventHistory(random, publishedLevel(code))(LIFE_EXPECTANCY_YEAR);
    const shock = 0.14 + 0.08 * random();
    inventTrend(random).forEach((logChange, index) => {
      const year = YEARS[index]!;
      const size = base.population * Math.exp(base.growth * (year - LIFE_EXPECTANCY_YEAR));
      const sexes = [base.male, base.female].map((hazards) =>
        stablePopulation(shifted(hazards, logChange), base.growth, STEPS),
      );
      const girls = size / (BOYS_PER_GIRL * sum(sexes[0]!.personYears) + sum(sexes[1]!.personYears));
      sexes.forEach((perBirth, sex) => {
        const births = sex === 0 ? girls * BOYS_PER_GIRL : girls;
        perBirth.personYears.forEach((lived, band) => {
          const people = Math.ceil(births * lived);
          // The shock grows with age.
          const excess = year === SHOCK_YEAR ? shock * (0.6 + BANDS[band]!.from / 200) : 0;
          years.push(year);
          populations.push(people);
          deaths.push(poisson(people * (perBirth.deaths[band]! / lived) * (1 + excess))());
        });
      });
    });
  }
  return { years, deaths, populations };
}

export interface YearlyRow {
  place: Place;
  year: number;
  sex: string;
  band: Band;
  deaths: number;
  people: number;
}

/** Some of a yearly table's rows, for the sets that divide them further. */
export function yearlyRows(table: Table, keeps: (place: Place, year: number) => boolean): YearlyRow[] {
  const [deaths, people] = table.columns.slice(-2).map(cellReader);
  return YEARLY_PLACES.flatMap((place, ofPlace) =>
    YEARS.flatMap((year, ofYear) => {
      const first = (ofPlace * YEARS.length + ofYear) * YEARLY_KEYS.length;
      return (keeps(place, year) ? YEARLY_KEYS : []).map(({ sex }, key) => ({
        place,
        year,
        sex,
        band: BANDS[key % BANDS.length]!,
        deaths: deaths!(first + key) as number,
        people: people!(first + key) as number,
      }));
    }),
  );
}
