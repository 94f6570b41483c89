import { distinctBy } from '../distinct.ts';
import { AGGREGATES, type AggregateOperator } from '../engine/aggregates.ts';
import type { Engine, RunOptions } from '../engine/engine.ts';
import { comparesNumerals } from '../engine/filters.ts';
import { compareNumerals, isNumeral } from '../engine/numerals.ts';
import { planQuery } from '../engine/plan.ts';
import type { Filter, Query } from '../engine/query.ts';
import { listed, quoted } from '../format.ts';
import type { Relation } from '../table/table.ts';
import { nextTurn } from '../turns.ts';
import type { Caution } from './caution.ts';

/** Fetches a text column's distinct values that pass a test, in the order of texts. */
type Texts = (test: Omit<Filter, 'column'>, limit: number, descending?: boolean) => Promise<string[]>;

const MAX_EXAMPLES = 3;
const MAX_CHECKED_TEXTS = 2000;

async function leftOutTexts(column: string, texts: Texts): Promise<Caution[]> {
  const examples = await texts({ op: 'is not a number' }, MAX_EXAMPLES);
  if (examples.length === 0) return [];
  return [
    {
      text: `${quoted(column)} is compared with a number, so rows where it is not a number are left out, such as ${listed(examples.map(quoted))}. To keep such values, list them with "in".`,
      short: `Without rows whose ${column} is not a number`,
    },
  ];
}

/** Finds two numbers that stand the wrong way round as texts. Numbers of one width, such as 01 to 12, never do. */
async function misorderedPair(texts: Texts): Promise<string[] | undefined> {
  const first = (await texts({ op: 'is not missing' }, MAX_CHECKED_TEXTS)).filter(isNumeral);
  const at = first.findIndex((text, index) => index > 0 && compareNumerals(first[index - 1]!, text) > 0);
  if (at > 0) return first.slice(at - 1, at + 1);
  if (first.length === 0) return undefined;
  // The texts beyond the first few are checked only against the lowest and the highest.
  const [lower] = await texts({ op: '<', value: first[0]! }, 1);
  if (lower) return [first[0]!, lower];
  const [last] = await texts({ op: '>=', value: first[0]! }, 1, true);
  const [higher] = await texts({ op: '>', value: last! }, 1);
  return higher ? [higher, last!] : undefined;
}

async function misorderedNumbers(column: string, texts: Texts): Promise<Caution[]> {
  const pair = await misorderedPair(texts);
  if (!pair) return [];
  return [
    {
      text: `${quoted(column)} is ordered as text, in which ${pair.map(quoted).join(' comes before ')}. If it holds numbers, read it with --type ${quoted(`${column}=number`)}.`,
      short: `${column} is ordered as text`,
    },
  ];
}

/** Says where a query, or one inside it, treats a text column otherwise than a reader of its numbers would expect. */
export async function textOrderCautions(
  query: Query,
  tables: Record<string, Relation>,
  engine: Engine,
  options: RunOptions,
): Promise<Caution[]> {
  const { from, join, unpivot, derive, where = [], dropMissing, groupBy, aggregates = [] } = query;
  const { having = [], sort = [] } = query;
  const input: Query = { from, join, unpivot, derive };
  const kept: Query = { ...input, where, dropMissing };
  const results: Query =
    groupBy?.length || aggregates.length > 0 ? { from: { ...kept, groupBy, aggregates } } : kept;
  const compared = (filters: Filter[]): string[] =>
    filters.filter(({ op, value }) => comparesNumerals(op, String(value))).map(({ column }) => column);
  const extremes = aggregates.filter(({ op }) => (AGGREGATES[op] as AggregateOperator).keepsType);
  const checks = [
    { rows: input, names: compared(where), check: leftOutTexts },
    { rows: results, names: compared(having), check: leftOutTexts },
    { rows: kept, names: extremes.flatMap(({ columns = [] }) => columns), check: misorderedNumbers },
    { rows: results, names: sort.map(({ column }) => column), check: misorderedNumbers },
  ];

  const cautions: Caution[] = [];
  for (const inner of [from, ...(join ?? []).map(({ table }) => table)])
    if (typeof inner !== 'string')
      cautions.push(...(await textOrderCautions(inner, tables, engine, options)));
  for (const { rows, names, check } of checks.filter(({ names }) => names.length > 0)) {
    await nextTurn(options.signal);
    const columns = planQuery({ ...rows, select: [...new Set(names)] }, tables).output;
    for (const { name: column } of columns.filter(({ type }) => type === 'text')) {
      const texts: Texts = async (test, limit, descending) => {
        const asked = { where: [...(rows.where ?? []), { column, ...test }], sort: [{ column, descending }] };
        await nextTurn(options.signal);
        const result = await engine.run({ ...rows, ...asked, groupBy: [column], limit }, tables, options);
        return result.rows.flat() as string[];
      };
      cautions.push(...(await check(column, texts)));
    }
  }
  return distinctBy(cautions, ({ text }) => text);
}
