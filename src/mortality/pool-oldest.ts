import { sum } from 'd3-array';
import { OPEN_AGES } from '../demography/life-table.ts';
import { PER } from '../demography/schedule.ts';
import type { Gender } from './gender.ts';
import { type Grid, SEXES } from './grid.ts';
import { MIN_OPEN_RATE, type Schedule } from './schedule.ts';

const OPEN = Number.POSITIVE_INFINITY;
/** An open group needs this many people to have a rate. */
export const ENOUGH_PEOPLE = 30;
/** With fewer deaths at all ages together, any life table is chance. */
const ENOUGH_DEATHS = 10;
/** So few reach this age that a cell which is empty from here on can be left out. */
const MAY_BE_EMPTY_FROM = 100;

/** How many groups, from birth, follow each other and have a rate. */
function soundGroups({ bands, rates }: Schedule): number {
  const broken = bands.findIndex(
    ({ from }, index) => from !== (bands[index - 1]?.to ?? 0) || Number.isNaN(rates[index]),
  );
  return broken < 0 ? bands.length : broken;
}

function withOpenGroup(
  schedule: Schedule,
  index: number,
  from: number,
  [deaths, rate, population]: number[],
): Schedule {
  return {
    ...schedule,
    pooled: true,
    bands: [...schedule.bands.slice(0, index), { from, to: OPEN }],
    positions: schedule.positions.slice(0, index),
    deaths: [...schedule.deaths.slice(0, index), deaths!],
    rates: [...schedule.rates.slice(0, index), rate!],
    population: [...schedule.population.slice(0, index), population!],
  };
}

/** The deaths and people from an age up, unless a cell that matters is missing. */
function totalsFrom(
  age: number,
  grid: Grid,
  gender: Gender,
): [deaths: number, population: number] | undefined {
  const first = grid.slot(SEXES.indexOf(gender), 0);
  const { groups } = grid.axis;
  let [deaths, population, end] = [0, 0, age];
  for (const position of grid.axis.tiling((at) => groups[at]!.from >= age && grid.hasDeaths(first + at))
    .positions) {
    const { from, to } = groups[position]!;
    const [died, people] = [grid.deaths[first + position]!, grid.population[first + position]!];
    const isUntold = died > 0 && Number.isNaN(people);
    if ((from > end && end < MAY_BE_EMPTY_FROM) || (isUntold && from < MAY_BE_EMPTY_FROM)) return undefined;
    if (!isUntold) [deaths, population] = [deaths + died, population + (people || 0)];
    end = to;
  }
  return end >= MAY_BE_EMPTY_FROM ? [deaths, population] : undefined;
}

/**
 * For a schedule that breaks off among the oldest: the same with an open group that starts early enough to have people
 * and deaths. Rates with no counts cannot be pooled, so the last sound one stands for the few who are older.
 */
export function poolOldest(schedule: Schedule, grid: Grid, gender: Gender): Schedule | undefined {
  const { bands, rates, deaths } = schedule;
  const sound = soundGroups(schedule);
  if (deaths.every(Number.isNaN)) {
    const last = rates.findLastIndex((rate, index) => index < sound && rate >= MIN_OPEN_RATE);
    const isOld = last >= 0 && bands[last]!.to >= MAY_BE_EMPTY_FROM - 5;
    return isOld
      ? withOpenGroup(schedule, last, bands[last]!.from, [Number.NaN, rates[last]!, Number.NaN])
      : undefined;
  }
  if (sum(deaths) < ENOUGH_DEATHS) return undefined;
  for (let index = sound; index > 0; index--) {
    const from = bands[index - 1]!.to;
    if (from === OPEN) continue;
    const totals = from >= OPEN_AGES.earliest && totalsFrom(from, grid, gender);
    if (!totals) return undefined;
    const rate = (totals[0] / totals[1]) * PER;
    if (totals[1] >= ENOUGH_PEOPLE && rate >= MIN_OPEN_RATE)
      return withOpenGroup(schedule, index, from, [totals[0], rate, totals[1]]);
  }
  return undefined;
}
