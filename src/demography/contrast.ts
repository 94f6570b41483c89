// One figure against another that shares no deaths with it.
import type { Uncertain } from './chance.ts';
import { type Interval, Z } from './interval.ts';

export const difference = (one: Uncertain, reference: Uncertain): Uncertain => ({
  value: one.value - reference.value,
  error: Math.hypot(one.error, reference.error),
});

const logOf = ({ value, error }: Uncertain): Uncertain => ({ value: Math.log(value), error: error / value });

/** A ratio's error is nearly normal on the log scale, and follows there by the delta method. */
export const logRatio = (one: Uncertain, reference: Uncertain): Uncertain =>
  difference(logOf(one), logOf(reference));

export const normalInterval = ({ value, error }: Uncertain): Interval => ({
  lower: value - Z * error,
  upper: value + Z * error,
});
