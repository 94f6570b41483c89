import busboy from 'busboy';
import type { Request } from 'express';
import { distinctFiles } from '../../datasets/join-uploads.ts';
import type { StoredFile } from '../../datasets/manifest.ts';
import type { Store } from '../../datasets/store.ts';
import { Fault } from '../../errors.ts';
import { formatBytes } from '../../format.ts';

export const MAX_FILES = 50;
const MAX_FIELDS = 1000;

const tooLarge = (maxBytes: number): Fault =>
  new Fault('limit', `The upload is larger than ${formatBytes(maxBytes)}. --max-upload-mb sets that limit.`);

function parserFor({ headers }: Request): busboy.Busboy {
  try {
    return busboy({
      headers,
      defParamCharset: 'utf8',
      limits: { files: MAX_FILES, fields: MAX_FIELDS, fieldSize: 2000 },
    });
  } catch {
    throw new Fault('usage', 'Send the file as multipart/form-data, as "curl -F file=@table.csv" does.');
  }
}

/** Streams a form's files into `staging`. Its other fields go into `fields`, also when it then fails. */
export async function receiveUpload(
  request: Request,
  store: Store,
  staging: string,
  maxBytes: number,
  fields: URLSearchParams,
): Promise<StoredFile[]> {
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge(maxBytes);
  const parser = parserFor(request);
  const files: Promise<StoredFile>[] = [];
  try {
    await new Promise((resolve, reject) => {
      parser.on('field', (name, value) => fields.append(name, value));
      parser.on('file', (_, content, { filename }) => {
        // A file field that was left empty still sends a part.
        if (!filename) return void content.on('error', reject).resume();
        files.push(
          store.receive(
            staging,
            filename
              .replace(/\p{Cc}/gu, ' ')
              .slice(0, 200)
              .toWellFormed(),
            content,
          ),
        );
        files.at(-1)!.catch(reject);
      });
      parser.on('filesLimit', () => reject(new Fault('limit', `An upload may hold ${MAX_FILES} files.`)));
      parser.on('fieldsLimit', () =>
        reject(new Fault('limit', `An upload may hold ${MAX_FIELDS} fields. Send a recipe in their place.`)),
      );
      parser
        .on('error', () => reject(new Fault('usage', 'The upload is malformed or cut short.')))
        .on('close', resolve);
      let bytes = 0;
      request.on('data', (piece: Buffer) => {
        bytes += piece.length;
        if (bytes > maxBytes) reject(tooLarge(maxBytes));
      });
      request.on('close', () => request.complete || reject(new Fault('usage', 'The upload broke off.')));
      request.pipe(parser);
    });
  } catch (error) {
    request.unpipe(parser);
    parser.destroy(new Error('The upload was given up.'));
    await Promise.allSettled(files);
    throw error;
  }
  const received = await Promise.all(files);
  if (received.length === 0) throw new Fault('usage', 'file: Choose a file to upload.');
  return distinctFiles(received);
}
