import { group } from 'd3-array';
import { quoted } from '../../format.ts';
import { countryCodeOf, countryNameOf, fromAlpha2, isCountryCode } from '../../mortality/countries.ts';
import { isGroupName } from '../../mortality/place-names.ts';
import { isPostalCode } from '../../mortality/us-places.ts';
import { rankOf } from '../../table/dictionary.ts';
import { cellReader, textsOf } from '../../table/read.ts';
import { type Column, findColumn, type Table, type TextColumn } from '../../table/table.ts';
import type { ImportState } from '../import-state.ts';
import type { Extract, PlaceColumns } from '../layout.ts';
import type { CheckedRows } from './checked-rows.ts';
import { spreadPlaces } from './columns.ts';

type Place = { code: string; name: string };

const MAX_CAVEATS = 8;

interface PlaceClues {
  /** Whether a name may be taken for a country's. */
  mayBeCountry(name: string): boolean;
  /** Whether the layout has said that this code is a group's or a part's. */
  isOtherKind(code: string): boolean;
  /** Whether a header says that the codes are countries'. `CA` is also California, and `CAN` Canterbury. */
  countryCodes: boolean;
}

/** A country gets its ISO code. Any other place keeps the file's code, or else its name as its code. */
function placeOf(name: string | null, code: string | null, clues: PlaceClues): Place | undefined {
  const { mayBeCountry, isOtherKind, countryCodes } = clues;
  const label = name ?? code;
  if (label === null) return undefined;
  if (code !== null && !isCountryCode(code) && isOtherKind(code)) return { code, name: label };
  if (code !== null && isCountryCode(code)) {
    const vouched = name === null || countryCodes || (mayBeCountry(name) && countryCodeOf(name) === code);
    return vouched ? { code, name: name ?? countryNameOf(code)! } : placeOf(name, null, clues);
  }
  const byCode = isCountryCode(label) ? label : countryCodes ? fromAlpha2(label) : undefined;
  if (byCode) return { code: byCode, name: countryNameOf(byCode)! };
  return { code: (mayBeCountry(label) ? countryCodeOf(label) : undefined) ?? code ?? label, name: label };
}

/** A country may change its name, but two regions under their country's code are not one place. */
function noteSharedCode({ code, name }: Place, { placeNames, caveats }: ImportState): void {
  const first = placeNames.get(code) ?? name;
  placeNames.set(code, first);
  if (
    first !== name &&
    [first, name].some((one) => countryCodeOf(one) !== code) &&
    caveats.size < MAX_CAVEATS
  )
    caveats.set(
      code,
      `The file gives the code ${code} to both ${quoted(first)} and ${quoted(name)}, so they are shown as one place.`,
    );
}

/** Micronesia is the region beside the country's fuller name, or beside the other regions of the Pacific. */
function hasMicronesiaRegion(names: TextColumn, { placeNames }: ImportState): boolean {
  return (
    placeNames.has('Micronesia') ||
    textsOf(names).some(
      (name) =>
        /^(Melanesia|Polynesia)$/.test(name) || (name !== 'Micronesia' && countryCodeOf(name) === 'FSM'),
    )
  );
}

/** Notes as parts the places that the file lists below countries, but not the totals that it lists with them. */
function notePart({ code, name }: Place, numbered: boolean, { facts, amongStates }: ImportState): void {
  const namesake = countryCodeOf(name);
  const mayBeWhole = !numbered && namesake !== undefined && (namesake === 'USA' || !amongStates);
  if (isCountryCode(code) || mayBeWhole || isGroupName(name)) return;
  facts.placeKinds ??= {};
  if (!Object.hasOwn(facts.placeKinds, code)) facts.placeKinds[code] = 'part';
}

/** `GA` is Georgia and not Gabon, where every code is a US state's and some are no country's. */
function arePostalCodes(names: TextColumn): boolean {
  const codes = textsOf(names).filter((code) => code !== 'US');
  return codes.every(isPostalCode) && codes.some((code) => !fromAlpha2(code));
}

export function placeColumns(rows: CheckedRows, extract: Extract, state: ImportState): PlaceColumns {
  const names = rows.texts(extract.name ?? extract.code!);
  const codes = extract.code && extract.name ? rows.texts(extract.code) : undefined;
  const ofStates = /^(state|province|county|district|city|municipality)/i.test(names.name);
  const clues: PlaceClues = {
    mayBeCountry: (name) =>
      !extract.subnational &&
      !ofStates &&
      !(name === 'Georgia' && state.amongStates && extract.subnational === undefined) &&
      !(name === 'Micronesia' && hasMicronesiaRegion(names, state)),
    isOtherKind: (code) =>
      code.startsWith('M49_') || ['group', 'part'].includes(state.facts.placeKinds?.[code] ?? ''),
    countryCodes:
      /country|nation|entity|iso|geo|alpha/i.test(`${names.name} ${codes?.name}`) && !arePostalCodes(names),
  };

  const [nameAt, codeAt] = [cellReader(names), codes && cellReader(codes)];
  const places: (Place | undefined)[] = [];
  const indexOfPair = new Map<number, number>();
  const indexes = new Uint32Array(rows.count);
  for (let row = 0, last = -1, index = 0; row < rows.count; row++) {
    const pair = (codes?.data[row] ?? 0) * (names.maxCode + 1) + names.data[row]!;
    if (pair !== last) {
      if (!indexOfPair.has(pair))
        indexOfPair.set(
          pair,
          places.push(
            placeOf(nameAt(row) as string | null, (codeAt?.(row) ?? null) as string | null, clues),
          ) - 1,
        );
      [last, index] = [pair, indexOfPair.get(pair)!];
    }
    indexes[row] = index;
  }
  for (const place of places.filter((one) => one !== undefined)) {
    noteSharedCode(place, state);
    if (extract.subnational || ofStates) notePart(place, extract.subnational === true, state);
  }
  const columns = spreadPlaces(names.name, indexes, places);
  const { missing, data } = columns.country_code;
  if (missing > 0) rows.refuse(names, data.indexOf(0), 'a place');
  return columns;
}

const US_STATES = ['Alabama', 'California', 'Florida', 'Texas'];

export const hasUsStates = (column: Column): boolean =>
  column.encoding === 'dictionary' &&
  US_STATES.some((state) => Number.isInteger(rankOf(column.dictionary, state)));

/** Lists the places of some rows by their year, after any that are `known` already. */
export function placesByYear(
  table: Table,
  rows: number[],
  known: Record<number, string[]> = {},
): Record<number, string[]> {
  const [yearAt, placeAt] = ['year', 'country_code'].map((name) => cellReader(findColumn(table, name)!));
  const found = { ...known };
  for (const [year, own] of group(rows, (row) => yearAt!(row) as number))
    found[year] = [...new Set([...(known[year] ?? []), ...own.map((row) => placeAt!(row) as string)])];
  return found;
}
