import { greatest, sum } from 'd3-array';
import { listed } from '../../format.ts';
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
import { findColumn, type OffsetColumn, type Table } from '../../table/table.ts';
import { type Findings, findingsOf } from '../canonical/findings.ts';
import { dimensionWith } from '../canonical/group-totals.ts';
import type { People } from '../canonical/table.ts';
import { addNotes } from '../import-state.ts';
import type { Recipe } from '../recipe/schema.ts';
import type { Counting } from './count-chunk.ts';
import { peopleOfRecords } from './people.ts';
import type { Settled } from './places.ts';
import { spanOf } from './span.ts';
import { deathsBy, emptyPlaceYears, labelsWithDeaths } from './totals.ts';

function periodsOf(
  keys: Table,
  stretches: Stretch[],
  places: string[],
  hasWholeYear: boolean,
): PeriodCoverage | undefined {
  const isMostlyKnown = (unit: PeriodUnit): boolean => {
    const [unknown, ...known] = deathsBy(keys, unit);
    return unknown! < sum(known);
  };
  const units = (['week', 'month'] as const).filter(isMostlyKnown);
  const longest = greatest(stretches, ([first, last]) => last - first)!;
  const [firstYear, lastYear] = longest.map((day) => new Date(day).getUTCFullYear()) as Stretch;
  if (units.length === 0) return undefined;
  return {
    units,
    firstYear,
    lastYear,
    places,
    hasWholeYear,
    longYears: {},
    partialYears: {},
    regroupedYears: {},
  };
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
  /** Any file's serves, since all have the same age groups, and all have a cause or none has. */
  counting: Counting;
  people?: People;
}

export function describeCounts(counted: Counted): Findings & { people?: Table } {
  const { keys, state, recipe, days, counting, people } = counted;
  const ages = counting.ages.map(({ label }) => label);
  const causeList = counting.recipe.columns?.cause ? counting.causeList : undefined;
  const { base } = findColumn(keys, 'year') as OffsetColumn;
  const byYear = new Map(
    [...deathsBy(keys, 'year').entries()].flatMap(([code, deaths]) =>
      deaths > 0 ? [[base + code, deaths]] : [],
    ),
  );
  const { stretches, years, gaps } = spanOf(days, byYear);
  const whole = years.filter((year) => coversPeriod(stretches, 'year', year, 1));
  const groups = state.groupLabels.map((label, at): GroupDimension => {
    const key = GROUP_KEYS[at]!;
    return dimensionWith([ALL_GROUPS, ...labelsWithDeaths(keys, key)], key, label, recipe.files[0]!.path);
  });
  const withDeaths = labelsWithDeaths(keys, 'country_code');
  const known = withDeaths.filter((code) => code !== UNKNOWN);
  if (people) addNotes(state, people);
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
  const empty = [
    ...gaps.map((gap) => `from ${inWords(gap)}`),
    ...emptyPlaceYears(keys, whole).map(
      ({ code, year }) => `of ${state.placeNames.get(code) ?? code} in ${year}`,
    ),
  ];
  if (empty.length > 0)
    state.caveats.set(
      'empty',
      `There is no record ${listed(empty, 6)}, which is more than chance. It is taken as no deaths, so if records are missing, mortality is understated.`,
    );
  if (known.length < withDeaths.length)
    state.caveats.set('unknown place', `Deaths of unknown place count only towards “${ALL_PLACES}”.`);
  const facts: Facts = {
    kind: 'counted',
    placeKinds: { ...state.facts.placeKinds, ...(hasTotal && { [ALL_PLACES]: 'group' }) },
    causeList,
    groups: groups.length > 0 ? groups : undefined,
    periods: periodsOf(keys, stretches, codes, whole.length > 0),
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
