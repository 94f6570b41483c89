// The rows of several parts as one table, for the steps that add rows of their own.
import { cellKeysOf } from '../../mortality/cells.ts';
import { FIGURE_NAMES, type FigureName } from '../../mortality/observation.ts';
import { constantColumn } from '../../table/build.ts';
import { concatTables } from '../../table/reshape.ts';
import { type Column, findColumn, type OffsetColumn, type Table } from '../../table/table.ts';
import { columnOfNumbers, numbersIn } from './columns.ts';
import type { CanonicalPart } from './part.ts';

export const claimsOf = ({ table }: CanonicalPart): number =>
  (findColumn(table, 'claims') as OffsetColumn).base + 1;

/** Parts that have periods must not be given with parts that have none. A unit is its position in `PERIOD_UNITS`. */
export function rowsOfParts(parts: CanonicalPart[]): Table {
  const tables = parts.map(({ table, periods }) => {
    const names = [...cellKeysOf(table), 'country_name', 'deaths', 'rate', 'population'];
    const ofPeriods = periods
      ? [columnOfNumbers('unit', periods.units), columnOfNumbers('period', periods.numbers)]
      : [];
    return { ...table, columns: [...names.map((name) => findColumn(table, name)!), ...ofPeriods] };
  });
  return concatTables(tables, 'private');
}

/** Makes a part with the columns of `like`, from keys as `rowsOfParts` has them and some figures. */
export function addedPart(
  like: CanonicalPart,
  keys: Table,
  figures: Partial<Record<FigureName, Float64Array>>,
  claims: number,
): CanonicalPart {
  const { rowCount } = keys;
  const columns = like.table.columns.map(({ name }): Column => {
    if (name === 'claims') return constantColumn(name, claims, rowCount);
    if (!FIGURE_NAMES.includes(name as FigureName)) return findColumn(keys, name)!;
    const values = figures[name as FigureName];
    return values ? columnOfNumbers(name, values) : constantColumn(name, Number.NaN, rowCount);
  });
  const { file } = like.originOf(0);
  return {
    ...like,
    table: { rowCount, columns },
    originOf: () => ({ file, line: `${file}, in a row that Graunt added`, unused: new Map() }),
    rows: undefined,
    periods: like.periods && {
      units: Uint8Array.from(numbersIn(keys, 'unit')),
      numbers: Uint8Array.from(numbersIn(keys, 'period')),
    },
    lengths: undefined,
  };
}
