// Finds US states and counties among places. Other countries use the same numbers and letters, so the whole file must fit.

import { type UsLayer, usNames } from '../charts/atlas/us.ts';
import { labelKey, unambiguous } from './shape-labels.ts';

const POSTAL_CODES = new Map(
  `01AL 02AK 04AZ 05AR 06CA 08CO 09CT 10DE 11DC 12FL 13GA 15HI 16ID 17IL 18IN 19IA 20KS 21KY 22LA 23ME 24MD 25MA 26MI
  27MN 28MS 29MO 30MT 31NE 32NV 33NH 34NJ 35NM 36NY 37NC 38ND 39OH 40OK 41OR 42PA 44RI 45SC 46SD 47TN 48TX 49UT 50VT
  51VA 53WA 54WV 55WI 56WY 60AS 66GU 69MP 72PR 78VI`
    .split(/\s+/)
    .map((both) => [both.slice(0, 2), both.slice(2)]),
);

/** In these states, the cities outside any county have codes from 510 on, and may share a county's name. */
const INDEPENDENT_CITY = /^(24|29|51)[5-9]/;
const COUNTY_WORD = / (county|parish|(city and )?borough|census area|municipality|municipio)(?=,)/i;
/** Of places that are known by a number alone, this share must be FIPS codes. */
const MIN_SHARE_OF_NUMBERS = 0.95;
/** Fewer numbers of two digits could be FIPS codes by chance. */
const MIN_STATE_NUMBERS = 5;

type Named = { code: string; name: string };

/** The id is a FIPS code. */
export interface UsPlace {
  id: string;
  name: string;
}

interface Index {
  byFips: Map<string, UsPlace>;
  byLabel: Map<string, UsPlace>;
}

export const postalCodeOf = (fips: string): string => POSTAL_CODES.get(fips.slice(0, 2))!;
export const isPostalCode = (code: string): boolean => [...POSTAL_CODES.values()].includes(code);

const stateLabels = ({ id, name }: UsPlace): string[] => [name, postalCodeOf(id)];

function countyLabels({ id, name }: UsPlace): string[] {
  const state = indexOf('states').byFips.get(labelKey(id.slice(0, 2)))!;
  return stateLabels(state).map((label) => `${name}${INDEPENDENT_CITY.test(id) ? ' city' : ''}, ${label}`);
}

const indexes: Partial<Record<UsLayer, Index>> = {};

function indexOf(layer: UsLayer): Index {
  if (indexes[layer]) return indexes[layer];
  const [all, labelsOf] = [usNames(layer), layer === 'states' ? stateLabels : countyLabels];
  indexes[layer] = {
    byFips: new Map(all.map((one) => [labelKey(one.id), one])),
    byLabel: unambiguous(all.flatMap((one) => labelsOf(one).map((label) => [labelKey(label), one] as const))),
  };
  return indexes[layer];
}

/** A county's code may be newer than the atlas. One that ends in 000 is its state's. */
export const isCountyCode = (code: string): boolean => /^\d{4,5}$/.test(code) && !code.endsWith('000');

function byFips(code: string): UsPlace | undefined {
  if (isCountyCode(code)) return indexOf('counties').byFips.get(labelKey(code));
  return /^\d\d?(000)?$/.test(code)
    ? indexOf('states').byFips.get(labelKey(code.replace(/000$/, '')))
    : undefined;
}

const byName = (name: string): UsPlace | undefined =>
  indexOf('states').byLabel.get(labelKey(name)) ??
  (name.includes(',') ? indexOf('counties').byLabel.get(labelKey(name.replace(COUNTY_WORD, ''))) : undefined);

/** A county's code leads, since many counties bear the name of a state. */
export const usPlaceOf = ({ code, name }: Named): UsPlace | undefined =>
  isCountyCode(code) ? byFips(code) : (byName(name) ?? (isPostalCode(code) ? byName(code) : byFips(code)));

/** Whether most of these places are US states or counties, by their names where they have any. */
export function areUsPlaces(places: Named[]): boolean {
  if (places.length < 2) return false;
  if (places.every(({ name }) => /^\d+$/.test(name))) {
    const found = places.flatMap(({ code }) => byFips(code) ?? []);
    const areEnough = found.length >= MIN_STATE_NUMBERS || found.some(({ id }) => id.length > 2);
    return areEnough && found.length >= MIN_SHARE_OF_NUMBERS * places.length;
  }
  const agreeing = places.filter((place) => {
    const found = usPlaceOf(place);
    return found && (byName(place.name) === found || labelKey(place.name).startsWith(labelKey(found.name)));
  });
  return agreeing.length > 1 && 3 * agreeing.length >= 2 * places.length;
}
