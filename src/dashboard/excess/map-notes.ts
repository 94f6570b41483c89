import { groups, sort } from 'd3-array';
import { world } from '../../charts/world.ts';
import { listed } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { placesNamed } from '../naming.ts';
import { rankedPlaces } from '../ranked-places.ts';
import { joined } from '../wording.ts';
import type { Comparison, Row } from './comparison.ts';
import { undatedDeaths } from './notes.ts';
import { MAX_YEARS_AWAY, type Populations } from './population.ts';
import { choiceWarnings, methodNotes } from './wording.ts';

function populationNote({ places, source }: Populations, rows: Row[]): string {
  if (places.size === 0)
    return `Excess deaths per 100,000 need a population of this age and sex within ${MAX_YEARS_AWAY} years of the middle of the dates. Load one, such as the UN's World Population Prospects, beside this data set.`;
  const years = sort(new Set(rows.flatMap(({ population_year }) => population_year ?? [])));
  const without = rows.filter((row) => row.excess !== undefined && row.excess_rate === null);
  return joined(
    `Excess deaths per 100,000 are for the whole span, not a year, and use the population of ${years.join(' or ')}.`,
    source && `That is from another data set, and may cover other ground than the deaths do: ${source}.`,
    without.length > 0 && `There is none for ${placesNamed(without)}.`,
  );
}

export function mapNotes(
  { choice, places, calendars, populations }: Comparison,
  rows: Row[],
  catalog: Catalog,
): string[] {
  const peers = rankedPlaces(catalog);
  const periods = sort([...calendars.values()].flat(), ({ year }) => year);
  const alike = rows.filter(peers.has);
  const marked = alike.filter((row) => row.incomplete && row.excess !== undefined);
  const ranked = alike.filter(({ rank }) => rank);
  const partial = ranked.filter((row) => row.baseline_years! < choice.years.to - choice.years.from + 1);
  const unmapped = ranked.filter((row) => !world().shapes.has(row.country_code));
  const absent = groups(
    alike.filter(({ excess }) => excess === undefined),
    ({ incomplete }) => incomplete,
  );
  const undated = places.filter((place) => undatedDeaths(place, choice) > 0).map(({ series }) => series);
  const units = [...calendars.keys()];
  const notes = [
    ...choiceWarnings(choice, periods),
    marked.length > 0 &&
      `Not ranked or coloured, for want of some periods, of a sound baseline or of enough deaths: ${placesNamed(marked)}. The table has each total as far as it goes, and the reason.`,
    ...absent.map(([reason, some]) => `No total for ${placesNamed(some)}: ${reason}.`),
    partial.length > 0 && `The baseline has fewer years than chosen for ${placesNamed(partial)}.`,
    undated.length > 0 &&
      `The total and the baseline leave out deaths of unknown date for ${placesNamed(undated)}.`,
    ...peers.notes(rows),
    unmapped.length > 0 && `In the ranking but not on the map: ${placesNamed(unmapped)}.`,
    units.length > 1 &&
      `Places report by ${listed(units).replace(' and ', ' or ')}. Each period counts when its middle lies between the dates, so the days covered differ a little.`,
    populationNote(populations, alike),
    ...methodNotes(choice, periods, units, catalog),
  ];
  return notes.filter((note) => note !== false);
}
