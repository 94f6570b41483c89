import { Fault } from '../errors.ts';
import { readBytes } from './bytes.ts';
import type { StagedFile } from './staged-file.ts';
import { sizeCheckFor, unpackingFault } from './unpack-faults.ts';

const OTHER_FORMATS: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, 'an old or password-protected Excel file. Save it as .xlsx or CSV'],
  [/^%PDF-/, 'a PDF, not a table'],
  [/^PAR1.?\W/s, 'a Parquet file. Export it as CSV'],
  [
    /^(7z\xbc\xaf|Rar!|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd)|^.{257}ustar/s,
    'an archive other than gzip or zip. Unpack it first',
  ],
  [
    /^(\xef\xbb\xbf)?\s*<(!doctype html|html|\?xml)/i,
    'a web page or XML, not a table. If it is a download, it may have failed',
  ],
  [/^(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"[^"]*"\s*:/, 'JSON. Export it as CSV'],
];

/** Opens zip and .xlsx, told by their content. */
export async function unpack(original: StagedFile): Promise<StagedFile> {
  let stage = original;
  const head = (): string => readBytes(stage.path, 0, 512).toString('latin1');
  try {
    // A file is unpacked twice if it is a workbook inside a zip.
    for (let depth = 0; depth < 2 && ['PK\x03\x04', 'PK\x05\x06'].includes(head().slice(0, 4)); depth++) {
      const { unzip } = await import('./zip.ts');
      const inner = await unzip(
        stage,
        `${stage.scratch}/unzipped-${depth}`,
        sizeCheckFor(original.packedBytes),
      );
      // The option `member` reaches only into the outer zip.
      stage = depth === 0 ? inner : { ...inner, stated: stage.stated };
    }
  } catch (error) {
    throw unpackingFault(error);
  }
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(head()));
  if (other) throw new Fault('data', `this is ${other[1]}.`);
  return stage;
}
