import { basename } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { Fault } from '../errors.ts';
import { FORCED_TYPES, type ReadOptions } from '../ingest/options.ts';
import { SEPARATORS } from '../ingest/separators.ts';
import { type Mapping, STATED_MEASURES } from '../sources/mapping.ts';
import { ROLES } from '../sources/tidy/role-names.ts';
import { appendTo, wholeNumber } from './settings.ts';

/** Makes a parser for commander, which adds the flag's name to its message. */
export function wholeNumberFrom(min: number): (text: string) => number {
  return (text) => {
    const parsed = wholeNumber(min, 2 ** 31).safeParse(text);
    if (!parsed.success) throw new InvalidArgumentError(`It must be a whole number from ${min} up.`);
    return parsed.data;
  };
}

/** Reads flags of the form `NAME=VALUE` into an object. */
export function pairsOf(flag: string, texts: string[] = [], names: string[]): Record<string, string> {
  const pairs = texts.map((text) => /^([^=]*)=(.*)$/s.exec(text)?.slice(1) ?? ['']);
  if (pairs.some(([name]) => !names.includes(name!)))
    throw new Fault(
      'usage',
      `${flag} takes NAME=VALUE, where NAME is one of: ${names.join(', ') || 'none here'}.`,
    );
  return Object.fromEntries(pairs);
}

/** The last `=` divides the column from its type, since a column's name may hold one. */
function appendType(text: string, earlier: ReadOptions['types'] = []): ReadOptions['types'] {
  const [, column, name] = /^(.+)=(.*)$/s.exec(text) ?? [];
  const type = FORCED_TYPES.find((known) => known === name?.trim().toLowerCase());
  if (!column || !type)
    throw new InvalidArgumentError('It must be COLUMN=text, COLUMN=number or COLUMN=date.');
  return [...earlier, { column, type }];
}

/** Adds the flags that say how to read a file, and gives the function that reads them. */
export function useReadOptions(command: Command): () => ReadOptions {
  const separators = Object.keys(SEPARATORS);
  const byMark = (text: string): string => {
    const name = separators.includes(text)
      ? text
      : Object.entries(SEPARATORS).find(([, mark]) => mark === text.replace('\\t', '\t'))?.[0];
    if (!name) throw new InvalidArgumentError(`Allowed choices are ${separators.join(', ')}.`);
    return name;
  };
  command
    .optionsGroup('Reading files (each is worked out from the file when left out):')
    .option('--encoding <name>', 'such as utf-8 or windows-1251')
    .option('--separator <name>', separators.join(', '), byMark)
    .addOption(new Option('--decimal <mark>', 'settles numbers such as 1,234').choices(['point', 'comma']))
    .addOption(new Option('--date-order <order>', 'settles dates such as 01/02/2024').choices(['dmy', 'mdy']))
    .option('--header-line <line>', "the header's line, or 0 for none", wholeNumberFrom(0))
    .addOption(new Option('--header-rows <count>', 'how many rows the header has').choices(['1', '2']))
    .option('--member <name>', 'the sheet of a workbook, or the file in a zip')
    .addOption(new Option('--quotes <kind>', 'none reads quotes as plain text').choices(['double', 'none']))
    .option(
      '--missing <mark>',
      "one more mark of a missing number, such as '<5'; repeat it for more",
      appendTo,
    )
    .option('--type <column=type>', 'reads a column as text, number or date; repeat it for more', appendType)
    .addOption(
      new Option('--time-zone <rule>', 'moves times such as 09:00+07:00 to UTC, or keeps them').choices([
        'utc',
        'keep',
      ]),
    )
    .option('--strict', 'make a broken row an error');
  return () => {
    const { encoding, separator, decimal, dateOrder, headerLine, member, quotes, missing, strict } =
      command.opts();
    const { headerRows, type: types, timeZone } = command.opts();
    return {
      encoding,
      separator,
      decimal,
      dateOrder,
      headerLine,
      headerRows: headerRows && Number(headerRows),
      member,
      quotes,
      missing,
      strict,
      types,
      timeZone,
    };
  };
}

type Measures = Pick<Mapping, 'measure' | 'measures'>;

/** A file is known by its name, without its folder. */
function addMeasure(text: string, earlier: Measures = {}): Measures {
  const [, file, kind] = /^(?:(.+)=)?(.*)$/s.exec(text)!;
  const measure = STATED_MEASURES.find((known) => known === kind!.trim().toLowerCase());
  if (!measure)
    throw new InvalidArgumentError('It must be deaths, rate or population, alone or after FILE=.');
  return file
    ? { ...earlier, measures: { ...earlier.measures, [basename(file)]: measure } }
    : { ...earlier, measure };
}

export function useMapping(command: Command): () => Mapping {
  command
    .optionsGroup('Columns for the dashboard:')
    .option('--column <role=name>', `the column for a role: ${Object.keys(ROLES).join(', ')}`, appendTo)
    .option(
      '--measure <[file=]kind>',
      `what values are that a table does not name: ${STATED_MEASURES.join(', ')}; repeat it for each file`,
      addMeasure,
    )
    .option('--counts-in <number>', '1000 for counts in thousands', wholeNumberFrom(1))
    .addOption(
      new Option('--figures <kind>', "registered deaths, or a model's").choices(['counted', 'estimated']),
    )
    .addOption(
      new Option('--causes <kind>', 'complete if every death is under exactly one cause').choices([
        'complete',
        'partial',
      ]),
    )
    .option('--rate-per <people>', 'how many people the rates are for', wholeNumberFrom(1))
    .option('--plain', 'load the files as plain tables, for Explore only');
  return () => {
    const { column, ratePer, plain, measure, countsIn, figures, causes } = command.opts();
    const columns = column && pairsOf('--column', column, Object.keys(ROLES));
    return { columns, ratePer, plain, ...measure, countsIn, figures, causes };
  };
}
