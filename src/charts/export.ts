import { stringify } from 'csv-stringify/sync';
import { piecesOf } from '../engine/result-pieces.ts';
import type { Cell } from '../table/table.ts';
import type { Figure } from './figure.ts';

// Downloads come in pieces: a long one would not fit in one string, and would hold up a server while it is written.
const CELLS_PER_PIECE = 10_000;

type DownloadColumn = { name: string; read(row: Figure['rows'][number]): Cell };

function downloadColumns({ columns, warning }: Figure): DownloadColumn[] {
  const name = columns.some(({ key }) => key === 'warning') ? 'data_warning' : 'warning';
  const isPlaced = !warning || columns.some(({ isWarning }) => isWarning);
  return [
    ...columns.map(
      ({ key, isWarning }): DownloadColumn => ({
        name: key,
        read: (row) => (isWarning ? warning! : (row[key] ?? null)),
      }),
    ),
    ...(isPlaced ? [] : [{ name, read: () => warning }]),
  ];
}

const columnNames = (figure: Figure): string[] => downloadColumns(figure).map(({ name }) => name);

function* rowPieces(figure: Figure): Iterable<Cell[][]> {
  const { rows } = figure;
  const columns = downloadColumns(figure);
  const step = Math.ceil(CELLS_PER_PIECE / columns.length);
  for (let start = 0; start < rows.length; start += step)
    yield* piecesOf(rows.slice(start, start + step).map((row) => columns.map(({ read }) => read(row))));
}

export function* figureJson(figure: Figure): Iterable<string> {
  const { title, notes, source, warning } = figure;
  const names = columnNames(figure);
  const labels = names.map((name) => `${JSON.stringify(name)}:`);
  let separator = '';
  yield `{"title":${JSON.stringify(title)},"columns":${JSON.stringify(names)},"rows":[`;
  for (const rows of rowPieces(figure)) {
    yield separator +
      rows.map((row) => `{${row.map((cell, index) => labels[index] + JSON.stringify(cell))}}`).join();
    separator = ',';
  }
  yield `],"notes":${JSON.stringify(warning ? [`${warning}.`, ...notes] : notes)},"source":${JSON.stringify(source)}}\n`;
}

/** A spreadsheet runs a cell that starts like a formula. Numbers are not text, so negative ones are left alone. */
const defused = (text: string): string => (/^[=+\-@\t\r]/.test(text) ? `'${text}` : text);

export function* figureCsv(figure: Figure): Iterable<string> {
  // A lone empty cell would be a blank line, which readers pass over.
  const quoted_empty = columnNames(figure).length === 1 || undefined;
  const options = { cast: { string: defused }, quoted_match: /[\r\n]/, quoted_empty };
  yield stringify([columnNames(figure)], options);
  for (const rows of rowPieces(figure)) yield stringify(rows, options);
}

/** A file name without its ending, made of the title's letters and digits. */
export function figureFileName({ title, warning }: Figure): string {
  const words = `${warning ? 'synthetic ' : ''}${title}`
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase();
  return (words.match(/[a-z0-9]+/g) ?? ['figure']).join('-').slice(0, 120);
}
