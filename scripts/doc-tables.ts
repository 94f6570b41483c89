// The tables in the docs that are made from the code. Each stands between two comments that name it.
import { groups, max, range } from 'd3-array';
import { FLAGS, type Weight } from '../src/mortality/flags.ts';
import { METRICS } from '../src/mortality/metrics.ts';
import { ACROSS_ROLES, LABEL_ROLES, ROLE_NAMES } from '../src/sources/recipe/roles.ts';
import { READ_SETTINGS, type Setting, TABLE_SETTINGS } from '../src/sources/recipe/settings.ts';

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
  describes: 'How the deaths were arrived at',
};

const codes = (names: readonly string[]): string => names.map(code).join(', ');

function settingRow({ flag, argument, label, help, choices = {}, repeats }: Setting): string[] {
  // The page offers a few multiples, but the flag takes any number.
  const values = argument === 'number' ? [] : Object.keys(choices);
  const says = help === values.join(', ') ? label : help;
  return [
    code([`--${flag}`, argument?.toUpperCase(), repeats && '…'].filter(Boolean).join(' ')),
    says[0]!.toUpperCase() + says.slice(1),
    codes(values),
  ];
}

const settingsTable = (settings: object): string =>
  markdownTable(['Flag', 'Meaning', 'Values'], Object.values(settings).map(settingRow));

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
  readSettings: () => settingsTable(READ_SETTINGS),
  tableSettings: () => settingsTable(TABLE_SETTINGS),
  roles: () =>
    Object.entries({ column: ROLE_NAMES, across: ACROSS_ROLES, label: LABEL_ROLES })
      .map(([flag, roles]) => `- **Roles for ${code(`--${flag}`)}:** ${codes(roles)}.`)
      .join('\n'),
};

export const PAGES_WITH_TABLES = ['docs/files.md', 'docs/formats.md', 'docs/pages.md', 'docs/publishing.md'];

export const withTables = (markdown: string): string =>
  markdown.replace(
    /(<!-- npm run docs: (\w+) -->\n).*?(<!-- end -->)/gs,
    (_, start: string, name: string, end: string) => `${start}\n${TABLES[name]!()}\n\n${end}`,
  );
