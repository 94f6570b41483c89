import type { Table } from '../table/table.ts';
import type { Contents } from './dataset.ts';
import type { Group } from './grouping.ts';

/** A data set in memory, with the files that it was made of. */
export type Prepared = Contents<Table> & Group;

/** What a stored data set keeps of the guess behind its recipe. */
export type Guessed = Partial<Pick<Group, 'assumptions' | 'isAssumed'>>;
