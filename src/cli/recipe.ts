import { dirname, relative, sep } from 'node:path';
import { readBoundaries } from '../datasets/boundaries.ts';
import { datasetOf, oneEngine } from '../datasets/dataset.ts';
import { givenFiles } from '../datasets/inputs.ts';
import { prepare } from '../datasets/prepare.ts';
import { LocalEngine } from '../engine/local/local-engine.ts';
import { Fault } from '../errors.ts';
import type { ReadOptions } from '../ingest/options.ts';
import { withPool } from '../pool/pool.ts';
import type { Mapping } from '../sources/recipe/mapping.ts';
import { recipeText, withoutEmpty } from '../sources/recipe/schema.ts';
import { interruptible } from './interruption.ts';
import { printReports, printUnderstood, progressPrinter } from './load-report.ts';
import { isSameFile, print, writeOutput } from './output.ts';
import { say } from './say.ts';
import type { Settings } from './settings.ts';

interface RecipeFlags extends Settings<'workers' | 'memoryMb'> {
  out?: string;
  name?: string;
  options: ReadOptions;
  mapping: Mapping;
}

/** The files are read to the end first, so a recipe that is written also works. */
export function writeRecipe(
  paths: string[],
  { out, name, options, mapping: said, workers: size, memoryMb }: RecipeFlags,
): Promise<void> {
  if (paths.includes('-'))
    throw new Fault('usage', 'A recipe names its files, so it cannot take standard input.');
  if (said.plain) throw new Fault('usage', 'A plain table needs no recipe.');
  const { files, mapping, boundaries } = givenFiles(paths, [], options, said);
  if (out && [...files, boundaries].some((file) => file && isSameFile(file.path, out)))
    throw new Fault('usage', `--out would replace ${out}, which is read as data. Choose another file.`);

  return withPool(size, (workers) =>
    interruptible('command', async (signal) => {
      const progress = progressPrinter();
      const reader = {
        workers,
        signal,
        maxBytes: memoryMb * 2 ** 20,
        onProgress: (share: number) => progress('Reading', share),
      };
      const prepared = await prepare(files, mapping, reader, 'stored as one');
      const problems = prepared.flatMap(({ problem }) => problem ?? []);
      if (problems.length > 0) throw new Fault('data', problems.join('\n'));
      const dataset = datasetOf(
        '',
        'command line',
        { ...prepared[0]!, boundaries: await readBoundaries(boundaries, reader) },
        oneEngine(new LocalEngine(workers), workers),
      );
      printReports(dataset);
      await printUnderstood(dataset);

      const { version, files: ofFiles, ...ofAll } = dataset.recipe!;
      const pathOf = ({ path }: { path: string }): string =>
        relative(out ? dirname(out) : '.', path).replaceAll(sep, '/');
      const text = recipeText({
        version,
        ...withoutEmpty({ name }),
        ...ofAll,
        boundaries: boundaries && pathOf(boundaries),
        files: ofFiles.map((file, at) => ({ ...file, path: pathOf(files[at]!) })),
      });
      if (!out) return print(text, signal);
      await writeOutput(out, text);
      say(`Wrote ${out}.`);
    }),
  );
}
