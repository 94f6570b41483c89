import { randomUUID } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { mkdir, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { formatCell } from '../charts/describe.ts';
import { type Figure, pictureOf } from '../charts/figure.ts';
import { errorCode, Fault } from '../errors.ts';
import type { Workers } from '../pool/pool.ts';
import { printable } from './say.ts';

/** The file appears whole or not at all, and an older one stays until then. */
export async function writeOutput(
  path: string,
  content: string | Uint8Array | Iterable<string>,
): Promise<void> {
  // If the path is a symbolic link, the file behind it is replaced and the link stays.
  const target = await realpath(path).catch(() => path);
  const partial = join(dirname(target), `.graunt-${randomUUID()}.part`);
  try {
    await mkdir(dirname(target), { recursive: true });
    await writeFile(partial, content, { flag: 'wx' });
    await rename(partial, target);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw new Fault('storage', `Cannot write ${path} (${errorCode(error)}).`);
  }
}

/** A PNG has twice the page's pixels, as the site's own downloads do. */
export function drawFigure(figure: Figure, format: 'png' | 'svg', workers: Workers): Promise<Uint8Array> {
  return workers.run('charts', format === 'png' ? 'drawPng' : 'drawSvg', {
    picture: pictureOf(figure)!,
    scale: 2,
  });
}

/** Prints aligned columns for a terminal, with numbers to the right. */
export function* textTable({ columns, rows }: Figure): Iterable<string> {
  const oneLine = (text: string): string => printable(text).replaceAll('\n', ' ');
  const aligned = columns.map((column) => {
    const cells = [column.label, ...rows.map((row) => formatCell(row[column.key], column))].map(oneLine);
    const width = cells.reduce((most, { length }) => Math.max(most, length), 0);
    const numbers = rows.some((row) => typeof row[column.key] === 'number');
    return cells
      .toSpliced(1, 0, '-'.repeat(width))
      .map((cell) => (numbers ? cell.padStart(width) : cell.padEnd(width)));
  });
  for (const line of aligned[0]!.keys())
    yield `${aligned
      .map((cells) => cells[line])
      .join('  ')
      .trimEnd()}\n`;
}

/** A reader that has had enough, such as `head`, is no failure. */
export async function print(pieces: Iterable<string>, signal: AbortSignal): Promise<void> {
  await pipeline(pieces, process.stdout, { end: false, signal }).catch((error) => {
    if (errorCode(error) !== 'EPIPE') throw signal.aborted ? signal.reason : error;
  });
}

export function isSameFile(one: string, other: string): boolean {
  try {
    return realpathSync(one) === realpathSync(other);
  } catch {
    return false;
  }
}
