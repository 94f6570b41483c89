// How titles and sentences name the years of a data set, some of which may be partial or periods of several years.
import type { Catalog } from '../../mortality/catalog.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { isSpan, type Spans, yearLabel } from '../../mortality/spans.ts';
import { yearSpan } from './phrases.ts';

/** Says how far a year is partial in these places, or in all of them. */
export function partialWords(catalog: Catalog, year: number, places?: string[]): string | undefined {
  if (!isPartial(catalog, year)) return undefined;
  const codes = places ?? catalog.places.map(({ code }) => code);
  if (codes.every((code) => isPartial(catalog, year, code))) return 'partial';
  return codes.some((code) => isPartial(catalog, year, code)) ? 'partial in some places' : undefined;
}

/** `2022`, `2020–2022` or `2024 (partial)`. */
export function yearNamed(catalog: Catalog, year: number, places?: string[]): string {
  const partial = partialWords(catalog, year, places);
  return `${yearLabel(catalog, year)}${partial ? ` (${partial})` : ''}`;
}

/** The year of one place's value. */
export const yearOf = (catalog: Catalog, at: { country_code: string; year: number }): string =>
  yearNamed(catalog, at.year, [at.country_code]);

/** `2010–2020`, or `2011–2013 to 2020–2022`. */
export function yearRange(of: Spans, years: number[]): string {
  const ends = [...new Set([years[0]!, years.at(-1)!])];
  return ends.some((year) => isSpan(of, year))
    ? ends.map((year) => yearLabel(of, year)).join(' to ')
    : yearSpan(years);
}
