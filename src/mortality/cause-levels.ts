import type { Catalog } from './catalog.ts';
import { ALL_CAUSES } from './observation.ts';

const singleCauses = ({ causes }: Catalog): string[] => causes.filter((cause) => cause !== ALL_CAUSES);

/** Whether there is a cause to set beside another, or beside all causes. */
export const hasCauses = ({ causes }: Pick<Catalog, 'causes'>): boolean => causes.length > 1;

export const lacksAllCauses = (catalog: Pick<Catalog, 'causes'>): boolean =>
  hasCauses(catalog) && !catalog.causes.includes(ALL_CAUSES);

const inHierarchy = ({ causeLevels = {} }: Catalog, cause: string) =>
  Object.hasOwn(causeLevels, cause) ? causeLevels[cause] : undefined;

/** The levels at which the data set has a cause, from the broadest. None without a hierarchy. */
export function levelsOf(catalog: Catalog): number[] {
  const levels = singleCauses(catalog).flatMap((cause) => inHierarchy(catalog, cause)?.level ?? []);
  return [...new Set(levels)].sort((a, b) => a - b);
}

/** The causes that the hierarchy does not know, which may overlap any other. */
export const causesOutside = (catalog: Catalog): string[] =>
  levelsOf(catalog).length > 0 ? singleCauses(catalog).filter((cause) => !inHierarchy(catalog, cause)) : [];

/** The causes of one level, with the broader ones that the data set does not divide. With no level, all that it has. */
export function causesAt(catalog: Catalog, level: number | undefined): string[] {
  if (level === undefined) return singleCauses(catalog);
  const reached = singleCauses(catalog).filter(
    (cause) => (inHierarchy(catalog, cause)?.level ?? Number.NaN) <= level,
  );
  const divided = new Set<string>();
  for (const cause of reached)
    for (
      let at = inHierarchy(catalog, cause);
      at && !divided.has(at.parent);
      at = inHierarchy(catalog, at.parent)
    )
      divided.add(at.parent);
  return reached.filter((cause) => !divided.has(cause));
}
