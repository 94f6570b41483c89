import type { Dataset } from '../datasets/dataset.ts';
import { LAYOUTS } from '../sources/recognize.ts';

/** What its publisher calls it, where the layout has one publisher and nobody has named the data set. */
function publishedName({ name, layout, reports }: Dataset): string | undefined {
  const isNamedAfterFiles = reports[0] && name.startsWith(reports[0].file);
  return isNamedAfterFiles ? LAYOUTS.find((one) => one.name === layout && one.source)?.name : undefined;
}

/** Visitors know a publisher's name better than its files'. Those still tell two of its data sets apart. */
export function switcherName(dataset: Dataset, all: Dataset[]): string {
  const published = publishedName(dataset);
  if (!published) return dataset.name;
  const isShared = all.some(({ id, layout }) => id !== dataset.id && layout === dataset.layout);
  return isShared ? `${published}: ${dataset.name}` : published;
}
