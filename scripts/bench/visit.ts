import { Agent, get } from 'node:http';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { PageRequest } from './requests.ts';

export interface Visit {
  /** From sending the request until the page is unpacked. */
  ms: number;
  wireBytes: number;
}

export interface Received extends PageRequest {
  ms: number;
  status?: number;
  encoding: string;
  wire: Buffer;
}

const agent = new Agent({ keepAlive: true });
const headers = { Accept: 'text/html', 'Accept-Encoding': 'gzip, deflate, br, zstd' };

const DECODERS: Record<string, (body: Buffer) => Buffer> = {
  identity: (body) => body,
  gzip: gunzipSync,
  br: brotliDecompressSync,
};

const PNG_START = '89504e470d0a1a0a';
const PNG_END = '49454e44ae426082';

function wholePngs(html: string): number {
  return [...html.matchAll(/src="data:image\/png;base64,([^"]+)"/g)]
    .map(([, base64]) => Buffer.from(base64!, 'base64'))
    .filter(
      (png) =>
        png.subarray(0, 8).toString('hex') === PNG_START && png.subarray(-8).toString('hex') === PNG_END,
    ).length;
}

/** Asks as a browser would, and does nothing else: the client shares the cores with the server. */
export function receive(origin: string, request: PageRequest): Promise<Received> {
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const sent = get(origin + request.path, { agent, headers, timeout: 60_000 }, (response) => {
      const pieces: Buffer[] = [];
      const [status, encoding] = [response.statusCode, response.headers['content-encoding'] ?? 'identity'];
      response.on('data', (piece) => pieces.push(piece)).on('error', reject);
      response.on('end', () =>
        resolve({ ...request, ms: performance.now() - start, status, encoding, wire: Buffer.concat(pieces) }),
      );
    })
      // As a browser does, since a server closes a connection that idled through the other side's round.
      .on('error', (error: NodeJS.ErrnoException) =>
        sent.reusedSocket && error.code === 'ECONNRESET' ? resolve(receive(origin, request)) : reject(error),
      )
      .on('timeout', () => reject(new Error(`${request.path} got no answer.`)));
  });
}

export function bodyOf({ encoding, wire }: Received): Buffer {
  return DECODERS[encoding]!(wire);
}

/** Adds the time to unpack it. Throws unless it holds its charts, since an error page is fast. */
export function checked(received: Received): Visit {
  const { path, status, charts, ms, wire } = received;
  const start = performance.now();
  const body = bodyOf(received);
  const visit = { ms: ms + performance.now() - start, wireBytes: wire.length };
  if (status !== 200) throw new Error(`${path} answered ${status}.`);
  if (charts !== undefined && wholePngs(body.toString()) !== charts)
    throw new Error(`${path} does not hold ${charts} PNGs.`);
  return visit;
}

/** Keeps `clients` requests in flight for as long as `next` gives any. */
export async function visitAll(
  origin: string,
  clients: number,
  next: () => PageRequest | undefined,
  take: (received: Received) => void,
): Promise<void> {
  const client = async (): Promise<void> => {
    for (let request = next(); request; request = next()) take(await receive(origin, request));
  };
  await Promise.all(Array.from({ length: clients }, client));
}

/** Visits for a while, and checks the pages once the clock has stopped. */
export async function visitFor(
  origin: string,
  ms: number,
  clients: number,
  next: () => PageRequest,
): Promise<{ visits: Visit[]; perSecond: number }> {
  const all: Received[] = [];
  const start = performance.now();
  await visitAll(
    origin,
    clients,
    () => (performance.now() - start < ms ? next() : undefined),
    (received) => all.push(received),
  );
  return { perSecond: (1000 * all.length) / (performance.now() - start), visits: all.map(checked) };
}
