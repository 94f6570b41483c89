import { dyingPerThousand } from '../../demography/chance-of-dying.ts';
import { type Flag, isFlag } from '../flags.ts';
import type { Measured } from '../observation.ts';
import { type CohortByAge, deathsWithin, flagsWithin } from './cohort-by-age.ts';
import { lifeTableOf } from './life-table.ts';

/** Gives the deaths per 1,000 who reach the first age. How the table's open group was closed does not bear on it. */
export const chanceOfDying =
  (from: number, to: number) =>
  (byAge: CohortByAge): Measured | Flag => {
    const { table } = lifeTableOf(byAge);
    if (isFlag(table)) return table;
    const value = dyingPerThousand(table, from, to);
    return Number.isNaN(value)
      ? { code: 'no-group-start', ages: [from, to].filter((age) => !table.ages.includes(age)) }
      : {
          value,
          error: value / Math.sqrt(deathsWithin(byAge, { from, to })) || null,
          flags: flagsWithin(byAge, { from, to }),
        };
  };
