import { nextLine, skipLines } from './bytes.ts';
import { isValue } from './column-readings.ts';
import { filledCount, findHeading, type Heading } from './header.ts';
import type { ReadOptions } from './options.ts';
import { cellOf, parseRecords, type Syntax } from './records.ts';
import { SEPARATORS } from './separators.ts';

/** The start of a file, cut with one separator. */
export interface SampleRecords extends Syntax {
  records: string[][];
  lines: number[];
  heading: Heading;
}

/** This character is never in a line of text, so the line stays one field. */
const NO_SEPARATOR = '\x1f';
const MAX_STRAY_QUOTES = 5;

function splitSample(
  sample: Buffer,
  separator: string,
  { quotes: style, headerLine }: ReadOptions,
): SampleRecords {
  const syntax = { separator, quotes: style !== 'none' };
  const [records, lines]: [string[][], number[]] = [[], []];
  const lastLine = sample
    .subarray(-2000)
    .toString()
    .trimEnd()
    .split(/[\r\n]/)
    .at(-1)!;
  let [rest, line] = [sample, 0];
  for (let tries = 0; rest.length > 0 && tries <= MAX_STRAY_QUOTES; tries++) {
    const parsed = parseRecords(rest, syntax, lastLine.split(separator).length);
    parsed.records.forEach((record, index) => {
      records.push(record.map(cellOf));
      lines.push(line + parsed.lines[index]!);
    });
    line += parsed.lines.at(-1)!;
    if (!parsed.stop) break;
    rest = rest.subarray(nextLine(rest, skipLines(rest, parsed.lines.at(-1)!)));
    line++;
  }
  const told = headerLine === undefined ? undefined : lines.indexOf(headerLine - 1);
  return { ...syntax, records, lines: [...lines, line], heading: findHeading(records, told) };
}

function wholeRows({ records, heading }: SampleRecords): string[][] {
  return records
    .slice(heading.firstRow)
    .filter((record) => record.length === heading.width && filledCount(record) > 0);
}

/** Counts the lines that a separator explains. A row counts for less when another separator is left in its cells. */
function score(candidate: SampleRecords): number {
  const { records, heading, separator } = candidate;
  const rows = wholeRows(candidate);
  const lineCount = records.filter((record) => filledCount(record) > 0).length;
  const opensFile = heading.header === records.findIndex((record) => filledCount(record) > 0);
  const plausible = separator.startsWith(' ')
    ? rows.length >= lineCount / 3 &&
      (heading.valued.length > 0 || separator === '  ') &&
      (heading.header !== undefined || heading.width > 2)
    : opensFile || rows.length + 1 >= lineCount / 2 || (rows.length >= 2 && heading.valued.length > 0);
  if (heading.width < 2 || !plausible) return 0;
  const untidy = (record: string[]): boolean => record.some((cell) => /[\t;|,]/.test(cell) && !isValue(cell));
  const all = heading.header === undefined ? rows : [records[heading.header]!, ...rows];
  return all.length - all.filter(untidy).length / 2;
}

function looksLikeTable(candidate: SampleRecords): boolean {
  const lines = candidate.records.filter((record) => filledCount(record) > 0);
  return (
    candidate.heading.header !== undefined &&
    wholeRows(candidate).length + 1 >= lines.length / 2 &&
    (candidate.separator !== ',' || candidate.heading.valued.length > 0)
  );
}

/** Of separators that do equally well, the one that is rarer in text wins. */
export function sampleRecords(sample: Buffer, options: ReadOptions, declared?: string): SampleRecords {
  const told = declared ?? (options.separator && SEPARATORS[options.separator]);
  const candidates = (told ? [told] : Object.values(SEPARATORS)).flatMap((one) =>
    one === ' ' ? ['  ', ' '] : [one],
  );
  const scored: { one: SampleRecords; score: number }[] = [];
  for (const separator of candidates.filter((one) => told || sample.includes(one))) {
    // Nearly every file has spaces, and few are cut by them.
    if (
      separator.startsWith(' ') &&
      !told &&
      scored.some(({ one, score }) => score > 0 && looksLikeTable(one))
    )
      break;
    const one = splitSample(sample, separator, options);
    scored.push({ one, score: score(one) });
  }
  const [best] = scored.sort((a, b) => b.score - a.score);
  if (told) return best!.one;
  const single = (): SampleRecords => splitSample(sample, NO_SEPARATOR, options);
  if (!best?.score) return single();
  // One column of numbers such as 1,5 splits neatly at its commas, but leaves its name with no place.
  const { header, firstRow } = best.one.heading;
  const oneColumn =
    header === undefined &&
    firstRow > 0 &&
    wholeRows(best.one).every((row) => isValue(row.join(best.one.separator)));
  return oneColumn ? single() : best.one;
}
