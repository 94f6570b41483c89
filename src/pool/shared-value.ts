import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { LRUCache } from 'lru-cache';

/** A value that many jobs carry. It is encoded once, and each worker decodes it once. */
export interface SharedValue<T> {
  id: string;
  /** JSON leaves a DataView empty, so measuring what holds one stays quick. */
  bytes: DataView;
  /** This is never set, and only carries the type. */
  type?: T;
}

const encoded = new WeakMap<object, SharedValue<object>>();
const originals = new WeakMap<SharedValue<object>, object>();
const decoded = new LRUCache<string, object>({ max: 16 });

export function shareValue<T extends object>(value: T): SharedValue<T> {
  if (!encoded.has(value)) {
    const serialized = serialize(value);
    const bytes = new Uint8Array(new SharedArrayBuffer(serialized.length));
    bytes.set(serialized);
    const shared = { id: randomUUID(), bytes: new DataView(bytes.buffer) };
    encoded.set(value, shared);
    originals.set(shared, value);
  }
  return encoded.get(value) as SharedValue<T>;
}

/** The thread that shared a value gets that very value back, and any other thread a copy. */
export function readSharedValue<T extends object>(shared: SharedValue<T>): T {
  if (originals.has(shared)) return originals.get(shared) as T;
  const { id, bytes } = shared;
  if (!decoded.has(id)) decoded.set(id, deserialize(bytes));
  return decoded.get(id) as T;
}
