import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Fault } from '../errors.ts';
import { quoted } from '../format.ts';
import type { SourceFile } from '../ingest/open-file.ts';
import type { ReadOptions } from '../ingest/options.ts';
import { isSideFile } from '../ingest/side-files.ts';
import type { Mapping } from '../sources/mapping.ts';
import { didYouMean } from '../suggest.ts';

const TABLE_FILE = /\.(csv|tsv|txt|xlsx|gz|zip)$/i;

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

function filesIn(path: string): string[] {
  if (path === '-' || !isFolder(path)) return [path];
  const names = readdirSync(path).filter(
    (name) =>
      TABLE_FILE.test(name) &&
      !/^(readme|citation|licen[cs]e)\./i.test(name) &&
      !isSideFile(name) &&
      !isFolder(join(path, name)),
  );
  if (names.length === 0) throw new Fault('data', `${path}: this folder holds no table.`);
  return names.sort().map((name) => join(path, name));
}

/** A folder stands for the tables in it, and `-` for standard input. */
export function sourceFiles(paths: string[], options: ReadOptions = {}): SourceFile[] {
  return paths
    .flatMap(filesIn)
    .map((path) => ({ path, name: path === '-' ? 'standard input' : basename(path), options }));
}

/** Refuses a --measure that names no file. Otherwise a mistyped name would have a population read as deaths. */
export function requireMeasuredFiles(files: SourceFile[], { measures = {} }: Mapping): void {
  const names = files.map(({ name }) => name);
  const stray = Object.keys(measures).find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new Fault('usage', `--measure: no file is called ${quoted(stray)}.${didYouMean(stray, names)}`);
}
