// The flags that follow from a place and a year alone, whatever is measured there.
import { range } from 'd3-array';
import { type Catalog, codesWithin, placeName, summedPlace } from './catalog.ts';
import type { Flag } from './flags.ts';
import { firstYearOf } from './spans.ts';

const LISTS = { '53-weeks': 'longYears', partial: 'partialYears', regrouped: 'regroupedYears' } as const;

/** The names that a flag gives of those listed places that are this one or its members. There is no flag without any. */
function placesAmong(
  listed: string[] = [],
  code: string | undefined,
  catalog: Catalog,
): string[] | undefined {
  const found = code ? codesWithin(catalog, code).filter((member) => listed.includes(member)) : listed;
  if (found.length === 0) return undefined;
  return catalog.places.length > 1 ? found.map((member) => placeName(catalog, member)) : [];
}

/** What a year's total lacks or has too much of, as a sum of weeks, months or quarters. With no code, in any place. */
export function yearFlags(code: string | undefined, year: number, catalog: Catalog): Flag[] {
  const { periods } = catalog;
  if (!periods?.hasWholeYear) return [];
  return (Object.keys(LISTS) as (keyof typeof LISTS)[]).flatMap((flag): Flag[] => {
    const places = placesAmong(periods[LISTS[flag]][year], code, catalog);
    return places ? [{ code: flag, year, places, units: periods.units }] : [];
  });
}

/** The file's own mark of a partial year, which may be any year of a pooled period. With no code, in any place. */
export function markedFlags(code: string | undefined, last: number, catalog: Catalog): Flag[] {
  const { markedPartial, markedBeforePooling } = catalog;
  const years = markedBeforePooling ? range(firstYearOf(catalog, last), last + 1) : [last];
  return years.flatMap((year): Flag[] => {
    const marked = (markedBeforePooling ?? markedPartial)?.[year];
    const places = marked && placesAmong(marked, code, catalog);
    return places ? [{ code: 'partial', year, places, units: [], isMarked: true }] : [];
  });
}

export const has53Weeks = (code: string | undefined, year: number, catalog: Catalog): boolean =>
  yearFlags(code, year, catalog).some((flag) => flag.code === '53-weeks');

export function placeFlags(code: string | undefined, catalog: Catalog): Flag[] {
  const sum = code && summedPlace(catalog, code);
  if (sum) return [{ code: 'summed-place', name: sum.name, countries: sum.members.length }];
  return (catalog.corrections ?? [])
    .filter(({ place }) => place === code)
    .map(({ place, ...details }) => ({
      code: 'corrected-later',
      name: placeName(catalog, place),
      ...details,
    }));
}
