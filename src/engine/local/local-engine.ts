import type { Workers } from '../../pool/pool.ts';
import type { Relation, Table } from '../../table/table.ts';
import type { Engine, Result, RunOptions } from '../engine.ts';
import { MAX_RESULT_CELLS } from '../limits.ts';
import { planQuery } from '../plan.ts';
import type { Query } from '../query.ts';
import { fromPieces, type PiecedResult } from '../result-pieces.ts';
import { type QueryBudget, queryBudget, type Share, withShare } from './budget.ts';
import type { ForcedSplit } from './split.ts';
import { tablesRead } from './tables-read.ts';
import type { Work } from './tasks.ts';

/** Waits for every job even when one fails, since the others still hold memory. */
async function allEnded<T>(jobs: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(jobs);
  return Promise.all(jobs);
}

/** Runs queries on tables in shared memory. The calling thread only passes messages. */
export class LocalEngine implements Engine {
  constructor(
    private readonly workers: Workers,
    private readonly budget: QueryBudget | Share = queryBudget(Number.POSITIVE_INFINITY),
    private readonly forced?: ForcedSplit,
  ) {}

  async run(
    query: Query,
    given: Record<string, Relation>,
    { signal, maxCells = MAX_RESULT_CELLS }: RunOptions = {},
  ): Promise<Result> {
    return this.withWork(query, given, maxCells, async (work) =>
      fromPieces(await this.runJobs(work, signal), signal),
    );
  }

  table(query: Query, given: Record<string, Relation>, { signal }: RunOptions = {}): Promise<Table> {
    return this.withWork(query, given, MAX_RESULT_CELLS, (work) =>
      this.workers.run('engine', 'answerAsTable', work, { signal }),
    );
  }

  private async withWork<T>(
    query: Query,
    given: Record<string, Relation>,
    maxCells: number,
    use: (work: Work) => Promise<T>,
  ): Promise<T> {
    const plan = planQuery(query, given);
    const tables = tablesRead(plan, given as Record<string, Table>);
    return withShare(this.budget, (share) => use({ plan, maxCells, tables, share }));
  }

  private async runJobs(work: Work, signal?: AbortSignal): Promise<PiecedResult> {
    const { workers, forced } = this;
    const split = await workers.run(
      'engine',
      'answerOrSplit',
      { ...work, workers: workers.size, forced },
      { signal },
    );
    if ('total' in split) return split;
    if ('keys' in split) {
      const parts = await allEnded(
        split.keys.map((range) => workers.run('engine', 'groupKeyRange', { ...work, range }, { signal })),
      );
      return workers.run('engine', 'mergeKeyRanges', { ...work, parts }, { signal, move: parts });
    }
    const parts = await allEnded(
      split.rows.map((range) => workers.run('engine', 'scanRange', { ...work, range }, { signal })),
    );
    return workers.run('engine', 'mergeParts', { ...work, parts }, { signal, move: parts });
  }
}
