// What pages of other sites may do here: read downloads if they are named, and change nothing.
import cors from 'cors';
import type { Request, RequestHandler } from 'express';
import { NOT_ALLOWED, sendFailure } from '../failures.ts';
import { routeOf } from '../page-routes.ts';
import type { Site } from '../site.ts';

/** Browsers say where a request comes from. A program says nothing, and has no cookie to be tricked into using. */
function isCrossSite({ publicUrl }: Site, { headers }: Request): boolean {
  if (headers['sec-fetch-site']) return !['same-origin', 'none'].includes(String(headers['sec-fetch-site']));
  if (!headers.origin || headers.origin === publicUrl) return false;
  return (
    !URL.canParse(headers.origin) ||
    ![headers.host, headers['x-forwarded-host']].includes(new URL(headers.origin).host)
  );
}

export const sameSiteOnly =
  (site: Site): RequestHandler =>
  (request, response, next) =>
    isCrossSite(site, request)
      ? sendFailure(site, request, response, {
          ...NOT_ALLOWED,
          message: 'The request came from another site.',
        })
      : next();

const isDownload = (path: string): boolean =>
  /^\/openapi\.json\/?$/i.test(path) || (routeOf(path)?.format ?? 'html') !== 'html';

/** Requests from other sites may not use cookies, so such a site needs a token of its own to read a private one. */
export function downloadsFor(origins: string[]): RequestHandler {
  const allow = cors({
    origin: origins,
    // A POST to a download only carries a long query.
    methods: ['GET', 'HEAD', 'POST'],
    allowedHeaders: ['Authorization', 'If-None-Match'],
    exposedHeaders: ['Content-Disposition', 'ETag', 'Retry-After'],
    maxAge: 600,
  });
  return (request, response, next) => (isDownload(request.path) ? allow(request, response, next) : next());
}
