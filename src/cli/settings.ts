import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { type Command, Option } from 'commander';
import * as z from 'zod';
import { Fault } from '../errors.ts';
import { defaultWorkers, memoryBytes } from '../pool/machine.ts';

interface Setting<T> {
  flags: string;
  help: string;
  variables: string[];
  schema: z.ZodType<T>;
  /** The flag can be given several times. Its variable is then a list, separated as PATH is. */
  repeats?: boolean;
  /** A list whose items hold colons is separated by this instead. */
  separator?: RegExp;
}

export function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number().min(min, error).max(max, error));
}

const text = z.string().min(1, 'must not be empty');
const defaultStore = join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'graunt');

const machineMb = memoryBytes() / 2 ** 20;

const engineUrl = z
  .url({
    protocol: /^https?$/,
    error: "must be the address of ClickHouse's HTTP port, such as http://127.0.0.1:8123",
  })
  .refine(
    (url) => !URL.canParse(url) || !(new URL(url).password || new URL(url).search),
    'must hold no password and no query. Put the password in GRAUNT_ENGINE_PASSWORD',
  );

const ORIGIN_ERROR = 'must be the address of a whole site, with no path, such as https://example.org';

/** An origin is given back as browsers write it: in small letters, with no default port and no trailing slash. */
const origin = z
  .url({ protocol: /^https?$/, error: ORIGIN_ERROR })
  .transform((url) => new URL(url))
  .refine(({ href, origin }) => href === `${origin}/` && !href.includes('*'), ORIGIN_ERROR)
  .transform((url) => url.origin);

export const SETTINGS = {
  data: {
    flags: '--data <path>',
    help: 'a file or folder of data; repeat it for more',
    variables: ['GRAUNT_DATA'],
    schema: z.array(text).default([]),
    repeats: true,
  },
  recipe: {
    flags: '--recipe <file>',
    help: 'a recipe, whose files are one data set; repeat it for more',
    variables: ['GRAUNT_RECIPE'],
    schema: z.array(text).default([]),
    repeats: true,
  },
  fetch: {
    flags: '--fetch <source>',
    help: 'download this source while serving, such as wpp, unless it is stored; repeat it for more',
    variables: ['GRAUNT_FETCH'],
    schema: z
      .array(text)
      .transform((lists) => lists.flatMap((list) => list.trim().split(/\s*,\s*/)))
      .default([]),
    repeats: true,
  },
  mirror: {
    flags: '--mirror <url>',
    help: "download from this folder, which holds the files under the publishers' names",
    variables: ['GRAUNT_MIRROR'],
    schema: z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// address' }).optional(),
  },
  port: {
    flags: '--port <number>',
    help: 'the port to listen on, or 0 for any free one (default: 3000)',
    variables: ['GRAUNT_PORT', 'PORT'],
    schema: wholeNumber(0, 65_535).default(3000),
  },
  host: {
    flags: '--host <address>',
    help: 'the address to listen on (default: 127.0.0.1)',
    variables: ['GRAUNT_HOST'],
    schema: text.default('127.0.0.1'),
  },
  publicUrl: {
    flags: '--public-url <url>',
    help: 'the address that visitors use, for links to share (default: the one in each request)',
    variables: ['GRAUNT_PUBLIC_URL'],
    schema: origin.optional(),
  },
  private: {
    flags: '--private',
    help: 'show nothing without a sign-in; readers use the token in GRAUNT_READ_TOKEN',
    variables: ['GRAUNT_PRIVATE'],
    schema: z.union([z.boolean(), z.stringbool()], 'must be 1 or 0').default(false),
  },
  allowOrigin: {
    flags: '--allow-origin <origin>',
    help: "let this site's scripts read the downloads, such as https://example.org; repeat it for more",
    variables: ['GRAUNT_ALLOW_ORIGIN'],
    schema: z.array(origin).default([]),
    repeats: true,
    separator: /\s*,\s*/,
  },
  workers: {
    flags: '--workers <count>',
    help: 'threads for loading, queries and charts (default: one for each core, as memory allows)',
    variables: ['GRAUNT_WORKERS'],
    schema: wholeNumber(1, 256).default(() => defaultWorkers()),
  },
  cacheMb: {
    flags: '--cache-mb <megabytes>',
    help: 'memory for cached results, charts and pages; 0 turns it off (default: 64)',
    variables: ['GRAUNT_CACHE_MB'],
    schema: wholeNumber(0, 65_536).default(64),
  },
  store: {
    flags: '--store <folder>',
    help: 'where Graunt keeps its data (default: ~/.local/share/graunt)',
    variables: ['GRAUNT_STORE'],
    schema: text.default(defaultStore),
  },
  engine: {
    flags: '--engine <url>',
    help: 'use the data sets in ClickHouse, at http://USER@HOST:PORT/DATABASE',
    variables: ['GRAUNT_ENGINE'],
    schema: engineUrl.optional(),
  },
  memoryMb: {
    flags: '--memory-mb <megabytes>',
    help: "memory for loaded tables (default: a third of the machine's)",
    variables: ['GRAUNT_MEMORY_MB'],
    schema: wholeNumber(1, 2 ** 24).default(Math.floor(machineMb / 3)),
  },
  queryMemoryMb: {
    flags: '--query-memory-mb <megabytes>',
    help: "memory for all running queries together (default: a quarter of the machine's)",
    variables: ['GRAUNT_QUERY_MEMORY_MB'],
    schema: wholeNumber(1, 2 ** 24).default(Math.floor(machineMb / 4)),
  },
  maxUploadMb: {
    flags: '--max-upload-mb <megabytes>',
    help: 'the largest upload (default: 4096)',
    variables: ['GRAUNT_MAX_UPLOAD_MB'],
    schema: wholeNumber(1, 2 ** 20).default(4096),
  },
  queue: {
    flags: '--queue <count>',
    help: 'uncached requests in progress before more get 503 (default: 32 for each worker)',
    variables: ['GRAUNT_QUEUE'],
    schema: wholeNumber(1, 100_000).optional(),
  },
  timeout: {
    flags: '--timeout <seconds>',
    help: 'the longest that a page or query may take (default: 30)',
    variables: ['GRAUNT_TIMEOUT'],
    schema: wholeNumber(1, 86_400).default(30),
  },
  logLevel: {
    flags: '--log-level <level>',
    help: 'info, warn, error or silent (default: info)',
    variables: ['GRAUNT_LOG_LEVEL'],
    schema: z
      .enum(['info', 'warn', 'error', 'silent'], 'must be info, warn, error or silent')
      .default('info'),
  },
} satisfies Record<string, Setting<unknown>>;

type SettingName = keyof typeof SETTINGS;
export type Settings<N extends SettingName = SettingName> = {
  [Name in N]: z.output<(typeof SETTINGS)[Name]['schema']>;
};

export const appendTo = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Adds the settings' flags to a command, and gives the function that reads them. A flag wins over its variable. */
export function useSettings<N extends SettingName>(command: Command, names: N[]): () => Settings<N> {
  for (const name of names) {
    const { flags, help, variables, repeats }: Setting<unknown> = SETTINGS[name];
    const option = new Option(flags, `${help} [${variables.join(', ')}]`);
    command.addOption(repeats ? option.argParser(appendTo) : option);
  }
  const read = (name: N): unknown => {
    const { flags, variables, schema, repeats, separator }: Setting<unknown> = SETTINGS[name];
    const flagged = command.opts()[name];
    const variable =
      flagged === undefined ? variables.find((candidate) => process.env[candidate]) : undefined;
    const fromVariable = variable && process.env[variable];
    const parsed = schema.safeParse(
      flagged ?? (repeats ? fromVariable?.split(separator ?? delimiter) : fromVariable),
    );
    if (parsed.success) return parsed.data;
    throw new Fault('usage', `${variable ?? flags.split(' ')[0]} ${parsed.error.issues[0]!.message}.`);
  };
  return () => Object.fromEntries(names.map((name) => [name, read(name)])) as Settings<N>;
}
