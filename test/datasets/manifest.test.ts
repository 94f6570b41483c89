import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Store } from '../../src/datasets/store.ts';
import { scratchFolder } from '../support/scratch.ts';

function storeOfFirstRelease() {
  const root = scratchFolder();
  cpSync(join(import.meta.dirname, 'store-v1'), root, { recursive: true });
  return new Store(root);
}

test('an upload from before headers could have two rows is still read with one', async () => {
  expect((await storeOfFirstRelease().manifest('atlantis')).options.headerRows).toBe(1);
});

test('a manifest that is written now comes back as it was', async () => {
  const store = storeOfFirstRelease();
  const manifest = { ...(await store.manifest('atlantis')), version: 2, options: {} };
  await store.commit('atlantis', manifest, false);
  expect(await store.manifest('atlantis')).toEqual(manifest);
});
