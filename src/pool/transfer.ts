/** The private buffers inside plain data, which a message can move instead of copying. */
export function privateBuffers(value: unknown, found: Set<ArrayBuffer> = new Set()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    // A view of part of a buffer, such as a small Buffer, shares it with unrelated data, so it cannot be moved.
    const { buffer } = value;
    if (buffer instanceof ArrayBuffer && buffer.byteLength === value.byteLength && buffer.byteLength > 0)
      found.add(buffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) privateBuffers(part, found);
  }
  return found;
}

/** A task returns this to hand its arrays to the caller without a copy. It must not keep them. */
export class Transferred<T> {
  constructor(readonly value: T) {}
}
