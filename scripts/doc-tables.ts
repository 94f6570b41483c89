// The tables in the docs that are made from the code. Each stands between two comments that name it.

import { readdirSync, readFileSync } from 'node:fs';
import type { Option } from 'commander';
import { groups } from 'd3-array';
import { createProgram } from '../src/cli/program.ts';
import { AGGREGATES } from '../src/engine/aggregates.ts';
import { DERIVATIONS } from '../src/engine/derivations.ts';
import { FILTERS } from '../src/engine/filters.ts';
import { capitalized } from '../src/format.ts';
import { FLAGS, type Weight } from '../src/mortality/flags.ts';
import { METRICS } from '../src/mortality/metrics.ts';
import type { Field } from '../src/page/field.ts';
import { packagePath } from '../src/paths.ts';
import { addressesOf, SOURCES, sizeOf } from '../src/sources/downloads/index.ts';
import { ACROSS_ROLES, EVERY_ROLES, LABEL_ROLES, ROLE_NAMES } from '../src/sources/recipe/roles.ts';
import { datasetPaths } from '../src/web/openapi/datasets.ts';
import { FieldSchemas, valuesOf } from '../src/web/openapi/fields.ts';
import { FAILURE_REPLIES } from '../src/web/openapi/replies.ts';
import { markdownTable as paddedTable } from './bench/markdown.ts';
import { limitRows } from './doc-limits.ts';
import type { PageRun } from './doc-pages.ts';

const code = (text: string): string => `\`${text}\``;
const codes = (names: readonly string[]): string => names.map(code).join(', ');

const markdownTable = (heading: string[], rows: string[][]): string => paddedTable([heading, ...rows]);

const { commands } = createProgram();

/** Each flag once, with the commands that take it. */
const OPTIONS = groups(
  commands.flatMap((command) => command.options.map((option) => ({ option, command: command.name() }))),
  ({ option }) => option.flags + option.description,
).map(([, uses]) => ({ option: uses[0]!.option, takers: uses.map(({ command }) => command) }));

/** A setting's help ends with its variables. */
const VARIABLES = / \[([A-Z_, ]+)\]$/;

const flagCells = ({ flags, description, argChoices }: Option): string[] => [
  code(flags.replace(/<(.*)>/, (_, argument: string) => argument.toUpperCase())),
  [capitalized(description.replace(VARIABLES, '')), ...(argChoices ? [codes(argChoices)] : [])].join(': '),
];

function flagsUnder(heading: string): string {
  const chosen = OPTIONS.filter(({ option }) => option.helpGroupHeading?.startsWith(heading));
  const rows = chosen.map(({ option }) => flagCells(option));
  return `These go with ${codes(chosen[0]!.takers)}.\n\n${markdownTable(['Flag', 'Meaning'], rows)}`;
}

const WEIGHTS: Record<Weight, string> = {
  withholds: 'There is no value',
  unranks: 'The value is not ranked',
  cautions: 'The value may be off',
  explains: 'The value needs a word of explanation',
  unbounds: 'The value has no interval',
  describes: 'How the deaths were arrived at',
};

/** What each parameter takes. `null` stands for its field's options, which are the same in every data set. */
const TAKES: [names: RegExp, values: string | null][] = [
  [/^(standard|gender|joins|baseline|show|sort)$/, null],
  [/^(country_code|country\d|add|remove|reference)$/, 'A name or code of a place'],
  [/^add_largest$/, 'A region'],
  [/^(year\d?|(year|baseline)_(from|to))$/, 'A year'],
  [/^(from|to)$/, 'A date, month or year'],
  [/^age_group$/, 'Ages, such as `0-74` or `65+`'],
  [/^cause$/, 'A cause of death'],
  [/^level$/, 'A level of the hierarchy of causes'],
  [/^(group|reference_group)$/, 'A value of a column of groups'],
  [/^by$/, '`group`, `group2`, `group3`'],
  [/^metric$/, '[A metric](#metrics)'],
  [/^pool$/, '`3`, `5`'],
  [/^skip$/, 'Years, such as `1918,2020-2022`'],
  [/^skip_pandemic$/, '`1`'],
  [/^(horizon|top)$/, 'A whole number'],
];

function takes(name: string, field: Field<unknown>): string {
  const found = TAKES.find(([names]) => names.test(name));
  if (!found) throw new Error(`Say in TAKES what the parameter "${name}" takes.`);
  return (
    found[1] ??
    valuesOf(field)
      .map((value) => code(value) + (value === field.fallback ? ' (default)' : ''))
      .join(', ')
  );
}

/** The reference describes these once, for all figures. */
const SHARED_COLUMNS = /^(derived|warning|figure_kind|place_kind|flags|standard|reference)$/;

const ofDashboard = (runs: PageRun[]): PageRun[] => runs.filter(({ figures }) => figures.length > 0);

const operatorRows = (kind: string, operators: Record<string, { phrase: string }>): string[][] =>
  Object.entries(operators).map(([name, { phrase }]) => [kind, code(name), phrase]);

const TABLES: Record<string, (runs: PageRun[]) => string> = {
  commands: () =>
    markdownTable(
      ['Command', 'Does'],
      commands.map((command) => [
        code(`graunt ${command.name()} ${command.usage().replace('[options]', '').trim()}`.trim()),
        capitalized(command.description()),
      ]),
    ),
  settings: () =>
    markdownTable(
      ['Flag', 'Meaning', 'Variable', 'Commands'],
      OPTIONS.flatMap(({ option, takers }) => {
        const variables = VARIABLES.exec(option.description)?.[1]?.split(', ');
        return variables ? [[...flagCells(option), codes(variables), takers.join(', ')]] : [];
      }),
    ),
  readFlags: () => flagsUnder('Reading files'),
  tableFlags: () => flagsUnder('What the tables mean'),
  ownFlags: () =>
    markdownTable(
      ['Command', 'Flag', 'Meaning'],
      OPTIONS.filter(({ option }) => !option.helpGroupHeading && !VARIABLES.test(option.description)).map(
        ({ option, takers }) => [takers.join(', '), ...flagCells(option)],
      ),
    ),
  roles: () =>
    Object.entries({ column: ROLE_NAMES, across: ACROSS_ROLES, label: LABEL_ROLES, every: EVERY_ROLES })
      .map(([flag, roles]) => `- **Roles for ${code(`--${flag}`)}:** ${codes(roles)}.`)
      .join('\n'),
  routes: (runs) =>
    markdownTable(
      ['Page', 'Route', 'Parameters'],
      ofDashboard(runs).map(({ page, fields }) => [
        page.name,
        code(page.route),
        codes(Object.keys(fields).filter((name) => name !== 'group')),
      ]),
    ),
  parameters: (runs) => {
    const rows = ofDashboard(runs).flatMap(({ fields }) =>
      Object.entries(fields).map(([name, field]) => ({ name, values: takes(name, field) })),
    );
    return markdownTable(
      ['Parameter', 'Takes'],
      groups(rows, ({ values }) => values).map(([values, alike]) => [
        codes([...new Set(alike.map(({ name }) => name))]),
        values,
      ]),
    );
  },
  figures: (runs) =>
    markdownTable(
      ['Route', '`chart`', 'Example', 'Columns'],
      runs.flatMap(({ page, figures }) =>
        figures.map(({ id, title, columns }) => [
          code(page.route),
          code(id),
          title.split(':')[0]!,
          codes(columns.map(({ key }) => key).filter((key) => !SHARED_COLUMNS.test(key))),
        ]),
      ),
    ),
  metrics: () =>
    markdownTable(
      ['`metric`', 'Key in downloads', 'Is'],
      METRICS.map(({ name, key, summary }) => [code(name), code(key), summary]),
    ),
  flags: () =>
    groups(Object.entries(FLAGS), ([, { weight }]) => weight)
      .map(([weight, flags]) => `- **${WEIGHTS[weight]}:** ${codes(flags.map(([name]) => name))}.`)
      .join('\n'),
  exploreParameters: (runs) =>
    markdownTable(
      ['Parameter', 'Its field in the form'],
      Object.entries(runs.find(({ page }) => page.route === '/explore')!.fields)
        .filter(([name]) => !/^[a-z]+2/.test(name))
        .map(([name, { label }]) => [code(name), label]),
    ),
  operators: () =>
    markdownTable(
      ['Kind', 'Operator', 'In the form'],
      [
        ...operatorRows('Filter', FILTERS),
        ...operatorRows('Aggregate', AGGREGATES),
        ...operatorRows('New column', DERIVATIONS),
      ],
    ),
  reports: () =>
    markdownTable(
      ['Report', 'Gives', 'Usual files', 'Parameters'],
      readdirSync(packagePath('reports')).map((file) => {
        const {
          description,
          inputs,
          parameters = {},
        } = JSON.parse(readFileSync(packagePath(`reports/${file}`), 'utf8'));
        const files = Object.values<{ file?: string }>(inputs).flatMap((input) => input.file ?? []);
        return [code(file.replace('.json', '')), description, codes(files), codes(Object.keys(parameters))];
      }),
    ),
  requests: () =>
    markdownTable(
      ['Request', 'Purpose', 'Admin only'],
      Object.entries(datasetPaths(new FieldSchemas(), false)).flatMap(([path, { parameters, ...methods }]) =>
        Object.entries(methods as Record<string, { summary: string; security?: object }>).map(
          ([method, { summary, security }]) => [
            code(`${method.toUpperCase()} ${path}`),
            summary,
            security ? 'yes' : '',
          ],
        ),
      ),
    ),
  statuses: () =>
    markdownTable(
      ['Status', 'Meaning'],
      Object.entries(FAILURE_REPLIES).map(([status, { description }]) => [status, description]),
    ),
  limits: () => markdownTable(['What', 'At most'], limitRows()),
  sources: () =>
    markdownTable(
      ['Source', 'Holds', 'Size', 'Credit', 'Terms'],
      SOURCES.map((source) => [
        code(source.id),
        source.covers,
        sizeOf(source),
        source.citation,
        source.licence,
      ]),
    ),
  addresses: () =>
    SOURCES.flatMap((source) =>
      addressesOf(source).map((address) => `- ${code(source.id)}: ${code(address)}`),
    ).join('\n'),
};

export const PAGES_WITH_TABLES = ['data/README.md', 'docs/reference.md'];

const GENERATED = /(<!-- npm run docs: (\w+) -->\n).*?(<!-- end -->)/gs;

export const withTables = (markdown: string, runs: PageRun[]): string =>
  markdown.replace(
    GENERATED,
    (_, start: string, name: string, end: string) => `${start}\n${TABLES[name]!(runs)}\n\n${end}`,
  );
