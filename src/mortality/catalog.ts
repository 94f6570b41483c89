import { max, sum } from 'd3-array';
import type { Result } from '../engine/engine.ts';
import { MAX_GROUPS } from '../engine/limits.ts';
import type { Query } from '../engine/query.ts';
import { oncePerKey } from '../once-per-key.ts';
import { findColumn, type Relation } from '../table/table.ts';
import { type AgeGroup, ALL_AGES, compareBands, isAllAges, parseAge } from './age.ts';
import type { CountsCoverage } from './counts.ts';
import type { GroupDimension } from './dimensions.ts';
import type { CauseLevel, Correction, Facts, FigureKind } from './facts.ts';
import { GENDERS, type Gender } from './gender.ts';
import type { MatchedBoundaries } from './match-boundaries.ts';
import { levelsByCodes } from './nested-causes.ts';
import { ALL_CAUSES, FIGURE_NAMES, type FigureName, UNKNOWN } from './observation.ts';
import type { Level } from './place-levels.ts';
import { describePlaces, openingLevel, type Place, type SummedPlace } from './places.ts';
import { coversAllAges, finestTiling, runsOf } from './tiling.ts';

/** What a data set covers, totals that can be derived included. The dropdowns are made from it. */
export interface Catalog extends Omit<Facts, 'placeKinds'> {
  /** By name. */
  places: Place[];
  /** Places that the files lack, and that can be added up. They are never among `places`. */
  sums: SummedPlace[];
  /** The level of places that is ranked, where it is not the usual one. */
  level?: Level;
  boundaries?: MatchedBoundaries;
  kind: FigureKind;
  /** The figures are invented, though they may be worked on as counts. */
  isSynthetic?: boolean;
  years: number[];
  /** Where years are pooled, `markedPartial` is by period, and this has the file's own marks by year. */
  markedBeforePooling?: Facts['markedPartial'];
  /** The year that pages open with: the latest that is neither projected nor partial, and has at least half the figures of the fullest. */
  openingYear: number;
  /** `All ages` first, then by age. */
  ages: AgeGroup[];
  genders: Gender[];
  /** `All causes` first. */
  causes: string[];
  groups: GroupDimension[];
  /** By the data set's names of causes. One that is absent from it may overlap any other. */
  causeLevels?: Record<string, CauseLevel>;
  /** The levels follow from the codes in the causes' names, and not from a publisher's table. */
  areLevelsByCodes?: boolean;
  /** The figures that the files hold. */
  figures: FigureName[];
  corrections?: Correction[];
}

/** Runs a query on the table `cells`. */
export type RunQuery = (query: Partial<Query>) => Promise<Result>;

export const byName = new Intl.Collator('en').compare;

/** What readers are told that the figures are. */
export const statedKind = ({ kind, isSynthetic }: Catalog): FigureKind => (isSynthetic ? 'synthetic' : kind);

export const rankedLevel = oncePerKey(({ level, places }: Catalog): Level => level ?? openingLevel(places));

const placesByCode = oncePerKey(
  ({ places, sums }: Catalog) => new Map([...places, ...sums].map((place) => [place.code, place])),
);

export const placeWithCode = (catalog: Catalog, code: string): Place | SummedPlace | undefined =>
  placesByCode(catalog).get(code);

export const placeName = (catalog: Catalog, code: string): string =>
  placeWithCode(catalog, code)?.name ?? code;

/** The place with this code, if it is a sum that Graunt makes. */
export function summedPlace(catalog: Catalog, code: string): SummedPlace | undefined {
  const place = placeWithCode(catalog, code);
  return place && 'members' in place ? place : undefined;
}

/** The codes of a summed place's members, or else the place's own. */
export const codesWithin = (catalog: Catalog, code: string): string[] =>
  summedPlace(catalog, code)?.members ?? [code];

export function hasRates({ figures }: Catalog): boolean {
  return figures.includes('rate') || (figures.includes('deaths') && figures.includes('population'));
}

export const hasRatesByAge = (catalog: Catalog): boolean =>
  hasRates(catalog) && coversAllAges(finestTiling(catalog.ages));

/** Whether standardized rates are the publisher's own, on its own standard, because none can be worked out. */
export function hasPublishedStandard(catalog: Catalog): boolean {
  return catalog.figures.includes('standardized') && !hasRatesByAge(catalog);
}

export const hasOnlyStandardized = (catalog: Catalog): boolean =>
  hasPublishedStandard(catalog) && !hasRates(catalog) && !catalog.figures.includes('deaths');

export function hasLifeTables(catalog: Catalog): boolean {
  return hasRatesByAge(catalog) && catalog.causes.includes(ALL_CAUSES);
}

/** Whether a life table can start at some age, though the rates may not reach down to birth. */
export function hasLateLifeTables(catalog: Catalog): boolean {
  const oldest = runsOf(finestTiling(catalog.ages), () => false).at(-1);
  const isOpen = oldest?.to === Number.POSITIVE_INFINITY && oldest.parts.length > 1;
  return isOpen && hasRates(catalog) && catalog.causes.includes(ALL_CAUSES);
}

/** The places that have deaths in so many years. */
async function withDeathsIn(yearCount: number, runQuery: RunQuery): Promise<string[]> {
  const { rows } = await runQuery({
    from: {
      from: 'cells',
      groupBy: ['country_code', 'year'],
      aggregates: [{ op: 'count', columns: ['deaths'], as: 'cells' }],
    },
    where: [{ column: 'cells', op: '>', value: 0 }],
    groupBy: ['country_code'],
    aggregates: [{ op: 'count' }],
  });
  return rows.filter(([, count]) => count === yearCount).map(([code]) => code as string);
}

/** What some cells have: their places, labels, and for each year how many of each figure. */
interface Inventory {
  places: { code: string; name: string }[];
  years: { year: number; count(name: FigureName): number }[];
  ageLabels: string[];
  genders: string[];
  causes: string[];
}

async function inventoryOf(runQuery: RunQuery, cells: Relation): Promise<Inventory> {
  const columns = FIGURE_NAMES.filter((name) => findColumn(cells, name));
  const distinct = async (column: string): Promise<string[]> =>
    (await runQuery({ select: [column], distinct: true })).rows.map(([value]) => value as string);
  const counts = columns.map((name) => ({ op: 'count' as const, columns: [name] }));
  const [named, byYear, ageLabels, genders, causes] = await Promise.all([
    runQuery({ groupBy: ['country_code'], aggregates: [{ op: 'min', columns: ['country_name'] }] }),
    runQuery({ groupBy: ['year'], aggregates: [{ op: 'count' }, ...counts] }),
    distinct('age_group'),
    distinct('gender'),
    distinct('cause'),
  ]);
  const years = (byYear.rows as number[][]).map(([year, , ...found]) => ({
    year: year!,
    count: (name: FigureName): number => found[columns.indexOf(name)] ?? 0,
  }));
  const places = (named.rows as [string, string][]).map(([code, name]) => ({ code, name }));
  return { places, years, ageLabels, genders, causes };
}

const inventoryOfCounts = ({
  places,
  years,
  ages,
  genders,
  causes,
  hasPopulation,
}: CountsCoverage): Inventory => ({
  places: [...places],
  years: years.map(([year, deaths]) => ({
    year,
    count: (name) => (name === 'deaths' || (name === 'population' && hasPopulation) ? deaths : 0),
  })),
  ageLabels: [ALL_AGES, ...ages],
  genders: [...genders],
  causes: [...causes],
});

export async function readCatalog(runQuery: RunQuery, cells: Relation, facts: Facts): Promise<Catalog> {
  const { places, years, ageLabels, genders, causes } = facts.counts
    ? inventoryOfCounts(facts.counts)
    : await inventoryOf(runQuery, cells);
  // Periods hold deaths even where no year is whole.
  const figures = FIGURE_NAMES.filter(
    (name) => sum(years, ({ count }) => count(name)) > 0 || (name === 'deaths' && facts.periods),
  );
  const sizeOf = ({ count }: (typeof years)[number]): number =>
    Math.max(count('deaths'), count('rate'), count('standardized'));
  const { kind = 'unknown', groups = [], placeKinds: _, ...stated } = facts;
  const past = years.filter(({ year }) => year < (facts.projectedFrom ?? Number.POSITIVE_INFINITY));
  const whole = past.filter(({ year }) => !facts.markedPartial?.[year]?.length);
  const candidates = [whole, past].find(({ length }) => length > 0) ?? years.slice(0, 1);
  const fullest = max(candidates, sizeOf) ?? 0;
  const yearsWithDeaths = years.filter(({ count }) => count('deaths') > 0).length;
  const hasSums = !facts.counts && yearsWithDeaths > 0 && places.length * years.length <= MAX_GROUPS;
  const complete = hasSums ? await withDeathsIn(yearsWithDeaths, runQuery) : [];
  const ageGroupOf = (label: string): AgeGroup => ({ label, ...parseAge(label)! });
  const ages = ageLabels.filter((label) => label !== UNKNOWN).map(ageGroupOf);
  if (figures.includes('deaths')) {
    if (!ageLabels.includes(ALL_AGES) && coversAllAges(finestTiling(ages))) ages.push(ageGroupOf(ALL_AGES));
    if (genders.includes('Male') && genders.includes('Female')) genders.push('Both');
  }
  const causeLevels = facts.causesComplete || facts.causeList ? undefined : levelsByCodes(causes);
  return {
    ...stated,
    ...describePlaces(
      places.sort((a, b) => byName(a.name, b.name)),
      new Set(complete),
      facts,
    ),
    kind,
    groups,
    years: years.map(({ year }) => year),
    openingYear: candidates.findLast((year) => sizeOf(year) >= fullest / 2)?.year ?? 0,
    ages: ages.sort((a, b) => Number(isAllAges(b)) - Number(isAllAges(a)) || compareBands(a, b)),
    genders: GENDERS.filter((gender) => genders.includes(gender)),
    causes: causes.sort((a, b) => Number(b === ALL_CAUSES) - Number(a === ALL_CAUSES) || byName(a, b)),
    figures,
    ...(causeLevels && { causeLevels, areLevelsByCodes: true }),
  };
}
