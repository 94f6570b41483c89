// The two ways in which a site in the tests' own process differs from the built command.
import { vi } from 'vitest';
import * as synthetic from '../../src/datasets/make-synthetic.ts';
import * as garbage from '../../src/pool/collect.ts';

const { makeSynthetic } = synthetic;
const made = new Map();

export function takeShortcuts() {
  // The synthetic data takes two seconds to make and never changes, so the sites share it.
  vi.spyOn(synthetic, 'makeSynthetic').mockImplementation(async (set, engines) => {
    if (!made.has(set.id)) made.set(set.id, await makeSynthetic(set, engines));
    return made.get(set.id);
  });
  // Each upload would force three collections of the test runner's own large heap.
  vi.spyOn(garbage, 'collectEverywhere').mockImplementation(() => {});
}
