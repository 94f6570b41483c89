// Reads a synthetic table as a file would be read.
import type { LoadedTable, LoadReport } from '../ingest/report.ts';
import { precompute } from '../mortality/cell-queries.ts';
import { describeCells } from '../mortality/describe-cells.ts';
import type { FigureKind } from '../mortality/facts.ts';
import { ALL_PLACES } from '../mortality/observation.ts';
import type { Workers } from '../pool/pool.ts';
import type { Table } from '../table/table.ts';
import type { Contents, Engines } from './dataset.ts';
import { describeFindings } from './findings.ts';

export interface Synthetic {
  id: string;
  name: string;
  makeTable(workers: Workers): Promise<Table>;
  /** A set marked as counted gets intervals. Readers are still told that it is synthetic. */
  kind: FigureKind;
  /** The columns that divide its people. */
  groups?: string[];
  /** Summaries take long to make. The pages of a set without them work out what they need. */
  hasSummaries?: boolean;
}

export const SYNTHETIC_PROVENANCE = {
  source: "Graunt's synthetic demonstration model",
  warning: 'Synthetic data, not real figures',
};

/** The report on a table that came from no file, and so has no flaws. */
export function reportOn(
  file: string,
  { rowCount, columns }: Pick<LoadReport, 'rowCount' | 'columns'>,
): LoadReport {
  return {
    file,
    rowCount,
    columns: columns.map(({ name, type, missing }) => ({ name, type, missing })),
    preamble: [],
    skipped: { count: 0, rows: [] },
    remarks: [],
  };
}

export async function makeSynthetic(set: Synthetic, engines: Engines): Promise<Contents<Table>> {
  const { workers, dashboard: engine } = engines;
  const table = await set.makeTable(workers);
  const file: LoadedTable = { table, report: reportOn(set.name, table), lines: Float64Array.of(0, 2) };
  const [group] = await workers.run('grouping', 'groupFiles', {
    files: [file],
    mapping: { groups: set.groups },
    arrival: 'given',
  });
  const { recipe, outlines, isAssumed, ...described } = group!;
  const inputs = [{ file, recipe: recipe!.files[0]! }];
  const { cells, periodCells, ...findings } = await workers.run('sources', 'canonicalTable', {
    inputs,
    recipe: recipe!,
    ofDeaths: recipe!.files,
  });
  // A total is never ranked among its districts.
  const placeKinds = { ...findings.facts.placeKinds, [ALL_PLACES]: 'group' as const };
  const facts = { ...findings.facts, kind: set.kind, ...(set.groups && { placeKinds }) };
  const catalog = { ...(await describeCells(engine, cells, set.name, facts)).catalog, isSynthetic: true };
  return {
    ...described,
    ...describeFindings(findings, described.assumptions),
    periodCells,
    facts,
    table,
    canonical: cells,
    ...(set.hasSummaries && (await precompute({ cells, catalog, engine, workers }))),
    described: { catalog },
    ...SYNTHETIC_PROVENANCE,
  };
}
