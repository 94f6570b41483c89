import { sum } from 'd3-array';
import { PER } from '../../demography/schedule.ts';
import { yearsOfLifeLost } from '../../demography/years-of-life-lost.ts';
import { type Flag, isFlag } from '../flags.ts';
import type { Measured } from '../observation.ts';
import { completeRates } from '../schedule.ts';
import { type CohortByAge, flagsWithin, peopleAt } from './cohort-by-age.ts';

export const PREMATURE = { from: 0, to: 75 };

/** Gives the years lost before 75, per 100,000 people under 75. */
export function yearsLost(byAge: CohortByAge): Measured | Flag {
  const { schedule, cohort } = byAge;
  const young = completeRates(schedule, PREMATURE);
  if (isFlag(young)) return young;
  const count = young.ages.length;
  const deaths = schedule.deaths.slice(0, count);
  if (deaths.includes(Number.NaN)) return { code: 'no-counts' };
  const people = peopleAt(byAge, schedule.positions.slice(0, count));
  if (isFlag(people)) return people;
  const closed = { ages: [...young.ages, PREMATURE.to], rates: young.rates };
  const value = (yearsOfLifeLost(closed, deaths, cohort.gender, PREMATURE.to) * PER) / sum(people);
  return { value, flags: flagsWithin(byAge, PREMATURE) };
}
