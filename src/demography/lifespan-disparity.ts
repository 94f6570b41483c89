import { sum } from 'd3-array';
import type { LifeTable } from './life-table.ts';

/**
 * e† (Vaupel and Canudas-Romo 2003): the life expectancy that people have left when they die, on average. Within an age
 * group it is taken to run straight from that at the group's start to that at the next group's.
 */
export function lifespanDisparity({ ages, ax, qx, lx, ex }: LifeTable): number {
  const leftAtDeath = (group: number): number =>
    group === ages.length - 1
      ? ex[group]!
      : ex[group]! + (ax[group]! / (ages[group + 1]! - ages[group]!)) * (ex[group + 1]! - ex[group]!);
  return sum(ages, (_, group) => lx[group]! * qx[group]! * leftAtDeath(group)) / lx[0]!;
}
