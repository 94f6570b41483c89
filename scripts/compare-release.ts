// Records what one built checkout answers and stores, and holds another build to it.
import { execFile } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs, promisify } from 'node:util';
import { groups } from 'd3-array';
import { scratchFolder } from './bench/inputs.ts';
import { ADMIN_TOKEN } from './bench/servers.ts';
import { CLUSTER_NAME, READER, startCluster } from './clickhouse/cluster.ts';
import { type Answer, ask, askAll, samplePaths } from './compare/answers.ts';
import { type Difference, differences } from './compare/differences.ts';
import { flagsOf, type Input, inventedInputs, publishedInputs, upload } from './compare/inputs.ts';
import { serving } from './compare/serving.ts';

const USAGE = `Usage: tsx scripts/compare-release.ts record CHECKOUT FOLDER [files|store|clickhouse]...
       tsx scripts/compare-release.ts compare CHECKOUT FOLDER [files|store|clickhouse]... [--allow-new] [--only ID]...

--allow-new lets keys and columns follow the old ones, and passes over the text of pages.`;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'allow-new': { type: 'boolean', default: false }, only: { type: 'string', multiple: true } },
});
const [command, checkout, given, ...named] = positionals;
if (
  !given ||
  !['record', 'compare'].includes(command!) ||
  named.some((name) => !/^(files|store|clickhouse)$/.test(name))
) {
  console.error(USAGE);
  process.exit(2);
}
const [recording, folder, program] = [
  command === 'record',
  resolve(given),
  resolve(checkout!, 'dist/graunt.js'),
];
const inputs = [...publishedInputs(), ...(await inventedInputs(join(folder, 'inputs')))].filter(
  ({ id }) => flags.only?.includes(id) ?? true,
);
const listing = join(folder, 'differences.jsonl');
const found: (Difference & { way: string; path: string })[] = [];

const kindOf = ({ at }: Difference): string => at.replace(/\d+/g, '');

/** Stored data sets go on loading after the server is ready, so this waits for them. */
async function datasetIds(url: string): Promise<string[]> {
  for (; ; await sleep(200)) {
    const { datasets, unready } = (await ask(url, '/datasets.json')).body as Record<
      string,
      { id: string; failure?: string }[]
    >;
    if (unready!.every(({ failure }) => failure)) return datasets!.map(({ id }) => id);
  }
}

/** Writes the answers under `name`, or compares with them. `way` says how the build came by its data. */
async function check(url: string, name: string, way: string, draws: number, ids?: string[]): Promise<void> {
  const file = join(folder, `${name}.json`);
  const loaded = await datasetIds(url);
  if (recording) {
    const paths: string[] = [];
    for (const id of ids ?? loaded) paths.push(...(await samplePaths(url, id, draws)));
    const answers: Record<string, Answer> = {};
    await askAll(url, paths, (path, answer) => {
      answers[path] = answer;
    });
    writeFileSync(file, JSON.stringify(answers));
    const refused = Object.values(answers).filter(({ status }) => status !== 200);
    return console.log(`${name}: ${paths.length} answers, of which ${refused.length} are refusals`);
  }
  const recorded: Record<string, Answer> = JSON.parse(readFileSync(file, 'utf8'));
  const paths = Object.keys(recorded).filter(
    (path) =>
      (path.includes('.json') || !flags['allow-new']) &&
      (ids || !flags.only || flags.only.includes(/dataset(?:=|s\/)([\w-]+)/.exec(path)?.[1] ?? 'demo')),
  );
  let differing = 0;
  await askAll(url, paths, (path, answer) => {
    const kinds = groups(differences(recorded[path], answer, flags['allow-new']), kindOf);
    if (kinds.length > 0) differing++;
    for (const [, [first]] of kinds) {
      found.push({ way, path, ...first! });
      appendFileSync(listing, `${JSON.stringify(found.at(-1))}\n`);
    }
  });
  console.log(`${name}, ${way}: ${differing} of ${paths.length} answers differ`);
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
  return join(folder, name);
}

async function onCluster(data: string, way: string, imports: Input[]): Promise<void> {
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
      check(site, 'clickhouse', way, 2),
    );
  } finally {
    await stop();
  }
}

const PARTS: Record<string, () => Promise<void>> = {
  async files() {
    for (const input of inputs.filter(({ id }) => ['main', 'hmd-canada', 'mapped'].includes(id)))
      await serving(
        program,
        [...input.files.map((file) => `--data=${file}`), ...flagsOf(input)],
        async (url) =>
          check(url, `files-${input.id}`, 'given with --data', 12, (await datasetIds(url)).slice(0, 1)),
      );
  },
  async store() {
    if (!recording)
      await serving(program, [], (url) => check(url, 'store', "the release's uploads", 8), copyOf('store'));
    const uploadAll = async (url: string): Promise<void> => {
      for (const input of inputs) await upload(url, ADMIN_TOKEN, input);
    };
    const store = emptyFolder('store');
    await serving(program, [], uploadAll, store);
    await serving(
      program,
      [],
      (url) => check(url, 'store', 'its own uploads, from the column cache', 8),
      store,
    );
  },
  async clickhouse() {
    if (!recording) await onCluster(copyOf('cluster'), "the release's import", []);
    await onCluster(emptyFolder('cluster'), 'its own import', inputs);
  },
};

rmSync(listing, { force: true });
for (const name of named.length > 0 ? named : Object.keys(PARTS)) await PARTS[name]!();

const brief = (value: unknown): string => String(JSON.stringify(value)).slice(0, 300);
for (const [kind, all] of groups(
  found,
  (one) => `${one.path.split(/\?|(?<=datasets)\//)[0]} ${kindOf(one)}`,
)) {
  const { way, path, was, is } = all[0]!;
  console.log(`\n${all.length} × ${kind}\n  ${path} (${way})\n  was ${brief(was)}\n  is  ${brief(is)}`);
}
if (found.length > 0) {
  console.log(`\nThe whole list is in ${listing}.`);
  process.exitCode = 1;
}
