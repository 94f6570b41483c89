import { rename, rm } from 'node:fs/promises';
import { refuseWebPage, requireSource } from '../datasets/fetch/checks.ts';
import { download } from '../datasets/fetch/download.ts';
import { downloadLines } from '../datasets/fetch/fetch-source.ts';
import { sourceFiles } from '../datasets/inputs.ts';
import { prepare } from '../datasets/prepare.ts';
import { errorCode, Fault } from '../errors.ts';
import { counted } from '../format.ts';
import { MAIN_FILE } from '../mortality/main-file.ts';
import { withPool } from '../pool/pool.ts';
import { makeScratchFolder } from '../scratch.ts';
import { ihme } from '../sources/downloads/ihme.ts';
import { interruptible } from './interruption.ts';
import { fetchedDataPath } from './main-file.ts';
import { say } from './say.ts';

async function fetchInto(store: string, url: string, signal: AbortSignal): Promise<void> {
  // The file is fetched into the store's own folder, because a rename is atomic only within one file system.
  const staging = await makeScratchFolder(store);
  try {
    const path = fetchedDataPath(staging);
    await download({ url, path, maxBytes: ihme.maxBytes, signal, ...downloadLines(say) });
    refuseWebPage(path);
    // The file is read as the server will load it, so that a copy that passes here also starts there.
    const files = sourceFiles([path], { strict: true });
    requireSource(ihme, await withPool(1, (workers) => prepare(files, {}, { workers })));
    signal.throwIfAborted();
    await rename(path, fetchedDataPath(store));
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** Saves IHME's file under a plain name, which a server loads by default and `graunt import` can be given. */
export async function fetchMainFile(url: string, store: string): Promise<void> {
  say(`Source: ${ihme.citation}. ${ihme.licence} apply to this file.\nDownloading ${url}`);
  try {
    await interruptible('download', (signal) => fetchInto(store, url, signal));
  } catch (error) {
    if (error instanceof Fault) {
      const byHand = `To place the file by hand, save it as ${fetchedDataPath(store)}`;
      throw new Fault('data', `${error.message}\nNothing was saved. ${byHand}`);
    }
    if (!errorCode(error)) throw error;
    throw new Fault(
      'data',
      `Cannot write to ${store} (${errorCode(error)}). Choose another folder with --store.`,
    );
  }
  const rows = counted(MAIN_FILE.rowCount, 'row');
  say(`Checked ${rows} and saved ${fetchedDataPath(store)}. Start Graunt again to use it.`);
}
