// Sentences and headlines give a model's deaths to three figures, which is all that they have. Tables keep every digit.
import { formatNumber } from '../../format.ts';
import type { FigureKind } from '../../mortality/facts.ts';

const LARGE = new Intl.NumberFormat('en', {
  notation: 'compact',
  compactDisplay: 'long',
  minimumSignificantDigits: 3,
  maximumSignificantDigits: 3,
});

/** `61.7 million` or `154,000` for an estimate or a projection, and else the whole count. */
export function formatDeaths(deaths: number, kind: FigureKind | 'projected'): string {
  if (kind !== 'estimated' && kind !== 'projected') return formatNumber(deaths, 0);
  const rounded = Number(deaths.toPrecision(3));
  return rounded < 1e6 ? formatNumber(rounded, 0) : LARGE.format(rounded);
}
