import type { Request } from 'express';
import type { Site } from './site.ts';

/** A name or an IP address, and perhaps a port. */
const HOST = /^(?:[\w.-]{1,253}|\[[\da-f:.]{2,45}\])(?::\d{1,5})?$/i;

/** What absolute addresses start with. Without --public-url the visitor chooses it, so it belongs in any cache key. */
export function originOf(site: Site, request: Request): string {
  if (site.publicUrl) return site.publicUrl;
  const { headers, socket } = request;
  const host = HOST.test(headers.host ?? '') ? headers.host!.toLowerCase() : `localhost:${socket.localPort}`;
  return `${isHttps(site, request) ? 'https' : 'http'}://${host}`;
}

/** A site with an https address can still be reached over plain HTTP by another address, such as its loopback one. */
export function isHttps({ publicUrl }: Site, { headers }: Request): boolean {
  return headers['x-forwarded-proto'] === 'https' || publicUrl === `https://${headers.host}`;
}
