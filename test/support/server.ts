import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { scratchFolder } from './scratch.ts';

const BIN = resolve(import.meta.dirname, '../../dist/graunt.js');

const children = [];

/** A failed test may not reach its own clean-up. */
export const killChildren = () =>
  Promise.all(children.splice(0).map((child) => child.kill('SIGKILL') && once(child, 'exit')));

/** Runs the built command in an empty folder, with a store of its own. */
export function graunt(args, { env = {}, cwd = scratchFolder(), input, wrapper = [] } = {}) {
  const [program, ...rest] = [...wrapper, process.execPath, BIN, ...args];
  const child = spawn(program, rest, {
    cwd,
    env: { PATH: process.env.PATH, GRAUNT_STORE: scratchFolder(), ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  children.push(child);
  child.stdin.end(input);
  const done = once(child, 'close').then(([code]) => ({ code, ...output }));
  return { child, output, done };
}

export function clientOf(url) {
  const get = (path, params, init) =>
    fetch(`${url}${path}${params ? `?${new URLSearchParams(params)}` : ''}`, init);
  return {
    url,
    get,
    json: async (path, params) => (await get(`${path}.json`, params)).json(),
    text: async (path, params) => (await get(path, params)).text(),
  };
}

export async function startServer(args = [], options = {}) {
  const run = graunt(['serve', '--port', '0', '--workers', '2', ...args], options);
  const url = await new Promise((resolve, reject) => {
    run.child.stderr.on('data', () => {
      const match = /ready at (\S+)\n/.exec(run.output.stderr);
      if (match) resolve(match[1]);
    });
    run.done.then(({ stderr }) => reject(new Error(stderr)));
  });
  return {
    ...run,
    ...clientOf(url),
    stop: (signal = 'SIGTERM') => {
      run.child.kill(signal);
      return run.done;
    },
  };
}

/** A server for the whole suite. Its members exist once the suite has started. */
export function suiteServer(args, options) {
  const server = {};
  beforeAll(
    async () =>
      Object.assign(server, await startServer(typeof args === 'function' ? await args() : args, options)) &&
      undefined,
  );
  afterAll(() => server.stop?.());
  return server;
}

export const column = ({ rows }, key) => rows.map((row) => row[key]);
export const embeddedPngs = (html) =>
  [...html.matchAll(/src="data:image\/png;base64,([^"]+)"/g)].map(([, data]) => Buffer.from(data, 'base64'));
