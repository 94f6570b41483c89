// What the cells of a record mean. Each is worked out once for each distinct text of a chunk.
import { range } from 'd3-array';
import { readNumber } from '../../ingest/numbers.ts';
import { type AgeBand, type AgeGroup, parseAge } from '../../mortality/age.ts';
import { ALL_GROUPS } from '../../mortality/dimensions.ts';
import { UNKNOWN } from '../../mortality/observation.ts';
import { isUnknownLabel, standardSex } from '../canonical/labels.ts';
import { MAX_AGE } from './dates.ts';

export const USUAL_AGES: AgeGroup[] = [
  '0',
  '1-4',
  ...range(5, 85, 5).map((from) => `${from}-${from + 4}`),
  '85+',
].map((label) => ({ label, ...parseAge(label)! }));

/** The completed years that a cell allows: one for `82`, `82.7` or `3 months`, and several for `80-84`. */
export function agesIn(text: string): AgeBand | undefined {
  const years = readNumber(text.replace(',', '.'), 'point');
  const band = Number.isNaN(years) ? parseAge(text) : { from: years, to: Math.floor(years) + 1 };
  return band && band.from >= 0 && band.from <= MAX_AGE
    ? { from: Math.floor(band.from), to: Math.ceil(band.to) }
    : undefined;
}

/** It gives nothing for a label that needs a meaning. A person is never of both sexes. */
export function sexIn(text: string): string | undefined {
  const sex = isUnknownLabel(text) ? UNKNOWN : standardSex(text);
  return sex === 'Both' ? undefined : sex;
}

/** The name of the total cannot also be that of a group. */
export const groupIn = (text: string): string =>
  isUnknownLabel(text) || text === ALL_GROUPS ? UNKNOWN : text;

const UNITS_A_YEAR = {
  years: 1,
  yrs: 1,
  months: 12,
  weeks: 365.25 / 7,
  days: 365.25,
  hours: 8766,
  hrs: 8766,
  minutes: 525_960,
};

/** How many of a unit make a year, or 0 for a text that names none. An `M` alone is taken for months. */
export const unitOfAge = (text: string): number =>
  (text && Object.entries(UNITS_A_YEAR).find(([name]) => name.startsWith(text.toLowerCase()))?.[1]) || 0;
