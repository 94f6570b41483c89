import { min } from 'd3-array';
import { advice, setting } from '../advice.ts';
import { PER } from '../demography/schedule.ts';
import { capitalized, quotedNames } from '../format.ts';
import type { LoadedTable, LoadReport } from '../ingest/report.ts';
import { ALL_AGES, isAllAges, parseAge } from '../mortality/age.ts';
import { codeOfM49, countryCodeOf, isCountryCode, WORLD } from '../mortality/countries.ts';
import { KOSOVO } from '../mortality/country-names.ts';
import { parseGender } from '../mortality/gender.ts';
import type { FigureName } from '../mortality/observation.ts';
import { cellReader, numbersOf } from '../table/read.ts';
import { type Column, type ColumnInfo, columnNamed, findColumn, type Table } from '../table/table.ts';
import {
  distinctRows,
  hasAnyValue,
  mapNumbers,
  rowsWhere,
  type StatedPlace,
  statedPlaces,
} from './canonical/columns.ts';
import { STANDARDIZED } from './canonical/labels.ts';
import { peopleIn, statedCause } from './guess/prose.ts';
import type { ImportState } from './import-state.ts';
import type { Extract, Header, PlaceColumns, PublisherLayout } from './layout.ts';
import type { FileRecipe } from './recipe/schema.ts';

/** The name of a column says this much of what it holds. */
interface SeriesMeaning {
  figure: FigureName;
  sex: string;
  age: string;
  cause?: string;
  ratePer?: number;
  projected?: boolean;
  estimated?: boolean;
}

type SeriesReader = (name: string, report: LoadReport) => SeriesMeaning | undefined;

/**
 * A UN series is named like `Deaths - Sex: all - Age: 0-4 - Variant: estimates`, or in short
 * `deaths__sex_all__age_0_4__variant_estimates`.
 */
const UN_SERIES =
  /^(deaths|population|death[ _]rate)(?: - |__)sex(?:: |_)(\w+?)(?: - |__)age(?:: |_)(.+?)(?: - |__)variant(?:: |_)(estimates|medium)$/i;
/** A GBD series is named like `Deaths - Malaria - Sex: Both - Age: Age-standardized (Rate)`. */
const GBD_SERIES = /^Deaths - (?:Cause: )?((?:(?! - ).)+) - Sex: (\w+) - Age: (.+) \((Number|Rate)\)$/i;
/**
 * Other series are named like `Age-standardized cancer deaths per 100,000 people` or
 * `Deaths from malaria, in both sexes aged all ages`.
 */
const PHRASE =
  /^(age-standardi[sz]ed )?(?:(?:total )?number of |total |crude )?(?:([\w/ -]+) )??(deaths|death rate)(?: (?:that are )?from ((?:(?! (?:per|in|among|aged?|attributed) )[\w/' -])+?))?(?:,? \(?(per [\d,]+)(?: people| population)?\)?)?(?:,? (?:in|among) (both sexes|males|females)(?: (?:aged|in) (.+))?)?$/i;

const unSeries: SeriesReader = (name) => {
  const [, measure, sex, age, variant] = UN_SERIES.exec(name.toLowerCase()) ?? [];
  const band = age && parseAge(age);
  if (!band || !parseGender(sex!)) return undefined;
  const shared = {
    sex: sex!,
    age: age.replace('_', '-').replace('plus', '+'),
    projected: variant === 'medium',
  };
  if (measure === 'deaths' || measure === 'population') return { ...shared, figure: measure };
  return isAllAges(band) ? { ...shared, figure: 'rate' } : undefined;
};

function gbdSeries(name: string): SeriesMeaning | undefined {
  const [, cause, sex, age, metric] = GBD_SERIES.exec(name) ?? [];
  if (!age || !parseGender(sex!)) return undefined;
  const shared = { cause, sex: sex!, estimated: true };
  const isRate = metric!.toLowerCase() === 'rate';
  if (STANDARDIZED.test(age))
    return isRate ? { ...shared, age: ALL_AGES, figure: 'standardized' } : undefined;
  return parseAge(age) && { ...shared, age, figure: isRate ? 'rate' : 'deaths' };
}

/** Every word must be understood: excess deaths, child deaths and shares of deaths are none of the dashboard's figures. */
const describedSeries: SeriesReader = (name, report) => {
  if (/^population( \(historical( estimates)?\))?$/i.test(name))
    return { figure: 'population', sex: 'Both', age: ALL_AGES };
  const match = PHRASE.exec(name);
  if (!match) return gbdSeries(name);
  const [, standardized, before, noun, after, per, sex = 'Both', age = ALL_AGES] = match;
  const known = before && statedCause({ ...report, preamble: [`${before} deaths`], footnotes: [] });
  if (
    before &&
    (after || known?.toLowerCase() !== before.toLowerCase() || /excess|cumulative|new/i.test(before))
  )
    return undefined;
  const [band, ratePer] = [parseAge(age), per ? peopleIn(per) : undefined];
  if (
    !band ||
    (!ratePer && (per || standardized || /rate/i.test(noun!))) ||
    (standardized && (!isAllAges(band) || ratePer !== PER))
  )
    return undefined;
  const named = before ?? after;
  const cause = named && capitalized(named);
  return { figure: standardized ? 'standardized' : ratePer ? 'rate' : 'deaths', sex, age, cause, ratePer };
};

const KEYS = /^(entity|code|year)$/i;
const REGIONS: Record<string, number> = {
  Africa: 2,
  Americas: 19,
  Asia: 142,
  Europe: 150,
  'Latin America and the Caribbean': 419,
  'Northern America': 21,
  Oceania: 9,
};

/** Groups have no code, or one that starts `OWID_`. So have some former countries and parts of countries. */
function placeOf(name: string, code: string | null, allAreUn: boolean): StatedPlace {
  if (code === 'OWID_KOS') return { code: KOSOVO, name, kind: 'country' };
  if (code === 'OWID_WRL' || name === 'World') return { code: WORLD, name, kind: 'group' };
  const region = Object.entries(REGIONS).find(([known]) => name === `${known} (UN)`);
  if (region) return { code: codeOfM49(region[1])!, name, kind: 'group' };
  const country = code === null ? countryCodeOf(name) : isCountryCode(code) ? code : undefined;
  if (country) return { code: country, name, kind: 'country' };
  return { code: code ?? name, name, kind: allAreUn ? 'group' : undefined };
}

function placesOf(table: Table, allAreUn: boolean, state: ImportState): PlaceColumns {
  const [names, codes] = [columnNamed(table, 'Entity')!, columnNamed(table, 'Code')];
  const [nameAt, codeAt] = [cellReader(names), codes && cellReader(codes)];
  const distinct = distinctRows(names);
  const places = distinct.firstRows.map((row) =>
    nameAt(row) === null
      ? undefined
      : placeOf(String(nameAt(row)), codeAt?.(row)?.toString() ?? null, allAreUn),
  );
  return statedPlaces(names.name, distinct, places, state);
}

function seriesIn({ table, report }: Header, read: SeriesReader): (SeriesMeaning & { name: string })[] {
  return table.columns.flatMap(({ name }) => {
    const series = read(name, report);
    return series ? { ...series, name } : [];
  });
}

/** The UN publishes whole persons, which these files hold as 8875.999. */
const rounded = (column: Column): Column =>
  column.encoding === 'float' ? mapNumbers(column, Math.round) : column;

/** Only the UN's crude death rate comes without its unit. */
function unstatedRateUnit({ units }: FileRecipe, { caveats }: ImportState): number {
  if (units?.rate) return units.rate;
  caveats.set('unit', {
    note: "The file's death rate states no unit, and is taken as deaths per 1,000, as the UN gives it.",
    remedy: advice`${setting('rate-per')} sets another.`,
  });
  return 1000;
}

function extractsOf(
  file: LoadedTable,
  read: SeriesReader,
  recipe: FileRecipe,
  state: ImportState,
): Extract[] {
  const { table } = file;
  const all = seriesIn(file, read);
  const columnOf = ({ name }: { name: string }): Column => findColumn(table, name)!;
  const unused = table.columns.filter(
    ({ name }) => !KEYS.test(name) && !all.some((one) => one.name === name),
  );
  if (unused.length > 0)
    state.remarks.set(`unused ${file.report.file}`, `The dashboard does not use ${quotedNames(unused, 4)}.`);
  if (all.every(({ estimated }) => estimated)) state.facts.kind = 'estimated';

  // Years that have only a population, or nothing, make no cells.
  const ofDeaths = all.filter(({ figure }) => figure !== 'population');
  const [hasEstimate, hasProjection] = [false, true].map((wanted) =>
    hasAnyValue(
      (ofDeaths.length > 0 ? ofDeaths : all)
        .filter(({ projected = false }) => projected === wanted)
        .map(columnOf),
    ),
  );
  const estimates = rowsWhere(table.rowCount, hasEstimate!);
  const projections = rowsWhere(table.rowCount, (row) => hasProjection!(row) && !hasEstimate!(row));
  const year = columnNamed(table, 'Year')!;
  const years = numbersOf(year);
  const first = projections ? min(projections, (row) => years[row]) : min(years);
  if (first !== undefined) state.facts.projectedFrom = Math.min(first, state.facts.projectedFrom ?? first);

  const shared = {
    name: columnNamed(table, 'Entity'),
    places: placesOf(table, read === unSeries, state),
    year,
  };
  return all.flatMap((series) => {
    const { figure, sex, age, projected } = series;
    const ratePer = read === unSeries && figure === 'rate' ? unstatedRateUnit(recipe, state) : series.ratePer;
    const isUnCount = read === unSeries && figure !== 'rate';
    // A population beside the deaths of one cause belongs in that cause's cells.
    const causes = figure === 'population' ? [...new Set(ofDeaths.map(({ cause }) => cause))] : [];
    return (causes.length > 0 ? causes : [series.cause]).map((cause) => ({
      ...shared,
      rows: projected ? projections : estimates,
      age,
      gender: sex,
      cause,
      ratePer,
      figures: { [figure]: isUnCount ? rounded(columnOf(series)) : columnOf(series) },
    }));
  });
}

/** A table whose rows are also divided by age, sex or anything else is a tidy one. */
const dividesRows = ({ name, type }: ColumnInfo): boolean =>
  type === 'text'
    ? !/annotations|world region/i.test(name)
    : /^(age|age.?group|sex|quarter|month|week|day)$/i.test(name);

function layoutOf(read: SeriesReader): Omit<PublisherLayout, 'name'> {
  return {
    showsCells: true,
    matches(file) {
      const { table, report } = file;
      if (!columnNamed(table, 'Entity') || !columnNamed(table, 'Year')) return false;
      const others = table.columns.filter(({ name }) => !KEYS.test(name) && !read(name, report));
      return seriesIn(file, read).length > 0 && !others.some(dividesRows);
    },
    problem(file) {
      const figures = seriesIn(file, read).map(({ figure }) => figure);
      // Charts of other things carry a population to size their dots.
      const isAside =
        figures.length === 1 &&
        figures[0] === 'population' &&
        file.table.columns.filter(({ name, type }) => type === 'number' && !KEYS.test(name)).length > 1;
      return isAside && read !== unSeries ? 'none of its series is deaths or a death rate.' : undefined;
    },
    holdsOnly(file) {
      const figures = new Set(seriesIn(file, read).map(({ figure }) => figure));
      const [only] = figures;
      return figures.size === 1 && (only === 'deaths' || only === 'population') ? only : undefined;
    },
    extract: (file, recipe, state) => extractsOf(file, read, recipe, state),
  };
}

/** Our World in Data's exports of the UN's series have a column for each measure, sex, age and variant. */
export const owidPopulationProspects: PublisherLayout = {
  ...layoutOf(unSeries),
  name: "Our World in Data, the UN's series",
  source: 'United Nations, World Population Prospects, through Our World in Data',
  kind: 'estimated',
};

/** Our World in Data's other exports describe their series in words. */
export const owid: PublisherLayout = {
  ...layoutOf(describedSeries),
  name: 'Our World in Data',
  source: 'Our World in Data',
};
