import type { Figure } from '../charts/figure.ts';
import type { Result } from '../engine/engine.ts';
import { piecesOf } from '../engine/result-pieces.ts';
import { nextTurn } from '../turns.ts';
import { tabulated } from './figure.ts';

/** Does what `tabulated` does, but lets other requests run meanwhile, since the result may be long. */
export async function tabulatedInTurns(
  result: Result,
  signal?: AbortSignal,
): Promise<Pick<Figure, 'columns' | 'rows'>> {
  const table = tabulated({ ...result, rows: [] });
  for (const rows of piecesOf(result.rows)) {
    await nextTurn(signal);
    table.rows.push(...tabulated({ ...result, rows }).rows);
  }
  return table;
}
