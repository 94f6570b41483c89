export const MAX_COLUMNS = 4096;
export const MAX_FIELD_BYTES = 2 ** 20;
export const MAX_ROW_BYTES = 4 * 2 ** 20;
export const MAX_ROWS = 2 ** 31 - 1;
/** From this size on, a text file is read in large chunks, and by the fast path where they are regular. */
export const LARGE_FILE_BYTES = 4 * 2 ** 20;
/** Sheets are streamed, but a workbook's shared texts and a sheet's merged ranges are held in memory. */
export const MAX_WORKBOOK_BYTES = 400 * 2 ** 20;
export const MAX_MERGED_RANGES = 2_000_000;

/** Tables of figures pack to about a tenth. Only a file made to fill a disk gets near this ratio. */
export const MAX_PACKING_RATIO = 200;
export const ALWAYS_UNPACKED_BYTES = 64 * 2 ** 20;
export const MAX_UNPACKED_BYTES = 32 * 2 ** 30;

export function unpackedLimit(packedBytes: number): number {
  return Math.min(MAX_UNPACKED_BYTES, Math.max(ALWAYS_UNPACKED_BYTES, MAX_PACKING_RATIO * packedBytes));
}
