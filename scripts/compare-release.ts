// Records what one built checkout answers and stores, and holds another build to it.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs, promisify } from 'node:util';
import { groups } from 'd3-array';
import { scratchFolder } from './bench/inputs.ts';
import { ADMIN_TOKEN } from './bench/servers.ts';
import { CLUSTER_NAME, READER, startCluster } from './clickhouse/cluster.ts';
import { type Answer, ask, getJson, mapFew } from './compare/answers.ts';
import { differences } from './compare/differences.ts';
import { datasetPaths, sitePaths } from './compare/draws.ts';
import { flagsOf, type Input, upload } from './compare/inputs.ts';
import { type Found, kindOf, reportOf } from './compare/report.ts';
import { serving } from './compare/serving.ts';
import { BUILT_IN, GIVEN, IMPORTED, sitesIn } from './compare/sites.ts';

const USAGE = `Usage: tsx scripts/compare-release.ts record CHECKOUT FOLDER [files|store|clickhouse]... [--draws N] [--only SITE]...
       tsx scripts/compare-release.ts compare CHECKOUT FOLDER [files|store|clickhouse]... [OPTION]...

--draws N        Draws from each page's form, for each data set. The default is 2.
--only ID        Only this data set, or the data sets of this site, as the release stored them.
--path PATTERN   Only the addresses that match, such as '^/(map|trend)'.
--allow-new      Lets keys and columns follow the old ones, and passes over pages and pictures.
--pages          With --allow-new, still compares pages and pictures.
--ignore PATTERN Passes over the kinds of difference that match, such as 'picture|share'.`;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    'allow-new': { type: 'boolean', default: false },
    pages: { type: 'boolean', default: false },
    only: { type: 'string', multiple: true },
    path: { type: 'string', default: '' },
    ignore: { type: 'string' },
    draws: { type: 'string', default: '2' },
  },
});
const [command, checkout, given, ...named] = positionals;

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

if (
  !given ||
  !['record', 'compare'].includes(command!) ||
  !/^\d+$/.test(flags.draws) ||
  named.some((name) => !/^(files|store|clickhouse)$/.test(name))
)
  refuse(USAGE);

const recording = command === 'record';
const folder = resolve(given);
const program = resolve(checkout!, 'dist/graunt.js');
/** A comparison writes nothing into the recording, so several may run at once. */
const output = recording ? folder : mkdtempSync(join(tmpdir(), 'graunt-differences-'));
const sites = await sitesIn(scratchFolder());
const inputs = Object.values(sites).flat();
const found: Found[] = [];
let compared = 0;

/** Stands for the addresses that name no data set. */
const NO_DATASET = 'site';
/** Of the answers that a build gives from its own uploads or imports, one in so many is compared. */
const SECOND_WAY_STEP = 12;

const idsOf = (site: string): string[] =>
  site === 'synthetic' ? BUILT_IN : sites[site]!.map(({ id }) => id);

function isChosen(id: string): boolean {
  return flags.only?.some((name) => name === id || (name in sites && idsOf(name).includes(id))) ?? true;
}

const known = [...Object.keys(sites), ...(recording ? [] : Object.keys(sites).flatMap(idsOf))];
if (flags.only?.some((name) => !known.includes(name))) refuse(`--only takes one of: ${known.join(', ')}.`);

function isWanted(path: string): boolean {
  const isData = /^[^?]*\.(json|csv)/.test(path) && path !== '/openapi.json';
  return new RegExp(flags.path).test(path) && (isData || flags.pages || !flags['allow-new']);
}

function save(file: string, content: string | Buffer): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

/** Pictures and long lists are kept under their digest, so that both sides of a difference can be opened. */
function keep(bytes: Buffer, extension: string): string {
  const name = `kept/${createHash('sha256').update(bytes).digest('hex').slice(0, 16)}.${extension}`;
  if (!existsSync(join(folder, name))) save(join(output, name), bytes);
  return name;
}

/** Stored data sets go on loading after the server is ready, so this waits for them. */
async function datasetIds(url: string): Promise<string[]> {
  for (; ; await sleep(200)) {
    const { datasets, unready } = await getJson<Record<string, { id: string; failure?: string }[]>>(
      `${url}/datasets.json`,
    );
    if (unready!.every(({ failure }) => failure)) return datasets!.map(({ id }) => id);
  }
}

async function record(url: string, file: string, id: string): Promise<string> {
  const paths = await (id === NO_DATASET ? sitePaths(url) : datasetPaths(url, id, Number(flags.draws)));
  const answers = await mapFew(paths, (path) => ask(url, path, keep));
  const failed = paths.filter((_, at) => answers[at]!.status >= 500);
  save(file, paths.map((path, at) => JSON.stringify([path, answers[at]])).join('\n'));
  const refused = answers.filter(({ status }) => status !== 200);
  return [`${paths.length} answers, of which ${refused.length} are refusals`, ...failed].join('\n  failed: ');
}

async function compare(url: string, file: string, way: string, step: number): Promise<string> {
  const recorded = readFileSync(file, 'utf8')
    .split('\n')
    .map((line): [string, Answer] => JSON.parse(line))
    .filter(([path], at) => isWanted(path) && (at % step === 0 || path.startsWith('/datasets/')));
  const differing = await mapFew(recorded, async ([path, was]) => {
    const all = differences(was, await ask(url, path, keep), flags['allow-new']);
    const firsts = groups(all, (one) => kindOf(path, one))
      .filter(([kind]) => !flags.ignore || !new RegExp(flags.ignore).test(kind))
      .map(([kind, [first]]) => ({ kind, path, way, ...first! }));
    for (const first of firsts)
      appendFileSync(join(output, 'differences.jsonl'), `${JSON.stringify(first)}\n`);
    found.push(...firsts);
    return firsts.length > 0;
  });
  compared += recorded.length;
  return `${differing.filter(Boolean).length} of ${recorded.length} answers differ`;
}

/** Writes the answers under `name`, or compares with them. `way` says how the build came by its data. */
async function check(url: string, name: string, way: string, ids: string[], step = 1): Promise<void> {
  await datasetIds(url);
  for (const id of ids) {
    const file = join(folder, 'answers', name, `${id}.jsonl`);
    console.log(
      `${name}/${id}, ${way}: ${await (recording ? record(url, file, id) : compare(url, file, way, step))}`,
    );
  }
}

/** A copy, so that a migration leaves the recording as the release wrote it. */
function copyOf(name: string): string {
  const copy = scratchFolder();
  cpSync(join(folder, name), copy, { recursive: true });
  return copy;
}

function emptyFolder(name: string): string {
  if (!recording) return scratchFolder();
  rmSync(join(folder, name), { recursive: true, force: true });
  mkdirSync(join(folder, name), { recursive: true });
  return join(folder, name);
}

/** What a build reads anew is compared only in a whole run. */
const readsAnew = recording || !flags.only;
const stepAnew = recording ? 1 : SECOND_WAY_STEP;

async function onSite(site: string): Promise<void> {
  const ids = [
    ...idsOf(site).filter(isChosen),
    ...((flags.only?.includes(site) ?? true) ? [NO_DATASET] : []),
  ];
  if (ids.length === 0) return;
  const stored = `stores/${site}`;
  if (!recording)
    await serving(program, [], (url) => check(url, site, "the release's uploads", ids), copyOf(stored));
  if (!readsAnew || (!recording && sites[site]!.length === 0)) return;
  const store = emptyFolder(stored);
  const uploadAll = async (url: string): Promise<void> => {
    for (const input of sites[site]!) await upload(url, ADMIN_TOKEN, input);
  };
  await serving(program, [], uploadAll, store);
  await serving(
    program,
    [],
    (url) => check(url, site, 'its own uploads, from the column cache', ids, stepAnew),
    store,
  );
}

async function onCluster(data: string, way: string, imports: Input[], step: number): Promise<void> {
  const ids = [...IMPORTED.filter(isChosen), ...(flags.only ? [] : [NO_DATASET])];
  if (ids.length === 0) return;
  const { url, stop } = await startCluster(data, { threads: 1 });
  try {
    for (const input of imports) {
      const where = [`--name=${input.id}`, `--engine=${url}`, `--cluster=${CLUSTER_NAME}`];
      await promisify(execFile)(process.execPath, [
        program,
        'import',
        ...input.files,
        ...flagsOf(input),
        ...where,
      ]);
    }
    await serving(program, [`--engine=${url.replace('//', `//${READER.user}@`)}`], (site) =>
      check(site, 'clickhouse', way, ids, step),
    );
  } finally {
    await stop();
  }
}

const PARTS: Record<string, () => Promise<void>> = {
  async files() {
    for (const input of inputs.filter(({ id }) => GIVEN.includes(id) && isChosen(id)))
      await serving(
        program,
        [...input.files.map((file) => `--data=${file}`), ...flagsOf(input)],
        async (url) =>
          check(url, `files-${input.id}`, 'given with --data', (await datasetIds(url)).slice(0, 1)),
      );
  },
  async store() {
    for (const site of Object.keys(sites)) await onSite(site);
  },
  async clickhouse() {
    const imports = inputs.filter(({ id }) => IMPORTED.includes(id));
    if (!recording) await onCluster(copyOf('cluster'), "the release's import", [], 1);
    if (readsAnew) await onCluster(emptyFolder('cluster'), 'its own import', imports, stepAnew);
  },
};

for (const name of named.length > 0 ? named : Object.keys(PARTS)) await PARTS[name]!();

if (found.length > 0) {
  console.log([...reportOf(found)].join('\n'));
  console.log(
    `\nThe whole list is ${output}/differences.jsonl. What was kept is under ${folder}, and what is new under ${output}.`,
  );
  process.exitCode = 1;
} else if (!recording) {
  rmSync(output, { recursive: true });
  if (compared === 0) refuse('No recorded answer was chosen.');
  console.log(`\nAll ${compared} answers are the same.`);
}
