import { maxIndex, sum } from 'd3-array';
import { advice, setting, shellWord } from '../../advice.ts';
import { quoted } from '../../format.ts';
import { ALL_GROUPS } from '../../mortality/dimensions.ts';
import type { Column } from '../../table/table.ts';
import type { ImportState } from '../import-state.ts';
import { distinctLabels } from './columns.ts';

/** A total differs from the sum of its parts by rounding and withheld counts, but by less than this share. */
const TOLERANCE = 0.02;

/** A total under a name that nobody knows would be added to its own parts, and double them. */
export function noteHiddenTotal(column: Column, deaths: Float64Array, { caveats }: ImportState): void {
  const { labels, numbers } = distinctLabels(column);
  const sums = new Float64Array(labels.length);
  for (let row = 0; row < deaths.length; row++) sums[numbers[row]!]! += deaths[row] || 0;
  const largest = maxIndex(sums);
  const [own, others] = [sums[largest]!, sum(sums) - sums[largest]!];
  if (sums.length < 3 || !(Math.abs(own - others) < TOLERANCE * own)) return;
  const label = String(labels[largest]);
  caveats.set(`total of ${column.name}`, {
    note: `In ${quoted(column.name)}, ${quoted(label)} has as many deaths as the others together, and is added to them. If it is their total, the sums are twice too high.`,
    remedy: advice`Say so with ${setting('label', shellWord(`group:${label}=${ALL_GROUPS}`))}.`,
  });
}
