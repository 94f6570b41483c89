import { test } from 'vitest';

/** Makes a sweep into several tests, each far below the time limit. `share` gives a test its part of a list. */
export function testInParts(count, name, sweep) {
  for (let part = 0; part < count; part++) {
    const share = (items) => items.filter((_, index) => index % count === part);
    test(count > 1 ? `${name} (${part + 1} of ${count})` : name, () => sweep(share));
  }
}
