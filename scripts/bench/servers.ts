import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/paths.ts';
import { scratchFolder } from './inputs.ts';

export const REAL_FILE = packagePath('../shared/data/mortality/mortality_age.csv');
export const ADMIN_TOKEN = 'for-the-benchmark';
const PEER_FOLDER = packagePath('../shared/baseline');

export interface Server {
  url: string;
  pid: number;
  stop(): Promise<void>;
}

interface Launch {
  command: [string, ...string[]];
  cwd?: string;
  env?: Record<string, string>;
  /** Finds the address in what the server prints on standard error. */
  ready?: RegExp;
}

export async function launch({
  command: [program, ...args],
  cwd,
  env,
  ready = /ready at (\S+)\n/,
}: Launch): Promise<Server> {
  // A bare environment, so that no GRAUNT_* variable changes what is measured.
  const child = spawn(program, args, {
    cwd,
    env: { PATH: process.env.PATH, HOME: process.env.HOME, ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  // A server that outlived a failed suite would disturb the next one.
  const kill = (): boolean => child.kill('SIGKILL');
  process.once('exit', kill);
  const closed = once(child, 'close').finally(() => process.off('exit', kill));
  let printed = '';
  const url = await new Promise<string>((resolve, reject) => {
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      printed += text;
      const address = ready.exec(printed)?.[1];
      if (address) resolve(address);
    });
    closed.then(() => reject(new Error(`${program} did not start:\n${printed}`)), reject);
  });
  const stop = async (): Promise<void> => {
    child.kill('SIGTERM');
    await closed;
  };
  return { url, pid: child.pid!, stop };
}

export async function using<T>(starting: Promise<Server>, use: (server: Server) => Promise<T>): Promise<T> {
  const server = await starting;
  return use(server).finally(server.stop);
}

/** On the real file, with an empty store and every cache off, unless `given` says otherwise. */
export function startGraunt(
  given: Record<string, string | number | true | readonly string[]>,
  root = packagePath('.'),
): Promise<Server> {
  const flags: typeof given = { data: REAL_FILE, store: scratchFolder(), port: 0, 'cache-mb': 0, ...given };
  return launch({
    command: [
      process.execPath,
      join(root, 'dist/graunt.js'),
      'serve',
      ...Object.entries(flags).flatMap(([name, values]) =>
        [values].flat().map((value) => (value === true ? `--${name}` : `--${name}=${value}`)),
      ),
    ],
    env: { GRAUNT_ADMIN_TOKEN: ADMIN_TOKEN },
  });
}

/** The same three pages in Flask, pandas and Matplotlib, from Debian's packages. */
export function startPeer(workers: number): Promise<Server> {
  if (!existsSync(PEER_FOLDER)) throw new Error(`The peer is not at ${PEER_FOLDER}.`);
  return launch({
    command: [
      '/usr/bin/python3',
      '-B',
      '-m',
      'gunicorn',
      `--workers=${workers}`,
      '--bind=127.0.0.1:0',
      'app:app',
    ],
    cwd: PEER_FOLDER,
    env: { DATA: REAL_FILE },
    ready: /Listening at: (\S+) /,
  });
}
