import type { Dataset } from '../../datasets/dataset.ts';
import type { LocalLibrary } from '../../datasets/local-library.ts';
import { listed } from '../../format.ts';
import { hasRates } from '../../mortality/catalog.ts';

/** The mortality data set that has a copy of each of this upload's files, among others. */
export function includedIn({ id }: Dataset, uploads: LocalLibrary): Dataset | undefined {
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

/** Whether an upload is a plain table that was meant for the dashboard, or that an answer would let the dashboard read. */
export function waitsForAnswer(dataset: Dataset, uploads?: LocalLibrary): boolean {
  const { id, invalid, awaits } = dataset;
  const isIncomplete = invalid || awaits === 'measure' || awaits === 'columns';
  return Boolean(isIncomplete && uploads?.manifestOf(id) && !includedIn(dataset, uploads));
}

/** Whether an upload holds only deaths or only a population, or has yet to say which it holds. */
function mayNeedAnotherFile(dataset: Dataset, uploads: LocalLibrary): boolean {
  const catalog = dataset.described?.catalog;
  const needsAnother = catalog
    ? catalog.figures.includes('deaths') && !hasRates(catalog)
    : dataset.awaits === 'measure' || dataset.awaits === 'deaths';
  return needsAnother && !includedIn(dataset, uploads);
}

/** Deaths and their population often come as two files, and each then became an upload of its own. */
export function joinQuestion(own: Dataset, others: Dataset[], uploads: LocalLibrary): string | undefined {
  // One publisher's files have the same first column. Two uploads that both hold deaths do not complete each other.
  const firstColumn = ({ reports }: Dataset): string | undefined => reports[0]?.columns[0]?.name;
  const names = others
    .filter((other) => firstColumn(other) === firstColumn(own))
    .filter((other) => mayNeedAnotherFile(other, uploads) && !(own.layout && other.layout))
    .map(({ name }) => name);
  return names.length > 0 && mayNeedAnotherFile(own, uploads)
    ? `Rates need deaths and a population, which often come as two files. Is the other one among the uploads, such as ${listed(names, 3)}?`
    : undefined;
}
