// Synthetic deaths by district and fifth of deprivation. No district in them is real.
import { cross, range } from 'd3-array';
import { randomLcg, randomPoisson } from 'd3-random';
import { ALL_GROUPS } from '../../mortality/dimensions.ts';
import { ALL_PLACES } from '../../mortality/observation.ts';
import { FIFTHS } from './records.ts';

const DISTRICTS = `
  Alder Birch Cedar Elm Fir Hazel Larch Maple Oak Rowan Willow Yew Aspen Beech Cherry
  Cypress Elder Hawthorn Holly Juniper Laurel Linden Myrtle Olive Pine Poplar Spruce Sycamore Teak Walnut
`
  .trim()
  .split(/\s+/);

/** The districts that truly differ, with their multiple of everyone else's rates. */
const RISKS: Record<string, number> = { Fir: 1.18, Oak: 0.86, Beech: 1.3, Holly: 0.75 };
const [LARGEST, SMALLEST] = [600_000, 6000];
const STARTS = range(0, 90, 5);

/** The values of each key. The rows run through them in this order, the last fastest. */
export const DISTRICT_KEYS = {
  fifths: [ALL_GROUPS, ...FIFTHS],
  places: [ALL_PLACES, ...DISTRICTS],
  years: range(2012, 2024),
  sexes: ['Female', 'Male'],
  ages: STARTS.map((from) => (from === STARTS.at(-1) ? `${from}+ years` : `${from}-${from + 4} years`)),
};

/** The share of a district's people and their death rate. The deprived are younger, and their rates fall more slowly. */
function conditionsOf(
  fifth: number,
  elapsed: number,
  sex: string,
  from: number,
): { share: number; rate: number } {
  const age = from === STARTS.at(-1) ? 90 : from + 2.5;
  const surviving = Math.exp(
    -((age / ((sex === 'Female' ? 88 : 84) + 1.5 * (fifth - 2) + 0.12 * elapsed)) ** 7),
  );
  const hazard = (from === 0 ? 0.0008 : age < 15 ? 0.0001 : 0.0003) + 0.000015 * Math.exp(0.102 * age);
  const deprivation = (1 + 0.3 * (1 - age / 130)) ** (2 - fifth) * (0.996 - 0.003 * fifth) ** elapsed;
  return { share: surviving / 160, rate: hazard * deprivation * (sex === 'Male' ? 1.22 : 0.82) };
}

/**
 * Deaths are Poisson draws. Every district has the same mix of fifths, so only chance and `RISKS` set one apart.
 * The totals are added up here, which is quicker than deriving them.
 */
export function districtCounts(): Record<'deaths' | 'populations', Float64Array> {
  const poisson = randomPoisson.source(randomLcg(1662));
  const { places, fifths, years, sexes } = DISTRICT_KEYS;
  const perPlace = years.length * sexes.length * STARTS.length;
  const perFifth = places.length * perPlace;
  const deaths = new Float64Array(fifths.length * perFifth);
  const populations = new Float64Array(deaths.length);
  const add = (row: number, died: number, people: number): void => {
    deaths[row]! += died;
    populations[row]! += people;
  };
  for (const fifth of FIFTHS.keys()) {
    const cells = cross(years.keys(), cross(sexes, STARTS), (elapsed, [sex, from]) =>
      conditionsOf(fifth, elapsed, sex, from),
    );
    DISTRICTS.forEach((district, rank) => {
      const size = LARGEST * (SMALLEST / LARGEST) ** (rank / (DISTRICTS.length - 1));
      const risk = RISKS[district] ?? 1;
      const [ofFifth, ofPlace] = [(fifth + 1) * perFifth, (rank + 1) * perPlace];
      cells.forEach(({ share, rate }, cell) => {
        const people = Math.ceil(size * share);
        const died = poisson(people * rate * risk)();
        add(ofFifth + ofPlace + cell, died, people);
        add(ofFifth + cell, died, people);
        add(ofPlace + cell, died, people);
        add(cell, died, people);
      });
    });
  }
  return { deaths, populations };
}
