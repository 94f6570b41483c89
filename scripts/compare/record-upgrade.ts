// Writes test/releases/upgrade from builds of the two releases of store format 1: tsx record-upgrade.ts 9FBD67A 69166BF
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packagePath } from '../../src/paths.ts';
import { scratchFolder } from '../bench/inputs.ts';
import { ADMIN_TOKEN } from '../bench/servers.ts';
import { serving } from './serving.ts';
import { answersOf, FILES, FOLDER, UPLOADS } from './upgrade.ts';

const [first, second] = process.argv.slice(2).map((checkout) => resolve(checkout, 'dist/graunt.js')) as [
  string,
  string,
];
const target = packagePath('test/releases/upgrade');
const answers: Record<string, unknown> = {};
rmSync(target, { recursive: true, force: true });

async function uploadAll(url: string): Promise<void> {
  for (const [names, fields = {}] of UPLOADS) {
    const body = new FormData();
    for (const [name, value] of Object.entries(fields)) body.append(name, value);
    for (const name of names) body.append('file', new Blob([FILES[name]]), name);
    const headers = { Authorization: `Bearer ${ADMIN_TOKEN}`, Accept: 'application/json' };
    const response = await fetch(`${url}/datasets`, { method: 'POST', body, headers });
    if (!response.ok) throw new Error(`${names}: ${await response.text()}`);
  }
}

const recordAs = (name: string) => async (url: string) => {
  answers[name] = await answersOf(url);
};

for (const [release, program] of Object.entries({ '9fbd67a': first, '69166bf': second })) {
  const store = scratchFolder();
  await serving(program, [], uploadAll, store);
  cpSync(join(store, 'datasets'), join(target, release, 'datasets'), { recursive: true });
  // Both stores are to give the answers of the later release.
  await serving(second, [], recordAs(release), store);
}
const folder = scratchFolder();
for (const name of FOLDER) writeFileSync(join(folder, name), FILES[name]);
await serving(second, [`--data=${folder}`], recordAs('folder'));
writeFileSync(join(target, 'answers.json'), `${JSON.stringify(answers)}\n`);
