// The years that a file marks as partial. They have deaths and no rates, and are in no default, change or fit.
import { type Catalog, codesWithin } from './catalog.ts';

/** A summed place is partial where any of its members is. With no code, any place counts. */
export function isPartial(catalog: Catalog, year: number, code?: string): boolean {
  const marked = catalog.markedPartial?.[year];
  if (!marked?.length) return false;
  return !code || codesWithin(catalog, code).some((member) => marked.includes(member));
}

export const wholeYears = (catalog: Catalog, years: number[], code?: string): number[] =>
  years.filter((year) => !isPartial(catalog, year, code));

/** The years that a default may be taken from. Partial ones serve only where there are no others. */
export function yearsForDefaults(catalog: Catalog, years: number[]): number[] {
  const whole = wholeYears(catalog, years);
  return whole.length > 0 ? whole : years;
}
