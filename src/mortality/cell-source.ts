import type { Engine } from '../engine/engine.ts';
import type { Workers } from '../pool/pool.ts';
import type { Relation, Table } from '../table/table.ts';
import type { Catalog } from './catalog.ts';
import type { GroupChoice } from './dimensions.ts';
import type { Pooling } from './pooled-years.ts';

/** A data set's cells, the engine that filters them, and the workers that measure them. */
export interface CellSource {
  cells: Relation;
  /** The cells of the catalog's summed places, where they were added up at load. */
  summedCells?: Table;
  /** The deaths of weeks, months or quarters. */
  periodCells?: Relation;
  /** The population of counted records. */
  peopleCells?: Relation;
  catalog: Catalog;
  /** Only the cells of these groups are read. By default they are those that pages open on. */
  groups?: GroupChoice;
  /** The cells are of single years, and are added up as they are read. `catalog` describes the sums. */
  pooling?: Pooling;
  engine: Engine;
  workers: Workers;
}
