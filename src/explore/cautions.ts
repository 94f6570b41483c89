import { withFlags } from '../advice.ts';
import type { Chart } from '../charts/figure.ts';
import type { Engine, RunOptions } from '../engine/engine.ts';
import { planQuery } from '../engine/plan.ts';
import type { Filter, Query } from '../engine/query.ts';
import { listed, quoted } from '../format.ts';
import { type SpelledColumn, spellingsNote } from '../ingest/report.ts';
import { didYouMean } from '../suggest.ts';
import type { Cell, Relation } from '../table/table.ts';
import { nextTurn } from '../turns.ts';
import { TOTAL_SPELLINGS } from '../vocabulary/labels.ts';
import type { Caution } from './caution.ts';
import type { QueryBuilder } from './query-builder.ts';
import { textOrderCautions } from './text-order.ts';

type RunQuery = (query: Partial<Query>) => Promise<Cell[][]>;

const MAY_HOLD_TOTALS = /sex|gender|(^|[^a-z])age|cause|location|entity|country|region|place|notes/i;
/** Each column that is checked takes a query of its own. */
const MAX_COLUMNS_CHECKED_FOR_TOTALS = 20;
const MAX_SPELLINGS = 2000;
const MAX_NAMED_COLUMNS = 5;

/** A mistyped value filters nothing out, or everything. */
async function unmatchedValues({ column, value }: Filter, ask: RunQuery): Promise<Caution[]> {
  const wanted = [value ?? []].flat().map(String);
  const present = new Set(
    (await ask({ where: [{ column, op: 'in', value: wanted }], groupBy: [column] })).flat(),
  );
  const absent = wanted.filter((text) => !present.has(text)).slice(0, 3);
  if (absent.length === 0) return [];
  const spellings = (await ask({ groupBy: [column], limit: MAX_SPELLINGS }))
    .flat()
    .filter((cell) => typeof cell === 'string');
  return absent.map((text) => ({
    text: `No row has ${quoted(text)} in ${column}.${didYouMean(text, spellings)}`,
    short: `No row has ${quoted(text)}`,
  }));
}

async function totalsBesideParts(
  column: string,
  { where = [], dropMissing }: Query,
  ask: RunQuery,
): Promise<string[]> {
  const among = (op: 'in' | 'not in'): Partial<Query> => ({
    where: [...where, { column, op, value: TOTAL_SPELLINGS }],
    dropMissing,
  });
  const totals = (await ask({ ...among('in'), groupBy: [column] })).flat().map(String);
  return totals.length > 0 && (await ask({ ...among('not in'), aggregates: [{ op: 'count' }] }))[0]![0]
    ? totals
    : [];
}

/** Finds the files' columns whose values a query tells apart: to group, to count or list the distinct ones, or to join. */
function keyColumns(query: Query, tables: Record<string, Relation>): SpelledColumn[] {
  const { source, joins, unpivot, derive, grouping, output } = planQuery(query, tables);
  const keys = new Set([
    ...(grouping?.keys ?? []),
    ...(grouping?.aggregates ?? []).flatMap(({ op, columns }) => (op === 'distinct' ? columns : [])),
    ...(query.distinct ? output.map((column) => column.source) : []),
    ...joins.flatMap(({ on }) => on.map(([left]) => left)),
  ]);
  for (const { name, labels, inputs } of derive.toReversed())
    if (keys.has(name) && labels.length > 0) keys.add(String(inputs[0]));
  if (unpivot && keys.has(unpivot.values.name)) for (const name of unpivot.stacked) keys.add(name);
  const columnsOf = (from: typeof source, names: Set<string>): SpelledColumn[] =>
    typeof from === 'string' ? tables[from]!.columns.filter(({ name }) => names.has(name)) : [];
  return [
    ...columnsOf(source, keys),
    ...joins.flatMap((join) => {
      const added = join.added.filter(({ name }) => keys.has(name)).map((column) => column.source);
      return columnsOf(join.source, new Set([...added, ...join.on.map(([, right]) => right)]));
    }),
  ];
}

function mergedSpellings(query: Query, tables: Record<string, Relation>): Caution[] {
  const isRespelled = ({ spellings }: SpelledColumn): boolean => Boolean(spellings);
  if (!Object.values(tables).some(({ columns }) => columns.some(isRespelled))) return [];
  return keyColumns(query, tables)
    .flatMap(({ name, spellings }) =>
      spellings
        ? { text: withFlags(spellingsNote(name, spellings)), short: `Counts ${listed(spellings)} as one` }
        : [],
    )
    .slice(0, MAX_NAMED_COLUMNS);
}

/** A pie adds its slices up to find their shares. */
export function pieCautions({ kind, points }: Chart): Caution[] {
  const totals = points.map(({ x }) => String(x)).filter((label) => TOTAL_SPELLINGS.includes(label));
  if (kind !== 'pie' || totals.length === 0 || totals.length === points.length) return [];
  const named = listed(totals.map(quoted));
  return [
    {
      text: `The slice for ${named} looks like a total, which makes the shares of its parts too small. Filter it out.`,
      short: `Shares count ${named} together with its parts`,
    },
  ];
}

export async function cautionsFor(
  { query, tables, inputColumns }: QueryBuilder,
  engine: Engine,
  options: RunOptions,
): Promise<Caution[]> {
  const { from, join, unpivot, derive, where = [], groupBy = [], aggregates = [] } = query;
  const ask: RunQuery = async (clauses) => {
    await nextTurn(options.signal);
    return (await engine.run({ from, join, unpivot, derive, ...clauses }, tables, options)).rows;
  };
  const texts = new Set(inputColumns.filter(({ type }) => type === 'text').map(({ name }) => name));
  const cautions = [
    ...mergedSpellings(query, tables),
    ...(await textOrderCautions(query, tables, engine, options)),
  ];

  for (const filter of where.filter(
    ({ column, op }) => texts.has(column) && ['=', '!=', 'in', 'not in'].includes(op),
  )) {
    cautions.push(...(await unmatchedValues(filter, ask)));
  }
  const totals: string[] = [];
  if (aggregates.some(({ op }) => op === 'sum' || op === 'mean')) {
    const likely = [...texts].filter((column) => MAY_HOLD_TOTALS.test(column) && !groupBy.includes(column));
    for (const column of likely.slice(0, MAX_COLUMNS_CHECKED_FOR_TOTALS))
      totals.push(...(await totalsBesideParts(column, query, ask)));
  }
  if (totals.length > 0) {
    const named = listed([...new Set(totals)].map(quoted));
    cautions.push({
      text: `The rows for ${named} look like totals, and are counted together with their parts. Filter on them, or filter them out.`,
      short: `Counts ${named} together with their parts`,
    });
  }
  for (const { table, on } of join ?? []) {
    const keys = on.map((key) => [key].flat().at(-1)!);
    const repeated = {
      from: table,
      groupBy: [...new Set(keys)],
      aggregates: [{ op: 'count' as const }],
      having: [{ column: 'count()', op: '>' as const, value: 1 }],
      limit: 1,
    };
    if (
      (
        await engine.run(
          { ...repeated, where: keys.map((column) => ({ column, op: 'is not missing' })) },
          tables,
          options,
        )
      ).rows.length === 0
    )
      continue;
    cautions.push({
      text: `The joined table has several rows for one ${listed(keys)}, so the join repeats rows, and sums count them again.`,
      short: 'The join repeats rows',
    });
  }
  return cautions;
}
