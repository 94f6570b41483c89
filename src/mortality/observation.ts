import { max } from 'd3-array';
import { PER } from '../demography/schedule.ts';
import type { Flag, Flagged } from './flags.ts';
import type { Gender } from './gender.ts';

export const FIGURE_NAMES = [
  'deaths',
  'rate',
  'population',
  'deaths_lower',
  'deaths_upper',
  'rate_lower',
  'rate_upper',
  // The publisher's own age-standardized rate, in the cell for all ages.
  'standardized',
  'standardized_lower',
  'standardized_upper',
] as const;
export type FigureName = (typeof FIGURE_NAMES)[number];

/** The figures that a cell only passes on: nothing is derived from them. */
export const isPassedOn = (name: FigureName): boolean => !['deaths', 'rate', 'population'].includes(name);

/** The people of one place, year and sex, with one cause of death. */
export type Cohort = { country_code: string; year: number; gender: Gender; cause: string };

export type Figures = {
  deaths: number | null;
  /** Per 100,000 person-years. */
  rate: number | null;
  /** The file's own, or else derived from deaths and rate. */
  population: number | null;
  deaths_lower?: number | null;
  deaths_upper?: number | null;
  rate_lower?: number | null;
  rate_upper?: number | null;
  standardized?: number | null;
  standardized_lower?: number | null;
  standardized_upper?: number | null;
};

/** The figures of one cell. The keys are those of the downloads. */
export type Observation = Cohort & { country_name: string; age_group: string } & Figures & { flags: Flag[] };

/** The deaths that a mortality ratio divides. Unlike the cell's own, they leave out those of unknown age. */
export interface RatioTerms {
  observed?: number | null;
  expected?: number | null;
}

/** What a metric's arithmetic gives. */
export interface Measured extends Flagged, RatioTerms {
  value: number;
  /** A 95% interval for counted deaths, or the publisher's own bounds. */
  lower?: number | null;
  upper?: number | null;
  /** The standard error, for counted deaths. */
  error?: number | null;
}

/** A metric in one cell. Where `value` is null, its first flag says why. */
export interface Value extends Observation, RatioTerms {
  value: number | null;
  /** Bounds go by their column's name, as they do in every download. */
  value_lower?: number | null;
  value_upper?: number | null;
  error?: number | null;
  /** Where the last age group behind the value starts. */
  open_age?: number;
}

export const ALL_CAUSES = 'All causes';
/** The name of the one place of a table that has no column of places. */
export const ALL_PLACES = 'All places';
/** The age or sex of deaths for which it was not recorded. They count only towards totals. */
export const UNKNOWN = 'Unknown';

export const orNull = (value: number | undefined): number | null =>
  value === undefined || Number.isNaN(value) ? null : value;

/** Total deaths over total population: rates are never added or averaged. Where nobody died, any population gives zero. */
export function combinedRate(deaths: number, population: number, highestRate: number | undefined): number {
  if (deaths === 0 && highestRate === 0) return 0;
  return population ? (deaths / population) * PER : Number.NaN;
}

export function combine(parts: Figures[]): Figures {
  const total = (key: 'deaths' | 'population'): number =>
    parts.reduce((sum, part) => sum + (part[key] ?? Number.NaN), 0);
  const [deaths, population] = [total('deaths'), total('population')];
  const rate = combinedRate(
    deaths,
    population,
    max(parts, (part) => part.rate),
  );
  return { deaths: orNull(deaths), population: orNull(population), rate: orNull(rate) };
}
