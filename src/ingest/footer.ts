import { isSumLabel } from '../vocabulary/labels.ts';
import { nextLine } from './bytes.ts';
import { isValue } from './column-readings.ts';
import { filledCount, type Heading } from './header.ts';
import { cellOf, parseRecords, type Syntax } from './records.ts';

export interface Footer {
  /** The footer starts here in the bytes that were searched. */
  start: number;
  notes: string[];
}

const NOTE =
  /^((data )?(sources?|notes?|footnotes?|citation|last updated|exported|generated|downloaded)( \w+)?:|copyright\b|©|\*+ |# |---+$|```)/i;
const WORDS_IN_A_SENTENCE = 9;
const QUOTE = 34;

type Verdict = 'row' | 'note' | 'unsure';

function noteOrData(cells: string[], { width, valued }: Heading, filledLabels: number[]): Verdict {
  const [first = ''] = cells;
  const values = cells.filter(isValue).length;
  if (filledCount(cells) === 0) return width === 1 ? 'unsure' : 'note';
  if (NOTE.test(first) && values <= 1) return 'note';
  if (width === 1) return 'row';
  if (isSumLabel(first) && (valued.includes(0) || filledLabels.some((column) => !cells[column])))
    return 'note';
  if (filledCount(cells) === 1 && first && values === 0) {
    return cells.length === 1 || valued.includes(0) || first.split(' ').length >= WORDS_IN_A_SENTENCE
      ? 'note'
      : 'unsure';
  }
  // A note may wrap just before a number.
  if (cells.length === 1) return 'unsure';
  return cells.length === width || values > 1 || isValue(first) ? 'row' : 'unsure';
}

/** Finds the notes below the data in a file's last lines. `rows` are some rows from the file's start. */
export function findFooter(tail: Buffer, syntax: Syntax, heading: Heading, rows: string[][]): Footer {
  const starts = [0];
  while (starts.at(-1)! < tail.length) starts.push(nextLine(tail, starts.at(-1)!));
  const filledLabels = [...Array(heading.columnCount).keys()].filter(
    (column) => !heading.valued.includes(column) && rows.filter((row) => !row[column]).length <= 1,
  );
  const hasOddQuotes = (line: number): boolean =>
    syntax.quotes &&
    tail.subarray(starts[line], starts[line + 1]).filter((byte) => byte === QUOTE).length % 2 === 1;
  const lines: string[] = [];
  const footer: Footer = { start: tail.length, notes: [] };
  for (let index = starts.length - 2; index >= 0; index--) {
    const end = starts[index + 1];
    // An odd quote ends a field that began on an earlier line. It is a note only if it is all of its record.
    const wraps = hasOddQuotes(index);
    if (wraps) {
      do index--;
      while (index >= 0 && !hasOddQuotes(index));
      if (index < 0 || tail[starts[index]!] !== QUOTE) break;
    }
    const { records } = parseRecords(tail.subarray(starts[index], end), syntax);
    const cells = records[0]?.map(cellOf) ?? [];
    const verdict = noteOrData(cells, heading, filledLabels);
    if (verdict === 'row' || (wraps && (records.length !== 1 || filledCount(cells) !== 1))) break;
    if (filledCount(cells) > 0)
      lines.push(
        cells
          .filter(Boolean)
          .join(' ')
          .replace(/\s*[\r\n]\s*/g, ' '),
      );
    if (verdict !== 'note') continue;
    footer.start = starts[index]!;
    footer.notes.push(...lines.splice(0));
  }
  return { start: footer.start, notes: footer.notes.reverse() };
}
