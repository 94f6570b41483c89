// A place's forecast and its back-test, as numbers.
import { sum } from 'd3-array';
import {
  type Banded,
  expectancyBands,
  expectancyScale,
  logRateScale,
  rateBands,
  swingOf,
} from '../../demography/forecast-bands.ts';
import { fitLeeCarter } from '../../demography/lee-carter.ts';
import { leeCarterForecast, withStraightCourse } from '../../demography/lee-carter-forecast.ts';
import { lifeTable } from '../../demography/life-table.ts';
import { shockYears } from '../../demography/shocks.ts';
import type { AgeByYear } from '../../mortality/age-by-year.ts';
import type { Gender } from '../../mortality/gender.ts';
import type { Value } from '../../mortality/observation.ts';
import { type ModelRates, modelRates } from './rates.ts';

export const MIN_YEARS = 20;
/** Older years tell of other diseases, and of wars. */
export const DEFAULT_YEARS = 50;
export const TEST_YEARS = 10;
/** A band that passes this life expectancy has left all that is known of human lives. */
export const MAX_EXPECTANCY = 120;
/** A year of life expectancy is about a tenth of mortality. */
const MORTALITY_PER_YEAR = 0.1;
/** A shock takes at least a year. It is taken for one sooner than in a trend, since a start from it moves every later year. */
const SHOCK = { least: MORTALITY_PER_YEAR, swings: 4 };
/** Where the ages' shares of the change, without their signs, add up to more than this, they mostly cancel. */
const MAX_SHARES = 1.5;

interface ForecastYear {
  year: number;
  rates: Banded[];
  lifeExpectancy: Banded;
}

export interface PastYears {
  cells: AgeByYear;
  gender: Gender;
  /** The years that may be fitted, with the life expectancy that other pages show. */
  observed: Value[];
}

export interface Forecast extends ModelRates {
  /** The last fitted year, from which it starts. */
  start: Value;
  /** The years of its shocks. Those after `start` were not fitted. */
  shocks: Value[];
  /** The deaths were too few to tell the ages apart, so all change at one pace. */
  hasOnePace: boolean;
  /** Added to the model's life expectancies, whose pooled ages and half deaths would make a step at the start. */
  shift: number;
  /** Fewer than were asked for, where the band passes `MAX_EXPECTANCY`. */
  ahead: ForecastYear[];
}

function shocksIn(known: Value[]): Value[] {
  const levels = known.map(({ year, value }) => ({ year, level: -MORTALITY_PER_YEAR * value! }));
  const years = shockYears(levels, SHOCK);
  return known.filter(({ year }) => years.includes(year));
}

/** It starts before any shock that the years end in, and still ends `horizon` years after them. With too few years, it gives how many there are. */
export function forecastOf({ cells, gender, observed }: PastYears, horizon: number): Forecast | number {
  const known = observed.filter((row) => row.value !== null);
  const shocks = shocksIn(known);
  const ordinary = known.slice(0, known.findLastIndex((row) => !shocks.includes(row)) + 1);
  const rates = modelRates(
    cells,
    ordinary.map(({ year }) => year),
  );
  const { bands, history, hadZeros } = rates;
  if (history.length < MIN_YEARS) return history.length;
  const byAge = fitLeeCarter(history);
  const hasOnePace = hadZeros && sum(byAge.b, Math.abs) > MAX_SHARES;
  const ratesAfter = leeCarterForecast(
    hasOnePace ? withStraightCourse(fitLeeCarter(history, true), history) : byAge,
    history,
  );
  const ages = bands.map(({ from }) => from);
  const expectancyOf = (own: number[]): number => lifeTable({ ages, rates: own }, gender).ex[0]!;

  const fitted = known.filter((row) => history.some(({ year }) => year === row.year));
  const start = fitted.at(-1)!;
  const shift = start.value! - expectancyOf(ratesAfter(0));
  const swing = swingOf(fitted as (Value & { value: number })[]);
  const swings = ages.map((_, age) =>
    swingOf(history.map(({ year, rates: own }) => ({ year, value: Math.log(own[age]!) }))),
  );
  const ahead: ForecastYear[] = [];
  for (let years = 1; years <= horizon + known.at(-1)!.year - ordinary.at(-1)!.year; years++) {
    const own = ratesAfter(years);
    const lifeExpectancy = expectancyBands(
      expectancyOf(own) + shift,
      expectancyScale(start.value!, swing, years),
    );
    if (!(lifeExpectancy.lower > 0 && lifeExpectancy.upper <= MAX_EXPECTANCY)) break;
    ahead.push({
      year: start.year + years,
      rates: own.map((rate, age) => rateBands(rate, logRateScale(swings[age]!, years), ages[age]!)),
      lifeExpectancy,
    });
  }
  return { ...rates, start, shocks, hasOnePace, shift, ahead };
}

interface TestedYear {
  year: number;
  observed: number;
  /** The forecast less the observed value. */
  error: number;
  within80: boolean;
  within95: boolean;
}

export interface BackTest {
  forecast: Forecast;
  tested: TestedYear[];
}

/** Fits the series without the ten years up to `end`, and compares. Nothing, if too few years are left. */
export function backTestOf(series: PastYears, end: number): BackTest | undefined {
  const earlier = series.observed.filter(({ year }) => year <= end - TEST_YEARS);
  const forecast = forecastOf({ ...series, observed: earlier }, TEST_YEARS);
  if (typeof forecast === 'number') return undefined;
  const tested = forecast.ahead.flatMap(
    ({ year, lifeExpectancy: { lower, lower80, value, upper80, upper } }) => {
      const observed = series.observed.find((row) => row.year === year)?.value;
      if (observed == null) return [];
      const within = (low: number, high: number): boolean => low <= observed && observed <= high;
      return {
        year,
        observed,
        error: value - observed,
        within80: within(lower80, upper80),
        within95: within(lower, upper),
      };
    },
  );
  return tested.length > 0 ? { forecast, tested } : undefined;
}
