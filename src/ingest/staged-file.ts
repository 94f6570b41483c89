import type { Message } from '../advice.ts';
import type { ReadOptions } from './options.ts';

/** A merged range of a sheet. Rows and columns count from 0, and both ends are in it. */
export interface CellRange {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** Tests set these. Each is otherwise chosen by the size of the file, and neither changes the table. */
export interface Chunking {
  chunkBytes?: number;
  /** Whether regular chunks take the fast path. */
  scan?: boolean;
}

/** A file is staged while it is unpacked and decoded to plain UTF-8 text. */
export interface StagedFile extends Chunking {
  path: string;
  /** The size of the file as it was given, which limits what it may unpack to. */
  packedBytes: number;
  /** The next step reads by these options. */
  options: ReadOptions;
  /** These options read the original file: those that were given, and those that have been worked out so far. */
  stated: ReadOptions;
  remarks: Message[];
  /** A folder for what is unpacked or decoded. */
  scratch: string;
  /** The text was written from a workbook's sheet, so its encoding and separator are not the file's. */
  sheet?: {
    /** The merged ranges above the data are placed by the records and fields of the text. */
    headerMerges: CellRange[];
    /** Where merged ranges were filled by a guess at the header, only these header lines would fill them alike. */
    faithfulHeaderLines?: number[];
  };
}

/** Throws if that many bytes are more than the file may unpack to. */
export type SizeCheck = (bytes: number) => void;
