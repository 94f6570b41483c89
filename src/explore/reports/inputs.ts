import type { Dataset } from '../../datasets/dataset.ts';
import type { Query } from '../../engine/query.ts';
import { listed } from '../../format.ts';
import { columnNamed } from '../../table/table.ts';
import type { ReportInput } from './schema.ts';

export function missingColumns({ columns }: ReportInput, { table }: Dataset): string[] {
  return columns.filter((name) => !columnNamed(table, name));
}

export function hasUsualName(input: ReportInput, { reports }: Dataset): boolean {
  return reports.some(({ file }) => file === input.file);
}

/** Finds the data sets that have an input's columns. One with the input's usual file name comes first. */
export function fittingDatasets(input: ReportInput, datasets: Dataset[]): Dataset[] {
  const named = (dataset: Dataset): number => Number(hasUsualName(input, dataset));
  return datasets
    .filter((dataset) => missingColumns(input, dataset).length === 0)
    .sort((a, b) => named(b) - named(a));
}

export function describeInput(name: string, { file, columns }: ReportInput): string {
  return `${file ?? name}, with the columns ${listed(columns)}`;
}

/** Renames a table's columns to the report's own spelling, whatever their case and spacing in the file. */
export function asDeclared(name: string, { columns }: ReportInput, { table }: Dataset): string | Query {
  const spellings = new Map(columns.map((declared) => [columnNamed(table, declared)!.name, declared]));
  if ([...spellings].every(([own, declared]) => own === declared)) return name;
  // The ends of a numbered range stand for the columns between them, which must follow their new spelling.
  const stems = new Map(
    [...spellings].map((pair) => pair.map((spelling) => spelling.replace(/\d+$/, '')) as [string, string]),
  );
  const respelled = (own: string): string =>
    spellings.get(own) ??
    own.replace(/^(.*?)(\d+)$/, (_, stem, number) => (stems.get(stem) ?? stem) + number);
  return {
    from: name,
    select: table.columns.map((column) => ({ column: column.name, as: respelled(column.name) })),
  };
}
