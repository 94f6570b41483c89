// Counts files of records, chunk by chunk on the pool. Only the counts are kept.
import { sum } from 'd3-array';
import { advice, setting } from '../advice.ts';
import { Fault } from '../errors.ts';
import { formatBytes } from '../format.ts';
import { chunksBy } from '../ingest/chunks.ts';
import { type SourceFile, withSurvey } from '../ingest/open-file.ts';
import type { TableReader } from '../ingest/read-table.ts';
import type { LoadedTable, LoadReport } from '../ingest/report.ts';
import type { Counting } from '../sources/records/count-chunk.ts';
import { addFlaws, type Flaws, reconciled } from '../sources/records/flaws.ts';
import { tableBytes } from '../table/read.ts';
import type { Table } from '../table/table.ts';

/** A chunk costs something for each distinct date and place in it, so those of records are larger than a table's. */
const CHUNK_BYTES = 2 ** 22;
/** Rows are added up once there are so many, and again when they have grown by this factor. */
const MIN_ROWS_TO_COMPACT = 2_000_000;
const GROWTH = 6;

/** The deaths counted so far, in tables that may have the same cell several times. */
export class Tallies {
  parts: Table[] = [];
  readonly days = new Set<number>();
  private limit = MIN_ROWS_TO_COMPACT;

  constructor(private readonly reader: TableReader) {}

  async add(keys: Table, days: number[]): Promise<void> {
    const { workers, signal, maxBytes = Number.POSITIVE_INFINITY } = this.reader;
    for (const day of days) this.days.add(day);
    if (keys.rowCount > 0) this.parts.push(keys);
    if (sum(this.parts, ({ rowCount }) => rowCount) < this.limit) return;
    const cells = await workers.run('records', 'compact', this.parts, { signal, move: true });
    [this.parts, this.limit] = [[cells], Math.max(MIN_ROWS_TO_COMPACT, GROWTH * cells.rowCount)];
    if (tableBytes(cells) > maxBytes)
      throw new Fault(
        'limit',
        advice`its counts need more than the ${formatBytes(Math.max(0, maxBytes))} of memory left for tables. ${setting('memory-mb')} sets the limit.`,
      );
  }
}

/** `first` is the file's first rows. Its report comes back with what was counted and what was left out. */
export function countFile(
  source: SourceFile,
  first: LoadedTable,
  counting: Counting,
  tallies: Tallies,
  reader: TableReader,
): Promise<LoadReport> {
  const { workers, signal } = reader;
  const options = counting.recipe.read;
  return withSurvey({ chunkBytes: CHUNK_BYTES, ...source, options }, reader, 0, async (survey) => {
    const flaws: Flaws = {};
    let deaths = 0;
    const chunks = chunksBy(survey, reader, (request) =>
      workers.run('records', 'countChunk', { request, counting }, { signal }),
    );
    for await (const chunk of chunks) {
      addFlaws(flaws, chunk.flaws, chunk.firstLine);
      if (options?.strict && flaws.broken)
        throw new Fault('data', `line ${flaws.broken.lines[0]}: it cannot be read as a row of the table.`);
      deaths += chunk.keys.rowCount;
      await tallies.add(chunk.keys, chunk.days);
    }
    const records = reconciled(deaths, flaws);
    return { ...first.report, rowCount: records.read, records };
  });
}
