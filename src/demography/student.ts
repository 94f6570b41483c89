import jStat from 'jstat';

const known = new Map<number, number>();

/** How many standard errors a 95% interval reaches each way. It is NaN with no degree of freedom. */
export function student95(freedom: number): number {
  if (!known.has(freedom)) known.set(freedom, freedom > 0 ? jStat.studentt.inv(0.975, freedom) : Number.NaN);
  return known.get(freedom)!;
}
