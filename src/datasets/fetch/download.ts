import { type FileHandle, open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dispatcher, Response } from 'undici';
import { Fault } from '../../errors.ts';
import { proxyFor } from './proxy.ts';

export interface Download {
  url: string;
  path: string;
  maxBytes: number;
  /** A try fails after this long with no bytes. A slow download may take as long as it needs. */
  stallMs?: number;
  /** The wait before each new try. A try that gets further than any before starts the list again. */
  waitsMs?: number[];
  signal?: AbortSignal;
  onProgress?: (bytes: number, total: number | undefined) => void;
  onRetry?: (reason: string) => void;
}

/** What is in the file so far. */
interface Part {
  file: FileHandle;
  bytes: number;
  /** Identifies the version of the file that these bytes came from. It is absent when the rest cannot be asked for. */
  version?: { validator?: string; total?: number };
}

const STALL_MS = 30_000;
const WAITS_MS = [500, 1000, 2000];
const MAX_RETRY_AFTER_MS = 60_000;
/** Node's codes for a certificate that it refuses share no prefix, and a few lack even the word. */
const BAD_CERTIFICATE =
  /CERT|CRL|^UNABLE_TO_|^(INVALID_CA|INVALID_PURPOSE|PATH_LENGTH_EXCEEDED|HOSTNAME_MISMATCH)$/;
const OFFLINE = /^(ENOTFOUND|EAI_AGAIN|ENETUNREACH|EHOSTUNREACH|UND_ERR_CONNECT_TIMEOUT)$/;

/** A failure that may not happen on another try. */
class TemporaryFault extends Fault {
  constructor(
    message: string,
    readonly retryAfterMs = 0,
  ) {
    super('data', message);
  }
}

/** `fetch` says only "fetch failed" or "terminated", and keeps the reason in `cause`. */
function rootOf(error: unknown): NodeJS.ErrnoException {
  const { cause } = error as Error;
  return cause ? rootOf(cause) : (error as Error);
}

function networkFault(error: unknown, url: string, bytes: number): Fault {
  const root = rootOf(error);
  if (root instanceof Fault) return root;
  const proxy = proxyFor(new URL(url));
  const stage = bytes > 0 ? `The transfer broke off after ${bytes} bytes` : 'The download failed';
  const reason = (root.message || String(root.code)).trim().replace(/\.$/, '');
  const message = `${stage}${proxy ? ` through the proxy ${proxy.host}` : ''}: ${reason}.`;
  if (BAD_CERTIFICATE.test(root.code ?? ''))
    return new Fault(
      'data',
      `${message} If your proxy or mirror has a certificate authority of its own, start Graunt with NODE_EXTRA_CA_CERTS set to that authority's PEM file.`,
    );
  return new TemporaryFault(
    OFFLINE.test(root.code ?? '') ? `${message} There seems to be no network.` : message,
  );
}

/** Serves one chain of redirects. `fetch` shows only where a chain ends, while its dispatcher is given every hop. */
function keepingToHttps(dispatcher: Dispatcher): Dispatcher {
  let isEncrypted = false;
  return dispatcher.compose((dispatch) => (options, handler) => {
    const { protocol, origin } = new URL(options.origin!);
    if (isEncrypted && protocol !== 'https:')
      throw new Fault('data', `The address redirects from HTTPS to ${origin}, which is not encrypted.`);
    isEncrypted = protocol === 'https:';
    return dispatch(options, handler);
  });
}

function refusal({ status, statusText, headers }: Response): Fault {
  const message = `The server answered ${`${status} ${statusText}`.trim()}.`;
  if (status < 500 && status !== 408 && status !== 429) return new Fault('data', message);
  const seconds = Number(headers.get('retry-after')) || 0;
  return new TemporaryFault(message, Math.min(1000 * seconds, MAX_RETRY_AFTER_MS));
}

/** If-Range takes no weak tag. */
function validatorOf({ headers }: Response): string | undefined {
  const tag = headers.get('etag');
  return (tag?.startsWith('"') ? tag : headers.get('last-modified')) ?? undefined;
}

function headersFor({ bytes, version }: Part): Record<string, string> {
  const whole = { 'Accept-Encoding': 'identity' };
  if (!version || bytes === 0) return whole;
  return { Range: `bytes=${bytes}-`, ...(version.validator && { 'If-Range': version.validator }) };
}

/** Readies the part for the answer's body. Only the rest of the very same file is added to what is there. */
async function accept(part: Part, response: Response): Promise<void> {
  const { status, headers } = response;
  // Lengths and ranges count the bytes of a compressed body, and not those of the file.
  const isEncoded = (headers.get('content-encoding') ?? 'identity') !== 'identity';
  if (status === 200) {
    await part.file.truncate(0);
    const total = Number(headers.get('content-length')) || undefined;
    part.bytes = 0;
    part.version = isEncoded ? undefined : { validator: validatorOf(response), total };
    return;
  }
  const { version } = part;
  if (!version || (status !== 206 && status !== 416)) throw refusal(response);
  const [, start, total] = (/^bytes (\d+)-\d+\/(\d+)$/.exec(headers.get('content-range') ?? '') ?? []).map(
    Number,
  );
  const isSame =
    total === (version.total ?? total) && (validatorOf(response) ?? version.validator) === version.validator;
  part.version = start === part.bytes && isSame && !isEncoded ? { ...version, total } : undefined;
  if (!part.version) throw new TemporaryFault('The server did not send the rest of the same file.');
}

async function tryOnce(request: Download, part: Part, dispatcher: Dispatcher): Promise<void> {
  const { url, maxBytes, stallMs = STALL_MS, signal, onProgress } = request;
  const { fetch } = await import('undici');
  const control = new AbortController();
  const stopped = signal ? AbortSignal.any([signal, control.signal]) : control.signal;
  const stall = setTimeout(
    () => control.abort(new TemporaryFault(`Nothing arrived for ${stallMs / 1000} seconds.`)),
    stallMs,
  );
  // This catches only the network's errors. Those of the disk are thrown as they are.
  const fail = (error: unknown): never => {
    throw stopped.aborted ? stopped.reason : networkFault(error, url, part.bytes);
  };
  try {
    const response = await fetch(url, { headers: headersFor(part), signal: stopped, dispatcher }).catch(fail);
    await accept(part, response);
    const body = response.body!.getReader();
    for (let piece = await body.read().catch(fail); !piece.done; piece = await body.read().catch(fail)) {
      stall.refresh();
      if (part.bytes + piece.value.length > maxBytes)
        throw new Fault('data', `The file is larger than ${maxBytes / 1e6} MB.`);
      await part.file.appendFile(piece.value);
      part.bytes += piece.value.length;
      onProgress?.(part.bytes, part.version?.total);
    }
    if (part.bytes < (part.version?.total ?? 0)) fail(new Error('the answer ended early'));
  } finally {
    clearTimeout(stall);
    // An unread body would hold the connection, and so the process, open.
    control.abort();
  }
}

async function tryUntilDone(request: Download, part: Part, dispatcher: Dispatcher): Promise<void> {
  const { waitsMs = WAITS_MS, signal, onRetry } = request;
  for (let failures = 0, furthest = 0; ; failures++) {
    try {
      return await tryOnce(request, part, keepingToHttps(dispatcher));
    } catch (error) {
      if (part.bytes > furthest) [failures, furthest] = [0, part.bytes];
      if (!(error instanceof TemporaryFault) || failures >= waitsMs.length) throw error;
      onRetry?.(error.message);
      await sleep(Math.max(waitsMs[failures]!, error.retryAfterMs), undefined, { signal }).catch(() =>
        signal!.throwIfAborted(),
      );
    }
  }
}

/** Saves what `url` gives, following redirects and resuming a broken transfer. After a failure, `path` may hold a part of it. */
export async function download(request: Download): Promise<void> {
  const { Agent, Pool, ProxyAgent } = await import('undici');
  // The proxy is chosen for each origin, since a redirect may lead to a host that NO_PROXY names.
  const dispatcher = new Agent({
    factory: (origin) => {
      const proxy = proxyFor(new URL(origin));
      return proxy ? new ProxyAgent(proxy.href) : new Pool(origin);
    },
  });
  const file = await open(request.path, 'a');
  try {
    await tryUntilDone(request, { file, bytes: 0 }, dispatcher);
    await file.sync();
  } finally {
    await Promise.all([file.close(), dispatcher.destroy()]);
  }
}
