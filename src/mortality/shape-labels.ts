// How a place's name or code finds a shape. Nothing is matched by likeness.

import { rollup } from 'd3-array';

/** Case, accents, spaces and punctuation do not count, nor do the zeros before a number. */
export const labelKey = (label: string): string =>
  label
    .toLowerCase()
    .normalize('NFKD')
    // Other scripts write their vowels as marks.
    .replace(/(?<=[\p{sc=Latin}\p{sc=Greek}])\p{M}+|[^\p{L}\p{M}\p{N}]/gu, '')
    .replace(/^0+(?=\d+$)/, '');

/** Drops the pairs whose first part stands with several second ones, since any choice among them would be a guess. */
export function unambiguous<K, V>(pairs: (readonly [K, V])[]): Map<K, V> {
  const all = rollup(
    pairs,
    (own) => new Set(own.map(([, value]) => value)),
    ([key]) => key,
  );
  return new Map([...all].flatMap(([key, values]) => (values.size === 1 ? [[key, [...values][0]!]] : [])));
}

/** Gives each place's shape by its code. Two places that find one shape both go without. */
export function shapesByCode<P extends { code: string }, Id>(
  places: P[],
  find: (place: P) => Id | undefined,
): Map<string, Id> {
  const found = places.flatMap((place) => {
    const id = find(place);
    return id === undefined ? [] : [[id, place.code] as const];
  });
  return new Map([...unambiguous(found)].map(([id, code]) => [code, id]));
}
