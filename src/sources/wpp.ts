import type { LoadedTable } from '../ingest/report.ts';
import { ALL_AGES } from '../mortality/age.ts';
import { codeOfM49 } from '../mortality/countries.ts';
import type { FigureName } from '../mortality/observation.ts';
import { cellReader } from '../table/read.ts';
import { type Column, columnNamed, findColumn, type Relation, type Table } from '../table/table.ts';
import {
  distinctRows,
  hasAnyValue,
  rowsWhere,
  type StatedPlace,
  spreadTexts,
  statedPlaces,
} from './canonical/columns.ts';
import { labelOfAges } from './canonical/labels.ts';
import type { ImportState } from './import-state.ts';
import type { Extract, Header, Labels, Layout, PublisherLayout } from './layout.ts';

const REVISION = 2024;
const FIRST_PROJECTED_YEAR = 2024;
/** Nothing in the files says that they count in thousands. */
const COUNTS_IN = 1000;

/** The columns of each figure, by sex. Those of `Both` are for the row's sex where the file has a column of sexes. */
const FIGURES: Record<string, Partial<Record<FigureName, string[]>>> = {
  Male: { deaths: ['DeathMale', 'DeathsMale'], population: ['PopMale', 'TPopulationMale1July'] },
  Female: { deaths: ['DeathFemale', 'DeathsFemale'], population: ['PopFemale', 'TPopulationFemale1July'] },
  Both: {
    deaths: ['DeathTotal', 'Deaths'],
    population: ['PopTotal', 'TPopulation1July'],
    rate: ['mx', 'CDR'],
  },
};
/** Only the UN's files have one of these columns, in this spelling. */
const OWN_COLUMNS = /^(VarID|MidPeriod|AgeGrp(Start|Span)|(Death|Pop)(Male|Female|Total)|TPopulation\w+)$/;
/** Each of these sets of columns marks the UN's files in any case and spacing, as after R's `clean_names`. */
const UNMISTAKABLE = [
  ['TPopulation1July'],
  ['AgeGrpStart', 'AgeGrpSpan'],
  ['LocID', 'Time', 'Variant'],
  ['LocID', 'Time', 'ISO3_code'],
];
/** These columns mark the UN's files only beside `Time`, which a table that somebody made from them seldom keeps. */
const USUAL_COLUMNS =
  /^(LocID|LocType(ID|Name)|ParentID|(ISO[23]|SDMX)_code|Variant|CDR|LEx|Deaths(Male|Female))$/;

/** The M49 number of each `LocID` that is the world or one of its regions. Below 900 the two are the same. */
// biome-ignore format: a table
const M49_OF_GROUP: Record<number, number> = {
  900: 1, 903: 2, 904: 419, 905: 21, 906: 30, 908: 150, 909: 9, 910: 14, 911: 17, 912: 15, 913: 18,
  914: 11, 915: 29, 916: 13, 918: 21, 920: 35, 922: 145, 923: 151, 924: 154, 925: 39, 926: 155, 927: 53,
  928: 54, 931: 5, 935: 142, 954: 57, 957: 61, 1830: 419, 1834: 202, 1836: 53, 5500: 143, 5501: 34, 5505: 19,
};

const hasColumn = ({ columns }: Relation, pattern: RegExp): boolean =>
  columns.some(({ name }) => pattern.test(name));

const isFromUn = ({ table }: Header): boolean =>
  hasColumn(table, OWN_COLUMNS) ||
  UNMISTAKABLE.some((names) => names.every((name) => columnNamed(table, name))) ||
  [/^Time$/, /^(Location|LocID|ISO[23]_code)$/, USUAL_COLUMNS].every((pattern) => hasColumn(table, pattern));

function figuresIn<T extends Relation>(
  table: T,
): [sex: string, Partial<Record<FigureName, T['columns'][number]>>][] {
  return Object.entries(FIGURES).flatMap(([sex, figures]) => {
    const found = Object.entries(figures)
      .map(([figure, names]) => [figure, columnNamed(table, ...names)])
      .filter(([, column]) => column);
    return found.length > 0 ? [[sex, Object.fromEntries(found)]] : [];
  });
}

const hasFigure = (table: Relation, figure: FigureName): boolean =>
  figuresIn(table).some(([, figures]) => figures[figure]);

/** Each location by its number. A region that stands under a second number is read once. */
function placesOf(
  { table, report }: LoadedTable,
  state: ImportState,
): Pick<Extract, 'places'> & { isRead(row: number): boolean } {
  const ids = columnNamed(table, 'LocID');
  if (ids?.type !== 'number') return { isRead: () => true };
  const [idAt, nameAt] = [cellReader(ids), cellReader(columnNamed(table, 'Location', 'ISO3_code') ?? ids)];
  const distinct = distinctRows(ids);
  const isFirst = (key: string, id: unknown): boolean => {
    if (!state.placeNumbers.has(key)) state.placeNumbers.set(key, id);
    return state.placeNumbers.get(key) === id;
  };
  const locations = distinct.firstRows.map((row) => {
    const id = idAt(row) as number | null;
    const code = id === null ? undefined : codeOfM49(M49_OF_GROUP[id] ?? id);
    const name = String(nameAt(row) ?? id);
    if (code) isFirst(name, id);
    return { id, name, code };
  });
  const places = locations.map(({ id, name, code }): StatedPlace | undefined => {
    if (id === null) return undefined;
    const kind = id >= 900 ? 'group' : code ? 'country' : undefined;
    return { code: code ?? `UN_${id}`, name: code || isFirst(name, id) ? name : `${name} (${id})`, kind };
  });
  const read = locations.map(({ id, code }) => !code || isFirst(`${report.file}\n${code}`, id));
  return {
    places: statedPlaces(ids.name, distinct, places, state),
    isRead: (row) => read[distinct.numbers[row]!]!,
  };
}

/** Ages come from the start and the span, since the labels vary and spreadsheets take them for dates. */
function agesOf(table: Table): Labels {
  const [starts, spans] = [columnNamed(table, 'AgeGrpStart'), columnNamed(table, 'AgeGrpSpan')];
  if (starts?.type !== 'number' || spans?.type !== 'number')
    return columnNamed(table, 'AgeGrp') ?? starts ?? ALL_AGES;
  const [startAt, spanAt] = [cellReader(starts), cellReader(spans)];
  const distinct = distinctRows(starts, spans);
  const labels = distinct.firstRows.map((row) => {
    const [start, span] = [startAt(row) as number | null, spanAt(row) as number | null];
    if (start === null || span === null) return null;
    return labelOfAges({ from: start, to: span < 0 ? Number.POSITIVE_INFINITY : start + span });
  });
  return spreadTexts(starts.name, distinct.numbers, labels);
}

/** The estimates go under the name of the medium projection. */
function isMedium(table: Table, { remarks }: ImportState): (row: number) => boolean {
  const variants = columnNamed(table, 'Variant', 'VarID');
  if (!variants) return () => true;
  const read = cellReader(variants);
  const { firstRows, numbers } = distinctRows(variants);
  const medium = firstRows.map((row) => /^(medium|estimates|2)$/i.test(String(read(row))));
  if (medium.includes(false))
    remarks.set(
      'variants',
      'The dashboard takes the variant "Medium", and passes over the rows of the others.',
    );
  return (row) => medium[numbers[row]!]!;
}

function noteProjections(years: Column, rows: Int32Array | undefined, { facts }: ImportState): void {
  if (years.encoding !== 'offset') return;
  const isProjected = (code: number): boolean => years.base + code >= FIRST_PROJECTED_YEAR;
  if (!isProjected(years.maxCode)) return;
  if (!rows || rows.some((row) => isProjected(years.data[row]!))) facts.projectedFrom = FIRST_PROJECTED_YEAR;
}

/** Revisions, percentages and 1 January have the same header, and differ only in the UN's names for the files. */
const revisionOf = (fileName: string): string | undefined => /^WPP(\d{4})/i.exec(fileName)?.[1];
const isOfJanuary = (fileName: string): boolean => /1Jan/i.test(fileName);

function noteRenamed({ table, report: { file } }: Header, { remarks }: ImportState): void {
  if (revisionOf(file)) return;
  const people = hasColumn(table, /^Pop(Male|Female|Total)$/i) && !isOfJanuary(file);
  remarks.set(
    `renamed ${file}`,
    `Without the UN's name for it, ${file} is taken as of the ${REVISION} revision, with estimates up to ${FIRST_PROJECTED_YEAR - 1}${people ? ', and as people at mid-year' : ''}.`,
  );
}

/**
 * This layout reads the UN's World Population Prospects: deaths, population, exposure, life tables and demographic
 * indicators.
 */
export const wpp: PublisherLayout = {
  name: 'UN World Population Prospects',
  source: `United Nations, World Population Prospects ${REVISION}`,
  kind: 'estimated',
  showsCells: true,
  corrections: [
    // The interim update of 19 January 2026 changes no other country, and no region.
    {
      place: 'TGO',
      by: 'the UN',
      when: 'January 2026',
      fault: 'it had put the population in 2022 at 9.1 million instead of 8.1 million',
      madeIn: /WPP2024_.*_Update\./i,
    },
  ],
  matches: (file) => isFromUn(file) && figuresIn(file.table).length > 0,

  // Older revisions have periods of five years.
  isReadByColumns: ({ table }) => columnNamed(table, 'Time')?.type === 'text',

  problem({ table, report }) {
    const revision = revisionOf(report.file);
    const time = columnNamed(table, 'Time');
    if (revision && Number(revision) !== REVISION)
      return `the dashboard reads single years of the UN's ${REVISION} revision, and this file has that of ${revision}.`;
    if (/percentage/i.test(report.file)) return 'it holds percentages of the population, and no counts.';
    const needsAges = hasColumn(table, /^(Death(Male|Female|Total)|mx|Age.*)$/i);
    const hasAges =
      hasColumn(table, /^AgeGrp$/i) ||
      ['AgeGrpStart', 'AgeGrpSpan'].every((name) => columnNamed(table, name));
    const lacking = [
      !columnNamed(table, 'Location', 'LocID', 'ISO3_code') && '"Location"',
      !time && '"Time"',
      needsAges && !hasAges && '"AgeGrp"',
      hasColumn(table, /^(mx|SexID)$/i) && !columnNamed(table, 'Sex') && '"Sex"',
    ].filter((name) => name !== false);
    return lacking.length > 0
      ? `it has the UN's columns, which count in thousands, but lacks ${lacking.join(' and ')}. Give the file as the UN publishes it.`
      : undefined;
  },

  holdsOnly({ table }) {
    if (!hasFigure(table, 'population')) return 'deaths';
    return hasFigure(table, 'deaths') || hasFigure(table, 'rate') ? undefined : 'population';
  },

  extract(file, recipe, state) {
    const { table, report } = file;
    const bySex = figuresIn(table);
    const { places, isRead } = placesOf(file, state);
    const isEstimateOrMedium = isMedium(table, state);
    const hasFigures = hasAnyValue(bySex.flatMap(([, figures]) => Object.values(figures)));
    const rows = rowsWhere(
      table.rowCount,
      (row) => isRead(row) && isEstimateOrMedium(row) && hasFigures(row),
    );
    const year = columnNamed(table, 'Time')!;
    noteProjections(year, rows, state);
    noteRenamed(file, state);
    const countsIn = recipe.units?.deaths ?? COUNTS_IN;
    if (countsIn === COUNTS_IN && (hasFigure(table, 'deaths') || hasFigure(table, 'population')))
      state.remarks.set('thousands', 'The UN counts in thousands, which are multiplied out.');
    const shared = {
      rows,
      places,
      name: columnNamed(table, 'Location'),
      code: columnNamed(table, 'ISO3_code', 'LocID'),
      year,
      age: agesOf(table),
      givenAges: columnNamed(table, 'AgeGrp'),
      countsIn,
      ratePer: columnNamed(table, 'mx') ? 1 : 1000,
      populationOn: isOfJanuary(report.file) ? ('January' as const) : undefined,
    };
    const sexes = columnNamed(table, 'Sex');
    return bySex.map(([sex, figures]) => ({ ...shared, gender: (sex === 'Both' && sexes) || sex, figures }));
  },
};

/** What the UN's columns imply for a table that is read column by column: thousands, estimates, and projections. */
export function unConventionsOf(file: Header): { countsIn: number; projectedFrom: number } | undefined {
  const projectedFrom = Number(revisionOf(file.report.file) ?? FIRST_PROJECTED_YEAR);
  return isFromUn(file) ? { countsIn: COUNTS_IN, projectedFrom } : undefined;
}

/** Whether a table has too few of the UN's columns to be sure of its unit, and deaths that are not whole numbers. */
export const mayBeInThousands = ({ table }: LoadedTable): boolean =>
  hasColumn(table, /^(Location|LocID|ISO3_code)$/) &&
  hasColumn(table, /^(Time|LocID|ISO3_code)$/) &&
  findColumn(table, 'Deaths')?.encoding === 'float';

/** A table with the UN's locations keeps those places, whatever else its recipe says. */
export function withUnPlaces(layout: Layout): Layout {
  return {
    ...layout,
    extract(file, recipe, state) {
      const { table } = file;
      const extracts = layout.extract(file, recipe, state);
      const located = hasColumn(table, /^(ISO3_code|LocTypeName)$/) || isFromUn(file);
      if (!located || extracts.some(({ name }) => name !== columnNamed(table, 'Location'))) return extracts;
      const { places, isRead } = placesOf(file, state);
      const all = rowsWhere(table.rowCount, isRead);
      return extracts.map((extract) => ({ ...extract, places, rows: extract.rows?.filter(isRead) ?? all }));
    },
  };
}
