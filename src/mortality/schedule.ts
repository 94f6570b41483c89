import { sum } from 'd3-array';
import { numbers, type RateSchedule } from '../demography/schedule.ts';
import { type AgeBand, isAllAges, OLDEST_AGES } from './age.ts';
import { FEW_DEATHS, type Flag } from './flags.ts';
import type { Gender } from './gender.ts';
import { type Grid, SEXES } from './grid.ts';
import { isWithin } from './tiling.ts';

/** One cause, place, year and sex across the age groups that have figures and do not overlap. NaN is missing. */
export interface Schedule {
  bands: AgeBand[];
  /** Their positions on the axis of ages. A pooled group has none. */
  positions: number[];
  deaths: number[];
  totalDeaths: number;
  rates: number[];
  /** Person-years, where they are known well enough to weigh by. */
  population: number[];
  /** The total holds over 2% more deaths than the age groups, whose rates are then too low. */
  lacksAges: boolean;
  /** The last group is several of the data set's, pooled. */
  pooled?: boolean;
}

/** No recorded old population comes near this rate. One below it is an error in the data or a tiny count. */
export const MIN_OPEN_RATE = 2000;

/** From fewer deaths, rounding alone moves a derived population by over a tenth. */
const DEATHS_TO_WEIGH_BY = 5;

export function scheduleOf(grid: Grid, gender: Gender, populationIsGiven: boolean): Schedule {
  const { axis } = grid;
  const first = grid.slot(SEXES.indexOf(gender), 0);
  const { positions, bands } = axis.tiling(
    (age) => !Number.isNaN(grid.rate[first + age]) || grid.deaths[first + age] === 0,
  );
  const [deaths, rates, population] = [numbers(bands.length), numbers(bands.length), numbers(bands.length)];
  let totalDeaths = 0;
  for (let index = 0; index < positions.length; index++) {
    const slot = first + positions[index]!;
    const died = grid.deaths[slot]!;
    deaths[index] = died;
    rates[index] = grid.rate[slot]!;
    population[index] = populationIsGiven || died >= DEATHS_TO_WEIGH_BY ? grid.population[slot]! : Number.NaN;
    totalDeaths += died;
  }
  const total = axis.allAges < 0 ? 0 : grid.deaths[first + axis.allAges]!;
  const isShortOf = (known: number): boolean => total - known >= FEW_DEATHS && total - known > 0.02 * total;
  // Ages that have deaths and no rate are not in the schedule, but their deaths have an age.
  const deathsWithAge = (): number =>
    sum(axis.tiling((age) => grid.hasDeaths(first + age)).positions, (age) => grid.deaths[first + age]);
  const lacksAges = isShortOf(totalDeaths) && isShortOf(deathsWithAge());
  return { bands, positions, deaths, rates, population, totalDeaths, lacksAges };
}

const OPEN = Number.POSITIVE_INFINITY;

/** Nobody may reach the oldest groups, which then have no rate. The last group with deaths is left open instead. */
function groupsReached({ bands, rates }: Pick<Schedule, 'bands' | 'rates'>): number {
  const last = bands.findLastIndex(({ from }, index) => from < OLDEST_AGES || rates[index]);
  const trimmed = last >= 0 && bands.at(-1)!.to === OPEN && bands[last]!.to === bands[last + 1]?.from;
  return trimmed ? last + 1 : bands.length;
}

/** The part of a schedule that lies within some ages. */
export function within<S extends Pick<Schedule, 'bands' | 'rates'>>(schedule: S, whole: AgeBand): S {
  if (isAllAges(whole)) return schedule;
  const keep = (value: unknown): unknown =>
    Array.isArray(value) ? value.filter((_, index) => isWithin(schedule.bands[index]!, whole)) : value;
  return Object.fromEntries(Object.entries(schedule).map(([key, value]) => [key, keep(value)])) as S;
}

/** The rates, if the groups cover each of the ages exactly once and each has one. */
export function completeRates(
  given: Pick<Schedule, 'bands' | 'rates'>,
  whole: AgeBand = { from: 0, to: OPEN },
): RateSchedule | Flag {
  const schedule = within(given, whole);
  const { bands } = schedule;
  const reached = groupsReached(schedule);
  const rates = reached < bands.length ? schedule.rates.slice(0, reached) : schedule.rates;
  const noRate = (from: number, to: number): Flag => ({ code: 'no-rate', band: { from, to } });
  if (rates.every(Number.isNaN)) return { code: 'no-rates' };
  const ages = numbers(rates.length);
  let end = whole.from;
  for (let index = 0; index < rates.length; index++) {
    const { from, to } = bands[index]!;
    if (from < end) return { code: 'overlapping-ages', bands: bands.slice(index - 1, index + 1) };
    if (from > end) return noRate(end, from);
    end = index === rates.length - 1 ? bands.at(-1)!.to : to;
    if (Number.isNaN(rates[index])) return noRate(from, end);
    ages[index] = from;
  }
  return end === whole.to ? { ages, rates, end } : noRate(end, whole.to);
}
