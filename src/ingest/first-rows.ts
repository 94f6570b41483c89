// A look at a file that is too long, or too private, to be kept.
import type { ChunkRequest } from './chunk.ts';
import { chunkRequests, fetchChunk, type Reader } from './chunks.ts';
import { defaultName } from './header.ts';
import { type SourceFile, withSurvey } from './open-file.ts';
import type { LoadedTable } from './report.ts';
import type { Survey } from './survey.ts';

const FIRST_BYTES = 2 ** 20;

/** Makes requests whose columns stay text, whatever their cells look like. */
export const asText = (request: ChunkRequest): ChunkRequest => ({
  ...request,
  rules: request.rules.map((rules) => ({ ...rules, type: 'text' })),
  readings: request.rules.map(() => 'text'),
});

async function firstRowsOf(survey: Survey, file: string, reader: Reader): Promise<LoadedTable> {
  const { borders, headerLine, firstLine, stated } = survey;
  const chunk = await fetchChunk(
    asText(chunkRequests(survey)(borders[0]!, borders[1] ?? borders[0]!, borders.length < 3)),
    reader,
  );
  // An empty column with no name is only a trailing separator.
  const columns = chunk.columns
    .map(({ column }) => column)
    .filter(({ name, missing }, at) => missing < chunk.rowCount || name !== defaultName(at));
  return {
    table: { rowCount: chunk.rowCount, columns },
    report: {
      file,
      rowCount: chunk.rowCount,
      columns: columns.map(({ name, type }) => ({ name, type, missing: 0 })),
      headerLine,
      preamble: [],
      skipped: { count: 0, rows: [] },
      remarks: [],
    },
    lines: Float64Array.from(chunk.lines, (entry, at) => (at % 2 ? entry + firstLine : entry)),
    options: stated,
  };
}

/** A file's first rows, with every column as text. Its report quotes nothing but the header. */
export function readFirstRows(file: SourceFile, reader: Reader): Promise<LoadedTable> {
  return withSurvey({ ...file, chunkBytes: FIRST_BYTES }, reader, 0, (survey) =>
    firstRowsOf(survey, file.name, reader),
  );
}
