import type { Catalog } from './catalog.ts';
import { hasIllDefinedAmongOthers, ILL_DEFINED } from './cause-lists.ts';
import { codesIn, ILL_DEFINED_CODES, liesWithin, parseRanges } from './icd.ts';
import { isSubtotal } from './nested-causes.ts';
import { ALL_CAUSES } from './observation.ts';

/** What shares are of: all causes, or else the one total that the file has. */
export function wholeCause({ causes }: Catalog): string {
  const totals = causes.includes(ALL_CAUSES) ? [] : causes.filter(isSubtotal);
  return totals.length === 1 && causes.length > 1 ? totals[0]! : ALL_CAUSES;
}

function singleCauses(catalog: Catalog): string[] {
  const apart = [wholeCause(catalog), ...(hasIllDefinedAmongOthers(catalog.causeList) ? [ILL_DEFINED] : [])];
  return catalog.causes.filter((cause) => !apart.includes(cause));
}

/** The causes that together are all the ill-defined ones. There are none where the data set cannot tell. */
export function illDefinedCauses({ causes, causeList, causesComplete }: Catalog): string[] {
  if (causeList) return causes.filter((cause) => cause === ILL_DEFINED);
  const all = parseRanges(ILL_DEFINED_CODES);
  const within = causes.flatMap((cause) => {
    const codes = codesIn(cause);
    return codes && liesWithin(codes.ranges, all) ? { cause, ...codes } : [];
  });
  const whole = within.find(({ ranges, isRemainder }) => !isRemainder && liesWithin(all, ranges));
  return (whole ? [whole] : causesComplete ? within : []).map(({ cause }) => cause);
}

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
