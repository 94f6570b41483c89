import { Deserializer, Serializer } from 'node:v8';
import { range } from 'd3-array';
import { nextTurn } from '../turns.ts';
import type { ReadColumn } from './column-readings.ts';

/** The calling thread takes in this many columns within a few milliseconds. */
export const COLUMNS_PER_TURN = 256;

interface WithColumns {
  columns: ReadColumn[];
}

/** A message is decoded in one step, so a wide chunk travels with its columns serialized in groups. */
export type Sent<C> = C & { columnGroups?: Uint8Array[] };

// `serialize` and `deserialize` will not do: their arrays share one buffer, and so cannot be transferred one by one.
function serialized(columns: ReadColumn[]): Uint8Array {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(columns);
  return new Uint8Array(serializer.releaseBuffer());
}

export function toSend<C extends WithColumns>(chunk: C): Sent<C> {
  const { columns } = chunk;
  if (columns.length <= COLUMNS_PER_TURN) return chunk;
  const columnGroups = range(0, columns.length, COLUMNS_PER_TURN).map((first) =>
    serialized(columns.slice(first, first + COLUMNS_PER_TURN)),
  );
  return { ...chunk, columns: [], columnGroups };
}

export async function received<C extends WithColumns>(chunk: Sent<C>, signal?: AbortSignal): Promise<C> {
  for (const group of chunk.columnGroups?.splice(0) ?? []) {
    await nextTurn(signal);
    const deserializer = new Deserializer(group);
    deserializer.readHeader();
    chunk.columns.push(...(deserializer.readValue() as ReadColumn[]));
  }
  return chunk;
}
