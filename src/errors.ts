import { type Message, withFlags } from './advice.ts';

/**
 * data: a file cannot be read. usage: a flag, parameter or query is wrong. limit: a stated limit was passed.
 * storage: the store cannot be written. unavailable: nothing is wrong with the request, and it may work later.
 */
export type FaultKind = 'data' | 'usage' | 'limit' | 'storage' | 'unavailable';

/** A failure whose message any visitor may read. Any other error is a bug and is never shown. */
export class Fault extends Error {
  constructor(
    readonly kind: FaultKind,
    /** The message with the settings that it names as data. `message` has them as flags. */
    readonly wording: Message,
    /** Addresses, paths and another program's own words: for the log and the command line, never for a visitor. */
    readonly detail?: string,
  ) {
    super(withFlags(wording));
  }

  get withDetail(): string {
    return this.detail ? `${this.message} ${this.detail}` : this.message;
  }
}

/** The system's code for a failed call, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
