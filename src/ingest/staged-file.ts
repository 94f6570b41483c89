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
  options: ReadOptions;
  remarks: Message[];
  /** A folder for what is unpacked or decoded. */
  scratch: string;
  /** A sheet's merged ranges above its data are placed by the records and fields of the text. */
  headerMerges?: CellRange[];
}

/** Throws if that many bytes are more than the file may unpack to. */
export type SizeCheck = (bytes: number) => void;
