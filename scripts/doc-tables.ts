// The tables in the docs that are made from the code. Each stands between two comments that name it.
import { groups, max, range } from 'd3-array';
import { FLAGS, type Weight } from '../src/mortality/flags.ts';
import { METRICS } from '../src/mortality/metrics.ts';

const code = (text: string): string => `\`${text}\``;

function markdownTable(heading: string[], rows: string[][]): string {
  const widths = range(heading.length).map((at) => max([heading, ...rows], (row) => row[at]!.length)!);
  return [heading, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, at) => cell.padEnd(widths[at]!)).join(' | ')} |`)
    .join('\n');
}

const WEIGHTS: Record<Weight, string> = {
  withholds: 'There is no value',
  unranks: 'The value is not ranked',
  cautions: 'The value may be off',
  explains: 'The value needs a word of explanation',
  unbounds: 'The value has no interval',
  describes: 'How the deaths were added up',
};

const TABLES: Record<string, () => string> = {
  metrics: () =>
    markdownTable(
      ['`metric`', 'Key in downloads', 'Is'],
      METRICS.map(({ name, key, summary }) => [code(name), code(key), summary]),
    ),
  flags: () =>
    groups(Object.entries(FLAGS), ([, { weight }]) => weight)
      .map(([weight, flags]) => `- **${WEIGHTS[weight]}:** ${flags.map(([name]) => code(name)).join(', ')}.`)
      .join('\n'),
};

export const PAGES_WITH_TABLES = ['docs/pages.md', 'docs/publishing.md'];

export const withTables = (markdown: string): string =>
  markdown.replace(
    /(<!-- npm run docs: (\w+) -->\n).*?(<!-- end -->)/gs,
    (_, start: string, name: string, end: string) => `${start}\n${TABLES[name]!()}\n\n${end}`,
  );
