// What must be said of one place's excess deaths.

import { sort, sum } from 'd3-array';
import { BASELINES } from '../../demography/excess-baseline.ts';
import { counted, formatNumber, listed } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { countryNameOf } from '../../mortality/countries.ts';
import { COUNTRY_SIZES } from '../../mortality/country-sizes.ts';
import { flagOf, hasFlag, isFlag, wordsOf } from '../../mortality/flags.ts';
import { has53Weeks } from '../../mortality/place-year-flags.ts';
import { deathsInWords, inSentence, paragraph } from '../words/phrases.ts';
import { type Notes, type Warning, warning } from '../words/warnings.ts';
import { BASELINE_LENGTH, BASELINE_NAMES, type ExcessChoice } from './choice.ts';
import {
  baselineShocks,
  baselineSpan,
  type Estimate,
  labelOf,
  lastOf,
  MIN_BASELINE_YEARS,
  orderOf,
  type PlaceExcess,
  type Region,
} from './model.ts';
import { ageingWarnings, choiceWarnings, leftOutNotes, methodNotes } from './wording.ts';

const MAX_MISSING_NAMED = 4;
/** A picture of a region names what it lacks where that is this share of its people. */
const NOTABLE_SHARE = 0.01;

const sizeOf = ({ code }: { code: string }): number => COUNTRY_SIZES.get(code)?.population ?? 0;

function endsLow({ series }: PlaceExcess, { expectation, periods }: Estimate): boolean {
  const last = periods.at(-1)!;
  return orderOf(last) === orderOf(lastOf(series)) && last.deaths < expectation(last)!.lower;
}

/** Names the largest countries that a region's total lacks. */
function regionWarnings({ members, unranked, absent }: Region): Warning[] {
  const named = (names: string[]): string => listed(names.map(inSentence), MAX_MISSING_NAMED);
  const missing = [
    ...unranked.map(({ series }) => ({
      code: series.country_code,
      name: series.country_name,
      isAbsent: false,
    })),
    ...absent.map((code) => ({
      code,
      name: COUNTRY_SIZES.get(code)?.country ?? countryNameOf(code) ?? code,
      isAbsent: true,
    })),
  ];
  if (missing.length === 0) return [];
  const inOrder = sort(missing, (one) => -sizeOf(one));
  const [lacking, flawed] = [true, false].map((wanted) =>
    inOrder.flatMap(({ name, isAbsent }) => (isAbsent === wanted ? name : [])),
  ) as [string[], string[]];
  const text = paragraph(
    flawed.length > 0 && `It leaves out ${named(flawed)}, for want of complete figures or a sound baseline.`,
    lacking.length > 0 && `The data set has no such deaths for ${named(lacking)}.`,
  );
  const isNotable =
    sum(missing, sizeOf) >=
    NOTABLE_SHARE * sum(members, ({ series }) => sizeOf({ code: series.country_code }));
  return [{ text, caution: isNotable ? `Leaves out ${named(inOrder.map(({ name }) => name))}.` : undefined }];
}

/** What could make the total itself misleading, the gravest first. */
export function placeWarnings(
  place: PlaceExcess,
  estimate: Estimate,
  choice: ExcessChoice,
  catalog: Catalog,
): Warning[] {
  const { series, region } = place;
  const { unit, year, country_code } = series;
  const gaps = flagOf(estimate, 'missing-periods') ?? flagOf(estimate, 'nearly-complete');
  const [short, drift] = [flagOf(estimate, 'short-baseline'), flagOf(estimate, 'drift')];
  const few = flagOf(estimate, 'few-expected') ?? flagOf(estimate, 'rounded');
  const long = unit === 'year' && !region ? year.filter((one) => has53Weeks(country_code, one, catalog)) : [];
  const [shocks, { adjusted }] = [region ? [] : baselineShocks(series, choice), place.estimates];
  const warnings = [
    ...(region ? regionWarnings(region) : []),
    short && {
      text: `A ${wordsOf(short)} is too short to rely on: it takes ${MIN_BASELINE_YEARS}.`,
      caution: `Unreliable on a ${wordsOf(short)}.`,
    },
    drift && {
      text: `The ${wordsOf(drift)}, which is too far to believe. Choose nearer dates or another baseline.`,
      caution: `Unreliable: the ${wordsOf(drift)}.`,
    },
    few && {
      text: 'That rests on so few deaths that it may be far off.',
      caution: 'Too few deaths to rely on.',
    },
    gaps && {
      text: `The total ${wordsOf(gaps)} for want of figures.`,
      caution: `The total ${wordsOf(gaps)}.`,
    },
    shocks.length > 0 && {
      text: `Deaths stood far above their usual course in ${listed(shocks.map(String))}, which tilts the baseline. Choose other baseline years.`,
      caution: `The baseline includes the high deaths of ${listed(shocks.map(String))}.`,
    },
    ...(adjusted && !isFlag(adjusted) && !hasFlag(adjusted, 'drift')
      ? ageingWarnings(estimate.total, adjusted.total, catalog)
      : []),
    long.length > 0 && {
      text: `This adds up whole years, and ${listed(long.map(String))} had 53 weeks where deaths are weekly, which adds about 2% to them there.`,
    },
    unit !== 'year' &&
      endsLow(place, estimate) && {
        text: `The last ${unit} is well below the expected, as happens when reports are still coming in.`,
        caution: `The last ${unit} may be incomplete.`,
      },
    ...choiceWarnings(choice, estimate.periods),
  ];
  return warnings.filter((one) => typeof one === 'object');
}

/** The totals of the other baselines have the chosen one's flaws, and may also have a trend that goes too far. */
export const otherBaselineWarnings = (place: PlaceExcess, { baseline }: ExcessChoice): string[] =>
  BASELINES.flatMap((kind) => {
    const estimate = place.estimates[kind];
    const drift = kind !== baseline && estimate && !isFlag(estimate) && flagOf(estimate, 'drift');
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

/** What one place's own baseline rests on. */
function fitNotes(
  { series: { unit } }: PlaceExcess,
  estimate: Estimate,
  { years }: ExcessChoice,
): (string | false)[] {
  const { fit, periods, yearsFitted, expectation } = estimate;
  if (!fit) return [];
  const { residuals, adjustment } = fit.baseline;
  const belowZero = periods.filter((one) => expectation(one)!.expected <= 0);
  const carried = adjustment?.carried.filter((year) => periods.some((one) => one.year === year)) ?? [];
  return [
    !hasFlag(estimate, 'short-baseline') &&
      yearsFitted < years.to - years.from + 1 &&
      `The baseline has ${formatNumber(yearsFitted)} years of figures from ${baselineSpan(years)}.`,
    estimate.total.excess_lower !== null &&
      residuals.length < BASELINE_LENGTH &&
      `The interval rests on only ${counted(residuals.length, 'year')}, and is the wider for it.`,
    carried.length > 0 &&
      `The population of ${listed(carried.map(String))} is carried on from the two years before.`,
    periods.some(({ period }) => period === 53) && 'Week 53 has the expected deaths of week 52.',
    belowZero.length > 0 &&
      `So few die that the baseline is zero or less in ${counted(belowZero.length, unit)}, from ${labelOf(unit, belowZero[0]!)}. These have no percentage.`,
  ];
}

export function placeNotes(
  place: PlaceExcess,
  estimate: Estimate,
  choice: ExcessChoice,
  catalog: Catalog,
): Notes {
  const { unit, yearsInOtherUnits } = place.series;
  const members = place.region?.members ?? [place];
  const ends = estimate.flags.filter(({ code }) => code === 'late-start' || code === 'early-end');
  const noInterval = flagOf(estimate, 'interval-few-years');
  const undated = sum(members, (member) => undatedDeaths(member, choice));
  const otherYears = yearsInOtherUnits.filter((year) => isUsed(year, place, choice));
  return [
    ...placeWarnings(place, estimate, choice, catalog),
    ends.length > 0 &&
      warning(
        `The total ${listed(ends.map(wordsOf))}, as the figures do, so it does not cover all the chosen dates.`,
      ),
    noInterval && `No interval is given for the total: ${wordsOf(noInterval)}.`,
    ...fitNotes(place, estimate, choice),
    undated > 0 &&
      `The total and the baseline leave out ${deathsInWords(undated, catalog)} of unknown ${place.region ? 'date' : unit}.`,
    members.some(({ series }) => series.withheld) &&
      warning(
        `A ${unit} with fewer than ${catalog.minCount} deaths is withheld, and is in neither the total nor the baseline.`,
      ),
    otherYears.length > 0 && `Left out, for having no ${unit}s: ${listed(otherYears.map(String), 6)}.`,
    ...leftOutNotes(choice, place.series.country_code, [unit], catalog),
    ...methodNotes(choice, estimate.periods, [...new Set(members.map(({ series }) => series.unit))], catalog),
  ];
}
