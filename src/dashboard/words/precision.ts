// Sentences and headlines give a model's numbers to three figures, which is all that they have. Tables keep every digit.
import { formatNumber } from '../../format.ts';
import type { FigureKind } from '../../mortality/facts.ts';

const LARGE = new Intl.NumberFormat('en', {
  notation: 'compact',
  compactDisplay: 'long',
  minimumSignificantDigits: 3,
  maximumSignificantDigits: 3,
});

/** `61.7 million`, `154,000` or `73.3` for an estimate or a projection. Any other number keeps its digits. */
export function inProse(value: number, kind: FigureKind | 'projected', decimals = 0): string {
  const size = Math.abs(value);
  if ((kind !== 'estimated' && kind !== 'projected') || size < 100) return formatNumber(value, decimals);
  const rounded = Number(size.toPrecision(3));
  return (value < 0 ? '−' : '') + (rounded < 1e6 ? formatNumber(rounded, 0) : LARGE.format(rounded));
}
