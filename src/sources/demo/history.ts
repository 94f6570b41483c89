import { sum } from 'd3-array';
import { randomLogNormal, randomNormal } from 'd3-random';
import { type Level, LIFE_EXPECTANCY_YEAR, POPULATION_YEAR } from './levels.ts';
import { type Hazards, stablePopulation } from './siler.ts';

/** The conditions describe one place in one year. */
export interface Conditions {
  population: number;
  growth: number;
  male: Hazards;
  female: Hazards;
}

/** Each hazard has a height for women in poor and in good conditions, and men's multiple of it. */
const HAZARD_RANGES: Record<keyof Hazards, { poor: number; good: number; male: number }> = {
  newborn: { poor: 4, good: 0.09, male: 1.25 },
  childhood: { poor: 0.19, good: 0.0012, male: 1.1 },
  background: { poor: 0.004, good: 0.00006, male: 1.15 },
  hump: { poor: 0.003, good: 0.00015, male: 2.2 },
  senescence: { poor: 0.075, good: 0.0105, male: 1.5 },
};

/** Conditions decline in this share of the places in the worse half of the range. */
const SHARE_IN_DECLINE = 0.1;
const [SMALLEST, LARGEST] = [30_000, 1.2e9];
const MAX_DEVELOPMENT = 6;

/** Progress is 0 in poor conditions and 1 in good ones. It levels off a little beyond both, to reach every published level. */
const progressAt = (development: number): number => -0.09 + 1.13 / (1 + Math.exp(-development));

/** Finds the level of development by bisection, since life expectancy rises with it. */
function developmentFor(lifeExpectancy: number, hazardsAt: (progress: number) => Hazards[]): number {
  let [low, high] = [-MAX_DEVELOPMENT, MAX_DEVELOPMENT];
  while (high - low > 0.005) {
    const middle = (low + high) / 2;
    const sexes = hazardsAt(progressAt(middle));
    const years = sum(sexes, (hazards) => sum(stablePopulation(hazards, 0).personYears)) / sexes.length;
    if (years < lifeExpectancy) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * Invents a place's history around its level, or the level too, and gives its conditions by year. Ask for the years in
 * order, since each draws random numbers.
 */
export function inventHistory(random: () => number, level?: Level): (year: number) => Conditions {
  const normal = randomNormal.source(random)();
  const quirk = randomLogNormal.source(random)(0, 0.1);
  const luck = randomLogNormal.source(random)(0, 0.025);

  const maleExcess = quirk() ** 2;
  const ranges = Object.entries(HAZARD_RANGES).map(([name, range]) => ({
    name: name as keyof Hazards,
    ...range,
    scale: quirk(),
  }));
  const hazardsAt = (progress: number, chance = (): number => 1): [male: Hazards, female: Hazards] => {
    const [male, female] = [{} as Hazards, {} as Hazards];
    for (const { name, poor, good, scale, male: multiple } of ranges) {
      female[name] = scale * chance() * poor * (good / poor) ** progress;
      male[name] = female[name] * multiple ** maleExcess;
    }
    return [male, female];
  };

  const size = level?.population ?? Math.min(Math.max(6e6 * Math.exp(2.2 * normal()), SMALLEST), LARGEST);
  const development = level ? developmentFor(level.lifeExpectancy, hazardsAt) : 0.8 + 1.1 * normal();
  const declines = development < 0 && random() < SHARE_IN_DECLINE;
  const pace = declines ? -0.008 - 0.01 * random() : 0.012 + 0.03 * random();
  const progressIn = (year: number): number => progressAt(development + pace * (year - LIFE_EXPECTANCY_YEAR));
  const growthOffset = 0.003 * normal();
  const growthIn = (year: number): number => 0.032 - 0.03 * progressIn(year) ** 2 + growthOffset;

  return (year) => {
    const [male, female] = hazardsAt(progressIn(year), luck);
    const population = size * Math.exp(growthIn((year + POPULATION_YEAR) / 2) * (year - POPULATION_YEAR));
    return { population, growth: growthIn(year), male, female };
  };
}
