import type { Dataset } from '../datasets/dataset.ts';
import { PUBLISHERS } from '../sources/layouts.ts';

/** The publisher's name, where a data set's figures or its layout tell it. */
const publishedName = ({ layout, described }: Dataset): string | undefined =>
  described?.publisher ?? PUBLISHERS.find(({ name }) => name === layout)?.name;

/** Visitors know a publisher better than its files, whose names still tell two of its data sets apart. */
export function switcherName(dataset: Dataset, all: Dataset[]): string {
  const { name, reports } = dataset;
  const isNamedAfterFiles = reports[0] && name.startsWith(reports[0].file);
  const published = isNamedAfterFiles && publishedName(dataset);
  if (!published) return name;
  const isShared = all.some((other) => other !== dataset && publishedName(other) === published);
  return isShared ? `${published}: ${name}` : published;
}
