// The population that goes with some records, in their places, years and age groups.

import { cross, rollup, sum } from 'd3-array';
import { advice, setting } from '../../advice.ts';
import { distinctBy } from '../../distinct.ts';
import { Fault } from '../../errors.ts';
import { listed, quoted } from '../../format.ts';
import { ALL_AGES } from '../../mortality/age.ts';
import { ALL_GROUPS, GROUP_KEYS, type GroupDimension, type GroupKey } from '../../mortality/dimensions.ts';
import { ALL_PLACES, UNKNOWN } from '../../mortality/observation.ts';
import { sharedTable } from '../../table/reshape.ts';
import type { Column, Table } from '../../table/table.ts';
import { columnOfNumbers, type Slot, slotColumns, spreadTexts } from '../canonical/columns.ts';
import { noteGaps, populationsFor } from '../canonical/populations.ts';
import type { People } from '../canonical/table.ts';
import type { ImportState } from '../import-state.ts';
import { roleSetting } from '../recipe/roles.ts';

/** A place with no record had no deaths if fewer than this would be expected there. Otherwise the records do not cover it. */
const MAX_UNSEEN_DEATHS = 10;
/** A crude death rate that few populations are far below. */
const LOW_RATE = 0.005;

/** The people of one place and one value of each group. `key` is theirs in the index. */
interface Population {
  key: string;
  place: string;
  groups: string[];
}

interface Wanted {
  /** The codes of the places that have records. */
  places: string[];
  years: number[];
  ages: string[];
  groups: GroupDimension[];
}

/** A row for each population, year and slot, in that order, under the keys that the index of people has. */
function rowsToLookUp(
  populations: Population[],
  years: number[],
  slots: Slot[],
): { rows: Table; ofPopulation: Uint32Array } {
  const rowCount = populations.length * years.length * slots.length;
  const digits = (each: number, radix: number): Uint32Array =>
    new Uint32Array(rowCount).map((_, row) => Math.floor(row / each) % radix);
  const ofPopulation = digits(years.length * slots.length, populations.length);
  const [ofYear, ofSlot] = [digits(slots.length, years.length), digits(1, slots.length)];
  const columns = [
    spreadTexts(
      'country_code',
      ofPopulation,
      populations.map(({ key }) => key),
    ),
    columnOfNumbers(
      'year',
      Float64Array.from(ofYear, (at) => years[at]!),
    ),
    ...slotColumns(slots, ofSlot),
  ];
  return { rows: { rowCount, columns }, ofPopulation };
}

function tableOf(
  populations: Population[],
  people: People,
  { years, ages, groups }: Wanted,
  state: ImportState,
): Table {
  const slots = cross(['Both', 'Female', 'Male'], [ALL_AGES, ...ages], (gender, age) => ({ gender, age }));
  const { rows, ofPopulation } = rowsToLookUp(populations, years, slots);
  const population = columnOfNumbers('population', populationsFor(people.populations, rows));
  noteGaps(people.populations, rows, population.missing, state);
  const spread = (name: string, text: (one: Population) => string): Column =>
    spreadTexts(name, ofPopulation, populations.map(text));
  const ofGroups = groups.map(({ key }, at) => spread(key, (one) => one.groups[at]!));
  return sharedTable({
    ...rows,
    columns: [
      spread('country_code', ({ place }) => place),
      ...ofGroups,
      ...rows.columns.slice(1),
      population,
    ],
  });
}

/** Each place's people in all, over some years. */
function personYearsOf(populations: Population[], people: People, years: number[]): Map<string, number> {
  const { rows, ofPopulation } = rowsToLookUp(populations, years, [{ gender: 'Both', age: ALL_AGES }]);
  const values = populationsFor(people.populations, rows);
  return rollup(
    values,
    (own) => sum(own),
    (_, row) => populations[ofPopulation[row]!]!.place,
  );
}

/** The sums that reading the population made are left out, since they are made again as the cells are read. */
function populationsIn(people: People, hasGroups: boolean): Population[] {
  const isSum = (value: string, at: number): boolean =>
    value === ALL_GROUPS && Boolean(people.groups?.find(({ key }) => key === GROUP_KEYS[at])?.totalIsSum);
  return people.populations.places
    .map((key) => {
      const [place, ...groups] = hasGroups ? (JSON.parse(key) as string[]) : [key];
      return { key, place: place!, groups };
    })
    .filter(({ groups }) => !groups.some(isSum));
}

export interface PeopleOfRecords {
  table: Table;
  ownTotals: GroupKey[];
  /** The places of the population in which nobody died. */
  quietPlaces: string[];
}

export function peopleOfRecords(people: People, wanted: Wanted, state: ImportState): PeopleOfRecords {
  const { places, years, groups } = wanted;
  const all = populationsIn(people, groups.length > 0);
  const theirs = new Set(all.map(({ place }) => place));
  const ownTotals = groups.flatMap(({ key }, at) =>
    all.some((one) => one.groups[at] === ALL_GROUPS) ? key : [],
  );
  const made = (kept: Population[], quietPlaces: string[] = []): PeopleOfRecords => ({
    table: tableOf(kept, people, wanted, state),
    ownTotals,
    quietPlaces,
  });
  // Where one side names no place, both are of the same.
  if (theirs.size === 1 && [...theirs, ...places].includes(ALL_PLACES))
    return made(all.map((one) => ({ ...one, place: places.length === 1 ? places[0]! : ALL_PLACES })));
  const own = new Set(places);
  const lacking = places.filter((place) => !theirs.has(place));
  const named = (some: string[]): string =>
    listed(
      some.map((code) => quoted(state.placeNames.get(code) ?? code)),
      4,
    );
  if (lacking.length === places.length)
    throw new Fault(
      'data',
      own.has(ALL_PLACES)
        ? advice`The population has several places, and the records name none. Name their column with ${roleSetting('place')}, say which they are all of with ${setting('every', 'place=NAME')}, or give the population's places to ${setting('sum-over')}.`
        : advice`The records and the population have no place in common. The population has ${named([...theirs])}. Say which are the same with ${setting('label', 'place:FROM=TO')}.`,
    );

  const others = all.filter(({ place }) => !own.has(place));
  const ofTotals = others.filter((one) =>
    ownTotals.every((key) => one.groups[GROUP_KEYS.indexOf(key)] === ALL_GROUPS),
  );
  // A place that is spelt in two ways would pass for one with no deaths.
  const quietPlaces = [...personYearsOf(ofTotals, people, years)].flatMap(([place, personYears]) =>
    lacking.length === 0 && personYears > 0 && LOW_RATE * personYears < MAX_UNSEEN_DEATHS ? place : [],
  );
  const kept = new Set([...places, ...quietPlaces]);
  const uncovered = [...theirs].filter((place) => !kept.has(place));
  if (uncovered.length > 0)
    state.remarks.set('uncovered', `No record is of ${named(uncovered)}, so that population is left out.`);
  if (lacking.length > 0)
    state.caveats.set('unpeopled', {
      note: `The population lacks ${named(lacking)}, so there is no rate there, or for all places together.`,
      remedy: advice`Say which place is meant with ${setting('label', 'place:FROM=TO')}, where TO may be ${UNKNOWN}.`,
    });
  for (const [at, { label, values }] of groups.entries()) {
    const known = new Set(all.map((one) => one.groups[at]));
    const stray = values.filter((value) => ![ALL_GROUPS, UNKNOWN].includes(value) && !known.has(value));
    if (stray.length > 0)
      state.remarks.set(
        label,
        advice`The population has no ${listed(stray.map(quoted), 4)} of ${label}, so those have no rates. If it spells them otherwise, say so with ${setting('label', 'group:FROM=TO')}.`,
      );
  }
  // The index has nothing under the empty key, so these rows are missing and make every sum over them missing too.
  const kinds = distinctBy(all.map((one) => one.groups));
  const gaps = cross(lacking.slice(0, 1), kinds, (place, values) => ({ key: '', place, groups: values }));
  return made([...all.filter(({ place }) => kept.has(place)), ...gaps], quietPlaces);
}
