// The limits that the reference lists, each with the value that the code has.
import { MAX_BOUNDARY_BYTES, MAX_SHAPES } from '../src/charts/atlas/boundaries.ts';
import { MAX_ASSUMED_ROWS } from '../src/datasets/remote/import.ts';
import * as engine from '../src/engine/limits.ts';
import { MAX_SHOWN_CHARACTERS, MAX_SHOWN_COLUMNS, MAX_WEB_CELLS } from '../src/explore/excerpt.ts';
import { MAX_PROFILED_COLUMNS } from '../src/explore/overview/profile.ts';
import { MAX_BARS, MAX_POINTS, MAX_SERIES } from '../src/explore/plot.ts';
import { formatBytes, formatNumber } from '../src/format.ts';
import * as ingest from '../src/ingest/limits.ts';
import { MAX_FIGURE_ROWS } from '../src/mortality/limits.ts';
import { MAX_REPEATS } from '../src/page/form-reader.ts';
import { MAX_GROUP_VALUES } from '../src/sources/canonical/group-totals.ts';
import { MAX_CELLS_WITH_ZEROS } from '../src/sources/canonical/zero-rows.ts';
import { MAX_FILES } from '../src/web/datasets/upload.ts';

const size = (bytes: number): string => (bytes < 2 ** 30 ? `${bytes / 2 ** 20} MB` : formatBytes(bytes));

const LIMITS: Record<string, number | string> = {
  'Files in one upload': MAX_FILES,
  'Columns in a file': ingest.MAX_COLUMNS,
  'Rows in a file': ingest.MAX_ROWS,
  'A field': size(ingest.MAX_FIELD_BYTES),
  'A row': size(ingest.MAX_ROW_BYTES),
  'An unpacked file': size(ingest.MAX_UNPACKED_BYTES),
  [`Unpacked size ÷ packed size, above ${size(ingest.ALWAYS_UNPACKED_BYTES)}`]: ingest.MAX_PACKING_RATIO,
  'An unpacked workbook': size(ingest.MAX_WORKBOOK_BYTES),
  'Merged ranges in a sheet': ingest.MAX_MERGED_RANGES,
  'Values in a column of groups': MAX_GROUP_VALUES,
  'Cells after `--absent zero`': MAX_CELLS_WITH_ZEROS,
  'Rows that an import reads whole without a recipe': MAX_ASSUMED_ROWS,
  'A file of boundaries': size(MAX_BOUNDARY_BYTES),
  'Shapes in a file of boundaries': MAX_SHAPES,
  "Rows in a dashboard's figure, empty ones included": MAX_FIGURE_ROWS,
  'Filters, or other steps of one kind, in Explore': MAX_REPEATS,
  'Groups in a query': engine.MAX_GROUPS,
  'Rows made by a join or an unpivot': engine.MAX_MADE_ROWS,
  'Cells in a result, on the server': MAX_WEB_CELLS,
  'Cells in a result, on the command line': engine.MAX_RESULT_CELLS,
  'Columns that Explore shows': MAX_SHOWN_COLUMNS,
  'Columns that Explore describes': MAX_PROFILED_COLUMNS,
  'Characters that Explore shows of a text': MAX_SHOWN_CHARACTERS,
  "Points in a query's chart": MAX_POINTS,
  "Bars in a query's chart": MAX_BARS,
  "Series or slices in a query's chart": MAX_SERIES,
};

export const limitRows = (): string[][] =>
  Object.entries(LIMITS).map(([what, limit]) => [
    what,
    typeof limit === 'number' ? formatNumber(limit) : limit,
  ]);
