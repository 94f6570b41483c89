import type { AgeByYear } from '../mortality/age-by-year.ts';
import type { Catalog } from '../mortality/catalog.ts';
import type { MortalityData, Provenance, Selection } from '../mortality/data.ts';
import type { Gender } from '../mortality/gender.ts';
import { isMeasure } from '../mortality/measures/index.ts';
import { CAUTIONS } from '../mortality/measures/measure.ts';
import type { Metric } from '../mortality/metrics.ts';
import { ALL_CAUSES, type Measurement } from '../mortality/observation.ts';
import { roundingSwaysRate } from '../mortality/rounding.ts';
import type { AgeProfile } from '../mortality/summarize.ts';
import {
  controlsFor,
  type Fields,
  type LinkParams,
  type Problem,
  queryString,
  readForm,
  type Values,
} from '../page/form.ts';
import { type Content, linkParams, type Page, type PageInfo, type Panel } from '../page/page.ts';
import { causeField, countryField, genderField, yearField, yearLimitField } from './fields.ts';
import { placeTitle } from './naming.ts';
import { oncePerCatalog } from './once-per-catalog.ts';
import { qualified } from './qualify.ts';

export interface Context {
  catalog: Catalog;
  /** Those from `year_from` to `year_to`. A selection that names no years has these. */
  years: number[];
  /** The chosen one. */
  cause: string;
  /** A row for each place, year and sex, of the chosen cause, with the age group's figures and the metric. */
  measure(metric: Metric, selection: Selection, ageGroup: string): Promise<Measurement[]>;
  /** One place and year by age, for each sex. By default of the chosen cause. */
  profiles(country_code: string, year: number, genders: Gender[], cause?: string): Promise<AgeProfile[]>;
  /** One place and sex at every age, in the chosen years or in these. */
  ageByYear(country_code: string, gender: Gender, years?: number[]): Promise<AgeByYear>;
  /** For what the calls above do not give. */
  data: MortalityData;
  /** The other data sets that the page `borrows` from. Their links lead to their own pages. */
  lenders: Context[];
  signal?: AbortSignal;
  placeName(code: string): string;
  /** An address that keeps the data set and the carried choices. */
  link(page: Pick<PageInfo, 'route' | 'aliases'>, params: LinkParams): string;
}

export type UnsourcedPanel = Omit<Panel, keyof Provenance> & {
  /** The years behind every row, where the rows have no `year`. */
  years?: number[];
  /** Credits what it takes from another data set. */
  borrowed?: string;
  /** The data set that all of it comes from, where that may be a lender. */
  origin?: MortalityData;
};

interface Definition<F extends Fields> extends PageInfo {
  fields(catalog: Catalog): F;
  /** It offers no choice of cause, as a life table cannot. */
  allCauses?: boolean;
  /** It takes `year_from` and `year_to`. */
  overYears?: boolean;
  /** Where it does not open on every year: the years that it takes when the address names none. */
  defaultYears?(catalog: Catalog, params: URLSearchParams): { year_from: number; year_to: number };
  /** Whether a data set has what the page needs. */
  suits?(catalog: Catalog): boolean;
  /** Of the data sets that suit it, it opens on one of these if it can. */
  prefers?(catalog: Catalog): boolean;
  /** Whether another data set can lend what this one lacks. */
  borrows?(catalog: Catalog, other: Catalog): boolean;
  /** Settles values that depend on each other. */
  settle?(values: Values<F>, catalog: Catalog, params: URLSearchParams): Values<F>;
  /** Values that cannot go together. */
  conflicts?(values: Values<F>, catalog: Catalog): Problem[];
  /** The fields that get a control, where not all do. */
  shown?(values: Values<F>, catalog: Catalog): string[];
  build(
    values: Values<F>,
    context: Context,
  ): Promise<
    Omit<Content, 'figures' | 'unlisted'> & { figures: UnsourcedPanel[]; unlisted?: UnsourcedPanel[] }
  >;
}

const yearLimitFields = (catalog: Catalog): Fields => ({
  year_from: yearLimitField(catalog, 'From year', catalog.years[0]!),
  year_to: yearLimitField(catalog, 'To year', catalog.years.at(-1)!),
});

function noYears({ years }: Catalog, from: number, to: number): Problem {
  const message = `The data set has no year from ${from} to ${to}. Its years run from ${years[0]} to ${years.at(-1)}.`;
  const name = to < years[0]! ? 'year_to' : 'year_from';
  return { name, message: `${name}: ${message}` };
}

function withDefaults(given: URLSearchParams, defaults: Record<string, number>): URLSearchParams {
  const params = new URLSearchParams(given);
  for (const [name, value] of Object.entries(defaults))
    if (!params.get(name)) params.set(name, String(value));
  return params;
}

const carriedFields = oncePerCatalog((catalog) => ({
  country_code: countryField(catalog),
  year: yearField(catalog),
  gender: genderField(catalog),
  cause: causeField(catalog),
}));

/** The country, year, sex and cause that the address names, whether or not this page uses them. */
export function carriedChoices(
  { catalog }: MortalityData,
  params: URLSearchParams,
  { aliases }: PageInfo,
): LinkParams {
  const entries = Object.entries(carriedFields(catalog)).flatMap(([name, { schema }]) => {
    const given = params.get(aliases?.[name] ?? name);
    const parsed = given ? schema.safeParse(given) : undefined;
    return parsed?.success ? [[name, parsed.data]] : [];
  });
  return Object.fromEntries(entries);
}

async function measure(
  data: MortalityData,
  { key }: Metric,
  selection: Selection,
  ages: string,
  signal?: AbortSignal,
): Promise<Measurement[]> {
  const rows = await data.observe(selection, ages, isMeasure(key) ? key : undefined, signal);
  if (key === 'rate')
    for (const row of rows.filter(roundingSwaysRate(data.catalog, ages))) row.caution = CAUTIONS.rounded;
  return rows;
}

function contextOf(
  data: MortalityData,
  carried: LinkParams,
  scope: Pick<Selection, 'cause' | 'years'>,
  signal?: AbortSignal,
): Context {
  const { catalog } = data;
  const { cause = ALL_CAUSES, years = catalog.years } = scope;
  return {
    catalog,
    years,
    cause,
    data,
    lenders: [],
    signal,
    placeName: (code) => placeTitle(catalog, code),
    measure: (metric, selection, ages) => measure(data, metric, { ...scope, ...selection }, ages, signal),
    profiles: (country_code, year, genders, chosen = cause) =>
      data.profiles({ country_code, year, genders, cause: chosen }, signal),
    ageByYear: (country_code, gender, chosen = years) =>
      data.ageByYear({ country_code, gender, cause }, chosen, signal),
    link: (page, chosen) => page.route + queryString({ ...linkParams(page, carried), ...chosen }),
  };
}

/** Gives a figure the source, kind and caveats of the data set that it comes from. */
function sourced(
  { origin, ...figure }: UnsourcedPanel,
  own: MortalityData,
  cause: string | undefined,
  values: Record<string, unknown>,
): Panel {
  const { catalog, caveats, provenance } = (origin ?? own).contents;
  return {
    ...qualified({ ...figure, notes: [...figure.notes, ...caveats] }, catalog, cause, values),
    ...provenance,
    source: [provenance.source, figure.borrowed].filter(Boolean).join('. '),
  };
}

export function definePage<F extends Fields>(definition: Definition<F>): Page<MortalityData> {
  const {
    fields: ownFields,
    allCauses,
    overYears,
    defaultYears,
    suits,
    prefers,
    borrows,
    settle,
    conflicts,
    shown,
    build,
    ...info
  } = definition;
  const fieldsFor = oncePerCatalog(
    (catalog): F => ({
      ...ownFields(catalog),
      ...(overYears ? yearLimitFields(catalog) : {}),
      ...(allCauses ? {} : { cause: causeField(catalog) }),
    }),
  );
  return {
    ...info,
    suits: suits && (({ catalog }) => suits(catalog)),
    prefers: prefers && (({ catalog }) => prefers(catalog)),
    borrows: borrows && (({ catalog }, other) => borrows(catalog, other.catalog)),
    read(data, given, carried, lenders = new Map()) {
      const { catalog } = data;
      const params = defaultYears ? withDefaults(given, defaultYears(catalog, given)) : given;
      const fields = fieldsFor(catalog);
      const form = readForm(fields, params);
      const values = settle?.(form.values, catalog, params) ?? form.values;
      const { cause, year_from, year_to, ...own } = values as Record<string, string>;
      const [from, to] = [Number(year_from), Number(year_to)];
      const years = overYears ? catalog.years.filter((year) => year >= from && year <= to) : catalog.years;
      const isNarrowed = years.length < catalog.years.length;
      const scope = { cause, years: isNarrowed ? years : undefined };
      const choosesCause = !allCauses && catalog.causes.length > 1;
      return {
        fields,
        controls: controlsFor(fields, values, [
          ...(shown?.(values, catalog) ?? Object.keys(own)),
          ...(overYears && catalog.years.length > 1 ? ['year_from', 'year_to'] : []),
          ...(choosesCause ? ['cause'] : []),
        ]),
        problems: [
          ...form.problems,
          ...(years.length > 0 ? [] : [noYears(catalog, from, to)]),
          ...(conflicts?.(values, catalog) ?? []),
        ],
        params: {
          ...own,
          ...(isNarrowed || defaultYears ? { year_from: String(from), year_to: String(to) } : {}),
          ...(choosesCause ? { cause } : {}),
        },
        async build(signal) {
          const content = await build(values, {
            ...contextOf(data, carried, scope, signal),
            lenders: [...lenders].map(([dataset, lender]) => contextOf(lender, { dataset }, {}, signal)),
          });
          const withSource = (figure: UnsourcedPanel): Panel => sourced(figure, data, cause, values);
          return {
            ...content,
            figures: content.figures.map(withSource),
            unlisted: content.unlisted?.map(withSource),
          };
        },
      };
    },
  };
}
