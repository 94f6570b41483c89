import express, { type Express, type RequestHandler } from 'express';
import { downloadsFor } from './access/cross-site.ts';
import { securityHeaders } from './access/security-headers.ts';
import { delayWrongTokens, readersOnly, signInRoutes } from './access/sign-in.ts';
import { assetRoutes } from './assets.ts';
import { datasetRoutes } from './datasets/routes.ts';
import { failureHandler, notFound } from './failures.ts';
import { createMetrics, type Metrics } from './metrics.ts';
import { openApi } from './openapi/document.ts';
import { pageRoutes, routeOf } from './page-routes.ts';
import type { Site } from './site.ts';

/** Logs and times each request. The log leaves out the query string, which can hold a token. */
function logRequests({ log }: Site, metrics: Metrics): RequestHandler {
  return ({ method, path }, response, next) => {
    const start = performance.now();
    response.on('close', () => {
      const [ms, status] = [performance.now() - start, response.writableEnded ? response.statusCode : 499];
      metrics.observe(routeOf(path)?.path ?? 'other', status, ms / 1000);
      log.info({ method, path, status, ms: Math.round(ms * 10) / 10 }, 'request');
    });
    next();
  };
}

export function createApp(site: Site): Express {
  const metrics = createMetrics(site);
  const open = [express.Router().use('/static', assetRoutes()), signInRoutes(site)];
  return express()
    .disable('x-powered-by')
    .use(securityHeaders)
    .get('/healthz', (_, response) => void response.set('Cache-Control', 'no-store').json({ status: 'ok' }))
    .use(
      logRequests(site, metrics),
      // A preflight carries no token, so it is answered before one is asked for.
      site.allowedOrigins.length > 0 ? [downloadsFor(site.allowedOrigins)] : [],
      delayWrongTokens(site),
      // On a private site, every route after `readersOnly` needs a sign-in. On a public one, pages come first for speed.
      site.reader ? [...open, readersOnly(site), pageRoutes(site)] : [pageRoutes(site), ...open],
    )
    .get('/openapi.json', openApi(site))
    .get(
      '/metrics',
      async (_, response) =>
        void response.type(metrics.registry.contentType).send(await metrics.registry.metrics()),
    )
    .use(datasetRoutes(site), notFound(site), failureHandler(site));
}
