// A period of several years stands under the last of them. Its deaths are their sum, and its population is person-years.
import type { Facts } from './facts.ts';

export type Spans = Pick<Facts, 'spans'>;

export const firstYearOf = ({ spans }: Spans, year: number): number => spans?.[year] ?? year;

export const spanLength = (of: Spans, year: number): number => year - firstYearOf(of, year) + 1;

export const isSpan = (of: Spans, year: number): boolean => spanLength(of, year) > 1;

export const hasSpans = ({ spans }: Spans): boolean => spans !== undefined && Object.keys(spans).length > 0;

export const singleYears = (of: Spans, years: number[]): number[] =>
  years.filter((year) => !isSpan(of, year));

/** `2022`, or `2020–2022`. */
export const yearLabel = (of: Spans, year: number): string =>
  isSpan(of, year) ? `${firstYearOf(of, year)}–${year}` : String(year);

/** What a text calls the time of one cell. */
export const timeNoun = (of: Spans): string => (hasSpans(of) ? 'period' : 'year');
