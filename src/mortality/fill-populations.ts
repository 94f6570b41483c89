import { sum } from 'd3-array';
import { type AgeBand, OLDEST_AGES } from './age.ts';
import { FEW_DEATHS } from './flags.ts';

/** Single ages differ from their neighbours by a few per cent, so this much moves a total by a few in a thousand. */
const MAX_FILLED_SHARE = 0.1;

/**
 * Deaths and a rate do not tell the population of an age at which nobody died. It is then the mean of the nearest
 * known ages, and past the oldest known one it is nobody. Nothing is given where that would matter to the total.
 */
export function fillPopulations(bands: AgeBand[], deaths: number[], people: number[]): number[] | undefined {
  const isKnown = (count: number): boolean => !Number.isNaN(count);
  const perYear = (index: number): number => people[index]! / (bands[index]!.to - bands[index]!.from);
  const filled = people.map((count, index) => {
    if (isKnown(count)) return count;
    const { from, to } = bands[index]!;
    const before = people.findLastIndex((other, at) => at < index && isKnown(other));
    const after = people.findIndex((other, at) => at > index && isKnown(other));
    if (from >= OLDEST_AGES && after < 0 && deaths[index]! < FEW_DEATHS) return 0;
    const isBetween = deaths[index] === 0 && to - from <= 1 && before >= 0 && after >= 0;
    return isBetween ? ((to - from) * (perYear(before) + perYear(after))) / 2 : Number.NaN;
  });
  const total = sum(filled);
  return filled.every(isKnown) && total > 0 && total - sum(people) <= MAX_FILLED_SHARE * total
    ? filled
    : undefined;
}
