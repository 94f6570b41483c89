// A place's forecast and its back-test, as numbers.
import { type Banded, type ForecastYear, leeCarterForecast } from '../../demography/lee-carter-forecast.ts';
import type { AgeByYear } from '../../mortality/age-by-year.ts';
import type { Gender } from '../../mortality/gender.ts';
import type { Value } from '../../mortality/observation.ts';
import { type ModelRates, modelRates } from './rates.ts';

export const MIN_YEARS = 20;
/** Older years tell of other diseases, and of wars. */
export const DEFAULT_YEARS = 50;
export const TEST_YEARS = 10;
export const PANDEMIC_YEARS = [2020, 2021, 2022];
/** A band that passes this life expectancy has left all that is known of human lives. */
export const MAX_EXPECTANCY = 120;

export interface PastYears {
  cells: AgeByYear;
  gender: Gender;
  /** The years that may be fitted, with the life expectancy that other pages show. */
  observed: Value[];
}

export interface Forecast extends ModelRates {
  /** The last fitted year, from which it starts. */
  start: Value;
  /** Added to the model's life expectancies, whose pooled ages and half deaths would make a step at the start. */
  shift: number;
  /** Fewer than were asked for, where the band passes `MAX_EXPECTANCY`. */
  ahead: ForecastYear[];
}

const isPossible = ({ lifeExpectancy: { lower, upper }, rates }: ForecastYear): boolean =>
  lower > 0 && upper <= MAX_EXPECTANCY && rates.every((rate) => Number.isFinite(rate.upper));

/** With too few years for a forecast, it gives how many there are. */
export function forecastOf({ cells, gender, observed }: PastYears, horizon: number): Forecast | number {
  const known = observed.filter((row) => row.value !== null);
  const rates = modelRates(
    cells,
    known.map(({ year }) => year),
  );
  const { bands, history } = rates;
  if (history.length < MIN_YEARS) return history.length;
  const after = leeCarterForecast(
    bands.map(({ from }) => from),
    history,
    gender,
  );
  const start = known.find(({ year }) => year === history.at(-1)!.year)!;
  const shift = start.value! - after(0).lifeExpectancy.value;
  const ahead: ForecastYear[] = [];
  while (ahead.length < horizon) {
    const next = after(ahead.length + 1);
    for (const key in next.lifeExpectancy) next.lifeExpectancy[key as keyof Banded] += shift;
    if (!isPossible(next)) break;
    ahead.push(next);
  }
  return { ...rates, start, shift, ahead };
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
