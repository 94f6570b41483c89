import { index } from 'd3-array';
import type { StandardName } from '../demography/standard-populations.ts';
import { LocalEngine } from '../engine/local/local-engine.ts';
import type { Filter } from '../engine/query.ts';
import { concatTables } from '../table/reshape.ts';
import type { Table } from '../table/table.ts';
import { ALL_AGES, parseAge } from './age.ts';
import type { AgeByYear } from './age-by-year.ts';
import type { AgeProfile } from './age-profiles.ts';
import { type Catalog, placeName, summedPlace } from './catalog.ts';
import {
  inBatches,
  readCells,
  seriesInBatches,
  sumInBatches,
  summariesOf,
  summarizeInBatches,
} from './cell-queries.ts';
import type { CellSource } from './cell-source.ts';
import { readCountedSeries } from './counted-series.ts';
import { type GroupChoice, openingGroups } from './dimensions.ts';
import { GENDERS, type Gender } from './gender.ts';
import { checkRowCount } from './limits.ts';
import { growthYear } from './measures/life-table.ts';
import { agesMeasured, type Metric } from './metric.ts';
import { DEATHS, LIFE_EXPECTANCY, metricWithKey, storedMetrics } from './metrics.ts';
import { ALL_CAUSES, ALL_PLACES, type Cohort, type Observation, type Value } from './observation.ts';
import { type PeriodSelection, type PeriodSeries, yearlySeries } from './period-series.ts';
import { levelOf } from './place-levels.ts';
import { isWorld, openingLevel, type SummedPlace } from './places.ts';
import { pooledCatalogs } from './pooled-years.ts';
import { isProjected } from './projections.ts';
import { isSpan } from './spans.ts';
import { atEveryAge, observationsOf, type SummaryRequest, summaryColumns, valuesOf } from './summaries.ts';
import { emptySummary } from './summarize.ts';
import { withoutSmallCounts } from './suppression.ts';
import { isWithin } from './tiling.ts';
import { whereIn } from './where-in.ts';

export interface Provenance {
  source: string;
  /** Set when the figures must not be taken for real. */
  warning?: string;
}

/** What to read. Places and years that are left out mean all of them; the cause is the catalog's first. */
export interface Selection {
  places?: string[];
  years?: number[];
  genders: Gender[];
  cause?: string;
  /** The standard population of a standardized rate is by default the WHO's. */
  standard?: StandardName;
  /** The code of the place that a mortality ratio compares with. By default all places combined. */
  reference?: string;
}

/** Plain data, so that a worker can be given it. */
export interface MortalityContents
  extends Pick<
    CellSource,
    'cells' | 'summedCells' | 'periodCells' | 'peopleCells' | 'catalog' | 'groups' | 'pooling'
  > {
  summaries?: Table;
  provenance: Provenance;
  /** What every figure must say of the files. */
  caveats: string[];
}

type Request = SummaryRequest & { cause: string };

/** The world where the files have it, or else the sum of the places that are ranked together. */
function allPlaces({ places, sums }: Catalog): string | SummedPlace {
  if (places.some(({ code }) => code === ALL_PLACES)) return ALL_PLACES;
  const world = [...places, ...sums].find(isWorld);
  const level = openingLevel(places);
  const members = places.filter((place) => levelOf(place) === level).map(({ code }) => code);
  return level === 'country' && world
    ? world.code
    : { code: 'all places', name: 'all places', kind: 'group', members, countriesInRegion: 0 };
}

const keyOf = (year: number, gender: Gender): number => year * GENDERS.length + GENDERS.indexOf(gender);

/** A data set in the dashboard's terms. Totals stand beside their parts, so rows are selected and never added blindly. */
export class MortalityData {
  readonly catalog: Catalog;
  private readonly source: CellSource;
  /** For cells that come without summaries, as those in ClickHouse do. Made when a page first needs all of them. */
  private madeSummaries?: Promise<Table>;

  constructor(
    readonly contents: MortalityContents,
    readonly runners: Pick<CellSource, 'engine' | 'workers'>,
  ) {
    this.catalog = contents.catalog;
    this.source = { ...contents, ...runners };
  }

  get groups(): GroupChoice {
    return this.contents.groups ?? openingGroups(this.catalog.groups);
  }

  /** The same data set for other groups. What was worked out at load is of the opening ones, and so is left behind. */
  within(choice: GroupChoice): MortalityData {
    const { groups } = this;
    if (this.catalog.groups.every(({ key }) => (choice[key] ?? groups[key]) === groups[key])) return this;
    const contents = { ...this.contents, summaries: undefined, summedCells: undefined };
    return new MortalityData({ ...contents, groups: { ...groups, ...choice } }, this.runners);
  }

  /** The same data set in periods of so many years, one ending in each year. It is itself where it has no such period. */
  pooled(size: number): MortalityData {
    const catalog = pooledCatalogs(this.catalog).get(size);
    if (!catalog) return this;
    const contents = { ...this.contents, summaries: undefined, summedCells: undefined };
    return new MortalityData({ ...contents, catalog, pooling: { size, yearly: this.catalog } }, this.runners);
  }

  /** A value for each place, year and sex, in that order. Where the files have no figures, it is null. */
  async measure(
    metric: Metric,
    selection: Selection,
    ageGroup: string,
    signal?: AbortSignal,
  ): Promise<Value[]> {
    const { catalog } = this;
    const { places = catalog.places.map(({ code }) => code), years = catalog.years, genders } = selection;
    checkRowCount(places.length * years.length * genders.length);
    const request = await this.requestFor(metric, selection, ageGroup, signal);
    const valuesFrom = (table: Table): Value[] =>
      valuesOf(metric, table, this.observationsIn(table, request), catalog);
    const tables = await this.summariesFor(selection.places, request, signal);
    const found = index(
      tables.flatMap(valuesFrom),
      ({ country_code }) => country_code,
      ({ year, gender }) => keyOf(year, gender),
    );
    let empty: Value | undefined;
    const gap = (country_code: string, year: number, gender: Gender): Value => {
      empty ??= valuesFrom(emptySummary(catalog, request))[0]!;
      return { ...empty, country_code, country_name: placeName(catalog, country_code), year, gender };
    };
    const values: Value[] = [];
    for (const code of places) {
      const own = found.get(code);
      for (const year of years)
        for (const gender of genders) values.push(own?.get(keyOf(year, gender)) ?? gap(code, year, gender));
    }
    const shown = withoutSmallCounts(values, catalog);
    metric.flagTogether?.(shown);
    return shown;
  }

  /** The cells that exist, each place's by year. Unlike `measure`, it costs nothing for those that do not. */
  async observe(selection: Selection, ageGroup: string, signal?: AbortSignal): Promise<Observation[]> {
    return withoutSmallCounts(await this.everyCell(selection, ageGroup, signal), this.catalog);
  }

  private async everyCell(
    selection: Selection,
    ageGroup: string,
    signal?: AbortSignal,
  ): Promise<Observation[]> {
    const request = await this.requestFor(DEATHS, selection, ageGroup, signal);
    const tables = await this.summariesFor(selection.places, request, signal);
    const cells = tables.flatMap((table) => this.observationsIn(table, request));
    return selection.places ? cells : cells.filter((cell) => !summedPlace(this.catalog, cell.country_code));
  }

  /** The age groups and life table of one place and year, for each of the sexes. */
  async profiles(
    { genders, ...at }: Omit<Cohort, 'gender'> & { genders: Gender[] },
    signal?: AbortSignal,
  ): Promise<AgeProfile[]> {
    const { catalog, source } = this;
    const request = { ...atEveryAge([at.year], genders, at.cause), metrics: [LIFE_EXPECTANCY.key] };
    const cells = await this.cellsOf(at.country_code, request, signal);
    const cohorts = genders.map((gender) => ({ ...at, gender }));
    return source.workers.run('mortality', 'ageProfiles', { cells, catalog, cohorts }, { signal });
  }

  /** One place, cause and sex at every age, for some years. */
  async ageByYear(cohort: Omit<Cohort, 'year'>, years: number[], signal?: AbortSignal): Promise<AgeByYear> {
    const { catalog, source } = this;
    const request = atEveryAge(years, [cohort.gender], cohort.cause);
    const cells = await this.cellsOf(cohort.country_code, request, signal);
    return source.workers.run('mortality', 'ageByYear', { cells, catalog, cohort, years }, { signal });
  }

  /** The same for several places of the files, or for all of them, by their codes. Small counts are not withheld, so none may be shown. */
  async agesOfPlaces(
    { places, years, ...cohort }: Pick<Cohort, 'gender' | 'cause'> & { places?: string[]; years: number[] },
    signal?: AbortSignal,
  ): Promise<Map<string, AgeByYear>> {
    const { catalog, source } = this;
    const where = this.needs(atEveryAge(years, [cohort.gender], cohort.cause));
    const share = years.length / catalog.years.length / catalog.causes.length;
    const parts = await inBatches(source, { places, where, share, signal }, (cells) =>
      source.workers.run('mortality', 'agesOfPlaces', { cells, catalog, cohort }, { signal, move: cells }),
    );
    return new Map(parts.flat());
  }

  /** A series for each place that has such deaths, in the order asked for. A place without periods has single years, but no projected ones. */
  async deathsByPeriod(selection: PeriodSelection, signal?: AbortSignal): Promise<PeriodSeries[]> {
    const { catalog, source } = this;
    const { gender, age_group, cause = catalog.causes[0]! } = selection;
    const codes = selection.places ?? catalog.places.map(({ code }) => code);
    // Records keep their causes by year alone.
    const hasPeriods = new Set(catalog.counts && cause !== catalog.causes[0] ? [] : catalog.periods?.places);
    const places = codes.filter((code) => hasPeriods.has(code));
    const found: PeriodSeries[] = [];
    if (places.length > 0) {
      const where = [
        ...this.needs({ cause, genders: [gender], age_group, metrics: [] }),
        ...whereIn({ cause: [cause] }),
      ];
      const chosen = { places, gender, age_group };
      found.push(
        ...(await (catalog.counts
          ? readCountedSeries(source, chosen, signal)
          : seriesInBatches(source, chosen, where, signal))),
      );
    }
    // A place whose periods are too small to show may still have years that are not.
    const served = catalog.minCount ? new Set(found.map(({ country_code }) => country_code)) : hasPeriods;
    const others = codes.filter((code) => !served.has(code));
    if (others.length > 0) {
      const all = !selection.places && places.length === 0;
      const chosen = { places: all ? undefined : others, genders: [gender], cause };
      const rows = await this.everyCell(chosen, age_group, signal);
      const single = rows.filter(({ year }) => !isProjected(catalog, year) && !isSpan(catalog, year));
      found.push(...yearlySeries(catalog, single));
    }
    const byCode = new Map(found.map((series) => [series.country_code, series]));
    return codes.flatMap((code) => byCode.get(code) ?? []);
  }

  /** One place's cells, of every cause where the request names none. */
  async cellsOf(place: string | SummedPlace, request: SummaryRequest, signal?: AbortSignal): Promise<Table> {
    const { catalog, source } = this;
    const where = this.needs(request);
    const sum = typeof place === 'string' ? summedPlace(catalog, place) : place;
    const cells = sum ? typeof place === 'string' && source.summedCells : source.cells;
    if (cells)
      return readCells(
        { ...source, cells },
        [...whereIn({ country_code: [place as string] }), ...where],
        signal,
      );
    return concatTables(
      await sumInBatches(source, [sum!], where, this.yearsNeeded(request) ?? catalog.years, signal),
      'private',
    );
  }

  private async requestFor(
    metric: Metric,
    { years, genders, cause = this.catalog.causes[0]!, standard, reference }: Selection,
    ageGroup: string,
    signal?: AbortSignal,
  ): Promise<Request> {
    const request: Request = {
      cause: metric.usesLifeTable ? ALL_CAUSES : cause,
      years,
      genders,
      age_group: agesMeasured(metric, ageGroup, this.catalog),
      standard,
      metrics: metric.compute ? [metric.key] : [],
    };
    if (metric.against !== 'reference') return request;
    const place = reference ?? allPlaces(this.catalog);
    const cells = await this.cellsOf(place, request, signal);
    return { ...request, reference: { code: typeof place === 'string' ? place : place.code, cells } };
  }

  /**
   * Small counts are not withheld from these tables. A region that the files lack is summarized from its own cells,
   * unless that was done at load.
   */
  async summariesFor(
    places: string[] | undefined,
    request: SummaryRequest,
    signal?: AbortSignal,
  ): Promise<Table[]> {
    const { catalog, source } = this;
    const areSummarized = this.contents.summaries && this.isStored(request);
    const sums = areSummarized
      ? []
      : catalog.sums.map(({ code }) => code).filter((code) => places?.includes(code));
    const given = places?.filter((code) => !sums.includes(code));
    const tables = given?.length === 0 ? [] : await this.summaries(given, request, signal);
    for (const code of sums) {
      const cells = await this.cellsOf(code, request, signal);
      tables.push(
        await source.workers.run('mortality', 'summarize', { cells, catalog, request }, { signal }),
      );
    }
    return tables;
  }

  private observationsIn(summaries: Table, request: Request): Observation[] {
    const cells = observationsOf(summaries, this.catalog, request);
    for (const cell of cells) {
      const sum = summedPlace(this.catalog, cell.country_code);
      if (sum) cell.flags = [{ code: 'derived', countries: sum.members.length }];
    }
    return cells;
  }

  private isStored({ age_group, standard = 'WHO', metrics }: SummaryRequest): boolean {
    return (
      age_group === ALL_AGES &&
      standard === 'WHO' &&
      metrics.every((key) => storedMetrics(this.catalog).includes(key))
    );
  }

  private async summaries(
    places: string[] | undefined,
    request: SummaryRequest,
    signal?: AbortSignal,
  ): Promise<Table[]> {
    const { catalog, source } = this;
    const { cause, years, genders, age_group, metrics } = request;
    const table =
      this.isStored(request) &&
      (this.contents.summaries ?? (!places && !years && (await this.makeSummaries(cause))));
    if (table) {
      const where = whereIn({
        country_code: places,
        year: years,
        gender: genders,
        cause: cause === undefined ? cause : [cause],
      });
      const select = summaryColumns(catalog, metrics).map(({ name }) => name);
      const engine = source.engine instanceof LocalEngine ? source.engine : new LocalEngine(source.workers);
      return [await engine.table({ from: 'table', where, select }, { table }, { signal })];
    }
    // Counted records give any total directly.
    const isOneAge = catalog.counts && metrics.length === 0 && age_group === ALL_AGES;
    const everyAge = !isOneAge && (metrics.length > 0 || age_group === ALL_AGES);
    const share =
      ((years?.length ?? catalog.years.length) / catalog.years.length / catalog.causes.length) *
      (everyAge ? 1 : 1 / catalog.ages.length);
    return summarizeInBatches(source, request, {
      places,
      where: [...this.needs(request), ...whereIn({ age_group: isOneAge ? [ALL_AGES] : undefined })],
      share,
      signal,
    });
  }

  /** It goes on when its visitor leaves, so that a later one finds it done. */
  private makeSummaries(cause?: string): Promise<Table> | undefined {
    if (cause !== this.catalog.causes[0]) return undefined;
    this.madeSummaries ??= summariesOf(this.source, cause).catch((error) => {
      this.madeSummaries = undefined;
      throw error;
    });
    return this.madeSummaries;
  }

  private yearsNeeded({ years, metrics }: SummaryRequest): number[] | undefined {
    if (!years || !metrics.some((key) => metricWithKey(key).usesLifeTable)) return years;
    return [...new Set(years.flatMap((year) => [year, growthYear(this.catalog, year) ?? year]))];
  }

  /** The cells from which the request's figures can be derived. */
  private needs(request: SummaryRequest): Filter[] {
    const { catalog } = this;
    const { cause, genders, age_group, metrics } = request;
    const whole = metrics.length === 0 && age_group !== ALL_AGES && parseAge(age_group);
    return whereIn({
      year: this.yearsNeeded(request),
      age_group: whole
        ? catalog.ages.filter((age) => isWithin(age, whole)).map(({ label }) => label)
        : undefined,
      gender: genders.includes('Both') ? undefined : genders,
      // One cause often has no deaths at an age. The population is the same for all causes.
      cause:
        !cause || (catalog.causes.length === 1 && catalog.causes[0] === cause)
          ? undefined
          : [cause, ALL_CAUSES],
    });
  }
}
