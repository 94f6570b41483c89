import type { Result } from '../engine/engine.ts';
import type { ColumnInfo } from '../table/table.ts';

const YEAR_WORDS = /(?<!\bper )\byear\b/;
/** A column with such a name holds years only if its values look like years. */
const TIME_WORDS =
  /\b(years|yr|yyyy|fy|time|timeperiod|period[eo]?|date|cohort|annee|an|ann?o|jahr|jaar|ar|rok|vuosi|tahun)\b|^год$|^年[份度]?$|^연도$/;
const CODE_OR_AMOUNT_WORDS =
  /\b(id|code|zip|postcode|count|number|n|total|sum|deaths|cases|population|value)\b/;
const MIN_RUN = 4;

/** Turns a name such as `refYear`, `TIME_PERIOD` or `Année` into plain lower-case words. */
export const wordsOf = (name: string): string =>
  name
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .replace(/\P{L}+/gu, ' ')
    .trim()
    .toLowerCase();

/** A column's distinct values in order, or none if any is not a whole number in the range. */
function wholeNumbers({ rows }: Result, position: number, low: number, high: number): number[] {
  const values = new Set<number>();
  for (const row of rows) {
    const cell = row[position] as number | null;
    if (cell === null) continue;
    if (!Number.isInteger(cell) || cell < low || cell > high) return [];
    values.add(cell);
  }
  return [...values].sort((a, b) => a - b);
}

/** Whether a column's name, borne out by its values where the name is vague, says that it holds years. */
export function namedAsYears(result: Result, position: number): boolean {
  const { name, type }: ColumnInfo = result.columns[position]!;
  if (type !== 'number') return false;
  const words = wordsOf(name);
  if (YEAR_WORDS.test(words)) return true;
  return TIME_WORDS.test(words) && wholeNumbers(result, position, 1500, 2200).length > 0;
}

/** Years are known by their column's name, or under any name by a nearly unbroken run, or one of every fifth or tenth year. */
export function holdsYears(result: Result, position: number): boolean {
  const { name, type } = result.columns[position]!;
  if (type !== 'number') return false;
  if (namedAsYears(result, position)) return true;
  const years = wholeNumbers(result, position, 1750, 2150);
  if (years.length < MIN_RUN || CODE_OR_AMOUNT_WORDS.test(wordsOf(name))) return false;
  const steps = years.slice(1).map((year, index) => year - years[index]!);
  return [1, 5, 10].some((even) => steps.filter((step) => step === even).length >= 0.75 * steps.length);
}
