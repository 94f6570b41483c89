import { Command } from 'commander';
import { useMapping } from '../../src/cli/reading-flags.ts';

/** Splits flags at their dashes, so that a value may hold spaces without quotes. */
export const argumentsOf = (text) =>
  text
    .split(/ (?=--)/)
    .flatMap((flag) => flag.split(/(?<=^\S+) /))
    .filter(Boolean);

/** The mapping that some flags give. */
export function flags(text) {
  const command = new Command().exitOverride().configureOutput({ writeErr() {} });
  const mapping = useMapping(command);
  command.parse(argumentsOf(text), { from: 'user' });
  return mapping();
}
