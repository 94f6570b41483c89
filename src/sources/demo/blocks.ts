import { sum } from 'd3-array';
import { randomLcg } from 'd3-random';
import { type Conditions, inventHistory } from './history.ts';
import { publishedLevel } from './levels.ts';
import type { Place } from './places.ts';
import { BANDS, BLOCK_KEYS, type DemoShape, SEXES } from './shape.ts';
import { stablePopulation } from './siler.ts';

/** A block is one place in one year. Its figures follow `BLOCK_KEYS`. */
export interface Block {
  place: Place;
  year: number;
  deaths: number[];
  rates: number[];
}

export const BOYS_PER_GIRL = 1.05;
const BOTH = SEXES.indexOf('Both');
const ALL_AGES = BANDS.length * SEXES.length;

/** As in the real file, rates come from unrounded deaths, so a band with 0 deaths still has a rate. */
function figuresOf({ population, growth, male, female }: Conditions): Pick<Block, 'deaths' | 'rates'> {
  const [men, women] = [stablePopulation(male, growth), stablePopulation(female, growth)];
  const girls = population / (BOYS_PER_GIRL * sum(men.personYears) + sum(women.personYears));
  const deaths = BLOCK_KEYS.map(() => 0);
  const expected = BLOCK_KEYS.map(() => 0);
  const exposure = BLOCK_KEYS.map(() => 0);
  const add = (row: number, died: number, lived: number): void => {
    deaths[row]! += Math.round(died);
    expected[row]! += died;
    exposure[row]! += lived;
  };
  [men, women].forEach((perBirth, sex) => {
    const births = perBirth === men ? girls * BOYS_PER_GIRL : girls;
    for (let band = 0; band < BANDS.length; band++) {
      const died = births * perBirth.deaths[band]!;
      const lived = births * perBirth.personYears[band]!;
      add(band * SEXES.length + sex, died, lived);
      add(band * SEXES.length + BOTH, died, lived);
      add(ALL_AGES + sex, died, lived);
      add(ALL_AGES + BOTH, died, lived);
    }
  });
  return { deaths, rates: expected.map((died, row) => Math.round((died / exposure[row]!) * 1e6) / 10) };
}

/** Yields every year of the first place, then of the next. */
export function* demoBlocks({ places, years }: DemoShape, seed = 1662): Generator<Block> {
  const random = randomLcg(seed);
  for (const place of places) {
    const conditionsIn = inventHistory(random, publishedLevel(place.code));
    for (const year of years) yield { place, year, ...figuresOf(conditionsIn(year)) };
  }
}
