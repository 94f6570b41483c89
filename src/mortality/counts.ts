// Deaths that were counted from records have a row only where somebody died. Zeros and totals are made as they are read.
import { DAY_MS } from '../table/dates.ts';
import type { GroupKey } from './dimensions.ts';
import type { Gender } from './gender.ts';
import { firstDay, lastDay, type TimeUnit } from './period.ts';

/** The first and the last of some days. */
export type Stretch = [first: number, last: number];

/** What such a data set covers, which its rows cannot tell. Plain JSON. */
export interface CountsCoverage {
  stretches: Stretch[];
  /** With several places, the last is their total. It has the deaths of unknown place too. */
  places: { code: string; name: string }[];
  years: [year: number, deaths: number][];
  ages: string[];
  genders: Gender[];
  causes: string[];
  hasPopulation: boolean;
  /** The population has its own total of these groups, and so is not added up over them. */
  ownTotals: GroupKey[];
}

/** Weeks are numbered on from the one of 1 January 1970, which was a Thursday. */
export const weekNumberOf = (day: number): number => Math.floor((day / DAY_MS + 3) / 7);

export const coversPeriod = (stretches: Stretch[], unit: TimeUnit, year: number, period: number): boolean =>
  stretches.some(
    ([first, last]) => first <= firstDay(unit, year, period) && lastDay(unit, year, period) <= last,
  );
