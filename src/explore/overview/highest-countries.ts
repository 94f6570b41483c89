import { isCountryCode } from '../../mortality/countries.ts';
import { isGroupName, isPartName } from '../../mortality/place-names.ts';
import { regionNamed } from '../../mortality/regions.ts';
import { filterOut } from '../filter-params.ts';
import { type Candidate, type ProfiledTable, TOP_BARS } from './candidate.ts';
import { filtersToOneRow } from './one-row.ts';
import { holdsCountries, isCountry, isTotalIn } from './roles.ts';

const MAX_READ_PLACES = 200;

/** Suggests bars for the countries with the highest amount, without the regions and totals that stand among them. */
export async function highestCountries(table: ProfiledTable): Promise<Candidate | undefined> {
  const { keys, amount, run } = table;
  const places = keys.find((key) => key.role === 'place' && holdsCountries(key));
  if (!amount || !places || keys.some(({ role }) => role === 'period')) return undefined;
  const where = await filtersToOneRow(table, amount, places);
  const codeColumns = keys.filter((key) => key !== places && holdsCountries(key)).map(({ name }) => name);
  const { rows, total } = await run({
    where: [...where, { column: amount, op: 'is not missing' }],
    select: [places.name, ...codeColumns],
    sort: [{ column: amount, descending: true }],
    limit: MAX_READ_PLACES,
  });
  if (total < places.distinct! / 2) return undefined;

  const countries: string[] = [];
  const others: string[] = [];
  for (const [place, ...codes] of rows as [string | null, ...string[]][]) {
    if (countries.length === TOP_BARS) break;
    if (place === null || countries.includes(place)) return undefined;
    // Micronesia is a region as well as a country.
    if (codes.some(isCountryCode) || (isCountry(place) && !regionNamed(place))) countries.push(place);
    else if (isGroupName(place) || isPartName(place) || isTotalIn(places, place)) others.push(place);
    // This place may be a country or a group of them, so the ranking could be wrong with it or without it.
    else return undefined;
  }
  if (countries.length === 0) return undefined;
  return {
    title: `Countries with the highest ${amount}`,
    where: others.length > 0 ? [...where, filterOut(places.name, others)] : where,
    top: countries.length,
    plot: { kind: 'bar', x: places.name, y: amount },
  };
}
