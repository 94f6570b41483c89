import { CommanderError } from 'commander';
import { Fault } from '../errors.ts';
import { createProgram } from './program.ts';
import { say } from './say.ts';

const BAD_DATA = 1;
const BAD_USAGE = 2;

function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  else if (error instanceof Fault) {
    say(`graunt: ${error.withDetail}`);
    process.exitCode = error.kind === 'usage' ? BAD_USAGE : BAD_DATA;
  } else throw error;
}

createProgram().parseAsync().catch(reportFailure);
