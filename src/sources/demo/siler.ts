import { range } from 'd3-array';
import { BANDS, type Band } from './shape.ts';

/**
 * These are Siler's competing hazards (childhood, background, senescence), with a term for the first weeks and Heligman
 * and Pollard's hump of young adult deaths. Each is a shape over age, in years.
 */
const SHAPES = {
  newborn: (age: number): number => Math.exp(-70 * age),
  childhood: (age: number): number => Math.exp(-0.9 * age),
  background: (): number => 1,
  hump: (age: number): number => Math.exp(-3 * Math.log(age / 27) ** 2),
  senescence: (age: number): number => Math.exp(0.098 * (age - 70)),
};

/** The height of each shape, in deaths per person-year. */
export type Hazards = Record<keyof typeof SHAPES, number>;

const STEPS_IN_BAND = 3;
const STEPS_IN_OPEN_BAND = 14;

/** A span of age short enough to treat the hazard as constant. */
interface Step {
  band: number;
  width: number;
  shape: Hazards;
}

/** The last band is the open one. */
export function stepsOf(bands: Band[]): Step[] {
  return bands.flatMap(({ from, to }, band) => {
    const count = band === bands.length - 1 ? STEPS_IN_OPEN_BAND : STEPS_IN_BAND;
    const width = (to - from) / count;
    return range(count).map((step) => {
      const age = from + (step + 0.5) * width;
      const heights = Object.entries(SHAPES).map(([name, shape]) => [name, shape(age)]);
      return { band, width, shape: Object.fromEntries(heights) as Hazards };
    });
  });
}

const STEPS = stepsOf(BANDS);

/** Each list has an entry for each band, per birth in the year. */
export interface StablePopulation {
  personYears: number[];
  deaths: number[];
}

/** Lotka's stable population: these hazards have always held, and births grow by `growth` a year. */
export function stablePopulation(hazards: Hazards, growth: number, steps = STEPS): StablePopulation {
  const personYears = new Array<number>(steps.at(-1)!.band + 1).fill(0);
  const deaths = [...personYears];
  let entering = 1;
  for (const { band, width, shape } of steps) {
    const hazard =
      hazards.newborn * shape.newborn +
      hazards.childhood * shape.childhood +
      hazards.background * shape.background +
      hazards.hump * shape.hump +
      hazards.senescence * shape.senescence;
    const thinning = hazard + growth;
    const leaving = entering * Math.exp(-thinning * width);
    const lived = Math.abs(thinning) < 1e-9 ? entering * width : (entering - leaving) / thinning;
    personYears[band]! += lived;
    deaths[band]! += lived * hazard;
    entering = leaving;
  }
  return { personYears, deaths };
}
