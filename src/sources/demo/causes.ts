import { sum } from 'd3-array';
import { randomBinomial, randomLcg, randomLogNormal } from 'd3-random';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import type { Cell, Table } from '../../table/table.ts';
import { YEARS, yearlyRows } from './yearly.ts';

const PLACES = 'ARG AUS BRA IND JPN USA'.split(' ');
const YEARS_APART = 5;

/** A cause weighs most at its `peak` age. `change` is a year's change in its weight, and `male` men's multiple. */
const CAUSES = [
  { name: 'Heart disease', weight: 30, peak: 90, width: 28, change: -0.012, male: 1.15 },
  { name: 'Cancer', weight: 27, peak: 62, width: 22, change: 0.008, male: 0.95 },
  { name: 'Stroke', weight: 14, peak: 85, width: 22, change: -0.02, male: 0.85 },
  { name: 'Dementia', weight: 9, peak: 97, width: 13, change: 0.04, male: 0.7 },
  { name: 'Chronic lung disease', weight: 6, peak: 78, width: 15, change: 0.003, male: 1.2 },
  { name: 'Diabetes', weight: 3.5, peak: 68, width: 20, change: 0.016, male: 1 },
  { name: 'Infections', weight: 10, peak: 0, width: 60, change: -0.022, male: 1 },
  { name: 'Road injuries', weight: 11, peak: 20, width: 17, change: -0.015, male: 2.2 },
  { name: 'Suicide', weight: 6, peak: 30, width: 12, change: 0.006, male: 2.4 },
  { name: 'Conditions of newborns', weight: 50, peak: 0, width: 0.4, change: 0.004, male: 1 },
];
/** The weight of the causes that are not listed. */
const OTHER = 11;

/** Divides the yearly set's deaths among causes. Each row is a place, year, sex, age, cause, count and population. */
export function causeRows(yearly: Table): Cell[][] {
  const random = randomLcg(1662);
  const [binomial, quirk] = [randomBinomial.source(random), randomLogNormal.source(random)(0, 0.25)];
  const quirks = new Map(PLACES.map((code) => [code, CAUSES.map(quirk)]));
  const lastYear = YEARS.at(-1)!;
  return yearlyRows(
    yearly,
    ({ code }, year) => quirks.has(code) && (lastYear - year) % YEARS_APART === 0,
  ).flatMap(({ place, year, sex, band, deaths, people }) => {
    const rowOf = (cause: string, count: number): Cell[] => [
      place.code,
      place.name,
      year,
      sex,
      band.label,
      cause,
      count,
      people,
    ];
    const weights = CAUSES.map(
      ({ weight, peak, width, change, male }, index) =>
        weight *
        quirks.get(place.code)![index]! *
        (sex === 'Male' ? male : 1) *
        Math.exp(change * (year - 2005) - ((band.from - peak) / width) ** 2 / 2),
    );
    let [left, weightLeft] = [deaths, sum(weights) + OTHER];
    const parts = weights.map((weight, index) => {
      const count = binomial(left, weight / weightLeft)();
      [left, weightLeft] = [left - count, weightLeft - weight];
      return rowOf(CAUSES[index]!.name, count);
    });
    return [rowOf(ALL_CAUSES, deaths), ...parts];
  });
}
