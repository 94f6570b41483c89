// Writes and reads the tables and sections of the benchmark's pages.

/** The first row is the header, and the first cell of a row is its name. */
export type Rows = string[][];

const MIN_WIDTH = 3;

/** The cells are padded as Biome pads them, so that the docs pass the lint as they are written. */
export function markdownTable(rows: Rows): string {
  const widths = rows[0]!.map((_, column) => Math.max(MIN_WIDTH, ...rows.map((row) => row[column]!.length)));
  return rows
    .toSpliced(
      1,
      0,
      widths.map((width) => '-'.repeat(width)),
    )
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column]!)).join(' | ')} |`)
    .join('\n');
}

export function tablesIn(markdown: string): Rows[] {
  const cellsOf = (line: string): string[] =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim());
  return markdown
    .split('\n\n')
    .filter((block) => block.startsWith('|'))
    .map((block) => block.trim().split('\n').toSpliced(1, 1).map(cellsOf));
}

/** The text under each heading of the second level. */
export function sectionsOf(page: string): Map<string, string> {
  const sections = page.split(/^## /m).slice(1);
  return new Map(
    sections.map((section) => {
      const [heading, ...lines] = section.split('\n');
      return [heading!, lines.join('\n').trim()];
    }),
  );
}

/** Replaces the text under one heading, or adds both at the end of the page. */
export function withSection(page: string, heading: string, text: string): string {
  const [introduction] = page.split(/^## /m);
  const sections = [...sectionsOf(page).set(heading, text)].map(([name, body]) => `## ${name}\n\n${body}`);
  return `${[introduction!.trim(), ...sections].join('\n\n')}\n`;
}
