// What a suite reports, and how it stands in docs/benchmarks.md.
import { markdownTable, type Rows, tablesIn } from './markdown.ts';

export interface Results {
  about: string;
  tables: Rows[];
  /** How long the suite took, and how much time the host withheld. */
  conditions: string;
}

export interface Miss {
  /** The name of the row, after that of its table where another table has such a row too. */
  work: string;
  target: string;
}

const MISSED = ', **missed**';

export const verdict = (target: string, met: boolean): string => target + (met ? ', met' : MISSED);

/** The tables of the one suite that this process runs. */
export const recordedTables: Rows[] = [];

/** It prints the table too, so that a suite which fails later has still shown these figures. */
export function recordTable(rows: Rows): void {
  recordedTables.push(rows);
  console.log(`${markdownTable(rows)}\n`);
}

export const sectionText = ({ about, tables, conditions }: Results, origin: string): string =>
  [about, ...tables.map(markdownTable), `${origin} ${conditions}`].join('\n\n');

/** A cell may hold several verdicts, with semicolons between them. */
export function missesIn(section: string): Miss[] {
  const tables = tablesIn(section);
  const isRepeated = (name: string): boolean => tables.flat().filter((row) => row[0] === name).length > 1;
  return tables.flatMap(([header, ...rows]) =>
    rows.flatMap(([name, ...cells]) =>
      cells
        .flatMap((cell) => cell.split('; '))
        .filter((text) => text.endsWith(MISSED))
        .map((text) => ({
          work: isRepeated(name!) ? `${header![0]}: ${name}` : name!,
          target: text.slice(0, -MISSED.length),
        })),
    ),
  );
}
