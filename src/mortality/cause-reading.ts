// Every cause of one place, in one query.
import { group } from 'd3-array';
import { type AgeGroup, ALL_AGES, describeBand } from './age.ts';
import { type Catalog, hasPublishedStandard, hasRatesByAge } from './catalog.ts';
import { type CauseCell, type CauseSplit, everyPart, splitter } from './cause-shares.ts';
import type { MortalityData } from './data.ts';
import { checkRowCount } from './limits.ts';
import { DEATHS, STANDARDIZED_RATE } from './metrics.ts';
import { ALL_CAUSES, type Cohort, type Observation, orNull, type Value } from './observation.ts';
import { atEveryAge, observationsOf, type SummaryRequest, valuesOf } from './summaries.ts';

export type AgeSplit = AgeGroup & CauseSplit;

/** Rates by age with no counts add up to no crude total, so all ages are standardized. */
export const standardizesAllAges = (catalog: Catalog): boolean =>
  hasRatesByAge(catalog) && !catalog.figures.includes('deaths');

/** A cause that lacks some ages gets the deaths that it has, so that a large one is not left out of a ranking. */
async function withKnownDeaths(data: MortalityData, values: Value[], signal?: AbortSignal): Promise<Value[]> {
  const { catalog, runners } = data;
  const lacking = values.filter(
    ({ cause, deaths, rate }) => cause !== ALL_CAUSES && deaths === null && rate === null,
  );
  const hasParts = catalog.ages.length > 1 || catalog.genders.length > 1;
  if (lacking.length === 0 || !hasParts || !catalog.figures.includes('deaths')) return values;
  const { country_code, gender, age_group } = lacking[0]!;
  const years = [...new Set(lacking.map(({ year }) => year))];
  const cells = await data.cellsOf(
    country_code,
    { years, genders: [gender], age_group, metrics: [] },
    signal,
  );
  const cohorts = lacking.map(({ year, cause }) => ({ country_code, year, gender, cause }));
  const found = await runners.workers.run(
    'mortality',
    'knownDeaths',
    { cells, catalog, cohorts, age_group },
    { signal },
  );
  const known = new Map(lacking.map((value, at) => [value, found[at]!]));
  return values.map((value) => {
    const deaths = known.get(value);
    return deaths ? { ...value, deaths, value: deaths, flags: [{ code: 'at-least' }] } : value;
  });
}

/** The causes of each year that has cells. */
export async function readCausesByYear(
  data: MortalityData,
  { country_code, gender, age_group }: Pick<Observation, 'country_code' | 'gender' | 'age_group'>,
  causes: string[],
  signal?: AbortSignal,
): Promise<Map<number, CauseSplit>> {
  const { catalog } = data;
  const isStandardized =
    age_group === ALL_AGES && (hasPublishedStandard(catalog) || standardizesAllAges(catalog));
  const request: SummaryRequest = {
    genders: [gender],
    age_group,
    metrics: isStandardized ? [STANDARDIZED_RATE.key] : [],
  };
  const metric = isStandardized ? STANDARDIZED_RATE : DEATHS;
  const whole = (await data.summariesFor([country_code], request, signal)).flatMap((table) =>
    valuesOf(metric, table, observationsOf(table, catalog, request), catalog),
  );
  const values = isStandardized ? whole : await withKnownDeaths(data, whole, signal);
  const [years, splitOf] = [group(values, ({ year }) => year), splitter(causes, catalog)];
  return new Map(
    catalog.years.flatMap((year) => (years.has(year) ? [[year, splitOf(years.get(year)!)]] : [])),
  );
}

/** With `isForSums`, small counts are not withheld, and so no figure of one age and cause may be shown. */
export async function readCausesByAge(
  data: MortalityData,
  at: Omit<Cohort, 'cause'>,
  causes: string[],
  signal?: AbortSignal,
  isForSums = false,
): Promise<AgeSplit[]> {
  const { catalog, runners } = data;
  if (catalog.ages.length < 2 || !catalog.causes.includes(ALL_CAUSES)) return [];
  checkRowCount(causes.length * catalog.ages.length);
  const cells = await data.cellsOf(at.country_code, atEveryAge([at.year], [at.gender]), signal);
  const ages = await runners.workers.run(
    'mortality',
    'causesByAge',
    { cells, catalog, at, causes },
    { signal },
  );
  const splitOf = splitter(causes, isForSums ? { ...catalog, minCount: undefined } : catalog);
  return ages.map(({ rows, ...age }) => ({ ...age, ...splitOf(rows) }));
}

/** Neighbouring age groups as one, from their deaths. Rates cannot be added, so without counts the first stands for them. */
export function pooledAges(ages: AgeSplit[]): AgeSplit {
  const first = ages[0]!;
  const withDeaths = ages.filter(({ whole }) => whole!.deaths !== 0);
  const hasWithheld = ages.some((age) => age.hasWithheld);
  if (ages.length === 1 || withDeaths.some(({ key }) => key !== 'deaths')) return first;
  const band = { from: first.from, to: ages.at(-1)!.to };
  const label = describeBand(band);
  const pooled = (row: CauseCell, cells: CauseCell[]): CauseCell => {
    const deaths = cells.reduce((total, cell) => total + (cell.deaths ?? Number.NaN), 0);
    return { ...row, age_group: label, deaths: orNull(deaths), rate: null };
  };
  const partsByAge = withDeaths.map(everyPart);
  const parts = everyPart(first).map((part, cause) =>
    pooled(
      part,
      partsByAge.map((parts) => parts[cause] ?? { ...part, deaths: null }),
    ),
  );
  const whole = pooled(
    first.whole!,
    withDeaths.map((age) => age.whole!),
  );
  return { ...first, ...band, label, key: 'deaths', whole, parts, hasWithheld };
}
