import { type AgeBand, compareBands, isAllAges } from './age.ts';

export const isWithin = (band: AgeBand, whole: AgeBand): boolean =>
  band.from >= whole.from && band.to <= whole.to;

export const shareAges = (a: AgeBand, b: AgeBand): boolean => a.from < b.to && b.from < a.to;

/**
 * From bands that may overlap, the set that leaves the fewest years of age uncovered without covering
 * any twice, and of those the finest. `All ages` is their total and never one of them.
 */
export function finestTiling<B extends AgeBand>(bands: B[]): B[] {
  const chains: { last: B; before: number; covered: number; count: number }[] = [];
  const better = (
    a: { covered: number; count: number },
    b: { covered: number; count: number } | undefined,
  ): boolean => !b || a.covered > b.covered + 1e-9 || (a.covered > b.covered - 1e-9 && a.count > b.count);
  const bestEndingBy = (age: number): number =>
    chains.reduce(
      (best, chain, index) => (chain.last.to <= age && better(chain, chains[best]) ? index : best),
      -1,
    );

  for (const band of bands.filter((candidate) => !isAllAges(candidate)).sort(compareBands)) {
    const before = bestEndingBy(band.from);
    const covered = (chains[before]?.covered ?? 0) + Math.min(band.to, 200) - band.from;
    chains.push({ last: band, before, covered, count: (chains[before]?.count ?? 0) + 1 });
  }
  const tiling: B[] = [];
  for (let at = bestEndingBy(Number.POSITIVE_INFINITY); at >= 0; at = chains[at]!.before)
    tiling.push(chains[at]!.last);
  return tiling.reverse();
}

export const tilingWithin = <B extends AgeBand>(bands: B[], whole: AgeBand): B[] =>
  finestTiling(bands.filter((band) => isWithin(band, whole)));

/** Whether ordered bands cover the whole, with no gap. */
export function covers(bands: AgeBand[], whole: AgeBand): boolean {
  return (
    bands.at(-1)?.to === whole.to &&
    bands.every(({ from }, index) => from === (bands[index - 1]?.to ?? whole.from))
  );
}

export const coversAllAges = (bands: AgeBand[]): boolean =>
  covers(bands, { from: 0, to: Number.POSITIVE_INFINITY });

/** Gathers ordered bands into runs. A run starts at each band that `startsRun` accepts. */
export function runsOf<B extends AgeBand>(
  bands: B[],
  startsRun: (band: B) => boolean,
): (AgeBand & { parts: B[] })[] {
  const runs: (AgeBand & { parts: B[] })[] = [];
  for (const band of bands) {
    const run = runs.at(-1);
    if (!run || startsRun(band) || run.to !== band.from)
      runs.push({ from: band.from, to: band.to, parts: [band] });
    else {
      run.to = band.to;
      run.parts.push(band);
    }
  }
  return runs;
}
