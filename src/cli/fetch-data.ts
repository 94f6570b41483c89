import { fetchSource, manualWay } from '../datasets/fetch/fetch-source.ts';
import { LocalLibrary } from '../datasets/local-library.ts';
import { Fault } from '../errors.ts';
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

function store(source: Source, addresses: string[], flags: FetchFlags, signal: AbortSignal): Promise<string> {
  return withPool(flags.workers, async (pool) => {
    const library = new LocalLibrary(flags.store, pool, flags.memoryMb * 2 ** 20);
    signal.addEventListener('abort', () => library.close(signal.reason));
    try {
      await library.readManifests();
      return (await fetchSource(library, { source, addresses, signal, say })).id;
    } finally {
      await library.close();
      await library.store.sweep();
    }
  });
}

export async function fetchData(name: string | undefined, flags: FetchFlags): Promise<void> {
  if (flags.list) return console.log(SOURCES.map(describeSource).join('\n\n'));
  if (name === undefined) return fetchMainFile(addressesFor(ihme, flags)[0]!, flags.store);
  const source = sourceNamed(name);
  const addresses = addressesFor(source, flags);
  try {
    const id = await interruptible('download', (signal) => store(source, addresses, flags, signal));
    say(`Stored as the data set "${id}" in ${flags.store}. A server on that store opens it with no restart.`);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    if (error.kind === 'storage')
      throw new Fault(
        'storage',
        `Cannot write to ${flags.store}. ${error.message} Choose another folder with --store.`,
      );
    throw new Fault('data', `${error.message}\nNothing was saved.\n${manualWay(source)}`);
  }
}
