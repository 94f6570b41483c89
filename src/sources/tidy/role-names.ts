/** A column of a tidy table can have one of these roles. */
export const ROLES = {
  place: 'Place',
  code: 'Place code',
  year: 'Year',
  age: 'Age group',
  sex: 'Sex',
  deaths: 'Deaths',
  rate: 'Death rate',
  population: 'Population',
  cause: 'Cause',
  standardized: 'Standardized rate',
} as const;

export type Role = keyof typeof ROLES;
