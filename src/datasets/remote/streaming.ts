import { chunksOf, type PlacedChunk, type Reader } from '../../ingest/chunks.ts';
import { type SourceFile, withSurvey } from '../../ingest/open-file.ts';
import { readTable } from '../../ingest/read-table.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import type { Survey } from '../../ingest/survey.ts';
import { type Findings, Tally } from '../../ingest/tally.ts';
import { labelsIn } from '../../sources/canonical/columns.ts';
import { hasUsStates } from '../../sources/canonical/places.ts';
import { isPublishers, type Sampled } from '../../sources/guess/guess.ts';
import type { Mapping } from '../../sources/recipe/mapping.ts';
import { tableFromRows } from '../../table/build.ts';
import type { Column } from '../../table/table.ts';

export interface Examined extends Findings {
  /** The distinct values of each column that has few. */
  labels: Map<string, string[]>;
  amongStates: boolean;
}

const MAX_LABELS = 1000;
/** A file of up to so many rows is guessed at as a whole, as `serve` does it. */
const MAX_ROWS_TO_GUESS_BY = 200_000;

/** An import keeps no table, so it holds only this much of one while a gzip file is unpacked. */
const AHEAD_BYTES = 64 * 2 ** 20;

/** The first pass over a file: types are decided from all its values before any row is sent. */
export function examine(file: SourceFile, reader: Reader): Promise<Examined> {
  return withSurvey(file, reader, AHEAD_BYTES, async (survey) => {
    const tally = new Tally(survey);
    const found = survey.dialect.names.map((): Set<string> | undefined => new Set());
    let amongStates = false;
    for await (const chunk of chunksOf(survey, reader)) {
      await tally.add(chunk, reader.signal);
      for (const [at, { column }] of chunk.columns.entries()) {
        amongStates ||= hasUsStates(column);
        const isMany =
          column.encoding === 'float'
            ? column.missing < chunk.rowCount
            : column.encoding === 'dictionary' && column.maxCode > MAX_LABELS;
        if (found[at] && !isMany) for (const label of labelsIn(column)) found[at].add(label);
        if (isMany || (found[at]?.size ?? 0) > MAX_LABELS) found[at] = undefined;
      }
    }
    const findings = await tally.finish(file.name, reader);
    // The dates of a chunk are bare numbers until the whole file has been seen.
    const labels = findings.columns.flatMap(({ name, type }, at): [string, string[]][] =>
      found[at] && (type === 'text' || type === 'number') ? [[name, [...found[at]]]] : [],
    );
    return { ...findings, labels: new Map(labels), amongStates };
  });
}

function asFile(chunk: PlacedChunk, { columns, kept, report, options }: Findings): LoadedTable {
  const table = {
    rowCount: chunk.rowCount,
    columns: kept.map((index) => ({ ...chunk.columns[index]!.column, type: columns[index]!.type }) as Column),
  };
  const lines = Float64Array.from(chunk.lines, (entry, at) => (at % 2 ? entry + chunk.firstLine : entry));
  return { table, report, lines, options };
}

const chunksAsRead = (survey: Survey, { columns }: Findings, reader: Reader): AsyncIterable<PlacedChunk> =>
  chunksOf(
    survey,
    reader,
    columns.map(({ reading }) => reading),
  );

/** The second pass: hands over the file as small tables, and keeps none. */
export function streamFile(
  file: SourceFile,
  findings: Findings,
  reader: Reader,
  take: (part: LoadedTable) => Promise<void>,
): Promise<void> {
  return withSurvey(file, reader, 0, async (survey: Survey) => {
    for await (const chunk of chunksAsRead(survey, findings, reader)) await take(asFile(chunk, findings));
  });
}

export const withoutRows = ({ report, options }: Findings): LoadedTable => ({
  table: tableFromRows(report.columns, []),
  report,
  lines: Float64Array.of(0, 0),
  options,
});

/** What a guess at a file's recipe goes by. A publisher's file needs only its header, and a long one gives its first rows. */
export async function sampleOf(
  file: SourceFile,
  examined: Examined,
  mapping: Mapping,
  reader: Reader,
): Promise<Sampled> {
  const header = withoutRows(examined);
  if (mapping.plain || isPublishers(header, mapping)) return header;
  if (examined.report.rowCount <= MAX_ROWS_TO_GUESS_BY || mapping.where?.length)
    return readTable(file, reader);
  return withSurvey(file, reader, 0, async (survey: Survey) => {
    for await (const chunk of chunksAsRead(survey, examined, reader))
      return { ...asFile(chunk, examined), labels: examined.labels };
    return header;
  });
}
