/** Keeps a few numbers for each group. In the batches that `add` gets, NaN is a missing value. */
export interface Folding<Values = Float64Array> {
  width: number;
  /** Each of a group's numbers starts as this, or else as 0. */
  start?: number;
  add(states: Float64Array, groups: Int32Array, values: Values, length: number): void;
  merge(states: Float64Array, at: number, others: Float64Array, from: number): void;
  finish(states: Float64Array, at: number): number;
  /** Gives a quicker fold for whole numbers that add up without rounding. That fold gets their codes, where 0 is missing. */
  whole?(base: number): Folding<Int32Array>;
}

/** Such an aggregate needs all of a group's values. They come in row order, without missing ones, and may be overwritten. */
export type Collecting = (values: Float64Array[]) => number;

/** Knuth's two-sum: the state holds the sum, what rounding took from it, and the count. */
function addCompensated(states: Float64Array, at: number, value: number): void {
  const before = states[at]!;
  const sum = before + value;
  const added = sum - before;
  states[at] = sum;
  states[at + 1]! += before - (sum - added) + (value - added);
}

function addCodes(
  states: Float64Array,
  groups: Int32Array,
  codes: Int32Array,
  length: number,
  base: number,
): void {
  for (let index = 0; index < length; index++) {
    const code = codes[index]!;
    if (code !== 0) states[groups[index]!]! += base + code;
  }
}

/** Adding any number to -0 changes it, even 0, so a sum that is still -0 had no values and needs no count to say so. */
function wholeSumming(base: number): Folding<Int32Array> {
  return {
    width: 1,
    start: -0,
    add: (states, groups, codes, length) => addCodes(states, groups, codes, length, base),
    merge(states, at, others, from) {
      states[at]! += others[from]!;
    },
    finish: (states, at) => (Object.is(states[at], -0) ? Number.NaN : states[at]!),
  };
}

export const summing: Folding = {
  width: 3,
  add(states, groups, values, length) {
    for (let index = 0; index < length; index++) {
      const value = values[index]!;
      if (Number.isNaN(value)) continue;
      const at = groups[index]! * 3;
      addCompensated(states, at, value);
      states[at + 2]!++;
    }
  },
  whole: wholeSumming,
  merge(states, at, others, from) {
    addCompensated(states, at, others[from]!);
    states[at + 1]! += others[from + 1]!;
    states[at + 2]! += others[from + 2]!;
  },
  finish: (states, at) => (states[at + 2] === 0 ? Number.NaN : states[at]! + states[at + 1]!),
};

export const averaging: Folding = {
  ...summing,
  whole: undefined,
  finish: (states, at) => summing.finish(states, at) / states[at + 2]!,
};

function keepLargest(
  states: Float64Array,
  groups: Int32Array,
  values: Float64Array,
  length: number,
  sign: number,
): void {
  for (let index = 0; index < length; index++) {
    const value = sign * values[index]!;
    if (value > states[groups[index]!]!) states[groups[index]!] = value;
  }
}

/** Folds to the largest of `sign × value`. */
export function extreme(sign: 1 | -1): Folding {
  return {
    width: 1,
    start: Number.NEGATIVE_INFINITY,
    add: (states, groups, values, length) => keepLargest(states, groups, values, length, sign),
    merge(states, at, others, from) {
      states[at] = Math.max(states[at]!, others[from]!);
    },
    finish: (states, at) => sign * states[at]!,
  };
}

export function counting(missing: boolean): Folding {
  return {
    width: 1,
    add(states, groups, values, length) {
      const wanted = missing;
      for (let index = 0; index < length; index++)
        if (Number.isNaN(values[index]) === wanted) states[groups[index]!]!++;
    },
    merge(states, at, others, from) {
      states[at]! += others[from]!;
    },
    finish: (states, at) => states[at]!,
  };
}

export const countDistinct: Collecting = ([values]) =>
  values!.sort().reduce((count, value, index, sorted) => count + Number(value !== sorted[index - 1]), 0);

export const median: Collecting = ([values]) => {
  const sorted = values!.sort();
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
};

function subtract(values: Float64Array, amount: number): void {
  for (let index = 0; index < values.length; index++) values[index]! -= amount;
}

/** A correlation takes two passes, because the one-pass formula cancels badly when values are far from zero. */
export const correlation: Collecting = (columns) => {
  const [x, y] = columns.map((values) => {
    // Measured from the first value, a constant column is exactly zero and has no correlation.
    subtract(values, values[0]!);
    subtract(values, values.reduce((sum, value) => sum + value, 0) / values.length);
    return values;
  }) as [Float64Array, Float64Array];
  const dot = (a: Float64Array, b: Float64Array): number =>
    a.reduce((sum, value, index) => sum + value * b[index]!, 0);
  return Math.max(-1, Math.min(1, dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y))));
};
