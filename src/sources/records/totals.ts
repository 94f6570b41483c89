// Sums over the keys of counted records.

import { UNKNOWN } from '../../mortality/observation.ts';
import { textsOf } from '../../table/read.ts';
import { findColumn, type OffsetColumn, type Table, type TextColumn } from '../../table/table.ts';
import { MISSED } from './span.ts';

/** The deaths with each code of a column. */
export function deathsBy(keys: Table, name: string): Float64Array {
  const [{ data, maxCode }, deaths] = [name, 'deaths'].map((one) => findColumn(keys, one)) as [
    OffsetColumn,
    OffsetColumn,
  ];
  const sums = new Float64Array(maxCode + 1);
  for (let row = 0; row < data.length; row++) sums[data[row]!]! += deaths.base + deaths.data[row]!;
  return sums;
}

/** A dictionary also has the labels of rows that were left out. */
export function labelsWithDeaths(keys: Table, name: string): string[] {
  const deaths = deathsBy(keys, name);
  return textsOf(findColumn(keys, name)!).filter((_, at) => deaths[at + 1]! > 0);
}

/** The years in which a place has no record though it has many in a usual year, as where its office has not reported. */
export function emptyPlaceYears(keys: Table, years: number[]): { code: string; year: number }[] {
  const [places, { data, base, maxCode }] = [
    findColumn(keys, 'country_code') as TextColumn,
    findColumn(keys, 'year') as OffsetColumn,
  ];
  const hasRecord = new Uint8Array((places.maxCode + 1) * (maxCode + 1));
  for (let row = 0; row < data.length; row++) hasRecord[places.data[row]! * (maxCode + 1) + data[row]!] = 1;
  const deaths = deathsBy(keys, 'country_code');
  return textsOf(places).flatMap((code, at) =>
    code !== UNKNOWN && deaths[at + 1]! > MISSED * years.length
      ? years
          .filter((year) => !hasRecord[(at + 1) * (maxCode + 1) + year - base])
          .map((year) => ({ code, year }))
      : [],
  );
}
