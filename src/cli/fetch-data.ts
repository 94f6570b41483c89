import { fetchSource, isLimit, manualWay, saveSource } from '../datasets/fetch/fetch-source.ts';
import { needsOf } from '../datasets/fetch/room.ts';
import { LocalLibrary } from '../datasets/local-library.ts';
import { errorCode, Fault } from '../errors.ts';
import { listed } from '../format.ts';
import { withPool } from '../pool/pool.ts';
import { ihme } from '../sources/downloads/ihme.ts';
import { addressesOf, SOURCES, sizeOf, sourceNamed } from '../sources/downloads/index.ts';
import type { Source } from '../sources/downloads/source.ts';
import { fetchMainFile } from './fetch-main-file.ts';
import { interruptible } from './interruption.ts';
import { say } from './say.ts';
import type { Settings } from './settings.ts';

interface FetchFlags extends Settings<'store' | 'mirror' | 'workers' | 'memoryMb'> {
  url?: string;
  out?: string;
  list?: boolean;
}

function describeSource(source: Source): string {
  const { id, name, covers, kind, units, licence, citation } = source;
  return [
    `${id}: ${name}, ${sizeOf(source)}`,
    `${covers}.`,
    `Figures: ${kind}, published in ${units}`,
    `Licence: ${licence}`,
    `Cite as: ${citation}`,
    `Needs: ${listed(needsOf(source))}`,
    ...addressesOf(source),
  ].join('\n  ');
}

/** `url` is the file of a source that has one, and the folder of a source that has several. */
function addressesFor(source: Source, { url, mirror }: FetchFlags): string[] {
  if (url === undefined) return addressesOf(source, mirror);
  if (!URL.canParse(url) || !/^https?:$/.test(new URL(url).protocol))
    throw new Fault('usage', '--url must be an http:// or https:// address.');
  return source.files.length === 1 ? [url] : addressesOf(source, url);
}

async function store(
  source: Source,
  addresses: string[],
  flags: FetchFlags,
  signal: AbortSignal,
): Promise<void> {
  const { id } = await withPool(flags.workers, async (pool) => {
    const library = new LocalLibrary(flags.store, pool, flags.memoryMb * 2 ** 20);
    signal.addEventListener('abort', () => library.close(signal.reason));
    try {
      await library.readManifests();
      return await fetchSource(library, { source, addresses, signal, say });
    } finally {
      await library.close();
      await library.store.sweep();
    }
  });
  say(`Stored as the data set "${id}" in ${flags.store}. A server on that store opens it with no restart.`);
}

async function save(source: Source, addresses: string[], folder: string, signal: AbortSignal): Promise<void> {
  await saveSource(folder, { source, addresses, signal, say }).catch((error) => {
    throw errorCode(error) ? new Fault('storage', `The system answered ${errorCode(error)}.`) : error;
  });
  say(
    `Saved in ${folder}, unread. Upload what is there on a Data page in one go, or give each file with --data.`,
  );
}

export async function fetchData(name: string | undefined, flags: FetchFlags): Promise<void> {
  const { list, out } = flags;
  if (list) return console.log(SOURCES.map(describeSource).join('\n\n'));
  const source = name === undefined ? ihme : sourceNamed(name);
  const addresses = addressesFor(source, flags);
  if (name === undefined && out === undefined) return fetchMainFile(addresses[0]!, flags.store);
  try {
    await interruptible('download', (signal) =>
      out === undefined ? store(source, addresses, flags, signal) : save(source, addresses, out, signal),
    );
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    if (error.kind === 'storage')
      throw new Fault(
        'storage',
        `Cannot write to ${out ?? flags.store}. ${error.message} Choose another folder with --${out === undefined ? 'store' : 'out'}.`,
      );
    if (isLimit(error))
      throw new Fault('data', `Could not get ${source.shortName}. ${error.message}\nNothing was saved.`);
    throw new Fault('data', `${error.message}\nNothing was saved.\n${manualWay(source)}`);
  }
}
