// What counted records cover: their places, years, ages, causes and groups.
import { range, sort } from 'd3-array';
import { listed } from '../../format.ts';
import type { LoadReport } from '../../ingest/report.ts';
import {
  type CauseListName,
  hasIllDefinedAmongOthers,
  ILL_DEFINED,
  OTHER_CAUSES,
} from '../../mortality/cause-lists.ts';
import { coversPeriod, type Stretch } from '../../mortality/counts.ts';
import { ALL_GROUPS, GROUP_KEYS, type GroupDimension } from '../../mortality/dimensions.ts';
import type { Facts } from '../../mortality/facts.ts';
import { GENDERS } from '../../mortality/gender.ts';
import { ALL_CAUSES, ALL_PLACES, UNKNOWN } from '../../mortality/observation.ts';
import type { PeriodCoverage, PeriodUnit } from '../../mortality/period.ts';
import { textColumn } from '../../table/build.ts';
import { textsOf } from '../../table/read.ts';
import { concatTables, mapTexts, sharedTable } from '../../table/reshape.ts';
import { findColumn, type OffsetColumn, type Table, type TextColumn } from '../../table/table.ts';
import { CheckedRows } from '../canonical/checked-rows.ts';
import { type Findings, findingsOf } from '../canonical/findings.ts';
import { dimensionWith } from '../canonical/group-totals.ts';
import { hasUsStates, placeColumns } from '../canonical/places.ts';
import type { People } from '../canonical/table.ts';
import { type ImportState, newImportState } from '../import-state.ts';
import type { Extract } from '../layout.ts';
import { groupLabelsOf } from '../recipe/groups.ts';
import type { Recipe } from '../recipe/schema.ts';
import { peopleOfRecords } from './people.ts';
import { stretchesOf } from './span.ts';

/** The deaths with each code of a column. */
function deathsBy(keys: Table, name: string): Float64Array {
  const [{ data, maxCode }, deaths] = [name, 'deaths'].map((one) => findColumn(keys, one)) as [
    OffsetColumn,
    OffsetColumn,
  ];
  const sums = new Float64Array(maxCode + 1);
  for (let row = 0; row < data.length; row++) sums[data[row]!]! += deaths.base + deaths.data[row]!;
  return sums;
}

/** A dictionary also has the labels of rows that were left out. */
function labelsWithDeaths(keys: Table, name: string): string[] {
  const deaths = deathsBy(keys, name);
  return textsOf(findColumn(keys, name)!).filter((_, at) => deaths[at + 1]! > 0);
}

interface Settled {
  keys: Table;
  state: ImportState;
}

/** Gives each place the code that it would have in a table of counts, so that a population finds it. */
export function withPlacesSettled({
  parts,
  recipe,
  report,
}: {
  parts: Table[];
  recipe: Recipe;
  report: LoadReport;
}): Settled {
  const all = concatTables(parts, 'shared');
  const ofRecords = recipe.files.filter(({ records }) => records);
  const { columns = {}, codeLength = 0 } = ofRecords[0]!;
  const state = newImportState(recipe, groupLabelsOf(ofRecords));
  const labels = labelsWithDeaths(all, 'country_code').filter((label) => label !== UNKNOWN);
  const pairs = labels.map((label) => label.split('\n') as [string, string]);
  const padded = (code: string): string => (/^\d+$/.test(code) ? code.padStart(codeLength, '0') : code);
  // A record may have only one of the two, and another record then tells the other.
  const complete = pairs.filter((pair) => pair.every(Boolean));
  const [names, codes] = [new Map(complete), new Map(complete.map(([code, name]) => [name, code]))];
  const name = textColumn(
    columns.place ?? columns.code ?? 'title',
    pairs.map(([code, own]) => own || names.get(code) || padded(code)),
  );
  const code = columns.code
    ? textColumn(
        columns.code,
        pairs.map(([own, place]) => padded(own || codes.get(place) || '') || null),
      )
    : undefined;
  state.amongStates = hasUsStates(name);
  const file = { table: { rowCount: labels.length, columns: [name] }, report, lines: Float64Array.of(0, 0) };
  const settled = placeColumns(
    new CheckedRows(file),
    { name, code: columns.place ? code : undefined } as Extract,
    state,
  ).country_code;
  const texts = textsOf(settled);
  const codeOf = new Map(labels.map((label, at) => [label, texts[settled.data[at]! - 1]!]));
  const [places, ...others] = all.columns;
  const coded = mapTexts(places as TextColumn, (label) => codeOf.get(label) ?? UNKNOWN, 'shared');
  return { keys: sharedTable({ ...all, columns: [coded, ...others] }), state };
}

function periodsOf(
  keys: Table,
  years: number[],
  places: string[],
  hasWholeYear: boolean,
): PeriodCoverage | undefined {
  const isMostlyKnown = (unit: PeriodUnit): boolean => {
    const [unknown, ...known] = deathsBy(keys, unit);
    return unknown! < known.reduce((all, deaths) => all + deaths, 0);
  };
  const units = (['week', 'month'] as const).filter(isMostlyKnown);
  const [firstYear, lastYear] = [years[0]!, years.at(-1)!];
  return units.length > 0
    ? {
        units,
        firstYear,
        lastYear,
        places,
        hasWholeYear,
        longYears: {},
        partialYears: {},
        regroupedYears: {},
      }
    : undefined;
}

function causesOf(keys: Table, causeList: CauseListName | undefined): string[] {
  const own = labelsWithDeaths(keys, 'cause');
  const hasOthers = hasIllDefinedAmongOthers(causeList) && own.includes(ILL_DEFINED);
  return causeList ? [...new Set([ALL_CAUSES, ...own, ...(hasOthers ? [OTHER_CAUSES] : [])])] : own;
}

const dayFormat = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
const inWords = (stretch: Stretch): string =>
  [...new Set(stretch)].map((day) => dayFormat.format(day)).join(' to ');

interface Counted extends Settled {
  recipe: Recipe;
  days: number[];
  ages: string[];
  causeList?: CauseListName;
  people?: People;
}

export function describeCounts({
  keys,
  state,
  recipe,
  days,
  ages,
  causeList,
  people,
}: Counted): Findings & { people?: Table } {
  const { base } = findColumn(keys, 'year') as OffsetColumn;
  const byYear = new Map(
    [...deathsBy(keys, 'year').entries()].flatMap(([code, deaths]) =>
      deaths > 0 ? [[base + code, deaths]] : [],
    ),
  );
  const stretches = stretchesOf(days, byYear);
  const spanned = stretches.flatMap((ends) => {
    const [first, last] = ends.map((day) => new Date(day).getUTCFullYear());
    return range(first!, last! + 1);
  });
  const years = sort(new Set(spanned));
  const whole = years.filter((year) => coversPeriod(stretches, 'year', year, 1));
  const groups = state.groupLabels.map((label, at): GroupDimension => {
    const key = GROUP_KEYS[at]!;
    return dimensionWith([ALL_GROUPS, ...labelsWithDeaths(keys, key)], key, label, recipe.files[0]!.path);
  });
  const withDeaths = labelsWithDeaths(keys, 'country_code');
  const known = withDeaths.filter((code) => code !== UNKNOWN);
  for (const [topic, remark] of people?.remarks ?? []) state.remarks.set(topic, remark);
  for (const [topic, caveat] of people?.caveats ?? []) state.caveats.set(topic, caveat);
  for (const [code, name] of people?.placeNames ?? [])
    if (!state.placeNames.has(code)) state.placeNames.set(code, name);
  const population =
    people && whole.length > 0
      ? peopleOfRecords(people, { places: known, years: whole, ages, groups }, state)
      : undefined;
  const parts = [...known, ...(population?.quietPlaces ?? [])];
  const hasTotal = (parts.length !== 1 || known.length < withDeaths.length) && !parts.includes(ALL_PLACES);
  const codes = hasTotal ? [...parts, ALL_PLACES] : parts;
  const sexes = labelsWithDeaths(keys, 'gender');
  const onlySex =
    sexes.length === 1 &&
    recipe.files.some(({ every }) => every?.sex) &&
    GENDERS.find((sex) => sex === sexes[0]);

  state.remarks.set(
    'span',
    `The records cover ${listed(stretches.map(inWords), 5)}. Within that, a cell with no record is zero.`,
  );
  if (known.length < withDeaths.length)
    state.caveats.set('unknown place', `Deaths of unknown place count only towards “${ALL_PLACES}”.`);
  const facts: Facts = {
    kind: 'counted',
    placeKinds: { ...state.facts.placeKinds, ...(hasTotal && { [ALL_PLACES]: 'group' }) },
    causeList,
    groups: groups.length > 0 ? groups : undefined,
    periods: periodsOf(keys, years, codes, whole.length > 0),
    markedPartial:
      whole.length < years.length
        ? Object.fromEntries(years.flatMap((year) => (whole.includes(year) ? [] : [[year, codes]])))
        : undefined,
    counts: {
      stretches,
      places: codes.map((code) => ({ code, name: state.placeNames.get(code) ?? code })),
      years: years.map((year) => [year, byYear.get(year) ?? 0]),
      ages,
      genders: onlySex ? [onlySex] : sexes.some((sex) => sex !== UNKNOWN) ? [...GENDERS] : ['Both'],
      causes: causesOf(keys, causeList),
      hasPopulation: Boolean(population),
      ownTotals: population?.ownTotals ?? [],
    },
  };
  const ofRecords = recipe.files.filter(({ records }) => records);
  return { ...findingsOf({ ...state, facts }, recipe, ofRecords), people: population?.table };
}
