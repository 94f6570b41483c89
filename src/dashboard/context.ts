// What a page is given to read its data set with.
import type { AgeByYear } from '../mortality/age-by-year.ts';
import type { AgeProfile } from '../mortality/age-profiles.ts';
import type { Catalog } from '../mortality/catalog.ts';
import type { MortalityData, Selection } from '../mortality/data.ts';
import type { Gender } from '../mortality/gender.ts';
import type { Metric } from '../mortality/metric.ts';
import { ALL_CAUSES, type Observation, type Value } from '../mortality/observation.ts';
import { oncePerKey } from '../once-per-key.ts';
import { type LinkParams, queryString } from '../page/form.ts';
import { linkParams, type PageInfo } from '../page/page.ts';
import type { MetricParams } from './chosen-metric.ts';

/** Without places it is every place, and without years or a cause it is those that the address chose. */
export type Slices = Pick<Selection, 'places' | 'years' | 'genders' | 'cause'>;

export interface Context {
  catalog: Catalog;
  /** The data set's years from `year_from` to `year_to`. */
  years: number[];
  /** The cause that the address chose. */
  cause: string;
  /** A value for each place, year and sex, in that order. Those that the data set lacks are null. */
  measure(metric: Metric & MetricParams, slices: Slices): Promise<Value[]>;
  /** It gives only the cells that the data set has, and so costs nothing for the others. */
  observe(ageGroup: string, slices: Slices): Promise<Observation[]>;
  /** One place and year by age, with its life table, for each sex. By default it is of the chosen cause. */
  profiles(country_code: string, year: number, genders: Gender[], cause?: string): Promise<AgeProfile[]>;
  /** One place and sex at every age, in the chosen years or in these. */
  ageByYear(country_code: string, gender: Gender, years?: number[]): Promise<AgeByYear>;
  /** The data set itself serves for what the calls above do not give. */
  data: MortalityData;
  /** The other data sets that the page reads. Their links lead to their own pages. */
  others: Context[];
  signal?: AbortSignal;
  /** An address that keeps the data set and the carried choices. */
  link(page: Pick<PageInfo, 'route' | 'aliases'>, params: LinkParams): string;
}

export function contextOf(
  data: MortalityData,
  carried: LinkParams,
  chosen: Pick<Selection, 'cause' | 'years'>,
  signal?: AbortSignal,
): Context {
  const { catalog } = data;
  const { cause = ALL_CAUSES, years = catalog.years } = chosen;
  // A figure has hundreds of links to one page.
  const carriedTo = oncePerKey((page: Pick<PageInfo, 'aliases'>) => linkParams(page, carried));
  return {
    catalog,
    years,
    cause,
    data,
    others: [],
    signal,
    measure(metric, slices) {
      const { age_group, standard, reference } = metric;
      return data.measure(metric, { ...chosen, ...slices, standard, reference }, age_group, signal);
    },
    observe: (ageGroup, slices) => data.observe({ ...chosen, ...slices }, ageGroup, signal),
    profiles: (country_code, year, genders, own = cause) =>
      data.profiles({ country_code, year, genders, cause: own }, signal),
    ageByYear: (country_code, gender, own = years) =>
      data.ageByYear({ country_code, gender, cause }, own, signal),
    link: (page, params) => page.route + queryString({ ...carriedTo(page), ...params }),
  };
}
