// The flags that follow from a place and a year alone, whatever is measured there.
import { type Catalog, placeName, summedPlace } from './catalog.ts';
import type { Flag } from './flags.ts';

const LISTS = { '53-weeks': 'longYears', partial: 'partialYears', regrouped: 'regroupedYears' } as const;

/** What a year's total lacks or has too much of, as a sum of weeks, months or quarters. With no code, in any place. */
export function yearFlags(code: string | undefined, year: number, catalog: Catalog): Flag[] {
  const { periods, places } = catalog;
  if (!periods?.hasWholeYear) return [];
  const members = code && (summedPlace(catalog, code)?.members ?? [code]);
  return (Object.keys(LISTS) as (keyof typeof LISTS)[]).flatMap((flag): Flag[] => {
    const listed = periods[LISTS[flag]][year] ?? [];
    const found = members ? members.filter((member) => listed.includes(member)) : listed;
    const names = places.length > 1 ? found.map((member) => placeName(catalog, member)) : [];
    return found.length > 0 ? [{ code: flag, year, places: names, units: periods.units }] : [];
  });
}

export const has53Weeks = (code: string | undefined, year: number, catalog: Catalog): boolean =>
  yearFlags(code, year, catalog).some((flag) => flag.code === '53-weeks');

export function placeFlags(code: string | undefined, catalog: Catalog): Flag[] {
  const sum = code && summedPlace(catalog, code);
  return sum ? [{ code: 'summed-place', name: sum.name, countries: sum.members.length }] : [];
}
