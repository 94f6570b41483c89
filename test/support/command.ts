import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Command } from 'commander';
import { onTestFinished, vi } from 'vitest';
import * as pools from '../../src/pool/pool.ts';
import { testPool } from './pool.ts';
import { enterSurroundings } from './surroundings.ts';

let runs = 0;

/** Runs the command's entry anew. It exports nothing, so its end is known from the promise that it handles. */
async function runMain() {
  const parse = vi.spyOn(Command.prototype, 'parseAsync');
  await import(/* @vite-ignore */ `../../src/cli/main.ts?run=${runs++}`);
  await Promise.allSettled([parse.mock.results[0].value]);
  parse.mockRestore();
}

/**
 * Runs a command in this process, on workers that are already warm. Only one can run at a time.
 * A test of signals, standard input, fonts or a running server needs the child process that `graunt` starts.
 */
export async function runCommand(args, options) {
  const [pool, stdout, said] = [testPool(), new PassThrough(), []];
  const printed = text(stdout);
  const ownArgs = process.argv;
  process.argv = [process.execPath, 'graunt', ...args];
  const leave = enterSurroundings(options);
  const spies = [
    vi.spyOn(pools, 'withPool').mockImplementation((_, use) => use(pool)),
    vi.spyOn(process, 'stdout', 'get').mockReturnValue(stdout),
    vi.spyOn(process.stderr, 'write').mockImplementation((words) => said.push(words)),
    vi.spyOn(console, 'log').mockImplementation((line) => stdout.write(`${line}\n`)),
    vi.spyOn(console, 'error').mockImplementation((line) => said.push(`${line}\n`)),
  ];
  function restore() {
    for (const spy of spies.splice(0)) spy.mockRestore();
    leave();
    process.argv = ownArgs;
    process.exitCode = undefined;
  }
  // A command that hangs must not keep the next test in its surroundings.
  onTestFinished(restore);
  await runMain();
  const code = process.exitCode ?? 0;
  restore();
  stdout.end();
  return { code, stdout: await printed, stderr: said.join('') };
}
