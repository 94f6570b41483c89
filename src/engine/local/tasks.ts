import { sum } from 'd3-array';
import { collectEverywhere } from '../../pool/collect.ts';
import { privateBuffers, Transferred } from '../../pool/transfer.ts';
import { rowsOf } from '../../table/read.ts';
import { findColumn, type Table } from '../../table/table.ts';
import { tooManyCells } from '../limits.ts';
import { resultColumnsOf } from '../lineage.ts';
import { hasFileOrder, isDirect, type Plan } from '../plan.ts';
import { inPieces, type PiecedResult } from '../result-pieces.ts';
import type { RowRange } from './batch.ts';
import { Meter, type Share } from './budget.ts';
import { type Answer, Execution, mergeRanked, type PartialAnswer, type RankedGroups } from './execution.ts';
import { deriveColumn, joinTables, type LaterNeeds, unpivotTable } from './reshaping.ts';
import { candidateBlocks, codeFilter, compileFilters } from './scan.ts';
import { leadingBlocks } from './selection.ts';
import { laterRowBytes, resultBytes } from './sizes.ts';
import { chooseSplit, type ForcedSplit, forcedSplit, type KeyRange, type Split } from './split.ts';

export interface Work {
  tables: Record<string, Table>;
  plan: Plan;
  maxCells: number;
  share: Share;
}

/** Garbage is collected after a job this large. An idle worker would keep it, while the next query takes as much in another. */
const COLLECT_ABOVE_BYTES = 128 * 2 ** 20;

function withMeter<T>({ share }: Work, job: (meter: Meter) => T): T {
  const meter = new Meter(share);
  try {
    return job(meter);
  } finally {
    if (meter.peakBytes > COLLECT_ABOVE_BYTES) setImmediate(collectEverywhere);
  }
}

/** Of a job's memory, only the part that it hands on stays in the query's share. */
function handOn<T>(part: T, meter: Meter): Transferred<T> {
  meter.release(Math.max(0, meter.bytes - sum(privateBuffers(part), ({ byteLength }) => byteLength)));
  return new Transferred(part);
}

function resultOf(
  { table, total }: Answer,
  { plan, maxCells }: Work,
  meter: Meter,
): Transferred<PiecedResult> {
  if (table.rowCount * plan.output.length > maxCells) throw tooManyCells(maxCells);
  meter.reserve(resultBytes(table));
  return new Transferred(inPieces({ columns: resultColumnsOf(plan), rows: rowsOf(table), total }));
}

/** Gives the rows that a plan filters and groups. Any table that must be built for that stays in this worker. */
function inputOf(plan: Plan, tables: Work['tables'], meter: Meter): Table {
  const tableOf = (source: Plan['source']): Table =>
    typeof source === 'string' ? tables[source]! : execute(source, tables, meter).table;
  const reads = new Set(plan.reads);
  const lastStep = plan.unpivot ?? plan.joins.at(-1);
  const needsAfter = (step: object): LaterNeeds => ({
    column: ({ name }) => reads.has(name),
    rowBytes: step === lastStep ? laterRowBytes(plan) : 0,
  });
  let table = tableOf(plan.source);
  for (const join of plan.joins)
    table = joinTables(table, tableOf(join.source), join, needsAfter(join), meter);
  if (plan.unpivot) table = unpivotTable(table, plan.unpivot, needsAfter(plan.unpivot), meter);
  for (const derived of plan.derive)
    table = { ...table, columns: [...table.columns, deriveColumn(table, derived, meter)] };
  return table;
}

function execute(plan: Plan, tables: Work['tables'], meter: Meter): Answer {
  const table = inputOf(plan, tables, meter);
  return new Execution(table, plan, meter)
    .scan(compileFilters(table, plan.where, meter), { start: 0, end: table.rowCount })
    .finish();
}

/** A stored table's rows and missing values are known before any work. */
function reserveAheadForStored(table: Table, plan: Plan, meter: Meter): void {
  const presentShare = (name: string): number =>
    1 - (findColumn(table, name)?.missing ?? 0) / (table.rowCount || 1);
  meter.reserveAhead(table.rowCount * laterRowBytes(plan, presentShare));
}

/** Answers a small query at once. For a large one, says how to share it. */
export function answerOrSplit(
  work: Work & { workers: number; forced?: ForcedSplit },
): Transferred<PiecedResult> | Split {
  const { tables, plan, workers, forced } = work;
  return withMeter(work, (meter) => {
    if (hasFileOrder(plan)) reserveAheadForStored(tables[plan.source as string]!, plan, meter);
    if (!isDirect(plan)) return resultOf(execute(plan, tables, meter), work, meter);
    const table = inputOf(plan, tables, meter);
    const everything = { start: 0, end: table.rowCount };
    const filters = compileFilters(table, plan.where, meter);
    const leading = leadingBlocks(table, plan);
    const blocks = leading ?? candidateBlocks(filters, everything);
    const split = forced
      ? forcedSplit(table, plan, blocks, forced)
      : chooseSplit(table, plan, blocks, workers);
    if (split) return handOn(split, meter).value;
    const answer = new Execution(table, plan, meter).scan(filters, everything, blocks).finish();
    return resultOf(leading ? { ...answer, total: table.rowCount } : answer, work, meter);
  });
}

/** The caller must count the table's memory, and seldom keeps the table for long. */
export function answerAsTable(work: Work): Transferred<Table> {
  return withMeter(work, (meter) => {
    const { table } = execute(work.plan, work.tables, meter);
    meter.release(meter.bytes);
    return new Transferred(table);
  });
}

export function scanRange(work: Work & { range: RowRange }): Transferred<PartialAnswer> {
  const { tables, plan, range } = work;
  return withMeter(work, (meter) => {
    const table = inputOf(plan, tables, meter);
    const filters = compileFilters(table, plan.where, meter);
    return handOn(new Execution(table, plan, meter).scan(filters, range).part(), meter);
  });
}

export function mergeParts(work: Work & { parts: PartialAnswer[] }): Transferred<PiecedResult> {
  const { tables, plan, parts } = work;
  return withMeter(work, (meter) => {
    const execution = new Execution(inputOf(plan, tables, meter), plan, meter);
    return resultOf(execution.merge(parts).finish(), work, meter);
  });
}

export function groupKeyRange(work: Work & { range: KeyRange }): Transferred<RankedGroups> {
  const { tables, plan, range } = work;
  return withMeter(work, (meter) => {
    const table = inputOf(plan, tables, meter);
    const inRange = codeFilter(findColumn(table, plan.grouping!.keys[0]!)!, range.low, range.high);
    const filters = [inRange, ...compileFilters(table, plan.where, meter)];
    const execution = new Execution(table, plan, meter).scan(filters, { start: 0, end: table.rowCount });
    return handOn(execution.rankedGroups(), meter);
  });
}

export function mergeKeyRanges(work: Work & { parts: RankedGroups[] }): Transferred<PiecedResult> {
  return withMeter(work, (meter) => resultOf(mergeRanked(work.parts, work.plan, meter), work, meter));
}
