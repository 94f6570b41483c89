import type { FigureKind } from '../../mortality/facts.ts';
import type { Layout } from '../layout.ts';

export interface PublishedFile {
  /** This is the publisher's name for the file. */
  name: string;
  /** The file had this size when it was last seen. A file of another size is not refused. */
  bytes: number;
  /** A packed file takes this much of the temporary folder while it is read. */
  unpackedBytes?: number;
  /** A file that is updated in place has no checksum. */
  checksum?: { algorithm: 'md5' | 'sha256'; hex: string };
  /** The file must have these columns, where the layout alone would take another of the publisher's files. */
  columns?: string[];
}

/** A source is data that Graunt can download. */
export interface Source {
  /** The id names the source on the command line, and is the id of its data set. */
  id: string;
  name: string;
  /** The short name stands after the word "Download". */
  shortName: string;
  covers: string;
  citation: string;
  licence: string;
  units: string;
  kind: FigureKind;
  layout: Layout;
  /** A person can look for the files here when the folder has moved. */
  homepage: string;
  folder: string;
  files: PublishedFile[];
  /** A large source is read only with so much memory: for the whole process, and of that which --memory-mb allows. */
  memory?: { peakMb: number; tablesMb: number };
  /** The download of a file stops at this size. */
  maxBytes: number;
  /** Throws a Fault if files of the right layout are still not this source. `publisher` is the one that their figures prove. */
  check?(loaded: { rowCount: number; publisher?: string }): void;
}
