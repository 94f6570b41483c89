import { Fault } from '../../errors.ts';
import { addressesOf, SOURCES, sizeOf } from '../../sources/downloads/index.ts';
import type { Source } from '../../sources/downloads/source.ts';
import type { LocalLibrary } from '../local-library.ts';
import { sizeWarnings } from './checks.ts';
import { fetchSource, isLimit, manualWay } from './fetch-source.ts';

/** What a page says of a source before it is downloaded. Plain JSON. */
export type Offer = Pick<Source, 'id' | 'name' | 'shortName' | 'covers' | 'licence' | 'homepage'> & {
  size: string;
  addresses: string[];
};

export interface SourceState extends Offer {
  /** The id under which it is stored. */
  dataset?: string;
  progress?: { step: 'Downloading' | 'Reading'; share: number };
  /** The failure is that of the last try. It may name addresses, so only the admin sees it and the warnings. */
  failure?: string;
  warnings?: string[];
  /** The failure was for want of memory or disk. */
  lacksRoom?: boolean;
}

export function offerOf(source: Source): Offer {
  const { id, name, shortName, covers, licence, homepage } = source;
  return {
    id,
    name,
    shortName,
    covers,
    licence,
    homepage,
    size: sizeOf(source),
    addresses: addressesOf(source),
  };
}

/** A server's downloads, which go on while it serves. */
export class Fetcher {
  private readonly running = new Map<Source, { share: number; done: Promise<void> }>();
  private readonly outcomes = new Map<Source, Pick<SourceState, 'failure' | 'warnings' | 'lacksRoom'>>();
  private readonly closing = new AbortController();

  constructor(
    private readonly library: LocalLibrary,
    private readonly say: (line: string) => void,
    private readonly mirror?: string,
  ) {}

  get states(): SourceState[] {
    return SOURCES.map((source) => {
      const dataset = this.library.idOfFetched(source);
      const { failure, lacksRoom, warnings = [] } = this.outcomes.get(source) ?? {};
      const outcome = dataset
        ? { warnings: [...warnings, ...sizeWarnings(source, this.library.manifestOf(dataset)!.files)] }
        : { failure, lacksRoom };
      return { ...offerOf(source), dataset, progress: this.progressOf(source), ...outcome };
    });
  }

  /** Does nothing if the source is stored or on its way. */
  start(source: Source): void {
    if (this.running.has(source) || this.library.idOfFetched(source)) return;
    this.outcomes.delete(source);
    this.running.set(source, {
      share: 0,
      done: this.fetch(source).finally(() => this.running.delete(source)),
    });
  }

  async close(): Promise<void> {
    this.closing.abort(new Fault('unavailable', 'The server is stopping.'));
    await Promise.all([...this.running.values()].map(({ done }) => done));
  }

  private progressOf(source: Source): SourceState['progress'] {
    const share = this.running.get(source)?.share;
    if (share === undefined) return undefined;
    if (share < 1) return { step: 'Downloading', share };
    const load = this.library.progress;
    return { step: 'Reading', share: load?.name === source.name ? load.share : 0 };
  }

  private async fetch(source: Source): Promise<void> {
    const { signal } = this.closing;
    try {
      const { id, warnings } = await fetchSource(this.library, {
        source,
        addresses: addressesOf(source, this.mirror),
        signal,
        say: this.say,
        onProgress: (share) => Object.assign(this.running.get(source)!, { share }),
      });
      this.outcomes.set(source, { warnings });
      this.say(`The site now has ${source.shortName}, as the data set "${id}".`);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Fault)) console.error(`Fetching ${source.id} failed:`, error);
      const failure = error instanceof Fault ? error.message : "The cause is in the server's log.";
      const lacksRoom = isLimit(error);
      this.outcomes.set(source, { failure, lacksRoom });
      this.say(`Could not get ${source.shortName}. ${failure}\nNothing was saved, and the site goes on.`);
      if (!lacksRoom) this.say(manualWay(source));
    }
  }
}
