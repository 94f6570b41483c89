import type { Figure } from '../charts/figure.ts';
import { listed } from '../format.ts';
import { type Catalog, placeName } from '../mortality/catalog.ts';
import type { PeriodCoverage } from '../mortality/period.ts';

/** `years` are those behind rows that name none. */
type Shown = Pick<Figure, 'rows'> & { years?: number[] };

/** What a page's form has chosen, by the names of its fields. */
type Chosen = Record<string, unknown>;

const MOST_PLACES_NAMED = 4;

/** Of the places that are listed for each year, those that a figure shows. A row without a place or a year is of the chosen ones. */
function shownAmong(
  placesByYear: Record<number, string[]>,
  { rows, years }: Shown,
  chosen: Chosen,
  catalog: Catalog,
): { years: string[]; places: string[] } {
  const members = new Map(catalog.sums.map((place) => [place.code, place.members]));
  const chosenAs = (field: RegExp): unknown[] =>
    Object.entries(chosen).flatMap(([name, value]) => (field.test(name) && value ? [value] : []));
  const [chosenPlaces, chosenYears] = [chosenAs(/^country(_code|\d)$/), years ?? chosenAs(/^year\d?$/)];
  const found = { years: new Set<string>(), places: new Set<string>() };
  for (const { year, country_code } of rows) {
    const codes = (country_code ? [country_code] : chosenPlaces).flatMap(
      (code) => members.get(String(code)) ?? code,
    );
    for (const one of typeof year === 'number' ? [year] : chosenYears)
      for (const code of placesByYear[Number(one)] ?? []) {
        if (codes.length > 0 && !codes.includes(code)) continue;
        found.years.add(String(one));
        found.places.add(code);
      }
  }
  return {
    years: [...found.years].sort(),
    places: [...found.places].map((code) => placeName(catalog, code)).sort(),
  };
}

/** Whether a year's total is that of 53 weeks, in the place or in any that it adds up. With no code, in any country. */
export function hasLongYear(code: string, year: number, { periods, sums }: Catalog): boolean {
  const codes = sums.find((place) => place.code === code)?.members ?? [code];
  return (periods?.longYears[year] ?? []).some((one) => !code || codes.includes(one));
}

const unitsOf = ({ units }: PeriodCoverage): string => units.map((unit) => `${unit}s`).join(' or ');

export function lackOfWholeYears({ periods }: Catalog): string | undefined {
  return periods && !periods.hasWholeYear
    ? `This data set has deaths for some ${unitsOf(periods)}, but for no whole year, so it has no yearly totals.`
    : undefined;
}

/** What a figure by year must say when its years are sums of weeks, months or quarters. */
export function periodNotes(figure: Shown, catalog: Catalog, chosen: Chosen = {}): string[] {
  const { periods } = catalog;
  if (!periods?.hasWholeYear || figure.rows.some((row) => 'period' in row || 'excess' in row)) return [];
  const long = shownAmong(periods.longYears, figure, chosen, catalog);
  const partial = shownAmong(periods.partialYears, figure, chosen, catalog);
  const regrouped = shownAmong(periods.regroupedYears, figure, chosen, catalog);
  const where = ({ places }: typeof long): string =>
    catalog.places.length > 1 ? ` for ${listed(places, MOST_PLACES_NAMED)}` : '';
  return [
    long.years.length > 0 &&
      `${listed(long.years)} ${long.years.length > 1 ? 'have' : 'has'} 53 weeks${where(long)}. That adds about 2% to the deaths of a year of 52.`,
    partial.years.length > 0 &&
      `Only whole years have a total. Some ${unitsOf(periods)} of ${listed(partial.years)} are missing${where(partial)}.`,
    regrouped.years.length > 0 &&
      `The age groups change within ${listed(regrouped.years)}${where(regrouped)}. A group that lasts only a part of a year has no total, and nor has a sum that needs it.`,
  ].filter((note) => note !== false);
}
