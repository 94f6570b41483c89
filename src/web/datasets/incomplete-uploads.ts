import type { Dataset } from '../../datasets/dataset.ts';
import type { LocalLibrary } from '../../datasets/local-library.ts';
import { listed } from '../../format.ts';
import { hasRates } from '../../mortality/catalog.ts';

/** The data set for the dashboard that has taken in all of this upload's files. */
export function takenInto({ id }: Dataset, uploads: LocalLibrary): Dataset | undefined {
  const hashesOf = (one: string): string[] =>
    uploads.manifestOf(one)?.files.map(({ sha256 }) => sha256) ?? [];
  const own = hashesOf(id);
  return uploads.snapshot().datasets.find((other) => {
    const theirs = hashesOf(other.id);
    return (
      other.layout &&
      own.length > 0 &&
      theirs.length > own.length &&
      own.every((hash) => theirs.includes(hash))
    );
  });
}

/** Any plain table lacks something for the dashboard. These uploads were meant for it, or have figures that an answer would let it read. */
export function waitsForAnswer(dataset: Dataset, uploads?: LocalLibrary): boolean {
  const { id, invalid, awaits } = dataset;
  const isOpen = invalid || awaits === 'measure' || awaits === 'columns';
  return Boolean(isOpen && uploads?.manifestOf(id) && !takenInto(dataset, uploads));
}

/** It holds deaths alone or a population alone, or has yet to say which. */
function mayBeHalf(dataset: Dataset, uploads: LocalLibrary): boolean {
  const catalog = dataset.described?.catalog;
  const isHalf = catalog
    ? catalog.figures.includes('deaths') && !hasRates(catalog)
    : dataset.awaits === 'measure' || dataset.awaits === 'deaths';
  return isHalf && !takenInto(dataset, uploads);
}

/** Deaths and their population often come as two files, and each then became an upload of its own. */
export function joinQuestion(own: Dataset, others: Dataset[], uploads: LocalLibrary): string | undefined {
  // One publisher's files start alike. Two that are known to hold deaths do not complete each other.
  const firstColumn = ({ reports }: Dataset): string | undefined => reports[0]?.columns[0]?.name;
  const names = others
    .filter((other) => firstColumn(other) === firstColumn(own))
    .filter((other) => mayBeHalf(other, uploads) && !(own.layout && other.layout))
    .map(({ name }) => name);
  return names.length > 0 && mayBeHalf(own, uploads)
    ? `Rates need deaths and a population, which often come as two files. Is the other one among the uploads, such as ${listed(names, 3)}?`
    : undefined;
}
