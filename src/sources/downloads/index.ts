import { sum } from 'd3-array';
import { Fault } from '../../errors.ts';
import { formatNumber, listed, quoted } from '../../format.ts';
import { ihme } from './ihme.ts';
import type { Source } from './source.ts';
import { wmd } from './wmd.ts';
import { wpp } from './wpp.ts';

/** Pages prefer their data sets in this order. The last source has no ages or rates, which most pages need. */
export const SOURCES: Source[] = [ihme, wpp, wmd];

/** A site with no real data offers this source. */
export const OFFERED_SOURCE = wpp;

/** Chooses the source that would give the page at this route real figures. Excess deaths need weeks or months. */
export const sourceFor = (route = ''): Source => (route.startsWith('/excess') ? wmd : OFFERED_SOURCE);

export function sourceNamed(id: string): Source {
  const source = SOURCES.find((candidate) => candidate.id === id);
  if (source) return source;
  const known = listed(SOURCES.map((candidate) => candidate.id));
  throw new Fault('usage', `There is no source ${quoted(id)}. The sources are ${known}.`);
}

export const bytesOf = ({ files }: Source): number => sum(files, ({ bytes }) => bytes);

/** Files are measured as their publishers list them, in millions of bytes. */
export const megabytes = (bytes: number): string => `${formatNumber(bytes / 1e6, 0)} MB`;

export const sizeOf = (source: Source): string => megabytes(bytesOf(source));

/** The address of each file. A query, such as a mirror's signature, stays at the end. */
export function addressesOf(source: Source, folder = source.folder): string[] {
  return source.files.map(({ name }) => {
    const address = new URL(folder);
    address.pathname = `${address.pathname.replace(/\/$/, '')}/${name}`;
    return address.href;
  });
}
