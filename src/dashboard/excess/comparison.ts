// Every place's excess deaths over the same dates, and which of them can be ranked.

import { max, sort } from 'd3-array';
import type { YearByAge } from '../../demography/excess-adjusted.ts';
import { BASELINES, type Timed } from '../../demography/excess-baseline.ts';
import { PER } from '../../demography/schedule.ts';
import {
  type Flag,
  type Flagged,
  flagsWeighing,
  hasFlag,
  isFlag,
  ruleOf,
  wordsOf,
} from '../../mortality/flags.ts';
import { lastDay, periodsIn, type TimeUnit } from '../../mortality/period.ts';
import type { PeriodSeries } from '../../mortality/period-series.ts';
import { rank } from '../../mortality/rank.ts';
import type { Context } from '../context.ts';
import { rankedPlaces } from '../figure/ranking.ts';
import { type ExcessChoice, excessYears } from './choice.ts';
import { choiceCells, dayCells } from './columns.ts';
import { lastOf, type PlaceExcess, periodsBetween, placeExcess, totalOf } from './model.ts';
import { type Populations, populationsFor } from './population.ts';
import type { Excess } from './total.ts';
import { dateSpan, periodSpan, type SpanWords } from './wording.ts';

export type Show = 'p_score' | 'excess' | 'excess_rate';

export const SHOWN: Record<Show, { label: string; subtitle: string; unit: string; decimals: number }> = {
  p_score: { label: 'Per cent', subtitle: 'Per cent above the expected deaths', unit: '%', decimals: 1 },
  excess: { label: 'Deaths', subtitle: 'Deaths above the number expected', unit: 'deaths', decimals: 0 },
  excess_rate: {
    label: 'Per 100,000',
    subtitle: 'Per 100,000 people over the whole span, not a year',
    unit: 'per 100,000',
    decimals: 0,
  },
};

export interface PlaceRow
  extends Flagged,
    Partial<Excess & Record<`excess_rate${'' | '_lower' | '_upper'}`, number | null>> {
  country_code: string;
  country_name: string;
  /** The value in the column that the map shows. */
  value: number | null;
  /** Why it is not ranked. */
  incomplete?: string;
  rank?: number;
  baseline_years?: number;
  population_year?: number;
}

/** Every place over the same dates. */
export interface Comparison {
  choice: ExcessChoice;
  places: PlaceExcess[];
  /** The chosen periods, in each unit that a place has. */
  calendars: Map<TimeUnit, Timed[]>;
  span: SpanWords;
  populations: Populations;
}

/** A year's last week ends the year, though its Sunday may be three days off. */
function endOf(series: PeriodSeries): number {
  const { year, period } = lastOf(series);
  return period === periodsIn(series.unit, year)
    ? lastDay('year', year, 1)
    : lastDay(series.unit, year, period);
}

/** The last of the dates that three in four places reach, of those with figures in them. */
export function commonEnd(all: PeriodSeries[], { from, to }: ExcessChoice): number {
  const ends = sort(all.map(endOf).filter((end) => end >= from));
  return Math.min(to, ends[Math.floor(ends.length / 4)] ?? to);
}

/** The dates end where the whole data set does, or else no place would be complete. */
export async function comparePlaces(
  asked: ExcessChoice,
  all: PeriodSeries[],
  ages: Map<string, YearByAge[]>,
  context: Context,
): Promise<Comparison> {
  const { catalog } = context;
  const from = Math.max(asked.from, Date.UTC(excessYears(catalog)[0]!, 0, 1));
  const dates = { ...asked, from, to: Math.min(asked.to, max(all, endOf)!) };
  const units = [...new Set(all.map(({ unit }) => unit))];
  const calendars = new Map(units.map((unit) => [unit, periodsBetween(unit, dates, catalog)]));
  const only = units.length === 1 ? calendars.get(units[0]!)! : [];
  return {
    choice: asked,
    places: all.map((series) =>
      placeExcess(series, calendars.get(series.unit)!, ages.get(series.country_code), asked, catalog),
    ),
    calendars,
    span: only.length > 0 ? periodSpan(units[0]!, only) : dateSpan(dates.from, dates.to),
    populations: await populationsFor(dates, context),
  };
}

const inBrief = (flags: Flag[]): string | undefined =>
  flags.map((flag) => ruleOf(flag).brief ?? wordsOf(flag)).join('; ') || undefined;

function rowOf(place: PlaceExcess, { choice, populations }: Comparison, show: Show, cause: string): PlaceRow {
  const { country_code, country_name, unit } = place.series;
  const estimate = place.estimates[choice.baseline]!;
  const flags = isFlag(estimate) ? [estimate] : estimate.flags;
  const row: PlaceRow = {
    country_code,
    country_name,
    value: null,
    flags,
    incomplete: inBrief(flagsWeighing({ flags }, 'withholds', 'unranks')),
  };
  Object.assign(row, choiceCells(choice, cause));
  if (isFlag(estimate)) return row;
  const { total, periods, yearsFitted } = estimate;
  const people = populations.places.get(country_code);
  const rate = (deaths: number | null): number | null =>
    people && deaths !== null ? (PER * deaths) / people.population : null;
  for (const kind of BASELINES) Object.assign(row, { [`excess_${kind}`]: totalOf(place, kind)?.excess });
  Object.assign(row, total, people, dayCells(unit, periods[0]!, periods.at(-1)!), {
    excess_rate: rate(total.excess),
    excess_rate_lower: rate(total.excess_lower),
    excess_rate_upper: rate(total.excess_upper),
    baseline_years: yearsFitted,
  });
  row.value = row[show] ?? null;
  return row;
}

/** The ranked places come first, the highest at the top, and then the others by name. */
export function placeRows(comparison: Comparison, show: Show, { catalog, cause }: Context): PlaceRow[] {
  const rows = comparison.places.map((place) => rowOf(place, comparison, show, cause));
  const { ranked } = rank(rows.filter(rankedPlaces(catalog).has));
  for (const [index, row] of ranked.entries()) row.rank = index + 1;
  return [...ranked, ...rows.filter((row) => !row.rank)];
}

/** The last year that nine in ten places reach, of those with no flag but an early end. There is none if as many are complete. */
export function earlierEnd(places: PlaceExcess[], { baseline, from }: ExcessChoice): number | undefined {
  const ends = places.flatMap((place) => {
    const estimate = place.estimates[baseline]!;
    if (isFlag(estimate) || flagsWeighing(estimate, 'unranks').some(({ code }) => code !== 'early-end'))
      return [];
    const { year, period } = estimate.periods.at(-1)!;
    return hasFlag(estimate, 'early-end')
      ? year - Number(period < periodsIn(place.series.unit, year))
      : Number.POSITIVE_INFINITY;
  });
  const year = sort(ends)[Math.floor(ends.length / 10)];
  return Number.isFinite(year) && year! >= new Date(from).getUTCFullYear() ? year : undefined;
}
