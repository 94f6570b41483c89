// Makes a wrong token wait for its answer, and counts nothing against anybody, so that nobody can be locked out.
//
// This slows only a guesser who waits. One who opens many connections, or takes silence for a no, is bounded by the
// token's length alone. A limit on guesses would have to turn away right tokens too, and any stranger could use it up.
import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';

const WAIT_MS = 1000;
const REMEMBERED = 1000;

export class WrongTokens {
  private readonly waits = new LRUCache<string, Promise<void>>({ max: REMEMBERED });

  constructor(
    private readonly wait: () => Promise<void> = () => new Promise((resolve) => setTimeout(resolve, WAIT_MS)),
  ) {}

  /** A repeat is no new guess, and shares the first one's wait. An outdated cookie would otherwise slow every page. */
  delay(token: string): Promise<void> {
    // A wrong token can be long, or be a secret that was meant for another site.
    const key = createHash('sha256').update(token).digest('base64');
    if (!this.waits.has(key)) this.waits.set(key, this.wait());
    return this.waits.get(key)!;
  }
}
