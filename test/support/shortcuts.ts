// The two ways in which a site in the tests' own process differs from the built command.
import { vi } from 'vitest';
import * as builtIn from '../../src/datasets/built-in.ts';
import { datasetOf } from '../../src/datasets/dataset.ts';
import * as garbage from '../../src/pool/collect.ts';

const { syntheticDatasets } = builtIn;
let synthetic;

export function takeShortcuts() {
  // The synthetic data takes two seconds to make and never changes, so the sites share it.
  vi.spyOn(builtIn, 'syntheticDatasets').mockImplementation(async (engines) => {
    synthetic ??= await syntheticDatasets(engines);
    return synthetic.map((dataset) => datasetOf(dataset.id, dataset.origin, dataset, engines));
  });
  // Each upload would force three collections of the test runner's own large heap.
  vi.spyOn(garbage, 'collectEverywhere').mockImplementation(() => {});
}
