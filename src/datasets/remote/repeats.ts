import { groups } from 'd3-array';
import type { Engine } from '../../engine/engine.ts';
import type { Filter } from '../../engine/query.ts';
import { Fault } from '../../errors.ts';
import { CELL_KEYS } from '../../mortality/cells.ts';
import { CLAIMS, cellName } from '../../sources/canonical/claims.ts';
import type { Relation } from '../../table/table.ts';

/** Grouping by every key holds each row in the server's memory, so a few places are checked at a time. */
const ROWS_AT_A_TIME = 2_000_000;
const PLACES_AT_A_TIME = 2000;

type Size = [cause: string, place: string, claims: number, rows: number];

function* batchesOf(sizes: Size[]): Iterable<string[]> {
  let [places, rows] = [new Set<string>(), 0];
  for (const [, place, , count] of sizes) {
    if ((rows >= ROWS_AT_A_TIME || places.size >= PLACES_AT_A_TIME) && !places.has(place)) {
      yield [...places];
      [places, rows] = [new Set(), 0];
    }
    places.add(place);
    rows += count;
  }
  yield [...places];
}

/** The check for two rows of one cell, on a canonical table that is too large to hold here. */
export async function refuseRepeats(
  engine: Engine,
  canonical: Relation,
  name: string,
  signal?: AbortSignal,
): Promise<void> {
  const count = [{ op: 'count' as const, as: 'rows' }];
  const sizes = (
    await engine.run(
      { from: 'canonical', groupBy: ['cause', 'country_code', 'claims'], aggregates: count },
      { canonical },
      { signal },
    )
  ).rows as Size[];
  const kinds = [...new Set(sizes.map(([, , claims]) => claims))];
  const overlapping = new Map(
    Object.values(CLAIMS)
      .map((bit) => kinds.filter((claims) => claims & bit))
      .map((set) => [set.join(), set]),
  );
  overlapping.delete('');
  for (const [cause, own] of groups(sizes, ([cause]) => cause)) {
    for (const places of batchesOf(own)) {
      for (const claims of overlapping.values()) {
        const where = Object.entries({ cause: [cause], country_code: places, claims }).map(
          ([column, value]): Filter => ({ column, op: 'in', value }),
        );
        const having: Filter[] = [{ column: 'rows', op: '>', value: 1 }];
        const { rows } = await engine.run(
          {
            from: 'canonical',
            where,
            groupBy: CELL_KEYS,
            aggregates: count,
            having,
            select: CELL_KEYS,
            limit: 1,
          },
          { canonical },
          { signal },
        );
        if (rows[0])
          throw new Fault(
            'data',
            `${name}: there is a second row for ${cellName((key) => rows[0]![CELL_KEYS.indexOf(key)])}.`,
          );
      }
    }
  }
}
