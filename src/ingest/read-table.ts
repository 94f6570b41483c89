import { range, sum } from 'd3-array';
import PQueue from 'p-queue';
import { advice, setting } from '../advice.ts';
import { Fault } from '../errors.ts';
import { formatBytes, formatNumber, quoted } from '../format.ts';
import { rankOf } from '../table/dictionary.ts';
import type { Memory } from '../table/memory.ts';
import { withFewBuffers } from '../table/pack.ts';
import type { Column, Table } from '../table/table.ts';
import { nextTurn } from '../turns.ts';
import { SUM_SPELLINGS } from '../vocabulary/labels.ts';
import type { Chunk } from './chunk.ts';
import { chunksOf, fetchChunk, type Reader } from './chunks.ts';
import { isReadAs } from './column-readings.ts';
import { MAX_ROWS } from './limits.ts';
import { type SourceFile, withSurvey } from './open-file.ts';
import type { LoadedTable } from './report.ts';
import { type Findings, Tally } from './tally.ts';

export interface TableReader extends Reader {
  /** The most memory that the table may take. */
  maxBytes?: number;
}

const MANY_TEXTS = 200_000;

/** Chunks that were read one way before the whole file said otherwise are read again. */
async function assemble(
  chunks: Chunk[],
  { columns, kept }: Findings,
  { workers, signal }: Reader,
): Promise<Table> {
  const readings = columns.map(({ reading }) => reading);
  const settled = await Promise.all(
    chunks.map(async (chunk) => {
      await nextTurn(signal);
      return chunk.columns.every((column, index) => isReadAs(column, readings[index]!))
        ? chunk
        : fetchChunk({ ...chunk.request, readings }, { workers, signal });
    }),
  );
  const join = async (index: number): Promise<Column> => {
    const { name, type } = columns[index]!;
    const stack = (parts: Column[], memory: Memory): Promise<Column> =>
      workers.run('ingest', 'joinColumn', { info: { name, type }, parts, memory }, { signal, move: true });
    const parts = settled.map((chunk) => chunk.columns[index]!.column);
    const texts = sum(parts, (part) => (part.encoding === 'dictionary' ? part.maxCode : 0));
    if (texts < MANY_TEXTS || workers.size === 1) return stack(parts, 'shared');
    // Merging large dictionaries is the one long step that would otherwise run on a single worker.
    const share = Math.ceil(parts.length / workers.size);
    return stack(
      await Promise.all(
        range(0, parts.length, share).map((start) => stack(parts.slice(start, start + share), 'private')),
      ),
      'shared',
    );
  };
  return {
    rowCount: sum(chunks, ({ rowCount }) => rowCount),
    // A few at a time, since posting thousands of jobs in one step would hold the calling thread.
    columns: await new PQueue({ concurrency: 2 * workers.size }).addAll(
      kept.map((index) => async () => {
        const { flaw, spellings } = columns[index]!;
        return { ...(await join(index)), flaw, spellings };
      }),
    ),
  };
}

function totalsRemark({ columns: [first] }: Table): string[] {
  const labelled =
    first?.encoding === 'dictionary' &&
    SUM_SPELLINGS.some((label) => Number.isInteger(rankOf(first.dictionary, label)));
  return labelled
    ? [`Rows that say "Total" in ${quoted(first.name)} are kept. Filter them out before you add up a column.`]
    : [];
}

/** Reads any table file into shared memory. The calling thread only passes messages. */
export function readTable(file: SourceFile, reader: TableReader): Promise<LoadedTable> {
  const { maxBytes = Number.POSITIVE_INFINITY } = reader;
  return withSurvey(file, reader, maxBytes, async (survey) => {
    const tally = new Tally(survey);
    const chunks: Chunk[] = [];
    const lines: number[] = [];
    let bytes = 0;
    for await (const chunk of chunksOf(survey, reader)) {
      for (let at = 0; at < chunk.lines.length; at += 2)
        lines.push(tally.rowCount + chunk.lines[at]!, chunk.firstLine + chunk.lines[at + 1]!);
      await tally.add(chunk, reader.signal);
      chunks.push(chunk);
      bytes += chunk.byteCount;
      if (bytes > maxBytes)
        throw new Fault(
          'limit',
          advice`it needs more than the ${formatBytes(Math.max(0, maxBytes))} of memory left for tables. ${setting('memory-mb')} sets the limit.`,
        );
      if (tally.rowCount > MAX_ROWS)
        throw new Fault(
          'limit',
          `it has more than ${formatNumber(MAX_ROWS)} rows. Import it into ClickHouse.`,
        );
    }
    const findings = await tally.finish(file.name, reader);
    const table = await withFewBuffers(await assemble(chunks, findings, reader));
    const columns = findings.report.columns.map((column, index) => ({
      ...column,
      missing: table.columns[index]!.missing,
    }));
    const report = {
      ...findings.report,
      columns,
      remarks: [...findings.report.remarks, ...totalsRemark(table)],
    };
    return { table, report, lines: Float64Array.from(lines), options: findings.options };
  });
}
