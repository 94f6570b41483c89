import { greatest } from 'd3-array';
import { MortalityData } from '../mortality/data.ts';
import { gbd } from '../sources/gbd.ts';
import { causeLevelsOf, hierarchyColumns } from '../sources/gbd-hierarchy.ts';
import type { Dataset } from './dataset.ts';
import { onceOpened } from './once-opened.ts';

/** GBD has some 400 causes, so a much longer table is not its hierarchy. */
const MAX_CAUSES = 5000;

const isCauseHierarchy = ({ table, layout }: Dataset): boolean =>
  !layout && table.rowCount <= MAX_CAUSES && hierarchyColumns(table) !== undefined;

/** Adds the levels of causes to a catalog, from whichever hierarchy knows the most of its causes. */
async function withLevels(data: MortalityData, hierarchies: Dataset[]): Promise<MortalityData> {
  const { catalog, contents, runners } = data;
  const found = await Promise.all(
    hierarchies.map(async ({ engine, table }) => {
      const { rows } = await engine.run({ from: 'table', select: hierarchyColumns(table) }, { table });
      const causeLevels = causeLevelsOf(rows, catalog.causes);
      return { causeLevels, known: catalog.causes.filter((name) => Object.hasOwn(causeLevels, name)).length };
    }),
  );
  const { causeLevels, known } = greatest(found, (one) => one.known)!;
  return known === 0
    ? data
    : new MortalityData(
        { ...contents, catalog: { ...catalog, causeLevels, areLevelsByCodes: false } },
        runners,
      );
}

/** A hierarchy is a table of its own, and serves every GBD data set beside it, however and whenever each came. */
export function withCauseHierarchy(datasets: Dataset[]): Dataset[] {
  const hierarchies = datasets.filter(isCauseHierarchy);
  return datasets.map((dataset) => {
    const { mortality, layout } = dataset;
    return mortality && layout === gbd.name && hierarchies.length > 0
      ? { ...dataset, mortality: onceOpened(async () => withLevels(await mortality(), hierarchies)) }
      : dataset;
  });
}
