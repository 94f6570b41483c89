import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import { brotliCompress, brotliCompressSync, constants, gzip, gzipSync } from 'node:zlib';
import type { Request, Response } from 'express';
import { nextTurn } from '../turns.ts';
import { allowFraming } from './access/security-headers.ts';

export const MEDIA_TYPES = {
  html: 'text/html; charset=utf-8',
  json: 'application/json; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  svg: 'image/svg+xml; charset=utf-8',
  png: 'image/png',
};

export type Format = keyof typeof MEDIA_TYPES;

export interface Reply {
  status?: number;
  format: Format;
  body: string | Uint8Array;
  /** The name has no ending, and only letters, digits and hyphens. */
  fileName?: string;
  /** The reply depends on who asks, so no cache may keep it. */
  private?: boolean;
  /** Other sites may show the reply in a frame. */
  framable?: boolean;
}

/** A reply as it goes on the wire, and into the cache. */
export interface Packed {
  status: number;
  headers: Record<string, string>;
  body: Uint8Array;
  framable?: boolean;
}

// These fast levels already win back what base64 adds, and slower ones would cost more than drawing the page.
const BROTLI = {
  chunkSize: 65_536,
  params: { [constants.BROTLI_PARAM_QUALITY]: 3, [constants.BROTLI_PARAM_LGWIN]: 18 },
};
const GZIP = { chunkSize: 65_536, level: 1 };
/** Under this size, handing a body to another thread takes longer than compressing it. A worker keeps nobody waiting meanwhile. */
const MAX_INLINE_BYTES = (isMainThread ? 1 : 4) * 256 * 1024;

const COMPRESSORS = {
  br: (body: Uint8Array) =>
    body.length <= MAX_INLINE_BYTES
      ? brotliCompressSync(body, BROTLI)
      : promisify(brotliCompress)(body, BROTLI),
  gzip: (body: Uint8Array) =>
    body.length <= MAX_INLINE_BYTES / 4 ? gzipSync(body, GZIP) : promisify(gzip)(body, GZIP),
};

export type Encoding = keyof typeof COMPRESSORS | 'identity';

const MIN_COMPRESSED_BYTES = 1024;

export function encodingFor(request: Request): Encoding {
  return (['br', 'gzip'] as const).find((encoding) => request.acceptsEncodings(encoding)) ?? 'identity';
}

/** Downloads fail in JSON, and so does whatever a program asks for as JSON. */
export function wantsJson(request: Request): boolean {
  return /\.(json|csv|png|svg)$/.test(request.path) || request.accepts(['html', 'json']) === 'json';
}

const HASHED_BYTES_PER_TURN = 2 * 2 ** 20;

async function digestOf(bytes: Uint8Array): Promise<string> {
  const hash = createHash('sha1');
  for (let start = 0; start < bytes.length; start += HASHED_BYTES_PER_TURN) {
    if (start > 0) await nextTurn();
    hash.update(bytes.subarray(start, start + HASHED_BYTES_PER_TURN));
  }
  return hash.digest('base64url');
}

export async function pack(
  { status = 200, format, body, fileName, private: isPrivate, framable }: Reply,
  encoding: Encoding,
): Promise<Packed> {
  let bytes = typeof body === 'string' ? Buffer.from(body) : body;
  const headers: Record<string, string> = {
    'Content-Type': MEDIA_TYPES[format],
    'Cache-Control': isPrivate ? 'no-store' : 'no-cache',
    Vary: 'Accept-Encoding',
  };
  if (fileName)
    headers['Content-Disposition'] =
      `${format === 'json' ? 'inline' : 'attachment'}; filename="${fileName}.${format}"`;
  if (encoding !== 'identity' && format !== 'png' && bytes.length >= MIN_COMPRESSED_BYTES) {
    // The bytes are copied, or the cache would hold the whole buffer that the compressor wrote into.
    bytes = new Uint8Array(await COMPRESSORS[encoding](bytes));
    headers['Content-Encoding'] = encoding;
  }
  if (status === 200) headers.ETag = `"${await digestOf(bytes)}"`;
  headers['Content-Length'] = String(bytes.length);
  return { status, headers, body: bytes, framable };
}

export function sendPacked(
  request: Request,
  response: Response,
  { status, headers, body, framable }: Packed,
): void {
  if (framable) allowFraming(response);
  // Earlier handlers set Cache-Control on a private site, and Vary where --allow-origin names other sites.
  const [policy, vary] = [response.getHeader('Cache-Control'), response.getHeader('Vary')];
  const caching = {
    'Cache-Control': String(policy ?? headers['Cache-Control']),
    Vary: vary ? `${vary}, ${headers.Vary}` : headers.Vary,
  };
  const unchanged =
    headers.ETag && request.method !== 'POST' && request.headers['if-none-match']?.includes(headers.ETag);
  if (unchanged) response.writeHead(304, { ETag: headers.ETag, ...caching }).end();
  else response.writeHead(status, { ...headers, ...caching }).end(body);
}

export async function send(request: Request, response: Response, reply: Reply): Promise<void> {
  sendPacked(request, response, await pack(reply, encodingFor(request)));
}
