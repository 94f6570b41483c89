import type { DecimalMark } from './numbers.ts';

/**
 * Endings record how a column's numbers end. There is an entry for each number of digits before the mark and of
 * decimals that count, and its bit z is set if a cell has z zeros more: `410.10` sets bit 1 for three digits and one
 * decimal. Two spellings of one number fall in one entry. Each cell takes one step, and the endings of two chunks can
 * be merged.
 */
export type Endings = Record<string, number>;

const MAX_PLACES = 20;
const ENTRIES_PER_DECIMAL = MAX_PLACES + 1;
/** This bit is set for `12E3`, which is more often a code than a number. Programs write `1.2E+04`. */
const BARE_EXPONENT = MAX_PLACES + 1;

function digitsBeforeMark(value: number): number {
  let digits = 1;
  for (let next = 10; next <= Math.abs(value) && digits < MAX_PLACES; next *= 10) digits++;
  return digits;
}

export function endingsOf(cells: string[], values: Float64Array, mark: DecimalMark): Endings {
  const sign = mark === 'point' ? '.' : ',';
  const endings: Endings = {};
  for (let row = 0; row < cells.length; row++) {
    if (Number.isNaN(values[row])) continue;
    const cell = cells[row]!;
    const at = cell.indexOf(sign);
    let entry = digitsBeforeMark(values[row]!);
    let bit = at < 0 && cell.length > 2 && /\de\d/i.test(cell) ? BARE_EXPONENT : 0;
    if (at >= 0) {
      let end = cell.length;
      while (cell.charCodeAt(end - 1) === 48) end--;
      entry += ENTRIES_PER_DECIMAL * Math.min(end - at - 1, MAX_PLACES);
      bit = Math.min(cell.length - end, MAX_PLACES);
    }
    endings[entry] = (endings[entry] ?? 0) | (1 << bit);
  }
  return endings;
}

export function addEndings(whole: Endings, part: Endings): void {
  for (const entry in part) whole[entry] = (whole[entry] ?? 0) | part[entry]!;
}

/** A column with fixed decimals or the shortest spellings, as programs write them, cannot spell one number in two ways. */
export const maySpellTwice = (endings: Endings = {}): boolean =>
  Object.values(endings).some((bits) => (bits & (bits - 1)) !== 0);

/** Whether numbers would print otherwise than the cells. `1.0, 2.0` is how pandas writes whole numbers with gaps. */
export function losesZeros(endings: Endings = {}): boolean {
  const entries = Object.entries(endings);
  const wholeAsFloats = entries.every(
    ([entry, bits]) => Number(entry) < ENTRIES_PER_DECIMAL && bits === 0b10,
  );
  return !wholeAsFloats && entries.some(([, bits]) => bits > 1);
}
