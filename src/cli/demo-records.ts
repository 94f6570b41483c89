import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Fault } from '../errors.ts';
import { SYNTHETIC_FILES } from '../sources/demo/records.ts';
import { writeOutput } from './output.ts';
import { say } from './say.ts';

export async function writeDemoRecords(folder: string): Promise<void> {
  const files = Object.entries(SYNTHETIC_FILES).map(([name, make]) => ({ path: join(folder, name), make }));
  const taken = files.find(({ path }) => existsSync(path));
  if (taken) throw new Fault('usage', `${taken.path} is there already. Choose another folder.`);
  for (const { path, make } of files) {
    await writeOutput(path, [...make()].join(''));
    say(`Wrote ${path}.`);
  }
}
