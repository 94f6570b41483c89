// Makes a place's figures fit for Lee and Carter's model: the same age groups in every year, and no rate of zero.
import { greatest, min, range, sum } from 'd3-array';
import type { YearOfRates } from '../../demography/lee-carter.ts';
import { OPEN_AGES } from '../../demography/life-table.ts';
import { PER } from '../../demography/schedule.ts';
import { type AgeBand, OLDEST_AGES } from '../../mortality/age.ts';
import type { AgeByYear } from '../../mortality/age-by-year.ts';
import { ENOUGH_PEOPLE } from '../../mortality/pool-oldest.ts';
import { MIN_OPEN_RATE } from '../../mortality/schedule.ts';

const LATEST_OPEN_AGE = 100;

export interface ModelRates {
  bands: AgeBand[];
  /** The last band is several of the data set's. */
  pooled: boolean;
  /** Some cells had no deaths. */
  hadZeros: boolean;
  history: YearOfRates[];
}

/** The cells of one year. NaN is missing. */
interface Cells {
  year: number;
  rates: number[];
  deaths: number[];
  people: number[];
}

/** Pools the groups from position `open` up into one, if that leaves every group with a sound rate. */
function pooledFrom(open: number, ages: AgeBand[], cells: Cells): Cells | undefined {
  const { year, rates, deaths, people } = cells;
  const oldest = range(open, ages.length);
  const counted = oldest.filter((age) => deaths[age] === 0 || deaths[age]! + people[age]! >= 0);
  const [died, living] = [deaths, people].map((values) => sum(counted, (age) => values[age])) as [
    number,
    number,
  ];
  const hasCounts = people.some((count) => count > 0);
  // Rates with no counts cannot be pooled, so the youngest stands for the few who are older.
  const rate = hasCounts ? (died / living) * PER : rates[open]!;
  const isSound = hasCounts
    ? living >= ENOUGH_PEOPLE &&
      oldest.every((age) => counted.includes(age) || ages[age]!.from >= LATEST_OPEN_AGE)
    : oldest.length === 1 || ages[open]!.from >= OLDEST_AGES;
  if (!isSound || !(rate >= MIN_OPEN_RATE) || !rates.slice(0, open).every(Number.isFinite)) return undefined;
  const ending = (values: number[], last: number): number[] => [...values.slice(0, open), last];
  return { year, rates: ending(rates, rate), deaths: ending(deaths, died), people: ending(people, living) };
}

/** A cell with no deaths gets half a death or, where its population is unknown, half the lowest rate seen at its age. */
function withoutZeros(years: Cells[]): YearOfRates[] {
  const lowest = (rates: number[]): number | undefined => min(rates, (rate) => rate || undefined);
  return years.map(({ year, rates, deaths, people }) => {
    const exposure = people.map((count, age) => (count && deaths[age]! >= 0 ? count : 0));
    const totalDeaths = sum(deaths, (count, age) => (exposure[age] ? count : 0));
    const halfDeath = (age: number): number =>
      people[age]
        ? PER / people[age] / 2
        : (lowest(years.map((other) => other.rates[age]!)) ?? lowest(rates)!) / 2;
    return {
      year,
      rates: rates.map((rate, age) => rate || halfDeath(age)),
      counts: totalDeaths > 0 ? { totalDeaths, exposure } : undefined,
    };
  });
}

/** The open group starts at the highest age that keeps the most of the `wanted` years. The others are left out. */
export function modelRates(
  { years, ages, rate, deaths, population }: AgeByYear,
  wanted: number[],
): ModelRates {
  const cells = wanted.map((year): Cells => {
    const at = years.indexOf(year);
    const [rates, people] = [[...rate[at]!], [...population[at]!]];
    const died = [...deaths[at]!].map((count, age) =>
      Number.isNaN(count) ? (rates[age]! * people[age]!) / PER : count,
    );
    return { year, rates, people, deaths: died };
  });
  const tried: { open: number; kept: Cells[] }[] = [];
  for (let open = ages.length - 1; open >= 0 && ages[open]!.from >= OPEN_AGES.earliest; open--) {
    if (ages[open]!.from > LATEST_OPEN_AGE) continue;
    tried.push({ open, kept: cells.flatMap((year) => pooledFrom(open, ages, year) ?? []) });
    if (tried.at(-1)!.kept.length === cells.length) break;
  }
  const best = greatest(tried, ({ kept }) => kept.length);
  if (!best) return { bands: [], pooled: false, hadZeros: false, history: [] };
  return {
    bands: [...ages.slice(0, best.open), { from: ages[best.open]!.from, to: Number.POSITIVE_INFINITY }],
    pooled: best.open < ages.length - 1,
    hadZeros: best.kept.some(({ rates }) => rates.includes(0)),
    history: withoutZeros(best.kept),
  };
}
