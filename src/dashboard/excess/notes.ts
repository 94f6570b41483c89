// What must be said of one place's excess deaths.

import { sum } from 'd3-array';
import { BASELINES, expectedDeaths } from '../../demography/excess-baseline.ts';
import { deviationsIn95 } from '../../demography/excess-total.ts';
import { counted, formatNumber, listed } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { flagOf, hasFlag, isFlag, wordsOf } from '../../mortality/flags.ts';
import { has53Weeks } from '../../mortality/place-year-flags.ts';
import { BASELINE_NAMES, type ExcessChoice } from './choice.ts';
import {
  baselineSpan,
  type Estimate,
  labelOf,
  lastOf,
  MIN_BASELINE_YEARS,
  orderOf,
  type PlaceExcess,
} from './model.ts';
import { choiceWarnings, leftOutNotes, methodNotes } from './wording.ts';

const FEW_DEGREES_OF_FREEDOM = 10;

function endsLow({ series }: PlaceExcess, { baseline, periods }: Estimate): boolean {
  const last = periods.at(-1)!;
  const { value, sd } = expectedDeaths(baseline, last)!;
  return orderOf(last) === orderOf(lastOf(series)) && last.deaths < value - sd * deviationsIn95(baseline);
}

/** What could make the total itself misleading. */
export function placeWarnings(
  place: PlaceExcess,
  estimate: Estimate,
  choice: ExcessChoice,
  catalog: Catalog,
): string[] {
  const { unit, year, country_code } = place.series;
  const [gaps, short, drift] = (['missing-periods', 'short-baseline', 'drift'] as const).map((code) =>
    flagOf(estimate, code),
  );
  const long = unit === 'year' ? year.filter((one) => has53Weeks(country_code, one, catalog)) : [];
  const warnings = [
    gaps && `The total ${wordsOf(gaps)} for want of figures.`,
    short && `A ${wordsOf(short)} is too short to rely on: it takes ${MIN_BASELINE_YEARS}.`,
    drift && `The ${wordsOf(drift)}, which is too far to believe. Choose nearer dates or another baseline.`,
    long.length > 0 &&
      `This adds up whole years, and ${listed(long.map(String))} had 53 weeks where deaths are weekly, which adds about 2% to them there.`,
    unit !== 'year' &&
      endsLow(place, estimate) &&
      `The last ${unit} is well below the expected, as happens when reports are still coming in.`,
    ...choiceWarnings(choice, estimate.periods),
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}

/** The totals of the other baselines have the chosen one's flaws, and may also have a trend that goes too far. */
export const otherBaselineWarnings = (place: PlaceExcess, { baseline }: ExcessChoice): string[] =>
  BASELINES.flatMap((kind) => {
    const estimate = place.estimates[kind];
    const drift = kind !== baseline && !isFlag(estimate) && flagOf(estimate, 'drift');
    return drift
      ? `Under “${BASELINE_NAMES[kind]}”, the ${wordsOf(drift)}, which is too far to believe.`
      : [];
  });

const isUsed = (year: number, { wanted }: PlaceExcess, { years }: ExcessChoice): boolean =>
  (year >= years.from && year <= years.to) ||
  (wanted.length > 0 && year >= wanted[0]!.year && year <= wanted.at(-1)!.year);

/** The deaths in the baseline's years and the total's that have no known period, and so count in neither. */
export const undatedDeaths = (place: PlaceExcess, choice: ExcessChoice): number =>
  sum(Object.entries(place.series.unknownPeriod), ([year, deaths]) =>
    isUsed(Number(year), place, choice) ? deaths : 0,
  );

export function placeNotes(
  place: PlaceExcess,
  estimate: Estimate,
  choice: ExcessChoice,
  catalog: Catalog,
): string[] {
  const { unit, yearsInOtherUnits } = place.series;
  const { baseline, periods, yearsFitted } = estimate;
  const ends = estimate.flags.filter(({ code }) => code === 'late-start' || code === 'early-end');
  const { years } = choice;
  const undated = undatedDeaths(place, choice);
  const otherYears = yearsInOtherUnits.filter((year) => isUsed(year, place, choice));
  const belowZero = periods.filter((one) => expectedDeaths(baseline, one)!.value <= 0);
  const free = baseline.degreesOfFreedom;
  const notes = [
    ...placeWarnings(place, estimate, choice, catalog),
    ends.length > 0 &&
      `The total ${listed(ends.map(wordsOf))}, as the figures do, so it does not cover all the chosen dates.`,
    !hasFlag(estimate, 'short-baseline') &&
      yearsFitted < years.to - years.from + 1 &&
      `The baseline has ${formatNumber(yearsFitted)} years of figures from ${baselineSpan(years)}.`,
    free === 0 && 'The baseline passes through every one of its points, so there is no interval.',
    free > 0 &&
      free < FEW_DEGREES_OF_FREEDOM &&
      `The baseline rests on ${counted(baseline.count, unit)}, which leave ${counted(free, 'degree')} of freedom. The ranges allow for that, and are themselves rough.`,
    periods.some(({ period }) => period === 53) && 'Week 53 has the expected deaths of week 52.',
    belowZero.length > 0 &&
      `So few die that the baseline is zero or less in ${counted(belowZero.length, unit)}, from ${labelOf(unit, belowZero[0]!)}. These have no percentage.`,
    undated > 0 &&
      `The total and the baseline leave out ${counted(Math.round(undated), 'death')} of unknown ${unit}.`,
    otherYears.length > 0 && `Left out, for having no ${unit}s: ${listed(otherYears.map(String), 6)}.`,
    ...leftOutNotes(choice, place.series.country_code, catalog),
    ...methodNotes(choice, periods, [unit], catalog),
  ];
  return notes.filter((note) => typeof note === 'string');
}
