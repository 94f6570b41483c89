import { BLOCK_ROWS, type Column, type OffsetColumn } from '../../table/table.ts';
import type { AggregateOperator } from '../aggregates.ts';
import { type Batch, batchReader, codeReader, withRoom } from './batch.ts';
import type { Meter } from './budget.ts';
import type { Collecting, Folding } from './folds.ts';
import { READER_BYTES } from './sizes.ts';

/** This is what one range of rows gave for one aggregate. */
export interface AccumulatedPart {
  values: Float64Array[];
  groups?: Int32Array;
}

/** Runs one aggregate over all groups. */
export interface Accumulator {
  /** The accumulator keeps so many bytes for every group, even an empty one. */
  groupBytes: number;
  add(batch: Batch, groups: Int32Array, groupCount: number): void;
  part(groupCount: number): AccumulatedPart;
  /** `regrouping` maps the part's group numbers to this accumulator's, where they differ. */
  merge(part: AccumulatedPart, regrouping: Int32Array | undefined, groupCount: number): void;
  finish(used: Int32Array, groupCount: number): Float64Array;
}

const NONE_MISSING = new Float64Array(BLOCK_ROWS);

/** Tells whether every sum of the column's values is a whole number that a float holds exactly. */
function sumsExactly(column: Column | undefined): column is OffsetColumn {
  return (
    column?.encoding === 'offset' &&
    (Math.abs(column.base) + column.maxCode) * column.data.length <= Number.MAX_SAFE_INTEGER
  );
}

function folding<Values>(
  { width, start, add, merge, finish }: Folding<Values>,
  read: (batch: Batch) => Values,
  meter: Meter,
): Accumulator {
  let states: Float64Array = new Float64Array(0);
  const makeRoom = (groupCount: number): void => {
    const used = states.length;
    states = withRoom(states, groupCount * width, meter);
    if (start !== undefined && states.length > used) states.fill(start, used);
  };
  return {
    groupBytes: 8 * width,
    add(batch, groups, groupCount) {
      makeRoom(groupCount);
      add(states, groups, read(batch), batch.length);
    },
    part(groupCount) {
      makeRoom(groupCount);
      if (states.length === groupCount * width) return { values: [states] };
      meter.reserve(8 * groupCount * width);
      return { values: [states.slice(0, groupCount * width)] };
    },
    merge({ values: [others] }, regrouping, groupCount) {
      if (!regrouping && states.length === 0) {
        states = others!;
        return;
      }
      makeRoom(groupCount);
      const own = states;
      for (let from = 0, group = 0; from < others!.length; from += width, group++)
        merge(own, regrouping ? regrouping[group]! * width : from, others!, from);
    },
    finish(used, groupCount) {
      makeRoom(groupCount);
      const [own, results] = [states, new Float64Array(used.length)];
      for (let at = 0; at < used.length; at++) results[at] = finish(own, used[at]! * width);
      return results;
    },
  };
}

function collecting(finish: Collecting, inputs: Column[], meter: Meter): Accumulator {
  const readers = inputs.map(batchReader);
  let length = 0;
  let owners: Int32Array = new Int32Array(0);
  let values: Float64Array[] = inputs.map(() => new Float64Array(0));
  const makeRoom = (more: number): void => {
    owners = withRoom(owners, length + more, meter);
    values = values.map((column) => withRoom(column, length + more, meter));
  };
  return {
    groupBytes: 0,
    add(batch, groups) {
      makeRoom(batch.length);
      const read = readers.map((reader) => reader(batch));
      for (let index = 0; index < batch.length; index++) {
        let complete = true;
        for (let input = 0; input < read.length; input++) {
          values[input]![length] = read[input]![index]!;
          if (Number.isNaN(read[input]![index])) complete = false;
        }
        if (complete) owners[length++] = groups[index]!;
      }
    },
    part() {
      meter.reserve(length * (4 + 8 * inputs.length));
      return { groups: owners.slice(0, length), values: values.map((column) => column.slice(0, length)) };
    },
    merge(part, regrouping) {
      makeRoom(part.groups!.length);
      for (const [input, column] of values.entries()) column.set(part.values[input]!, length);
      for (const group of part.groups!) owners[length++] = regrouping ? regrouping[group]! : group;
    },
    finish: (used, groupCount) =>
      meter.during(8 * inputs.length * (length + groupCount), () => {
        // A counting sort brings each group's values together and keeps their order.
        const starts = new Int32Array(groupCount + 1);
        for (let at = 0; at < length; at++) starts[owners[at]! + 1]!++;
        for (let group = 0; group < groupCount; group++) starts[group + 1]! += starts[group]!;
        const arranged = values.map((column) => {
          const next = starts.slice();
          const together = new Float64Array(length);
          for (let at = 0; at < length; at++) together[next[owners[at]!]!++] = column[at]!;
          return together;
        });
        return new Float64Array(used).map((group) =>
          finish(arranged.map((column) => column.subarray(starts[group], starts[group + 1]))),
        );
      }),
  };
}

export function accumulatorFor({ local }: AggregateOperator, inputs: Column[], meter: Meter): Accumulator {
  meter.reserve(inputs.length * READER_BYTES);
  if (typeof local === 'function') return collecting(local, inputs, meter);
  const [input] = inputs;
  if (local.whole && sumsExactly(input))
    return folding(local.whole(input.base), codeReader(input.data), meter);
  return folding(local, input ? batchReader(input) : () => NONE_MISSING, meter);
}
