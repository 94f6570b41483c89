// What the two pages of excess deaths ask for, and what they take when an address does not say.

import { range } from 'd3-array';
import * as z from 'zod';
import { BASELINES, type BaselineKind, type BaselineYears } from '../../demography/excess-baseline.ts';
import { counted } from '../../format.ts';
import { type Catalog, hasRates } from '../../mortality/catalog.ts';
import type { Gender } from '../../mortality/gender.ts';
import { isPartial, yearsForDefaults } from '../../mortality/partial-years.ts';
import { pastYears } from '../../mortality/projections.ts';
import { hasSpans, isSpan } from '../../mortality/spans.ts';
import { finestTiling } from '../../mortality/tiling.ts';
import { oncePerKey } from '../../once-per-key.ts';
import { choiceField, type Field, plainOptions } from '../../page/field.ts';
import type { Problem } from '../../page/form.ts';
import { formatDate, parseIsoDate } from '../../table/dates.ts';
import { ageField } from '../form/age-field.ts';
import { genderField } from '../form/fields.ts';
import { type Lacking, lacks } from '../words/lacks.ts';

export interface ExcessValues {
  age_group: string;
  gender: Gender;
  baseline: BaselineKind;
  baseline_from: string;
  baseline_to: string;
  from: string;
  to: string;
}

/** A period counts when its middle lies from the day `from` to the day `to`. */
export interface ExcessChoice extends Pick<ExcessValues, 'age_group' | 'gender' | 'baseline'> {
  years: BaselineYears;
  from: number;
  to: number;
}

export const BASELINE_NAMES: Record<BaselineKind, string> = {
  trend: 'Trend, carried on',
  held: 'Trend, held',
  mean: 'Mean',
  adjusted: 'Trend, adjusted for age',
};

/** The adjusted baseline needs age groups and their populations. */
export const baselinesOf = oncePerKey((catalog: Catalog): BaselineKind[] =>
  BASELINES.filter(
    (kind) => kind !== 'adjusted' || (hasRates(catalog) && finestTiling(catalog.ages).length > 1),
  ),
);

const LAST_ORDINARY_YEAR = 2019;
export const BASELINE_LENGTH = 5;
/** Dates that start further back than this do not run to the present unless asked to. */
const MAX_DEFAULT_YEARS = 10;

/** A year that lacks some of its weeks or months counts. Projections and periods of several years never do. */
export const excessYears = (catalog: Catalog): number[] =>
  pastYears(
    catalog,
    catalog.periods
      ? range(
          Math.min(catalog.periods.firstYear, ...catalog.years),
          Math.max(catalog.periods.lastYear, ...catalog.years) + 1,
        )
      : catalog.years,
  ).filter((year) => !isSpan(catalog, year));

/** It ends "This data set has …". */
function whatExcessLacks(catalog: Catalog): string | undefined {
  if (!catalog.figures.includes('deaths')) return 'no counts of deaths, which excess deaths need';
  const years = excessYears(catalog).filter(
    (year) => !isPartial(catalog, year) || catalog.places.some(({ code }) => !isPartial(catalog, year, code)),
  );
  if (catalog.periods ? years.length > 1 : years.some((year, index) => years[index + 2] === year + 2))
    return undefined;
  if (hasSpans(catalog))
    return 'periods of several years, and excess deaths need a run of weeks, months or single years';
  return years.length > 2
    ? `${years.length} years that do not follow each other, and excess deaths need a run of weeks, months or years`
    : `figures for ${counted(years.length, 'past year')}, and excess deaths need earlier years for a baseline`;
}

export function excessLacks(catalog: Catalog): Lacking | undefined {
  const lacking = whatExcessLacks(catalog);
  const sources =
    "The World Mortality Dataset has deaths by week or month, and the UN's World Population Prospects by year";
  return lacking === undefined ? undefined : lacks(lacking, sources);
}

const baselineYearField = (label: string, years: number[]): Field<string> => ({
  label,
  schema: z.string().regex(/^(\d{4})?$/, 'Give a year, such as 2015.'),
  fallback: '',
  options: plainOptions(years),
});

/** A year or a month stands for its first day, or for its last at the `end` of a span. */
function fullDate(text: string, end: boolean): string {
  const [, year, month] = /^(\d{4})(?:-(0[1-9]|1[0-2]))?$/.exec(text) ?? [];
  if (!year) return text;
  const first = `${year}-${month ?? (end ? '12' : '01')}-01`;
  const date = new Date(first);
  return end ? formatDate(date.setUTCMonth(date.getUTCMonth() + 1, 0), 'date') : first;
}

const isDate = (text: string): boolean => text.length === 10 && !Number.isNaN(parseIsoDate(text));

function dateField(label: string, catalog: Catalog, end: boolean): Field<string> {
  const schema = z
    .string()
    .transform((text) => fullDate(text, end))
    .refine((text) => text === '' || isDate(text), 'Give a date, such as 2020-03-01.');
  if (catalog.periods) return { label, schema, fallback: '', options: [], date: true };
  const options = excessYears(catalog).map((year) => ({ value: fullDate(`${year}`, end), label: `${year}` }));
  return { label, schema, fallback: '', options };
}

export const excessFields = (
  catalog: Catalog,
): { [Name in keyof ExcessValues]: Field<ExcessValues[Name]> } => ({
  age_group: ageField(catalog),
  gender: genderField(catalog),
  from: dateField('From', catalog, false),
  to: dateField('To', catalog, true),
  baseline: choiceField<BaselineKind>({
    label: 'Baseline',
    noun: 'baseline',
    options: baselinesOf(catalog).map((value) => ({ value, label: BASELINE_NAMES[value] })),
    advise: (text) =>
      text === 'adjusted'
        ? 'That one needs deaths and a population by age, which this data set lacks.'
        : undefined,
    fallback: 'trend',
  }),
  baseline_from: baselineYearField('Fitted from', excessYears(catalog)),
  baseline_to: baselineYearField('Fitted to', excessYears(catalog)),
});

/**
 * Fills in what the address leaves out. The baseline is the five years to 2019, or those before the dates if these
 * come earlier. Files without two such years have their last year tested against those before it.
 * The dates follow the baseline.
 */
export function withExcessDefaults<V extends ExcessValues>(values: V, catalog: Catalog): V {
  const { counts, periods } = catalog;
  // The weeks of records serve also in a year that they cover in part.
  const years =
    counts && periods
      ? range(periods.firstYear, periods.lastYear + 1)
      : yearsForDefaults(catalog, excessYears(catalog));
  const [first = LAST_ORDINARY_YEAR, last = first] = [years[0], years.at(-1)];
  const given = (text: string): number | undefined => (text ? Number(text.slice(0, 4)) : undefined);
  const [givenStart, givenEnd] = [given(values.baseline_from), given(values.baseline_to)];
  const until = Math.min(last, given(values.to) ?? last);
  // Dates that only begin in 2019, as the first week of 2020 does, keep the usual baseline.
  const opening = given(values.from) === LAST_ORDINARY_YEAR ? LAST_ORDINARY_YEAR + 1 : given(values.from);
  const tested = Math.min(until, opening ?? until);
  const start = givenStart ?? first;
  const hasOrdinaryYears = start < LAST_ORDINARY_YEAR || givenStart === LAST_ORDINARY_YEAR;
  const before = hasOrdinaryYears ? Math.min(LAST_ORDINARY_YEAR, tested - 1) : tested - 1;
  // Dates from the first year of all leave none before them.
  const usual = before >= start ? before : Math.max(start, Math.min(LAST_ORDINARY_YEAR, last - 1));
  const baseline_to = givenEnd ?? usual;
  const baseline_from =
    givenStart ?? Math.min(baseline_to, Math.max(first, baseline_to - BASELINE_LENGTH + 1));
  const from = given(values.from) ?? Math.min(Math.max(first, baseline_to + 1), tested);
  const to = last - from < MAX_DEFAULT_YEARS ? Math.max(from, last) : from + BASELINE_LENGTH - 1;
  const padded = (year: number): string => String(year).padStart(4, '0');
  return {
    ...values,
    baseline_from: padded(baseline_from),
    baseline_to: padded(baseline_to),
    from: values.from || `${padded(from)}-01-01`,
    to: values.to || `${padded(to)}-12-31`,
  };
}

export function excessChoice(values: ExcessValues): ExcessChoice {
  const { age_group, gender, baseline } = values;
  const years = { from: Number(values.baseline_from), to: Number(values.baseline_to) };
  return { age_group, gender, baseline, years, from: parseIsoDate(values.from), to: parseIsoDate(values.to) };
}

function excessConflicts(given: ExcessValues, catalog: Catalog): Problem[] {
  if (whatExcessLacks(catalog)) return [];
  const values = withExcessDefaults(given, catalog);
  const years = excessYears(catalog);
  const past =
    catalog.projectedFrom === undefined ? 'Its years' : 'Projections never count, and its other years';
  const spans = [
    ['from', 'to'],
    ['baseline_from', 'baseline_to'],
  ] as const;
  return spans.flatMap(([start, end]) => {
    const [from, to] = [values[start], values[end]];
    if (from > to) return { name: end, message: `${end}: ${to} is before the start, ${from}.` };
    const [fromYear, toYear] = [Number(from.slice(0, 4)), Number(to.slice(0, 4))];
    if (years.some((year) => year >= fromYear && year <= toYear)) return [];
    const name = toYear < years[0]! ? end : start;
    const message = `The data set has nothing from ${from} to ${to}. ${past} run from ${years[0]} to ${years.at(-1)}.`;
    return { name, message: `${name}: ${message}` };
  });
}

/** What the definitions of both pages share. */
export const EXCESS_PAGE = {
  noPoolField: true,
  suits: (catalog: Catalog): boolean => whatExcessLacks(catalog) === undefined,
  prefers: (catalog: Catalog): boolean => catalog.periods !== undefined,
  conflicts: excessConflicts,
  controls: (values: ExcessValues, { ages, genders }: Catalog): string[] =>
    Object.keys(values).filter(
      (name) =>
        name !== 'cause' &&
        (name !== 'age_group' || ages.length > 1) &&
        (name !== 'gender' || genders.length > 1),
    ),
};
