import { advice, setting } from '../advice.ts';
import type { Engine } from '../engine/engine.ts';
import { Fault } from '../errors.ts';
import type { Relation } from '../table/table.ts';
import { type Catalog, type RunQuery, readCatalog } from './catalog.ts';
import type { Facts } from './facts.ts';
import { isMainFile, MAIN_FILE } from './main-file.ts';

export interface Described {
  catalog: Catalog;
  /** The publisher, where the figures themselves tell it. */
  publisher?: string;
}

/** `name` is what an error calls the cells. */
export async function describeCells(
  engine: Engine,
  cells: Relation,
  name: string,
  facts: Facts = {},
): Promise<Described> {
  const runQuery: RunQuery = (query) => engine.run({ from: 'cells', ...query }, { cells });
  const catalog = await readCatalog(runQuery, cells, facts);
  if (catalog.ages.length === 0 || catalog.genders.length === 0)
    throw new Fault('data', `${name}: no row has a known age and sex.`);
  if (catalog.minCount && !catalog.figures.includes('deaths'))
    throw new Fault(
      'data',
      advice`${name}: it has no counts of deaths, so ${setting('min-count')} cannot tell which figures to withhold.`,
    );
  const main =
    !facts.counts && catalog.figures.includes('deaths') && (await isMainFile(cells.rowCount, runQuery));
  return main ? { catalog: { ...catalog, kind: 'estimated' }, publisher: MAIN_FILE.source } : { catalog };
}
