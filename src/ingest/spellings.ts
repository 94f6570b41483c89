import { textReader } from '../table/dictionary.ts';
import type { TextColumn } from '../table/table.ts';
import { nextTurn } from '../turns.ts';
import { chunksOf, type Reader } from './chunks.ts';
import type { ColumnReading } from './column-readings.ts';
import { type DecimalMark, readNumber } from './numbers.ts';
import type { Spellings } from './report.ts';
import type { Survey } from './survey.ts';

/** Past so many distinct numbers, the columns are measurements and not codes. */
const MAX_COMPARED = 200_000;
const TEXTS_PER_TURN = 5000;

/** `1,000` and `1000` are one spelling for this purpose: no code is written with thousands. */
const endingOf = (text: string, mark: DecimalMark): string =>
  (mark === 'point' ? /[.e].*/i : /[,e].*/i).exec(text)?.[0].toLowerCase() ?? '';

/**
 * Reads the file again, as far as it must, for a number that is written in two ways.
 * `suspects` gives the decimal mark of each column to search, by position. Few files have any.
 */
export async function findSpellings(
  survey: Survey,
  suspects: Map<number, DecimalMark>,
  decided: ColumnReading[],
  { workers, signal }: Reader,
): Promise<Map<number, Spellings>> {
  const found = new Map<number, Spellings>();
  if (suspects.size === 0) return found;
  const seen = new Map([...suspects.keys()].map((index) => [index, new Map<number, string>()]));
  const readings = decided.map((reading, index) => (suspects.has(index) ? 'text' : reading));
  let [compared, looked] = [0, 0];
  for await (const { columns } of chunksOf(survey, { workers, signal }, readings)) {
    for (const [index, written] of seen) {
      const mark = suspects.get(index)!;
      const { dictionary, maxCode } = columns[index]!.column as TextColumn;
      const textOf = textReader(dictionary);
      for (let code = 1; code <= maxCode; code++) {
        const text = textOf(code);
        if (++looked % TEXTS_PER_TURN === 0) await nextTurn(signal);
        const value = readNumber(text, mark);
        if (Number.isNaN(value) || survey.dialect.markers.includes(text)) continue;
        const earlier = written.get(value);
        if (earlier === undefined) {
          written.set(value, text);
          compared++;
        } else if (earlier !== text && endingOf(earlier, mark) !== endingOf(text, mark)) {
          found.set(index, [earlier, text].sort() as Spellings);
          seen.delete(index);
          break;
        }
      }
    }
    if (seen.size === 0 || compared > MAX_COMPARED) break;
  }
  return found;
}
