import type { CauseLevel } from '../mortality/facts.ts';
import { ALL_CAUSES } from '../mortality/observation.ts';
import { type Cell, columnNamed, type Relation, squeezed } from '../table/table.ts';

/** IHME sets totals such as "Total cancers" beside its causes, and they count those causes' deaths again. */
const OVERLAPPING = /^total\b/i;
const DEEPEST_LEVEL = 9;

/** The id, name and parent's id of each cause, if this is GBD's workbook of causes. */
export function hierarchyColumns(table: Relation): string[] | undefined {
  const names = ['cause id', 'cause name', 'parent id', 'level'].map(
    (name) => columnNamed(table, name)?.name,
  );
  return names.every((name) => name !== undefined) ? names.slice(0, 3) : undefined;
}

/** Each cause that descends from all causes, under the name that `spellings` has for it. */
export function causeLevelsOf(rows: Cell[][], spellings: string[]): Record<string, CauseLevel> {
  const spelled = new Map(spellings.map((name) => [squeezed(name), name]));
  const causes = rows.map(([id, name, parent]) => ({
    id,
    parent,
    name: spelled.get(squeezed(String(name))) ?? String(name),
  }));
  const levels = new Map<string, CauseLevel>();
  let parents = causes.filter(({ name }) => squeezed(name) === squeezed(ALL_CAUSES));
  for (let level = 1; level <= DEEPEST_LEVEL; level++) {
    const names = new Map(parents.map(({ id, name }) => [id, level === 1 ? ALL_CAUSES : name]));
    parents = causes.filter(
      ({ id, parent, name }) => names.has(parent!) && id !== parent && !OVERLAPPING.test(name),
    );
    for (const { name, parent } of parents)
      if (!levels.has(name)) levels.set(name, { level, parent: names.get(parent!)! });
  }
  return Object.fromEntries(levels);
}
