// A file that is part of a data set still answers under its own id in Explore. Its rows are read when first asked for.
import type { SourceFile } from '../ingest/open-file.ts';
import type { LoadedTable, LoadReport } from '../ingest/report.ts';
import { type Dataset, datasetOf, type Engines } from './dataset.ts';
import { onceOpened } from './once-opened.ts';

export function memberTable(
  id: string,
  { file, report, whole }: { file: SourceFile; report: LoadReport; whole: Dataset },
  read: (file: SourceFile) => Promise<LoadedTable>,
  engines: Engines,
): Dataset {
  const described = {
    name: report.file,
    source: report.file,
    remarks: [],
    partOf: whole.id,
    problem: `The dashboard reads it as part of ${whole.name}.`,
  };
  const { rowCount, columns } = report;
  return {
    ...datasetOf(
      id,
      'command line',
      { ...described, reports: [report], table: { rowCount, columns } },
      engines,
    ),
    read: onceOpened(async () => {
      const { table, report: own } = await read(file);
      return datasetOf(id, 'command line', { ...described, reports: [own], table }, engines);
    }),
  };
}

/** The data set with its rows in memory. */
export const withRows = async (dataset: Dataset): Promise<Dataset> => (await dataset.read?.()) ?? dataset;
