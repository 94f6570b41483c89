import { FLAGS, type Flagged } from './flags.ts';

interface Rankable extends Flagged {
  value: number | null;
}

export interface Ranking<V> {
  /** Highest first. */
  ranked: V[];
  /** The values that a flag keeps out, highest first. Missing ones are in neither list. */
  unranked: V[];
  /** The highest value has position 1. Equal values share a position. */
  positions: Map<V, number>;
}

/** Whether a flag keeps a value out of rankings, where it would often be the highest or lowest by accident. */
export const isUnranked = ({ flags }: Flagged): boolean =>
  flags.some(({ code }) => FLAGS[code].weight === 'unranks');

/** Whether a ranking, a change or a sentence may rest on a value. */
export const isSound = (one: Rankable): boolean => one.value !== null && !isUnranked(one);

/** Missing values come last, and equal ones keep their order. */
export const highestFirst = <V extends Pick<Rankable, 'value'>>(values: V[]): V[] =>
  values.toSorted((a, b) => (b.value ?? -Number.MAX_VALUE) - (a.value ?? -Number.MAX_VALUE));

export function rank<V extends Rankable>(values: V[]): Ranking<V> {
  const known = highestFirst(values.filter(({ value }) => value !== null));
  const ranked = known.filter(isSound);
  const positions = new Map<V, number>();
  for (const [index, one] of ranked.entries()) {
    const above = ranked[index - 1];
    positions.set(one, above?.value === one.value ? positions.get(above)! : index + 1);
  }
  return { ranked, unranked: known.filter(isUnranked), positions };
}
