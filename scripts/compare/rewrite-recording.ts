// Rewrites the committed recording from the build of this checkout, or of the one that is given.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packagePath } from '../../src/paths.ts';
import { scratchFolder } from '../bench/inputs.ts';
import { ADMIN_TOKEN } from '../bench/servers.ts';
import { DASHBOARD, everyFigure, getJson, mapFew, withDataset } from './answers.ts';
import { CHOICES, PROFILED, RECORDING, SITE, uploadRecorded } from './recording.ts';
import { serving } from './serving.ts';
import { summarize } from './summary.ts';

async function pathsOf(url: string, dataset: string): Promise<string[]> {
  const described = `/datasets/${dataset}.json`;
  const { layout } = await getJson<{ layout: string | null }>(url + described);
  const defaults = (layout ? DASHBOARD : ['/map']).map((route) =>
    route === '/country' && !PROFILED.includes(dataset) ? `${route}.json?chart=headlines` : `${route}.json`,
  );
  const paths = [...defaults, '/explore.json?limit=20', ...CHOICES[dataset]!];
  return [described, ...paths.map((path) => withDataset(dataset, path))];
}

const files = new Map<string, string>();
await serving(resolve(process.argv[2] ?? packagePath('.'), 'dist/graunt.js'), [], async (url) => {
  await uploadRecorded(url, ADMIN_TOKEN, scratchFolder());
  for (const name of ['site', ...Object.keys(CHOICES)]) {
    const pages = name === 'site' ? SITE : await pathsOf(url, name);
    const paths = (await mapFew(pages, (path) => everyFigure(url, path))).flat();
    const answers = await mapFew([...new Set(paths)], (path) => summarize(url, path));
    const failed = answers.find(({ status }) => status >= 500);
    if (failed) throw new Error(`${failed.path} answered ${failed.status}, so nothing was rewritten.`);
    files.set(`${name}.jsonl`, answers.map((answer) => `${JSON.stringify(answer)}\n`).join(''));
  }
});
rmSync(RECORDING, { recursive: true, force: true });
mkdirSync(RECORDING);
for (const [name, text] of files) writeFileSync(join(RECORDING, name), text);
console.log(`Wrote ${files.size} files in ${RECORDING}.`);
