import { range } from 'd3-array';
import { Fault } from '../../errors.ts';
import { COUNTRY_COUNT, demoPlaces, type Place } from './places.ts';

export const HEADER = {
  code: 'Country Code',
  name: 'Country Name',
  year: 'Year',
  age: 'Age Group',
  sex: 'Sex',
  deaths: 'Number of Deaths',
  rate: 'Death Rate Per 100,000',
};

/** A band runs from `from` up to `to`, in years. The open band ends where nobody is left. */
export interface Band {
  label: string;
  from: number;
  to: number;
}

export const BANDS: Band[] = [
  { label: '0-6 days', from: 0, to: 7 / 365 },
  { label: '7-27 days', from: 7 / 365, to: 28 / 365 },
  { label: '28-364 days', from: 28 / 365, to: 1 },
  { label: '1-4 years', from: 1, to: 5 },
  ...range(5, 80, 5).map((from) => ({ label: `${from}-${from + 4} years`, from, to: from + 5 })),
  { label: '80+ years', from: 80, to: 115 },
];

export const SEXES = ['Male', 'Female', 'Both'];

/** The rows of one place and year, in the real file's order. */
export const BLOCK_KEYS = [...BANDS.map(({ label }) => label), 'All ages'].flatMap((age) =>
  SEXES.map((sex) => ({ age, sex })),
);

export interface DemoShape {
  places: Place[];
  years: number[];
}

const DECADES = [1970, 1980, 1990, 2000, 2010];
const MAX_YEAR_FACTOR = 10;
const MAX_SIZE = 5000;

/** Places and years that give exactly `size` times the real file's rows. */
export function demoShape(size: number): DemoShape {
  if (!Number.isInteger(size) || size < 1 || size > MAX_SIZE) {
    throw new Fault('usage', `The size must be a whole number from 1 to ${MAX_SIZE}.`);
  }
  const yearFactor = range(MAX_YEAR_FACTOR, 0, -1).find((factor) => size % factor === 0)!;
  return {
    places: demoPlaces((COUNTRY_COUNT * size) / yearFactor),
    years: yearFactor === 1 ? DECADES : range(2011 - DECADES.length * yearFactor, 2011),
  };
}
