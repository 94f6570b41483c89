import express, { type Express, type RequestHandler } from 'express';
import { assetRoutes } from './assets.ts';
import { datasetRoutes } from './dataset-routes.ts';
import { failureHandler, notFound } from './failures.ts';
import { createMetrics, type Metrics } from './metrics.ts';
import { pageRoutes, routeOf } from './page-routes.ts';
import { securityHeaders } from './security-headers.ts';
import type { Site } from './site.ts';

/** Leaves out the query string, which can hold the admin token. */
function recording({ log }: Site, metrics: Metrics): RequestHandler {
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
  return express()
    .disable('x-powered-by')
    .use(securityHeaders)
    .get('/healthz', (_, response) => void response.set('Cache-Control', 'no-store').json({ status: 'ok' }))
    .use(recording(site, metrics), pageRoutes(site))
    .get(
      '/metrics',
      async (_, response) =>
        void response.type(metrics.registry.contentType).send(await metrics.registry.metrics()),
    )
    .use('/static', assetRoutes())
    .use(datasetRoutes(site), notFound(site), failureHandler(site));
}
