// Every place's excess deaths over the same dates, and which of them can be ranked.
import { max, sort } from 'd3-array';
import { BASELINES, type Timed } from '../../demography/excess-baseline.ts';
import { PER } from '../../demography/schedule.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { FEW_DEATHS } from '../../mortality/observation.ts';
import { lastDay, periodsIn, type TimeUnit } from '../../mortality/period.ts';
import type { PeriodSeries } from '../../mortality/period-series.ts';
import { roundingSwaysRate } from '../../mortality/rounding.ts';
import type { Context } from '../define.ts';
import { rankedPlaces } from '../ranked-places.ts';
import { type ExcessChoice, yearsOf } from './choice.ts';
import { choiceCells, daysOf } from './columns.ts';
import { type Excess, flawsOf, lastOf, type PlaceExcess, periodsBetween, placeExcess } from './model.ts';
import { type Populations, populationsFor } from './population.ts';
import { dateSpan, periodSpan, type SpanWords } from './wording.ts';

export type Show = 'p_score' | 'excess' | 'excess_rate';

export type Row = Partial<Excess & Record<`excess_rate${'' | '_lower' | '_upper'}`, number | null>> & {
  country_code: string;
  country_name: string;
  /** Why it has no rank. */
  incomplete?: string;
  rank?: number;
  baseline_years?: number;
  population_year?: number;
};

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
export async function compared(
  asked: ExcessChoice,
  all: PeriodSeries[],
  context: Context,
): Promise<Comparison> {
  const { catalog } = context;
  const from = Math.max(asked.from, Date.UTC(yearsOf(catalog)[0]!, 0, 1));
  const dates = { ...asked, from, to: Math.min(asked.to, max(all, endOf)!) };
  const units = [...new Set(all.map(({ unit }) => unit))];
  const calendars = new Map(units.map((unit) => [unit, periodsBetween(unit, dates, catalog)]));
  const only = units.length === 1 ? calendars.get(units[0]!)! : [];
  return {
    choice: asked,
    places: all.map((series) => placeExcess(series, calendars.get(series.unit)!, asked)),
    calendars,
    span: only.length > 0 ? periodSpan(units[0]!, only) : dateSpan(dates.from, dates.to),
    populations: await populationsFor(dates, context),
  };
}

export function rowOf(
  place: PlaceExcess,
  { choice, populations }: Comparison,
  { cause, catalog }: Context,
): Row {
  const { country_code, country_name, unit } = place.series;
  const estimate = place.estimates[choice.baseline];
  const row = Object.assign({ country_code, country_name }, choiceCells(choice, cause));
  if (typeof estimate === 'string') return Object.assign(row, { incomplete: estimate });
  const { total, periods, yearsFitted } = estimate;
  const people = populations.places.get(country_code);
  const rate = (deaths: number | null): number | null =>
    people && deaths !== null ? (PER * deaths) / people.population : null;
  const flaws = Object.values(flawsOf(place, estimate));
  if (total.expected < FEW_DEATHS) flaws.push(`under ${FEW_DEATHS} deaths expected`);
  // Each period's figure may be a sum of rounded ones.
  else if (
    roundingSwaysRate(
      catalog,
      choice.age_group,
    )({ deaths: total.expected / periods.length, rate: 0, derived: 'sum' })
  )
    flaws.push('a few rounded estimates');
  for (const kind of BASELINES) row[`excess_${kind}`] = totalOf(place, kind)?.excess;
  return Object.assign(row, total, people, daysOf(unit, periods[0]!, periods.at(-1)!), {
    excess_rate: rate(total.excess),
    excess_rate_lower: rate(total.excess_lower),
    excess_rate_upper: rate(total.excess_upper),
    baseline_years: yearsFitted,
    incomplete: flaws.join('; ') || undefined,
  });
}

export function totalOf({ estimates }: PlaceExcess, kind: ExcessChoice['baseline']): Excess | undefined {
  const estimate = estimates[kind];
  return typeof estimate === 'string' ? undefined : estimate.total;
}

/** Ranked places first, the highest at the top, and then the others by name. */
export function rankedRows(rows: Row[], show: Show, catalog: Catalog): Row[] {
  const peers = rankedPlaces(catalog);
  const ranked = sort(
    rows.filter((row) => peers.has(row) && !row.incomplete && row[show] != null),
    (row) => -row[show]!,
  );
  for (const [index, row] of ranked.entries()) row.rank = index + 1;
  return [...ranked, ...rows.filter(({ rank }) => !rank)];
}

/** The last year that nine in ten places reach, of those with no flaw but an early end. Nothing if as many are complete. */
export function earlierEnd(places: PlaceExcess[], { baseline, from }: ExcessChoice): number | undefined {
  const ends = places.flatMap((place) => {
    const estimate = place.estimates[baseline];
    if (typeof estimate === 'string') return [];
    const { early, ...others } = flawsOf(place, estimate);
    if (Object.keys(others).length > 0) return [];
    const { year, period } = estimate.periods.at(-1)!;
    return early ? year - Number(period < periodsIn(place.series.unit, year)) : Number.POSITIVE_INFINITY;
  });
  const year = sort(ends)[Math.floor(ends.length / 10)];
  return Number.isFinite(year) && year! >= new Date(from).getUTCFullYear() ? year : undefined;
}
