import { rename } from 'node:fs/promises';
import { refuseWebPage, requireSource } from '../datasets/fetch/checks.ts';
import { download } from '../datasets/fetch/download.ts';
import { downloadLines, withFolderIn } from '../datasets/fetch/fetch-source.ts';
import { sourceFiles } from '../datasets/inputs.ts';
import { prepare } from '../datasets/prepare.ts';
import { errorCode, Fault } from '../errors.ts';
import { counted } from '../format.ts';
import { MAIN_FILE } from '../mortality/main-file.ts';
import { withPool } from '../pool/pool.ts';
import { ihme } from '../sources/downloads/ihme.ts';
import { interruptible } from './interruption.ts';
import { fetchedDataPath } from './main-file.ts';
import { say } from './say.ts';

function fetchInto(store: string, url: string, signal: AbortSignal): Promise<void> {
  return withFolderIn(store, async (staging) => {
    const path = fetchedDataPath(staging);
    await download({ url, path, maxBytes: ihme.maxBytes, signal, ...downloadLines(say) });
    refuseWebPage(path);
    // The file is read as the server will load it, so that a copy that passes here also starts there.
    const files = sourceFiles([path], { strict: true });
    requireSource(ihme, await withPool(1, (workers) => prepare(files, {}, { workers })));
    signal.throwIfAborted();
    await rename(path, fetchedDataPath(store));
  });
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
