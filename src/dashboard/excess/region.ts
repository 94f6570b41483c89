// A region that the files lack has the excess deaths of its countries, each on its own baseline, as the map ranks them.
import { group, max, min, sort, sum } from 'd3-array';
import type { BaselineKind, Counted } from '../../demography/excess-baseline.ts';
import { type Catalog, placeWithCode } from '../../mortality/catalog.ts';
import { WORLD } from '../../mortality/countries.ts';
import { type Flag, flagsWeighing, isFlag } from '../../mortality/flags.ts';
import { firstDay, lastDay, periodsIn } from '../../mortality/period.ts';
import type { SummedPlace } from '../../mortality/places.ts';
import { isUnranked } from '../../mortality/rank.ts';
import { REGIONS } from '../../mortality/regions.ts';
import { baselinesOf } from './choice.ts';
import type { Comparison } from './comparison.ts';
import {
  countsOf,
  type Estimate,
  flagsOfChoice,
  type PlaceExcess,
  type Region,
  yearlyDeaths,
} from './model.ts';
import { excessTogether, type Fit, PlaceTotal } from './total.ts';

const isRanked = (estimate?: Estimate | Flag): estimate is Estimate =>
  estimate !== undefined && !isFlag(estimate) && !isUnranked(estimate);

const byYear = (counts: Counted[]): Map<number, Counted[]> => group(counts, ({ year }) => year);

function estimateTogether(
  members: PlaceExcess[],
  kind: BaselineKind,
  flags: (periods: Counted[]) => Flag[],
): Estimate | Flag {
  const own = members.map(({ estimates }) => estimates[kind]!);
  if (own.some(isFlag)) return { code: 'some-countries-lack-total' };
  const parts = (own as Estimate[]).map(({ fit, periods }, at) => ({
    fit: fit as Fit,
    chosen: byYear(periods),
    series: members[at]!.series,
  }));
  const years = sort(new Set(parts.flatMap(({ chosen }) => [...chosen.keys()])));
  const addYear = (totals: PlaceTotal[], year: number): PlaceTotal[] => {
    for (const [at, { chosen, series }] of parts.entries())
      for (const one of years.includes(year)
        ? (chosen.get(year) ?? [])
        : countsOf(series).filter((count) => count.year === year))
        totals[at]!.add(one);
    return totals;
  };
  const emptyTotals = (): PlaceTotal[] => parts.map(({ fit }) => new PlaceTotal(fit));
  const periods = years.map((year) => ({
    year,
    period: 1,
    deaths: sum(
      parts.flatMap(({ chosen }) => chosen.get(year) ?? []),
      ({ deaths }) => deaths,
    ),
  }));
  const total = excessTogether(years.reduce(addYear, emptyTotals()));
  const noInterval = (own as Estimate[]).flatMap((one) => flagsWeighing(one, 'unbounds'))[0];
  return {
    periods,
    total,
    yearsFitted: min(own as Estimate[], ({ yearsFitted }) => yearsFitted)!,
    flags: [...flags(periods), ...(noInterval ? [noInterval] : [])],
    expectation({ year }) {
      const { deaths, expected, excess_lower, excess_upper } = excessTogether(addYear(emptyTotals(), year));
      return {
        expected,
        lower: deaths - (excess_upper ?? Number.NaN),
        upper: deaths - (excess_lower ?? Number.NaN),
      };
    },
    runningTotals() {
      const totals = emptyTotals();
      return years.map((year) => excessTogether(addYear(totals, year)));
    },
  };
}

/** The deaths of the baseline years that every member has whole. */
function wholeYearsOf(members: PlaceExcess[], { from, to }: Comparison['choice']['years']): Counted[] {
  const all = members.map(({ series }) => ({ unit: series.unit, years: byYear(countsOf(series)) }));
  return [...all[0]!.years.keys()]
    .filter((year) => year >= from && year <= to)
    .filter((year) => all.every(({ unit, years }) => years.get(year)?.length === periodsIn(unit, year)))
    .map((year) => ({
      year,
      period: 1,
      deaths: sum(
        all.flatMap(({ years }) => years.get(year)!),
        ({ deaths }) => deaths,
      ),
    }));
}

function daysOf(members: PlaceExcess[]): Region['days'] {
  const all = members.flatMap(({ series: { unit }, wanted }) =>
    [...byYear(wanted as Counted[])].map(([year, periods]) => ({
      year,
      first: firstDay(unit, year, periods[0]!.period),
      last: lastDay(unit, year, periods.at(-1)!.period),
    })),
  );
  return new Map(
    [...group(all, ({ year }) => year)].map(([year, own]) => [
      year,
      [min(own, ({ first }) => first)!, max(own, ({ last }) => last)!],
    ]),
  );
}

/** There is none where the map ranks none of its countries. */
export function regionExcess(
  place: SummedPlace,
  { places, choice, span }: Comparison,
  catalog: Catalog,
): PlaceExcess | undefined {
  const { countries } = REGIONS.find(({ code }) => code === place.code)!;
  const codesOf = ({ series }: PlaceExcess): string[] => {
    const { code, alias = code, kind } = placeWithCode(catalog, series.country_code)!;
    return kind === 'country' ? [code, alias] : [];
  };
  const within = places.filter((one) =>
    codesOf(one).some((code) => place.code === WORLD || countries.includes(code)),
  );
  const members = within.filter(({ estimates }) => isRanked(estimates[choice.baseline]));
  if (members.length === 0) return undefined;

  const summed: Flag = {
    code: 'summed-place',
    name: place.name,
    countries: members.length,
    isOfExcess: true,
  };
  const estimates = Object.fromEntries(
    baselinesOf(catalog).map((kind) => [
      kind,
      estimateTogether(members, kind, (periods) => [summed, ...flagsOfChoice(periods, choice)]),
    ]),
  ) as PlaceExcess['estimates'];
  const { periods } = estimates[choice.baseline] as Estimate;
  const counts = [
    ...wholeYearsOf(members, choice.years).filter(({ year }) => year < periods[0]!.year),
    ...periods,
  ];
  const present = new Set(within.flatMap(codesOf));
  return {
    series: {
      country_code: place.code,
      country_name: place.name,
      unit: 'year',
      year: counts.map(({ year }) => year),
      period: counts.map(({ period }) => period),
      deaths: counts.map(({ deaths }) => deaths),
      unknownPeriod: {},
      yearsInOtherUnits: [],
    },
    wanted: periods,
    observed: periods,
    estimates,
    region: {
      place,
      members,
      unranked: sort(
        within.filter((one) => !members.includes(one)),
        ({ series }) => -yearlyDeaths(series),
      ),
      absent: countries.filter((code) => !present.has(code)),
      days: daysOf(members),
      when: span,
    },
  };
}
