import { isUtf8 } from 'node:buffer';
import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { advice, setting } from '../advice.ts';
import { Fault } from '../errors.ts';
import { quoted } from '../format.ts';
import { borrowBytes, readBytes } from './bytes.ts';
import type { StagedFile } from './staged-file.ts';
import { withFound } from './stated-options.ts';

const BLOCK_BYTES = 2 ** 20;
/** This matches UTF-8's letters and punctuation when they are read as Latin-1. Western text never has these pairs. */
const UTF8_SEQUENCES = /[\xc2-\xc5\xce-\xd1][\x80-\xbf]|[\xe2-\xe9][\x80-\xbf]{2}|\xf0\x9f/;
/** Western words have few accents in a row. Cyrillic, Greek and East Asian ones have nothing else. */
const OTHER_SCRIPT = /[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]/;

/** Yields the file in blocks that do not cut a UTF-8 character. Each block is overwritten by the next. */
function* blocksOf(path: string): Iterable<Buffer> {
  for (let start = 0; ; ) {
    const bytes = borrowBytes(path, start, start + BLOCK_BYTES + 4);
    if (bytes.length === 0) return;
    let end = Math.min(bytes.length, BLOCK_BYTES);
    while (end < bytes.length && bytes[end]! >> 6 === 2) end++;
    yield bytes.subarray(0, end);
    start += end;
  }
}

function firstLineWhere(path: string, test: (latin1: string) => boolean): number | undefined {
  let before = 0;
  for (const block of blocksOf(path)) {
    const text = block.toString('latin1');
    const lines = text.split(text.includes('\n') ? '\n' : '\r');
    if (test(text)) return before + lines.findIndex(test) + 1;
    before += lines.length - 1;
  }
  return undefined;
}

function wideEncoding(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 4);
  if (mark === 'fffe0000' || mark === '0000feff') return 'UTF-32';
  const zeros = (parity: number): number =>
    head.filter((byte, at) => byte === 0 && at % 2 === parity).length / head.length;
  if (mark.startsWith('fffe') || (zeros(1) > 0.3 && zeros(0) < 0.05)) return 'UTF-16LE';
  return mark.startsWith('feff') || (zeros(0) > 0.3 && zeros(1) < 0.05) ? 'UTF-16BE' : undefined;
}

/** Every byte is checked, since the one accent of a file may be in its last row. */
function detectEncoding(path: string): string {
  const head = readBytes(path, 0, 4096);
  const wide = wideEncoding(head);
  if (wide) return wide;
  if (head.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length > head.length / 16) {
    throw new Fault(
      'data',
      'this is not a text file. Graunt reads CSV and other separated text, gzip, zip and .xlsx.',
    );
  }
  let valid = true;
  for (const block of blocksOf(path)) valid &&= isUtf8(block);
  if (valid) return 'UTF-8';

  const foreign = firstLineWhere(
    path,
    (text) => OTHER_SCRIPT.test(text) && !isUtf8(Buffer.from(text, 'latin1')),
  );
  if (foreign === undefined && firstLineWhere(path, (text) => UTF8_SEQUENCES.test(text)) === undefined)
    return 'Windows-1252';
  const line = firstLineWhere(path, (text) => !isUtf8(Buffer.from(text, 'latin1')));
  throw new Fault(
    'data',
    advice`line ${String(line)}: this is not UTF-8, and the file does not look like Windows-1252 either. Name its encoding with ${setting('encoding')}, such as windows-1251 or shift_jis. ${setting('encoding', 'utf-8')} replaces the stray bytes.`,
  );
}

export async function decode(encoded: StagedFile): Promise<StagedFile> {
  if (encoded.sheet) return encoded;
  const encoding = encoded.options.encoding ?? detectEncoding(encoded.path);
  const stage = { ...encoded, stated: withFound(encoded.stated, { encoding }) };
  if (/^utf-?8$/i.test(encoding)) return stage;
  // TextDecoder will not do, since some versions of Node read Windows-1252 as Latin-1.
  const { default: iconv } = await import('iconv-lite');
  if (!(iconv.encodingExists(encoding) as boolean))
    throw new Fault('usage', advice`${setting('encoding')}: ${quoted(encoding)} is not a known encoding.`);
  const path = `${stage.scratch}/decoded`;
  await pipeline(createReadStream(stage.path), iconv.decodeStream(encoding), createWriteStream(path));
  const guessed =
    encoding === 'Windows-1252' ? advice` If accents look wrong, set ${setting('encoding')}.` : '';
  return { ...stage, path, remarks: [...stage.remarks, advice`Decoded from ${encoding}.${guessed}`] };
}
