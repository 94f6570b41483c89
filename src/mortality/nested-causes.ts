// Where the names of causes carry codes, one range inside another makes a hierarchy.
import { least, sum } from 'd3-array';
import type { CauseLevel } from './facts.ts';
import { type CodeSet, codeRange, codesIn, liesWithin } from './icd.ts';
import { ALL_CAUSES } from './observation.ts';

/** CDC WONDER marks the causes that are ranked. */
export const isMarked = (cause: string): boolean => cause.startsWith('#');

/** A sum of other rows that is not that of all causes, such as `Total of all cancers`. */
export const isSubtotal = (cause: string): boolean =>
  /^(sub)?total\b|[,(:-] ?(sub)?total\)?$/i.test(cause) && !codesIn(cause);

/** A death counts here if its certificate names the cause anywhere, so it overlaps every other. */
const isAnyMention = (cause: string): boolean => /multiple cause|any mention/i.test(cause);

const sizeOf = ({ ranges }: CodeSet): number => sum(ranges, ({ from, to }) => to - from);

/** The narrowest cause that each lies within. A bare code holds no other, since `I21` beside `I21.9` is a code that lacks its last digit. */
function parentsOf(coded: Map<string, CodeSet>): Map<string, string> {
  const holders = [...coded]
    .filter(([cause, codes]) => !codes.isRemainder && !codeRange(cause) && sizeOf(codes) > 1)
    .map(([cause, codes]) => ({ cause, ranges: codes.ranges, size: sizeOf(codes) }));
  return new Map(
    [...coded].flatMap(([cause, codes]) => {
      const narrowest = sizeOf(codes) + Number(!codes.isRemainder);
      const around = holders.filter(
        ({ size, ranges }) => size >= narrowest && liesWithin(codes.ranges, ranges),
      );
      return around.length > 0 ? [[cause, least(around, ({ size }) => size)!.cause]] : [];
    }),
  );
}

/** There are no levels where no cause is known to hold another. One that has no level may overlap any other. */
export function levelsByCodes(causes: string[]): Record<string, CauseLevel> | undefined {
  const single = causes.filter((cause) => cause !== ALL_CAUSES);
  const parts = single.filter((cause) => !isSubtotal(cause) && !isAnyMention(cause));
  const coded = new Map(parts.flatMap((cause) => (codesIn(cause) ? [[cause, codesIn(cause)!]] : [])));
  const [parents, hasMarks] = [parentsOf(coded), parts.some(isMarked)];
  const areMostCoded = 2 * coded.size > parts.length;
  if (parents.size === 0 && !hasMarks && !(areMostCoded && parts.length < single.length)) return undefined;
  // Among nested causes, one with no codes may hold some of them too.
  const isPlaced = (cause: string): boolean => coded.has(cause) || !areMostCoded || parents.size === 0;
  const isTop = (cause: string): boolean =>
    hasMarks ? isMarked(cause) : !parents.has(cause) && isPlaced(cause);
  const levelOf = (cause: string): number =>
    isTop(cause) ? 1 : parents.has(cause) ? levelOf(parents.get(cause)!) + 1 : Number.NaN;
  return Object.fromEntries(
    parts
      .map(
        (cause) =>
          [
            cause,
            { level: levelOf(cause), parent: isTop(cause) ? ALL_CAUSES : parents.get(cause)! },
          ] as const,
      )
      .filter(([, { level }]) => level > 0),
  );
}
