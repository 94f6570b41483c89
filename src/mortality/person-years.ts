import { type Catalog, codesWithin } from './catalog.ts';
import { lengthOfWeeks } from './period.ts';
import { spanLength } from './spans.ts';

/** How many years a cell lasts. Its population is person-years, and divided by this it is a number of people. */
export function yearsCovered(catalog: Catalog, code: string, year: number): number {
  const weekly = catalog.periods?.yearsOfWeeks?.[year];
  const isOfWeeks = weekly && codesWithin(catalog, code).every((member) => weekly.includes(member));
  return isOfWeeks ? lengthOfWeeks(year) : spanLength(catalog, year);
}
