import type { Request } from 'express';
import type { Site } from './site.ts';

/** A name or an IP address, and perhaps a port. */
const HOST = /^(?:[\w.-]{1,253}|\[[\da-f:.]{2,45}\])(?::\d{1,5})?$/i;

/** What absolute addresses start with. Without --public-url the visitor chooses it, so it belongs in any cache key. */
export function originOf({ publicUrl }: Site, { headers, socket }: Request): string {
  if (publicUrl) return publicUrl;
  const host = HOST.test(headers.host ?? '') ? headers.host!.toLowerCase() : `localhost:${socket.localPort}`;
  return `${headers['x-forwarded-proto'] === 'https' ? 'https' : 'http'}://${host}`;
}
