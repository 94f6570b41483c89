import type { TableReader } from '../ingest/read-table.ts';
import type { Inputs, People } from '../sources/canonical/table.ts';

/** Indexes a data set's files of population on a worker, where it has any. */
export const readPeople = async (
  files: Inputs,
  { workers, signal }: Pick<TableReader, 'workers' | 'signal'>,
): Promise<People | undefined> =>
  files.inputs.length > 0 ? workers.run('sources', 'readPopulations', files, { signal }) : undefined;
