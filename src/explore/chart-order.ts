import { positionOf } from '../engine/columns.ts';
import type { Result } from '../engine/engine.ts';
import type { Query } from '../engine/query.ts';
import { type AgeBand, compareBands, isAllAges, parseAge } from '../mortality/age.ts';
import type { Cell } from '../table/table.ts';
import { calendarOf } from './calendar.ts';
import { MAX_BARS, type Plot } from './plot.ts';

type Order = (a: Cell, b: Cell) => number;

/** Stacked columns keep their whole names, such as `Deaths - Sex: all - Age: 0-4`. */
const ageBandIn = (label: string): AgeBand | undefined => parseAge(/\bage: (\S+)/i.exec(label)?.[1] ?? label);

const bandOf = (cell: Cell): AgeBand =>
  ageBandIn(String(cell)) ?? { from: Number.MAX_VALUE, to: Number.MAX_VALUE };

const byAge: Order = (a, b) =>
  Number(isAllAges(bandOf(b))) - Number(isAllAges(bandOf(a))) || compareBands(bandOf(a), bandOf(b));

/** As texts, 5-9 comes after 45-49 and April before January. */
function naturalOrder(result: Result, position: number): Order | undefined {
  const { name, type } = result.columns[position]!;
  const places = calendarOf(result, position)?.places;
  if (places) return (a, b) => (places.get(a) ?? Number.MAX_VALUE) - (places.get(b) ?? Number.MAX_VALUE);
  return type === 'text' && /age/i.test(name) ? byAge : undefined;
}

/** Puts categories and series by age or by the calendar, unless the user sorted by something else. */
export function inChartOrder(result: Result, { sort = [] }: Query, { x, series }: Plot): Result {
  if (result.rows.length > MAX_BARS) return result;
  const ranked = sort.some(({ column }) => column !== x && column !== series);
  const keys = [x, series ?? []].flat().map((name) => {
    const position = positionOf(result.columns, name);
    const values = [...new Set(result.rows.map((row) => row[position] ?? null))];
    const order = ranked ? undefined : naturalOrder(result, position);
    if (order) values.sort(order);
    if (order && sort.some(({ column, descending }) => column === name && descending)) values.reverse();
    const ranks = new Map(values.map((value, rank) => [value, rank]));
    return { order, rankOf: (row: Cell[]): number => ranks.get(row[position] ?? null)! };
  });
  if (!keys.some(({ order }) => order)) return result;
  const rows = result.rows.toSorted((a, b) =>
    keys.reduce((sign, { rankOf }) => sign || rankOf(a) - rankOf(b), 0),
  );
  return { ...result, rows };
}
