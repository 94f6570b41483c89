import { basename } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { GivenMapping } from '../datasets/inputs.ts';
import { Fault } from '../errors.ts';
import type { ReadOptions } from '../ingest/options.ts';
import { type Mapping, mappingSchema } from '../sources/recipe/mapping.ts';
import { READ_SETTINGS, type Setting, TABLE_SETTINGS } from '../sources/recipe/settings.ts';
import { wholeNumber } from './settings.ts';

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

function optionOf({ flag, argument, help, choices, repeats, parse, expected }: Setting): Option {
  const values =
    choices && !help.includes(Object.keys(choices)[0]!) && !argument?.startsWith('number')
      ? `: ${Object.keys(choices).join(', ')}`
      : '';
  const option = new Option(
    `--${flag}${argument ? ` <${argument}>` : ''}`,
    `${help}${values}${repeats ? '; repeat it for more' : ''}`,
  );
  if (!argument) return option;
  return option.argParser((text, earlier) => {
    const value = parse(text, earlier);
    if (value === undefined) throw new InvalidArgumentError(`It must be ${expected}.`);
    return value;
  });
}

/** Adds a flag for each of some settings, and gives the function that reads them. */
function useTable<T>(command: Command, heading: string, settings: object): () => T {
  command.optionsGroup(heading);
  const options = Object.entries(settings).map(([key, one]) => [key, optionOf(one)] as const);
  for (const [, option] of options) command.addOption(option);
  return () =>
    Object.fromEntries(
      options.map(([key, option]) => [key, command.getOptionValue(option.attributeName())]),
    ) as T;
}

export const useReadOptions = (command: Command): (() => ReadOptions) =>
  useTable(command, 'Reading files (each is worked out from the file when left out):', READ_SETTINGS);

type Measures = Pick<Mapping, 'measure' | 'measures'>;

/** On the command line a measure may be for one file, which is known by its name without its folder. */
const MEASURES: Setting<Measures> = {
  ...TABLE_SETTINGS.measure,
  schema: mappingSchema,
  repeats: true,
  expected: `${TABLE_SETTINGS.measure.expected}, alone or after FILE=`,
  parse(text, earlier = {}) {
    const [, file, kind] = /^(?:(.+)=)?(.*)$/s.exec(text)!;
    const measure = TABLE_SETTINGS.measure.parse(kind!);
    return (
      measure &&
      (file
        ? { ...earlier, measures: { ...earlier.measures, [basename(file)]: measure } }
        : { ...earlier, measure })
    );
  },
};

export function useMapping(command: Command): () => GivenMapping {
  const read = useTable<Omit<Mapping, 'measure'> & { measure?: Measures }>(command, 'What the tables mean:', {
    ...TABLE_SETTINGS,
    measure: MEASURES,
  });
  // It is no setting of the form, where a path would reach the server's own files.
  command.option('--boundaries <file>', 'the GeoJSON or TopoJSON to map the places on');
  return () => {
    const { measure, ...others } = read();
    return { ...others, ...measure, boundaries: command.getOptionValue('boundaries') };
  };
}
