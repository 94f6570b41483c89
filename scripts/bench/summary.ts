// The parts of docs/performance.md that are made from the tables of docs/benchmarks.md.
import { groups } from 'd3-array';
import { causeOf } from './causes.ts';
import { sectionsOf, tablesIn } from './markdown.ts';
import { missesIn } from './results.ts';

type Sections = Map<string, string>;

export const NO_FIGURE = '(not measured)';

function headlines(sections: Sections): string {
  /** The median in a cell of the suite's first table. */
  const figure = (suite: string, name: string, column: string): string => {
    const [header = [], ...rows] = tablesIn(sections.get(suite) ?? '')[0] ?? [];
    return rows.find((row) => row[0] === name)?.[header.indexOf(column)]?.split(' ')[0] ?? NO_FIGURE;
  };
  const page = (name: string): string =>
    `- ${name} takes ${figure('pages', name, 'Graunt ms')} ms uncached, ${figure('pages', name, 'Ratio')} times less than in Flask, pandas and Matplotlib.`;
  const cached = (column: string): string => figure('cached', 'One Country', column);
  const gigabyte = (column: string): string => figure('load', 'The same, ten times over', column);
  const records = (column: string): string => figure('records', '10,000,000', column);
  return [
    '### Pages\n',
    ...['One Country', 'All Countries', 'Compare'].map(page),
    `- The cache serves ${cached('Graunt pages/s')} pages a second, ${cached('Ratio')} of the rate of bare Express.`,
    '\n### Loading\n',
    `- A CSV of 1 GB loads in ${gigabyte('Graunt s')} s, ${gigabyte('Graunt ÷ DuckDB')} of DuckDB's time.`,
    `- Ten million death records reach their first chart in ${records('First chart s')} s, ${records('Ratio')} of DuckDB's time to group them.`,
    '\n### Queries\n',
    `- Five queries on ten million rows take ${figure('queries', 'Geometric mean', 'Graunt ÷ DuckDB')} of DuckDB's time, as a geometric mean.`,
  ].join('\n');
}

/** The misses of a suite that have one cause share a line. */
function missedTargets(sections: Sections): string {
  const lines = [...sections].flatMap(([suite, section]) =>
    groups(missesIn(section), ({ work }) => causeOf(suite, work)).map(([cause, misses]) => {
      const list = misses.map(({ work, target }) => `${work} (${target})`).join('; ');
      return `- [\`${suite}\`](benchmarks.md#${suite}): ${list}. ${cause}`;
    }),
  );
  return lines.join('\n') || 'No target is missed.';
}

const PARTS: Record<string, (sections: Sections) => string> = { headlines, missedTargets };

/** Each part stands between two comments, of which the first names it. */
export const withSummary = (performance: string, benchmarks: string): string =>
  performance.replace(
    /(<!-- npm run bench: (\w+) -->).*?(<!-- end -->)/gs,
    (_, start: string, name: string, end: string) =>
      [start, PARTS[name]!(sectionsOf(benchmarks)), end].join('\n\n'),
  );
