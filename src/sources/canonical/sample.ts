import { type LoadedTable, lineOfRow } from '../../ingest/report.ts';
import { GROUP_KEYS } from '../../mortality/dimensions.ts';
import { FIGURE_NAMES, type FigureName, isPassedOn } from '../../mortality/observation.ts';
import { PERIOD_UNITS, periodLabel } from '../../mortality/period.ts';
import { cellReader } from '../../table/read.ts';
import { type Cell, type Column, findColumn, type Table } from '../../table/table.ts';
import type { Sample } from '../sample.ts';
import type { CanonicalPart } from './part.ts';

const ROWS = 3;
const CELLS_OF_A_ROW = 3;
/** Other columns are added to those behind the shown cells, up to this many in all. */
const COLUMNS = 7;
const MAX_TEXT_LENGTH = 100;
const LABELS = ['country_code', 'country_name', 'year', 'age_group', 'gender', 'cause', ...GROUP_KEYS];
const DATES: Record<string, string> = { January: '1 January', December: '31 December' };
const FIGURES = FIGURE_NAMES.filter((name) => !isPassedOn(name) || name === 'standardized');

interface ConvertedRow {
  part: CanonicalPart;
  row: number;
  fileRow: number;
}

function valueAt(table: Table, name: string, row: number): Cell {
  const column = findColumn(table, name);
  const value = column ? cellReader(column)(row) : null;
  return typeof value === 'string' ? value.slice(0, MAX_TEXT_LENGTH).toWellFormed() : value;
}

function firstWithFigures(part: CanonicalPart): ConvertedRow[] {
  const { table, rows } = part;
  const readers = table.columns
    .filter(({ name, missing }) => FIGURES.includes(name as FigureName) && missing < table.rowCount)
    .map(cellReader);
  const found: ConvertedRow[] = [];
  for (let row = 0; readers.length > 0 && row < table.rowCount && found.length < ROWS; row++)
    if (readers.some((read) => read(row) !== null)) found.push({ part, row, fileRow: rows?.[row] ?? row });
  return found;
}

const namesOf = (given: unknown[]): string[] => given.flatMap((one) => (one as Column)?.name ?? []);

const labelsOf = ({
  extract: { name, code, year, periods, age, givenAges, gender, cause, groups = [] },
}: CanonicalPart): string[] =>
  namesOf([name, code, year, periods?.labels, periods?.unit, age, givenAges, gender, cause, ...groups]);

function shownColumns({ table }: LoadedTable, parts: CanonicalPart[], shown: ConvertedRow[]): string[] {
  const figuresOf = ({ extract }: CanonicalPart): string[] =>
    namesOf(FIGURES.map((name) => extract.figures[name]));
  const names = table.columns.map(({ name }) => name);
  const used = new Set(shown.flatMap(({ part }) => [...labelsOf(part), ...figuresOf(part)]));
  const otherFigures = new Set(parts.flatMap(figuresOf));
  const others = names
    .filter((name) => !used.has(name) && !otherFigures.has(name))
    .filter((name) => shown.some(({ fileRow }) => valueAt(table, name, fileRow) !== null))
    .slice(0, Math.max(0, COLUMNS - used.size));
  return names.filter((name) => used.has(name) || others.includes(name));
}

/** The factors are read off the outcome, so that they hold whichever layout or setting gave the unit. */
function factorsOf(file: LoadedTable, shown: ConvertedRow[]): Sample['factors'] {
  const factors: Sample['factors'] = {};
  for (const { part, row, fileRow } of shown) {
    if (part.extract.combinesRows) continue;
    for (const name of FIGURES) {
      const column = part.extract.figures[name];
      const given = column && valueAt(file.table, column.name, fileRow);
      const made = valueAt(part.table, name, row);
      if (given && made && typeof given === 'number')
        factors[name] ??= Number((Number(made) / given).toPrecision(6));
    }
  }
  return factors;
}

function cellOf({ part, row }: ConvertedRow): Record<string, Cell> {
  const entries = [...LABELS, ...FIGURES].map((name) => [name, valueAt(part.table, name, row)]);
  const cell = Object.fromEntries(entries.filter(([, value]) => value !== null));
  const { units, numbers } = part.periods ?? {};
  const length = part.lengths?.[row] ?? 1;
  if (length > 1) return { ...cell, year: `${cell.year - length + 1}–${cell.year}` };
  return units ? { ...cell, year: periodLabel(PERIOD_UNITS[units[row]!]!, cell.year, numbers![row]!) } : cell;
}

/** Keeps a file's first rows that give figures, taken from the very parts that make the data set. */
export function noteSample(samples: Map<string, Sample>, file: LoadedTable, parts: CanonicalPart[]): void {
  if (samples.has(file.report.file)) return;
  const made = parts.flatMap(firstWithFigures);
  const fileRows = [...new Set(made.map(({ fileRow }) => fileRow))].sort((a, b) => a - b).slice(0, ROWS);
  const byRow = fileRows.map((first) => made.filter(({ fileRow }) => fileRow === first));
  const shown = byRow.flatMap((cells) => cells.slice(0, CELLS_OF_A_ROW));
  if (shown.length === 0) return;
  const columns = shownColumns(file, parts, shown);
  const { extract } = shown[0]!.part;
  samples.set(file.report.file, {
    file: file.report.file,
    columns,
    labelColumns: [...new Set(parts.flatMap(labelsOf))],
    rows: fileRows.map((fileRow, index) => ({
      line: lineOfRow(file.lines, fileRow),
      values: columns.map((name) => valueAt(file.table, name, fileRow)),
      cells: byRow[index]!.slice(0, CELLS_OF_A_ROW).map(cellOf),
      cellCount: byRow[index]!.length,
    })),
    populationOn: extract.figures.population && DATES[extract.populationOn ?? ''],
    factors: factorsOf(file, shown),
  });
}
