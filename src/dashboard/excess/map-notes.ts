import { groups, sort } from 'd3-array';
import type { Catalog } from '../../mortality/catalog.ts';
import { flagsWeighing, hasFlag, wordsOf } from '../../mortality/flags.ts';
import { isUnranked } from '../../mortality/rank.ts';
import { noteOnNewYork, noteOnUnmapped, rankedPlaces } from '../figure/ranking.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { placesNamed } from '../words/naming.ts';
import { paragraph } from '../words/phrases.ts';
import type { Comparison, PlaceRow } from './comparison.ts';
import { mapWarnings } from './map-summary.ts';
import { undatedDeaths } from './notes.ts';
import { MAX_YEARS_AWAY, type Populations } from './population.ts';
import { leftOutNotes, methodNotes } from './wording.ts';

const EITHER = new Intl.ListFormat('en-GB', { type: 'disjunction' });

function populationNote({ places, source, isOfGroup }: Populations, rows: PlaceRow[]): string {
  if (places.size === 0 && isOfGroup)
    return 'Excess deaths per 100,000 need the population of this group, which only this data set could give.';
  if (places.size === 0)
    return `Excess deaths per 100,000 need a population of this age and sex within ${MAX_YEARS_AWAY} years of the middle of the dates. Load one, such as the UN's World Population Prospects, beside this data set.`;
  const years = sort(new Set(rows.flatMap(({ population_year }) => population_year ?? [])));
  const without = rows.filter((row) => row.excess !== undefined && row.excess_rate === null);
  return paragraph(
    `Excess deaths per 100,000 are for the whole span, not a year, and use the population of ${years.join(' or ')}.`,
    source && `That is from another data set, and may cover other ground than the deaths do: ${source}.`,
    without.length > 0 && `There is none for ${placesNamed(without)}.`,
  );
}

export function mapNotes(comparison: Comparison, rows: PlaceRow[], catalog: Catalog): FigureSpec['notes'] {
  const { choice, places, calendars, populations } = comparison;
  const peers = rankedPlaces(catalog);
  const periods = sort([...calendars.values()].flat(), ({ year }) => year);
  const compared = rows.filter(peers.has);
  const setApart = compared.filter(isUnranked);
  const ranked = compared.filter(({ rank }) => rank);
  const partial = ranked.filter((row) => row.baseline_years! < choice.years.to - choice.years.from + 1);
  const nearlyComplete = ranked.filter((row) => hasFlag(row, 'nearly-complete'));
  const absent = groups(
    compared.filter(({ excess }) => excess === undefined),
    (row) => wordsOf(flagsWeighing(row, 'withholds')[0]!),
  );
  const undated = places.filter((place) => undatedDeaths(place, choice) > 0).map(({ series }) => series);
  const units = [...calendars.keys()];
  return [
    ...mapWarnings(comparison, rows, catalog),
    setApart.length > 0 &&
      `Not ranked or coloured, for want of some periods, of a sound baseline or of enough deaths: ${placesNamed(setApart)}. The table has each total as far as it goes, and the reason.`,
    ...absent.map(([reason, some]) => `No total for ${placesNamed(some)}: ${reason}.`),
    nearlyComplete.length > 0 &&
      `Ranked over the periods that they have, which are at least 95% of them: ${placesNamed(nearlyComplete)}.`,
    partial.length > 0 && `The baseline has fewer years than chosen for ${placesNamed(partial)}.`,
    undated.length > 0 &&
      `The total and the baseline leave out deaths of unknown date for ${placesNamed(undated)}.`,
    peers.noteOnOthers(rows),
    noteOnNewYork(catalog),
    noteOnUnmapped(ranked, catalog),
    units.length > 1 &&
      `Places report by ${EITHER.format(units)}. Each period counts when its middle lies between the dates, so the days covered differ a little.`,
    populationNote(populations, compared),
    ...leftOutNotes(choice, undefined, units, catalog),
    ...methodNotes(choice, periods, units, catalog),
  ];
}
