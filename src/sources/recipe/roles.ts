import { type Mention, setting, shellWord } from '../../advice.ts';

/** A column of a table can have one of these roles. */
export const ROLES = {
  place: 'Place',
  code: 'Place code',
  year: 'Year',
  age: 'Age',
  sex: 'Sex',
  deaths: 'Deaths',
  rate: 'Death rate',
  population: 'Population',
  cause: 'Cause',
  standardized: 'Standardized rate',
  date: 'Date',
  quarter: 'Quarter',
  month: 'Month',
  week: 'Week',
  day: 'Day',
  period_unit: 'Unit of time',
  birth_date: 'Date of birth',
} as const;

export type Role = keyof typeof ROLES;
export const ROLE_NAMES = Object.keys(ROLES) as Role[];

export const FIGURE_ROLES = ['deaths', 'rate', 'population', 'standardized'] as const;
export type FigureRole = (typeof FIGURE_ROLES)[number];

/** A table needs one of these to be mortality data. */
export const MORTALITY_ROLES = ['deaths', 'rate', 'standardized'] as const;

/** These roles say which part of its year a row is for. The finest comes first. */
export const PERIOD_ROLES = ['day', 'week', 'month', 'quarter', 'date'] as const;

/** The columns of a file of records can have these roles. */
export const RECORD_ROLES = [
  'date',
  'year',
  'month',
  'day',
  'age',
  'period_unit',
  'birth_date',
  'sex',
  'place',
  'code',
  'cause',
] as const;
export type RecordRole = (typeof RECORD_ROLES)[number];

/** These may run across a table's columns. */
export const ACROSS_ROLES = [
  'year',
  'quarter',
  'month',
  'week',
  'date',
  'age',
  'sex',
  'cause',
  'group',
] as const;
export type AcrossRole = (typeof ACROSS_ROLES)[number];

/** The labels of these can be given a meaning. */
export const LABEL_ROLES = ['place', ...ACROSS_ROLES] as const;
export type LabelRole = (typeof LABEL_ROLES)[number];

/** A table without a column for one of these may have the same for all its rows. */
export const EVERY_ROLES = ['place', 'year', 'age', 'sex', 'cause'] as const;
export type EveryRole = (typeof EVERY_ROLES)[number];

/** What a column is for, if it has no role. A `heading` holds the figures of a year, an age or the like. */
export const OTHER_USES = {
  group: 'Group',
  sum: 'Add up',
  subtitle: 'Subtitle',
  none: 'Leave out',
  heading: 'What it is headed',
} as const;

export type Use = Role | keyof typeof OTHER_USES | `across_${AcrossRole}`;

export const USES = [
  ...ROLE_NAMES,
  ...Object.keys(OTHER_USES),
  ...ACROSS_ROLES.map((role) => `across_${role}`),
] as Use[];

/** Advice to give a role to a column, or to one that the user is to choose. */
export const roleSetting = (role: Role, column?: string): Mention => ({
  ...setting('column', shellWord(`${role}=${column ?? 'NAME'}`)),
  role,
  column,
});
