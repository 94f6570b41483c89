// The pool's tasks on records.
import { Transferred } from '../../pool/transfer.ts';
import { addedUp } from '../../table/add-up.ts';
import type { Memory } from '../../table/memory.ts';
import { concatTables } from '../../table/reshape.ts';
import type { Table } from '../../table/table.ts';

export { countChunk } from './count-chunk.ts';
export { countingsOf } from './counting.ts';
export { describeCounts } from './describe.ts';
export { withPlacesSettled } from './places.ts';

const addUpDeaths = (table: Table, summed: string[], memory: Memory): Table =>
  addedUp(
    table,
    table.columns.flatMap(({ name }) => ([...summed, 'deaths'].includes(name) ? [] : name)),
    'deaths',
    memory,
  );

/** One row for each cell, in place of one for each death. */
export const compact = (parts: Table[]): Transferred<Table> =>
  new Transferred(addUpDeaths(concatTables(parts, 'private'), [], 'private'));

/** The deaths by all keys but the `summed` ones. */
export const summedOver = ({ keys, summed }: { keys: Table; summed: string[] }): Table =>
  addUpDeaths(keys, summed, 'shared');
