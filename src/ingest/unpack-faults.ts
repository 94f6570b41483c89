import { Fault } from '../errors.ts';
import { formatBytes } from '../format.ts';
import { unpackedLimit } from './limits.ts';
import type { SizeCheck } from './staged-file.ts';

export function sizeCheckFor(packedBytes: number): SizeCheck {
  const maxBytes = unpackedLimit(packedBytes);
  return (bytes) => {
    if (bytes <= maxBytes) return;
    throw new Fault(
      'limit',
      `it unpacks to more than ${formatBytes(maxBytes)}, the limit for a packed file of its size.`,
    );
  };
}

export function unpackingFault(error: unknown): unknown {
  // A system error is no damage to the file, and its message may hold a path.
  if (error instanceof Fault || (error as NodeJS.ErrnoException).syscall) return error;
  return new Fault(
    'data',
    `it is damaged or cut short, and cannot be unpacked (${(error as Error).message}).`,
  );
}
