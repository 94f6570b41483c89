import { Fault } from '../errors.ts';
import { formatNumber } from '../format.ts';

/** A figure has a row for each of its places, years, ages and causes, even where the files have none. */
export const MAX_FIGURE_ROWS = 500_000;

export const tooManyRowsMessage = (count: number): string =>
  `This figure would have ${formatNumber(count)} rows, and the limit is ${formatNumber(MAX_FIGURE_ROWS)}. Choose fewer years or a broader level of causes, or read the file's own rows in Explore.`;

/** It is called before the rows are made, so that the refusal is quick. */
export function checkRowCount(count: number): void {
  if (count > MAX_FIGURE_ROWS) throw new Fault('limit', tooManyRowsMessage(count));
}
