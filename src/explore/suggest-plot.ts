import type { Chart } from '../charts/figure.ts';
import { positionOf } from '../engine/columns.ts';
import type { Result } from '../engine/engine.ts';
import type { Query } from '../engine/query.ts';
import { Fault } from '../errors.ts';
import { type ColumnInfo, isTime } from '../table/table.ts';
import { calendarOf } from './calendar.ts';
import { inChartOrder } from './chart-order.ts';
import { chartOf, MAX_SERIES, type Plot } from './plot.ts';
import { holdsYears, namedAsYears } from './years.ts';

const MAX_TRIED_COLUMNS = 4;
const MAX_READ_COLUMNS = 12;

/** Finds which of the columns at these positions place a row in time. */
function timeColumns(result: Result, positions: number[]): Set<ColumnInfo> {
  const isDated = (position: number): boolean => {
    const calendar = calendarOf(result, position);
    return Boolean(calendar?.dated && calendar.complete);
  };
  // Reading a column's values takes time, and a table's keys come first.
  const leading = positions.slice(0, MAX_READ_COLUMNS);
  const evident = [
    ...positions.filter((position) => isTime(result.columns[position]!) || namedAsYears(result, position)),
    ...leading.filter(isDated),
  ];
  // Values that only look like years are weak evidence. They count where nothing else gives the time, and something is
  // left to plot.
  const numbers = result.columns.filter(({ type }) => type === 'number');
  const found =
    evident.length > 0 || numbers.length < 2
      ? evident
      : leading.filter((position) => holdsYears(result, position)).slice(0, 1);
  return new Set(found.map((position) => result.columns[position]!));
}

/** Yields the plots that suit a result, best first. Each keeps what the user chose. */
function* candidates(
  result: Result,
  { groupBy = [], aggregates = [], sort = [], limit }: Query,
  chosen: Partial<Plot>,
): Iterable<Plot> {
  const { columns, rows } = result;
  const grouped = groupBy.length + aggregates.length > 0;
  const groupNames = new Set(groupBy);
  const mayBeKey = ({ name }: ColumnInfo): boolean => (grouped ? groupNames.has(name) : name !== chosen.y);
  const times = timeColumns(
    result,
    [...columns.keys()].filter((position) => mayBeKey(columns[position]!)),
  );
  const isKey = (column: ColumnInfo): boolean =>
    mayBeKey(column) && (grouped || column.type !== 'number' || times.has(column));
  const keys = columns
    .filter(isKey)
    .sort((a, b) => Number(times.has(b)) - Number(times.has(a)))
    .slice(0, MAX_TRIED_COLUMNS);
  const values = columns
    .filter((column) => column.type === 'number' && !isKey(column) && column.name !== chosen.x)
    .map(({ name }) => name);
  const spreads = new Map<string, number>();
  const spread = (name: string): number => {
    const position = positionOf(columns, name);
    if (!spreads.has(name)) spreads.set(name, new Set(rows.map((row) => row[position])).size);
    return spreads.get(name)!;
  };
  const splits = (x: string): string[] =>
    keys.map(({ name }) => name).filter((name) => name !== x && (grouped || spread(name) <= MAX_SERIES));

  for (const across of chosen.kind === 'scatter'
    ? []
    : chosen.x
      ? columns.filter(({ name }) => name === chosen.x)
      : keys) {
    // A line through the top ten days would claim the days between them.
    const ranked = limit !== undefined && sort.length > 0 && sort[0]!.column !== across.name;
    const continuous =
      !ranked && (times.has(across) || (across.type === 'number' && spread(across.name) > 30));
    const y = chosen.y ?? values[0];
    for (const series of y ? [undefined, ...splits(across.name)] : [])
      yield { kind: continuous ? 'line' : 'bar', x: across.name, y, series, ...chosen };
  }
  if (chosen.kind && chosen.kind !== 'scatter' && chosen.kind !== 'line') return;
  const x = chosen.x ?? values.find((name) => name !== chosen.y) ?? keys[0]?.name;
  const y = chosen.y ?? values.find((name) => name !== x);
  const label = keys.find(({ type }) => type === 'text')?.name;
  if (!x || !y || (rows.length < 2 && !chosen.kind)) return;
  const series = splits(x).find(
    (name) => spread(name) > 1 && spread(name) <= Math.min(MAX_SERIES, rows.length / 2),
  );
  yield { kind: 'scatter', x, y, series, label: label === series ? undefined : label, ...chosen };
}

/** Fills in what the user left open. Throws the reason of the best plot when none can be drawn. */
export function suggestedChart(
  result: Result,
  query: Query,
  chosenPlot: Partial<Plot>,
): { plot: Plot; chart: Chart } {
  const chosen = Object.fromEntries(Object.entries(chosenPlot).filter(([, value]) => value));
  let refusal: Fault | undefined;
  let tooLarge: Plot | undefined;
  for (const plot of candidates(result, query, chosen)) {
    // Splitting into series makes no chart smaller.
    if (plot.x === tooLarge?.x && plot.kind === tooLarge.kind) continue;
    try {
      return { plot, chart: chartOf(inChartOrder(result, query, plot), plot) };
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (error.kind === 'limit' && !plot.series) tooLarge = plot;
      if (!refusal || (error.kind === 'limit' && refusal.kind !== 'limit')) refusal = error;
    }
  }
  throw (
    refusal ??
    new Fault(
      'usage',
      'A chart needs a column of numbers, and another to plot it against. Group the rows and add an aggregate.',
    )
  );
}
